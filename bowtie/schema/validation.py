"""Checks a document against the schema, and says what is wrong in a user's words."""

import copy
import typing
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.files.document import Document, Key
from bowtie.schema.fields import shown
from bowtie.schema.study_file import StudyFile

NOUNS = {
    "threats": "threat",
    "events": "event",
    "barriers": "barrier",
    "consequences": "consequence",
    "common_causes": "common cause",
    "experts": "expert",
}
_MOST_FAULTS = 500


def subject(key: Key) -> str:
    """A key in words.

    >>> subject(("barriers", "valve", "escalation", 0, "probability"))
    'escalation 1 probability of barrier "valve"'
    """
    owner = ""
    if len(key) > 1 and key[0] in NOUNS:
        owner, key = f'{NOUNS[str(key[0])]} "{key[1]}"', key[2:]
    words = " ".join(str(part + 1) if isinstance(part, int) else part for part in key)
    return " of ".join(filter(None, (words, owner))) or "the study"


def validate(document: Document) -> tuple[StudyFile, list[Finding]]:
    """The study without its faulty values, and a finding for each of them.

    Going on without them lets the same run find the faults in the references too.
    """
    try:
        return StudyFile.model_validate(document.data), []
    except ValidationError as error:
        details = error.errors(include_url=False)
    faults = [document.finding(d["loc"], _message(d)) for d in details[:_MOST_FAULTS]]
    rest = copy.deepcopy(document.data)
    for detail in details:
        _remove(rest, detail["loc"])
    try:
        return StudyFile.model_validate({"hazard": "", "top_event": ""} | rest), faults
    except ValidationError:
        raise InputError(*faults) from None


def _remove(data: Any, key: Key) -> None:
    """Take out the value at `key`; for an item of a list, the whole list."""
    holder, name, depth = None, None, 0
    for level, part in enumerate(key, 1):
        if isinstance(data, dict) and part in data:
            holder, name, depth, data = data, part, level, data[part]
        elif isinstance(data, list) and isinstance(part, int) and part < len(data):
            data = data[part]
        else:
            break
    if holder is None:
        return
    if key[0] not in NOUNS or depth > 2:
        del holder[name]
    elif depth == len(key) == 2:
        holder[name] = {}  # the element stays defined, so that references to it hold


def _message(detail: ErrorDetails) -> str:
    key, kind = detail["loc"], detail["type"]
    if kind == "value_error":
        return f"{subject(key)} {detail['ctx']['error']}"
    if kind == "missing":
        return f"{subject(key[:-1])} has no {key[-1]}. Add it."
    if kind == "extra_forbidden":
        known = _keys_of(key[:-1])
        cure = did_you_mean(str(key[-1]), known, f"Its keys are: {', '.join(known)}.")
        if detail["input"] is None:
            cure = f"If this is part of a text or number with a comma, put that in quotes. {cure}"
        return f'{subject(key[:-1])} has the unknown key "{key[-1]}". {cure}'
    if kind in ("dict_type", "model_type"):
        cure = "Write it as `key: value` pairs, indented below it or in { }."
        return f"{subject(key)} cannot be {shown(detail['input'])}. {cure}"
    if kind in ("tuple_type", "list_type"):
        return f"{subject(key)} must be a list. Start each item with a dash, or put them in [ ]."
    return f"{subject(key)} cannot be {shown(detail['input'])}: {detail['msg'].lower()}."


def _keys_of(key: Key) -> list[str]:
    """The keys that the section at `key` may have."""
    model: type[BaseModel] = StudyFile
    parts = iter(key)
    for part in parts:
        if part not in model.model_fields:
            return []
        annotation = model.model_fields[str(part)].annotation
        while not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
            origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
            if not arguments:
                return []
            if origin in (dict, tuple, list):
                next(parts, None)  # the id or the position
            annotation = arguments[1] if origin is dict else arguments[0]
        model = annotation
    return list(model.model_fields)
