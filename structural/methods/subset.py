"""Subset simulation: a small probability as a product of larger conditional ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.methods.estimate import Estimate, Settings
from structural.methods.tally import interval_about, shortfall
from structural.standard_space import StandardSpace

_CHAIN_LENGTH = 10
_LEVEL_SIZE = 3000
_FEWEST_RUNS = 20
_FLOOR = 1e-30


@dataclass(frozen=True)
class Descent:
    """The last level that was reached."""

    level_probability: float
    u: Array
    margins: Array

    @property
    def probability(self) -> float:
        """Of failure."""
        return self.level_probability * float(np.mean(self.margins <= 0))


def descend(
    margin: Callable[[Array], Array],
    rng: np.random.Generator,
    start: Descent,
    *,
    chains: int,
    go_on: Callable[[float], bool],
) -> Descent:
    """Keep the lowest tenth of the margins and let Markov chains refill the level, until it fails.

    The chains move by u' = ρ·u + √(1 − ρ²)·ξ, which leaves the normal distribution unchanged, with
    steps in proportion to the level's spread (Papaioannou et al. 2015).
    """
    level, boldness = start, 0.6
    while go_on(level.level_probability):
        threshold = np.partition(level.margins, rank := len(level.u) // _CHAIN_LENGTH)[rank]
        kept = np.flatnonzero(level.margins < threshold)
        if threshold <= 0 or not len(kept):
            break
        seeds = np.resize(rng.permutation(kept), chains)
        u, g = level.u[seeds], level.margins[seeds]
        spread = level.u[kept].std(axis=0) if len(kept) > 20 else np.ones(u.shape[1])
        spread = np.where(spread > 0.5, 1.0, np.maximum(spread, 1e-12))
        states = []
        for _ in range(_CHAIN_LENGTH):
            step = np.minimum(boldness * spread, 1.0)
            trial = np.sqrt(1 - step**2) * u + step * rng.standard_normal(u.shape)
            accepted = (tried := margin(trial)) < threshold
            u, g = np.where(accepted[:, None], trial, u), np.where(accepted, tried, g)
            boldness = min(boldness * math.exp(0.6 * (accepted.mean() - 0.44)), 3.0)
            states.append((u, g))
        share = len(kept) / len(level.u)
        level = Descent(
            level.level_probability * share, *map(np.concatenate, zip(*states, strict=True))
        )
    return level


def _run(space: StandardSpace, settings: Settings, size: int) -> Descent:
    u = settings.rng.standard_normal((size, space.dimension))
    margins = space.margins(u)
    # Branches in different units would otherwise hide one another.
    scales = np.ptp(np.quantile(margins, [0.1, 0.9], axis=1), axis=0)[:, None]
    scales = np.where(scales > 0, scales, 1.0)
    return descend(
        lambda u: (space.margins(u) / scales).min(axis=0),
        settings.rng,
        Descent(1.0, u, (margins / scales).min(axis=0)),
        chains=size // _CHAIN_LENGTH,
        go_on=lambda probability: probability > _FLOOR,
    )


def subset_simulation(space: StandardSpace, settings: Settings) -> Estimate:
    """Subset simulation, repeated: the interval comes from the scatter of independent runs.

    It follows falling margins, so it can miss a region that the margin gives no warning of.
    """
    runs, half_width, precise, bound = list[float](), math.inf, False, 0.0
    size = max(20, min(_LEVEL_SIZE, settings.max_calls // 200))
    while not runs or (not precise and space.calls * (1 + 1 / len(runs)) <= settings.max_calls):
        runs.append((end := _run(space, settings, size)).probability)
        bound = max(bound, min(1.0, 100 * end.level_probability))
        if len(runs) > 1 and (mean := np.mean(runs)) > 0:
            error = np.std(np.array(runs) / mean, ddof=1) / math.sqrt(len(runs))
            half_width = max(float(special.stdtrit(len(runs) - 1, 0.975) * error), 1e-3)
        precise = len(runs) >= _FEWEST_RUNS and half_width <= settings.precision
        space.report(f"{len(runs)} runs: probability about {np.mean(runs):.2g}")
    if not any(runs):
        message = f"no level reached failure in {space.calls:,} calls. Use the method auto."
        return Estimate(bound, (0.0, bound), message, is_bound=True)
    probability = float(np.mean(runs))
    message = "" if precise else shortfall(space.calls, half_width, settings)
    return Estimate(probability, interval_about(probability, half_width), message)
