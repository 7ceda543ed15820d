"""Collapse of a cavern under the weight of the ground, by shear strength reduction."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from structural.fem.outline import Outline
from structural.fem.picture import Field, Profile
from structural.models import meshed, rock_mass, site
from structural.models.model import Array, Input, Model, missing, positive

if TYPE_CHECKING:
    from structural.fem.collapse import Opening
    from structural.fem.strength_reduction import Collapse, Strength

_ELEMENTS_A_QUARTER = {"coarse": 6, "medium": 12, "fine": 18, "finer": 24}
_SHARPEST = 0.02
"""The radius of a floor's corner that is not rounded, over half the width."""


def _strength(x: Mapping[str, Any]) -> "Strength":
    from structural.fem.strength_reduction import Strength

    cohesion, friction = x["cohesion"], x["friction_angle"]
    if cohesion is None:
        cohesion, friction, _ = rock_mass.properties_from_rmr(rock_mass.rmr_from_q(x["q"]))
    return Strength(
        max(float(cohesion), 1e-4), float(np.clip(friction, 0, 70)), max(x["tensile_strength"], 0)
    )


def _opening(x: Mapping[str, Any]) -> "Opening":
    from structural.fem.collapse import Opening

    radius = max(x["width"], 0.1) / 2
    corner = min(max(x["corner_radius"], _SHARPEST * radius), radius)
    outline = Outline.nearest(radius, radius + x["wall_height"], corner, corner)
    return Opening(outline, max(x["cover"], 0.1 * radius), _ELEMENTS_A_QUARTER[x["mesh"]])


def _solved(x: Mapping[str, Any]) -> "Collapse":
    from structural.fem.collapse import collapse

    weight = max(x["density"], 100) * rock_mass.GRAVITY / 1e6
    return collapse(_opening(x), _strength(x), weight, max(x["support_pressure"], 0))


def _factor(x: Mapping[str, Any]) -> float:
    from structural.fem.strength_reduction import with_dilation

    factor, dilation = _solved(x).factor, max(x["dilation_angle"] or 0, 0)
    return with_dilation(factor, _strength(x).friction_angle, dilation)


def _margin(**x: Any) -> Array:
    return meshed.point_by_point(
        lambda x: _factor(x) - float(positive(x["critical_safety_factor"])), x
    )


def _errors(**x: Any) -> list[tuple[str, str]]:
    if x["q"] is None:
        found = missing(x, ("cohesion", "friction_angle"), "unless q is given")
    else:
        given = [name for name in ("cohesion", "friction_angle") if x[name] is not None]
        found = [(name, f"{name} follows from q, and both are given. Keep one.") for name in given]
    if x["corner_radius"] > min(x["width"] / 2, x["wall_height"]):
        message = "corner_radius is more than wall_height or half the width. Check them."
        found.append(("corner_radius", message))
    if x["cover"] < 0.05 * x["width"]:
        found.append(("cover", "cover is less than 5 % of the width, too thin to mesh. Check it."))
    if x["wall_height"] > 10 * x["width"]:
        found.append(("wall_height", "wall_height is more than ten widths. Check both."))
    return found


def _details(**x: Any) -> dict[str, float]:
    strength = _strength(x)
    return {
        "safety factor": _factor(x),
        "mesh sensitivity of the safety factor (%)": meshed.sensitivity(_factor, x),
        "safety factor with associated flow": _solved(x).factor,
        "cohesion (MPa)": strength.cohesion,
        "friction angle (deg)": strength.friction_angle,
    }


def _pictures(**x: Any) -> list[Field | Profile]:
    from structural.fem.collapse import ground

    opening = _opening(x)
    body, size, top = ground(opening), opening.outline.height, opening.surface
    speed = np.hypot(*body.around(body.on_grid(_solved(x).mechanism))).mean(axis=-1).ravel()
    windows = {
        "Mechanism of collapse": (0.0, 2 * size, -size / 2, min(top, 2.5 * size)),
        "Up to the surface": (0.0, 0.8 * top, -0.2 * top, top),
    }
    return [
        Field(title, body.cells, 100 * speed / speed.max(), "Share of the top speed (%)", window)
        for title, window in windows.items()
    ]


MODEL = Model(
    name="collapse_fe",
    summary="The cavern collapses: safety factor by strength reduction (finite elements)",
    inputs=(
        Input(
            "width", "span of the cavern, whose roof is a half circle", "m", lower=0.5, upper=200
        ),
        Input("wall_height", "from the floor to the top of the wall", "m", lower=0.1, upper=200),
        Input("corner_radius", "rounding between wall and floor", "m", 0.0, lower=0, upper=100),
        Input("cover", "from the crown to the ground surface", "m", lower=0.1, upper=3000),
        site.DENSITY,
        site.optional(site.Q),
        *meshed.STRENGTH,
        meshed.dilation("0"),
        Input("support_pressure", "pressure on the whole wall", "MPa", 0.0, lower=0, upper=30),
        Input(
            "critical_safety_factor",
            "failure is a safety factor below this",
            default=1.0,
            lower=0.1,
            upper=10,
        ),
        meshed.MESH,
    ),
    margin=_margin,
    errors=_errors,
    details=_details,
    pictures=_pictures,
    costly=True,
    example={
        "width": "20 m",
        "wall_height": "10 m",
        "cover": "90 m",
        "density": "2700 kg/m3",
        "cohesion": {"distribution": "lognormal", "mean": 0.5, "cov": 0.2},
        "friction_angle": {"distribution": "normal", "mean": 38, "std": 2},
    },
)
