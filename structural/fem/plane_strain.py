"""A plane body of eight-node elements on a bent grid, and the algebra of its equilibrium."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import lapack

from structural.fem import NotConverged
from structural.models.model import Array


class Body:
    """Elements have 2×2 integration points: with more, they lock under plastic flow.

    `grid` has the nodes of quadratic elements, as (x or y, row, column), and `held` is True where
    such a displacement is zero. Vectors of forces and displacements leave those out. Values at
    integration points come four to an element, and the elements row by row.
    """

    def __init__(self, grid: Array, held: NDArray[np.bool_]) -> None:
        self.grid, self.shape = grid.copy(), (grid.shape[1] // 2, grid.shape[2] // 2)
        # An element has no node at its centre: the geometry's must be where the other eight put it.
        ring = self.around(grid)
        self.grid[:, 1::2, 1::2] = ring[..., 1::2].sum(-1) / 2 - ring[..., ::2].sum(-1) / 4
        self.cells = np.moveaxis(ring, 0, -1).reshape(-1, 8, 2)

        plain = skfem.MeshQuad.init_tensor(*(np.arange(0.0, n, 2) for n in grid.shape[1:]))
        mesh = skfem.MeshQuad2.from_mesh(plain)
        i, j = np.rint(mesh.doflocs).astype(int)
        mesh = replace(mesh, doflocs=np.ascontiguousarray(self.grid[:, i, j]))
        by_rows = np.lexsort(plain.p[:, plain.t].mean(axis=1)[::-1])
        basis = skfem.Basis(mesh, skfem.ElementQuadS2(), intorder=3, elements=by_rows)
        if np.ptp(np.sign(basis.mapping.detDF(basis.X))):
            raise NotConverged("these dimensions give a mesh that folds over")
        self.points = np.array(basis.global_coordinates()).reshape(2, -1)
        self.areas = basis.dx.ravel()

        self._number(held)
        nodes = basis.element_dofs
        dofs = np.hstack([self._dofs[axis, i[nodes], j[nodes]].T for axis in (0, 1)])
        dx, dy = np.stack([shape.grad for (shape,) in basis.basis], axis=-1)
        rows = ([dx, 0 * dx], [0 * dy, dy], [dy, dx])
        self._gradients = np.stack([np.concatenate(row, axis=-1) for row in rows], axis=2)
        self._connect(dofs)
        shares = np.array([(np.array(shape) * basis.dx).sum(axis=1) for (shape,) in basis.basis])
        self.weight = -np.bincount(dofs[:, 8:].ravel() + 1, shares.T.ravel(), self.size + 1)[1:]
        """The forces of a unit weight."""

    @staticmethod
    def around(values: Array) -> Array:
        """Each element's eight nodal values, in order round its edge from a corner."""
        spans = (slice(0, -2, 2), slice(1, -1, 2), slice(2, None, 2))
        path = ((0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1))
        return np.stack([values[:, spans[a], spans[b]] for a, b in path], axis=-1)

    def _number(self, held: NDArray[np.bool_]) -> None:
        """Counting along the grid's shorter side keeps the stiffness within a narrow band."""
        self._free = ~held
        self._free[:, 1::2, 1::2] = False
        self.size = int(self._free.sum())
        self._dofs = np.full(held.shape, -1)
        axes = (1, 2, 0) if self.shape[0] > self.shape[1] else (2, 1, 0)
        self._dofs.transpose(axes)[self._free.transpose(axes)] = np.arange(self.size)

    def _connect(self, dofs: NDArray[np.int_]) -> None:
        shape = self._gradients.shape
        rows = np.broadcast_to(np.arange(3 * len(self.areas)).reshape(*shape[:3], 1), shape)
        columns = np.broadcast_to(dofs[:, None, None], shape)
        used = (columns >= 0) & (self._gradients != 0)
        self._strain = sparse.csr_array(
            (self._gradients[used], (rows[used], columns[used])),
            shape=(3 * len(self.areas), self.size),
        )
        self._force = sparse.csr_array(self._strain.T * np.repeat(self.areas, 3))
        row, column = (a.ravel() for a in np.broadcast_arrays(dofs[:, :, None], dofs[:, None]))
        whole = np.flatnonzero((row >= 0) & (column >= 0))
        lower = whole[row[whole] >= column[whole]]
        self._band = band = int((row - column)[lower].max())
        # Where LAPACK wants each entry, for a general and for a symmetric matrix.
        self._places = {
            False: (whole, (column * (3 * band + 1) + 2 * band + row - column)[whole]),
            True: (lower, (column * (band + 1) + row - column)[lower]),
        }

    def strains(self, displacement: Array) -> Array:
        return (self._strain @ displacement).reshape(-1, 3)

    def forces(self, stress: Array) -> Array:
        """The nodal forces that these stresses balance."""
        return self._force @ stress[:, :3].ravel()

    def solver(self, tangent: Array, *, symmetric: bool) -> Callable[[Array], Array]:
        """The function from forces to displacements, given each point's stiffness."""
        weighted = (tangent * self.areas[:, None, None]).reshape(-1, 4, 3, 3) @ self._gradients
        local = self._gradients.reshape(-1, 12, 16).transpose(0, 2, 1) @ weighted.reshape(
            -1, 12, 16
        )
        (entries, places), band = self._places[symmetric], self._band
        height = band + 1 if symmetric else 3 * band + 1
        matrix = np.bincount(places, local.ravel()[entries], height * self.size)
        matrix = matrix.reshape(self.size, height).T
        if symmetric:
            # Rounding must not cost a stiffness that is barely positive its Cholesky factor.
            matrix[0] *= 1 + 1e-13
            factor, fault = lapack.dpbtrf(matrix, lower=1, overwrite_ab=1)
        else:
            factor, pivots, fault = lapack.dgbtrf(matrix, band, band, overwrite_ab=1)
        if fault:
            raise NotConverged("the stiffness matrix is singular")
        if symmetric:
            return lambda forces: lapack.dpbtrs(factor, forces, lower=1)[0]
        return lambda forces: lapack.dgbtrs(factor, band, band, forces, pivots)[0]

    def on_grid(self, vector: Array) -> Array:
        """Displacements or forces as (x or y, row, column); zero where there are none."""
        return np.append(vector, 0)[self._dofs]

    def from_grid(self, values: Array) -> Array:
        vector = np.zeros(self.size)
        vector[self._dofs[self._free]] = values[self._free]
        return vector

    def pressure(self, column: int = 0, share: Array | float = 1.0) -> Array:
        """The forces of a unit pressure on a column of nodes, towards the columns after it.

        `share` scales it for each row of elements.
        """
        nodes, forces = self.grid[:, :, column], np.zeros(self.grid.shape)
        inward = self.grid[:, 0, 1] - self.grid[:, 0, 0]
        along = self.grid[:, 1, 0] - self.grid[:, 0, 0]
        side = np.sign(along[0] * inward[1] - along[1] * inward[0])
        # The integrals of each quadratic shape function times the slope of each.
        weights = np.array([[-3, 4, -1], [-4, 0, 4], [1, -4, 3]]) / 6
        spans = (slice(0, -2, 2), slice(1, -1, 2), slice(2, None, 2))
        for span, weight in zip(spans, weights, strict=True):
            dx, dy = np.stack([nodes[:, s] for s in spans], axis=-1) @ weight
            forces[:, span, column] += side * share * np.array([-dy, dx])
        return self.from_grid(forces)

    def cell_means(self, values: Array) -> Array:
        return np.reshape(values, (-1, 4)).mean(axis=1)
