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
_PER_SCALE = 2000
_CHAINS = 50
_DEEPEST_LEVEL = 1e-19
_WALKERS = 120
_STRIDE = 12


@dataclass(frozen=True)
class Findings:
    """What the searches found."""

    design_points: list[DesignPoint]
    failures: list[Array]
    """Branch by branch, points at which it fails or has no value."""
    depths: Array
    """For each branch, the probability of the level at which its descent ended."""


def _inflated(space: StandardSpace, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
    """Samples of ever wider scatter, until failure is common among them."""
    batches, common = [], 0
    for scale in _SCALES:
        u = scale * rng.standard_normal((count, space.dimension))
        batches.append((u, margins := space.margins(u, searching=True)))
        common += np.mean(~(margins.min(axis=0) > 0)) > 0.02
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
        free = (directions @ directions[chosen].T < closeness).all(axis=1)
        free[chosen] = False
        while len(chosen) < count and free.any():
            chosen.append(first := int(np.argmax(free)))
            free &= directions @ directions[first] < closeness
            free[first] = False
    return u[sorted(chosen)]


def explore(space: StandardSpace, settings: Settings, plain: Array, margins: Array) -> Findings:
    """Search from `plain`, a sample of the inputs' own distribution, with its margins."""
    space.report("looking for failure regions")
    wide, wide_margins = _inflated(
        space, settings.rng, min(_PER_SCALE, settings.max_calls // 40 + 1)
    )
    spokes = probes(space, settings.rng)
    u = np.vstack([plain, wide, spokes])
    failed = ~(np.hstack([margins, wide_margins, space.margins(spokes, searching=True)]) > 0)
    failures, points, depths, known = [], [], np.ones(len(margins)), 0.0
    for branch in np.argsort(-failed.sum(axis=1), kind="stable").tolist():
        floor = max(1e-3 * known, _DEEPEST_LEVEL)
        end = _descent(space, settings, Descent(1.0, plain, margins[branch]), branch, floor)
        known, depths[branch] = max(known, end.probability), end.level_probability
        found = _nearest_apart(u[failed[branch]], 60 + 2 * space.dimension)
        reached = end.u[end.margins <= 0]
        reached = reached[settings.rng.permutation(len(reached))[:40]]
        found = np.vstack([_drawn_in(space, found, branch), reached])
        limit = space.calls + (settings.max_calls - space.calls) // (4 * len(margins))
        own = points_from(space, _nearest_apart(found, len(found)), branch, limit)
        own = [point for point in own if point.converged and 0 < point.beta < FARTHEST]
        points += own
        failures.append(np.vstack([found, *(point.u + 1e-3 * point.alpha for point in own)]))
    return Findings(sorted(points, key=lambda point: point.beta), failures, depths)


def walk(space: StandardSpace, settings: Settings, findings: Findings) -> Array:
    """Markov chains that stay in failure and drift to where it is likely; their last states.

    No chain is ever dropped for a likelier one, so each region that was found stays represented.
    The result has the shape (states, chains, inputs).
    """
    rng, found = settings.rng, [u for u in findings.failures if len(u)]
    each = max((_WALKERS + 2 * space.dimension) // len(found), 10)
    u = np.vstack([np.resize(_nearest_apart(u, each), (each, space.dimension)) for u in found])
    step, before = np.full((len(u), 1), 0.4), math.inf
    for _ in range(40):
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
        squares = float(np.quantile((u**2).sum(axis=1), 0.8))
        if (
            before - squares < 0.5 + 0.1 * space.dimension**0.5
            or space.calls > settings.max_calls / 2
        ):
            break
        before = squares
    return np.array(states[1::2])
