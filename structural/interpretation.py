"""An estimate in standard normal space, told in terms of the problem's inputs."""

import math

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.methods.estimate import Estimate
from structural.problem import Problem
from structural.result import SMALLEST, Result
from structural.standard_space import StandardSpace


def _importance(problem: Problem, direction: Array) -> dict[str, float]:
    """γ², with γ ∝ L⁻ᵀα the slope in each input's own normal variable; α² if uncorrelated.

    Unlike α itself, γ does not depend on the order in which correlated inputs are listed.
    """
    if problem.factor is not None:
        direction = np.linalg.solve(problem.factor.T, direction).astype(float)
    if not direction @ direction > 0:
        return {}
    return dict(zip(problem.random, (direction**2 / (direction @ direction)).tolist(), strict=True))


def _unphysical(problem: Problem, probability: float) -> list[str]:
    """Warn where impossible values of an input are about as likely as failure."""
    warnings = []
    for name, distribution in problem.random.items():
        below, above = distribution.to_normal(problem.inputs[name].physical_range)
        outside = special.ndtr(below) + special.ndtr(-above)
        if outside > max(0.5 * probability, 1e-8) or outside > 0.01:
            warnings.append(
                f'"{name}" lies outside its physical range with probability {outside:.2g}, which '
                "may distort the result. Give it lower and upper, or another distribution."
            )
    return warnings


def _mode_shares(problem: Problem, shares: Array | None) -> dict[str, float]:
    if shares is None or len(problem.modes) == 1:
        return {}
    return {mode.name: float(share) for mode, share in zip(problem.modes, shares, strict=True)}


def interpret(space: StandardSpace, estimate: Estimate, method: str) -> Result:
    """The result, with design values, importance factors and partial factors."""
    problem = space.problem
    points = tuple(space.physical(point) for point in estimate.points)
    direction = estimate.direction
    if direction is None and points:
        direction = estimate.points[0]
    probability = min(max(float(estimate.probability), SMALLEST), 1.0)
    lower, upper = map(float, estimate.interval)
    lower, upper = min(lower, probability), min(max(upper, probability), 1.0)
    scales = {name: (float(v.mean), v.std) for name, v in problem.inputs.items() if v.random}
    return Result(
        probability=probability,
        interval=(lower, upper),
        annual=(lower, probability, upper),
        calls=space.calls,
        converged=not estimate.message,
        confirmed=estimate.sampled and not estimate.message,
        method=method,
        target_beta=problem.target_beta,
        is_bound=estimate.is_bound,
        message=estimate.message,
        warnings=(*problem.warnings, *estimate.warnings, *_unphysical(problem, probability)),
        design_points=points,
        importance={} if direction is None else _importance(problem, direction),
        partial_factors={
            name: points[0][name] / mean
            for name, (mean, std) in scales.items()
            if points and not math.isclose(mean, 0, abs_tol=1e-9 * std)
        },
        modes=_mode_shares(problem, estimate.mode_shares),
    )
