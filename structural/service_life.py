"""How the limit state's probability relates to one year and to the whole service life."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from structural.distributions import FARTHEST, Array, Distribution, from_maps
from structural.faults import ProblemError, nearest, shown, unknown_keys
from structural.quantity import positive

_KEYS = {
    "correlated_years": ("years",),
    "independent_years": ("years",),
    "poisson_events": ("years", "rate", "load"),
}


@dataclass(frozen=True)
class ServiceLife:
    """The `time` of a problem."""

    kind: str = "correlated_years"
    years: float = 1.0
    rate: float = 1.0
    """Events a year."""
    load: str = ""
    """The input that is drawn anew at each event."""


def read_service_life(stated: Any, random: list[str]) -> ServiceLife:
    """Check the mapping under `time`, given the names of the random inputs."""
    if stated is None:
        return ServiceLife()
    kind = stated.get("kind") if isinstance(stated, Mapping) else None
    if not isinstance(kind, str) or kind not in _KEYS:
        message = "time needs a kind, as in {kind: independent_years, years: 50}."
        raise ProblemError((("time", "kind"), f"{message} {nearest(kind, _KEYS)}"))
    faults = unknown_keys(stated, ("kind", *_KEYS[kind]), ("time",), f"time of the kind {kind}")
    values: dict[str, Any] = {}
    for key in _KEYS[kind]:
        value = stated.get(key)
        try:
            if key == "load" and value not in random:
                raise ValueError(f"it is {shown(value)}, no random input. {nearest(value, random)}")
            values[key] = value if key == "load" else positive(value)
        except ValueError as error:
            faults.append((("time", key), f"{key} of time: {error}"))
    if not faults and values["years"] < 1:
        faults.append((("time", "years"), "years of time must be at least 1."))
    if faults:
        raise ProblemError(*faults)
    return ServiceLife(kind, **values)


def over_independent_years(probability: float, years: float) -> float:
    """1 − (1 − p)ⁿ, without losing a small p.

    >>> round(over_independent_years(1e-20, 50) / 1e-20, 9)
    50.0
    """
    return 1.0 if probability >= 1 else -math.expm1(years * math.log1p(-probability))


def worst_of_events(load: Distribution, expected: float, *, high: bool) -> Distribution:
    """The highest (or lowest) load of a Poisson number of events, given that there is one.

    With n expected events, it exceeds s with probability (1 − exp(−n·(1 − F(s)))) / (1 − e⁻ⁿ).
    """
    sign, some = 1 if high else -1, -math.expm1(-expected)

    def from_normal(z: Any) -> Array:
        z = sign * np.clip(z, -FARTHEST, FARTHEST)
        rare = -np.log1p(-some * special.ndtr(-np.maximum(z, 0)))
        common = -np.logaddexp(-expected, math.log(some) + special.log_ndtr(z))
        exceeded = np.clip(np.where(z > 0, rare, common) / expected, 1e-300, 1 - 1e-16)
        return load.from_normal(-sign * special.ndtri(exceeded))

    def inverse(x: Array) -> Array:
        exceeded = special.ndtr(-sign * load.to_normal(x))
        return -sign * special.ndtri(-np.expm1(-expected * exceeded) / some)

    return from_maps(f"worst {load.name}", from_normal, inverse, load.lower, load.upper)
