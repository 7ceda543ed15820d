"""Probabilities on a finished binary decision diagram.

Every probability travels with its complement, each as a sum of products, so that neither
1e-15 nor 1 − 1e-15 loses a digit.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from bowtie.logic.network import Gate, node_of

Chance = tuple[float, float]
"""The probabilities of true and of false."""

_SEARCH_NODES = 300_000
ROUNDING = 1e-14


class Diagram(NamedTuple):
    """Nodes 0 and 1 are false and true. Node i + 2 asks about `order[levels[i]]`, and leads to
    the earlier node `lows[i]` if that is false, else to `highs[i]`. Level 0 is asked first."""

    order: Sequence[int]
    levels: Sequence[int]
    lows: Sequence[int]
    highs: Sequence[int]
    root: int
    in_layers: bool = False


class Influence(NamedTuple):
    """A diagram's chance when a variable is false and when it is true, and their difference."""

    if_false: Chance
    if_true: Chance
    slope: float


def constant(value: bool) -> Diagram:
    """The diagram of TRUE or FALSE."""
    return Diagram([], [], [], [], int(value))


def chain(gate: Gate) -> Diagram:
    """The diagram of an AND or an OR of distinct variables."""
    settled = 0 if gate.is_and else 1
    node, lows, highs = 1 - settled, [], []
    for literal in reversed(gate.inputs):
        settles_if_true = (literal >= 0) == bool(settled)
        lows.append(node if settles_if_true else settled)
        highs.append(settled if settles_if_true else node)
        node = len(lows) + 1
    order = [node_of(each) for each in gate.inputs]
    return Diagram(order, range(len(order) - 1, -1, -1), lows, highs, node)


def outcome(diagram: Diagram, states: Sequence[bool]) -> bool:
    """The diagram's value when its variables are in these states."""
    node = diagram.root
    while node > 1:
        state = states[diagram.order[diagram.levels[node - 2]]]
        node = (diagram.highs if state else diagram.lows)[node - 2]
    return bool(node)


def _node_chances(diagram: Diagram, chances: Sequence[Chance]) -> tuple[list[float], list[float]]:
    """Shannon's expansion at each node: P = p·P(high) + q·P(low)."""
    by_level = [chances[variable] for variable in diagram.order]
    true, false = [0.0, 1.0], [1.0, 0.0]
    for level, low, high in zip(diagram.levels, diagram.lows, diagram.highs, strict=True):
        p, q = by_level[level]
        true.append(p * true[high] + q * true[low])
        false.append(p * false[high] + q * false[low])
    return true, false


def chance_of(diagram: Diagram, chances: Sequence[Chance]) -> Chance:
    """The diagram's chance, given each variable's."""
    if diagram.in_layers:
        from bowtie.logic import wide

        return wide.chance_of(diagram, chances)
    true, false = _node_chances(diagram, chances)
    return true[diagram.root], false[diagram.root]


def _rise(true: list[float], false: list[float], low: int, high: int) -> float:
    """P(high) − P(low), from whichever side has the digits. Mere rounding counts as none."""
    if true[high] + true[low] < 1:
        rise, scale = true[high] - true[low], true[high]
    else:
        rise, scale = false[low] - false[high], false[low]
    return rise if abs(rise) > ROUNDING * scale else 0.0


def extreme(
    diagram: Diagram, least: Sequence[Chance], most: Sequence[Chance], *, highest: bool
) -> tuple[Chance, bool]:
    """The highest or lowest chance over a box of chances, and whether it is attained.

    The probability is linear in each variable, so its extremes lie at corners. Letting every
    node choose its own end gives an outer bound, which is attained if all nodes of a variable
    choose alike. Otherwise that variable is fixed at each end in turn, best bound first.
    """
    if least == most:
        return chance_of(diagram, least), True
    sign = -1 if highest else 1
    queue: list[tuple[float, float, int, Chance, int | None, dict[int, Chance]]] = []
    branches: list[dict[int, Chance]] = [{}]
    passes = 0
    while True:
        for fixed in branches:
            ends = [
                (fixed[each], fixed[each]) if each in fixed else (least[each], most[each])
                for each in diagram.order
            ]
            chance, torn = _relaxed(diagram, ends, highest)
            passes += 1
            heapq.heappush(
                queue, (sign * chance[0], -sign * chance[1], -passes, chance, torn, fixed)
            )
        *_, chance, torn, fixed = heapq.heappop(queue)
        if torn is None or passes * (len(diagram.levels) + 20) > _SEARCH_NODES:
            return chance, torn is None
        branches = [{**fixed, torn: least[torn]}, {**fixed, torn: most[torn]}]


def _relaxed(
    diagram: Diagram, ends: list[tuple[Chance, Chance]], highest: bool
) -> tuple[Chance, int | None]:
    """The outer bound, and the first variable whose nodes chose different ends."""
    true, false = [0.0, 1.0], [1.0, 0.0]
    chosen: tuple[set[int], set[int]] = (set(), set())
    for level, low, high in zip(diagram.levels, diagram.lows, diagram.highs, strict=True):
        (p, q), other = ends[level]
        if (p, q) != other and (rise := _rise(true, false, low, high)):
            upper_end = (rise > 0) == highest
            chosen[upper_end].add(level)
            if upper_end:
                p, q = other
        true.append(p * true[high] + q * true[low])
        false.append(p * false[high] + q * false[low])
    torn = chosen[0] & chosen[1]
    return (true[diagram.root], false[diagram.root]), diagram.order[min(torn)] if torn else None


def influences(diagram: Diagram, chances: Sequence[Chance]) -> dict[int, Influence]:
    """Each variable's influence, in one pass up and one down.

    A path either asks about the variable, at one of its nodes, or jumps over its level.
    """
    if diagram.in_layers:
        from bowtie.logic import wide

        return wide.influences(diagram, chances)
    true, false = _node_chances(diagram, chances)
    depth = len(diagram.order)
    levels = [depth, depth, *diagram.levels]
    reach = [0.0] * len(true)
    reach[diagram.root] = 1.0
    # The real and imaginary parts carry the true and the false outcome through the same sums.
    ends = list(map(complex, true, false))
    if_false, if_true, slopes = [0j] * depth, [0j] * depth, [0.0] * depth
    jumps: dict[tuple[int, int], complex] = defaultdict(complex)
    jumps[0, levels[diagram.root]] = ends[diagram.root]
    for node in range(len(true) - 1, 1, -1):
        level, low, high = levels[node], diagram.lows[node - 2], diagram.highs[node - 2]
        p, q = chances[diagram.order[level]]
        here = reach[node]
        reach[low] += here * q
        reach[high] += here * p
        if_false[level] += here * ends[low]
        if_true[level] += here * ends[high]
        slopes[level] += here * _rise(true, false, low, high)
        jumps[level + 1, levels[low]] += here * q * ends[low]
        jumps[level + 1, levels[high]] += here * p * ends[high]
    found = {}
    for level, over in enumerate(_sums_over_spans(jumps, depth)):
        without, given = if_false[level] + over, if_true[level] + over
        found[diagram.order[level]] = Influence(
            (without.real, without.imag), (given.real, given.imag), slopes[level]
        )
    return found


def _sums_over_spans(spans: dict[tuple[int, int], complex], size: int) -> list[complex]:
    """For each place, the sum of the spans that cover it. A segment tree never subtracts."""
    tree = [0j] * (2 * size)
    for (start, stop), amount in spans.items():
        start, stop = start + size, stop + size
        while start < stop:
            if start % 2:
                tree[start] += amount
            if stop % 2:
                tree[stop - 1] += amount
            start, stop = (start + 1) // 2, stop // 2
    for place in range(2, 2 * size):
        tree[place] += tree[place // 2]
    return tree[size:]
