"""Takes a plastic body from one equilibrium to the next, by Newton's method in load steps."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from structural.fem import NotConverged
from structural.fem.plane_strain import Body
from structural.fem.plasticity import Material, Response
from structural.models.model import Array

_TOLERANCE = 1e-4
_ITERATIONS = 40
_HALVINGS = 4
_SETBACK = 1.5
"""A step that multiplies the unbalanced forces by more than this is taken back."""

Zones = Sequence[tuple[NDArray[np.bool_], Material]]
"""Each material with its integration points. Points in no zone are empty space."""


class State(NamedTuple):
    """A body in equilibrium."""

    displacement: Array
    stress: Array
    sheared: NDArray[np.bool_]
    cracked: NDArray[np.bool_]
    """Where the material has yielded so far, in shear and in tension."""

    @classmethod
    def at_rest(cls, body: Body, stress: Array) -> "State":
        intact = np.zeros(len(stress), dtype=bool)
        return cls(np.zeros(body.size), stress, intact, intact)


def loaded(body: Body, zones: Zones, state: State, load: Array, steps: int, name: str) -> State:
    """The equilibrium after a further load, applied in so many steps, or in smaller ones."""
    if not load.any():
        return state
    newton, before = _Newton(body, zones, load), body.forces(state.stress)
    done, rate = 0.0, np.zeros(body.size)
    for step in range(1, steps + 1):
        ends = [step / steps]
        while ends:
            after = newton.balance(state, before + ends[-1] * load, rate * (ends[-1] - done))
            if after is not None:
                rate = (after.displacement - state.displacement) / (ends[-1] - done)
                state, done = after, ends.pop()
            elif len(ends) <= _HALVINGS:
                ends.append((done + ends[-1]) / 2)
            else:
                raise NotConverged(f"no equilibrium was found beyond {done:.0%} of {name}")
    return state


class _Newton:
    def __init__(self, body: Body, zones: Zones, load: Array) -> None:
        self.body, self.zones, self.scale = body, zones, np.linalg.norm(load)
        # Empty space needs some stiffness in the matrix, but never takes a stress.
        self.elastic = np.tile(1e-6 * zones[0][1].elasticity[:3], (len(body.areas), 1, 1))
        for points, material in zones:
            self.elastic[points] = material.elasticity[:3]

    def _respond(self, stress: Array, move: Array, forces: Array) -> tuple[Response, Array]:
        """The materials after this movement, and the forces that they leave unbalanced."""
        strain, flags = self.body.strains(move), np.zeros((2, len(stress)), dtype=bool)
        whole = Response(stress.copy(), self.elastic.copy(), *flags)
        for points, material in self.zones:
            part = material.respond(stress[points], strain[points])
            for everywhere, here in zip(whole, part, strict=True):
                everywhere[points] = here
        return whole, forces - self.body.forces(whole.stress)

    def balance(self, state: State, forces: Array, move: Array) -> State | None:
        """Equilibrium with these forces, from a guess of the movement; None if none is found.

        Yielded ground has no stiffness along its flow, so some elasticity is mixed into the
        matrix: more after a poor step, less after a good one. That leaves the answer as it is.
        """
        damping = 0.03
        now, residual = self._respond(state.stress, move, forces)
        for _ in range(_ITERATIONS):
            if np.linalg.norm(residual) < _TOLERANCE * self.scale:
                yielded = state.sheared | now.shearing, state.cracked | now.cracking
                return State(state.displacement + move, now.stress, *yielded)
            tangent = now.tangent + damping * (self.elastic - now.tangent)
            step = self.body.solver(tangent, symmetric=False)(residual)
            trial, left = self._respond(state.stress, move + step, forces)
            ratio = float(np.linalg.norm(left) / np.linalg.norm(residual))
            if not np.isfinite(ratio):
                break
            if ratio < _SETBACK or damping == 1:
                move, now, residual = move + step, trial, left
            damping = min(
                1, damping * np.interp(ratio, (0.85, 0.9, 1, _SETBACK), (0.25, 0.7, 1, 4))
            )
        return None
