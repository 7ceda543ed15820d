"""The fuzzy probability of a formula, some of whose events fail together."""

from collections import ChainMap, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from bowtie import logic
from bowtie.errors import Finding, InputError
from bowtie.logic import Budget, Formula, Solution, all_of, any_of, event, negation
from fuzzy import TFN

LOWER, PEAK, UPPER = range(3)


class Coupling(NamedTuple):
    """Events that, with the probability `dependence`, all follow one random draw.

    Under that draw an event occurs whenever a rarer one does. Each keeps its own probability.
    """

    name: str
    dependence: TFN
    refusal: Finding
    """What to tell the user if the bounds cannot be had exactly."""


@dataclass
class BasicEvents:
    """The probability of each event, and the coupling of those that have one."""

    budget: Budget
    """What may be spent on solving one formula over them."""
    probabilities: dict[str, TFN] = field(default_factory=dict)
    couplings: dict[str, Coupling] = field(default_factory=dict)


class _Point(NamedTuple):
    """One vertex: the logic, and the range of each event's probability in it."""

    solution: Solution
    low: Mapping[str, float]
    high: Mapping[str, float]


class Chance:
    """A formula evaluated at the lower ends, the peaks and the upper ends.

    Where the logic is too entangled, `exact` is false and `value` is a guaranteed lower bound
    followed by guaranteed upper bounds on the peak and on the upper end.
    """

    def __init__(self, formula: Formula, basics: BasicEvents) -> None:
        self.formula = formula
        self.events = logic.events_of(formula)
        groups = defaultdict(list)
        for name in sorted(name for name in self.events if name in basics.couplings):
            groups[basics.couplings[name]].append(name)
        self.causes = self.events | {coupling.name for coupling in groups}
        """Two formulas with no cause in common are independent."""

        self._groups = {group: names for group, names in groups.items() if len(names) > 1}
        self._negated = logic.negated_events(formula)
        self._two_sided = self._negated and self._negated & logic.negated_events(negation(formula))
        solutions: dict[object, Solution] = {}
        self._points = [self._point(vertex, basics, solutions) for vertex in (LOWER, PEAK, UPPER)]
        self.value, self.exact = self._evaluate({})

    def given(self, name: str, occurs: bool) -> TFN:
        """The value if an event that is in no coupling is sure to occur, or sure not to."""
        if name not in self.events:
            return self.value
        if self._cofactors:
            return TFN.around(*(vertex[name][occurs] for vertex in self._cofactors))
        return self._evaluate({name: float(occurs)})[0]

    @cached_property
    def _cofactors(self) -> list[dict[str, tuple[float, float]]]:
        if not all(point.solution.exact and point.low == point.high for point in self._points):
            return []
        return [point.solution.cofactors(point.low) for point in self._points]

    def _evaluate(self, fixed: dict[str, float]) -> tuple[TFN, bool]:
        lower, peak, upper = (
            solution.bounds(ChainMap(fixed, low), ChainMap(fixed, high))  # type: ignore[arg-type]
            if fixed or low != high
            else solution.bounds(low)
            for solution, low, high in self._points
        )
        exact = lower.exact and peak.exact and upper.exact
        return TFN.around(lower.lower, peak.upper, upper.upper), exact

    def _point(self, vertex: int, basics: BasicEvents, solutions: dict[object, Solution]) -> _Point:
        low, high = {}, {}
        for name in self.events:
            ends = tuple(basics.probabilities[name])
            if name in self._two_sided and vertex != PEAK:
                low[name], high[name] = ends[LOWER], ends[UPPER]
            else:
                low[name] = high[name] = ends[UPPER - vertex if name in self._negated else vertex]

        orders = []
        for (coupling, d, refusal), members in self._groups.items():
            if any(low[name] != high[name] for name in members):
                raise InputError(refusal)
            low[coupling], high[coupling] = d.alpha_cut(vertex == PEAK)
            order, likelier = tuple(sorted(members, key=lambda name: -low[name])), 1.0
            for name in order:
                low[_link(name)] = high[_link(name)] = low[name] / likelier if likelier else 0.0
                likelier = low[name]
            orders.append((coupling, order))
        if tuple(orders) not in solutions:
            solutions[tuple(orders)] = logic.solve(
                coupled(self.formula, orders), budget=basics.budget
            )
        return _Point(solutions[tuple(orders)], low, high)


def _link(name: str) -> str:
    """The event that a member occurs under the one draw, given that the next likelier one does."""
    return f"link:{name}"


def coupled(formula: Formula, orders: list[tuple[str, tuple[str, ...]]]) -> Formula:
    """The formula over independent events, given each coupling's members, likeliest first."""
    mixtures = {}
    for coupling, members in orders:
        drawn, apart = event(coupling), negation(event(coupling))
        for name in members:
            drawn = all_of([drawn, event(_link(name))])
            mixtures[name] = any_of([drawn, all_of([apart, event(name)])])
    if not mixtures:
        return formula
    return logic.substitute(formula, lambda name: mixtures.get(name) or event(name))
