"""Half a symmetric liner, as curved beams on ground springs that act in compression only."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

from structural.fem import NotConverged
from structural.fem.outline import Stations
from structural.models.model import Array

_SHEAR_SHARE = 5 / 6 / (2 * 1.2)  # κ·G/E for a rectangle of concrete
_MOST_ITERATIONS = 100
_SLACK = 1e-7
"""The share of its stiffness that a lifted spring keeps, so that the matrix is never singular."""


class Frame:
    """Timoshenko beams, one metre wide: quadratic, and integrated at two points so as not to lock.

    The unknowns of a node are its horizontal and vertical displacement and its rotation.
    """

    def __init__(self, stations: Stations, *, modulus: float, thickness: float) -> None:
        self.stations = stations
        mesh = skfem.MeshLine(np.arange(0.0, len(stations.along), 2))
        self._scalar = skfem.Basis(mesh, skfem.ElementLineP2(), intorder=3)
        self._basis = self._scalar.with_element(skfem.ElementVector(skfem.ElementLineP2(), 3))
        self._node = np.rint(self._scalar.doflocs[0]).astype(int)
        self.dofs = np.zeros((3, len(self._node)), dtype=int)
        self.dofs[:, self._node] = self._basis.split_indices()
        slope = np.array([self._scalar.interpolate(x[self._node]).grad[0] for x in stations.points])
        self._length = np.hypot(*slope)
        self._tangent = slope / self._length
        self._rigidities = modulus * thickness * np.array([1, _SHEAR_SHARE, thickness**2 / 12])

        def energy(u: Any, v: Any, _: Any) -> Array:
            pairs = self._strains(u) * self._strains(v)
            return np.tensordot(self._rigidities, pairs, 1) * self._length

        self.stiffness = skfem.BilinearForm(energy).assemble(self._basis)
        shares = skfem.LinearForm(lambda v, _: v * self._length).assemble(self._scalar)
        self.tributary = np.zeros(len(shares))
        """The length of liner that each node stands for."""
        self.tributary[self._node] = shares
        rows = np.tile(np.arange(len(shares)), 2)
        self.outward = sparse.csr_array(
            (stations.normals.ravel(), (rows, self.dofs[:2].ravel())), (len(shares), self._basis.N)
        )
        """From the unknowns to each node's displacement into the ground."""
        on_axis = self.dofs[[0, 2]][:, [0, -1]]
        self.free = np.setdiff1d(np.arange(self._basis.N), on_axis)

    def _strains(self, u: Any) -> Array:
        """Stretch, shear and change of curvature."""
        (dx, dy, curvature), (tx, ty) = u.grad[:, 0] / self._length, self._tangent
        return np.array([tx * dx + ty * dy, tx * dy - ty * dx - u[2], curvature])

    def load(self, traction: Array) -> Array:
        """Nodal forces from the horizontal and vertical force per length at each node (MPa)."""
        forces = np.zeros(self._basis.N)
        forces[self.dofs[:2]] = traction * self.tributary
        return forces

    def section_forces(self, u: Array) -> tuple[Array, Array]:
        """At the elements' ends, from the crown down: the axial force (MN/m, compression positive)
        and the moment (MNm/m, positive when the inner face is in tension)."""
        at_gauss = self._rigidities[:, None, None] * self._strains(self._basis.interpolate(u))
        mean, rise = at_gauss.mean(axis=2), np.diff(at_gauss, axis=2)[..., 0] * 3**0.5 / 2
        # A moment peaks at a node, so each element's straight line is carried out to its ends.
        starts, ends = mean - rise, mean + rise
        nodal = np.hstack([starts[:, :1], (ends[:, :-1] + starts[:, 1:]) / 2, ends[:, -1:]])
        return -nodal[0], nodal[2]


class Sensitivity(NamedTuple):
    """Derivatives with respect to one parameter."""

    crown: float
    axial: Array
    moment: Array


@dataclass(frozen=True)
class Equilibrium:
    frame: Frame
    displacement: Array
    in_contact: Array
    """Whether each node presses on the ground."""
    _factors: Any

    @property
    def crown(self) -> float:
        """How far the crown sinks (m)."""
        return float(-self.displacement[self.frame.dofs[1, 0]])

    def sensitivity(self, springs: Array) -> Sensitivity:
        """To a parameter that changes the springs' moduli at the rates given, node by node.

        Differentiating K·u = f gives K·du = −dK·u, which needs no new factorisation.
        """
        frame = self.frame
        pressing = frame.outward @ self.displacement * self.in_contact
        change = np.zeros_like(self.displacement)
        residual = -frame.outward.T @ (springs * frame.tributary * pressing)
        change[frame.free] = self._factors.solve(residual[frame.free])
        return Sensitivity(float(-change[frame.dofs[1, 0]]), *frame.section_forces(change))


def equilibrium(frame: Frame, springs: Array, load: Array) -> Equilibrium:
    """Solve with the springs (MPa/m at each node) that are compressed, until that set settles."""
    in_contact = np.ones(len(springs), dtype=bool)
    for _ in range(_MOST_ITERATIONS):
        active = sparse.diags_array(springs * frame.tributary * np.where(in_contact, 1, _SLACK))
        stiffness = sparse.csc_array(frame.stiffness + frame.outward.T @ active @ frame.outward)
        factors = splu(stiffness[frame.free][:, frame.free])
        u = np.zeros(len(load))
        u[frame.free] = factors.solve(load[frame.free])
        pressing = frame.outward @ u
        wrong = np.abs(pressing[in_contact != (pressing > 0)])
        if not np.isfinite(u).all():
            break
        if wrong.max(initial=0) <= 1e-10 * np.abs(pressing).max():
            return Equilibrium(frame, u, in_contact, factors)
        in_contact = pressing > 0
    raise NotConverged("the contact between liner and ground did not settle")
