"""The search for design points: the failures nearest to the origin of standard normal space."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from structural.distributions import FARTHEST, Array
from structural.methods import rays
from structural.methods.estimate import Settings
from structural.standard_space import StandardSpace

_PATIENCE = 3
_ITERATIONS = 40
_LONGEST_STEP = 6.0
_SAME_POINT = 0.1


@dataclass(frozen=True)
class DesignPoint:
    """The end of one search, and the plane that touches the limit state there."""

    u: Array
    alpha: Array
    """The unit normal, pointing into failure."""
    beta: float
    """The plane's distance from the origin; negative if the origin is on its failed side."""
    slope: float
    branch: int
    converged: bool


def _gradient(margin: Callable[[Array], Array], u: Array, g: float, costly: bool) -> Array:
    if costly:  # half the calls, and a step that rises above a solver's noise
        return (margin(u + 0.01 * np.eye(len(u))) - g) / 0.01
    steps = 1e-4 * np.eye(len(u))
    ahead, behind = np.split(margin(np.vstack([u + steps, u - steps])), 2)
    return (ahead - behind) / 2e-4


def _updated(hessian: Array, step: Array, change: Array) -> Array:
    """Powell's damped BFGS update, which keeps the Hessian positive definite."""
    pushed = hessian @ step
    curvature, measured = step @ pushed, step @ change
    if not curvature > 1e-16:
        return hessian
    if measured < 0.2 * curvature:
        mix = 0.8 * curvature / (curvature - measured)
        change = mix * change + (1 - mix) * pushed
    new = (
        hessian - np.outer(pushed, pushed) / curvature + np.outer(change, change) / (step @ change)
    )
    return new if np.abs(new).max() < 1e6 else np.eye(len(step))


def _descend(
    margin: Callable[[Array], Array], u: Array, g: float, step: Array, penalty: float
) -> tuple[Array, float] | None:
    """The longest part of the step that lowers ½|u|² + penalty·|g|."""
    step = step * min(1.0, _LONGEST_STEP / max(float(np.linalg.norm(step)), 1e-300))
    for _ in range(10):
        trial = u + step
        value = float(margin(trial[None])[0])
        if trial @ trial / 2 + penalty * abs(value) < u @ u / 2 + penalty * abs(g):
            return trial, value
        step = step / 2
    return None


def search(space: StandardSpace, start: Array, branch: int, max_calls: int) -> DesignPoint | None:
    """Minimise |u| on g(u) = 0 by sequential quadratic programming; None if g has no slope.

    The first step is Hasofer and Lind's; later ones learn the curvature that makes theirs cycle.
    """

    def margin(u: Array) -> Array:
        return space.margins(u, searching=True)[branch]

    u, hessian, point = start, np.eye(len(start)), None
    g, tolerance = float(margin(u[None])[0]), 1e-2 if space.costly else 1e-5
    before: tuple[Array, Array, float] | None = None
    for _ in range(_ITERATIONS):
        gradient = _gradient(margin, u, g, space.costly)
        slope = float(np.linalg.norm(gradient))
        if not (slope > 1e-150 and abs(g) < 1e6 * slope):
            break
        alpha = -gradient / slope
        off_line = float(np.linalg.norm(u - (alpha @ u) * alpha))
        converged = abs(g) / slope < tolerance and off_line < max(tolerance * 3, 1e-3)
        point = DesignPoint(u, alpha, float(alpha @ u + g / slope), slope, branch, converged)
        if converged or u @ u > (FARTHEST + 3) ** 2 or space.calls + 2 * len(u) > max_calls:
            break
        if before:
            moved = u - before[0]
            hessian = _updated(hessian, moved, moved + before[2] * (gradient - before[1]))
        inward, across = np.linalg.solve(hessian, np.array([u, gradient]).T).T
        multiplier = (g - gradient @ inward) / (gradient @ across)
        penalty = 2 * max(abs(multiplier), float(np.linalg.norm(u)) / slope)
        if not (found := _descend(margin, u, g, -inward - multiplier * across, penalty)):
            break
        before, (u, g) = (u, gradient, multiplier), found
    return point


def tangents(alpha: Array) -> Array:
    """Orthonormal rows, all at right angles to the unit vector."""
    return np.linalg.svd(alpha[None]).Vh[1:]


def _settled(space: StandardSpace, point: DesignPoint | None, limit: int) -> DesignPoint | None:
    """Leave a saddle, where the surface comes nearer to the origin on either side."""
    if point is None or not point.converged or space.costly or space.dimension == 1:
        return point
    if point.beta < 0.3:
        return point
    sideways = tangents(point.alpha)
    turned = np.vstack([sideways, sideways[:-1] + sideways[1:], sideways[:-1] - sideways[1:]])
    probes = point.u + 0.2 * np.vstack([turned, -turned])
    probes *= np.linalg.norm(point.u) / np.linalg.norm(probes, axis=1)[:, None]
    g = np.nan_to_num(space.margins(probes, searching=True)[point.branch])
    if g.min() > -3e-5 * point.slope:
        return point
    other = search(space, probes[np.argmin(g)], point.branch, limit)
    return other if other and other.converged and other.beta < point.beta else point


def probes(space: StandardSpace, rng: np.random.Generator) -> Array:
    """Points on the axes and in random directions, nearest first."""
    axes = np.eye(space.dimension)
    random = rays.unit(rng.standard_normal((16, space.dimension)))
    directions = np.vstack([axes, -axes, random, -random])
    return np.vstack([radius * directions for radius in (1, 2, 3, 4, 5, 6.5, 8, 12, 20, FARTHEST)])


def _unexplained(starts: Array, point: DesignPoint) -> Array:
    """The failures that lie neither beyond the point's plane nor too far away to matter."""
    if not point.converged or point.beta <= 0:
        return starts
    near = (starts**2).sum(axis=1) < (1.5 * point.beta + 2) ** 2 + 6 * len(point.u)
    return starts[near & (starts @ point.alpha < point.beta - 1e-3)]


def points_from(space: StandardSpace, starts: Array, branch: int, limit: int) -> list[DesignPoint]:
    """Search from the origin, then from each failure that the planes so far do not explain."""
    first = _settled(space, search(space, np.zeros(space.dimension), branch, limit), limit)
    points, in_vain = [first] if first else [], 0
    starts = _unexplained(starts, first) if first else starts
    while len(starts) and in_vain < _PATIENCE + len(points) // 2 and space.calls < limit:
        found = _settled(space, search(space, starts[0], branch, limit), limit)
        starts = starts[1:][rays.unit(starts[1:]) @ rays.unit(starts[0]) < 0.95]
        others = [point.u for point in points if point.converged]
        new = found is not None and all(np.linalg.norm(found.u - u) > _SAME_POINT for u in others)
        in_vain += not (found and new and found.converged)
        if found and new:
            points.append(found)
            starts = _unexplained(starts, found)
        if len(others) > 8 + 2 * space.dimension:
            break
    return points


def design_points(space: StandardSpace, settings: Settings) -> list[DesignPoint]:
    """The design points of all branches, nearest first. Searches that failed are among them."""
    origin, limit = np.zeros(space.dimension), settings.max_calls
    origin_safe, points = space.margins(origin[None])[:, 0] > 0, list[DesignPoint]()
    if space.costly or settings.start is not None:
        start = origin if settings.start is None else settings.start
        aside = start + np.linspace(0.5, 1, space.dimension)
        for branch in range(len(origin_safe)):
            found = search(space, start, branch, limit) or search(space, aside, branch, limit)
            points += filter(None, [_settled(space, found, limit)])
    else:
        spokes = probes(space, settings.rng)
        for branch, margins in enumerate(space.margins(spokes, searching=True)):
            # The nearest safe point alone stands for an origin that fails.
            starts = spokes[margins <= 0] if origin_safe[branch] else spokes[margins > 0][:1]
            points += points_from(space, starts, branch, limit)
            space.report("searching for design points")
    points.sort(key=lambda point: point.beta)
    space.refuse_undefined(special.ndtr(-points[0].beta) if points else 0.0)
    return points
