"""Scatter that averages out along a structure, and the distance over which it does."""

from collections.abc import Sequence

import numpy as np

FEWEST_READINGS = 20
MOST_READINGS = 5000


def variance_reduction(*, scale_of_fluctuation: float, length: float) -> float:
    """Γ² = min(1, θ/L): the share of a point's variance left in the average over a length.

    >>> variance_reduction(scale_of_fluctuation=10, length=40)
    0.25
    """
    if not (scale_of_fluctuation > 0 and length > 0):
        raise ValueError("the scale of fluctuation and the length must be above zero.")
    return min(1.0, scale_of_fluctuation / length)


def scale_of_fluctuation(depths: Sequence[float], values: Sequence[float]) -> float:
    """The lag θ at which the autocorrelation of a borehole log first falls to zero.

    The residuals from a linear trend are paired, and the pairs are grouped by their distance in
    steps of the usual spacing. θ is never below that spacing, since the log shows nothing finer.
    """
    depth, value = np.asarray(depths, dtype=float), np.asarray(values, dtype=float)
    if depth.ndim != 1 or depth.shape != value.shape or not np.isfinite([depth, value]).all():
        raise ValueError("a borehole log needs one number for each depth.")
    if len(np.unique(depth)) < FEWEST_READINGS or len(depth) > MOST_READINGS:
        raise ValueError(
            f"a borehole log needs {FEWEST_READINGS} to {MOST_READINGS} readings at different "
            "depths. With fewer, state the scale of fluctuation or leave the averaging out."
        )
    depth = depth - depth.mean()
    residual = value - value.mean() - depth * (depth @ value) / (depth @ depth)
    if not residual.std() > 1e-9 * np.abs(value).max():
        raise ValueError("the borehole log has no scatter about its trend.")
    step = max(float(np.median(np.diff(np.unique(depth)))), np.ptp(depth) / 1e5)
    lags = int(np.ptp(depth) / step) + 2
    products, pairs = np.zeros(lags), np.zeros(lags)
    for i in range(len(depth)):
        lag = np.rint(np.abs(depth[i:] - depth[i]) / step).astype(int)
        products += np.bincount(lag, residual[i] * residual[i:], lags)
        pairs += np.bincount(lag, minlength=lags)
    distance, covariance = step * np.flatnonzero(pairs), products[pairs > 0] / pairs[pairs > 0]
    # Residuals sum to zero, so some lag has a negative covariance.
    first = max(1, int(np.argmax(covariance <= 0)))
    around = [first, first - 1]
    return max(step, float(np.interp(0.0, covariance[around], distance[around])))
