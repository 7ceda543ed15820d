"""Wall strain of a section through a cavern, in plastic rock under unequal stresses."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from structural.fem.picture import Field, Profile
from structural.models import meshed, site
from structural.models.model import Array, Input, Model, doubts, missing, positive, weakest

if TYPE_CHECKING:
    from structural.fem.plasticity import Material
    from structural.fem.section import Solution

_ELEMENTS_A_QUARTER = {"coarse": 4, "medium": 8, "fine": 12, "finer": 16}
_MOST_UTILISED = 0.9
"""As the in-situ stresses near the rock's strength, the yielded zone grows without end."""


def _rock(x: Mapping[str, Any]) -> "Material":
    from structural.fem.plasticity import Material

    cohesion, friction, dilation = x["cohesion"], x["friction_angle"], x["dilation_angle"]
    if cohesion is None:
        confinement = x["pressure_max"] if x["confinement"] is None else x["confinement"]
        rock = site.rock_strength(x, confinement)
        cohesion, friction = rock.peak if x["strength"] == "peak" else rock.residual
        dilation = rock.dilation_angle if dilation is None else dilation
    friction = float(np.clip(friction, 0, 70))
    return Material(
        modulus=float(site.rock_modulus(x)),
        poisson=float(np.clip(x["poisson"], 0, 0.49)),
        cohesion=float(positive(cohesion)),
        friction_angle=friction,
        dilation_angle=float(np.clip(dilation or 0, 0, friction)),
        tensile_strength=max(x["tensile_strength"], 0),
    )


def _stresses(x: Mapping[str, Any]) -> list[float]:
    minor, major = sorted(float(positive(x[name])) for name in ("major_stress", "minor_stress"))
    return [major, minor, float(positive(x["axial_stress"]))]


def _utilisation(x: Mapping[str, Any]) -> float:
    return _rock(x).utilisation(_stresses(x))


def _bearable(x: Mapping[str, Any]) -> list[float]:
    """The in-situ stresses, drawn together if they leave too little strength for a solve."""
    stresses, share = _stresses(x), _MOST_UTILISED / max(_utilisation(x), _MOST_UTILISED)
    centre = (max(stresses) + min(stresses)) / 2
    return [stress + (1 - share) * (centre - stress) for stress in stresses]


def solved(**x: Any) -> "Solution":
    """The section after each stage, for the model's inputs."""
    from structural.fem.section import Section, solve

    concrete = x["concrete_thickness"] if x["concrete_thickness"] > 1e-3 else 0.0
    major, minor, axial = _bearable(x)
    section = Section(
        radius=max(x["radius"], 0.01) + concrete,
        rock=_rock(x),
        major_stress=major,
        minor_stress=minor,
        axial_stress=axial,
        concrete_thickness=concrete,
        concrete_modulus=max(x["concrete_modulus"], 1.0),
        stress_release=float(np.clip(x["stress_release"], 0, 1)),
        pressure=max(x["pressure_max"], 0),
        per_quarter=_ELEMENTS_A_QUARTER[x["mesh"]],
    )
    return solve(section)


def _strain(x: Mapping[str, Any]) -> float:
    return solved(**x).gauged_strain(float(np.clip(x["gauge_angle"], 1, 360)))


def _margins(**x: Any) -> dict[str, Array]:
    def strain(x: Mapping[str, Any]) -> float:
        return float(np.log(positive(x["strain_limit"]) / positive(_strain(x))))

    return {
        "strain": meshed.point_by_point(strain, x),
        "ground": meshed.point_by_point(lambda x: 1 - _utilisation(x) / _MOST_UTILISED, x),
    }


def _margin(**x: Any) -> Array:
    return weakest(_margins(**x))


def _errors(**x: Any) -> list[tuple[str, str]]:
    found = site.stiffness_errors(x)
    if x["cohesion"] is None and x["friction_angle"] is None:
        reason = "for the rock's strength, unless cohesion and friction_angle are given"
        found += missing(x, ("gsi", "intact_strength", "mi"), reason)
    else:
        found += missing(x, ("cohesion", "friction_angle"), "with the other of the two")
    if x["minor_stress"] > x["major_stress"]:
        found.append(("minor_stress", "minor_stress is above major_stress. Swap them."))
    if not found and _utilisation(x) >= _MOST_UTILISED:
        message = (
            f"the in-situ stresses already exceed {100 * _MOST_UTILISED:g} % of the rock's "
            "strength. Check both."
        )
        found.append(("major_stress", message))
    return list(dict(found).items())


def _warnings(**x: Any) -> list[tuple[str, str]]:
    found = doubts(MODEL.inputs, x) + site.stiffness_warnings(x)
    major, minor, _ = _stresses(x)
    # Kirsch's least hoop stress, which the gas pressure takes away.
    if major > 1.01 * minor and x["pressure_max"] > 3 * minor - major + x["tensile_strength"]:
        message = (
            "the rock splits along the major stress. The wall strain is a mean over gauge_angle, "
            "and steel that cannot slide strains far more over that crack."
        )
        found.append(("gauge_angle", message))
    if x["tensile_strength"] > 0:
        message = "cracked rock keeps its tensile_strength here, so the strain may be too low."
        found.append(("tensile_strength", message))
    if x["strength"] == "peak" and x["cohesion"] is None:
        message = "yielded rock keeps its peak strength here, so the strain may be too low."
        found.append(("strength", message))
    return found


def _details(**x: Any) -> dict[str, float]:
    solution = solved(**x)
    concrete = solution.hoop_stress(solution.empty)[solution.radii < 1]
    return {
        "wall strain over gauge_angle (permille)": 1000 * _strain(x),
        "mesh sensitivity of that strain (%)": meshed.sensitivity(_strain, x),
        "mean wall strain (permille)": 1000 * float(solution.wall_strains.mean()),
        "inward movement in excavation (mm)": 1000 * float(solution.inward(solution.empty).max()),
        "concrete's compression before filling (MPa)": max(0.0, concrete.max(initial=0)),
        "share of the rock's strength used in situ": _utilisation(x),
        "yielded in excavation (radii from the axis)": solution.yielded_extent(solution.empty),
        "yielded when full (radii from the axis)": solution.yielded_extent(solution.full),
    }


def _pictures(**x: Any) -> list[Field | Profile]:
    solution = solved(**x)
    body, strains, full = solution.body, 1000 * solution.wall_strains, solution.full
    reach = max(2, 1.1 * solution.yielded_extent(full)) * solution.section.radius

    def field(title: str, values: Array, quantity: str) -> Field:
        return Field(title, body.cells, body.cell_means(values), quantity, (0, reach, 0, reach))

    ends = np.array([0.0, 90.0])
    curves = {
        "each element": (solution.angles[1::2], strains),
        "mean": (ends, np.full(2, strains.mean())),
        "over gauge_angle": (ends, np.full(2, 1000 * _strain(x))),
    }
    return [
        field("Hoop stress when empty", solution.hoop_stress(solution.empty), "Compression (MPa)"),
        field("Hoop stress when full", solution.hoop_stress(full), "Compression (MPa)"),
        field(
            "Yielded when full",
            np.where(full.sheared | full.cracked, 100.0, 0.0),
            "Share yielded (%)",
        ),
        Profile("Wall strain", "From the major stress (degrees)", "Strain (‰)", curves),
    ]


def _stress(name: str, meaning: str) -> Input:
    return replace(site.IN_SITU_STRESS, name=name, meaning=f"in-situ stress {meaning}")


MODEL = Model(
    name="section_fe",
    summary="Wall strain in plastic rock under unequal in-situ stresses (finite elements)",
    inputs=(
        replace(site.RADIUS, meaning="inner radius of the concrete"),
        _stress("major_stress", "in the section, the greater"),
        _stress("minor_stress", "in the section, the lesser"),
        _stress("axial_stress", "along the opening; the vertical one for an upright cavern"),
        replace(site.PRESSURE_MAX, lower=0.01),
        Input("strain_limit", "failure is a greater wall strain", lower=1e-5, upper=0.05),
        Input("gauge_angle", "arc over which strain is averaged", "deg", 45.0, lower=10, upper=360),
        Input(
            "concrete_thickness", "thickness of concrete; 0 for bare rock", "m", lower=0, upper=10
        ),
        meshed.CONCRETE_MODULUS,
        Input(
            "stress_release",
            "Panet's share of the stress that is released before the concrete is placed",
            default=1.0,
            lower=0,
            upper=1,
        ),
        *map(site.optional, (site.GSI, site.INTACT_STRENGTH, site.MI)),
        Input(
            "strength",
            "which strength from gsi the rock has throughout",
            default="residual",
            choices=("residual", "peak"),
        ),
        site.confinement("pressure_max"),
        *meshed.STRENGTH,
        meshed.dilation("from gsi, or else 0"),
        *site.STIFFNESS,
        meshed.MESH,
    ),
    margin=_margin,
    margins=_margins,
    branch_count=2,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    pictures=_pictures,
    costly=True,
    example={
        "radius": "18 m",
        "concrete_thickness": "1 m",
        "major_stress": "8.2 MPa",
        "minor_stress": "4.1 MPa",
        "axial_stress": "3.7 MPa",
        "pressure_max": "25 MPa",
        "strain_limit": "1 %",
        "gsi": {"distribution": "normal", "mean": 70, "std": 4},
        "intact_strength": "190 MPa",
        "mi": 25,
    },
)
