"""Gas pressure lifts the cone of rock above a cavern (Damasceno 2022, eqs. 3.8 to 3.10)."""

from typing import Any, NamedTuple

import numpy as np

from structural.models import rock_mass, site
from structural.models.model import Array, Input, Model, Values, doubts, positive

WATER_DENSITY = 1000.0
_WIDEST_CONE = 80.0


class UpliftResistance(NamedTuple):
    """The gas pressures (MPa) that the cone's weight and its tensile strength each hold."""

    weight: Array
    tension: Array

    @property
    def total(self) -> Array:
        return self.weight + self.tension


def uplift_resistance(
    *,
    radius: Values,
    cover: Values,
    cone_angle: Values,
    density: Values,
    tensile_strength: Values,
    water_table: Values | None = None,
) -> UpliftResistance:
    """Gas pressure that lifts the cone of rock above a cavern.

    With w = 1 + h·tan θ / r, a cone of height h weighs ρ·g·h·(1 + w + w²)/3 and holds
    f_t·(w² − 1) in tension, each per unit of the cavern's plan area. The part below the water
    table is a cone of the same shape, from which the weight of water is taken off.
    """
    cover = np.maximum(cover, 0)
    spread = np.tan(np.radians(np.clip(cone_angle, 0, _WIDEST_CONE))) / positive(radius)

    def volume(height: Array) -> Array:
        widening = 1 + height * spread
        return height * (1 + widening + widening**2) / 3

    mass = np.maximum(density, 0) * volume(cover)
    if water_table is not None:
        mass = mass - WATER_DENSITY * volume(np.clip(cover - water_table, 0, cover))
    tension = np.maximum(tensile_strength, 0) * ((1 + cover * spread) ** 2 - 1)
    return UpliftResistance(mass * rock_mass.GRAVITY / 1e6, tension)


def resistance(**x: Any) -> UpliftResistance:
    """`uplift_resistance` for the model's inputs."""
    strength = rock_mass.tensile_strength(
        gsi=x["gsi"], intact_strength=x["intact_strength"], mi=x["mi"], disturbance=x["disturbance"]
    )
    return uplift_resistance(
        radius=x["radius"],
        cover=x["cover"],
        cone_angle=x["cone_angle"],
        density=x["density"],
        tensile_strength=np.clip(x["tension_factor"], 0, 1) * strength,
        water_table=x.get("water_table"),
    )


def _margin(**x: Any) -> Array:
    return resistance(**x).total - x["pressure_max"]


def _warnings(**x: Any) -> list[tuple[str, str]]:
    found = doubts(INPUTS, x)
    if x["cone_angle"] > 45:
        message = "a cone_angle above 45 deg is wider than design practice allows (30 to 45 deg)."
        found.append(("cone_angle", f"{message} The resistance may be far too high."))
    return found


def _details(**x: Any) -> dict[str, float]:
    parts = resistance(**x)
    return {
        "resistance (MPa)": float(parts.total),
        "resistance from weight (MPa)": float(parts.weight),
        "resistance from tensile strength (MPa)": float(parts.tension),
    }


INPUTS = (
    site.RADIUS,
    Input("cover", "depth of rock above the cavern", "m", lower=0, upper=3000),
    Input(
        "cone_angle",
        "angle of the cone's side to the vertical",
        "deg",
        lower=0,
        upper=_WIDEST_CONE,
    ),
    site.DENSITY,
    site.GSI,
    site.INTACT_STRENGTH,
    site.MI,
    site.DISTURBANCE,
    site.PRESSURE_MAX,
    Input(
        "water_table",
        "depth of the water table; rock below it counts at buoyant weight",
        "m",
        optional=True,
        lower=0,
        if_left_out="water_table is not stated, so the rock counts as dry. Under water it weighs "
        "over a third less, and the probability may be far too low.",
    ),
    Input(
        "tension_factor",
        "share of its tensile strength that the jointed rock keeps",
        default=1.0,
        lower=0,
        upper=1,
        if_left_out="tension_factor is not stated, so the rock's whole tensile strength counts. "
        "Open joints carry none, and the probability may be far too low.",
    ),
)

MODEL = Model(
    name="uplift",
    summary="Gas pressure lifts the rock above a cavern",
    inputs=INPUTS,
    margin=_margin,
    warnings=_warnings,
    details=_details,
    example={
        "radius": "18 m",
        "cover": "180 m",
        "cone_angle": {"distribution": "lognormal", "mean": 35, "cov": 0.1},
        "density": "2700 kg/m3",
        "gsi": {"distribution": "normal", "mean": 70, "std": 5},
        "intact_strength": {"distribution": "lognormal", "mean": 150, "cov": 0.25},
        "mi": 25,
        "pressure_max": "25 MPa",
        "water_table": "10 m",
        "tension_factor": 0.5,
    },
)
