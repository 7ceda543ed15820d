"""Bounds on an OR of lines, each an AND of factors that other lines may share.

Let Pᵢ be a line's probability, and Cᵢⱼ the product of those factors of line j that share no event
with line i, so that P(j | i) ≤ Cᵢⱼ. Then the probability of any line is

    at most   Σ Pᵢ,  and 1 − ∏(1 − Pᵢ)               (Boole; Harris)
    at least  Σ Pᵢ / (1 + Σ_{j≠i} Cᵢⱼ)                (de Caen)
    at least  Σ Pᵢ (1 − Σ_{j<i} Cᵢⱼ),  and Σ Pᵢ ∏_{j<i} (1 − Cᵢⱼ)   (Bonferroni; Harris)

Harris's inequality needs monotone logic, so it is applied with the other factors left out.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bowtie.logic.estimate import Range, either
from bowtie.logic.formula import Formula, all_of, at_least, event, negation
from bowtie.logic.network import Gate, Network, node_of

_MOST_PARTS = 500_000
_MOST_PAIRED_LINES = 5_000
_TINY = 1e-300

Factor = tuple[int, ...]


class _TooLarge(Exception):
    pass


def lines_of(
    network: Network, monotone: list[bool], solve: Callable[[Formula], Any]
) -> "Lines | None":
    """The network as lines, unless that would take too long."""
    try:
        return Lines(_Factoring(network), monotone, solve)
    except _TooLarge:
        return None


class _Factoring:
    """Splits a network into lines, and each line into factors that share no variable."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.room = _MOST_PARTS
        self._under: dict[int, tuple[frozenset[int], int]] = {}

    def gate(self, literal: int) -> Gate | None:
        index = node_of(literal) - self.network.variables
        if index < 0:
            return None
        return self.network.gates[index] if literal >= 0 else self.network.gates[index].negated()

    def _use(self, parts: int) -> None:
        self.room -= parts
        if self.room < 0:
            raise _TooLarge

    def _opened(self, literal: int, *, ands: bool) -> list[int]:
        """The inputs of nested ANDs, or of nested ORs."""
        found, pending, seen = [], [literal], {literal}
        for each in pending:
            gate = self.gate(each)
            if gate and gate.k == (len(gate.inputs) if ands else 1):
                pending.extend(inner for inner in gate.inputs if inner not in seen)
                seen.update(gate.inputs)
            else:
                found.append(each)
        self._use(len(pending))
        return found

    def variables(self, literal: int) -> frozenset[int]:
        return self._measured(node_of(literal))[0]

    def _measured(self, top: int) -> tuple[frozenset[int], int]:
        """The variables under a node, and the number of nodes."""
        if top not in self._under:
            nodes, seen = [top], {top}
            for node in nodes:
                fresh = set(self.network.below(node)) - seen
                seen |= fresh
                nodes.extend(fresh)
            self._use(len(nodes))
            variables = frozenset(node for node in nodes if node < self.network.variables)
            self._under[top] = variables, len(nodes)
        return self._under[top]

    def lines(self) -> list[list[Factor]]:
        """A ∧ (L₁ ∨ L₂ ∨ …) is (A ∧ L₁) ∨ (A ∧ L₂) ∨ …, where the OR is the AND's largest input."""
        needed = self._opened(self.network.top, ands=True)
        largest = max(needed, key=lambda each: self._measured(node_of(each))[1])
        needed.remove(largest)
        ways = self._opened(largest, ands=False)
        if len(ways) == 1:
            raise _TooLarge
        lines = [self._factors([*needed, *self._opened(way, ands=True)]) for way in ways]
        for factor in {factor for line in lines for factor in line}:
            self._use(10 * sum(self._measured(node_of(each))[1] for each in factor))
        return lines

    def _factors(self, literals: list[int]) -> list[Factor]:
        groups: list[tuple[frozenset[int], frozenset[int]]] = []
        for literal in literals:
            variables, members, apart = self.variables(literal), frozenset([literal]), []
            self._use(1 + (len(groups) + len(variables)) // 10)
            for group in groups:
                if variables.isdisjoint(group[0]):
                    apart.append(group)
                else:
                    variables, members = variables | group[0], members | group[1]
            groups = [*apart, (variables, members)]
        return [tuple(sorted(members)) for _, members in groups]

    def formulas(self, factors: list[Factor]) -> list[Formula]:
        """The factors as formulas, whose events are named by the variables' numbers."""
        nodes = [event(str(variable)) for variable in range(self.network.variables)]

        def inputs(literals: Sequence[int]) -> list[Formula]:
            return [nodes[each] if each >= 0 else negation(nodes[~each]) for each in literals]

        for k, literals in self.network.gates:
            nodes.append(at_least(k, inputs(literals)))
        return [all_of(inputs(factor)) for factor in factors]


class Lines:
    """The factors solved one by one, and which lines have which."""

    def __init__(
        self, factoring: _Factoring, monotone: list[bool], solve: Callable[[Formula], Any]
    ) -> None:
        lines = factoring.lines()
        uses = Counter(factor for line in lines for factor in line)
        number = {factor: index for index, factor in enumerate(uses)}
        self._solutions = [solve(formula) for formula in factoring.formulas(list(uses))]
        self._monotone = np.array([all(monotone[node_of(each)] for each in f) for f in uses])
        # A factor of every line is independent of all the others, and multiplies the whole.
        self._in_all = [number[factor] for factor in uses if uses[factor] == len(lines)]
        self._count = len(lines)
        # One entry for each use of another factor: its line, and the factor.
        entries = [(i, f) for i, line in enumerate(lines) for f in line if uses[f] < len(lines)]
        self._line = np.array([index for index, _ in entries], int)
        self._factor = np.array([number[factor] for _, factor in entries], int)
        self._variables: list[set[int]] = [set() for _ in lines]
        holders = defaultdict(list)
        for entry, (index, factor) in enumerate(entries):
            for variable in frozenset().union(*map(factoring.variables, factor)):
                self._variables[index].add(variable)
                holders[variable].append(entry)
        self._entries_with = {variable: np.array(held) for variable, held in holders.items()}

    def outer(self, box: Sequence[Range], *, highest: bool) -> float:
        """A probability that any line being open cannot exceed, or fall below."""
        ranges = [each.range_for(lambda name: box[int(name)])[0] for each in self._solutions]
        low, high = (np.minimum(1, [pair[side][0] for pair in ranges]) for side in (0, 1))
        relaxed = np.where(self._monotone, high, 1.0)
        if highest:
            any_line = min(self._products(high).sum(), either(self._products(relaxed).tolist()))
            return float(high[self._in_all].prod() * min(1.0, any_line))
        return float(low[self._in_all].prod() * self._lower(self._products(low), high, relaxed))

    def _products(self, factors: Any) -> Any:
        products = np.ones(self._count)
        np.multiply.at(products, self._line, factors[self._factor])
        return products

    def _lower(self, lines: Any, high: Any, relaxed: Any) -> float:
        # Leaving lines out can only lower the probability.
        order = np.argsort(-lines, kind="stable")[:_MOST_PAIRED_LINES]
        logs = [np.log(np.maximum(each, _TINY))[self._factor] for each in (high, relaxed)]
        by_caen = in_turn = 0.0
        for rank, line in enumerate(order.tolist()):
            apart = np.ones(len(self._line))
            for variable in self._variables[line]:
                apart[self._entries_with[variable]] = 0
            given, monotone_given = (
                np.exp(np.bincount(self._line, each * apart, self._count))[order] for each in logs
            )
            by_caen += lines[line] / given.sum()  # the line's own term is 1
            none_before = max(1 - given[:rank].sum(), (1 - monotone_given[:rank]).prod())
            in_turn += lines[line] * none_before
        return max(by_caen, in_turn)
