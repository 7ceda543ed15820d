"""The second-order reliability method."""

from dataclasses import replace

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.methods.design_point import DesignPoint, design_points, tangents
from structural.methods.estimate import Estimate, Settings
from structural.methods.form import first_order, relevant
from structural.standard_space import StandardSpace

_APPROXIMATION = "SORM takes the limit state to be a paraboloid"
_FLATTEST = 0.02


def curvatures(space: StandardSpace, point: DesignPoint) -> Array:
    """The principal curvatures, positive where the surface bends into the failure region."""
    step = 0.3 if space.costly else 0.01
    sideways = step * tangents(point.alpha)
    centre = space.margins(point.u[None])[point.branch, 0]

    def bend(moves: Array) -> Array:
        margins = space.margins(point.u + np.vstack([moves, -moves]))[point.branch]
        return (np.add(*np.split(margins, 2)) - 2 * centre) / (step**2 * point.slope)

    hessian = np.diag(straight := bend(sideways))
    for i in range(1, len(sideways)):
        hessian[i, :i] = (bend(sideways[i] + sideways[:i]) - straight[i] - straight[:i]) / 2
    return np.linalg.eigvalsh(hessian, UPLO="L").astype(float)


def _corrected(space: StandardSpace, point: DesignPoint) -> float | None:
    """The index of P = Φ(−β)·Π(1 + κᵢ·φ(β)/Φ(−β))^−½ (Hohenbichler and Rackwitz).

    If the origin fails, the formula is applied to the safe side.
    """
    if space.dimension == 1:
        return point.beta
    side, distance = (1 if point.beta >= 0 else -1), abs(point.beta)
    log_tail = special.log_ndtr(-distance)
    hazard = np.exp(-(distance**2) / 2 - log_tail) / np.sqrt(2 * np.pi)
    factors = 1 + side * hazard * curvatures(space, point)
    if factors.min() < _FLATTEST or (corrected := log_tail - np.log(factors).sum() / 2) >= 0:
        return None
    return -side * float(special.ndtri_exp(corrected))


def sorm(space: StandardSpace, settings: Settings) -> Estimate:
    """SORM: FORM corrected for the curvatures at each design point, if FORM converged."""
    points, message = relevant(design_points(space, settings))
    if not message and space.calls + len(points) * space.dimension**2 > settings.max_calls:
        message = "The curvatures need more calls than are allowed."
    betas = [] if message else [_corrected(space, point) for point in points]
    if None in betas:
        message = "The surface curves too strongly towards the origin. Use the method auto."
    if message:
        refusal = Estimate(1.0, message=f"SORM gives no result. {message}", sampled=False)
        return replace(refusal, is_bound=True)
    return first_order(points, np.array(betas), "", _APPROXIMATION)
