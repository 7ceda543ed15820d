"""Stress-strain laws of the lining (Damasceno 2022, eqs. 2.28 to 2.32). Stresses are in MPa."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural.models import site
from structural.models.model import Array, Calculation, Input, Values, positive


def concrete_compression(
    strain: Values, *, strength: Values, modulus: Values, peak_strain: Values = 0.0022
) -> Array:
    """σ = f·(k·η − η²) / (1 + (k − 2)·η), with η = ε/ε_c and k = 1.05·E·ε_c/f (EN 1992-1-1).

    Compression is positive. The stress falls after the peak and stays at zero from η = k.
    """
    strength = positive(strength)
    peak = concrete_peak_strain(strength=strength, modulus=modulus, peak_strain=peak_strain)
    k = 1.05 * positive(modulus) * peak / strength
    eta = np.clip(strain / peak, 0, k)
    return strength * eta * (k - eta) / (1 + (k - 2) * eta)


def concrete_peak_strain(*, strength: Values, modulus: Values, peak_strain: Values) -> Array:
    """The strain at the peak, put off where concrete this soft could not reach its strength."""
    return np.maximum(peak_strain, positive(strength) / positive(modulus))


def fracture_energy(strength: Values) -> Array:
    """G_f = 73·f^0.18 in N/m, from the compressive strength (fib Model Code 2010)."""
    return 73 * positive(strength) ** 0.18


def concrete_tension(crack_width: Values, *, tensile_strength: Values, strength: Values) -> Array:
    """The stress across a crack of this width (m), which ends at w_c = 5.14·G_f/f_t.

    σ/f_t = (1 + (3x)³)·exp(−6.93·x) − 28·x·exp(−6.93), with x = w/w_c (Cornelissen et al. 1986).
    """
    tensile = positive(tensile_strength)
    x = np.clip(crack_width / free_crack_width(tensile_strength=tensile, strength=strength), 0, 1)
    return tensile * ((1 + (3 * x) ** 3) * np.exp(-6.93 * x) - 28 * x * np.exp(-6.93))


def steel_stress(
    strain: Values,
    *,
    yield_strength: Values,
    ultimate_strength: Values,
    hardening_strain: Values = 0.02,
    ultimate_strain: Values = 0.15,
    modulus: Values = 200_000.0,
) -> Array:
    """Elastic, then a yield plateau, then linear hardening to the ultimate strength.

    The same in tension and compression. Rupture is for the caller to judge.
    """
    size, yielding = np.abs(strain), positive(yield_strength)
    start = np.maximum(hardening_strain, yielding / positive(modulus))
    hardened = np.clip((size - start) / positive(ultimate_strain - start), 0, 1)
    gain = np.maximum(ultimate_strength - yielding, 0)
    return np.sign(strain) * (np.minimum(positive(modulus) * size, yielding) + gain * hardened)


def contact_strength(normal_stress: Values, *, friction: Values, cohesion: Values = 0.0) -> Array:
    """τ = μ·σ + c, the shear stress at which a contact slips."""
    return np.maximum(friction * np.asarray(normal_stress) + cohesion, 0)


def steel(x: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `steel_stress` from a model's inputs."""
    return {i.name.removeprefix("steel_"): x[i.name] for i in STEEL}


def concrete(x: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `concrete_compression` from a model's inputs."""
    return {
        "strength": x["concrete_strength"],
        "modulus": x["concrete_modulus"],
        "peak_strain": x["peak_strain"],
    }


def free_crack_width(*, tensile_strength: Values, strength: Values) -> Array:
    """w_c = 5.14·G_f/f_t, the width (m) at which a crack carries nothing."""
    return 5.14 * fracture_energy(strength) / (positive(tensile_strength) * 1e6)


def steel_errors(x: Mapping[str, Any]) -> list[tuple[str, str]]:
    """A steel that would not harden."""
    pairs = (("ultimate_strength", "yield_strength"), ("ultimate_strain", "hardening_strain"))
    return [
        (high, f"{high} ({x[high]:g}) must be above {low} ({x[low]:g}). Check both.")
        for high, low in pairs
        if x[high] <= x[low]
    ]


def _details(**x: Any) -> dict[str, float]:
    strength = x["concrete_strength"]
    width = free_crack_width(tensile_strength=x["concrete_tensile_strength"], strength=strength)
    crushing = concrete_compression(x["crushing_strain"], **concrete(x))
    return {
        "steel yield strain (permille)": 1000 * x["yield_strength"] / x["steel_modulus"],
        "concrete stress at crushing (MPa)": float(crushing),
        "concrete fracture energy (N/m)": float(fracture_energy(strength)),
        "width of a stress-free crack (mm)": 1000 * float(width),
    }


STEEL = (
    Input("yield_strength", "yield strength of the steel", "MPa", lower=100, upper=2000),
    Input("ultimate_strength", "tensile strength of the steel", "MPa", lower=100, upper=2500),
    Input("hardening_strain", "strain at which hardening starts", "", 0.02, lower=0, upper=0.05),
    Input(
        "ultimate_strain",
        "strain at which the steel tears",
        default=0.15,
        lower=0.002,
        upper=0.6,
        if_left_out="ultimate_strain is not stated, so the steel stretches by 15 %, as in air. "
        "Hydrogen embrittles it: state the strain from tests in hydrogen.",
    ),
    site.STEEL_MODULUS,
)
CONCRETE_STRAINS = (
    Input("peak_strain", "concrete strain at peak stress", default=0.0022, lower=1e-3, upper=0.01),
    Input("crushing_strain", "concrete strain at crushing", default=0.003, lower=1e-3, upper=0.02),
)

CALCULATION = Calculation(
    name="lining_materials",
    summary="Stress-strain laws of the lining's steel and concrete",
    inputs=(
        *STEEL,
        Input("concrete_strength", "mean compressive strength", "MPa", lower=5, upper=150),
        Input("concrete_tensile_strength", "mean tensile strength", "MPa", lower=0.1, upper=15),
        Input("concrete_modulus", "secant modulus", "MPa", lower=5000, upper=70_000),
        *CONCRETE_STRAINS,
    ),
    errors=lambda **x: steel_errors(x),
    details=_details,
    example={
        "yield_strength": "355 MPa",
        "ultimate_strength": "490 MPa",
        "ultimate_strain": 0.15,
        "concrete_strength": "38 MPa",
        "concrete_tensile_strength": "2.9 MPa",
        "concrete_modulus": "33 GPa",
    },
)
