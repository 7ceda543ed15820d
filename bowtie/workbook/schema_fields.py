"""The columns of a section, worked out from the schema, so that a new key gets one by itself.

A heading is the key in words. Keys are kept for ever, and so headings are too.
"""

import datetime
import types
import typing
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from bowtie.files.document import Key
from bowtie.schema import fields as schema
from bowtie.schema.elements import BARRIER_TYPES, Rated
from bowtie.workbook import fields
from bowtie.workbook.fields import Field
from fuzzy import TFN

_KINDS: dict[Any, type[Field]] = {
    str: fields.Prose,
    int: fields.Number,
    float: fields.Number,
    bool: fields.Switch,
    datetime.date: fields.Day,
    schema.Period: fields.Period,
    schema.Rating: fields.Rating,
    TFN: fields.Fuzzy,
}
_HINTS: dict[type[Field], str] = {
    fields.Fuzzy: "Give the peak alone, or the lowest, most plausible and highest value.",
    fields.Period: 'With its unit, as in "6 months".',
    fields.Names: "Part them with commas, and put one that has a comma in quotes.",
    fields.Lines: "One on each line (Alt+Enter starts a new one).",
}
_WIDTHS = {"name": 38, "description": 50, "source": 30, "standard": 34, "inputs": 28}


def ids_on(section: str) -> str:
    """The name under which drop-downs find the ids of a section as they are now."""
    return f"ids_of_{section}"


def heading_of(key: Key) -> str:
    """
    >>> heading_of(("performance", "test_interval"))
    'Performance: test interval'
    """
    return ": ".join(map(str, key)).replace("_", " ").capitalize()


def alternatives(annotation: Any) -> list[Any]:
    """The types that a value may have, without None and without their validators."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        return alternatives(arguments[0])
    if origin in (typing.Union, types.UnionType):
        return [kind for argument in arguments for kind in alternatives(argument)]
    return [] if annotation is type(None) else [annotation]


def section_in(annotation: Any) -> type[BaseModel] | None:
    """The section that an annotation stands for, if it is one."""
    kind = alternatives(annotation)[0]
    is_class = isinstance(kind, type) and typing.get_origin(kind) is None
    return kind if is_class and issubclass(kind, BaseModel) else None


def member_of(annotation: Any, container: type) -> Any:
    """The annotation of the members of a dict or a tuple; None if it is not that."""
    kind = alternatives(annotation)[0]
    if typing.get_origin(kind) is not container:
        return None
    return typing.get_args(kind)[1 if container is dict else 0]


def keys_of(model: type[BaseModel], above: Key = ()) -> Iterator[tuple[Key, FieldInfo]]:
    """Each key of a section and of the sections within it."""
    for name, info in model.model_fields.items():
        inner = section_in(info.annotation)
        if inner and inner is not model:
            yield from keys_of(inner, (*above, name))
        else:
            yield (*above, name), info


def fields_of(model: type[BaseModel]) -> list[Field]:
    """A field for each key that fits in a row. The others have sheets of their own."""
    return [field for key, info in keys_of(model) for field in _fields(key, info, model)]


def field_for(key: Key, annotation: Any, description: str) -> Field | None:
    """The field for a value of a type, if there is one."""
    kind, heading = alternatives(annotation)[0], heading_of(key)
    if typing.get_origin(kind) is typing.Literal:
        return Field(key, heading, description, typing.get_args(kind), only_choices=True)
    member = member_of(annotation, tuple)
    if member is not None and alternatives(member) == [str]:
        make: type[Field] | None = fields.Names if annotation == schema.Ids else fields.Lines
    else:
        make = _KINDS.get(kind)
    if make is None:
        return None
    choices = {fields.Rating: fields.RATINGS, fields.Switch: ("yes", "no")}.get(make, ())
    hinted = f"{description} {_HINTS.get(make, '')}".strip()
    return make(key, heading, hinted, choices, width=_WIDTHS.get(str(key[-1])))


def _fields(key: Key, info: FieldInfo, model: type[BaseModel]) -> Iterator[Field]:
    description = info.description or ""
    if key == ("structural",):
        text = "The ID of a problem on the sheet Problems, whose result is this item's value."
        yield Field(key, "Structural", text, ids_on("problems"))
        return
    field = field_for(key, info.rebuild_annotation(), description + _default(info))
    if field is None:
        return
    if key in (("barriers",), ("controls",)):
        yield fields.Numbered(key, field.heading, description, ids_on("barriers"))
    elif key == ("event",):
        yield Field(key, field.heading, description, ids_on("events"))
    elif key == ("type",):
        yield replace(field, choices=BARRIER_TYPES, width=26)
    elif key == ("frequency",):
        yield replace(field, help=f"{field.help} For another period, convert it to a year first.")
    elif key[-1] == "rating" and (
        len(key) > 1 or not issubclass(model, Rated) or _is_severity(model)
    ):
        yield _opinion(field, model)
    elif alternatives(info.annotation) == [TFN, str]:
        yield replace(field, help=f"The probability of the condition. {_HINTS[fields.Fuzzy]}")
        text = "In place of a probability: the ID of the event or threat that is the condition."
        yield Field(key, f"{field.heading} event", text, ids_on("events"))
    else:
        yield field


def _is_severity(model: type[BaseModel]) -> bool:
    return "people" in model.model_fields


def _opinion(field: Field, model: type[BaseModel]) -> Field:
    """An agreed rating goes under the name of what is rated: "Severity: people"."""
    key = ("severity", *field.key[:-1]) if _is_severity(model) else field.key[:-1]
    meaning = "1 insignificant to 5 catastrophic. Give one severity, or one for each category."
    if key[0] != "severity":
        meaning = f"From 1 to 5. {model.model_fields[str(key[0])].description}"
    return replace(field, heading=heading_of(key), help=meaning, aliases=(field.heading,))


def _default(info: FieldInfo) -> str:
    default = info.default
    if isinstance(default, bool):
        return f" If blank: {'yes' if default else 'no'}."
    if fields.is_number(default):
        return f" If blank: {default:g}."
    return f" If blank: {default}." if isinstance(default, str) and default else ""
