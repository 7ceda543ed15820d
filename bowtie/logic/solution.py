"""A formula solved once, to be evaluated for any probabilities of its events."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from bowtie.logic.budget import Budget, BudgetError
from bowtie.logic.cut_sets import count, likeliest
from bowtie.logic.diagram import Chance, Diagram, chance_of, extreme, influences
from bowtie.logic.estimate import Estimate, Range
from bowtie.logic.families import Family, families_of
from bowtie.logic.modules import Module
from bowtie.logic.network import NEGATED, PLAIN


class Bounds(NamedTuple):
    """A range that holds the probability. If `exact`, both of its ends are attained."""

    lower: float
    upper: float
    exact: bool


class Solution:
    """The result of `solve`. If it is not `exact`, it gives `bounds` but no `probability`."""

    def __init__(
        self, modules: list[Module], solved: list[Diagram | Estimate], budget: Budget
    ) -> None:
        self._modules, self._solved, self._budget = modules, solved, budget
        self.exact = all(isinstance(each, Diagram) for each in solved)

    @property
    def shortfall(self) -> str:
        """Why the solution is not exact, such as "the time budget of 60 s ran out"; or nothing."""
        return next((each.reason for each in self._solved if isinstance(each, Estimate)), "")

    def probability(self, values: Mapping[str, float]) -> float:
        """The formula's probability when its events are independent and have these values."""
        return min(1.0, self._chances(values)[1][0])

    def bounds(self, low: Mapping[str, float], high: Mapping[str, float] | None = None) -> Bounds:
        """The range of the probability when each event's lies between `low` and `high`."""
        if high is None and self.exact:
            value = self.probability(low)
            return Bounds(value, value, True)
        (least, most), exact = self.range_for(lambda name: _range(name, low, high))
        upper = min(1.0, most[0])
        return Bounds(min(least[0], upper), upper, exact)

    def range_for(self, range_of: Callable[[str], Range]) -> tuple[Range, bool]:
        """`bounds` as the engine uses it, with the complement of every probability.

        Modules share no events, so each can be at either end of its range whatever the others are.
        """
        ranges: list[Range] = []
        exact = self.exact
        for index, solved in enumerate(self._solved):
            sources = self._modules[index].sources
            ends = [ranges[each] if isinstance(each, int) else range_of(each) for each in sources]
            found = []
            for highest in (False, True):
                box = _narrowed(ends, self._polarities[index], highest)
                if isinstance(solved, Estimate):
                    found.append(solved.outer(box, highest=highest))
                else:
                    least, most = [end[0] for end in box], [end[1] for end in box]
                    chance, attained = extreme(solved, least, most, highest=highest)
                    found.append(chance)
                    exact = exact and attained
            ranges.append((found[0], found[1]))
        return ranges[-1], exact

    def cofactors(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        """For each event, the formula's probability if the event is false and if it is true."""
        return {name: (low, high) for name, (low, high, _) in self.influences(values).items()}

    def influences(self, values: Mapping[str, float]) -> dict[str, tuple[float, float, float]]:
        """Each event's two cofactors, and their difference worked out without subtracting them.

        For an event x in module M, P(top | x) = P(top | M)·P(M | x) + P(top | ¬M)·P(¬M | x).
        """
        inputs, _ = self._chances(values)
        diagrams = self._diagrams()
        of_module = {len(diagrams) - 1: (0.0, 1.0, 1.0)}
        of_event = {}
        for index in reversed(range(len(diagrams))):
            without, given, slope = of_module.pop(index)
            for variable, inner in influences(diagrams[index], inputs[index]).items():
                found = (
                    min(1.0, given * inner.if_false[0] + without * inner.if_false[1]),
                    min(1.0, given * inner.if_true[0] + without * inner.if_true[1]),
                    slope * inner.slope,
                )
                source = self._modules[index].sources[variable]
                if isinstance(source, str):
                    of_event[source] = found
                else:
                    of_module[source] = found
        return of_event

    def cut_set_count(self) -> int:
        """The number of minimal cut sets."""
        return count(self._families)

    def cut_sets(self, values: Mapping[str, float]) -> Iterator[tuple[float, tuple[str, ...]]]:
        """The minimal cut sets, likeliest first, each after the product of its events' values.

        A cut set makes the formula true when its events occur and no others do.
        """
        names = (s for module in self._modules for s in module.sources if isinstance(s, str))
        checked = {name: _chance(name, values)[0] for name in names}
        return likeliest(self._families, checked)

    def _diagrams(self) -> list[Diagram]:
        if not self.exact:
            raise BudgetError(self.shortfall)
        return self._solved  # type: ignore[return-value]

    def _chances(self, values: Mapping[str, float]) -> tuple[list[list[Chance]], Chance]:
        """The chances of each module's variables, and that of the whole."""
        inputs: list[list[Chance]] = []
        results: list[Chance] = []
        for module, diagram in zip(self._modules, self._diagrams(), strict=True):
            inputs.append(
                [results[s] if isinstance(s, int) else _chance(s, values) for s in module.sources]
            )
            results.append(chance_of(diagram, inputs[-1]))
        return inputs, results[-1]

    @cached_property
    def _polarities(self) -> list[list[int]]:
        return [module.network.polarities() for module in self._modules]

    @cached_property
    def _families(self) -> list[Family]:
        diagrams = [each if isinstance(each, Diagram) else None for each in self._solved]
        return families_of(self._modules, diagrams, self._budget)


def _narrowed(ends: list[Range], polarities: list[int], highest: bool) -> list[Range]:
    """The ranges, with each variable that acts one way only fixed at the end that matters."""
    side = {PLAIN: highest, NEGATED: not highest}
    return [
        (pair[side[polarity]], pair[side[polarity]]) if polarity in side else pair
        for pair, polarity in zip(ends, polarities, strict=True)
    ]


def _chance(name: str, values: Mapping[str, float]) -> Chance:
    value = values[name]
    if not 0 <= value <= 1:
        raise ValueError(f'the probability of "{name}" is {value}, which is not between 0 and 1')
    return value, 1 - value


def _range(name: str, low: Mapping[str, float], high: Mapping[str, float] | None) -> Range:
    least = _chance(name, low)
    most = least if high is None else _chance(name, high)
    return (least, most) if least[0] <= most[0] else (most, least)
