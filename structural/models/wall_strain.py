"""Hoop strain of a cavern's wall at the first filling (Damasceno 2022, eqs. 3.11 to 3.21)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from structural.models import rock_mass, site
from structural.models.model import Array, Calculation, Values, doubts, positive
from structural.models.rock_mass import MohrCoulomb

_LARGEST_EXPONENT = 50.0


class WallResponse(NamedTuple):
    """The wall's strain, and how far the rock has yielded, in cavern radii from the axis."""

    strain: Array
    state: NDArray[np.str_]
    """ "elastic", "tensile" or "shear"."""
    shear_extent: Array
    yield_extent: Array
    yield_pressure: Array
    """The gas pressure (MPa) at which the rock first yields."""


def wall_response(
    *,
    pressure: Values,
    in_situ_stress: Values,
    modulus: Values,
    poisson: Values,
    peak: MohrCoulomb,
    residual: MohrCoulomb,
    tensile_strength: Values,
    dilation_angle: Values,
) -> WallResponse:
    """A long cylinder in brittle rock, which yields along one of two paths (table 3.1).

    On path I the wall first cracks in tension, at p = 2σ₀ + f_t, and shears once p passes the
    rock's compressive strength. On path II it shears first. Strength drops at once to its
    residual value, so the strain jumps at each of these pressures.
    """
    p, stress, nu = np.maximum(pressure, 0), positive(in_situ_stress), np.clip(poisson, 0, 0.5)
    cracking = 2 * stress + tensile_strength
    shearing = (peak.compressive_strength + 2 * peak.slope * stress) / (peak.slope + 1)
    cracks_first = cracking <= shearing
    sheared = p > np.where(cracks_first, peak.compressive_strength, shearing)
    cracked = cracks_first & (p > cracking)

    strength, slope = residual.compressive_strength, residual.slope
    keeps_cracked_zone = cracks_first & (strength >= 2 * stress)
    at_boundary = np.where(
        keeps_cracked_zone, strength, (strength + 2 * slope * stress) / (slope + 1)
    )
    at_shear = np.where(sheared, np.minimum(at_boundary, p), p)
    at_cracks = np.where(cracked & (keeps_cracked_zone | ~sheared), 2 * stress, at_shear)
    cracked_ratio = positive(at_shear) / positive(at_cracks)
    log_ratio = np.log((p + residual.attraction) / (at_shear + residual.attraction))
    shear_extent = np.exp(np.minimum(log_ratio * slope / (slope - 1), _LARGEST_EXPONENT))

    # Eqs. 3.13 to 3.15, at the edge of the sheared zone and without their factor (1 + nu)/E.
    excavated = stress / shear_extent**2
    radial = (1 - nu) * at_shear + nu * at_cracks - stress + excavated
    hoop = (2 * (1 - nu) * stress - at_cracks) * cracked_ratio - (1 - 2 * nu) * stress - excavated
    total = (
        (1 - nu) * at_shear * np.log(cracked_ratio)
        + ((1 + nu) * at_cracks - 2 * stress) * cracked_ratio
        + (stress + excavated - nu * at_cracks)
    )
    flow = rock_mass.flow_factor(dilation_angle)
    elastic = (flow * radial + hoop) / (flow + 1)
    strain = (elastic + total) * shear_extent ** (1 + 1 / flow) - elastic
    return WallResponse(
        strain=(1 + nu) / positive(modulus) * strain,
        state=np.where(sheared, "shear", np.where(cracked, "tensile", "elastic")),
        shear_extent=shear_extent,
        yield_extent=shear_extent * cracked_ratio,
        yield_pressure=np.minimum(cracking, shearing),
    )


def response(x: Mapping[str, Any], pressure: Values) -> WallResponse:
    """`wall_response` of classified rock, whose strength is fitted up to `confinement`."""
    confinement = x["pressure_max"] if x.get("confinement") is None else x["confinement"]
    rock = site.rock_strength(x, confinement)
    return wall_response(
        pressure=pressure,
        in_situ_stress=x["in_situ_stress"],
        modulus=site.rock_modulus(x),
        poisson=x["poisson"],
        **rock._asdict(),
    )


def _details(**x: Any) -> dict[str, float]:
    wall = response(x, x["pressure_max"])
    return {
        "rock mass modulus (MPa)": float(site.rock_modulus(x)),
        "pressure at first yield (MPa)": float(wall.yield_pressure),
        "yielded zone (radii from the axis)": float(wall.yield_extent),
        "sheared zone (radii from the axis)": float(wall.shear_extent),
        "wall strain (permille)": 1000 * float(wall.strain),
    }


def strain_warnings(strain: Values) -> list[tuple[str, str]]:
    """A wall strain too large for the theory."""
    if strain <= 0.05:
        return []
    message = f"the wall strain is {100 * strain:.3g} %, beyond small-strain theory (5 %)."
    return [("pressure_max", f"{message} The rock is too weak for this pressure.")]


def _warnings(**x: Any) -> list[tuple[str, str]]:
    return (
        doubts(INPUTS, x)
        + site.stiffness_warnings(x)
        + strain_warnings(response(x, x["pressure_max"]).strain)
    )


INPUTS = (
    site.GSI,
    site.INTACT_STRENGTH,
    site.MI,
    *site.STIFFNESS,
    site.IN_SITU_STRESS,
    site.PRESSURE_MAX,
    site.confinement("pressure_max"),
)

CALCULATION = Calculation(
    name="wall_strain",
    summary="Strain of a cavern's wall under gas pressure, elastic or yielding",
    inputs=INPUTS,
    errors=lambda **x: site.stiffness_errors(x),
    warnings=_warnings,
    details=_details,
    example={
        "gsi": 70,
        "intact_strength": "190 MPa",
        "mi": 25,
        "in_situ_stress": "5.3 MPa",
        "pressure_max": "25 MPa",
    },
)
