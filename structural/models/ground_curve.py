"""How far the wall of a deep circular opening moves in as its support pressure falls."""

from dataclasses import dataclass

import numpy as np

from structural.models.model import Array, Values, positive
from structural.models.rock_mass import MohrCoulomb, flow_factor

# Just above zero the frictional formulas give the purely cohesive (Tresca) result.
_FRICTION_ANGLES = (1e-3, 85.0)
_LARGEST_EXPONENT = 100.0


@dataclass(frozen=True)
class GroundCurve:
    """Elastic, brittle-plastic Mohr–Coulomb ground in plane strain. Made by `ground_curve`."""

    radius: Array
    in_situ_stress: Array
    poisson: Array
    compliance: Array
    """(1 + ν)/E."""
    critical_pressure: Array
    """The support pressure below which the ground yields (eq. 3.2)."""
    attraction: Array
    slope: Array
    """a and k of the yielded ground."""
    flow: Array
    """The ratio of radial to hoop plastic strain."""
    exact: bool

    def _log_extent(self, pressure: Values) -> Array:
        boundary = np.maximum(self.critical_pressure, pressure)
        extent = np.log1p((boundary - pressure) / (pressure + self.attraction)) / (self.slope - 1)
        return np.minimum(extent, _LARGEST_EXPONENT / (self.flow + 1))

    def plastic_radius(self, pressure: Values) -> Array:
        """r_s = R·((p_cr + a)/(p + a))^(1/(k − 1)), or R while the ground is elastic (eq. 3.4)."""
        return self.radius * np.exp(self._log_extent(pressure))

    def displacement(self, pressure: Values) -> Array:
        """Inward movement (m) of the wall at a support pressure (MPa).

        The exact form integrates du/dr + K·u/r = ε_r + K·ε_θ (elastic strains) over the yielded
        zone. Eq. 3.1 holds those strains at their values on the zone's boundary.
        """
        boundary = np.maximum(self.critical_pressure, pressure)
        relief, flow, nu = self.in_situ_stress - boundary, self.flow, self.poisson
        growth = np.expm1((flow + 1) * self._log_extent(pressure))
        if self.exact:
            weight = (1 - nu - flow * nu + self.slope * (flow * (1 - nu) - nu)) / (
                flow + self.slope
            )
            plastic = growth * (
                relief
                + (1 - 2 * nu) * (self.in_situ_stress + self.attraction)
                - weight * (boundary + self.attraction)
            ) - weight * (boundary - pressure)
        else:
            plastic = 2 * relief * growth / (flow + 1)
        return self.radius * self.compliance * (relief + plastic)

    def warnings(self, pressure: Values) -> list[tuple[str, str]]:
        """A displacement too large for the theory."""
        if self.displacement(pressure) <= 0.1 * self.radius:
            return []
        message = "the wall moves by more than a tenth of the radius, beyond small-strain theory."
        return [("in_situ_stress", f"{message} Check the inputs and their units.")]


def ground_curve(
    *,
    radius: Values,
    in_situ_stress: Values,
    modulus: Values,
    poisson: Values,
    cohesion: Values,
    friction_angle: Values,
    dilation_angle: Values = 0.0,
    residual_cohesion: Values | None = None,
    residual_friction_angle: Values | None = None,
    exact: bool = True,
) -> GroundCurve:
    """The ground response curve (Damasceno 2022, eqs. 3.1 to 3.4), or its exact form.

    Residual strength is the peak strength unless given, and never more. A cohesion below zero is
    cohesionless ground. Dilation stays within 0..φ.
    """
    peak = MohrCoulomb(positive(cohesion), np.clip(friction_angle, *_FRICTION_ANGLES))
    c, phi = peak
    if residual_cohesion is not None:
        c = np.minimum(positive(residual_cohesion), c)
    if residual_friction_angle is not None:
        phi = np.clip(residual_friction_angle, _FRICTION_ANGLES[0], phi)
    residual = MohrCoulomb(c, phi)
    dilation = np.clip(dilation_angle, 0, peak.friction_angle)
    if exact:
        flow = flow_factor(dilation)
    else:
        flow = np.sqrt(peak.slope / flow_factor(peak.friction_angle - 2 * dilation))
    stress, nu = positive(in_situ_stress), np.clip(poisson, 0, 0.5)
    return GroundCurve(
        radius=positive(radius),
        in_situ_stress=stress,
        poisson=nu,
        compliance=(1 + nu) / positive(modulus),
        critical_pressure=(2 * stress - peak.compressive_strength) / (1 + peak.slope),
        attraction=residual.attraction,
        slope=residual.slope,
        flow=flow,
        exact=exact,
    )
