"""Guaranteed bounds for a module that is too entangled for a decision diagram.

Two sets of bounds are worked out and the tighter is kept. Gate-by-gate bounds hold for any
logic. Those of `lines` are much tighter, and apply when the module is an OR of lines, perhaps
under an AND, as a bow-tie is.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from bowtie.logic.diagram import Chance
from bowtie.logic.formula import Formula
from bowtie.logic.network import BOTH, Gate, Network, node_of

Range = tuple[Chance, Chance]
"""The least and the most that a chance may be."""

_ROUNDING = 1e-12


class Estimate:
    """Bounds on a network. `solve` is for its parts, and `reason` says why it has no diagram."""

    def __init__(
        self, network: Network, reason: str, solve: Callable[[Formula], Any] | None
    ) -> None:
        from bowtie.logic.lines import lines_of

        self.reason = reason
        self._network = network
        polarities = network.polarities()
        self._monotone = [polarity != BOTH for polarity in polarities]
        for node in range(network.variables, network.top + 1):
            self._monotone.append(all(self._monotone[each] for each in network.below(node)))
        self._lines = lines_of(network, self._monotone, solve) if solve else None

    def outer(self, box: Sequence[Range], *, highest: bool) -> Chance:
        """A chance that the network cannot exceed, or fall below, for variables within `box`."""
        spans = {}
        for variable, (least, most) in enumerate(box):
            spans[variable], spans[~variable] = (least[0], most[0]), (most[1], least[1])
        for node, gate in enumerate(self._network.gates, start=self._network.variables):
            spans[node] = self._span(gate, spans)
            spans[~node] = self._span(gate.negated(), spans)
        top = self._network.top
        bound, complement = spans[top][highest], spans[~top][not highest]
        # Rounding must not carry a bound inside the true value.
        outward = _ROUNDING if highest else -_ROUNDING
        tighter, other = (min, max) if highest else (max, min)
        if self._lines:
            bound = tighter(bound, self._lines.outer(box, highest=highest))
        bound = min(1.0, bound * (1 + outward))
        return bound, min(1.0, other(complement * (1 - outward), 1 - bound))

    def _span(self, gate: Gate, spans: dict[int, tuple[float, float]]) -> tuple[float, float]:
        """Fréchet's and Markov's bounds, and Harris's for inputs that rise with the same events."""
        k, n = gate.k, len(gate.inputs)
        lows = sorted((spans[each][0] for each in gate.inputs), reverse=True)
        highs = sorted(spans[each][1] for each in gate.inputs)
        lower = lows[0] - math.fsum(1 - low for low in lows[1:k])
        # One of any n − k + 1 inputs must be true, and k·P(gate) ≤ the expected number true.
        upper = min(math.fsum(highs[: n - k + 1]), math.fsum(highs) / k)
        if all(self._monotone[node_of(each)] for each in gate.inputs):
            lower = math.prod(lows[:k])
            upper = min(upper, either(highs[: n - k + 1]))
        elif k > 1:
            lower -= _ROUNDING
        return max(0.0, lower), min(1.0, upper)


def either(probabilities: Sequence[float]) -> float:
    """1 − ∏(1 − p), with small values kept."""
    total = 0.0
    for p in probabilities:
        total += p * (1 - total)
    return total
