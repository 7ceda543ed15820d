"""Finds where a costly, slightly noisy curve crosses zero, in as few trials as it can."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

MOST_TRIALS = 25
_FIRST_STEP = 0.15
_LONGEST_STEP = 2.5
_NARROWEST = 1e-5
_CLOSE = 0.03
_STEEPEST = 6.0
"""Farther from zero than this, a reliability index says little about where zero is."""
_SCAN = (1.0, 0.0, 0.5, 0.75, 0.25)


class Search:
    """Secant steps until zero is bracketed, then interpolation within the bracket.

    `excess` gives NaN where it cannot tell. A value from 0 to `tolerance` ends the search. If the
    steps lead nowhere, five points across the range are tried before giving up. Steps are taken
    in the logarithm if the range is positive.
    """

    def __init__(
        self, excess: Callable[[float], float], low: float, high: float, tolerance: float
    ) -> None:
        self.excess, self.low, self.high, self.tolerance = excess, low, high, tolerance
        self.trials: dict[float, float] = {}
        self._widths: list[float] = []

    def run(self, start: float) -> None:
        """Fill `trials`."""
        value: float | None = min(max(start, self.low), self.high)
        while value is not None and len(self.trials) < MOST_TRIALS:
            self.trials[value] = self.excess(value)
            value = None if self.hit() is not None and self.rising() is not None else self._next()

    def hit(self) -> float | None:
        """A trial within the tolerance that is not on a plateau, as where another mode governs.

        Either the curve goes on rising beyond it, or the trials below zero place its zero close by.
        """
        for x in self._inside():
            higher = any(y > self.trials[x] + 2 * self.tolerance for y in self.trials.values())
            below = [other for other in self._nearest() if self.trials[other] < 0][:2]
            zeros = [self._t(other) for other in below]
            if len(below) == 2:
                zeros.append(self._zero_of(below))
            if higher or any(abs(t - self._t(x)) <= _CLOSE for t in zeros):
                return x
        return None

    def _inside(self) -> list[float]:
        inside = [x for x, y in self.trials.items() if 0 <= y <= self.tolerance]
        return sorted(inside, key=lambda x: self.trials[x])

    def known(self) -> list[float]:
        """The trials that gave a number, in order."""
        return sorted(x for x, y in self.trials.items() if not math.isnan(y))

    def bracket(self) -> tuple[float, float] | None:
        """The narrowest pair of neighbouring trials with zero between them."""
        pairs = [p for p in pairwise(self.known()) if len({self.trials[x] >= 0 for x in p}) == 2]
        return min(pairs, key=lambda p: self._t(p[1]) - self._t(p[0]), default=None)

    def rising(self) -> bool | None:
        """Whether the curve rises near its zero; None if no trials differ by more than noise."""
        pair = self._secant()
        return pair and (pair[1] > pair[0]) == (self.trials[pair[1]] > self.trials[pair[0]])

    def _t(self, x: float) -> float:
        return math.log(x) if self.low > 0 else 4 * (x - self.low) / (self.high - self.low)

    def _x(self, t: float) -> float:
        t = min(t, self._t(self.high) + 1)
        x = math.exp(t) if self.low > 0 else self.low + t * (self.high - self.low) / 4
        return min(max(x, self.low), self.high)

    def _miss(self, x: float) -> float:
        return self.trials[x] - self.tolerance / 2

    def _nearest(self) -> list[float]:
        return sorted(self.known(), key=lambda x: abs(self._miss(x)))

    def _secant(self) -> tuple[float, float] | None:
        """The best trial, and the one nearest to it that clearly differs from it."""
        if not (trials := self._nearest()):
            return None
        best = trials[0]
        others = [x for x in trials if abs(self._miss(x) - self._miss(best)) > 2 * self.tolerance]
        other = min(others, key=lambda x: abs(self._t(x) - self._t(best)), default=None)
        return None if other is None else (best, other)

    def _zero_of(self, values: Sequence[float], *, linear: bool = False) -> float:
        """The t at which the line or parabola through these trials has no miss."""
        misses = np.array([self._miss(x) for x in values])
        places = values if linear else [self._t(x) for x in values]
        zero = float(np.linalg.lstsq(np.vander(misses), places)[0][-1])
        return self._t(min(max(zero, self.low), self.high)) if linear else zero

    def _next(self) -> float | None:
        if (pair := self.bracket()) and self.hit() is None:
            return self._within(*pair)
        ends = self._t(self.low), self._t(self.high)
        scan = [ends[0] + share * (ends[1] - ends[0]) for share in _SCAN]
        scanned = [self.high, self.low, *(self._rounded(t, 0.01) for t in scan[2:])]
        return next((x for x in (*self._onward(), *scanned) if x not in self.trials), None)

    def _onward(self) -> list[float]:
        if pair := self._secant():
            t = self._t(pair[0])
            # Going too far costs more than falling short, so take the shorter of two forecasts.
            reach = min((self._zero_of(pair, linear=each) - t for each in (False, True)), key=abs)
            if pair[0] in self._inside():
                reach = math.copysign(0.8 * _CLOSE, t - self._t(pair[1]))
            t += min(max(reach, -_LONGEST_STEP), _LONGEST_STEP)
            value = self._rounded(t, self._resolution(pair))
            # Where nothing could be told, half the step may still tell something.
            unclear = math.isnan(self.trials.get(value, 0.0))
            return [self._rounded((t + self._t(pair[0])) / 2, 0.01)] if unclear else [value]
        if len(self.trials) > 1:
            return []
        t = self._t(next(iter(self.trials)))
        step = min(_FIRST_STEP, (self._t(self.high) - self._t(self.low)) / 2)
        return [self._rounded(t + step if t + step <= self._t(self.high) else t - step, step / 10)]

    def _within(self, left: float, right: float) -> float | None:
        a, b = self._t(left), self._t(right)
        self._widths.append(b - a)
        guesses = self._forecasts(left, right)
        if len(self._widths) > 3 and b - a > self._widths[-4] / 4:
            guesses = []
        safe = max(left, right, key=lambda x: self.trials[x])
        # Far below a safe value, halving the value is a better guess than halving its logarithm.
        middle = self._t((left + right) / 2) if safe == right else (a + b) / 2
        guesses += [middle, *(a + share * (b - a) for share in (0.25, 0.75))]
        resolution = min(self._resolution((left, right)), (b - a) / 20)
        values = (self._rounded(t, resolution) for t in guesses if a < t < b and b - a > _NARROWEST)
        return next((x for x in values if left < x < right and x not in self.trials), None)

    def _telling(self) -> list[float]:
        """Trials to interpolate on, nearest first: none far off, and none alike but for noise."""
        kept: list[float] = []
        for x in self._nearest():
            apart = all(
                abs(self._miss(x) - self._miss(other)) > 2 * self.tolerance for other in kept
            )
            if apart and abs(self._miss(x)) < _STEEPEST:
                kept.append(x)
        return kept

    def _forecasts(self, left: float, right: float) -> list[float]:
        failing, safe = sorted((left, right), key=lambda x: self.trials[x])
        if self._inside() == [safe]:
            return [self._t(safe) + math.copysign(0.8 * _CLOSE, failing - safe)]
        level = [x for x in self.known() if abs(self._miss(x) - self._miss(safe)) < self.tolerance]
        telling, chord = self._telling(), []
        if max(map(self._t, level)) - min(map(self._t, level)) > _CLOSE / 2:
            telling = [x for x in telling if x not in level]
        elif max(abs(self._miss(left)), abs(self._miss(right))) < _STEEPEST:
            chord = [self._zero_of((left, right))]
        return [self._zero_of(telling[:n]) for n in (3, 2) if len(telling) >= n] + chord

    def _resolution(self, pair: tuple[float, float]) -> float:
        """The change of t that moves the curve by a tenth of the tolerance."""
        rise = abs(self.trials[pair[1]] - self.trials[pair[0]])
        return min(0.01, 0.1 * self.tolerance * abs(self._t(pair[1]) - self._t(pair[0])) / rise)

    def _rounded(self, t: float, resolution: float) -> float:
        """The value at t with no more digits than matter, so that the answer is easy to state."""
        x = self._x(t)
        for digits in range(2, 13):
            short = float(f"{x:.{digits}g}")
            if self.low <= short <= self.high and abs(self._t(short) - self._t(x)) <= resolution:
                return x if x in (self.low, self.high) else short
        return x
