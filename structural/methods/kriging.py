"""A response surface that knows its own error: a quadratic trend with a Gaussian process on top."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky, solve_triangular

from structural.distributions import Array

_SCALE = 3.0
_MOST_LENGTHS = 12
# Logarithms of the variance of each term of the kernel: the start, which is also the centre of a
# weak prior, and the bounds. The terms are linear in u, linear in x, squares of u, products of u,
# products of x, Matérn, and noise.
_START = np.array([0.0, -1.0, -3.0, -4.0, -4.0, -2.0, -14.0])
_BOUNDS = [(-14.0, 6.0)] * 5 + [(-11.0, 6.0), (-19.0, -2.0)]
_TERMS = len(_START)


@dataclass(frozen=True)
class Sites:
    """Points in standard normal space, and the same as standardised physical values.

    Both serve as regressors, since many limit states are simpler in x than in u.
    """

    u: Array
    x: Array

    def __getitem__(self, rows: slice | np.ndarray) -> "Sites":
        return Sites(self.u[rows], self.x[rows])


def _trends(a: Sites, b: Sites | None) -> list[Array]:
    """The polynomial terms of the kernel; without `b`, between each point and itself."""

    def dot(p: Array, q: Array) -> Array:
        return (p * q).sum(axis=1) if b is None else p @ q.T

    other = b or a
    in_u, in_x = dot(a.u / _SCALE**2, other.u), dot(a.x / _SCALE**2, other.x)
    return [in_u, in_x, dot(a.u**2 / _SCALE**4, other.u**2), in_u * in_u, in_x * in_x]


def _distances(a: Array, b: Array, lengths: Array) -> Array:
    a, b = a * (5**0.5 / lengths), b * (5**0.5 / lengths)
    squares = (a * a).sum(axis=1)[:, None] + (b * b).sum(axis=1) - 2 * a @ b.T
    return np.sqrt(np.maximum(squares, 0, out=squares), out=squares)


def _matern(r: Array) -> Array:
    return (1 + r * (1 + r / 3)) * np.exp(-r)


def _misfit(
    logs: Array, centre: Array, u: Array, y: Array, trends: list[Array]
) -> tuple[float, Array]:
    """Minus the logarithm of the posterior density of the parameters, and its gradient."""
    variances, lengths = np.exp(logs[:_TERMS]), np.exp(logs[_TERMS:])
    r = _distances(u, u, lengths)
    terms = [*trends, _matern(r), np.eye(len(y))]
    try:
        factor = cholesky(1 + sum(v * t for v, t in zip(variances, terms, strict=True)), lower=True)
    except LinAlgError:
        return 1e10, np.zeros_like(logs)
    inverse = cho_solve((factor, True), terms[-1])
    weights = inverse @ y
    pull = (inverse - np.outer(weights, weights)) / 2
    stretch = pull * (variances[-2] * 5 / 3 * (1 + r) * np.exp(-r))
    by_length = 2 * (stretch.sum(axis=1) @ u**2 - (u * (stretch @ u)).sum(axis=0)) / lengths**2
    gradient = np.r_[
        variances * [np.vdot(pull, term) for term in terms],
        by_length if len(lengths) > 1 else by_length.sum(),
    ]
    stiffness = np.r_[np.full(_TERMS, 1 / 16), np.ones(len(lengths))]
    value = y @ weights / 2 + np.log(np.diag(factor)).sum() + stiffness @ (logs - centre) ** 2 / 2
    return float(value), gradient + stiffness * (logs - centre)


class Kriging:
    """Predicts asinh(g/s), which has the sign of the margin g but not its extremes.

    The scale s and the kernel's parameters are those of the highest posterior density.
    """

    def __init__(self, sites: Sites, margins: Array, before: "Kriging | None" = None) -> None:
        from scipy.optimize import minimize

        self._sites, dimension = sites, sites.u.shape[1]
        lengths = dimension if dimension <= _MOST_LENGTHS else 1
        centre = np.r_[_START, np.full(lengths, np.log(4 * dimension**0.5))]
        bounds = _BOUNDS + [(-1.5, 5.0)] * lengths
        trends = _trends(sites, sites)
        typical = float(np.median(np.abs(margins[: 2 * dimension + 1]))) or 1.0
        fits = []
        for number, scale in enumerate(typical * np.array([1e6, 1.0, 0.1])):
            warped = np.arcsinh(margins / scale)
            size = float(np.sqrt(np.mean(warped**2))) or 1.0
            stretch = np.log(size * np.hypot(scale, margins)).sum()
            arguments = (centre, sites.u, warped / size, trends)
            starts = [centre, *([before._optima[number]] if before else [])]
            start = min(starts, key=lambda logs: _misfit(logs, *arguments)[0])
            options = {"maxfun": 25, "ftol": 1e-4}
            fit = minimize(
                _misfit, start, arguments, "L-BFGS-B", jac=True, bounds=bounds, options=options
            )
            fits.append((fit.fun + stretch, scale, size, fit.x))
        self._optima: list[Array] = [fit[-1] for fit in fits]
        _, self._scale, self._size, logs = min(fits, key=lambda fit: fit[0])
        self._variances, self._lengths = np.exp(logs[:_TERMS]), np.exp(logs[_TERMS:])
        kernel = self._kernel(sites, sites)
        self._noise = self._variances[-1] + 1e-13 * np.trace(kernel)
        factor = cholesky(kernel + self._noise * np.eye(len(margins)), lower=True)
        self._whitener = solve_triangular(factor, np.eye(len(margins)), lower=True)
        self._weights = cho_solve((factor, True), self.warp(margins))

    def warp(self, margins: Array) -> Array:
        """Margins on the scale of the predictions."""
        return np.arcsinh(margins / self._scale) / self._size

    def _kernel(self, a: Sites, b: Sites | None) -> Array:
        total = 1 + self._variances[-2] * (
            _matern(_distances(a.u, b.u, self._lengths)) if b else np.ones(len(a.u))
        )
        for variance, term in zip(self._variances, _trends(a, b), strict=False):
            total += variance * term
        return total

    def predict(self, at: Sites, *, error: bool = True) -> tuple[Array, Array]:
        """The mean and the standard deviation, which is left at zero without `error`."""
        mean, variance = np.empty(len(at.u)), np.zeros(len(at.u))
        step = 30_000 // len(self._weights) + 1  # pieces that stay in the cache
        for rows in (slice(i, i + step) for i in range(0, len(mean), step)):
            kernel = self._kernel(at[rows], self._sites)
            mean[rows] = kernel @ self._weights
            if error:
                known = kernel @ self._whitener.T
                variance[rows] = self._kernel(at[rows], None) - (known * known).sum(axis=1)
        return mean, np.sqrt(np.maximum(variance, 0))

    def covariance(self, at: Sites) -> Array:
        """Between the errors of the predictions at several points."""
        known = self._kernel(at, self._sites) @ self._whitener.T
        return self._kernel(at, at) - known @ known.T

    def surprise(self, at: Sites, margins: Array) -> Array:
        """How many standard deviations new evaluations lie from their predictions."""
        mean, std = self.predict(at)
        return np.abs(self.warp(margins) - mean) / np.sqrt(std**2 + self._noise + 1e-6)
