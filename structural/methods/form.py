"""The first-order reliability method."""

import numpy as np
from scipy import special

from structural.distributions import FARTHEST, Array
from structural.methods.design_point import DesignPoint, design_points
from structural.methods.estimate import Estimate, Settings
from structural.standard_space import StandardSpace

_NEGLIGIBLE = np.log(1e-4)


def unconfirmed(approximation: str) -> str:
    """The warning that goes with every result that sampling has not confirmed."""
    return (
        f"Not confirmed by sampling: {approximation}, which can be wrong by orders of magnitude. "
        "It has no interval. Use the method auto for a result to rely on."
    )


def beyond_planes(alphas: Array, betas: Array) -> float:
    """P(αᵢ·u ≥ βᵢ for some i) = Σ Φ(−βᵢ)·E[1/(planes passed) | plane i is passed].

    The expectation lies between 1/planes and 1, so fixed samples give it to a few parts in 1,000.
    """
    betas = np.minimum(betas, FARTHEST)
    if len(betas) == 1:
        return float(special.ndtr(-betas[0]))
    count, cosines, total = 20_000, alphas @ alphas.T, 0.0
    free = np.random.default_rng(0).standard_normal((count, len(betas)))
    free = free @ np.linalg.cholesky(cosines + 1e-12 * np.eye(len(betas))).T
    for i, beta in enumerate(betas):
        beyond = -special.ndtri(special.ndtr(-beta) * (np.arange(count) + 0.5) / count)
        passed = (free + np.outer(beyond - free[:, i], cosines[i]) >= betas).sum(axis=1)
        total += special.ndtr(-beta) * np.mean(1 / np.maximum(passed, 1))
    return float(np.clip(total, special.ndtr(-betas.min()), 1.0))


def relevant(points: list[DesignPoint]) -> tuple[list[DesignPoint], str]:
    """The design points that matter, or the best guess and why it is no more than that."""
    found = [point for point in points if point.converged]
    if not points:
        return [], "FORM found no slope that leads to failure. Use the method auto."
    if points[0].beta > FARTHEST:
        return [], "FORM found no failure within 37 standard deviations. Use the method auto."
    if points[0].beta < -FARTHEST:
        return points[:1], ""
    stopped = "FORM stopped before it reached a design point, as it does at a kink or a jump."
    if not found:
        return points[:1], f"{stopped} Use the method auto."
    least = special.log_ndtr(-found[0].beta) + _NEGLIGIBLE
    found = [point for point in found if special.log_ndtr(-point.beta) > least]
    solved = {point.branch for point in points if point.converged}
    for point in points:
        distance = max(point.beta, float(np.linalg.norm(point.u)) if point.beta > 0 else -np.inf)
        rival = distance < found[0].beta + (-0.1 if point.branch in solved else 1.0)
        if not point.converged and rival:
            return found, f"In one failure region {stopped} Use the method auto."
    return found, ""


def plane_shares(points: list[DesignPoint]) -> Array:
    """FORM's share of each design point, with a floor for those that it may underrate."""
    return 0.8 * special.softmax(special.log_ndtr([-p.beta for p in points])) + 0.2 / len(points)


def first_order(points: list[DesignPoint], betas: Array, message: str, warning: str) -> Estimate:
    """The probability beyond planes at these distances, in the directions of the design points."""
    if not points:
        return Estimate(1.0, message=message, sampled=False, is_bound=True)
    return Estimate(
        beyond_planes(np.array([point.alpha for point in points]), betas),
        message=message,
        sampled=False,
        warnings=(unconfirmed(warning),),
        points=tuple(point.u for point in points),
        direction=points[0].alpha,
    )


def form(space: StandardSpace, settings: Settings) -> Estimate:
    """FORM: the probability beyond the planes that touch the limit state at its design points."""
    points, message = relevant(design_points(space, settings))
    betas = np.array([point.beta for point in points])
    return first_order(points, betas, message, "FORM takes the limit state to be flat")
