"""Ratings from 1 to 5 as fuzzy numbers, and the scales that turn them into probabilities."""

import bisect
import functools
import itertools
import math
from dataclasses import dataclass

from fuzzy.tfn import TFN

RATINGS = (
    TFN(0.0, 0.0, 0.25),
    TFN(0.0, 0.25, 0.5),
    TFN(0.25, 0.5, 0.75),
    TFN(0.5, 0.75, 1.0),
    TFN(0.75, 1.0, 1.0),
)
_ONISAWA = 2.301


@functools.cache
def rating(low: int, high: int | None = None) -> TFN:
    """The fuzzy number of a rating. An unsure "2 to 4" spans both, and peaks midway.

    >>> rating(2, 4)
    TFN(lower=0.0, peak=0.5, upper=1.0)
    """
    high = low if high is None else high
    if low not in range(1, 6) or high not in range(int(low), 6):
        raise ValueError(f"a rating is a whole number from 1 to 5, not {low} to {high}")
    first, last = RATINGS[int(low) - 1], RATINGS[int(high) - 1]
    return TFN(first.lower, (first.peak + last.peak) / 2, last.upper)


def onisawa(score: float) -> float:
    """Onisawa's probability 10^−K of a score x, with K = 2.301·((1 − x)/x)^⅓."""
    _check_score(score)
    return 10 ** -(_ONISAWA * ((1 - score) / score) ** (1 / 3)) if score > 0 else 0.0


@dataclass(frozen=True)
class Scale:
    """From a score between 0 and 1 to a frequency or a probability, and back.

    Five `anchors` give the values at the scores 0, .25, .5, .75 and 1, and are interpolated in
    the logarithm. Without anchors the scale is Onisawa's.

    >>> round(Scale((1e-4, 1e-3, 1e-2, 1e-1, 1)).value(0.375), 6)
    0.003162
    """

    anchors: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        if self.anchors is None:
            return
        rising = all(a < b for a, b in itertools.pairwise((0, *self.anchors, math.inf)))
        if len(self.anchors) != len(RATINGS) or not rising:
            raise ValueError("a scale needs five positive anchors, each above the one before")

    def value(self, score: float) -> float:
        """The frequency or probability that a score stands for."""
        if self.anchors is None:
            return onisawa(score)
        _check_score(score)
        step, rest = divmod(score * 4, 1)
        below = self.anchors[int(step)]
        return below ** (1 - rest) * self.anchors[int(step) + 1] ** rest if rest else below

    def score(self, value: float) -> float:
        """The inverse of `value`. Beyond the scale's ends, the score is 0 or 1."""
        if not value >= 0:
            raise ValueError(f"a frequency or probability cannot be {value}")
        if value <= self.value(0):
            return 0.0
        if value >= self.value(1):
            return 1.0
        if self.anchors is None:
            return 1 / (1 + (-math.log10(value) / _ONISAWA) ** 3)
        step = bisect.bisect_right(self.anchors, value) - 1
        below, above = (math.log(anchor) for anchor in self.anchors[step : step + 2])
        return (step + (math.log(value) - below) / (above - below)) / 4


def _check_score(score: float) -> None:
    if not 0 <= score <= 1:
        raise ValueError(f"a score must be between 0 and 1, not {score}")
