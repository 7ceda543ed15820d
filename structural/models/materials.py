"""Stress-strain laws of the lining (Damasceno 2022, eqs. 2.28 to 2.32). Stresses are in MPa."""

import numpy as np

from structural.models.model import Array, Values, positive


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
    x = np.clip(crack_width / (5.14 * fracture_energy(strength) / (tensile * 1e6)), 0, 1)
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
