"""What every reliability method returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from scipy import special

SMALLEST = 1e-300


def reliability_index(probability: float) -> float:
    """β = −Φ⁻¹(P), kept finite: from −8.2 for certain failure to 37.

    >>> round(reliability_index(1e-7), 3)
    5.199
    """
    return 0.0 - float(special.ndtri(min(max(probability, SMALLEST), 1 - 2**-53)))


@dataclass(frozen=True)
class Result:
    """A probability of failure over the service life, and how far it can be trusted."""

    probability: float
    interval: tuple[float, float]
    """95 %, widened by fuzzy inputs. (0, 1) from a method that cannot tell its own error."""
    annual: tuple[float, float, float]
    """(lower, estimate, upper) in one year: what a study takes."""
    calls: int
    converged: bool
    confirmed: bool
    """True if it converged and rests on samples of the limit state, not on an approximation."""
    method: str
    target_beta: float
    is_bound: bool = False
    """True if `probability` is only an upper bound."""
    message: str = ""
    """Why it did not converge."""
    warnings: tuple[str, ...] = ()
    design_points: tuple[Mapping[str, float], ...] = ()
    """The likeliest failure in each region found, likeliest first, in the inputs' units."""
    importance: Mapping[str, float] = field(default_factory=dict)
    """Each random input's share, summing to 1."""
    partial_factors: Mapping[str, float] = field(default_factory=dict)
    """Design value over mean."""
    modes: Mapping[str, float] = field(default_factory=dict)
    """In a series, the share of failures in which each mode takes part."""
    alpha_cuts: tuple[tuple[float, float, float], ...] = ()
    """(α, lowest, highest probability), if inputs are fuzzy."""
    details: Mapping[str, float] = field(default_factory=dict)
    """The model's intermediate results at the mean values."""
    reused: int = 0
    """How many of the calls a journal answered."""

    @property
    def beta(self) -> float:
        """The reliability index −Φ⁻¹(probability)."""
        return reliability_index(self.probability)

    @property
    def design_point(self) -> Mapping[str, float]:
        """The likeliest failure; empty if none was found."""
        return self.design_points[0] if self.design_points else {}

    @property
    def verdict(self) -> str:
        """`meets` or `fails` if the whole interval does so against the target, else `unproven`."""
        limit = special.ndtr(-self.target_beta)
        if self.converged and self.interval[1] <= limit:
            return "meets"
        return "fails" if self.converged and self.interval[0] > limit else "unproven"

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON."""
        names = ["probability", "beta", *(f.name for f in fields(self)), "design_point", "verdict"]
        return {name: _plain(getattr(self, name)) for name in names}


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
