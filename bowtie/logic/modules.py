"""Independent modules: parts of a formula that share no event with the rest.

A module can be solved alone and then stand as one event in the module above it.
"""

from collections import defaultdict
from typing import NamedTuple

from bowtie.logic.formula import Formula
from bowtie.logic.network import Gate, Network, node_of, numbered


class Module(NamedTuple):
    """A network, and for each variable an event's name or an earlier module's index."""

    sources: list[str | int]
    network: Network


def modules_of(formula: Formula) -> list[Module]:
    """The modules of a formula that is not constant, inner ones first and the whole last."""
    names, gates, top = numbered(formula)
    root = max(*names, *gates, 0) + 1
    if node_of(top) in gates:
        gate = gates.pop(node_of(top))
        gates[root] = gate if top >= 0 else gate.negated()
    else:
        gates[root] = Gate(1, (top,))
    splitter = _Splitter(gates, _independent_gates(gates, root), root)
    pending, found = [root], []
    while pending:
        node = pending.pop()
        leaves, network = splitter.module_at(node)
        found.append((node, leaves, network))
        pending.extend(leaf for leaf in leaves if leaf not in names)
    found.reverse()
    source: dict[int, str | int] = {node: index for index, (node, _, _) in enumerate(found)}
    source.update(names)
    return [Module([source[leaf] for leaf in leaves], network) for _, leaves, network in found]


def _independent_gates(gates: dict[int, Gate], root: int) -> set[int]:
    """Dutuit and Rauzy's test: a walk meets all that is under a module only while inside it."""
    first, last, left = {root: 0}, {root: 0}, {}
    clock = 0
    stack = [(root, iter(gates[root].inputs))]
    while stack:
        for literal in stack[-1][1]:
            node = node_of(literal)
            last[node] = clock = clock + 1
            if node not in first:
                first[node] = clock
                if node in gates:
                    stack.append((node, iter(gates[node].inputs)))
                    break
        else:
            left[stack.pop()[0]] = clock = clock + 1
    independent = set()
    for node, leaving in left.items():
        below = [node_of(each) for each in gates[node].inputs]
        earliest, latest = min(first[each] for each in below), max(last[each] for each in below)
        if first[node] < earliest and latest < leaving:
            independent.add(node)
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return independent


class _Splitter:
    """Cuts modules out of the gates, and makes new ones where a gate's inputs can be grouped."""

    def __init__(self, gates: dict[int, Gate], independent: set[int], highest: int) -> None:
        self.gates = gates
        self.inner = set(gates) - independent
        self.highest = highest

    def module_at(self, root: int) -> tuple[list[int], Network]:
        leaves, inside = self._walk(root)
        if len(inside) > 1 and (self._part(root, inside) or self._bundle(leaves, inside)):
            leaves, inside = self._walk(root)
        place = {node: index for index, node in enumerate(leaves + inside)}
        gates = [self.gates[node].renumbered(place) for node in inside]
        return leaves, Network(len(leaves), tuple(gates))

    def _walk(self, root: int) -> tuple[list[int], list[int]]:
        """A module's leaves, and its gates with inputs first."""
        leaves, inside, seen = [], [], set()
        stack = [(root, iter(self.gates[root].inputs))]
        while stack:
            for node in map(node_of, stack[-1][1]):
                if node in seen:
                    continue
                seen.add(node)
                if node in self.inner:
                    stack.append((node, iter(self.gates[node].inputs)))
                    break
                leaves.append(node)
            else:
                inside.append(stack.pop()[0])
        return leaves, inside

    def _new_module(self, gate: Gate) -> int:
        self.highest += 1
        self.gates[self.highest] = gate
        return self.highest

    def _part(self, root: int, inside: list[int]) -> bool:
        """Sort the inputs of an AND or OR into groups that share nothing with one another."""
        gate = self.gates[root]
        if gate.is_vote:
            return False
        leader: dict[int, int] = {}

        def group_of(node: int) -> int:
            while (above := leader.get(node, node)) != node:
                leader[node] = leader.get(above, above)
                node = leader[node]
            return node

        for node in inside[:-1]:
            for each in self.gates[node].inputs:
                leader[group_of(node_of(each))] = node
        groups = defaultdict(list)
        for each in gate.inputs:
            groups[group_of(node_of(each))].append(each)
        if len(groups) == 1:
            return False
        self.gates[root] = gate.alike(
            [
                group[0] if len(group) == 1 else self._new_module(gate.alike(group))
                for group in groups.values()
            ]
        )
        return True

    def _bundle(self, leaves: list[int], inside: list[int]) -> bool:
        """Make one module of leaves that always appear together, in gates of one kind."""
        uses: dict[int, list[tuple[int, bool]]] = {leaf: [] for leaf in leaves}
        for node in inside:
            for each in self.gates[node].inputs:
                if node_of(each) in uses:
                    uses[node_of(each)].append((node, each >= 0))
        together = defaultdict(list)
        for leaf, places in uses.items():
            together[tuple(places)].append(leaf)
        stand_in: dict[int, int] = {}
        for shared, group in together.items():
            if len(group) == 1 or any(self.gates[node].is_vote for node, _ in shared):
                continue
            kinds = {self.gates[node].is_and == plain for node, plain in shared}
            if len(kinds) == 1:
                bundle = self._new_module(Gate(len(group) if kinds.pop() else 1, tuple(group)))
                stand_in.update(dict.fromkeys(group, bundle))
                stand_in.update({~leaf: ~bundle for leaf in group})
        for node in inside if stand_in else ():
            gate = self.gates[node]
            if not gate.is_vote:
                inputs = dict.fromkeys(stand_in.get(each, each) for each in gate.inputs)
                self.gates[node] = gate.alike(list(inputs))
        return bool(stand_in)
