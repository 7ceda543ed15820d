"""Radial heat conduction in the rock round a cavern (Damasceno 2022, eq. 2.5), in SI units."""

import numpy as np

from structural.models.model import Array

_NODES = 60


class RockHeat:
    """ρc·∂T/∂t = k·(∂²T/∂r² + ∂T/∂r / r) by finite volumes, driven by a heat flux at the wall.

    The warming is held as the amplitudes of the grid's modes. Each decays by itself, so a step
    of constant flux is exact in time and loses no heat. The grid is fine enough for changes that
    take `shortest` seconds, and reaches farther than heat does in `longest`.
    """

    def __init__(
        self,
        *,
        radius: Array,
        conductivity: Array,
        heat_capacity: Array,
        shortest: Array,
        longest: Array,
    ) -> None:
        diffusivity = conductivity / heat_capacity
        first, last = 0.2 * np.sqrt(diffusivity * shortest), 8 * np.sqrt(diffusivity * longest)
        self.distance = np.geomspace(first, first + last, _NODES, axis=-1) - first[..., None]
        r = 1 + self.distance / radius[..., None]
        faces = np.concatenate([r[..., :1], (r[..., 1:] + r[..., :-1]) / 2, r[..., -1:]], axis=-1)
        # Both are per square metre of wall.
        capacity = (heat_capacity * radius)[..., None] * np.diff(faces**2) / 2
        conductance = (conductivity / radius)[..., None] / np.diff(np.log(r))
        gradient = np.diff(np.eye(_NODES), axis=0) / np.sqrt(capacity)[..., None, :]
        stiffness = gradient.swapaxes(-1, -2) @ (conductance[..., None] * gradient)
        rates, shapes = np.linalg.eigh(stiffness)
        self._rates = np.maximum(rates, 1e-30)
        self._shapes = shapes / np.sqrt(capacity)[..., None]
        self._wall = self._shapes[..., 0, :]

    def over(self, seconds: Array, modes: Array) -> tuple[Array, Array]:
        """The modes after this time with no flux, and what a flux of 1 W/m² adds to them."""
        decay = np.expm1(-self._rates * np.asarray(seconds)[..., None])
        return modes * (1 + decay), -decay / self._rates * self._wall

    def at_wall(self, modes: Array) -> Array:
        """The warming of the wall."""
        return (self._wall * modes).sum(axis=-1)

    def profile(self, modes: Array) -> Array:
        """The warming at each `distance`."""
        return (self._shapes @ modes[..., None])[..., 0]
