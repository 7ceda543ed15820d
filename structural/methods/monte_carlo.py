"""Plain Monte Carlo sampling, and Latin hypercubes."""

from collections.abc import Callable

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.methods.estimate import Estimate, Settings
from structural.methods.tally import batch_limit, exact_interval, shortfall
from structural.standard_space import StandardSpace

_FEWEST_SAMPLES = 10_000


def _count_failures(
    space: StandardSpace, settings: Settings, draw: Callable[[int], Array]
) -> Estimate:
    samples = failures = 0
    half_width, interval = np.inf, (0.0, 1.0)
    total, by_mode = np.zeros(space.dimension), np.zeros(len(space.problem.modes))
    while space.calls < settings.max_calls and (
        half_width > settings.precision or (samples < _FEWEST_SAMPLES and not space.costly)
    ):
        size = 100 if space.costly else min(max(samples // 2, 5000), batch_limit(space.dimension))
        u = draw(min(size, settings.max_calls - space.calls))
        margins = space.margins(u)
        failed = np.flatnonzero(margins.min(axis=0) <= 0)
        samples, failures = samples + len(u), failures + len(failed)
        total += u[failed].sum(axis=0)
        by_mode += space.failed_modes(margins[:, failed]).sum(axis=1)
        interval = exact_interval(failures, samples)
        half_width = (interval[1] - interval[0]) / 2 * samples / failures if failures else np.inf
        space.report(f"{failures:,} failures")
    if not failures:
        message = f"none of {samples:,} samples failed, which gives only an upper bound."
        return Estimate(interval[1], interval, f"{message} Use the method auto.", is_bound=True)
    # Where failures lie on all sides, their mean is noise and says nothing of importance.
    clear = total @ total > 10 * failures * space.dimension
    return Estimate(
        failures / samples,
        interval,
        "" if half_width <= settings.precision else shortfall(samples, half_width, settings),
        direction=total if clear else None,
        mode_shares=by_mode / failures,
    )


def monte_carlo(space: StandardSpace, settings: Settings) -> Estimate:
    """Monte Carlo: the share of samples that fail, with an exact interval, in constant memory."""
    return _count_failures(
        space, settings, lambda count: settings.rng.standard_normal((space.dimension, count)).T
    )


def latin_hypercube(space: StandardSpace, settings: Settings) -> Estimate:
    """Latin hypercubes: in each batch of n, every input takes one value in each n-th of its range.

    The variance is at most n/(n − 1) times Monte Carlo's (Owen 1997), whose interval is used.
    """

    def draw(count: int) -> Array:
        strata = settings.rng.permuted(np.tile(np.arange(count), (space.dimension, 1)), axis=1)
        shares = (strata + settings.rng.random(strata.shape)) / count
        return special.ndtri(np.clip(shares, 1e-300, 1 - 2**-53)).T

    return _count_failures(space, settings, draw)
