"""Looks for every region of failure, in ways that do not share a blind spot.

Gradients find smooth regions however far away. Samples with inflated scatter find regions that the
margin gives no warning of. Subset descents find narrow regions by following the margin down.
"""

import math
from dataclasses import dataclass

import numpy as np

from structural.distributions import FARTHEST, Array
from structural.methods import rays
from structural.methods.design_point import DesignPoint, points_from, probes
from structural.methods.estimate import Settings
from structural.methods.subset import Descent, descend
from structural.standard_space import StandardSpace

_SCALES = (1.5, 2.0, 2.8, 4.0, 6.0, 9.0, 14.0)
_PER_SCALE = 1500
_CHAINS = 50
_DEEPEST_LEVEL = 1e-19
_WALKERS = 120
_STRIDE = 12
_MOST_STRIDES = 40


@dataclass(frozen=True)
class Findings:
    """What the searches found."""

    design_points: list[DesignPoint]
    failures: Array
    """Points in every region that was found, at which the margin fails or has no value."""
    depths: Array
    """For each branch, the probability of the level at which its descent ended."""


def _inflated(space: StandardSpace, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
    """Samples of ever wider scatter, until failure is common among them."""
    batches, common = [], 0
    for scale in _SCALES:
        u = scale * rng.standard_normal((count, space.dimension))
        batches.append((u, margins := space.margins(u, searching=True)))
        common += bool(np.mean(~(margins.min(axis=0) > 0)) > 0.02)
        if common >= 2 and scale > 2:
            break
    return np.vstack([u for u, _ in batches]), np.hstack([g for _, g in batches])


def _descent(
    space: StandardSpace, settings: Settings, start: Descent, branch: int, floor: float
) -> Descent:
    def margin(u: Array) -> Array:
        margins = space.margins(u, searching=True)[branch]
        return np.where(np.isnan(margins), -np.inf, margins)

    def go_on(probability: float) -> bool:
        return probability > floor and space.calls < settings.max_calls / 2

    return descend(margin, settings.rng, start, chains=_CHAINS, go_on=go_on)


def _drawn_in(space: StandardSpace, u: Array, branch: int) -> Array:
    """Failures moved along their rays towards the origin, as far as they keep failing."""
    outer, step = np.ones((len(u), 1)), 0.5
    for _ in range(5 if len(u) else 0):
        failed = ~(space.margins(u * (outer - step), searching=True)[branch] > 0)
        outer, step = outer - step * failed[:, None], step / 2
    return u * outer


def _nearest_apart(u: Array, count: int) -> Array:
    """The points nearest to the origin, passing over those in a direction already taken."""
    u = u[np.argsort((u**2).sum(axis=1))]
    directions, chosen = rays.unit(u), list[int]()
    for closeness in (0.5, 0.9, 0.99, 2.0):
        free = np.asarray((directions @ directions[chosen].T < closeness).all(axis=1))
        free[chosen] = False
        while len(chosen) < count and free.any():
            chosen.append(first := int(np.argmax(free)))
            free &= directions @ directions[first] < closeness
            free[first] = False
    return u[sorted(chosen)]


def _strangers(u: Array, points: list[DesignPoint]) -> Array:
    """The failures that lie nowhere near the far side of any design point's plane."""
    for point in points:
        u = u[u @ point.alpha < 0.7 * point.beta]
    return u


def _is_intricate(walked: Array, points: list[DesignPoint]) -> bool:
    """Whether a branch has shown several regions, or a likely failure that no plane explains."""
    if not points:
        return True
    rivals = [point.branch for point in points if point.beta**2 < points[0].beta ** 2 + 10]
    dimension = walked.shape[-1]
    strange = np.array([len(_strangers(chain, points)) for chain in walked.swapaxes(0, 1)])
    near = (walked**2).sum(axis=2).mean(axis=0) < points[0].beta ** 2 + 1.3 * dimension + 10
    return len(set(rivals)) < len(rivals) or bool((near & (strange == len(walked))).any())


def map_out(space: StandardSpace, settings: Settings, findings: Findings) -> Array:
    """Walk from the failures; where they hint at more, take a second and much longer look."""
    walked, points = walk(space, settings, findings.failures), findings.design_points
    if space.dimension <= 2 or not _is_intricate(walked, points):
        return walked
    u, margins = _inflated(space, settings.rng, min(4 * _PER_SCALE, settings.max_calls // 100 + 1))
    strangers = _strangers(u[~(margins.min(axis=0) > 0)], points)
    starts = _nearest_apart(strangers, min(60 * space.dimension, 500, settings.max_calls // 2000))
    return np.hstack([walked, walk(space, settings, starts)]) if len(starts) else walked


def explore(space: StandardSpace, settings: Settings, plain: Array, margins: Array) -> Findings:
    """Search from `plain`, a sample of the inputs' own distribution, with its margins."""
    space.report("looking for failure regions")
    count = min(_PER_SCALE, settings.max_calls // 40 + 1)
    wide, wide_margins = _inflated(space, settings.rng, count)
    spokes = probes(space, settings.rng)
    u = np.vstack([plain, wide, spokes])
    failed = ~(np.hstack([margins, wide_margins, space.margins(spokes, searching=True)]) > 0)
    failures, points, depths, known = [], [], np.ones(len(margins)), 0.0
    for branch in np.argsort(-failed.sum(axis=1), kind="stable").tolist():
        floor = max(1e-3 * known, _DEEPEST_LEVEL)
        end = _descent(space, settings, Descent(1.0, plain, margins[branch]), branch, floor)
        known, depths[branch] = max(known, end.probability), end.level_probability
        found = _nearest_apart(u[failed[branch]], 60 + 2 * space.dimension)
        reached = settings.rng.permutation(end.u[end.margins <= 0])[:40]
        found = np.vstack([_drawn_in(space, found, branch), reached])
        limit = space.calls + (settings.max_calls - space.calls) // (4 * len(margins))
        own = points_from(space, _nearest_apart(found, len(found)), branch, limit)
        own = [point for point in own if point.converged and 0 < point.beta < FARTHEST]
        points += own
        failures.append(np.vstack([found, *(point.u + 1e-3 * point.alpha for point in own)]))
    failures = [found for found in failures if len(found)]
    each = max((_WALKERS + 2 * space.dimension) // max(len(failures), 1), 10)
    seeds = [np.resize(_nearest_apart(found, each), (each, space.dimension)) for found in failures]
    strangers = _strangers(u[failed.any(axis=0)], points)
    seeds.append(_nearest_apart(strangers, min(10 * space.dimension, 100)))
    return Findings(sorted(points, key=lambda point: point.beta), np.vstack(seeds), depths)


def walk(space: StandardSpace, settings: Settings, u: Array, *, fewest_strides: int = 2) -> Array:
    """Markov chains that start at u, stay in failure and drift to where it is likely.

    No chain is ever dropped for a likelier one, so each region that was found stays represented.
    The result holds their last states, in the shape (states, chains, inputs).
    """
    rng, step, before = settings.rng, np.full((len(u), 1), 0.4), math.inf
    for stride in range(1, _MOST_STRIDES + 1):
        states = []
        for move in range(_STRIDE):
            # Redrawing a few inputs whole quickly frees those that failure does not depend on.
            redraw = move % 3 == 2 and space.dimension > 2
            size = rng.random(u.shape) < max(0.15, 1 / space.dimension) if redraw else step
            trial = np.sqrt(1.0 - size**2) * u + size * rng.standard_normal(u.shape)
            accepted = ~(space.margin(trial, searching=True) > 0)[:, None]
            u = np.where(accepted, trial, u)
            step = step if redraw else np.minimum(step * np.where(accepted, 1.4, 0.8), 1.0)
            states.append(u)
        squares = float(np.quantile((u**2).sum(axis=1), 0.9))
        settled = stride >= fewest_strides and before - squares < 0.5 + space.dimension**0.5 / 10
        if settled or space.calls > settings.max_calls / 2:
            break
        before = squares
    return np.array(states[1::2])
