"""The factor F by which c and tan φ can be divided before a body collapses.

Weakening the ground until Newton's method gives up would take any numerical failure for collapse.
With associated flow, the same limit is the greatest F at which some stress field within the
reduced envelope carries the loads. An interior-point method finds that field together with a
mechanism, and ends only when the two agree: the field shows that the body stands up to F, and the
mechanism that it then falls.

With p the mean compression and r the radius of Mohr's circle, the envelope is two cones:

    r ≤ m·(c + p·tan φ),   r ≤ f_t + p,   where m = 1/√(F² + tan²φ) is to be least.
"""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from structural.fem import NotConverged, cones
from structural.fem.plane_strain import Body
from structural.models.model import Array, Values

_TOLERANCE = 2e-4
_ITERATIONS = 120
_STRIDE = 0.3
"""The most that m changes in one step, as a share of itself."""


class Strength(NamedTuple):
    """Cohesion and tensile strength in MPa, and the friction angle in degrees."""

    cohesion: float
    friction_angle: float
    tensile_strength: float = 0.0

    @property
    def friction(self) -> float:
        return math.tan(math.radians(self.friction_angle))


class Collapse(NamedTuple):
    factor: float
    stress: Array
    """(xx, yy, xy) at each integration point, tension positive: the proof that the body stands."""
    mechanism: Array
    """Velocities of any scale: the proof that it falls."""


class _Point(NamedTuple):
    """An iterate of the method, or a step from one."""

    mobilised: float
    stress: Array
    """(xx, yy or xy, point)."""
    velocity: Array
    slack: Array
    """Where each stress lies in each cone: (component, shear or tension, point)."""
    flow: Array
    """The plastic flow that belongs to each slack."""

    def moved(self, step: "_Point", length: float) -> "_Point":
        pairs: Iterable[tuple[Any, Any]] = zip(self, step, strict=True)
        return _Point(*(a + length * b for a, b in pairs))

    @property
    def gap(self) -> float:
        """By how much the mechanism's m falls short of the stress field's."""
        return float((self.slack * self.flow).sum())


def reduce_strength(body: Body, strength: Strength, *, load: Array, pressure: Array) -> Collapse:
    """The collapse under nodal forces. `pressure` is a rough guess of the mean compression."""
    # No tension beyond the envelope's apex counts, and a cone that far out slows the method.
    apex = strength.cohesion / max(strength.friction, 0.01)
    strength = strength._replace(tensile_strength=min(strength.tensile_strength, apex))
    point = _start(body, strength, pressure)
    for _ in range(_ITERATIONS):
        system = _Linearised(body, strength, load, point)
        if system.error < _TOLERANCE:
            factor = math.sqrt(max(point.mobilised**-2 - strength.friction**2, 0))
            return Collapse(factor, point.stress.T, point.velocity)
        if not math.isfinite(system.error):
            break
        with np.errstate(all="ignore"):
            point = system.advance()
    raise NotConverged("strength reduction found no stress field and mechanism that agree")


def with_dilation(factor: float, friction_angle: float, dilation_angle: float) -> float:
    """The factor of ground that dilates less than associated flow has it, by Davis's rule.

    Such ground is as strong as associated ground with c and tan φ both multiplied by
    cos ψ·cos φ/(1 − sin ψ·sin φ), at the reduced φ (Tschuchnigg et al. 2015, procedure C).
    """
    friction, dilation = math.tan(math.radians(friction_angle)), math.radians(dilation_angle)
    low, high = 0.0, factor
    for _ in range(50):
        middle = (low + high) / 2
        phi = math.atan2(friction, middle)
        psi = min(dilation, phi)
        kept = math.cos(psi) * math.cos(phi) / max(1 - math.sin(psi) * math.sin(phi), 1e-12)
        low, high = (middle, high) if middle < kept * factor else (low, middle)
    return low


def _start(body: Body, strength: Strength, pressure: Array) -> _Point:
    mobilised = 1 / math.hypot(1, strength.friction)
    slack = np.zeros((3, 2, len(pressure)))
    pressure = pressure + 0.1 * pressure.mean()
    slack[0, 0] = mobilised * (strength.cohesion + pressure * strength.friction)
    slack[0, 1] = strength.tensile_strength + pressure
    flow = np.zeros_like(slack)
    flow[0] = mobilised / len(pressure) / slack[0]
    return _Point(mobilised, -np.outer([1, 1, 0], pressure), np.zeros(body.size), slack, flow)


class _Linearised:
    """The conditions of collapse near one iterate, and Mehrotra's step towards meeting them."""

    def __init__(self, body: Body, strength: Strength, load: Array, point: _Point) -> None:
        self.body, self.point = body, point
        # The slacks' derivatives, by the stress (component, stress, cone) and by m.
        self.by_stress = np.zeros((3, 3, 2))
        self.by_stress[0, :2] = -point.mobilised * strength.friction / 2, -0.5
        self.by_stress[1:] = np.array([[0.5, -0.5, 0], [0, 0, 1]])[:, :, None]
        self.by_mobilised = np.zeros_like(point.slack)
        pressure = -(point.stress[0] + point.stress[1]) / 2
        self.by_mobilised[0, 0] = strength.cohesion + pressure * strength.friction

        slack = self._slack(point.stress)
        slack[0] += [[point.mobilised * strength.cohesion], [strength.tensile_strength]]
        self.outside = slack - point.slack
        self.unbalanced = load - body.forces(point.stress.T)
        self.incompatible = self._strain(point.velocity) + self._gathered(point.flow)
        self.unscaled = 1 - (self.by_mobilised * point.flow).sum()
        # Each fault is weighed by what it could change in m.
        faults = (
            point.gap,
            np.abs(self.outside * point.flow).sum(),
            np.abs(self.unbalanced * point.velocity).sum(),
            np.abs(self.incompatible * point.stress).sum(),
        )
        unbalanced = np.abs(self.unbalanced).sum() / np.abs(load).sum()
        shares = [*np.divide(faults, point.mobilised), self.unscaled, unbalanced]
        self.error = float(np.abs(shares).max())

    def _slack(self, stress: Array) -> Array:
        return self.by_stress.transpose(0, 2, 1) @ stress

    def _gathered(self, flow: Array) -> Array:
        return np.tensordot(self.by_stress, flow, axes=([0, 2], [0, 1]))

    def _strain(self, velocity: Array) -> Array:
        return self.body.strains(velocity).T * self.body.areas

    def advance(self) -> _Point:
        point = self.point
        self._factorise()
        scaled = cones.times(self.scaling, point.slack)
        bold = self._step(-scaled)
        centring = (point.moved(bold, min(1, self._room(bold))).gap / point.gap) ** 2
        change = cones.times(self.scaling, bold.slack)
        aim = cones.product(change, scaled + change)
        aim[0] += min(centring, 1) * point.gap / scaled[0].size
        step = self._step(cones.quotient(aim, scaled) - scaled)
        return point.moved(step, min(1, 0.95 * self._room(step)))

    def _room(self, step: _Point) -> float:
        point = self.point
        change = max(abs(step.mobilised) / point.mobilised / _STRIDE, 1e-12)
        rooms = cones.room(point.slack, step.slack), cones.room(point.flow, step.flow)
        return min(*rooms, 1 / change)

    def _factorise(self) -> None:
        """Slacks, flows and stresses drop out point by point, which leaves a stiffness matrix."""
        self.scaling = cones.scaling(self.point.slack, self.point.flow)
        rows = np.einsum("ijcn,jkc->kicn", self.scaling, self.by_stress)
        self.root, self.unit_rows = _orthonormalised(rows)
        tangent = np.einsum("kin,kjn->nij", self.root, self.root * self.body.areas)
        self.solve = self.body.solver(tangent, symmetric=True)
        self.per_mobilised = self._response(0.0, self.by_mobilised)._replace(mobilised=1.0)

    def _response(
        self, aim: Values, outside: Array, incompatible: Values = 0.0, unbalanced: Values = 0.0
    ) -> _Point:
        """The step at a fixed m that removes these faults."""
        aim = aim - cones.times(self.scaling, outside)
        back = self.root.transpose(1, 0, 2)
        scaled = np.einsum("kicn,icn->kn", self.unit_rows, aim)
        scaled += (self.root * incompatible).sum(axis=1)
        velocity = self.solve(unbalanced - self.body.forces(cones.times(back, scaled).T))
        scaled += cones.times(self.root, self._strain(velocity))
        stress = cones.times(back, scaled)
        flow = cones.times(self.scaling, aim - np.einsum("kicn,kn->icn", self.unit_rows, scaled))
        return _Point(0.0, stress, velocity, outside + self._slack(stress), flow)

    def _step(self, aim: Array) -> _Point:
        step = self._response(aim, self.outside, self.incompatible, self.unbalanced)
        short = self.unscaled - (self.by_mobilised * step.flow).sum()
        change = short / (self.by_mobilised * self.per_mobilised.flow).sum()
        return step.moved(self.per_mobilised, change)


def _orthonormalised(rows: Array) -> tuple[Array, Array]:
    """L and Q = L·rows with orthonormal rows. Inverting rows·rowsᵀ would lose half the digits."""
    rows, root = rows.copy(), np.repeat(np.eye(3)[:, :, None], rows.shape[-1], axis=2)
    for n in range(3):
        length = np.sqrt((rows[n] ** 2).sum(axis=(0, 1)))
        rows[n] /= length
        root[n] /= length
        for later in range(n + 1, 3):
            overlap = (rows[later] * rows[n]).sum(axis=(0, 1))
            rows[later] -= overlap * rows[n]
            root[later] -= overlap * root[n]
    return root, rows
