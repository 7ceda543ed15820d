"""What the finite-element models have in common."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from structural.fem import NotConverged
from structural.models.model import Array, Input, positive

MESH = Input("mesh", "how fine the mesh is", default="medium", choices=("coarse", "medium", "fine"))
CONCRETE_MODULUS = Input(
    "concrete_modulus", "Young's modulus of concrete", "MPa", 33_000.0, lower=1000, upper=100_000
)
STRENGTH = (
    Input("cohesion", "cohesion of the rock mass", "MPa", optional=True, lower=0.001, upper=100),
    Input(
        "friction_angle", "friction angle of the rock mass", "deg", optional=True, lower=0, upper=70
    ),
    Input("tensile_strength", "tensile strength of the rock mass", "MPa", 0.0, lower=0, upper=100),
)
_NEXT_FINER = {"coarse": "medium", "medium": "fine", "fine": "finer"}


def dilation(otherwise: str) -> Input:
    meaning = f"dilation of the rock mass; {otherwise} if left out"
    return Input("dilation_angle", meaning, "deg", optional=True, lower=0, upper=70)


def refined(x: Mapping[str, Any]) -> dict[str, Any]:
    """The same inputs on the next finer mesh, by which a result's mesh sensitivity is judged."""
    return {**x, "mesh": _NEXT_FINER[x["mesh"]]}


def sensitivity(result: Callable[[Mapping[str, Any]], float], x: Mapping[str, Any]) -> float:
    """By how many per cent a result changes on the next finer mesh."""
    chosen = result(x)
    try:
        finer = result(refined(x))
    except NotConverged as error:
        raise NotConverged(f"on the finer mesh that checks this one, {error.args[0]}") from None
    return 100 * (float(positive(finer) / positive(chosen)) - 1)


def point_by_point(margin_at: Callable[[Mapping[str, Any]], float], x: Mapping[str, Any]) -> Array:
    """A margin that needs a solve of its own for each sample, for numbers or arrays."""
    names = [name for name, value in x.items() if value is not None and not isinstance(value, str)]
    samples = np.broadcast_arrays(*(np.asarray(x[name], dtype=float) for name in names))
    points = zip(*(sample.ravel().tolist() for sample in samples), strict=True)
    margins = [margin_at({**x, **dict(zip(names, point, strict=True))}) for point in points]
    return np.reshape(margins, samples[0].shape)


def outline_errors(x: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Dimensions that make no closed, smooth outline."""
    radius, invert, corner = x["radius"], x["invert_height"], x["corner_radius"]
    rules = (
        ("invert_height", 0.02 * radius <= invert <= radius, "from 2 % to 100 % of radius"),
        ("corner_radius", 0.01 * radius <= corner <= invert, "from 1 % of radius to invert_height"),
        (
            "height",
            x["height"] >= (radius + invert) * (1 - 1e-9),
            "at least radius + invert_height",
        ),
        ("height", x["height"] <= 100 * radius, "at most 100 times radius"),
    )
    return [
        (name, f"{name} must be {rule}. Check both.") for name, holds, rule in rules if not holds
    ]
