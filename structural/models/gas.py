"""Hydrogen, methane and their mixtures by Redlich–Kwong (Damasceno 2022, eqs. 2.6 to 2.14).

Units here are SI: Pa, K, kg/m³ and J/kg.
"""

from dataclasses import dataclass

import numpy as np

from structural.models.model import Array, Values
from structural.models.rock_mass import GRAVITY

GAS_CONSTANT = 8.3145

# Each pair is hydrogen, methane. Heat capacity is the ideal gas's, in J/(mol K), as a quadratic
# in T - 300 K. Conductivity and viscosity are those at 10 MPa and 290 K. All are from CoolProp.
_MOLAR_MASS = (2.01588e-3, 16.0428e-3)
_CRITICAL_TEMPERATURE = np.array([33.145, 190.564])
_CRITICAL_PRESSURE = np.array([1.2964e6, 4.5992e6])
_HEAT_CAPACITY = ((28.756, 35.935), (8.811e-3, 3.604e-2), (-3.559e-5, 9.146e-5))
_CONDUCTIVITY = (0.191, 0.0441)
_VISCOSITY = (8.86e-6, 13.6e-6)
_ROOT_A = np.sqrt(0.4275 * GAS_CONSTANT**2 * _CRITICAL_TEMPERATURE**2.5 / _CRITICAL_PRESSURE)
_B = 0.0866 * GAS_CONSTANT * _CRITICAL_TEMPERATURE / _CRITICAL_PRESSURE


@dataclass(frozen=True)
class Gas:
    """p = R·T/(v − b) − a/(√T·v·(v + b)), with the constants per kilogram. Made by `mixture`."""

    r: Array
    a: Array
    b: Array
    ideal_heat_capacity: tuple[Array, Array, Array]
    conductivity: Array
    viscosity: Array

    def pressure(self, density: Values, temperature: Values) -> Array:
        v = 1 / density
        return self.r * temperature / (v - self.b) - self.a / (temperature**0.5 * v * (v + self.b))

    def density(self, pressure: Values, temperature: Values) -> Array:
        """From the largest root of Z³ − Z² + (A − B − B²)·Z − A·B, by Cardano's formula."""
        ideal = pressure / (self.r * temperature)
        a, b = self.a * ideal / (self.r * temperature**1.5), self.b * ideal
        linear = a - b - b * b
        p, q = linear / 3 - 1 / 9, a * b / 2 + 1 / 27 - linear / 6
        discriminant = q * q + p**3
        root = np.sqrt(np.abs(discriminant))
        one_real = np.cbrt(q + root) + np.cbrt(q - root)
        three_real = 2 * np.sqrt(np.abs(p)) * np.cos(np.arctan2(root, q) / 3)
        return ideal / (np.where(discriminant >= 0, one_real, three_real) + 1 / 3)

    def _attraction(self, density: Values, temperature: Values) -> Array:
        return 1.5 * self.a / (self.b * temperature**0.5) * np.log1p(self.b * density)

    def energy(self, density: Values, temperature: Values) -> Array:
        """Internal energy: the ideal gas's, less 3a/(2b√T)·ln(1 + b/v). Zero for it at 300 K."""
        (c0, c1, c2), t = self.ideal_heat_capacity, temperature - 300.0
        return t * (c0 - self.r + t * (c1 / 2 + t * c2 / 3)) - self._attraction(
            density, temperature
        )

    def enthalpy(self, density: Values, temperature: Values) -> Array:
        return self.energy(density, temperature) + self.pressure(density, temperature) / density

    def isochoric_heat_capacity(self, density: Values, temperature: Values) -> Array:
        (c0, c1, c2), t = self.ideal_heat_capacity, temperature - 300.0
        ideal = c0 - self.r + t * (c1 + t * c2)
        return ideal + self._attraction(density, temperature) / (2 * temperature)

    def expansion(self, density: Values, temperature: Values) -> tuple[Array, Array]:
        """The isobaric expansion coefficient (eqs. 2.9 to 2.11), and the heat capacity c_p."""
        v, b = 1 / density, self.b
        pull = self.a / (temperature**0.5 * v * (v + b))
        by_temperature = self.r / (v - b) + pull / (2 * temperature)
        by_volume = pull * (2 * v + b) / (v * (v + b)) - self.r * temperature / (v - b) ** 2
        beta = -density * by_temperature / by_volume
        work = temperature * v * beta * by_temperature
        return beta, self.isochoric_heat_capacity(density, temperature) + work

    def free_convection(
        self, density: Values, temperature: Values, *, difference: Values, height: Values
    ) -> Array:
        """Heat transfer in W/(m² K) to a vertical wall `difference` K away (Churchill and Chu)."""
        beta, cp = self.expansion(density, temperature)
        prandtl = np.abs(self.viscosity * cp / self.conductivity)
        grashof = GRAVITY * np.abs(beta * difference) * height**3 * (density / self.viscosity) ** 2
        shape = (1 + (0.492 / prandtl) ** (9 / 16)) ** (8 / 27)
        nusselt = (0.825 + 0.387 * (grashof * prandtl) ** (1 / 6) / shape) ** 2
        return self.conductivity / height * nusselt


def mixture(hydrogen_fraction: Values) -> Gas:
    """Methane with this mole fraction of hydrogen: √a and b mix linearly.

    >>> print(f"{mixture(1.0).density(20e6, 300):.1f}, {mixture(0.0).density(20e6, 300):.0f}")
    14.3, 152
    """
    share = np.clip(hydrogen_fraction, 0, 1)

    def mixed(pair: tuple[float, float] | Array) -> Array:
        return share * pair[0] + (1 - share) * pair[1]

    mass = mixed(_MOLAR_MASS)
    c0, c1, c2 = (mixed(pair) / mass for pair in _HEAT_CAPACITY)
    return Gas(
        r=GAS_CONSTANT / mass,
        a=(mixed(_ROOT_A) / mass) ** 2,
        b=mixed(_B) / mass,
        ideal_heat_capacity=(c0, c1, c2),
        conductivity=mixed(_CONDUCTIVITY),
        viscosity=mixed(_VISCOSITY),
    )
