"""An unlined opening under the weight of the ground, in plane strain. Half of it is meshed."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from structural.fem import NotConverged
from structural.fem.outline import Outline
from structural.fem.plane_strain import Body
from structural.fem.strength_reduction import Collapse, Strength, reduce_strength
from structural.models.model import Array

_REACH = 3
"""The ground is held at this many times the floor's depth plus the width."""
_LEAST_COHESION = 0.03
"""Over unit weight times height. With less, the factor can be too near zero to find."""


@dataclass(frozen=True)
class Opening:
    """What the mesh depends on."""

    outline: Outline
    cover: float
    """From the crown up to the ground surface."""
    per_quarter: int
    """Elements along a quarter circle of the wall."""

    @property
    def surface(self) -> float:
        return self.outline.height + self.cover


@functools.lru_cache(maxsize=8)
def collapse(opening: Opening, strength: Strength, unit_weight: float, support: float) -> Collapse:
    """The safety factor of ground of this weight (MN/m³), with a pressure (MPa) on the wall."""
    body = ground(opening)
    load = unit_weight * body.weight + support * body.pressure()
    overburden = unit_weight * (opening.surface - body.points[1])
    try:
        return reduce_strength(body, strength, load=load, pressure=overburden + support)
    except NotConverged:
        least = _LEAST_COHESION * unit_weight * opening.outline.height
        if strength.cohesion >= least:
            raise
    # Weakening c alone harms less than weakening c and tan φ alike, so this is a lower bound.
    firmer = collapse(opening, Strength(least, strength.friction_angle), unit_weight, support)
    return firmer._replace(factor=firmer.factor * strength.cohesion / least)


@functools.lru_cache(maxsize=3)
def ground(opening: Opening) -> Body:
    """Rows of elements run from the wall to the free surface, or to where the ground is held."""
    stations = opening.outline.stations(opening.per_quarter)
    corners = _rays(opening, stations.points[:, ::2], stations.normals[:, ::2])
    grid = np.zeros((2, 2 * corners.shape[1] - 1, 2 * corners.shape[2] - 1))
    grid[:, ::2, ::2] = corners
    grid[:, ::2, 1::2] = (corners[:, :, :-1] + corners[:, :, 1:]) / 2
    grid[:, 1::2] = (grid[:, :-2:2] + grid[:, 2::2]) / 2
    # The wall's curve fades outwards, which leaves the surface flat.
    bulge = stations.points[:, 1::2] - grid[:, 1::2, 0]
    grid[:, 1::2] += bulge[:, :, None] * np.linspace(1, 0, grid.shape[2])
    held = np.zeros(grid.shape, dtype=bool)
    held[0, [0, -1]] = True
    held[:, grid[1, :, -1] < opening.surface * (1 - 1e-9), -1] = True
    return Body(grid, held)


def _rays(opening: Opening, wall: Array, normals: Array) -> Array:
    """The elements' corners, ever wider apart along rays square to the wall."""
    reach = _REACH * (opening.surface + 2 * opening.outline.radius)
    rise = opening.surface - wall[1]
    # The first ray that would miss the surface is tilted up to it, so that all of it is free.
    first = int(np.argmax(rise > reach * normals[1]))
    normals, lengths = normals.copy(), np.full(len(rise), reach)
    normals[:, first] = math.sqrt(1 - (rise[first] / reach) ** 2), rise[first] / reach
    lengths[:first] = rise[:first] / normals[1, :first]
    scale = 0.3 * opening.outline.radius
    logs = np.log1p(lengths / scale)[:, None]
    # Long and short rays start alike, which keeps the elements near the wall square.
    near, share = min(logs.min(), 2.0), np.linspace(0, 1, math.ceil(1.5 * opening.per_quarter) + 1)
    distance = scale * np.expm1(near * share + (logs - near) * share**3)
    return wall[:, :, None] + normals[:, :, None] * distance
