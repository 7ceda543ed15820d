"""The default method: find every region of failure, then sample them all."""

from dataclasses import replace

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.enclosure import proven_safe
from structural.methods.adaptive_sampling import REMOTE, AdaptiveSampler, Run
from structural.methods.design_point import DesignPoint, design_points
from structural.methods.estimate import Estimate, Settings
from structural.methods.exploration import Findings, explore, map_out
from structural.methods.monte_carlo import monte_carlo
from structural.methods.tally import interval_about, shortfall
from structural.standard_space import StandardSpace, matters, nearest_to_origin

_FIRST_SAMPLES = 2000
_COMMON = 0.04
"""From this probability up, plain sampling is about as quick as any search, and misses nothing."""
_SMALLEST_BOUND = 1e-15
_LARGEST_BOUND = 1e-10


def _likeliest(points: list[DesignPoint]) -> list[DesignPoint]:
    logs = special.log_ndtr([-point.beta for point in points])
    return [point for point, log in zip(points, logs, strict=True) if log > logs[0] - np.log(1e3)]


def _common_failure(space: StandardSpace, settings: Settings) -> Estimate:
    estimate = monte_carlo(space, settings)
    search = replace(
        settings, max_calls=min(space.calls + 2000 + 40 * space.dimension, settings.max_calls)
    )
    points = _likeliest([point for point in design_points(space, search) if point.converged])
    if not points or abs(points[0].beta) > 8:
        return estimate
    return replace(estimate, points=tuple(p.u for p in points), direction=points[0].alpha)


def _bound(reason: str, bound: float = _SMALLEST_BOUND) -> Estimate:
    note = f"{reason} The probability is given as a bound: below {bound:.0e}."
    return Estimate(bound, (0.0, bound), is_bound=True, warnings=(note,))


def _no_failure(space: StandardSpace, settings: Settings, findings: Findings) -> Estimate:
    """A bound, if there is a ground for one in each failure mode.

    Failure lies within the last level of a descent, whose probability is roughly known. Where a
    descent stalls, a formula can still be proven safe, and a physical model has no hidden islands.
    """
    depths, bound = iter(findings.depths), _SMALLEST_BOUND
    for mode in space.problem.modes:
        depth = 1000 * max(next(depths) for _ in range(mode.branch_count))
        if depth <= _SMALLEST_BOUND or proven_safe(space.problem, mode):
            continue
        if depth <= _LARGEST_BOUND:
            bound = max(bound, depth)
        elif not (mode.model and space.calls < settings.max_calls / 2):
            most = min(settings.max_calls, space.calls + 1_000_000)
            counted = monte_carlo(space, replace(settings, max_calls=most))
            message = (
                "no failure was found, but the margin levels off, so a small region of failure "
                "cannot be ruled out. Use a margin that keeps falling towards failure."
            )
            return replace(counted, message=message) if counted.is_bound else counted
    return _bound("No failure was found, out to the ends of the inputs' ranges.", bound)


def _undefined(space: StandardSpace, run: Run) -> tuple[str, ...]:
    """Points without a margin count as failures while they hardly matter, and else are an error."""
    share = run.undefined.mean / run.tally.mean if run.tally.mean else 0.0
    if matters(run.undefined.mean, run.tally.mean):
        raise space.undefined(np.vstack(run.undefined_points))
    if share < 1e-3:
        return ()
    return (
        f"The limit state has no value (NaN) with probability {run.undefined.mean:.1g}. "
        "That is counted as failure.",
    )


def _bearing(
    sampler: AdaptiveSampler, points: list[DesignPoint]
) -> tuple[tuple[Array, ...], Array | None]:
    """FORM's design points, unless sampling met a likelier failure, as it does at a kink."""
    u, weights = sampler.training_set()
    nearest = nearest_to_origin(u)[0]
    if points and points[0].beta < np.linalg.norm(nearest) + 0.05:
        return tuple(point.u for point in _likeliest(points)), points[0].alpha
    near = (u @ nearest > 0) * weights
    return (nearest,), near @ u


def auto(space: StandardSpace, settings: Settings) -> Estimate:
    """Explore for failure regions, then sample from a mixture fitted to all of them."""
    count = min(_FIRST_SAMPLES, settings.max_calls // 10 + 10)
    plain = settings.rng.standard_normal((count, space.dimension))
    margins = space.margins(plain)
    if np.mean(margins.min(axis=0) <= 0) >= _COMMON:
        return _common_failure(space, settings)
    findings = explore(space, settings, plain, margins)
    if not len(findings.failures):
        return _no_failure(space, settings, findings)
    points = findings.design_points
    sampler = AdaptiveSampler(space, settings, points, map_out(space, settings, findings))
    run, covered = sampler.run()
    tally, warnings = run.tally, _undefined(space, run)
    message = "" if covered else "a failure region was found that sampling could not cover."
    if not tally.precise(settings.precision):
        message = shortfall(space.calls, tally.half_width, settings)
    if not tally.failures:
        return Estimate(1.0, message="failure was found, but no sample hit it.", is_bound=True)
    if tally.mean < 1e-290 or (message and covered and tally.mean < REMOTE):
        return _bound("Failure lies too far out in the inputs' tails to be measured.")
    probability = min(tally.mean, 1.0)
    lower, upper = interval_about(probability, tally.half_width)
    if points and not run.off_plane and lower < special.ndtr(-points[0].beta) < upper:
        probability = float(special.ndtr(-points[0].beta))  # every sample bore the plane out
    located, direction = _bearing(sampler, points)
    return Estimate(
        probability,
        (max(0.0, lower - run.undefined.mean), upper),
        message,
        warnings=warnings,
        points=located,
        direction=direction,
        mode_shares=np.exp([mode.log_sum - tally.log_sum for mode in run.by_mode]),
    )
