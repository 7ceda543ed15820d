"""The sums of `diagram`, a whole level at a time, for diagrams with many nodes a level."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bowtie.logic.diagram import ROUNDING, Chance, Diagram, Influence

Indices = NDArray[np.intc]


def _layers(diagram: Diagram) -> Iterator[tuple[int, slice, Indices, Indices]]:
    """From the bottom up: each level, its nodes, and where they lead."""
    levels, lows, highs = map(np.asarray, (diagram.levels, diagram.lows, diagram.highs))
    edges = [0, *(np.flatnonzero(np.diff(levels)) + 1).tolist(), len(levels)]
    for start, stop in pairwise(edges):
        yield int(levels[start]), slice(start + 2, stop + 2), lows[start:stop], highs[start:stop]


def _outcomes(diagram: Diagram, chances: Sequence[Chance]) -> NDArray[np.complex128]:
    """Each node's probability of true as the real part, and of false as the imaginary."""
    outcome = np.empty(len(diagram.levels) + 2, complex)
    outcome[:2] = 1j, 1
    for level, nodes, lows, highs in _layers(diagram):
        p, q = chances[diagram.order[level]]
        outcome[nodes] = p * outcome[highs] + q * outcome[lows]
    return outcome


def _chance(outcome: complex) -> Chance:
    return float(outcome.real), float(outcome.imag)


def chance_of(diagram: Diagram, chances: Sequence[Chance]) -> Chance:
    """The diagram's chance, given each variable's."""
    return _chance(_outcomes(diagram, chances)[diagram.root])


def influences(diagram: Diagram, chances: Sequence[Chance]) -> dict[int, Influence]:
    """Each variable's influence."""
    outcome = _outcomes(diagram, chances)
    depth = len(diagram.order)
    levels = np.concatenate([[depth, depth], np.asarray(diagram.levels)])
    reach = np.zeros(len(outcome))
    reach[diagram.root] = 1
    arriving = np.zeros(depth + 1, complex)  # by the level at which the paths so far go on
    arriving[levels[diagram.root]] = outcome[diagram.root]
    layers = {layer[0]: layer[1:] for layer in _layers(diagram)}
    found = {}
    for level, variable in enumerate(diagram.order):
        over = arriving[level + 1 :].sum()
        if level not in layers:
            found[variable] = Influence(_chance(over), _chance(over), 0.0)
            continue
        nodes, lows, highs = layers[level]
        here, low, high = reach[nodes], outcome[lows], outcome[highs]
        found[variable] = Influence(
            _chance(over + (here * low).sum()),
            _chance(over + (here * high).sum()),
            float((here * _rises(low, high)).sum()),
        )
        for share, onward, ends in zip(chances[variable], (highs, lows), (high, low), strict=True):
            np.add.at(reach, onward, share * here)
            np.add.at(arriving, levels[onward], share * here * ends)
    return found


def _rises(low: NDArray[np.complex128], high: NDArray[np.complex128]) -> NDArray[np.float64]:
    small = high.real + low.real < 1
    rise = np.where(small, high.real - low.real, low.imag - high.imag)
    return np.where(abs(rise) > ROUNDING * np.where(small, high.real, low.imag), rise, 0.0)
