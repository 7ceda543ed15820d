"""Random variables, each as a rising map x(z) from a standard normal z.

Both tails are computed from their own small probability, never from 1 − p, so x(z) keeps its
digits out to |z| = 37.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array = NDArray[np.float64]
Map = Callable[[Any], Any]

FARTHEST = 37.0
"""Beyond this many standard deviations a probability leaves the range of floating point."""


@dataclass(frozen=True)
class Distribution:
    """A continuous distribution: x = from_normal(z) and z = to_normal(x) = Φ⁻¹(F(x))."""

    name: str
    mean: float
    std: float
    from_normal: Map
    inverse: Map
    """z(x), for x inside the support."""
    lower: float = -math.inf
    upper: float = math.inf

    def to_normal(self, x: Any) -> Array:
        """Φ⁻¹(F(x)), infinite at and beyond the ends of the support."""
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            z = self.inverse(np.clip(x, self.lower, self.upper))
        return np.where(x <= self.lower, -np.inf, np.where(x >= self.upper, np.inf, z))


@cache
def normal_quadrature() -> tuple[Array, Array]:
    """Nodes and weights for the expectation of a function of a standard normal variable."""
    z = np.linspace(-16, 16, 1281)
    weights = np.exp(-z * z / 2)
    return z, weights / weights.sum()


def from_maps(
    name: str, from_normal: Map, inverse: Map, lower: float, upper: float
) -> Distribution:
    """A distribution whose moments have to be integrated."""
    z, weights = normal_quadrature()
    with np.errstate(all="ignore"):
        x = from_normal(z)
        mean = float(weights @ x)
        std = math.sqrt(weights @ (x - mean) ** 2)
    return Distribution(name, mean, std, from_normal, inverse, lower, upper)


def _by_tails(quantile: Map, upper_quantile: Map) -> Map:
    def from_normal(z: Any) -> Array:
        z = np.asarray(z, dtype=float)
        tail, low = special.ndtr(-np.minimum(np.abs(z), FARTHEST)), z < 0
        x = np.empty(z.shape)
        x[low], x[~low] = quantile(np.asarray(tail)[low]), upper_quantile(np.asarray(tail)[~low])
        return x

    return from_normal


def _to_normal(below: Any, above: Any) -> Array:
    return np.where(below < above, special.ndtri(below), -special.ndtri(above))


def normal(mean: float, std: float) -> Distribution:
    """x = mean + std·z."""
    return Distribution("normal", mean, std, lambda z: mean + std * z, lambda x: (x - mean) / std)


def lognormal(mean: float, std: float) -> Distribution:
    """ln x is normal with variance ζ² = ln(1 + cov²) and mean ln(mean) − ζ²/2."""
    zeta = math.sqrt(math.log1p((std / mean) ** 2))
    centre = math.log(mean) - zeta**2 / 2
    return Distribution(
        "lognormal",
        mean,
        std,
        lambda z: np.exp(centre + zeta * z),
        lambda x: (np.log(x) - centre) / zeta,
        lower=0,
    )


def uniform(lower: float, upper: float) -> Distribution:
    """Every value between the ends is as likely as any other."""
    width = upper - lower
    return Distribution(
        "uniform",
        (lower + upper) / 2,
        width / math.sqrt(12),
        _by_tails(lambda p: lower + width * p, lambda q: upper - width * q),
        lambda x: _to_normal((x - lower) / width, (upper - x) / width),
        lower,
        upper,
    )


def gumbel(mean: float, std: float) -> Distribution:
    """The largest-value kind: F = exp(−exp(−(x − mode)/scale))."""
    scale = std * math.sqrt(6) / math.pi
    mode = mean - np.euler_gamma * scale
    return Distribution(
        "gumbel",
        mean,
        std,
        lambda z: mode - scale * np.log(-special.log_ndtr(np.minimum(z, FARTHEST))),
        lambda x: special.ndtri_exp(-np.exp((mode - x) / scale)),
    )


def weibull(mean: float, std: float) -> Distribution:
    """F = 1 − exp(−(x/scale)^k), where Γ(1 + 2/k)/Γ(1 + 1/k)² = 1 + cov²."""
    wanted, low, high = math.log1p((std / mean) ** 2), 1e-9, 200.0
    for _ in range(70):
        power = math.sqrt(low * high)  # 1/k
        if math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power) < wanted:
            low = power
        else:
            high = power
    scale = mean / math.gamma(1 + power)
    return Distribution(
        "weibull",
        mean,
        std,
        lambda z: scale * (-special.log_ndtr(-z)) ** power,
        lambda x: -special.ndtri_exp(-((x / scale) ** (1 / power))),
        lower=0,
    )


def exponential(mean: float) -> Distribution:
    """F = 1 − exp(−x/mean)."""
    return Distribution(
        "exponential",
        mean,
        mean,
        lambda z: -mean * special.log_ndtr(-z),
        lambda x: -special.ndtri_exp(-x / mean),
        lower=0,
    )


def gamma(mean: float, std: float) -> Distribution:
    """Shape 1/cov² and scale std²/mean."""
    shape, scale = (mean / std) ** 2, std**2 / mean
    return Distribution(
        "gamma",
        mean,
        std,
        _by_tails(
            lambda p: scale * special.gammaincinv(shape, p),
            lambda q: scale * special.gammainccinv(shape, q),
        ),
        lambda x: _to_normal(
            special.gammainc(shape, x / scale), special.gammaincc(shape, x / scale)
        ),
        lower=0,
    )


def _beta_quantile(a: float, b: float, p: Array) -> Array:
    # scipy's root search can give up in the far tail, where F = x^a / (a·B(a, b)) is close.
    x = special.betaincinv(a, b, p)
    return np.where(np.isnan(x), np.exp((np.log(p * a) + special.betaln(a, b)) / a), x)


def beta(mean: float, std: float, lower: float, upper: float) -> Distribution:
    """The beta distribution between two ends, with its shapes from the mean and the scatter."""
    width = upper - lower
    total = (mean - lower) * (upper - mean) / std**2 - 1
    a, b = total * (mean - lower) / width, total * (upper - mean) / width
    return Distribution(
        "beta",
        mean,
        std,
        _by_tails(
            lambda p: lower + width * _beta_quantile(a, b, p),
            lambda q: upper - width * _beta_quantile(b, a, q),
        ),
        lambda x: _to_normal(
            special.betainc(a, b, (x - lower) / width), special.betainc(b, a, (upper - x) / width)
        ),
        lower,
        upper,
    )


def triangular(lower: float, mode: float, upper: float) -> Distribution:
    """The density rises in a straight line to the mode and falls in another."""
    width, left, right = upper - lower, mode - lower, upper - mode

    def from_end(p: Array, near: float, far: float) -> Array:
        past_mode = (near + far * p) / (1 + np.sqrt((1 - p) * far / width))
        return np.where(p * width <= near, np.sqrt(p * width * near), past_mode)

    def within(distance: Array, near: float, far: float) -> Array:
        past_mode = (near + (distance - near) * (width + far - distance) / far) / width
        return np.where(distance <= near, distance**2 / (width * near), past_mode)

    return Distribution(
        "triangular",
        (lower + mode + upper) / 3,
        math.sqrt((left**2 + left * right + right**2) / 18),
        _by_tails(
            lambda p: lower + from_end(p, left, right), lambda q: upper - from_end(q, right, left)
        ),
        lambda x: _to_normal(within(x - lower, left, right), within(upper - x, right, left)),
        lower,
        upper,
    )


def _normal_mass(a: Any, b: Any) -> Array:
    """Φ(b) − Φ(a), taken in the tail where it loses no digits."""
    return np.where(a > 0, special.ndtr(-a) - special.ndtr(-b), special.ndtr(b) - special.ndtr(a))


def truncated(parent: Distribution, lower: float, upper: float) -> Distribution:
    """The parent, given that it lies between two ends. Its mean and scatter change."""
    lower, upper = max(lower, parent.lower), min(upper, parent.upper)
    a, b = parent.to_normal(lower), parent.to_normal(upper)
    mass = float(_normal_mass(a, b))
    if not mass > 1e-100:
        raise ValueError("its ends leave nothing of the distribution. Widen them.")

    def from_normal(z: Any) -> Array:
        z = np.clip(z, -FARTHEST, FARTHEST)
        below = special.ndtr(a) + mass * special.ndtr(z)
        above = special.ndtr(-b) + mass * special.ndtr(-z)
        inner = np.clip(_to_normal(below, above), -FARTHEST, FARTHEST)
        return np.clip(parent.from_normal(inner), lower, upper)

    def inverse(x: Array) -> Array:
        inner = parent.to_normal(x)
        return _to_normal(_normal_mass(a, inner) / mass, _normal_mass(inner, b) / mass)

    return from_maps(f"truncated {parent.name}", from_normal, inverse, lower, upper)


def from_scipy(frozen: Any) -> Distribution:
    """A frozen continuous distribution of scipy.stats, or one of its newer random variables."""
    if hasattr(frozen, "icdf"):
        quantiles, above, std = (frozen.icdf, frozen.iccdf), frozen.ccdf, frozen.standard_deviation
    else:
        quantiles, above, std = (frozen.ppf, frozen.isf), frozen.sf, frozen.std
    lower, upper = map(float, frozen.support())
    return Distribution(
        getattr(getattr(frozen, "dist", None), "name", type(frozen).__name__),
        float(frozen.mean()),
        float(std()),
        _by_tails(*quantiles),
        lambda x: _to_normal(frozen.cdf(x), above(x)),
        lower,
        upper,
    )
