"""How far a cavern's wall moves in as it is dug (Damasceno 2022, eqs. 3.1 to 3.4)."""

from collections.abc import Mapping
from typing import Any

from structural.models import site
from structural.models.ground_curve import GroundCurve, ground_curve
from structural.models.model import Calculation, Input, doubts


def ground(x: Mapping[str, Any]) -> GroundCurve:
    """The ground curve of classified rock, with its strength fitted at the in-situ stress."""
    rock = site.rock_strength(x, x["in_situ_stress"])
    return ground_curve(
        radius=x["radius"],
        in_situ_stress=x["in_situ_stress"],
        modulus=site.rock_modulus(x),
        poisson=x["poisson"],
        cohesion=rock.peak.cohesion,
        friction_angle=rock.peak.friction_angle,
        dilation_angle=rock.dilation_angle,
        residual_cohesion=rock.residual.cohesion,
        residual_friction_angle=rock.residual.friction_angle,
        exact=x["ground_curve"] == "exact",
    )


def _details(**x: Any) -> dict[str, float]:
    curve = ground(x)
    return {
        "support pressure below which the rock yields (MPa)": max(
            float(curve.critical_pressure), 0
        ),
        "wall displacement (m)": float(curve.displacement(x["support_pressure"])),
        "plastic radius (m)": float(curve.plastic_radius(x["support_pressure"])),
    }


def _errors(**x: Any) -> list[tuple[str, str]]:
    found = site.stiffness_errors(x)
    if x["support_pressure"] > x["in_situ_stress"]:
        message = "support_pressure is above in_situ_stress. For gas pressure, use wall_strain."
        found.append(("support_pressure", message))
    return found


def _warnings(**x: Any) -> list[tuple[str, str]]:
    return (
        doubts(INPUTS, x) + site.stiffness_warnings(x) + ground(x).warnings(x["support_pressure"])
    )


INPUTS = (
    site.RADIUS,
    site.IN_SITU_STRESS,
    site.GSI,
    site.INTACT_STRENGTH,
    site.MI,
    *site.STIFFNESS,
    Input("support_pressure", "pressure of bolts and shotcrete", "MPa", 0.0, lower=0, upper=20),
    Input(
        "ground_curve",
        "the exact Mohr-Coulomb curve, or the thesis's simplified one",
        default="exact",
        choices=("simplified", "exact"),
    ),
)

CALCULATION = Calculation(
    name="excavation",
    summary="Ground curve of a cavern as it is dug",
    inputs=INPUTS,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    example={
        "radius": "18 m",
        "in_situ_stress": "5.3 MPa",
        "gsi": 45,
        "intact_strength": "60 MPa",
        "mi": 25,
    },
)
