"""An axisymmetric lined cavern in elastic rock under a free ground surface."""

import functools
import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy import sparse

from structural.fem import NotConverged
from structural.fem.outline import PARTS, Outline, Stations
from structural.models.model import Array

_REACH = 12
"""The rock is held at this many cavern heights, where its displacement has died away."""
_CONCRETE_POISSON, _STEEL_POISSON = 0.2, 0.3


@dataclass(frozen=True)
class Cavern:
    """What the mesh depends on. `outline` is the gas side of the lining."""

    outline: Outline
    cover: float
    """From the crown up to the ground surface."""
    concrete_thickness: float
    per_quarter: int = 8
    """Elements along a quarter circle of the wall."""


class WallStrains(NamedTuple):
    """Strains of the steel lining for a gas pressure of 1 MPa, at three points an element."""

    along: Array
    """Distance from the crown, along the wall."""
    hoop: Array
    meridional: Array
    parts: tuple[str, ...]
    grid: Array
    """The mesh's nodes: (radius or height, along the wall, away from it)."""
    displacement: Array
    """At the same nodes."""

    @property
    def largest(self) -> Array:
        """Compression counts too: a weld cracks under a range of either sign."""
        return np.maximum(np.abs(self.hoop), np.abs(self.meridional))

    @property
    def worst_part(self) -> str:
        return self.parts[int(np.argmax(self.largest))]


@functools.lru_cache(maxsize=16)
def wall_strains(
    cavern: Cavern,
    *,
    rock_modulus: float,
    poisson: float,
    concrete_modulus: float,
    cracked: bool,
    steel_stiffness: float,
) -> WallStrains:
    """Solve for a unit pressure. `steel_stiffness` is the lining's modulus times its thickness.

    Cracked concrete passes pressure and shear to the rock, but carries nothing along the wall.
    """
    system = _system(cavern)
    shear = rock_modulus / (2 * (1 + poisson))
    stiffness = (
        shear * system.rock_shear
        + 2 * shear * poisson / (1 - 2 * poisson) * system.rock_bulk
        + concrete_modulus * (system.cracked_concrete if cracked else system.intact_concrete)
        + steel_stiffness * system.steel
    )
    u = skfem.solve(*skfem.condense(stiffness.tocsr(), system.load, D=system.held))
    if not np.isfinite(u).all():
        raise NotConverged("the cavern's stiffness matrix is singular")
    return WallStrains(
        system.along,
        system.hoop @ u,
        system.meridional @ u,
        system.parts,
        system.grid,
        u[system.dofs],
    )


class _System:
    """The mesh, and each material's stiffness matrix for a unit modulus."""

    def __init__(self, cavern: Cavern) -> None:
        stations = cavern.outline.stations(cavern.per_quarter)
        self.grid, layers, at_surface = _grid(cavern, stations)
        # Quadratic elements on a grid of whole numbers, which is then bent into shape.
        plain = skfem.MeshQuad.init_tensor(*(np.arange(0.0, n, 2) for n in self.grid.shape[1:]))
        mesh = skfem.MeshQuad2.from_mesh(plain)
        i, j = np.rint(mesh.doflocs).astype(int)
        mesh = replace(mesh, doflocs=np.ascontiguousarray(self.grid[:, i, j]))
        ring = plain.p[1, plain.t].mean(axis=0)

        element, in_concrete = skfem.ElementVector(skfem.ElementQuad2()), ring < 2 * layers
        rock = skfem.Basis(mesh, element, intorder=5, elements=np.flatnonzero(~in_concrete))
        self.dofs = np.zeros(self.grid.shape, dtype=int)
        self.dofs[:, i, j] = rock.split_indices()
        self.rock_bulk, self.rock_shear = _bulk.assemble(rock), _shear.assemble(rock)
        self.intact_concrete = self.cracked_concrete = 0 * self.rock_bulk
        if layers:
            concrete = skfem.Basis(mesh, element, intorder=5, elements=np.flatnonzero(in_concrete))
            normals = np.zeros(rock.N)
            normals[self.dofs] = stations.normals[:, :, None]
            self._concrete(concrete, np.array(concrete.interpolate(normals)))
        self._lining(stations, rock.N)
        on_axis, far = self.dofs[0, [0, -1]], self.dofs[:, ~at_surface, -1]
        self.held = np.union1d(on_axis, far)

    def _concrete(self, basis: skfem.Basis, normals: Array) -> None:
        shear = 1 / (2 * (1 + _CONCRETE_POISSON))
        lame = 2 * shear * _CONCRETE_POISSON / (1 - 2 * _CONCRETE_POISSON)
        self.intact_concrete = shear * _shear.assemble(basis) + lame * _bulk.assemble(basis)

        def across(u: Any) -> tuple[Array, Array]:
            (rr, zz, _, rz), (a, b) = _strains(u, 1.0), normals
            return a * a * rr + b * b * zz + a * b * rz, 2 * a * b * (rr - zz) + (
                b * b - a * a
            ) * rz

        def energy(u: Any, v: Any, w: Any) -> Array:
            (squeeze_u, slip_u), (squeeze_v, slip_v) = across(u), across(v)
            return (squeeze_u * squeeze_v + shear * slip_u * slip_v) * w.x[0]

        self.cracked_concrete = skfem.BilinearForm(energy).assemble(basis)

    def _lining(self, stations: Stations, size: int) -> None:
        """The steel as a membrane on the wall's nodes, and the gas pressure on it."""
        count = len(stations.along)
        line = skfem.Basis(
            skfem.MeshLine(np.arange(0.0, count, 2)), skfem.ElementLineP2(), intorder=5
        )
        node = np.rint(line.doflocs[0]).astype(int)[line.element_dofs]
        rows = np.broadcast_to(np.arange(line.dx.size).reshape(line.dx.shape), (3, *line.dx.shape))
        where = (rows.ravel(), np.broadcast_to(node[:, :, None], rows.shape).ravel())
        value = sparse.csr_array((np.ravel([np.array(f) for (f,) in line.basis]), where))
        slope = sparse.csr_array((np.ravel([f.grad[0] for (f,) in line.basis]), where))
        radial, upward = (
            sparse.csr_array((np.ones(count), (np.arange(count), dofs)), shape=(count, size))
            for dofs in self.dofs[:, :, 0]
        )
        r, (dr, dz) = value @ stations.points[0], (slope @ stations.points.T).T
        scaled, weight = sparse.diags_array, line.dx.ravel() * r
        self.hoop = scaled(1 / r) @ value @ radial
        stretch = scaled(dr) @ slope @ radial + scaled(dz) @ slope @ upward
        self.meridional = scaled(1 / (dr**2 + dz**2)) @ stretch
        area, a, b = scaled(weight * np.hypot(dr, dz)), self.hoop, self.meridional
        membrane = a.T @ area @ (a + _STEEL_POISSON * b) + b.T @ area @ (b + _STEEL_POISSON * a)
        self.steel = sparse.csr_matrix(membrane) / (1 - _STEEL_POISSON**2)
        self.load = (value @ radial).T @ (-dz * weight) + (value @ upward).T @ (dr * weight)
        self.along = value @ stations.along
        self.parts = tuple(PARTS[int(part)] for part in np.repeat(stations.parts, 3))


_system = functools.lru_cache(maxsize=3)(_System)


def _grid(cavern: Cavern, stations: Stations) -> tuple[Array, int, NDArray[np.bool]]:
    """Nodes on rays square to the wall: through the concrete, then ever wider apart in the rock.

    Also the number of layers of concrete, and which rays end at the ground surface.
    """
    outline, thickness = cavern.outline, cavern.concrete_thickness
    reach = _REACH * outline.height + 2 * cavern.cover
    rise = outline.height + cavern.cover - stations.points[1]
    to_surface = rise / np.maximum(stations.normals[1], 1e-9)
    in_rock = np.minimum(to_surface, reach) - thickness
    scale = outline.corner_radius / 1.5
    rings = math.ceil(0.3 * cavern.per_quarter * math.log1p(reach / scale))
    layers = math.ceil(cavern.per_quarter / 4) if thickness > 0 else 0
    rock = scale * np.expm1(np.log1p(in_rock / scale)[:, None] * np.linspace(0, 1, 2 * rings + 1))
    concrete = np.tile(np.linspace(0, thickness, 2 * layers + 1)[:-1], (len(rise), 1))
    distance = np.hstack([concrete, thickness + rock])
    grid = stations.points[:, :, None] + stations.normals[:, :, None] * distance
    return grid, layers, to_surface < reach


def _strains(u: Any, r: Any) -> tuple[Array, Array, Array, Array]:
    """Radial, vertical and hoop strain, and the engineering shear strain."""
    return u.grad[0, 0], u.grad[1, 1], u[0] / r, u.grad[0, 1] + u.grad[1, 0]


@skfem.BilinearForm
def _bulk(u: Any, v: Any, w: Any) -> Array:
    return sum(_strains(u, w.x[0])[:3]) * sum(_strains(v, w.x[0])[:3]) * w.x[0]


@skfem.BilinearForm
def _shear(u: Any, v: Any, w: Any) -> Array:
    a, b = _strains(u, w.x[0]), _strains(v, w.x[0])
    return (2 * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) + a[3] * b[3]) * w.x[0]
