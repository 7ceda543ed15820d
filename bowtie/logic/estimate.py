"""Guaranteed bounds for a module that is too entangled to solve."""

from collections.abc import Sequence

from bowtie.logic.diagram import Chance
from bowtie.logic.network import Network


class Estimate:
    """Bounds that hold whatever the dependence between a gate's inputs."""

    def __init__(self, network: Network) -> None:
        self._network = network

    def between(self, least: Sequence[Chance], most: Sequence[Chance]) -> tuple[Chance, Chance]:
        ranges = [(low[0], high[0]) for low, high in zip(least, most, strict=True)]
        for k, inputs in self._network.gates:
            ends = [ranges[i] if i >= 0 else (1 - ranges[~i][1], 1 - ranges[~i][0]) for i in inputs]
            lows, highs = sorted(end[0] for end in ends), sorted(end[1] for end in ends)
            lower = max(0.0, sum(lows[-k:]) - (k - 1))
            ranges.append((lower, min(1.0, sum(highs[: len(ends) - k + 1]))))
        lower, upper = ranges[-1]
        return (lower, 1 - lower), (upper, 1 - upper)
