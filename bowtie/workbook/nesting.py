"""Between a study's nested data and the flat lists of a workbook.

Escalation factors and structural problems stand inside their elements in a study. On sheets they
need ids of their own, so that sorting or inserting rows never moves a rating to another item.
"""

import copy
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from bowtie.errors import Finding, did_you_mean
from bowtie.files.document import Document, Key
from bowtie.schema.study_file import StudyFile
from bowtie.workbook.schema_fields import member_of, section_in

FACTORS, PROBLEMS = "escalation_factors", "problems"
_WITH_PROBLEMS = ("threats", "events", "barriers", FACTORS)
Labels = dict[Key, str]
"""The ids that only the workbook has, by the key of their item in the study."""


def without_empty_defaults(data: Any, annotation: Any = StudyFile) -> Any:
    """The data without entries such as `barriers: []`, which say no more than a blank cell."""
    model = section_in(annotation)
    if model and isinstance(data, dict):
        kept = {}
        for name, value in data.items():
            info = model.model_fields.get(name)
            kept[name] = without_empty_defaults(value, info.annotation) if info else value
            if info and kept[name] in (None, "", [], {}):
                default = info.get_default(call_default_factory=True)
                if isinstance(default, BaseModel) or default in (None, "", (), [], {}):
                    del kept[name]
        return kept
    if isinstance(data, dict) and (member := member_of(annotation, dict)):
        return {name: without_empty_defaults(value, member) for name, value in data.items()}
    if isinstance(data, list) and (member := member_of(annotation, tuple)):
        return [without_empty_defaults(value, member) for value in data]
    return data


def flattened(data: dict[str, Any], labels: Mapping[Key, str] | None = None) -> dict[str, Any]:
    """The data with its escalation factors and problems in sections of their own."""
    flat, labels = copy.deepcopy(data), labels or {}
    factors: dict[str, Any] = {}
    keys: dict[Key, Key] = {}
    taken = set(labels.values())
    for barrier, element in flat.get("barriers", {}).items():
        for index, factor in enumerate(element.pop("escalation", ())):
            key: Key = ("barriers", barrier, "escalation", index)
            label = labels.get(key) or _unused(f"{barrier}.{index + 1}", taken)
            factors[label], keys[FACTORS, label] = {"barrier": barrier} | factor, key
    flat |= {FACTORS: factors} if factors else {}
    for key, element in _with_problem(flat):
        if isinstance(element["structural"], dict):
            label = labels.get((*keys.get(key, key), "structural")) or _unused(str(key[1]), taken)
            flat.setdefault(PROBLEMS, {})[label] = element["structural"]
            element["structural"] = label
    return flat


class Nesting:
    """Puts the flat sections back into their elements, with their places."""

    def __init__(self, flat: dict[str, Any], places: Mapping[Key, str]) -> None:
        self.data, self.places = flat, dict(places)
        self._flat = Document(flat, Path(), places)
        self.labels: Labels = {}
        self.faults: list[Finding] = []
        self.remarks: list[Finding] = []
        self._homes: dict[Key, list[Key]] = {}
        self._nest_factors()
        self._nest_problems()
        for key, place in places.items():
            for home in self._homes.get(key[:2], ()):
                for start in self._homes.get(home[:2], [home[:2]]):
                    self.places.setdefault((*start, *home[2:], *key[2:]), place)
        flat.pop(FACTORS, None)

    def _nest_factors(self) -> None:
        barriers = _section(self.data, "barriers")
        for label, factor in _section(self.data, FACTORS).items():
            name = str(factor.pop("barrier", ""))
            if name not in barriers:
                cure = did_you_mean(name, barriers, "Add it on the sheet Barriers.")
                message = f'barrier "{name}" is not defined. {cure}'
                place = self._flat.place((FACTORS, label, "barrier"))
                self.faults.append(Finding(place, message))
            elif isinstance(factors := barriers[name].setdefault("escalation", []), list):
                home = ("barriers", name, "escalation", len(factors))
                factors.append(factor)
                self._homes[FACTORS, label], self.labels[home] = [home], label

    def _nest_problems(self) -> None:
        problems = _section(self.data, PROBLEMS)
        self.data.pop(PROBLEMS, None)
        for key, element in _with_problem(self.data):
            label, home = element["structural"], (*key, "structural")
            if isinstance(label, str) and label in problems:
                element["structural"] = copy.deepcopy(problems[label])
                self._homes.setdefault((PROBLEMS, label), []).append(home)
                self.labels[*self._homes.get(key, [key])[0], "structural"] = label
                self.places.pop(home, None)
            elif isinstance(label, str) and not label.lower().endswith((".yaml", ".yml", ".json")):
                cure = did_you_mean(label, problems, "Add it there, or name a problem file.")
                message = f'problem "{label}" is not on the sheet Problems. {cure}'
                self.faults.append(Finding(self._flat.place(home), message))
                del element["structural"]
        self.remarks += [
            Finding(
                self._flat.place((PROBLEMS, label)),
                f'problem "{label}" is in no item\'s column Structural, so it is not used.',
            )
            for label in problems
            if (PROBLEMS, label) not in self._homes
        ]


def _section(data: dict[str, Any], name: str) -> dict[str, dict[str, Any]]:
    section = data.get(name)
    items = section.items() if isinstance(section, dict) else ()
    return {label: item for label, item in items if isinstance(item, dict)}


def _with_problem(flat: dict[str, Any]) -> Iterator[tuple[Key, dict[str, Any]]]:
    for section in _WITH_PROBLEMS:
        for name, element in _section(flat, section).items():
            if "structural" in element:
                yield (section, name), element


def _unused(label: str, taken: set[str]) -> str:
    while label in taken:
        label += "+"
    taken.add(label)
    return label
