"""Evaluates a study's logic with one set of values."""

from collections.abc import Collection
from functools import cached_property

from bowtie.chance import Chance
from bowtie.circuit import Circuit
from bowtie.frequency import Lines, PathFrequency
from bowtie.logic import TRUE, Formula, all_of
from bowtie.outcomes import Harm, harms
from bowtie.results import (
    BarrierImportance,
    Effect,
    Likelihood,
    Outcome,
    RiskPicture,
    ThreatShare,
    WhatIf,
    total_risk,
)
from bowtie.study import Node, Study
from bowtie.values import Values
from fuzzy import TFN


class _Ending:
    """The top event followed by one path through the right side of the bow-tie."""

    def __init__(self, top: Chance, lines: Lines, path: Formula) -> None:
        circuit = lines.circuit
        after = circuit.chance(path)
        tied = not after.causes.isdisjoint(top.causes)
        self._factors = [circuit.chance(all_of([top.formula, path]))] if tied else [top, after]
        is_index = circuit.study.content.basis == "index"
        self.frequency = None if is_index else PathFrequency(lines, after)
        self.likelihood = Likelihood(
            _product([factor.value for factor in self._factors]),
            self.frequency.value if self.frequency else None,
        )
        self.exact = all(part.exact for part in (*self._factors, self.frequency) if part)

    def given(self, name: str, occurs: bool) -> TFN:
        """The frequency or index if a basic event is sure to occur, or sure not to."""
        if self.frequency:
            return self.frequency.given(name, occurs)
        return _product([factor.given(name, occurs) for factor in self._factors])


def _product(factors: list[TFN]) -> TFN:
    return factors[0] * factors[1] if len(factors) > 1 else factors[0]


class Evaluation:
    """The results of a study for the given values, with the barriers in `without` failed."""

    def __init__(self, study: Study, values: Values, *, without: Collection[str] = ()) -> None:
        self._study = study
        self._circuit = circuit = Circuit(study, values, without=without, switches=True)
        self._lines = Lines(circuit)
        top = circuit.chance(circuit.top)
        self._top = _Ending(top, self._lines, TRUE)
        self._endings: dict[Harm, _Ending] = {}
        by_path: dict[tuple[str, tuple[str, ...], tuple[str, ...]], _Ending] = {}
        for harm in harms(study, values, without):
            path = (harm.consequence, harm.failed, harm.softened_by)
            if path not in by_path:
                by_path[path] = _Ending(top, self._lines, circuit.path(*path))
            self._endings[harm] = by_path[path]

    @cached_property
    def picture(self) -> RiskPicture:
        outcomes = [
            Outcome(
                **vars(harm),
                probability=ending.likelihood.probability,
                frequency=ending.likelihood.frequency,
                likelihood=self._score(ending.likelihood.figure),
            )
            for harm, ending in self._endings.items()
        ]
        outcomes.sort(key=lambda o: (o.limit is None, -(o.over_limit or 0), -o.risk.centroid))
        exact = self._circuit.exact and all(e.exact for e in (self._top, *self._endings.values()))
        return RiskPicture(self._top.likelihood, tuple(outcomes), exact)

    def threat_shares(self) -> dict[str, ThreatShare]:
        """Each threat's part in the top event, largest first."""
        frequency = self._top.frequency
        lines = [
            Likelihood(chance.value, frequency.of_line(index) if frequency else None)
            for index, chance in enumerate(self._lines.chances)
        ]
        sizes = [line.figure.peak if frequency else line.figure.centroid for line in lines]
        total = sum(sizes)
        shares = {
            name: ThreatShare(self._threat(Node("threat", name)), line, total and size / total)
            for name, line, size in zip(self._circuit.lines, lines, sizes, strict=True)
        }
        return dict(sorted(shares.items(), key=lambda item: -item[1].share))

    def importance(self, barrier: Node) -> BarrierImportance:
        """The results with a barrier sure to fail, and sure to hold."""
        failure = self._circuit.chance(self._circuit.formulas[barrier]).value
        return BarrierImportance(
            failure, self._what_if(barrier, lost=True), self._what_if(barrier, lost=False)
        )

    def _threat(self, threat: Node) -> Likelihood:
        probability = self._circuit.chance(self._circuit.formulas[threat]).value
        value = self._circuit.values.events.get(threat)
        frequency = (value and value.frequency) or probability
        return Likelihood(probability, frequency if self._top.frequency else None)

    def _what_if(self, barrier: Node, *, lost: bool) -> WhatIf:
        switch = self._circuit.switch(barrier, lost)
        endings = dict.fromkeys(self._endings.values())
        figures = {ending: ending.given(switch, lost) for ending in endings}
        rows = [
            (harm, figures[ending], self._score(figures[ending]) * harm.severity)
            for harm, ending in self._endings.items()
        ]
        effects = {h.id: Effect(figure, risk, h.verdict_on(figure)) for h, figure, risk in rows}
        return WhatIf(self._top.given(switch, lost), effects, total_risk(rows))

    def _score(self, figure: TFN) -> TFN:
        """The likelihood from 0 to 1 by which risks are ranked."""
        content = self._study.content
        if content.basis == "index":
            return figure
        return figure.map(lambda frequency: content.scales.risk.score(min(1.0, frequency)))
