"""Inputs that several models share, so that each has one name, one unit and one range."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from structural.models import rock_mass
from structural.models.model import Array, Input, Values, missing, positive

_STIFFEST_ESTIMATE = 80_000.0

GSI = Input("gsi", "geological strength index", lower=0, upper=100, usual=(10, 100))
INTACT_STRENGTH = Input(
    "intact_strength",
    "compressive strength of intact rock",
    "MPa",
    lower=1,
    upper=1000,
    usual=(1, 400),
)
MI = Input("mi", "Hoek-Brown constant of intact rock", lower=rock_mass.LEAST_MI, upper=50)
Q = Input("q", "Barton's rock mass quality Q", lower=0.001, upper=2700)
DISTURBANCE = Input("disturbance", "blast damage D, from 0 to 1", default=0.0, lower=0, upper=1)
POISSON = Input("poisson", "Poisson's ratio of the ground", default=0.25, lower=0, upper=0.5)
DENSITY = Input("density", "density of the rock", "kg/m3", lower=1000, upper=5000)
RADIUS = Input("radius", "radius of the opening", "m", lower=0.1, upper=100)
IN_SITU_STRESS = Input(
    "in_situ_stress", "mean stress before excavation", "MPa", lower=0.001, upper=200
)
PRESSURE_MAX = Input(
    "pressure_max", "highest gas pressure", "MPa", lower=0, upper=150, usual=(0, 70)
)
PRESSURE_MIN = Input("pressure_min", "lowest gas pressure", "MPa", lower=0, upper=150)
LINER_MODULUS = Input(
    "liner_modulus", "Young's modulus of the liner", "MPa", lower=500, upper=300_000
)
REINFORCEMENT_STRENGTH = Input(
    "reinforcement_strength", "yield stress of bars", "MPa", 500.0, lower=100, upper=2000
)
STEEL_MODULUS = Input(
    "steel_modulus", "Young's modulus of steel", "MPa", 200_000.0, lower=50_000, upper=300_000
)
STRAIN_FACTOR = Input(
    "strain_factor",
    "greatest wall strain over that of a long cylinder",
    default=1.0,
    lower=0.1,
    upper=10,
    if_left_out="strain_factor is not stated, so the cavern counts as a long cylinder. The corner "
    "of the invert strains more, and the probability may be far too low.",
)
STIFFNESS = (
    Input(
        "intact_modulus",
        "Young's modulus of intact rock; if given, it sets the rock mass modulus",
        "MPa",
        optional=True,
        lower=300,
        upper=200_000,
    ),
    Input(
        "rock_modulus",
        "measured modulus of the rock mass, in place of an estimate from gsi",
        "MPa",
        optional=True,
        lower=200,
        upper=200_000,
    ),
    Input(
        "modulus_formula",
        "whether strength above 100 MPa adds no stiffness (Hoek) or does (the thesis)",
        default="capped",
        choices=("capped", "uncapped"),
    ),
    DISTURBANCE,
    POISSON,
)


def confinement(otherwise: str) -> Input:
    """The stress that sets the range over which the Hoek–Brown envelope is straightened."""
    meaning = f"confining stress for the Mohr-Coulomb fit; {otherwise} if left out"
    return Input("confinement", meaning, "MPa", optional=True, lower=0.001, upper=200)


def optional(required: Input) -> Input:
    """The same input, for a model that can do without it."""
    return replace(required, optional=True)


def rock_modulus(x: Mapping[str, Any]) -> Array:
    """The rock mass modulus from the best evidence among the inputs."""
    if x.get("rock_modulus") is not None:
        return positive(x["rock_modulus"])
    if x.get("intact_modulus") is not None:
        return rock_mass.modulus_from_intact(
            gsi=x["gsi"], intact_modulus=x["intact_modulus"], disturbance=x["disturbance"]
        )
    return rock_mass.modulus_from_strength(
        gsi=x["gsi"],
        intact_strength=x["intact_strength"],
        disturbance=x["disturbance"],
        capped=x["modulus_formula"] == "capped",
    )


def rock_strength(x: Mapping[str, Any], confinement: Values) -> rock_mass.RockStrength:
    """`rock_mass.rock_strength` for a model's inputs."""
    names = ("gsi", "intact_strength", "mi", "disturbance")
    return rock_mass.rock_strength(confinement=confinement, **{name: x[name] for name in names})


def stiffness_errors(x: Mapping[str, Any]) -> list[tuple[str, str]]:
    """What keeps `rock_modulus` from having one clear answer."""
    if x.get("rock_modulus") is None:
        needed = ["gsi"] if x.get("intact_modulus") is not None else ["gsi", "intact_strength"]
        return missing(x, needed, "to estimate the modulus, unless rock_modulus is given")
    if x.get("intact_modulus") is not None:
        return [("intact_modulus", "intact_modulus and rock_modulus are both given. Remove one.")]
    return []


def stiffness_warnings(x: Mapping[str, Any]) -> list[tuple[str, str]]:
    """An estimate from strength that has outgrown the stiffness of intact rock."""
    estimated = x.get("rock_modulus") is None and x.get("intact_modulus") is None
    if not estimated or x.get("gsi") is None or x.get("intact_strength") is None:
        return []
    if (modulus := float(rock_modulus(x))) <= _STIFFEST_ESTIMATE:
        return []
    message = (
        f"gsi and intact_strength give a rock mass modulus of {modulus / 1000:.0f} GPa, more than "
        "most intact rock has, so strains may be too low. Give intact_modulus."
    )
    return [("gsi", message)]


def pressure_errors(x: Mapping[str, Any], suffix: str = "") -> list[tuple[str, str]]:
    """A lowest pressure above the highest."""
    low, high = f"pressure_min{suffix}", f"pressure_max{suffix}"
    if x.get(low) is None or x.get(high) is None or x[low] <= x[high]:
        return []
    return [(low, f"{low} ({x[low]:g} MPa) is above {high} ({x[high]:g} MPa). Check both.")]
