"""Fatigue of the steel lining in the real shape of a cavern, by axisymmetric finite elements."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from structural.fem.outline import Outline
from structural.fem.picture import Field, Profile
from structural.models import lining_fatigue, meshed, site
from structural.models.model import Array, Input, Model, positive

if TYPE_CHECKING:
    from structural.fem.cavern import WallStrains

_ELEMENTS_A_QUARTER = {"coarse": 4, "medium": 8, "fine": 12, "finer": 18}
_FATIGUE = lining_fatigue.MODEL


def _poisson(x: Mapping[str, Any]) -> float:
    return float(np.clip(x["poisson"], 0, 0.49))


def _solved(x: Mapping[str, Any]) -> "WallStrains":
    from structural.fem.cavern import Cavern, wall_strains

    outline = Outline.nearest(x["radius"], x["height"], x["invert_height"], x["corner_radius"])
    concrete = max(x["concrete_thickness"], 0)
    cover = max(x["cover"], concrete + 0.1 * outline.radius)
    return wall_strains(
        Cavern(outline, cover, concrete, _ELEMENTS_A_QUARTER[x["mesh"]]),
        rock_modulus=float(site.rock_modulus(x)),
        poisson=_poisson(x),
        concrete_modulus=max(x["concrete_modulus"], 1.0),
        cracked=x["concrete"] == "cracked",
        steel_stiffness=float(positive(x["steel_modulus"])) * max(x["lining_thickness"], 0),
    )


def _long_cylinder(x: Mapping[str, Any]) -> float:
    """(1 + ν)/E, the strain of an unlined long cylinder for each MPa."""
    modulus = site.rock_modulus(x)
    return float(
        lining_fatigue.wall_strain_range(pressure_range=1, modulus=modulus, poisson=x["poisson"])
    )


def strain_factor(**x: Any) -> float:
    """The lining's largest strain range over that of a long cylinder in the same rock."""
    return float(_solved(x).largest.max()) / _long_cylinder(x)


def _margin(**x: Any) -> Array:
    return meshed.point_by_point(_margin_at, x)


def _margin_at(x: Mapping[str, Any]) -> float:
    # The damage is nearly a product of the inputs, so ADIS learns its logarithm soonest.
    damage = lining_fatigue.damage(**x, strain_factor=strain_factor(**x))
    return float(np.log(positive(x["damage_limit"]) / positive(damage))) / 3


def _errors(**x: Any) -> list[tuple[str, str]]:
    found = _FATIGUE.errors(**x) + meshed.outline_errors(x)
    if x["cover"] <= x["concrete_thickness"] + 0.1 * x["radius"]:
        found.append(("cover", "cover leaves almost no rock above the concrete. Check it."))
    return found


def _warnings(**x: Any) -> list[tuple[str, str]]:
    # Found before any solve, so judged for a long cylinder.
    found = _FATIGUE.warnings(**x, strain_factor=1.0)
    if x["concrete"] == "intact" and x["concrete_thickness"] > 0:
        message = (
            "concrete is intact, so it carries tension. It cracks at the first filling, and the "
            "probability may be far too low."
        )
        found.append(("concrete", message))
    if x["cover"] < 2 * x["radius"]:
        message = (
            "cover is less than the diameter. This elastic rock never lifts, so check the cover "
            "with the model uplift."
        )
        found.append(("cover", message))
    return found


def _details(**x: Any) -> dict[str, float]:
    strains, factor = _solved(x), strain_factor(**x)
    worst = float(strains.along[np.argmax(strains.largest)])
    return {
        "strain_factor": factor,
        "mesh sensitivity of strain_factor (%)": meshed.sensitivity(
            lambda x: strain_factor(**x), x
        ),
        f"largest strain: in the {strains.worst_part}, from the crown (m)": worst,
        **_FATIGUE.details(**x, strain_factor=factor),
    }


def _pictures(**x: Any) -> list[Field | Profile]:
    strains, swing = _solved(x), x["pressure_max"] - x["pressure_min"]
    grid, moved = strains.grid, 1000 * swing * np.hypot(*strains.displacement)
    # The eight nodes round each element, in order.
    round_it = ((0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1))
    i, j = np.mgrid[0 : grid.shape[1] - 1 : 2, 0 : grid.shape[2] - 1 : 2].reshape(2, -1)
    cells = np.stack([grid[:, i + di, j + dj].T for di, dj in round_it], axis=1)
    radius, along = x["radius"], strains.along
    curves = {
        "along the profile": (along, 1000 * swing * strains.meridional),
        "round the axis": (along, 1000 * swing * strains.hoop),
        "long cylinder": (along[[0, -1]], np.full(2, 1000 * swing * _long_cylinder(x))),
    }
    window = (0.0, 3.5 * radius, -radius, x["height"] + radius)
    return [
        Field("Mesh and displacement", cells, moved[i + 1, j + 1], "Range in a cycle (mm)", window),
        Profile("Strain range of the lining", "From the crown (m)", "Strain range (‰)", curves),
    ]


MODEL = Model(
    name="cavern_fe",
    summary="Fatigue of the steel lining in the cavern's real shape (finite elements)",
    inputs=(
        replace(site.RADIUS, meaning="inner radius of the cylinder and the cupola"),
        Input("height", "from the lowest point to the crown", "m", lower=0.2, upper=1000),
        Input("invert_height", "depth of the dished bottom", "m", lower=0.01, upper=100),
        Input("corner_radius", "rounding between cylinder and invert", "m", lower=0.01, upper=100),
        Input("cover", "from the crown to the ground surface", "m", lower=1, upper=10_000),
        Input("concrete_thickness", "thickness of the concrete wall", "m", lower=0, upper=10),
        meshed.CONCRETE_MODULUS,
        Input(
            "concrete",
            "cracked concrete passes pressure on, but carries nothing along the wall",
            default="cracked",
            choices=("cracked", "intact"),
        ),
        Input("lining_thickness", "thickness of the steel", "m", lower=0, upper=0.2),
        meshed.MESH,
        *(each for each in _FATIGUE.inputs if each.name != "strain_factor"),
    ),
    margin=_margin,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    pictures=_pictures,
    costly=True,
    example={
        "radius": "18 m",
        "height": "51 m",
        "invert_height": "9 m",
        "corner_radius": "7 m",
        "cover": "115 m",
        "concrete_thickness": "1 m",
        "lining_thickness": "12 mm",
        **{name: value for name, value in _FATIGUE.example.items() if name != "strain_factor"},
    },
)
