"""How often a path through the bow-tie is travelled, as in a layer-of-protection analysis."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from bowtie.chance import Chance
from bowtie.circuit import Circuit
from bowtie.logic import all_of
from bowtie.study import Node
from fuzzy import TFN


class Lines:
    """The left side of the bow-tie. Arrays have a row a vertex and a column a line."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.chances = [circuit.chance(formula) for formula in circuit.lines.values()]
        self.probabilities = _columns([tuple(chance.value) for chance in self.chances])
        self.repeats = _columns([self._repeats(Node("threat", name)) for name in circuit.lines])
        self.with_cause: dict[str, list[int]] = defaultdict(list)
        for index, chance in enumerate(self.chances):
            for cause in chance.causes:
                self.with_cause[cause].append(index)

    def _repeats(self, threat: Node) -> tuple[float, ...]:
        """How often a threat happens in a year in which it happens at all: f / P(threat).

        So repeats × P(threat and the rest) is f × P(the rest, given the threat).
        """
        value = self.circuit.values.events.get(threat)
        if value is None or value.frequency is None:
            return (1.0, 1.0, 1.0)
        pairs = zip(value.frequency, value.probability, strict=True)
        return tuple(f / p if p else 1.0 for f, p in pairs)


class PathFrequency:
    """The sum over the threats of f × P(the line and then the path are open, given the threat)."""

    def __init__(self, lines: Lines, path: Chance) -> None:
        self._lines, self._path = lines, path
        tied = sorted({i for cause in path.causes for i in lines.with_cause.get(cause, ())})
        self._joint = {
            i: lines.circuit.chance(all_of([lines.chances[i].formula, path.formula])) for i in tied
        }
        self._open = lines.probabilities * _columns([tuple(path.value)])
        for index, chance in self._joint.items():
            self._open[:, index] = tuple(chance.value)
        self.value = self._sum(self._open)
        self.exact = all(c.exact for c in (path, *lines.chances, *self._joint.values()))

    def of_line(self, index: int) -> TFN:
        return TFN.around(*self._open[:, index] * self._lines.repeats[:, index])

    def given(self, name: str, occurs: bool) -> TFN:
        """The frequency if a basic event is sure to occur, or sure not to."""
        lines, path = self._lines, self._path.given(name, occurs)
        if name in self._path.events:
            still_open, changed = lines.probabilities * _columns([tuple(path)]), list(self._joint)
        else:
            still_open, changed = self._open.copy(), lines.with_cause.get(name, [])
        for index in changed:
            if index in self._joint:
                still_open[:, index] = tuple(self._joint[index].given(name, occurs))
            else:
                still_open[:, index] = tuple(lines.chances[index].given(name, occurs) * path)
        return self._sum(still_open)

    def _sum(self, probabilities: NDArray[np.float64]) -> TFN:
        return TFN.around(*np.vecdot(probabilities, self._lines.repeats))


def _columns(triples: list[tuple[float, ...]]) -> NDArray[np.float64]:
    return np.ascontiguousarray(np.array(triples).T)
