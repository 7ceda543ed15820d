"""Directional simulation."""

import numpy as np

from structural.distributions import Array
from structural.methods import rays
from structural.methods.estimate import Estimate, Settings
from structural.methods.tally import sample_to_precision
from structural.standard_space import StandardSpace

_STEPS = 24
_HALVINGS = 10
_NEGLIGIBLE = 1e-22


def directional_simulation(space: StandardSpace, settings: Settings) -> Estimate:
    """Directional simulation: the mean, over random directions, of the failed share of each ray.

    Each ray is scanned in steps, so it may enter and leave failure several times. A failed
    stretch shorter than a step, about 0.4 standard deviations, can be missed.
    """
    radii = np.linspace(0, rays.reach(space.dimension, _NEGLIGIBLE), _STEPS + 1)
    origin_failed = space.margin(np.zeros((1, space.dimension)))[0] <= 0

    def fails(u: Array) -> np.ndarray:
        return ~(space.margin(u, searching=True) > 0)

    def draw(count: int) -> Array:
        directions = rays.unit(settings.rng.standard_normal((count, space.dimension)))
        failed = np.full((count, _STEPS + 1), origin_failed)
        for i in range(1, _STEPS + 1):
            failed[:, i] = fails(radii[i] * directions)
        ray, step = np.nonzero(failed[:, :-1] != failed[:, 1:])
        roots, move = np.zeros((count, _STEPS)), radii[1] / 2
        roots[ray, step] = radii[step] + move
        for _ in range(_HALVINGS if len(ray) else 0):
            move /= 2
            as_inside = fails(roots[ray, step, None] * directions[ray]) == failed[ray, step]
            roots[ray, step] += np.where(as_inside, move, -move)
        mass = rays.failed_mass(space.dimension, radii, failed, roots).sum(axis=1)
        return np.log(mass[mass > 0])

    estimate = sample_to_precision(space, settings, draw, first=200, cost=_STEPS + _HALVINGS)
    space.refuse_undefined(estimate.probability)
    return estimate
