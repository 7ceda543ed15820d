"""Pearson's correlations between inputs, turned into those of the normal variables beneath."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from structural.distributions import Array, Distribution, normal_quadrature
from structural.faults import Fault, ProblemError, nearest, shown

_TERMS = 40


def _hermite_coefficients(distribution: Distribution) -> Array:
    """The standardised x(z) as a series of orthonormal Hermite polynomials."""
    z, weights = normal_quadrature()
    with np.errstate(all="ignore"):
        x = (distribution.from_normal(z) - distribution.mean) / distribution.std
    x = np.where(np.isfinite(x), x, 0.0) * weights
    coefficients = np.zeros(_TERMS + 1)
    before, polynomial = np.ones_like(z), z
    for k in range(1, _TERMS + 1):
        coefficients[k] = x @ polynomial
        before, polynomial = polynomial, (z * polynomial - math.sqrt(k) * before) / math.sqrt(k + 1)
    return coefficients / np.linalg.norm(coefficients)


def normal_correlation(first: Distribution, second: Distribution, rho: float) -> float:
    """The correlation r of two normal variables that gives the inputs the correlation ρ.

    By Mehler's formula ρ = Σ aₖ·bₖ·rᵏ, with the inputs' Hermite coefficients; it rises with r.
    """
    if first.name == second.name == "normal" or rho == 0:
        return rho
    if not math.isfinite(first.std * second.std):
        raise ValueError("a distribution without a finite variance has no correlation.")
    series = _hermite_coefficients(first) * _hermite_coefficients(second)
    least, most = polyval(-1.0, series), polyval(1.0, series)
    if not least < rho < most:
        raise ValueError(
            f"no {first.name} and {second.name} variables with these scatters have a correlation "
            f"of {rho:g}. Their shapes allow only values between {least:.4g} and {most:.4g}."
        )
    low, high = -1.0, 1.0
    for _ in range(5):
        grid = np.linspace(low, high, 1025)
        above = int(np.clip(np.searchsorted(polyval(grid, series), rho), 1, 1024))
        low, high = grid[above - 1], grid[above]
    return float(low + high) / 2


def _pair(row: Any, random: Mapping[str, Distribution], fixed: set[str]) -> tuple[str, str, float]:
    if not isinstance(row, list | tuple) or len(row) != 3:
        raise ValueError("write a correlation as [first input, second input, 0.5].")
    first, second, rho = row
    for name in (first, second):
        if isinstance(name, str) and name in fixed:
            raise ValueError(
                f'"{name}" is a fixed value, so it cannot be correlated. Give it a distribution, '
                "or remove the correlation."
            )
        if not isinstance(name, str) or name not in random:
            raise ValueError(f"{shown(name)} is not a random input. {nearest(name, random)}")
    if first == second:
        raise ValueError(f'"{first}" is correlated with itself. Name two different inputs.')
    if isinstance(rho, bool) or not isinstance(rho, int | float) or not -1 < rho < 1:
        raise ValueError(
            f'the correlation of "{first}" and "{second}" is {shown(rho)}. It must be a number '
            "above -1 and below 1; for inputs that move as one, use a single input."
        )
    return first, second, float(rho)


def _contradiction(matrix: Array, names: list[str]) -> Fault:
    weakest = np.abs(np.linalg.eigh(matrix).eigenvectors[:, 0])
    involved = ", ".join(n for n, w in zip(names, weakest, strict=True) if w > 0.1 * weakest.max())
    return (
        ("correlations",),
        f"the correlations among {involved} contradict each other (their matrix is not positive "
        "definite): two inputs that both follow a third closely must also follow each other. "
        "A pair that is not listed counts as 0. List the missing pairs, or weaken the strongest.",
    )


def correlation_factor(
    rows: Any, random: Mapping[str, Distribution], fixed: set[str], unread: set[str]
) -> Array | None:
    """The lower triangular L in z = L·u, or None for independent inputs.

    `unread` are inputs with faults of their own, whose correlations cannot be judged.
    """
    if not isinstance(rows, list | tuple):
        message = "correlations must be a list, with one line a pair: - [first, second, 0.5]"
        raise ProblemError((("correlations",), message))
    names, faults = list(random), list[Fault]()
    matrix, seen = np.eye(len(names)), set[frozenset[str]]()
    for number, row in enumerate(rows):
        if isinstance(row, list | tuple) and any(isinstance(n, str) and n in unread for n in row):
            continue
        try:
            first, second, rho = _pair(row, random, fixed)
            if frozenset((first, second)) in seen:
                raise ValueError(f'"{first}" and "{second}" are correlated twice. Keep one line.')
            seen.add(frozenset((first, second)))
            i, j = names.index(first), names.index(second)
            matrix[i, j] = matrix[j, i] = normal_correlation(random[first], random[second], rho)
        except ValueError as error:
            faults.append((("correlations", number), str(error)))
    if faults:
        raise ProblemError(*faults)
    try:
        return np.linalg.cholesky(matrix).astype(float) if seen else None
    except np.linalg.LinAlgError:
        raise ProblemError(_contradiction(matrix, names)) from None
