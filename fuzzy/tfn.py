"""Triangular fuzzy numbers."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class TFN:
    """A number that is `peak` most plausibly, and surely lies between `lower` and `upper`.

    Sums, differences and multiples are exact. A product is not really a triangle: `*` gives its
    support and peak, and `product_cut` its curved flanks.

    >>> TFN(1, 2, 4) * TFN(1, 3, 5) - 1
    TFN(lower=0, peak=5, upper=19)
    """

    lower: float
    peak: float
    upper: float

    def __post_init__(self) -> None:
        if not -math.inf < self.lower <= self.peak <= self.upper < math.inf:
            raise ValueError(
                f"({self.lower}, {self.peak}, {self.upper}) is not a triangular fuzzy number: "
                "give finite values in the order lower, peak, upper"
            )

    @classmethod
    def crisp(cls, value: float) -> "TFN":
        """A number with no uncertainty."""
        return cls(value, value, value)

    @classmethod
    def around(cls, lower: float, peak: float, upper: float) -> "TFN":
        """From three computed values, whose order rounding may have upset in the last digit."""
        return cls(float(min(lower, peak)), float(peak), float(max(upper, peak)))

    def __iter__(self) -> Iterator[float]:
        return iter((self.lower, self.peak, self.upper))

    @property
    def centroid(self) -> float:
        """The centre of the triangle's area, (l + m + u) / 3."""
        return self.peak if self.lower == self.upper else (self.lower + self.peak + self.upper) / 3

    def alpha_cut(self, alpha: float) -> tuple[float, float]:
        """The interval in which the membership is at least `alpha`."""
        if not 0 <= alpha <= 1:
            raise ValueError(f"alpha must be between 0 and 1, not {alpha}")
        return (
            min((1 - alpha) * self.lower + alpha * self.peak, self.peak),
            max((1 - alpha) * self.upper + alpha * self.peak, self.peak),
        )

    def product_cut(self, other: "TFN", alpha: float) -> tuple[float, float]:
        """The exact α-cut of the product."""
        ends = [a * b for a in self.alpha_cut(alpha) for b in other.alpha_cut(alpha)]
        return min(ends), max(ends)

    def membership(self, value: float) -> float:
        """How plausible a value is, from 0 to 1."""
        if value == self.peak:
            return 1.0
        if self.lower < value < self.peak:
            return (value - self.lower) / (self.peak - self.lower)
        if self.peak < value < self.upper:
            return (self.upper - value) / (self.upper - self.peak)
        return 0.0

    def map(self, increasing: Callable[[float], float]) -> "TFN":
        """The support and peak after an increasing function."""
        return TFN.around(*map(increasing, self))

    def __add__(self, other: "TFN | float") -> "TFN":
        return TFN(*(a + b for a, b in zip(self, _as_tfn(other), strict=True)))

    __radd__ = __add__

    def __neg__(self) -> "TFN":
        return TFN(-self.upper, -self.peak, -self.lower)

    def __sub__(self, other: "TFN | float") -> "TFN":
        return self + -other

    def __rsub__(self, other: float) -> "TFN":
        return -self + other

    def __mul__(self, other: "TFN | float") -> "TFN":
        factor = _as_tfn(other)
        ends = [a * b for a in (self.lower, self.upper) for b in (factor.lower, factor.upper)]
        return TFN(min(ends), self.peak * factor.peak, max(ends))

    __rmul__ = __mul__


def _as_tfn(value: TFN | float) -> TFN:
    return value if isinstance(value, TFN) else TFN.crisp(value)
