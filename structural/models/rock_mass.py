"""Stiffness and strength of jointed rock, from its classification. Stresses are in MPa.

Equation numbers are those of Damasceno (2022). GSI and disturbance are held within their scales,
so a sample beyond a scale's end is rock of that end's quality.
"""

from typing import NamedTuple

import numpy as np

from structural.models.model import Array, Values, positive

GRAVITY = 9.81
LEAST_MI = 2.0
"""No rock has less. Without this floor the tensile strength, which divides by it, has no bound."""


class InSituStresses(NamedTuple):
    vertical: Array
    major_horizontal: Array
    minor_horizontal: Array
    mean: Array


class MohrCoulomb(NamedTuple):
    """A straight failure envelope: cohesion in MPa and friction angle in degrees."""

    cohesion: Array
    friction_angle: Array

    @property
    def slope(self) -> Array:
        """k = tan²(45° + φ/2), the rise of strength with confinement."""
        return flow_factor(self.friction_angle)

    @property
    def attraction(self) -> Array:
        """a = c / tan φ."""
        return self.cohesion / np.tan(np.radians(self.friction_angle))

    @property
    def compressive_strength(self) -> Array:
        """f = 2c·cos φ / (1 − sin φ) (eq. 2.20)."""
        return 2 * self.cohesion * np.sqrt(self.slope)


class RockStrength(NamedTuple):
    peak: MohrCoulomb
    residual: MohrCoulomb
    tensile_strength: Array
    dilation_angle: Array


class ClassifiedRock(NamedTuple):
    cohesion: Array
    friction_angle: Array
    modulus: Array


def flow_factor(angle: Values) -> Array:
    """tan²(45° + angle/2), for a friction or dilation angle in degrees."""
    return np.tan(np.radians(45 + np.asarray(angle) / 2)) ** 2


def in_situ_stresses(
    *, depth: Values, density: Values, major_ratio: Values = 1.0, minor_ratio: Values = 1.0
) -> InSituStresses:
    """σ_v = ρ·g·z, and the horizontal stresses as multiples of it (eqs. 2.1 to 2.3)."""
    vertical = np.maximum(density, 0) * GRAVITY * np.maximum(depth, 0) / 1e6
    major, minor = major_ratio * vertical, minor_ratio * vertical
    return InSituStresses(vertical, major, minor, (vertical + major + minor) / 3)


def hoek_brown(*, gsi: Values, mi: Values, disturbance: Values = 0.0) -> tuple[Array, Array, Array]:
    """The constants m_b, s and a of the Hoek–Brown criterion (eqs. 2.18, 2.19, 2.23)."""
    gsi, disturbance = np.clip(gsi, 0, 100), np.clip(disturbance, 0, 1)
    mb = np.maximum(mi, LEAST_MI) * np.exp((gsi - 100) / (28 - 14 * disturbance))
    s = np.exp((gsi - 100) / (9 - 3 * disturbance))
    return mb, s, 0.5 + (np.exp(-gsi / 15) - np.exp(-20 / 3)) / 6


def tensile_strength(
    *, gsi: Values, intact_strength: Values, mi: Values, disturbance: Values = 0.0
) -> Array:
    """s·f_ci / m_b, as a positive number (eq. 2.17)."""
    mb, s, _ = hoek_brown(gsi=gsi, mi=mi, disturbance=disturbance)
    return s * positive(intact_strength) / mb


def mohr_coulomb(
    *,
    gsi: Values,
    intact_strength: Values,
    mi: Values,
    confinement: Values,
    disturbance: Values = 0.0,
) -> MohrCoulomb:
    """The straight line that best fits the Hoek–Brown envelope (eqs. 2.21 to 2.25).

    >>> fit = mohr_coulomb(gsi=45, intact_strength=50, mi=10, confinement=2.7)
    >>> print(f"{fit.cohesion:.4f} MPa, {fit.friction_angle:.3f} degrees")
    0.5834 MPa, 47.155 degrees
    """
    mb, s, a = hoek_brown(gsi=gsi, mi=mi, disturbance=disturbance)
    strength, shape = positive(intact_strength), (1 + a) * (2 + a)
    overall = strength * (mb + 4 * s - a * (mb - 8 * s)) * (mb / 4 + s) ** (a - 1) / (2 * shape)
    fitted_up_to = 0.47 * overall * (overall / positive(confinement)) ** -0.94 / strength
    power = (s + mb * fitted_up_to) ** (a - 1)
    rise = 6 * a * mb * power
    cohesion = strength * ((1 + 2 * a) * s + (1 - a) * mb * fitted_up_to) * power
    return MohrCoulomb(
        cohesion / (shape * np.sqrt(1 + rise / shape)),
        np.degrees(np.arcsin(rise / (2 * shape + rise))),
    )


def residual_gsi(gsi: Values) -> Array:
    """GSI·exp(−0.0134·GSI), the quality of the rock once it has failed (eq. 2.27)."""
    gsi = np.clip(gsi, 0, 100)
    return gsi * np.exp(-0.0134 * gsi)


def dilation_angle(
    *, friction_angle: Values, intact_strength: Values, confinement: Values
) -> Array:
    """ψ = φ·log₁₀(f_ci / (σ + 0.1)) / (1 + log₁₀ f_ci), kept within 0..φ (eq. 2.26)."""
    strength = positive(intact_strength)
    share = np.log10(strength / (np.maximum(confinement, 0) + 0.1)) / positive(
        1 + np.log10(strength)
    )
    return friction_angle * np.clip(share, 0, 1)


def rock_strength(
    *,
    gsi: Values,
    intact_strength: Values,
    mi: Values,
    confinement: Values,
    disturbance: Values = 0.0,
) -> RockStrength:
    """All that a brittle analysis needs. Blast damage can leave the peak no more than residual."""
    intact = {"intact_strength": intact_strength, "mi": mi}
    peak = mohr_coulomb(gsi=gsi, confinement=confinement, disturbance=disturbance, **intact)
    residual = mohr_coulomb(gsi=residual_gsi(gsi), confinement=confinement, **intact)
    return RockStrength(
        peak,
        MohrCoulomb(*map(np.minimum, peak, residual)),
        tensile_strength(gsi=gsi, disturbance=disturbance, **intact),
        dilation_angle(
            friction_angle=peak.friction_angle,
            intact_strength=intact_strength,
            confinement=confinement,
        ),
    )


def modulus_from_intact(*, gsi: Values, intact_modulus: Values, disturbance: Values = 0.0) -> Array:
    """E = E_i·(0.02 + (1 − D/2) / (1 + exp((60 + 15·D − GSI)/11))) (eq. 2.15)."""
    gsi, disturbance = np.clip(gsi, 0, 100), np.clip(disturbance, 0, 1)
    share = 0.02 + (1 - disturbance / 2) / (1 + np.exp((60 + 15 * disturbance - gsi) / 11))
    return positive(intact_modulus) * share


def modulus_from_strength(
    *, gsi: Values, intact_strength: Values, disturbance: Values = 0.0, capped: bool = True
) -> Array:
    """E = 1000·(1 − D/2)·√(f_ci/100)·10^((GSI − 10)/40) (eq. 2.16).

    Hoek et al. (2002) count no strength above 100 MPa; the thesis does (`capped=False`).
    """
    gsi, disturbance = np.clip(gsi, 0, 100), np.clip(disturbance, 0, 1)
    strength = np.minimum(positive(intact_strength), 100 if capped else np.inf)
    return 1000 * (1 - disturbance / 2) * np.sqrt(strength / 100) * 10 ** ((gsi - 10) / 40)


def rmr_from_q(q: Values) -> Array:
    """RMR = 7·ln Q + 36, within 0..100 (Zhang, table 1)."""
    return np.clip(7 * np.log(positive(q)) + 36, 0, 100)


def properties_from_rmr(rmr: Values, *, linear_above_50: bool = False) -> ClassifiedRock:
    """c = 0.005·(RMR − 1), φ = 0.5·RMR + 4.5 and E = 1000·10^((RMR − 10)/40) (Zhang, table 2).

    Zhang's table 1 has E = 2·RMR − 100 GPa above RMR 50 (`linear_above_50=True`), which drops
    from 10 GPa to nothing there. His results do not use it.
    """
    rmr = np.clip(rmr, 0, 100)
    modulus = 1000 * 10 ** ((rmr - 10) / 40)
    if linear_above_50:
        modulus = np.where(rmr > 50, 1000 * (2 * rmr - 100), modulus)
    return ClassifiedRock(0.005 * np.maximum(rmr - 1, 0), 0.5 * rmr + 4.5, modulus)
