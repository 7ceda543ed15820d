"""What a method is asked for, and what it answers."""

from dataclasses import dataclass

import numpy as np

from structural.distributions import Array

NO_INTERVAL = (0.0, 1.0)


@dataclass(frozen=True)
class Settings:
    """The options that all methods share."""

    rng: np.random.Generator
    precision: float
    """The half-width of the 95 % interval to reach, as a share of the probability."""
    max_calls: int
    start: Array | None = None
    """Where the search for a design point begins."""


@dataclass(frozen=True)
class Estimate:
    """A probability in standard normal space."""

    probability: float
    interval: tuple[float, float] = NO_INTERVAL
    message: str = ""
    """Why it did not converge; empty if it did."""
    sampled: bool = True
    """False if it rests on an approximation of the limit state."""
    is_bound: bool = False
    warnings: tuple[str, ...] = ()
    points: tuple[Array, ...] = ()
    """Design points, likeliest first."""
    direction: Array | None = None
    """Along which the inputs drive failure; by default towards the first design point."""
    mode_shares: Array | None = None
