"""The minimal cut sets of each module.

A module may be true when no event has occurred, or be used negated. So what is kept for it is the
smallest sets of events that change it from its state at rest; those combine in the same way
whether or not the logic is monotone.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bowtie.logic.bdd import minimal_sets
from bowtie.logic.budget import Budget, BudgetError
from bowtie.logic.diagram import Diagram, constant
from bowtie.logic.modules import Module
from bowtie.logic.network import NEGATED, PLAIN, Network, node_of

_MOST_WRITTEN_OUT = 300_000

Term = frozenset[int]


class Family(NamedTuple):
    """A module's sets, and for each variable an event's name or an earlier family's index."""

    sources: Sequence[str | int]
    sets: Diagram


def families_of(
    modules: list[Module], diagrams: list[Diagram | None], budget: Budget
) -> list[Family]:
    """A family for each module. The last holds the cut sets of the whole."""
    families: list[Family] = []
    at_rest: list[bool] = []
    known: dict[tuple[Network, tuple[bool, ...]], tuple[bool, Diagram]] = {}
    for (sources, network), diagram in zip(modules, diagrams, strict=True):
        states = tuple([isinstance(source, int) and at_rest[source] for source in sources])
        if (network, states) not in known:
            known[network, states] = _changes(network, diagram, states, budget)
        rest, sets = known[network, states]
        at_rest.append(rest)
        families.append(Family(sources, sets))
    return [Family([], constant(True))] if at_rest[-1] else families


def _changes(
    network: Network, diagram: Diagram | None, states: Sequence[bool], budget: Budget
) -> tuple[bool, Diagram]:
    """A network's state at rest, and the smallest sets of variables that change it."""
    at_rest = network.value(states)
    if diagram is None or (network.is_chain and network.variables):
        return at_rest, _written_out(network, states, at_rest)
    rising = [PLAIN if state == at_rest else NEGATED for state in states]
    return at_rest, budget.spend_on(minimal_sets, diagram, states, network.polarities() == rising)


def _written_out(network: Network, states: Sequence[bool], at_rest: bool) -> Diagram:
    """The sets by multiplying out, which suits a single gate and a long OR of short lines."""
    terms = _Expansion(network).terms(~network.top if at_rest else network.top)
    changes = {
        frozenset(node_of(each) for each in term if (each >= 0) != states[node_of(each)])
        for term in terms
    }
    levels: list[int] = []
    lows: list[int] = []
    highs: list[int] = []
    root = 0
    for variables in sorted(map(sorted, _smallest(changes)), reverse=True):
        node = 1
        for variable in reversed(variables):
            levels.append(variable)
            lows.append(root if variable == variables[0] else 0)
            highs.append(node)
            node = len(levels) + 1
        root = node
    return Diagram(range(network.variables), levels, lows, highs, root)


class _Expansion:
    """A network as a sum of products of variables and their negations."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.room = _MOST_WRITTEN_OUT + network.easy_nodes

    def terms(self, top: int) -> set[Term]:
        network, wanted, gates = self.network, {top}, {}
        for node in range(network.top, network.variables - 1, -1):
            for literal in wanted & {node, ~node}:
                gate = network.gates[node - network.variables]
                gates[literal] = gate if literal >= 0 else gate.negated()
                wanted.update(gates[literal].inputs)
        sums = {each: {frozenset([each])} for each in wanted if each not in gates}
        for literal, gate in reversed(gates.items()):
            sums[literal] = self._at_least(gate.k, [sums[each] for each in gate.inputs])
        return sums[top]

    def _at_least(self, k: int, sums: list[set[Term]]) -> set[Term]:
        if k == 1:
            self._use(sum(map(len, sums)))
            return set().union(*sums)
        if k == len(sums):
            # All the inputs with one term go in at once, or a wide gate would cost its square.
            alone = Term().union(*(term for terms in sums if len(terms) == 1 for term in terms))
            product = self._product({Term()}, {alone})
            for terms in sums:
                product = product if len(terms) == 1 else self._product(product, terms)
            return product
        enough: list[set[Term]] = [{Term()}, *(set() for _ in range(k))]
        for terms in sums:
            for j in range(k, 0, -1):
                enough[j] |= self._product(enough[j - 1], terms)
        return enough[k]

    def _product(self, first: set[Term], second: set[Term]) -> set[Term]:
        self._use(1 + len(first) * len(second))
        self._use(sum(map(len, first)) * len(second) // 8 + sum(map(len, second)) * len(first) // 8)
        terms = (one | other for one in first for other in second)
        return {term for term in terms if not any(~each in term for each in term if each < 0)}

    def _use(self, terms: int) -> None:
        self.room -= terms
        if self.room < 0:
            raise BudgetError("there is no decision diagram, and too many cut sets to write out")


def _smallest(sets: Iterable[Term]) -> list[Term]:
    """The sets that hold no other. Each is filed under its rarest member, to be found quickly."""
    ordered = sorted(sets, key=len)
    frequency = Counter(member for each in ordered for member in each)
    filed: dict[int, list[Term]] = defaultdict(list)
    comparisons = 0
    for candidate in ordered:
        comparisons += sum(len(filed[member]) for member in candidate)
        if comparisons > 100 * _MOST_WRITTEN_OUT:
            raise BudgetError("there is no decision diagram, and too many cut sets to compare")
        if not any(kept <= candidate for member in candidate for kept in filed[member]):
            filed[min(candidate, key=frequency.__getitem__)].append(candidate)
    return [kept for sets_of_member in filed.values() for kept in sets_of_member]
