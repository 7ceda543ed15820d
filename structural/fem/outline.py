"""The wall of a cavern or tunnel: a round roof, a straight wall, a corner and a dished invert."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from structural.models.model import Array

PARTS = ("roof", "wall", "corner", "invert")


class Stations(NamedTuple):
    """The nodes of quadratic elements along the right half of an outline, from the crown down."""

    points: Array
    """Distance from the axis, and height above the lowest point."""
    normals: Array
    """Unit vectors into the ground."""
    along: Array
    """Distance from the crown."""
    parts: Array
    """For each element, the index of its part in `PARTS`."""


@dataclass(frozen=True)
class Outline:
    """All parts join without a kink. An invert as high as the radius is a half circle."""

    radius: float
    height: float
    invert_height: float
    corner_radius: float

    @classmethod
    def nearest(cls, radius: float, height: float, invert: float, corner: float) -> "Outline":
        """The outline nearest to dimensions that a distribution's tail may have made impossible."""
        radius = max(radius, 0.01)
        invert = min(max(invert, 0.02 * radius), radius)
        corner = min(max(corner, 0.01 * radius), invert)
        return cls(radius, max(height, radius + invert), invert, corner)

    def _pieces(self) -> list[tuple[float, float]]:
        """The length of each part, and the angle through which it turns."""
        inset, dish = self.radius - self.corner_radius, self.invert_height - self.corner_radius
        # The invert spans `inset` between the corners' centres and sags by `dish`.
        turn = 2 * math.atan2(dish, inset) if inset > 0 else 0.0
        length = turn * (self.corner_radius + inset / math.sin(turn)) if turn else inset
        return [
            (self.radius * math.pi / 2, math.pi / 2),
            (self.height - self.radius - self.invert_height, 0.0),
            (self.corner_radius * (math.pi / 2 - turn), math.pi / 2 - turn),
            (length, turn),
        ]

    def stations(self, per_quarter: int) -> Stations:
        """About so many elements for each right angle turned, and shorter ones near the corner."""
        points, angles, along, parts = [np.array([[0.0], [self.height]])], [0.0], [0.0], []
        for part, (length, turn) in enumerate(self._pieces()):
            if length < 1e-6 * self.radius:
                continue
            shares = self._shares(PARTS[part], length, turn, per_quarter)
            # A chord has the direction of the tangent halfway along its arc.
            chord = length * shares * np.sinc(turn * shares / (2 * np.pi))
            halfway = angles[-1] + turn * shares / 2
            points.append(
                points[-1][:, -1:] + chord * np.array([np.cos(halfway), -np.sin(halfway)])
            )
            angles += list(angles[-1] + turn * shares)
            along += list(along[-1] + length * shares)
            parts += [part] * (len(shares) // 2)
        nodes = np.hstack(points)
        nodes[0, -1] = 0.0
        normals = np.array([np.sin(angles), np.cos(angles)])
        return Stations(nodes, normals, np.array(along), np.array(parts))

    def _shares(self, part: str, length: float, turn: float, per_quarter: int) -> Array:
        """Where the nodes after the first lie along one part, from 0 to 1."""
        step = math.pi / 2 / per_quarter
        if part in ("roof", "corner"):
            count = max(1, math.ceil(turn / step * (1.5 if part == "corner" else 1) - 1e-9))
            return np.linspace(0, 1, 2 * count + 1)[1:]
        # Elements grow with the distance from the corner, up to the size of those on the roof.
        distance = np.linspace(0, length, 400)
        sizes = step * np.minimum(self.corner_radius / 1.5 + distance, self.radius)
        counted = np.concatenate([[0], np.cumsum(np.diff(distance) * 2 / (sizes[1:] + sizes[:-1]))])
        ends = np.interp(np.linspace(0, counted[-1], math.ceil(counted[-1]) + 1), counted, distance)
        ends = (ends if part == "invert" else length - ends[::-1]) / length
        return np.column_stack([(ends[:-1] + ends[1:]) / 2, ends[1:]]).ravel()
