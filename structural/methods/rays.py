"""Rays from the origin. Along each, the squared distance is chi-squared, so it is integrated."""

import numpy as np
from scipy import special

from structural.distributions import Array


def unit(vectors: Array) -> Array:
    """Each row at length 1."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def reach(dimension: int, probability: float) -> float:
    """The radius beyond which only this probability is left."""
    return float(np.sqrt(special.chdtri(dimension, probability)))


def shell(dimension: int, inner: Array, outer: Array) -> Array:
    """The probability of a distance between two radii."""
    return special.chdtrc(dimension, inner**2) - special.chdtrc(dimension, outer**2)


def crossings(radii: Array, margins: Array) -> Array:
    """Where the straight line through the margins at the ends of each step is zero."""
    inner, outer = margins[:, :-1], margins[:, 1:]
    with np.errstate(all="ignore"):
        share = np.clip(np.nan_to_num(inner / (inner - outer)), 0, 1)
    return radii[:-1] + share * np.diff(radii)


def failed_mass(dimension: int, radii: Array, failed: np.ndarray, roots: Array) -> Array:
    """The probability of failure in each step of each ray; the last state holds to infinity."""
    edges = np.r_[radii[:-1], np.inf]
    mass = (failed[:, :-1] & failed[:, 1:]) * shell(dimension, edges[:-1], edges[1:])
    ray, step = np.nonzero(failed[:, :-1] != failed[:, 1:])
    root, enters = roots[ray, step], failed[ray, step + 1]
    inner, outer = np.where(enters, root, edges[step]), np.where(enters, edges[step + 1], root)
    mass[ray, step] = shell(dimension, inner, outer)
    return mass


def directions(
    rng: np.random.Generator, count: int, dimension: int, axes: Array, stretch: float
) -> tuple[Array, Array]:
    """Directions that crowd about the axes, and weights with which they stand for all directions.

    A normal vector is stretched s times along an axis and folded to its side. At an angle with
    cosine c to the axis, such directions are 2/s·(1 − (1 − 1/s²)·c²)^(−n/2) times as dense as
    uniform ones. A third of the directions stay uniform, which bounds the weights.
    """
    if dimension == 1:
        return np.array([[1.0], [-1.0]]), np.full(2, 0.5)
    if dimension == 2:
        angles = 2 * np.pi * (np.arange(count) + rng.random()) / count
        return np.c_[np.cos(angles), np.sin(angles)], np.full(count, 1 / count)
    vectors = rng.standard_normal((count, dimension))
    each = 2 * count // 3 // len(axes) if len(axes) else 0
    own, steered = np.repeat(axes, each, axis=0), vectors[: each * len(axes)]
    along = (steered * own).sum(axis=1, keepdims=True)
    steered += (stretch * np.abs(along) - along) * own
    vectors = unit(vectors)
    cosines = vectors @ axes.T
    exponent = -dimension / 2 * np.log1p(-(1 - stretch**-2) * cosines**2)
    crowding = (cosines > 0) * 2 / stretch * np.exp(np.minimum(exponent, 600))
    return vectors, 1 / (count - len(steered) + each * crowding.sum(axis=1))
