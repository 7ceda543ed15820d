"""Stress-induced collapse of an unsupported cavern, by Zhang's regression on numerical results."""

from typing import Any

import numpy as np

from structural.models import site
from structural.models.model import Array, Input, Model, Values, positive

PUBLISHED_FIT = {
    "coefficient": 2.469,
    "q_exponent": 0.1759,
    "width_exponent": -0.2763,
    "height_exponent": -0.0973,
}


def safety_factor(
    *,
    q: Values,
    width: Values,
    wall_height: Values,
    coefficient: Values = PUBLISHED_FIT["coefficient"],
    q_exponent: Values = PUBLISHED_FIT["q_exponent"],
    width_exponent: Values = PUBLISHED_FIT["width_exponent"],
    height_exponent: Values = PUBLISHED_FIT["height_exponent"],
) -> Array:
    """FS = 2.469·Q^0.1759·B^−0.2763·H^−0.0973, which falls to 0 as Q does.

    >>> print(f"{safety_factor(q=10, width=20, wall_height=10):.5f}")
    1.29314
    """
    shape = positive(width) ** width_exponent * positive(wall_height) ** height_exponent
    return np.maximum(coefficient, 0) * np.maximum(q, 0) ** positive(q_exponent) * shape


def fitted(**x: Any) -> Array:
    """`safety_factor` for the model's inputs, before the model factor."""
    return safety_factor(
        **{name: x[name] for name in ("q", "width", "wall_height", *PUBLISHED_FIT)}
    )


def _margin(**x: Any) -> Array:
    factor = np.maximum(x["model_factor"], 0) * fitted(**x)
    # Below Q = 0 the margin keeps falling, so that a search there finds its way back.
    return factor - positive(x["critical_safety_factor"]) + np.minimum(x["q"], 0)


def _warnings(**x: Any) -> list[tuple[str, str]]:
    found = []
    for name, label, value, fit in (
        ("q", "q", x["q"], "q"),
        ("width", "width", x["width"], "width"),
        ("wall_height", "width / wall_height", x["width"] / x["wall_height"], "ratio"),
    ):
        low, high = x[f"fit_{fit}_min"], x[f"fit_{fit}_max"]
        if not low <= value <= high:
            message = (
                f"{label} is {value:.3g}, and the regression was fitted from {low:g} to {high:g}. "
                "The result is an extrapolation: refit it to numerical results for this cavern."
            )
            found.append((name, message))
    if x.get("depth") is not None and abs(x["depth"] / x["fit_depth"] - 1) > 0.1:
        message = (
            f"the regression was fitted at a depth of {x['fit_depth']:g} m and takes no account of "
            f"{x['depth']:g} m. Refit it to numerical results for this depth."
        )
        found.append(("depth", message))
    return found


def _details(**x: Any) -> dict[str, float]:
    factor = float(fitted(**x))
    return {
        "fitted safety factor": factor,
        "safety factor with the model factor": factor * x["model_factor"],
    }


def _term(name: str, meaning: str, lower: float, upper: float) -> Input:
    return Input(name, f"regression: {meaning}", "", PUBLISHED_FIT[name], lower=lower, upper=upper)


MODEL = Model(
    name="cavern_stability",
    summary="The unsupported cavern collapses under the rock's stresses",
    inputs=(
        site.Q,
        Input("width", "span B of the cavern", "m", lower=0.5, upper=200),
        Input("wall_height", "height H of the side wall", "m", lower=0.1, upper=200),
        Input(
            "critical_safety_factor",
            "failure is a safety factor below this",
            default=1.0,
            lower=0.1,
            upper=10,
        ),
        Input(
            "model_factor",
            "true over fitted safety factor; for the published fit, mean 1.04 and cov 0.11",
            default=1.0,
            lower=0.1,
            upper=3,
            if_left_out="model_factor is not stated, so the regression counts as exact. Its error "
            "(cov 0.11) outweighs the scatter of Q, and the probability may be far too low.",
        ),
        Input(
            "depth", "depth of the wall's top, only to check the fit", "m", optional=True, lower=0
        ),
        _term("coefficient", "leading factor", 1e-3, 1e3),
        _term("q_exponent", "power of Q", 1e-3, 2),
        _term("width_exponent", "power of the width", -3, 3),
        _term("height_exponent", "power of the wall height", -3, 3),
        Input("fit_q_min", "least Q of the fit", "", 0.1, lower=0),
        Input("fit_q_max", "greatest Q of the fit", "", 400.0, lower=0),
        Input("fit_width_min", "least width of the fit", "m", 2.0, lower=0),
        Input("fit_width_max", "greatest width of the fit", "m", 50.0, lower=0),
        Input("fit_ratio_min", "least width / wall_height of the fit", "", 1.0, lower=0),
        Input("fit_ratio_max", "greatest width / wall_height of the fit", "", 4.0, lower=0),
        Input("fit_depth", "depth of the fit", "m", 100.0, lower=1),
    ),
    margin=_margin,
    warnings=_warnings,
    details=_details,
    example={
        "q": {"distribution": "lognormal", "mean": 40, "cov": 0.3},
        "width": "20 m",
        "wall_height": "10 m",
        "critical_safety_factor": 1.0,
        "model_factor": {"distribution": "lognormal", "mean": 1.04, "cov": 0.11},
    },
)
