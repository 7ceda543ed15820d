"""Many equations in one unknown, solved at once. SciPy's solver takes long to import and start."""

from collections.abc import Callable

import numpy as np

from structural.models.model import Array


def bracketed_root(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Where the function changes sign between the ends, to 1e-13 of their distance.

    Chandrupatla's method: inverse quadratic interpolation where it is safe, else bisection.

    >>> bracketed_root(lambda x: x**2 - np.array([4, 9]), np.zeros(2), np.full(2, 5.0)).round(9)
    array([2., 3.])
    """
    a, b, fa, fb = np.broadcast_arrays(low, high, function(low), function(high))
    tolerance, share = 1e-13 * np.abs(b - a), np.full(a.shape, 0.5)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for _ in range(100):
            active = (np.abs(b - a) > 2 * tolerance) & (fa != 0) & (fb != 0)
            if not active.any():
                break
            new = np.where(active, a + share * (b - a), a)
            value = function(new)
            same = (value > 0) == (fa > 0)
            c, fc = np.where(same, a, b), np.where(same, fa, fb)
            b, fb = np.where(same, b, a), np.where(same, fb, fa)
            a, fa = new, value
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            step = fa / (fc - fb) * (fc / (fa - fb) + (c - a) / (b - a) * fb / (fc - fa))
            share = np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), step, 0.5)
            least = tolerance / np.abs(b - a)
            share = np.minimum(np.maximum(share, least), 1 - least)
    return np.where(np.abs(fa) < np.abs(fb), a, b)
