"""Running sums of samples, and the 95 % intervals that follow from them."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.methods.estimate import Estimate, Settings
from structural.standard_space import StandardSpace

Z95 = 1.959964
FEWEST_FAILURES = 50


def batch_limit(dimension: int) -> int:
    """Points a batch: enough to hide Python's overhead, few enough to stay in the cache."""
    return max(500, min(20_000, 400_000 // dimension))


def exact_interval(failures: int, samples: int) -> tuple[float, float]:
    """Clopper and Pearson's interval for a count."""
    lower = special.betaincinv(failures, samples - failures + 1, 0.025) if failures else 0.0
    upper = special.betaincinv(failures + 1, samples - failures, 0.975) if failures < samples else 1
    return float(lower), float(upper)


def interval_about(probability: float, half_width: float) -> tuple[float, float]:
    """Symmetric in the logarithm, as befits an estimate that is skewed to the right."""
    factor = math.exp(min(half_width, 50.0))
    return probability / factor, min(1.0, probability * factor)


def shortfall(calls: int, half_width: float, settings: Settings) -> str:
    """The message of a run that has used up its calls."""
    reached = f"+/-{100 * half_width:.2g} %" if half_width < 0.95 else "only its order of magnitude"
    return (
        f"after {calls:,} calls the probability is known to {reached}, short of the "
        f"+/-{100 * settings.precision:g} % asked for. Allow more calls, or ask for less precision."
    )


class Tally:
    """The mean of weights that may be far too small to square, so they come as logarithms."""

    def __init__(self) -> None:
        self.samples = 0
        self.failures = 0
        self._unit = -math.inf
        self._sum = 0.0
        self._squares = 0.0

    def add(self, log_weights: Array, samples: int) -> None:
        """Count a batch of `samples`, of which those with these weights failed."""
        self.samples += samples
        log_weights = log_weights[log_weights > -np.inf]
        if len(log_weights):
            unit = max(self._unit, float(log_weights.max()))
            weights, rescale = np.exp(log_weights - unit), math.exp(self._unit - unit)
            self._sum = self._sum * rescale + float(weights.sum())
            self._squares = self._squares * rescale**2 + float(weights @ weights)
            self._unit = unit
            self.failures += len(weights)

    @property
    def mean(self) -> float:
        """The estimate."""
        return math.exp(self._unit) * self._sum / self.samples if self.failures else 0.0

    @property
    def half_width(self) -> float:
        """Of the 95 % interval, relative to the estimate."""
        if self.failures < 2:
            return math.inf
        return Z95 * math.sqrt(max(self._squares / self._sum**2 - 1 / self.samples, 1e-12))

    @property
    def log_sum(self) -> float:
        """The logarithm of the sum of the weights."""
        return self._unit + math.log(self._sum) if self.failures else -math.inf

    def precise(self, precision: float) -> bool:
        """Whether the interval is narrow enough, and rests on enough failures to be believed."""
        return self.failures >= FEWEST_FAILURES and self.half_width <= precision

    def next_batch(self, precision: float, first: int) -> int:
        """About as many samples as are still needed, but no more than there are already."""
        if self.failures < FEWEST_FAILURES:
            return max(first, self.samples)
        needed = self.samples * (1.1 * (self.half_width / precision) ** 2 - 1)
        return int(min(max(needed, first / 2), self.samples))


def sample_to_precision(
    space: StandardSpace,
    settings: Settings,
    draw: Callable[[int], Array],
    *,
    first: int,
    cost: int = 1,
) -> Estimate:
    """The mean of `draw(n)`, the log-weights of the failures among n samples of `cost` calls."""
    tally = Tally()
    while not tally.precise(settings.precision):
        left = (settings.max_calls - space.calls) // cost
        count = min(tally.next_batch(settings.precision, first), batch_limit(space.dimension), left)
        if count <= 0:
            break
        tally.add(draw(count), count)
        space.report(f"sampling: probability about {tally.mean:.2g}")
    if not tally.failures:
        message = f"no sample failed in {space.calls:,} calls. Use the method auto."
        return Estimate(1.0, message=message, is_bound=True)
    precise = tally.precise(settings.precision)
    message = "" if precise else shortfall(space.calls, tally.half_width, settings)
    probability = min(1.0, tally.mean)
    return Estimate(probability, interval_about(probability, tally.half_width), message)
