"""The axial forces and moments that a reinforced concrete section bears together."""

from typing import NamedTuple

import numpy as np

from structural.models.model import Array

_CRUSHING_STRAIN = 0.003
_BLOCK_DEPTH = 0.8
_STEEL_MODULUS = 200_000.0
_LEAST_STEEL = 1e-7  # keeps the unloaded state inside the curve of a plain section


class Section(NamedTuple):
    """A strip one metre wide, with half of its steel at each face."""

    thickness: float
    strength: float
    reinforcement_ratio: float
    yield_strength: float
    bar_depth: float
    """From each face to the centre of its bars."""

    def capacity(self) -> tuple[Array, Array]:
        """Axial force (compression positive) and moment, from pure tension to pure compression.

        One face is at the crushing strain and plane sections stay plane. Concrete carries its
        strength over .8 of the depth of the neutral axis, and no tension.
        """
        t = self.thickness
        neutral = t * np.concatenate(
            [
                np.geomspace(1e-9, 0.02, 60),
                np.linspace(0.025, 1.25, 246),
                np.geomspace(1.3, 1e9, 40),
            ]
        )
        block = np.minimum(_BLOCK_DEPTH * neutral, t)
        axial, moment = self.strength * block, self.strength * block * (t - block) / 2
        area = max(self.reinforcement_ratio, _LEAST_STEEL) * t / 2
        for depth in (self.bar_depth, t - self.bar_depth):
            stress = _STEEL_MODULUS * _CRUSHING_STRAIN * (1 - depth / neutral)
            force = area * np.clip(stress, -self.yield_strength, self.yield_strength)
            axial, moment = axial + force, moment + force * (t / 2 - depth)
        moment[[0, -1]] = 0.0
        return axial, moment

    def utilisation(self, axial: Array, moment: Array) -> Array:
        """The load over the capacity at the same eccentricity. The section fails from 1."""
        n, m = self.capacity()
        moment = np.abs(moment)
        angles = np.maximum.accumulate(np.arctan2(m / self.thickness, -n))
        edge = np.searchsorted(angles, np.arctan2(moment / self.thickness, -axial))
        edge = np.clip(edge, 1, len(n) - 1)
        dn, dm = n[edge] - n[edge - 1], m[edge] - m[edge - 1]
        return (axial * dm - moment * dn) / (n[edge] * dm - m[edge] * dn)
