"""The format's built-in laws of failure, and the means of its distributions.

Rates and times are in one unit. An argument out of range raises ValueError, which says why.
"""

import math
from itertools import pairwise


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise ValueError(what)


def exponential(rate: float, time: float) -> float:
    """1 − e^(−λt)."""
    _require(rate >= 0 and time >= 0, "its rate and its time must not be negative")
    return -math.expm1(-rate * time)


def repairable(on_demand: float, rate: float, repair: float, time: float) -> float:
    """The format's GLM: γ·e^(−(λ+μ)t) + λ/(λ+μ)·(1 − e^(−(λ+μ)t))."""
    _require(0 <= on_demand <= 1, "its probability of failure on demand must be from 0 to 1")
    _require(min(rate, repair, time) >= 0, "its rates and its time must not be negative")
    both = rate + repair
    settled = rate / both * exponential(both, time) if both else 0.0
    return on_demand * math.exp(-both * time) + settled


def weibull(scale: float, shape: float, shift: float, time: float) -> float:
    """1 − exp(−((t − t₀)/α)^β), and 0 before t₀."""
    _require(scale > 0 and shape > 0, "its scale and its shape must be above 0")
    _require(min(shift, time) >= 0, "its times must not be negative")
    return -math.expm1(-((max(0.0, time - shift) / scale) ** shape))


def periodic_test(*arguments: float) -> float:
    """The probability of being failed or in repair at time t, with tests at θ, θ + τ, ...

    The arguments are (λ, τ, θ, t) for instant repair, or (λ, μ, τ, θ, t) for repair at rate μ.
    At the very moment of a test, the value is the one just before it.
    """
    _require(
        len(arguments) in (4, 5),
        f"the form with {len(arguments)} arguments is not supported. Use the one with 4 (rate, "
        "interval, first test, time) or 5 (rate, repair rate, interval, first test, time)",
    )
    rate, *repair, interval, first, time = arguments
    _require(min(arguments) >= 0, "its rates and its times must not be negative")
    _require(interval > 0, "its interval between tests must be above 0")
    if time <= first:
        return exponential(rate, time)
    # 0.3 / 0.1 must count as three whole intervals, not as a moment after the third test.
    intervals = math.ceil((time - first) / interval * (1 - 1e-12)) - 1
    since = time - first - intervals * interval
    if not repair:
        return exponential(rate, since)
    # Each test sends all that is down to repair, so q becomes a + (b − a)·q in an interval.
    down = exponential(rate, first)
    if_up, if_down = exponential(rate, interval), _down_again(rate, repair[0], interval)
    if intervals:
        carried = (if_down - if_up) ** intervals
        series = intervals if if_down - if_up == 1 else (1 - carried) / (1 - (if_down - if_up))
        down = if_up * series + carried * down
    return (1 - down) * exponential(rate, since) + down * _down_again(rate, repair[0], since)


def _down_again(rate: float, repair: float, time: float) -> float:
    """From the start of a repair: still in repair at the time, or repaired and failed anew."""
    gap = abs(repair - rate)
    span = exponential(gap, time) / gap if gap else time
    waiting = math.exp(-min(rate, repair) * time) * span
    return math.exp(-repair * time) + max(0.0, exponential(rate, time) - rate * waiting)


def uniform_mean(lower: float, upper: float) -> float:
    _require(lower <= upper, "its lower bound is above its upper bound")
    return (lower + upper) / 2


def normal_mean(mean: float, deviation: float) -> float:
    _require(deviation >= 0, "its standard deviation must not be negative")
    return mean


def lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    """From (mean, error factor, confidence level), or from the logarithm's (μ, σ)."""
    if level is None:
        _require(
            first < 0 <= second,
            "two arguments may mean (mean, error factor) or the logarithm's (mu, sigma). Give the "
            "mean, the error factor and the confidence level, such as 0.95",
        )
        return math.exp(first + second**2 / 2)
    _require(first > 0 and second >= 1, "its mean must be above 0 and its error factor 1 or more")
    _require(0 < level < 1, "its confidence level must be between 0 and 1")
    return first


def gamma_mean(shape: float, scale: float) -> float:
    _require(shape > 0 and scale > 0, "its shape and its scale must be above 0")
    return shape * scale


def beta_mean(alpha: float, beta: float) -> float:
    _require(alpha > 0 and beta > 0, "its two shapes must be above 0")
    return alpha / (alpha + beta)


def histogram_mean(start: float, *bins: float) -> float:
    """Σ (xᵢ − xᵢ₋₁)·Eᵢ / (xₙ − x₀), from x₀, x₁, E₁, x₂, E₂, ..."""
    widths = [upper - lower for lower, upper in pairwise([start, *bins[::2]])]
    _require(min(widths) > 0, "the bounds of its bins must rise")
    return sum(w * value for w, value in zip(widths, bins[1::2], strict=True)) / sum(widths)
