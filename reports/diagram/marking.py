"""What a barrier's bar tells. Each class of barrier has a code as well as a colour."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from bowtie.errors import InputError
from bowtie.study import Node
from reports.diagram.captions import Captions, Note
from reports.diagram.lettering import label
from reports.diagram.theme import WHITE, Theme, mixed

MARKS = ("type", "owner", "criticality", "effectiveness", "state", "none")
FAILING = "▼"
_MOST_CLASSES = 12
_TYPES = {
    "passive hardware": "PH",
    "active hardware": "AH",
    "active hardware and human": "HH",
    "active human": "HU",
    "continuous hardware": "CH",
    "design and procedure": "DP",
}


class Mark(NamedTuple):
    code: str
    fill: str
    meaning: str
    note: Note | None = None
    """Said again under the barrier."""
    broken: bool = False


class Marking:
    """The mark of each barrier in use."""

    def __init__(self, captions: Captions, by: str, theme: Theme) -> None:
        self.by, self._captions, self._theme = by, captions, theme
        self._barriers = [b for b in captions.study.nodes("barrier") if b in captions.in_use]
        _refuse_unknown(by, captions)
        review = captions.review
        self.failing = {b for b in self._barriers if review and review.barriers[b.id].is_failing}
        self.marks = self._named() if by in ("type", "owner") else self._graded()
        word = "Impaired" if review else "Out of service"
        out = Mark("✕", WHITE, word, Note(word, "bad"), broken=True)
        self.marks |= {b: out for b in self._barriers if b.id in captions.out}

    @property
    def legend(self) -> list[Mark]:
        """Each mark that is in use, once."""
        marks = {mark.code: mark for mark in self.marks.values()}.values()
        order = ["++", "+", "−", "C", "H", "M", "L", "✓", FAILING, "!"]
        return sorted(marks, key=lambda m: order.index(m.code) if m.code in order else len(order))

    def alarms(self, barriers: list[Node]) -> Iterator[Note]:
        """In words, for bars that are too thin to be marked."""
        faults = {
            "out of service": [b for b in barriers if self.marks[b].broken],
            "failing": [b for b in barriers if b in self.failing],
        }
        for words, found in faults.items():
            if found:
                names = ", ".join(self._captions.tags[barrier] for barrier in found)
                yield Note(f"{label(names, 40)} {words}", "bad")

    def _named(self) -> dict[Node, Mark]:
        """By type or owner. Beyond a dozen classes, the rarer ones are spelt out instead."""
        study, series = self._captions.study, self._theme.series
        names = {b: label(getattr(study.element(b), self.by), 60) for b in self._barriers}
        spellings = {name.casefold(): name for name in reversed(names.values())}
        counts = Counter(name.casefold() for name in names.values() if name)
        usual = list(_TYPES) if self.by == "type" else []
        taken = {_TYPES[name] for name in usual}
        classes = {"": Mark("", self._theme.barrier, f"No {self.by} stated")}
        for number, (key, _) in enumerate(counts.most_common(_MOST_CLASSES), len(usual)):
            code = _TYPES[key] if key in usual else _initials(key, taken)
            taken.add(code)
            colour = series[(usual.index(key) if key in usual else number) % len(series)]
            classes[key] = Mark(code, colour, spellings[key][0].upper() + spellings[key][1:])
        other = Mark("…", WHITE, f"Another {self.by}, named under the barrier")
        return {
            barrier: classes.get(name.casefold()) or other._replace(note=Note(name))
            for barrier, name in names.items()
        }

    def _graded(self) -> dict[Node, Mark]:
        grade = {
            "criticality": self._criticality,
            "effectiveness": self._effectiveness,
            "state": self._state,
            "none": lambda _: Mark("", self._theme.barrier, "Barrier"),
        }[self.by]
        return {barrier: grade(barrier) for barrier in self._barriers}

    def _criticality(self, barrier: Node) -> Mark:
        word = self._captions.study.element(barrier).criticality
        if word is None:
            return Mark("", WHITE, "No criticality stated")
        share = {"critical": 1, "high": 0.65, "medium": 0.35, "low": 0.12}[word]
        meaning = "Critical" if word == "critical" else f"{word.capitalize()} criticality"
        return Mark(word[0].upper(), mixed(self._theme.series[0], share), meaning)

    def _effectiveness(self, barrier: Node) -> Mark:
        failure, theme = self._captions.failure(barrier), self._theme
        is_index = self._captions.is_index
        good, fair = (0.25, 0.5) if is_index else (0.01, 0.1)
        what = "Failure index" if is_index else "Fails on demand:"
        peak = float(f"{failure.peak:.9g}") if failure else 1
        if peak <= good:
            return Mark("++", theme.good, f"{what} {good} or less")
        if peak <= fair:
            return Mark("+", mixed(theme.good, 0.25), f"{what} {good} to {fair}")
        return Mark("−", theme.caution, f"{what} over {fair}")

    def _state(self, barrier: Node) -> Mark:
        review, theme = self._captions.review, self._theme
        state = review.barriers[barrier.id].state if review else ""
        if state == "in_service" and barrier in self.failing:
            return Mark(FAILING, theme.bad, "In service, but fails its standard")
        if state == "in_service":
            return Mark("✓", theme.good, "In service")
        if state == "overdue":
            return Mark("!", theme.caution, "Test overdue", Note("Overdue", "caution"))
        return Mark("?", mixed(theme.barrier, 0.15), "No records", Note("No records"))


def _refuse_unknown(by: str, captions: Captions) -> None:
    if by not in MARKS:
        raise InputError.at("", f'Barriers cannot be marked by "{by}". Use {", ".join(MARKS)}.')
    if by == "state" and not captions.review:
        message = "A barrier's state comes from its records. Give --records and --as-of."
        raise InputError.at("", message)
    if by == "effectiveness" and not captions.assessment:
        message = "Effectiveness comes from the study's own figures. Give every element a value, "
        raise InputError.at("", message + "and draw it without --records or --no-figures.")


def _initials(name: str, taken: set[str]) -> str:
    """Two characters that no other class has.

    >>> _initials("site manager", set()), _initials("site manager", {"SM"})
    ('SM', 'SI')
    """
    words = re.findall(r"[A-Z0-9]+", name.upper()) or ["X"]
    seconds = [word[0] for word in words[1:]] + list(words[0][1:] + "123456789ABCDEFGHJK")
    return next(words[0][0] + second for second in seconds if words[0][0] + second not in taken)
