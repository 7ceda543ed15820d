"""The properties of a rock mass from its classification, as a calculation of its own."""

from typing import Any

from structural.models import rock_mass, site
from structural.models.model import Calculation, Input, doubts, missing


def stresses(x: dict[str, Any]) -> rock_mass.InSituStresses:
    """`in_situ_stresses` for the calculation's inputs."""
    return rock_mass.in_situ_stresses(
        **{name: x[name] for name in ("depth", "density", "major_ratio", "minor_ratio")}
    )


def confinement(x: dict[str, Any]) -> float:
    """The stated confining stress, or else the mean in-situ stress."""
    return float(stresses(x).mean) if x.get("confinement") is None else x["confinement"]


def _from_gsi(x: dict[str, Any]) -> dict[str, Any]:
    rock = site.rock_strength(x, confinement(x))
    mb, s, a = rock_mass.hoek_brown(gsi=x["gsi"], mi=x["mi"], disturbance=x["disturbance"])
    return {
        "Hoek-Brown mb": mb,
        "Hoek-Brown s": s,
        "Hoek-Brown a": a,
        "rock mass modulus (MPa)": site.rock_modulus(x),
        "cohesion (MPa)": rock.peak.cohesion,
        "friction angle (deg)": rock.peak.friction_angle,
        "compressive strength (MPa)": rock.peak.compressive_strength,
        "tensile strength (MPa)": rock.tensile_strength,
        "dilation angle (deg)": rock.dilation_angle,
        "residual GSI": rock_mass.residual_gsi(x["gsi"]),
        "residual cohesion (MPa)": rock.residual.cohesion,
        "residual friction angle (deg)": rock.residual.friction_angle,
    }


def _details(**x: Any) -> dict[str, float]:
    found: dict[str, Any] = {}
    if x.get("depth") is not None:
        for name, stress in stresses(x)._asdict().items():
            found[f"{name.replace('_', ' ')} stress (MPa)"] = stress
    if x.get("gsi") is not None:
        found |= _from_gsi(x)
    if x.get("q") is not None or x.get("rmr") is not None:
        rmr = x["rmr"] if x.get("q") is None else rock_mass.rmr_from_q(x["q"])
        rock = rock_mass.properties_from_rmr(rmr)
        found |= {
            "RMR": rmr,
            "cohesion from RMR (MPa)": rock.cohesion,
            "friction angle from RMR (deg)": rock.friction_angle,
            "modulus from RMR (MPa)": rock.modulus,
        }
    return {label: float(value) for label, value in found.items()}


def _errors(**x: Any) -> list[tuple[str, str]]:
    given = {name for name, value in x.items() if value is not None}
    found = []
    if not given & {"gsi", "q", "rmr", "depth"}:
        found.append(("gsi", "there is nothing to compute. Give gsi, q, rmr or depth."))
    if {"q", "rmr"} <= given:
        found.append(("rmr", "q and rmr are both given, and one follows from the other. Keep one."))
    if "depth" in given:
        found += missing(x, ["density"], "for the stresses at this depth")
    if "gsi" in given:
        found += missing(x, ["intact_strength", "mi"], "with gsi") or site.stiffness_errors(x)
        if "depth" not in given:
            found += missing(x, ["confinement"], "with gsi, unless depth is given")
    return found


INPUTS = (
    *map(site.optional, (site.GSI, site.INTACT_STRENGTH, site.MI)),
    *(about for about in site.STIFFNESS if about.name not in ("rock_modulus", "poisson")),
    site.confinement("the mean in-situ stress"),
    Input("depth", "depth below the surface", "m", optional=True, lower=1, upper=5000),
    site.optional(site.DENSITY),
    Input("major_ratio", "greater horizontal / vertical stress", default=1.0, lower=0, upper=10),
    Input("minor_ratio", "lesser horizontal / vertical stress", default=1.0, lower=0, upper=10),
    site.optional(site.Q),
    Input("rmr", "rock mass rating, in place of q", optional=True, lower=0, upper=100),
)

CALCULATION = Calculation(
    name="rock_mass",
    summary="In-situ stresses, stiffness and strength from GSI, Q or RMR",
    inputs=INPUTS,
    errors=_errors,
    warnings=lambda **x: doubts(INPUTS, x) + site.stiffness_warnings(x),
    details=_details,
    example={
        "gsi": 70,
        "intact_strength": "190 MPa",
        "mi": 25,
        "depth": "140.5 m",
        "density": "2700 kg/m3",
        "major_ratio": 2.2,
        "minor_ratio": 1.1,
    },
)
