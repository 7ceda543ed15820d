"""Perfectly plastic Mohr–Coulomb ground with a tension cut-off, in plane strain.

Tension is positive. A stress is (xx, yy, xy, zz), and a strain is (xx, yy, 2·xy).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from structural.models.model import Array
from structural.models.rock_mass import flow_factor

# The planes that can hold a stress with σ₁ ≥ σ₂ ≥ σ₃: shear between 1 and 3, 1 and 2, 2 and 3
# (numbered 0 to 2), and tension along 1, 2 and 3 (numbered 3 to 5). Four planes meet in one corner,
# which therefore takes two entries.
_FACES_EDGES_AND_CORNERS = (
    (0,), (3,), (0, 1), (0, 2), (0, 3), (3, 4), (0, 1, 3), (0, 3, 4), (0, 2, 4), (3, 4, 5),
)  # fmt: skip
_SHEARS = np.array([min(planes) < 3 for planes in _FACES_EDGES_AND_CORNERS])
_CRACKS = np.array([max(planes) >= 3 for planes in _FACES_EDGES_AND_CORNERS])


class Response(NamedTuple):
    """The material at each integration point after a strain increment."""

    stress: Array
    tangent: Array
    """The derivative of the stress in the plane by the increment."""
    shearing: NDArray[np.bool_]
    cracking: NDArray[np.bool_]


@dataclass(frozen=True)
class Material:
    """Angles are in degrees. The tensile strength counts up to the envelope's apex, c/tan φ."""

    modulus: float
    poisson: float
    cohesion: float
    friction_angle: float
    dilation_angle: float
    tensile_strength: float = 0.0

    @cached_property
    def elasticity(self) -> Array:
        """From a strain to a stress, out-of-plane component included."""
        matrix = np.zeros((4, 3))
        matrix[[0, 1, 3], :2], matrix[2, 2] = self._principal[:, :2], self._shear_modulus
        return matrix

    @property
    def _shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    @cached_property
    def _principal(self) -> Array:
        return 2 * self._shear_modulus * (np.eye(3) + self.poisson / (1 - 2 * self.poisson))

    @cached_property
    def _envelope(self) -> tuple[Array, Array]:
        """Admissible principal stresses have normals·σ ≤ limits."""
        slope = float(flow_factor(self.friction_angle))
        compressive = 2 * self.cohesion * math.sqrt(slope)
        tensile = min(self.tensile_strength, compressive / max(slope - 1, 1e-12))
        return _planes(slope), np.repeat([compressive / slope, tensile], 3)

    @cached_property
    def _returns(self) -> tuple[Array, Array]:
        """For each face, edge and corner, two affine maps of the trial stress.

        One gives the returned stress. The other gives nine numbers, none of which is above zero
        if this return is the right one: the six yield functions, and minus each plastic multiplier.
        """
        normals, limits = self._envelope
        flows = _planes(float(flow_factor(self.dilation_angle))) @ self._principal
        excess = np.column_stack([normals, -limits])
        count = len(_FACES_EDGES_AND_CORNERS)
        stresses, checks = np.zeros((count, 3, 4)), np.zeros((9, count, 4))
        for n, planes in enumerate(map(list, _FACES_EDGES_AND_CORNERS)):
            multipliers = np.linalg.solve(normals[planes] @ flows[planes].T, excess[planes])
            stresses[n] = np.eye(3, 4) - flows[planes].T @ multipliers
            checks[:6, n] = normals @ stresses[n] - np.outer(limits, [0, 0, 0, 1])
            checks[6 : 6 + len(planes), n] = -self._shear_modulus * multipliers
        return stresses, checks

    def utilisation(self, compressions: Sequence[float]) -> float:
        """The radius of Mohr's circle for these principal stresses, over the greatest it may be."""
        most, least, phi = max(compressions), min(compressions), math.radians(self.friction_angle)
        return (most - least) / (2 * self.cohesion * math.cos(phi) + (most + least) * math.sin(phi))

    def respond(self, stress: Array, strain: Array) -> Response:
        """Backward Euler from `stress`. The envelope is made of planes, so the return is exact."""
        trial = stress + strain @ self.elasticity.T
        centre, half = (trial[:, 0] + trial[:, 1]) / 2, (trial[:, 0] - trial[:, 1]) / 2
        radius = np.hypot(half, trial[:, 2])
        principal = np.column_stack([centre + radius, centre - radius, trial[:, 3]])
        major, minor = np.maximum(centre + radius, trial[:, 3]), np.minimum(*principal.T[1:])
        normals, limits = self._envelope
        at = np.flatnonzero((major + normals[0, 2] * minor > limits[0]) | (major > limits[3]))

        returned, stiffness, kind = self._return(principal[at])
        apart = radius[at] > 1e-12 * np.abs(principal[at]).max(axis=1)
        angle = np.arctan2(trial[at, 2], half[at])
        cos, sin = np.cos(angle), np.sin(angle)
        axes = np.array([[1 + cos, 1 - cos, sin], [1 - cos, 1 + cos, -sin]]).transpose(2, 0, 1) / 2
        trial[at, :3], trial[at, 3] = (returned[:, :2, None] * axes).sum(axis=1), returned[:, 2]

        # Turning the principal axes costs stiffness in proportion to the shrunken Mohr's circle.
        shrunk = (returned[:, 0] - returned[:, 1]) / (2 * np.where(apart, radius[at], np.inf))
        turn = np.column_stack([-sin, sin, cos])
        tangent = np.tile(self.elasticity[:3], (len(trial), 1, 1))
        tangent[at] = axes.transpose(0, 2, 1) @ stiffness @ axes + (
            (self._shear_modulus * shrunk)[:, None, None] * turn[:, :, None] * turn[:, None, :]
        )
        shearing, cracking = np.zeros((2, len(trial)), dtype=bool)
        shearing[at], cracking[at] = _SHEARS[kind], _CRACKS[kind]
        return Response(trial, tangent, shearing, cracking)

    def _return(self, principal: Array) -> tuple[Array, Array, NDArray[np.intp]]:
        """The returned principal stresses, their stiffness in the plane, and where they landed."""
        stresses, checks = self._returns
        order = np.argsort(-principal, axis=1, kind="stable")
        rank, rows = np.argsort(order, axis=1), np.arange(len(principal))[:, None]
        trial = np.column_stack([principal[rows, order], np.ones(len(principal))])
        kind = (checks @ trial.T).max(axis=0).argmin(axis=0)
        returned = np.einsum("nij,nj->ni", stresses[kind], trial)[rows, rank]
        stiffness = stresses[:, :, :3] @ self._principal
        return returned, stiffness[kind[:, None, None], rank[:, :2, None], rank[:, None, :2]], kind


def _planes(slope: float) -> Array:
    shear = np.array([[1, 0, -1 / slope], [1, -1 / slope, 0], [0, 1, -1 / slope]])
    return np.vstack([shear, np.eye(3)])
