"""The steel lining tears over a crack in the concrete (Damasceno 2022, eqs. 3.23 to 3.29, 5.9)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from structural.models import materials, site, wall_strain
from structural.models.lining_fatigue import wall_strain_range
from structural.models.model import Array, Input, Model, Values, doubts, missing, positive, weakest


class CrackConcentration(NamedTuple):
    """The steel right over a crack."""

    strain: Array
    stress: Array
    yielded_share: Array
    """The share of the lining that has yielded."""
    rupture_stress: Array
    """The stress at which the strain is the ultimate strain."""


def crack_concentration(
    *,
    wall_strain: Values,
    pressure: Values,
    crack_spacing: Values,
    friction: Values,
    thickness: Values,
    yield_strength: Values,
    ultimate_strength: Values,
    hardening_strain: Values = 0.02,
    ultimate_strain: Values = 0.15,
    modulus: Values = 200_000.0,
) -> CrackConcentration:
    """Friction lowers the steel's stress by q = μ·p/t per metre from a crack.

    The mean strain over half a spacing L is the wall's. That sets the yielded length l (eq. 3.26)
    and the peak strain ε_h + q·l·h, where h is the strain per MPa of hardening. Once l reaches L
    the strain is linear in distance, and its peak is ε_wall + q·h·L/2.

    >>> s355 = dict(yield_strength=355, ultimate_strength=490, friction=0.35, thickness=0.012)
    >>> steel = crack_concentration(wall_strain=0.01, pressure=25, crack_spacing=1, **s355)
    >>> print(f"{steel.strain:.3%}")
    8.264%
    """
    mean, half = np.maximum(wall_strain, 0), positive(crack_spacing) / 2
    q = positive(friction) * positive(pressure) / positive(thickness)
    yielding, modulus = positive(yield_strength), positive(modulus)
    plateau_end = np.maximum(hardening_strain, yielding / modulus)
    h = (ultimate_strain - plateau_end) / positive(ultimate_strength - yielding)
    h = np.maximum(h, 1 / modulus)

    elastic = modulus * mean + q * half / 2
    a = q * (h - 1 / modulus)
    b = 2 * (plateau_end - yielding / modulus + q * half / modulus)
    c = 2 * half * np.maximum(elastic - yielding, 0) / modulus
    length = 2 * c / (b + np.sqrt(b**2 + 4 * a * c))
    hardening = np.where(length < half, q * length, (mean - plateau_end) / h + q * half / 2)
    yields = elastic > yielding
    return CrackConcentration(
        strain=np.where(yields, plateau_end + h * hardening, elastic / modulus),
        stress=np.where(yields, yielding + hardening, elastic),
        yielded_share=np.minimum(length / half, 1),
        rupture_stress=np.minimum(modulus * positive(ultimate_strain), yielding)
        + np.maximum(ultimate_strain - plateau_end, 0) / h,
    )


def greatest_wall_strain(x: Mapping[str, Any]) -> Array:
    """The stated or computed wall strain at the highest pressure, times `strain_factor`."""
    stated = x.get("wall_strain")
    strain = wall_strain.response(x, x["pressure_max"]).strain if stated is None else stated
    return positive(x["strain_factor"]) * strain


def over_crack(x: Mapping[str, Any], strain: Values) -> CrackConcentration:
    """`crack_concentration` for the model's inputs, at this wall strain."""
    return crack_concentration(
        wall_strain=strain,
        pressure=x["pressure_max"],
        crack_spacing=x["crack_spacing"],
        friction=x["friction"],
        thickness=x["lining_thickness"],
        **materials.steel(x),
    )


def _tearing(x: Mapping[str, Any]) -> Array:
    # Stress reaches its limit just when strain does, but has no jump at the yield plateau.
    steel = over_crack(x, greatest_wall_strain(x))
    return 1 - steel.stress / steel.rupture_stress


def _strain_range(x: Mapping[str, Any]) -> Array:
    return positive(x["strain_factor"]) * wall_strain_range(
        pressure_range=x["pressure_max"] - x["pressure_min"],
        modulus=site.rock_modulus(x),
        poisson=x["poisson"],
    )


def _repeated_yield(x: Mapping[str, Any]) -> Array:
    return 1 - _strain_range(x) * positive(x["steel_modulus"]) / (2 * positive(x["yield_strength"]))


def _margins(**x: Any) -> dict[str, Array]:
    modes = {"strain": _tearing, "range": _repeated_yield}
    return {name: margin(x) for name, margin in modes.items() if x["mode"] in (name, "any")}


def _margin(**x: Any) -> Array:
    return weakest(_margins(**x))


def _errors(**x: Any) -> list[tuple[str, str]]:
    found = materials.steel_errors(x) + site.pressure_errors(x)
    if x.get("wall_strain") is None:
        needed = ("gsi", "intact_strength", "mi", "in_situ_stress")
        found += missing(x, needed, "to compute the wall strain, unless wall_strain is given")
    if x["mode"] != "strain":
        found += missing(x, ["pressure_min"], "for the strain range, unless mode is strain")
    if x["mode"] != "strain" or x.get("wall_strain") is None:
        found += [error for error in site.stiffness_errors(x) if error[0] not in dict(found)]
    return found


def _warnings(**x: Any) -> list[tuple[str, str]]:
    return (
        doubts(INPUTS, x)
        + site.stiffness_warnings(x)
        + wall_strain.strain_warnings(greatest_wall_strain(x))
    )


def _details(**x: Any) -> dict[str, float]:
    strain = greatest_wall_strain(x)
    steel = over_crack(x, strain)
    found = {
        "wall strain (permille)": 1000 * strain,
        "steel strain over a crack (permille)": 1000 * steel.strain,
        "ultimate strain (permille)": 1000 * x["ultimate_strain"],
        "steel stress over a crack (MPa)": steel.stress,
        "share of the lining that yields": steel.yielded_share,
    }
    if x["mode"] != "strain":
        found["strain range (permille)"] = 1000 * _strain_range(x)
        found["elastic strain range (permille)"] = 2000 * x["yield_strength"] / x["steel_modulus"]
    return {label: float(value) for label, value in found.items()}


INPUTS = (
    Input(
        "mode",
        "ultimate strain at the first filling, yield in every cycle (range), or either",
        default="any",
        choices=("strain", "range", "any"),
    ),
    *map(site.optional, (site.GSI, site.INTACT_STRENGTH, site.MI, site.IN_SITU_STRESS)),
    *site.STIFFNESS,
    site.confinement("pressure_max"),
    Input(
        "wall_strain",
        "wall strain from another analysis, in place of the computed one",
        optional=True,
        lower=0,
        upper=0.1,
    ),
    site.STRAIN_FACTOR,
    site.PRESSURE_MAX,
    site.optional(site.PRESSURE_MIN),
    Input("crack_spacing", "distance between cracks in the concrete", "m", lower=0.01, upper=10),
    Input("friction", "friction coefficient of the sliding layer", lower=0, upper=1.5),
    Input("lining_thickness", "thickness of the steel", "m", lower=0.001, upper=0.1),
    *materials.STEEL,
)

MODEL = Model(
    name="lining_rupture",
    summary="The steel lining tears over a concrete crack, or yields in every cycle",
    inputs=INPUTS,
    margin=_margin,
    margins=_margins,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    example={
        "gsi": {"distribution": "normal", "mean": 70, "std": 4},
        "intact_strength": {"distribution": "lognormal", "mean": 150, "cov": 0.25},
        "mi": 25,
        "in_situ_stress": "5.3 MPa",
        "strain_factor": 1.2,
        "pressure_max": "25 MPa",
        "pressure_min": "3 MPa",
        "crack_spacing": {"distribution": "lognormal", "mean": 0.4, "cov": 0.3},
        "friction": {"distribution": "lognormal", "mean": 0.35, "cov": 0.2},
        "lining_thickness": "12 mm",
        "yield_strength": "355 MPa",
        "ultimate_strength": "490 MPa",
        "ultimate_strain": {"distribution": "lognormal", "mean": 0.12, "cov": 0.15},
    },
)
