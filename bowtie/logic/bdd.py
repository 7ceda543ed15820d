"""Building decision diagrams. Only this module knows relibmss.

The library recurses once a level, has no limit on its nodes and cannot be interrupted. So its
work is counted after every operation, and one that might take long is announced beforehand.
"""

from array import array
from collections.abc import Sequence
from typing import Any

from relibmss import PyBDD

from bowtie.logic.diagram import Diagram
from bowtie.logic.network import Gate, Network, node_of

Node = Any

_SAFE_LEVELS = 2_500
_SAFE_STEPS = 4_000_000
_SAFE_CUT_SET_NODES = 50_000


class OverBudget(Exception):
    """The work allowed has been done."""


class Unsafe(Exception):
    """The next operation might exhaust the stack or the memory of this process."""


class _Forest:
    def __init__(self, levels: int, allowed: int, careful: bool) -> None:
        if careful and levels > _SAFE_LEVELS:
            raise Unsafe
        self.library = PyBDD()
        self.allowed, self.careful = allowed, careful
        # The library puts the variable defined last on top.
        self.variables = [self.library._defvar(str(level)) for level in reversed(range(levels))]
        self.variables.reverse()
        self.false, self.true = self.library._value(False), self.library._value(True)

    @property
    def work(self) -> int:
        _, nodes, steps = self.library._size()
        return max(nodes, steps)

    def combine(self, large: Node, small: Node, *, both: bool) -> Node:
        """AND or OR, which takes at most the product of the two sizes in steps."""
        work = self.work
        if work > self.allowed:
            raise OverBudget
        if self.careful and work * work > _SAFE_STEPS:
            size = small._size()[0]
            if size * work > _SAFE_STEPS and size * large._size()[0] > _SAFE_STEPS:
                raise Unsafe
        return large._and(small) if both else large._or(small)

    def gate(self, gate: Gate, inputs: list[Node]) -> Node:
        if gate.is_vote:
            # enough[j] is true when j or more of the inputs so far are.
            enough = [self.true] + [self.false] * gate.k
            for done, node in enumerate(inputs, start=1):
                fewest = max(1, gate.k - len(inputs) + done)
                for j in range(min(done, gate.k), fewest - 1, -1):
                    one_more = self.combine(enough[j - 1], node, both=True)
                    enough[j] = self._either(enough[j], one_more)
            return enough[gate.k]
        result = inputs[0]
        for node in inputs[1:]:
            result = self.combine(result, node, both=gate.is_and)
        return result

    def _either(self, first: Node, second: Node) -> Node:
        return self.combine(first, second, both=False)


def build(network: Network, order: list[int], allowed: int, careful: bool) -> tuple[Diagram, int]:
    """The network's diagram with its variables in this order, and the work it took."""
    forest = _Forest(len(order), allowed, careful)
    nodes: list[Node] = [None] * network.variables
    deepest = [0] * network.variables
    for level, variable in enumerate(order):
        nodes[variable], deepest[variable] = forest.variables[level], level
    for gate in network.gates:
        # From the bottom up, each input is laid on top of the result without rebuilding it.
        literals = sorted(gate.inputs, key=lambda each: -deepest[node_of(each)])
        inputs = [nodes[each] if each >= 0 else nodes[~each]._not() for each in literals]
        nodes.append(forest.gate(gate, inputs))
        deepest.append(deepest[node_of(literals[0])])
    if forest.work > allowed:
        raise OverBudget
    return _copied(nodes[-1], order), forest.work


def minimal_sets(
    diagram: Diagram, at_rest: Sequence[bool], monotone: bool, allowed: int, careful: bool
) -> Diagram:
    """The smallest sets of variables that change the outcome by leaving their state at rest.

    The result is zero-suppressed: a path to node 1 is the set of the variables at which it goes
    high. Logic that is not monotone is first replaced by the least monotone logic above it,
    which has the same smallest sets.
    """
    if careful and len(diagram.levels) > _SAFE_CUT_SET_NODES:
        raise Unsafe
    forest = _Forest(len(diagram.order), allowed, careful)
    headers = [variable._get_header() for variable in forest.variables]
    nodes = [forest.false, forest.true]
    if outcome(diagram, at_rest):
        nodes.reverse()
    for level, low, high in zip(diagram.levels, diagram.lows, diagram.highs, strict=True):
        rest, changed = nodes[low], nodes[high]
        if at_rest[diagram.order[level]]:
            rest, changed = changed, rest
        if not monotone:
            changed = forest.combine(changed, rest, both=False)
        nodes.append(forest.library._create_node(headers[level], rest, changed))
    # The library calls the sets that make a function true its paths.
    return _copied(forest.library._minpath(nodes[diagram.root]), diagram.order)


def outcome(diagram: Diagram, states: Sequence[bool]) -> bool:
    """The diagram's value when its variables are in these states."""
    node = diagram.root
    while node > 1:
        state = states[diagram.order[diagram.levels[node - 2]]]
        node = (diagram.highs if state else diagram.lows)[node - 2]
    return bool(node)


def _copied(root: Node, order: Sequence[int]) -> Diagram:
    """A diagram in plain numbers, which outlives the library's forest."""
    levels, lows, highs = array("i"), array("i"), array("i")
    place = {0: 0, 1: 1}
    stack: list[tuple[Node, int, int, int]] = [(root, root._get_id(), -1, -1)]
    while stack:
        node, key, low_key, high_key = stack.pop()
        if low_key >= 0:
            place[key] = len(place)
            levels.append(int(node._get_label()))
            lows.append(place[low_key])
            highs.append(place[high_key])
        elif key not in place:
            low, high = node._get_children()
            low_key, high_key = low._get_id(), high._get_id()
            stack.append((node, key, low_key, high_key))
            if low_key not in place:
                stack.append((low, low_key, -1, -1))
            if high_key not in place:
                stack.append((high, high_key, -1, -1))
    return Diagram(order, levels, lows, highs, place[root._get_id()])
