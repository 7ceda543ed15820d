"""Rosenblueth's plane through the corners of the unit cube."""

import numpy as np

from structural.methods.design_point import DesignPoint
from structural.methods.estimate import Estimate, Settings
from structural.methods.form import first_order
from structural.standard_space import StandardSpace

MOST_INPUTS = 16


def rosenblueth(space: StandardSpace, settings: Settings) -> Estimate:
    """Rosenblueth's plane from the 2ⁿ points z = ±1: a₀ = mean g, aᵢ = mean g·zᵢ, β = a₀/‖a‖."""
    dimension = space.dimension
    if dimension > MOST_INPUTS or 2**dimension > settings.max_calls:
        message = f"{dimension} random inputs need 2^{dimension} calls, which is too many."
        return first_order([], np.empty(0), f"{message} Use another method.", "")
    corners = 1.0 - 2 * (np.arange(2**dimension)[:, None] >> np.arange(dimension) & 1)
    planes, level = [], False
    for branch, margins in enumerate(space.margins(corners)):
        slopes = margins @ corners / len(corners)
        slope = float(np.linalg.norm(slopes))
        if not slope > 1e-12 * np.abs(margins).max():
            level = level or margins.min() <= 0 or np.ptp(margins) > 0
            continue
        alpha, beta = -slopes / slope, float(margins.mean()) / slope
        planes.append(DesignPoint(np.clip(beta, -37, 37) * alpha, alpha, beta, slope, branch, True))
    planes.sort(key=lambda plane: plane.beta)
    message = "the plane through the points is level. Use the method auto." * bool(
        level or not planes
    )
    approximation = "Rosenblueth's plane is fitted one standard deviation from the centre"
    return first_order(planes, np.array([plane.beta for plane in planes]), message, approximation)
