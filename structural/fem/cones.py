"""The algebra of many circular cones x₀ ≥ √(x₁² + x₂²) at once. The first axis is the component.

See Vandenberghe (2010), The CVXOPT linear and quadratic cone program solvers.
"""

import numpy as np

from structural.models.model import Array


def mirrored(x: Array) -> Array:
    return np.stack([x[0], -x[1], -x[2]])


def determinant(x: Array) -> Array:
    """Above zero inside the cone, and zero on it."""
    radius = np.hypot(x[1], x[2])
    return (x[0] - radius) * (x[0] + radius)


def product(x: Array, y: Array) -> Array:
    """The Jordan product x∘y, whose unit is (1, 0, 0)."""
    return np.stack([(x * y).sum(axis=0), x[0] * y[1] + x[1] * y[0], x[0] * y[2] + x[2] * y[0]])


def quotient(y: Array, x: Array) -> Array:
    """The q for which x∘q = y."""
    first = (mirrored(x) * y).sum(axis=0) / determinant(x)
    return np.stack([first, (y[1] - first * x[1]) / x[0], (y[2] - first * x[2]) / x[0]])


def room(x: Array, step: Array) -> float:
    """How many such steps x can take before it leaves a cone."""
    size = determinant(x)
    b, c = (mirrored(x) * step).sum(axis=0) / size, determinant(step) / size
    return 1 / max(float(np.max(np.sqrt(np.maximum(b * b - c, 0)) - b)), 1e-12)


def scaling(s: Array, z: Array) -> Array:
    """Nesterov and Todd's symmetric matrix V, for which V·s = V⁻¹·z."""
    size_s, size_z = np.sqrt(determinant(s)), np.sqrt(determinant(z))
    s, z = s / size_s, z / size_z
    w = (mirrored(s) + z) / np.sqrt(2 + 2 * (s * z).sum(axis=0))
    w[0] += 1
    matrix = w[:, None] * w / w[0]
    for n, sign in enumerate((-1, 1, 1)):
        matrix[n, n] += sign
    return matrix * np.sqrt(size_z / size_s)


def times(matrix: Array, x: Array) -> Array:
    return np.einsum("ij...,j...->i...", matrix, x)
