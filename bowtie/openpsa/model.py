"""Open-PSA files, read into formulas and the probabilities of their basic events."""

import hashlib
import math
import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations
from pathlib import Path

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.files.disk import read_bytes
from bowtie.logic import FALSE, TRUE, Formula, all_of, any_of, at_least, event, events_of, negation
from bowtie.openpsa import grammar
from bowtie.openpsa.common_cause import shares
from bowtie.openpsa.expressions import HOURS_A_YEAR, Expressions, distribution_of
from bowtie.openpsa.names import Names, members_of
from bowtie.openpsa.xml_file import Element, parse, work_out

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_LARGEST_FILE = 100_000_000
_MOST_SUGGESTIONS = 20


@dataclass(frozen=True)
class FaultTree:
    """A top gate's logic, and the independent basic events in it."""

    name: str
    label: str
    formula: Formula
    probabilities: Mapping[str, float]
    labels: Mapping[str, str]
    mission_time: float | None
    """In hours, or None if no probability depends on it."""
    checksums: Mapping[str, str]
    """The SHA-256 of each file, by its path."""
    notes: tuple[Finding, ...]
    """What a reader of the results should know about how the files were understood."""
    model: "Model" = field(repr=False, compare=False)


def read_tree(
    paths: Paths,
    *,
    top: str | None = None,
    mission_time: float | None = None,
    given: Collection[str] | None = None,
) -> FaultTree:
    """One fault tree from one Open-PSA file or several.

    `top` names its gate, and is needed if there are several top gates. `mission_time` is in hours,
    and a year by default. `given` are a study's own events, which need no probability here.
    """
    model = Model(paths, mission_time)
    gates = model.top_gates(top)
    if len(gates) > 1:
        names = ", ".join(f'"{model.names.ids[gate]}"' for gate in gates[:10])
        raise InputError.at(
            gates[0].file, f"there are {len(gates)} top gates ({names}). Choose one as the top."
        )
    return model.tree(gates[0], given)


class Model:
    """All that a set of files defines."""

    def __init__(self, paths: Paths, mission_time: float | None) -> None:
        self._mission_time = HOURS_A_YEAR if mission_time is None else mission_time
        if not 0 <= self._mission_time < math.inf:
            raise InputError.at("", "the mission time must be a number of hours, 0 or more.")
        self._checksums: dict[str, str] = {}
        self._findings: list[Finding] = []
        self.names = Names(self._read(paths), self._findings)
        self._stop_at_faults()
        self._expressions = Expressions(self.names, self._mission_time)
        self._findings += self._expressions.faults
        self._notes = list(self._expressions.notes.values())
        self.probabilities: dict[str, float] = {}
        self.labels: dict[str, str] = {}
        self._timed: set[str] = set()
        self._causes: dict[Element, list[Formula]] = {}
        self._basic_events = {self.names.ids[e]: e for e in self.names.of_kind("basic-event")}
        for name, element in self._basic_events.items():
            self.labels[name] = element.label
            if element.body:
                self._set_probability(name, element, 1.0)
        for group in self.names.of_kind("CCF-group"):
            self._expand(group)
        try:
            self.formulas = work_out(self.names.of_kind("gate"), self.inputs, self._formula)
        except InputError as loop:
            self._findings += loop.findings
        self._stop_at_faults()

    def _read(self, paths: Paths) -> list[Element]:
        listed = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
        roots = []
        for path in {Path(each).absolute(): Path(each) for each in listed}.values():
            try:
                content = read_bytes(path, limit=_LARGEST_FILE)
                self._checksums[str(path)] = hashlib.sha256(content).hexdigest()
                roots.append(parse(content, str(path)))
                self._findings += grammar.faults(roots[-1])
            except InputError as error:
                self._findings += error.findings
        self._stop_at_faults()
        return roots

    def _stop_at_faults(self) -> None:
        if self._findings:
            raise InputError(*self._findings)

    def _set_probability(self, name: str, source: Element, share: float) -> None:
        value = self._expressions.values[source]
        if not value.fault and not 0 <= value.number <= 1:
            owner = f'of "{source.name}"' if source.name else "of the common-cause group"
            message = f"the probability {owner} comes to {value.number:g}. It must be from 0 to 1."
            self._findings.append(source.finding(message))
        if value.unit:
            message = (
                f'"{name}" is given a quantity in {value.unit} as its probability. Put a rate in a '
                "law such as <exponential>, or remove the unit."
            )
            self._findings.append(source.finding(message))
        self.probabilities[name] = share * value.number
        if value.timed:
            self._timed.add(name)

    def _expand(self, group: Element) -> None:
        """A member fails alone, as the event of its own name, or in a set with others."""
        ids = self.names.ids
        members = [self.names.targets[each] for each in members_of(group)]
        if self._expressions.faults:
            return
        try:
            levels = shares(group, len(members), self._expressions.values)
        except InputError as error:
            self._findings += error.findings
            return
        for level, share in levels.items():
            for together in combinations(members, level):
                name = ids[together[0]]
                if level > 1:
                    name = f"{ids[group]}[{' '.join(ids[member] for member in together)}]"
                    self.labels[name] = f"Common cause: {group.label or group.name}"
                    for member in together:
                        self._causes.setdefault(member, []).append(event(name))
                self._set_probability(name, distribution_of(group), share)

    def inputs(self, element: Element) -> list[Element]:
        """What a gate or a part of its formula is made of. A reference gives its definition."""
        if element.tag == "define-basic-event":
            return []
        return [self.names.targets.get(child, child) for child in element.body]

    def _formula(self, element: Element, inputs: list[Formula]) -> Formula:
        match element.tag:
            case "define-basic-event":
                return any_of([event(self.names.ids[element]), *self._causes.get(element, [])])
            case "define-gate" | "define-house-event":
                return inputs[0] if inputs else FALSE
            case "constant":
                return TRUE if element.attributes["value"].strip() in ("true", "1") else FALSE
            case "atleast" | "cardinality" | "xor" | "iff":
                self._check_count(element)
        return _connective(element, inputs)

    def _check_count(self, element: Element) -> None:
        count = len(element.children)
        fewest = int(element.attributes.get("min", 0))
        if fewest > min(count, int(element.attributes.get("max", count))):
            message = f'<{element.tag} min="{fewest}"> of {count} input(s) can never be true.'
            self._notes.append(element.finding(message))
        if len(set(self.inputs(element))) < count:
            message = f"<{element.tag}> has an input twice, and it counts twice."
            self._notes.append(element.finding(message))

    def top_gates(self, name: str | None) -> list[Element]:
        """The gate of this name or, without one, every gate that no other uses."""
        gates = self.names.of_kind("gate")
        files = ", ".join(self._checksums)
        if not gates:
            raise InputError.at(files, "there is no gate here. Name the fault tree's file as well.")
        if name is None:
            used = set(self.names.targets.values())
            return [gate for gate in gates if gate not in used]
        ids = {self.names.ids[gate]: gate for gate in gates}
        gate = self.names.event_called(name)
        if gate is None or gate.tag != "define-gate":
            cure = did_you_mean(name, ids, f"Its gates include {', '.join(list(ids)[:5])}.")
            raise InputError.at(files, f'there is no gate "{name}". {cure}')
        return [gate]

    def tree(self, gate: Element, given: Collection[str] | None = None) -> FaultTree:
        """The tree under a gate."""
        formula = self.formulas[gate]
        events = sorted(events_of(formula))
        missing = [n for n in events if n not in self.probabilities and n not in (given or ())]
        if missing:
            in_study = given is not None
            raise InputError(*(self._unknown(name, len(missing), in_study) for name in missing))
        return FaultTree(
            name=self.names.ids[gate],
            label=gate.label,
            formula=formula,
            probabilities={n: self.probabilities[n] for n in events if n in self.probabilities},
            labels={name: self.labels[name] for name in events},
            mission_time=None if self._timed.isdisjoint(events) else self._mission_time,
            checksums=self._checksums,
            notes=tuple(self._notes),
            model=self,
        )

    def _unknown(self, name: str, count: int, in_study: bool) -> Finding:
        cure = "Give it one in a <define-basic-event>, or name the file that does as well."
        if in_study:
            cure = "Give it one in this file, or under the study's events. A tree has one file."
        if count <= _MOST_SUGGESTIONS:
            cure = f"{did_you_mean(name, self.probabilities)} {cure}".strip()
        return self._basic_events[name].finding(f'the event "{name}" has no probability. {cure}')


def _connective(element: Element, inputs: list[Formula]) -> Formula:
    match element.tag:
        case "and":
            return all_of(inputs)
        case "or":
            return any_of(inputs)
        case "nand" | "not":
            return negation(all_of(inputs))
        case "nor":
            return negation(any_of(inputs))
        case "xor":
            return reduce(_differ, inputs)
        case "iff":
            return reduce(lambda first, second: negation(_differ(first, second)), inputs)
        case "imply":
            return any_of([negation(inputs[0]), inputs[1]])
    too_many = int(element.attributes.get("max", len(inputs))) + 1
    enough = at_least(int(element.attributes["min"]), inputs)
    return all_of([enough, negation(at_least(too_many, inputs))])


def _differ(first: Formula, second: Formula) -> Formula:
    return any_of([all_of([first, negation(second)]), all_of([negation(first), second])])
