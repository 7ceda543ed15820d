"""A formula solved once, to be evaluated for any probabilities of its events."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from bowtie.logic import bdd
from bowtie.logic.cut_sets import Family, count, likeliest
from bowtie.logic.diagram import Chance, Diagram, chain, chance_of, extreme, influences
from bowtie.logic.estimate import Estimate
from bowtie.logic.formula import TRUE, Formula
from bowtie.logic.modules import Module, modules_of
from bowtie.logic.network import BOTH, Gate, Network
from bowtie.logic.ordering import ORDERS

_WORK = 1_000_000


class BudgetError(RuntimeError):
    """What was asked for needs more work than the budget allows."""


class Bounds(NamedTuple):
    """A range that holds the probability. If `exact`, both of its ends are attained."""

    lower: float
    upper: float
    exact: bool


class Solution:
    """The result of `solve`. If it is not `exact`, it gives `bounds` but no `probability`."""

    def __init__(self, modules: list[Module], solved: list[Diagram | Estimate]) -> None:
        self._modules, self._solved = modules, solved
        self.exact = all(isinstance(each, Diagram) for each in solved)

    def probability(self, values: Mapping[str, float]) -> float:
        """The formula's probability when its events are independent and have these values."""
        return min(1.0, self._chances(values)[1][0])

    def bounds(self, low: Mapping[str, float], high: Mapping[str, float] | None = None) -> Bounds:
        """The range of the probability when each event's lies between `low` and `high`."""
        if high is None and self.exact:
            value = self.probability(low)
            return Bounds(value, value, True)
        ranges: list[tuple[Chance, Chance]] = []
        exact = self.exact
        for module, solved in zip(self._modules, self._solved, strict=True):
            ends = [
                ranges[source] if isinstance(source, int) else _range(source, low, high)
                for source in module.sources
            ]
            least, most = [end[0] for end in ends], [end[1] for end in ends]
            if isinstance(solved, Estimate):
                ranges.append(solved.between(least, most))
            elif least == most:
                ranges.append((chance_of(solved, least),) * 2)
            else:
                lower, lower_attained = extreme(solved, least, most, highest=False)
                upper, upper_attained = extreme(solved, least, most, highest=True)
                ranges.append((lower, upper))
                exact = exact and lower_attained and upper_attained
        upper_end = min(1.0, ranges[-1][1][0])
        return Bounds(min(ranges[-1][0][0], upper_end), upper_end, exact)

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
            raise BudgetError("the logic is too entangled to solve exactly; only bounds are known")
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
    def _families(self) -> list[Family]:
        families: list[Family] = []
        at_rest: list[bool] = []
        for (sources, network), diagram in zip(self._modules, self._diagrams(), strict=True):
            states = [isinstance(source, int) and at_rest[source] for source in sources]
            at_rest.append(bdd.outcome(diagram, states))
            kinds = {
                BOTH if polarity == BOTH else (polarity == 1) != state
                for polarity, state in zip(network.polarities(), states, strict=True)
            }
            monotone = kinds == {not at_rest[-1]}
            try:
                sets = bdd.minimal_sets(diagram, states, monotone, _WORK, False)
            except bdd.OverBudget:
                raise BudgetError("the cut sets are too entangled to count") from None
            families.append(Family(sources, sets))
        return [Family([], _constant(True))] if at_rest[-1] else families


def solve(formula: Formula) -> Solution:
    """Solve a formula exactly or, if that takes too much work, prepare guaranteed bounds.

    >>> from bowtie.logic import all_of, any_of, event
    >>> a, b, shared = event("a"), event("b"), event("shared")
    >>> top = solve(any_of([all_of([a, shared]), all_of([b, shared])]))
    >>> top.probability({"a": 0.5, "b": 0.5, "shared": 0.25})
    0.1875
    """
    if formula.name is None and not formula.inputs:
        return Solution([Module([], Network(0, []))], [_constant(formula is TRUE)])
    modules = _single_gate(formula) or modules_of(formula)
    return Solution(modules, [_solved(module.network) for module in modules])


def _single_gate(formula: Formula) -> list[Module]:
    """A short cut for the commonest question: an event, or one gate over distinct events."""
    names = [part.name for part in formula.inputs or [formula] if part.name is not None]
    if formula.is_negation or len(set(names)) < max(1, len(formula.inputs)):
        return []
    gate = Gate(max(1, formula.k), tuple(range(len(names))))
    return [Module(list(names), Network(len(names), [gate]))]


def _solved(network: Network) -> Diagram | Estimate:
    top = network.gates[-1]
    if len(network.gates) == 1 and not top.is_vote and len(top.inputs) == network.variables:
        return chain(top)
    for ordering in ORDERS:
        try:
            return bdd.build(network, ordering(network), _WORK, network.variables < 2500)[0]
        except (bdd.OverBudget, bdd.Unsafe):
            continue
    return Estimate(network)


def _constant(value: bool) -> Diagram:
    return Diagram([], [], [], [], int(value))


def _chance(name: str, values: Mapping[str, float]) -> Chance:
    value = values[name]
    if not 0 <= value <= 1:
        raise ValueError(f'the probability of "{name}" is {value}, which is not between 0 and 1')
    return value, 1 - value


def _range(
    name: str, low: Mapping[str, float], high: Mapping[str, float] | None
) -> Sequence[Chance]:
    least = _chance(name, low)
    most = least if high is None else _chance(name, high)
    return (least, most) if least[0] <= most[0] else (most, least)
