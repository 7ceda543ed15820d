"""Building decision diagrams. Only this module knows relibmss.

The library recurses once a level, has no limit on its nodes and cannot be interrupted. So nodes
are counted after every operation, and a careful caller is stopped before one that might take long.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

from relibmss import PyBDD

from bowtie.logic.budget import Unsafe
from bowtie.logic.diagram import Diagram, outcome
from bowtie.logic.network import Gate, Network, node_of

Node = Any

_SAFE_LEVELS = 2_000
_SAFE_NODES = 300_000
_SAFE_STEPS = 4_000_000
_SAFE_CUT_SET_NODES = 3_000
_NODES_PER_CALL = 2
_BULKY_NODES = 50_000
_WIDE_NODES = 10_000
_WIDE_LEVEL = 30


class _Forest:
    def __init__(self, levels: int, careful: bool) -> None:
        if careful and levels > _SAFE_LEVELS:
            raise Unsafe
        self.library = PyBDD()
        self.careful = careful
        # The library puts the variable defined last on top.
        self.variables = [self.library._defvar(str(level)) for level in reversed(range(levels))]
        self.variables.reverse()
        self.false, self.true = self.library._value(False), self.library._value(True)
        # The library reuses the nodes of results that are let go, which would hide their cost.
        self.results: list[Node] = []

    @property
    def nodes(self) -> int:
        return self.library._size()[1] + _NODES_PER_CALL * len(self.results)

    def combine(self, large: Node, small: Node, *, both: bool) -> Node:
        """AND or OR, which takes at most the product of the two sizes in steps."""
        if self.careful and (nodes := self.nodes) ** 2 > _SAFE_STEPS:
            size = small._size()[0]
            if nodes > _SAFE_NODES or (
                size * nodes > _SAFE_STEPS and size * large._size()[0] > _SAFE_STEPS
            ):
                raise Unsafe
        self.results.append(large._and(small) if both else large._or(small))
        return self.results[-1]

    def gate(self, gate: Gate, inputs: list[Node]) -> Iterator[Node]:
        """The results on the way to a gate's, which comes last."""
        if not gate.is_vote:
            result = inputs[0]
            for node in inputs[1:]:
                yield result
                result = self.combine(result, node, both=gate.is_and)
            yield result
            return
        # enough[j] is true when j or more of the inputs so far are.
        enough = [self.true] + [self.false] * gate.k
        for done, node in enumerate(inputs, start=1):
            for j in range(min(done, gate.k), max(0, gate.k - len(inputs) + done - 1), -1):
                one_more = self.combine(enough[j - 1], node, both=True)
                enough[j] = self.combine(enough[j], one_more, both=False)
                yield enough[j]


class Construction:
    """A network's diagram in one order of its variables, built a step at a time."""

    def __init__(self, network: Network, order: list[int], careful: bool) -> None:
        self._forest, self._order = _Forest(len(order), careful), order
        self._steps = _steps(self._forest, network, order)
        self._latest: Node = None
        self._history = [self._forest.nodes]

    @property
    def nodes(self) -> int:
        return self._history[-1]

    def advance(self, nodes: float) -> bool:
        """Go on until more than `nodes` have been made. True if the diagram is then complete."""
        while self.nodes <= nodes:
            result = next(self._steps, None)
            if result is None:
                return True
            self._latest = result
            self._history.append(self._forest.nodes)
        return False

    def standing(self, nodes: int) -> tuple[int, int]:
        """Larger is better: the steps taken with this many nodes, then the cost of the next."""
        steps = bisect_right(self._history, nodes)
        return steps, -self._history[min(steps, len(self._history) - 1)]

    def diagram(self) -> Diagram:
        wide = max(_WIDE_NODES, _WIDE_LEVEL * len(self._order))
        if self.nodes > wide and self._latest._size()[0] > wide:
            return _copied_in_layers(self._latest, self._order)
        return _copied(self._latest, self._order)


def _steps(forest: _Forest, network: Network, order: list[int]) -> Iterator[Node]:
    nodes: list[Node] = [None] * network.variables
    deepest, bulk = [0] * network.variables, [0] * network.variables
    for level, variable in enumerate(order):
        nodes[variable], deepest[variable] = forest.variables[level], level

    def turn(literal: int) -> tuple[int, int]:
        """From the bottom up, each input is laid on the result without rebuilding it. A bulky
        one comes last all the same, so that it is gone through only once."""
        return bulk[node_of(literal)] // _BULKY_NODES, -deepest[node_of(literal)]

    for gate in network.gates:
        before = forest.nodes
        literals = sorted(gate.inputs, key=turn)
        inputs = [nodes[each] if each >= 0 else nodes[~each]._not() for each in literals]
        for result in forest.gate(gate, inputs):
            yield result
        nodes.append(result)
        deepest.append(max(deepest[node_of(each)] for each in literals))
        bulk.append(max(forest.nodes - before, bulk[node_of(literals[-1])]))


def minimal_sets(
    diagram: Diagram, at_rest: Sequence[bool], monotone: bool, careful: bool
) -> Diagram:
    """The smallest sets of variables that change the outcome by leaving their state at rest.

    The result is zero-suppressed: a path to node 1 is the set of the variables at which it goes
    high. Logic that is not monotone is first replaced by the least monotone logic above it,
    which has the same smallest sets.
    """
    if careful and len(diagram.levels) > _SAFE_CUT_SET_NODES:
        raise Unsafe
    forest = _Forest(len(diagram.order), careful)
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


def _copied_in_layers(root: Node, order: Sequence[int]) -> Diagram:
    """The same for a wide diagram, with each level's nodes side by side.

    The quickest way out of the library is its Graphviz text. Cut down to digits, each line is
    (node, child, 0 for low or 1 for high), or (node, -1, level), the -1 being what is left of
    "shape=circle".
    """
    import numpy as np

    kept = b'0123456789"pr'
    table = bytes.maketrans(kept, b"0123456789 -1")
    text = root._dot().encode().translate(table, bytes(set(range(256)) - set(kept)))
    lines = np.fromstring(text[text.index(b" ") :], np.intc, sep=" ").reshape(-1, 3)
    nodes, edges = lines[(lines[:, 1] < 0) & (lines[:, 0] > 1)], lines[lines[:, 1] >= 0]
    # Small integers sort fastest.
    heights = (len(order) - nodes[:, 2]).astype(np.min_scalar_type(len(order)))
    nodes = nodes[np.argsort(heights, kind="stable")]
    place = np.arange(nodes[:, 0].max() + 1, dtype=np.intc)
    place[nodes[:, 0]] = np.arange(2, len(nodes) + 2)
    onward = np.empty((2, len(nodes)), np.intc)
    onward[edges[:, 2], place[edges[:, 0]] - 2] = place[edges[:, 1]]
    levels, lows, highs = (array("i", row.tobytes()) for row in (nodes[:, 2], *onward))
    return Diagram(order, levels, lows, highs, len(nodes) + 1, in_layers=True)
