"""Counting and ranking minimal cut sets without listing them.

Each module holds its own sets as a zero-suppressed diagram. Where one of them names an inner
module, any one of that module's sets stands in its place.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bowtie.logic.families import Family

_COST_OF_IMPOSSIBLE = 1e6


def count(families: Sequence[Family]) -> int:
    """The number of sets in the last family."""
    totals: list[int] = []
    for sources, sets in families:
        ways = [1 if isinstance(s := sources[each], str) else totals[s] for each in sets.order]
        below = [0, 1]
        for level, low, high in zip(sets.levels, sets.lows, sets.highs, strict=True):
            below.append(below[low] + ways[level] * below[high])
        totals.append(below[sets.root])
    return totals[-1]


def likeliest(
    families: Sequence[Family], values: Mapping[str, float]
) -> Iterator[tuple[float, tuple[str, ...]]]:
    """The last family's sets, each with the product of its events' probabilities, largest first.

    With −log p as an event's cost, the cheapest way on from each node is known beforehand. A set
    is read by following it, and every turn not taken is queued at what it would cost in all.
    """
    prices, cheapest = _costs(families, values)
    start = (len(families) - 1, families[-1].sets.root)
    if cheapest[-1][start[1]] == math.inf:
        return
    # What is still to walk, and the names so far, are linked lists that the branches share.
    queue: list[tuple[float, int, Any, Any]] = [(0.0, 0, (start, None), None)]
    queued = 0
    while queue:
        cost, _, to_walk, names = heapq.heappop(queue)
        while to_walk:
            (index, node), to_walk = to_walk
            if node == 1:
                continue
            sources, sets = families[index]
            level, low, high = sets.levels[node - 2], sets.lows[node - 2], sets.highs[node - 2]
            source, onward = sources[sets.order[level]], ((index, high), to_walk)
            if isinstance(source, str):
                taken = (onward, (source, names))
            else:
                taken = (((source, families[source].sets.root), onward), names)
            passed = (((index, low), to_walk), names)
            extra = cheapest[index][low] - (prices[index][level] + cheapest[index][high])
            (to_walk, names), other = (taken, passed) if extra >= 0 else (passed, taken)
            if abs(extra) < math.inf:
                queued += 1
                heapq.heappush(queue, (cost + abs(extra), -queued, other[0], other[1]))
        members = []
        while names:
            name, names = names
            members.append(name)
        yield math.prod(sorted(values[name] for name in members), start=1.0), tuple(sorted(members))


def _costs(
    families: Sequence[Family], values: Mapping[str, float]
) -> tuple[list[list[float]], list[list[float]]]:
    """In each family, the least cost of each level's variable and of going on from each node."""
    prices: list[list[float]] = []
    cheapest: list[list[float]] = []

    def price_of(source: str | int) -> float:
        if isinstance(source, int):
            return cheapest[source][families[source].sets.root]
        return -math.log(values[source]) if values[source] else _COST_OF_IMPOSSIBLE

    for sources, sets in families:
        price = [price_of(sources[each]) for each in sets.order]
        onward = [math.inf, 0.0]
        for level, low, high in zip(sets.levels, sets.lows, sets.highs, strict=True):
            onward.append(min(onward[low], price[level] + onward[high]))
        prices.append(price)
        cheapest.append(onward)
    return prices, cheapest
