"""Formulas as an Open-PSA file, in the plain part of the format that every engine reads."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple

from bowtie.logic import TRUE, Formula
from bowtie.logic.formula import parts_of

_LONGEST_NAME = 120
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Title(NamedTuple):
    """What to call a gate or an event. The name is made fit for the format, and unique."""

    name: str
    label: str


def tree_text(
    title: Title,
    tops: Sequence[tuple[Title, Formula]],
    gates: Mapping[Formula, Title],
    events: Mapping[str, tuple[Title, float]],
    remarks: Sequence[str],
) -> str:
    """A fault tree with these top gates. `gates` has titles for those parts that have one."""
    writer = _Writer(gates, events)
    names = [writer.identifier(top.name) for top, _ in tops]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines += [f"<!-- {re.sub('-{2,}', '-', _plain(remark))} -->" for remark in remarks]
    lines += ["<opsa-mef>", f'  <define-fault-tree name="{writer.identifier(title.name)}">']
    lines += _label(title.label, "    ")
    for name, (top, formula) in zip(names, tops, strict=True):
        lines += _definition("gate", name, top.label, [writer.reference(formula, name)])
    # Parents come first, so that a part without a title can be named after its parent.
    for part in reversed(parts_of(*(formula for _, formula in tops))):
        lines += writer.definitions(part)
    lines += ["  </define-fault-tree>", "  <model-data>", *writer.data, "  </model-data>"]
    return "\n".join([*lines, "</opsa-mef>", ""])


class _Writer:
    def __init__(
        self, gates: Mapping[Formula, Title], events: Mapping[str, tuple[Title, float]]
    ) -> None:
        self._gates, self._events = gates, events
        self._names: dict[Formula | str, str] = {}
        self._taken: dict[str, int] = {}
        self.data: list[str] = []

    def identifier(self, wanted: str) -> str:
        """Plain letters, digits and single dashes, unique even to a program blind to case."""
        plain = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode()
        stem = re.sub(r"\W+", "-", plain)[:_LONGEST_NAME].strip("-")
        name = stem = stem if stem[:1].isalpha() else f"x{stem}"
        while name.lower() in self._taken:
            self._taken[stem.lower()] += 1
            name = f"{stem}-{self._taken[stem.lower()]}"
        self._taken[name.lower()] = 1
        return name

    def reference(self, part: Formula, parent: str) -> str:
        key = part if part.name is None else part.name
        kind = "basic-event" if part.name is not None else "gate" if part.inputs else "house-event"
        if key not in self._names:
            self._names[key] = self._introduce(part, parent)
        return f'<{kind} name="{self._names[key]}"/>'

    def _introduce(self, part: Formula, parent: str) -> str:
        if part.name is not None:
            title, probability = self._events[part.name]
            name = self.identifier(title.name)
            value = f'<float value="{float(probability)!r}"/>'
            self.data += _definition("basic-event", name, title.label, [value])
        elif not part.inputs:
            name = self.identifier("always" if part is TRUE else "never")
            value = f'<constant value="{str(part is TRUE).lower()}"/>'
            self.data += _definition("house-event", name, "", [value])
        elif part in self._gates:
            name = self.identifier(self._gates[part].name)
        else:
            name = self.identifier(re.sub(r"(-part(-\d+)?)?$", "-part", parent, count=1))
        return name

    def definitions(self, part: Formula) -> Iterator[str]:
        if not part.inputs:
            return
        name, inputs = self._names[part], {}
        is_vote = 1 < part.k < len(part.inputs)
        for each in part.inputs:
            reference = self.reference(each, name)
            if reference in inputs and is_vote:
                # Engines refuse an input that is listed twice, so the second goes through a gate.
                again = self.identifier(f"{name}-again")
                yield from _definition("gate", again, "", [reference])
                reference = f'<gate name="{again}"/>'
            inputs[reference] = True
        tag = "not" if part.is_negation else "or" if part.k == 1 else "and"
        start, end = (f'atleast min="{part.k}"', "atleast") if is_vote else (tag, tag)
        body = list(inputs)
        if part.is_negation or len(body) > 1:
            body = [f"<{start}>", *(f"  {each}" for each in body), f"</{end}>"]
        label = self._gates[part].label if part in self._gates else ""
        yield from _definition("gate", name, label, body)


def _definition(kind: str, name: str, label: str, body: list[str]) -> list[str]:
    inside = [*_label(label, "      "), *(f"      {line}" for line in body)]
    return [f'    <define-{kind} name="{name}">', *inside, f"    </define-{kind}>"]


def _label(text: str, indent: str) -> list[str]:
    return [f"{indent}<label>{escape(_plain(text), quote=False)}</label>"] if _plain(text) else []


def _plain(text: str) -> str:
    return " ".join(_NOT_IN_XML.sub(" ", text).split())
