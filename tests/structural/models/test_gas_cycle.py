import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special

from structural.models.gas import mixture
from structural.models.gas_cycle import STEPS, gas_cycle
from structural.models.rock_heat import RockHeat

coolprop = pytest.importorskip("CoolProp.CoolProp")

STORE = {"radius": 18, "height": 40, "pressure_min": 3, "pressure_max": 20, "cycles": 1}
STORE |= {"fill_time": 12, "full_time": 3, "empty_time": 12, "idle_time": 3}
VOLUME, AREA = np.pi * 18**2 * 40, 2 * np.pi * 18 * 58
FRACTIONS = np.array([1, 0.5, 0])


@pytest.fixture(scope="module")
def monthly():
    return gas_cycle(**STORE | {"cycles": 2}, hydrogen_fraction=FRACTIONS)


def test_densities_at_20_megapascals():
    # The cubic's root by hand; the reference equations of state give 14.40 and 155.3.
    assert mixture(np.array([1, 0])).density(20e6, 300) == approx([14.3, 152], rel=4e-3)


@pytest.mark.parametrize(
    ("fraction", "fluid", "error"),
    [(1, "Hydrogen", 0.015), (0, "Methane", 0.05), (0.5, "Hydrogen[0.5]&Methane[0.5]", 0.035)],
)
def test_against_coolprop(fraction, fluid, error):
    gas = mixture(fraction)
    for pressure in (1e5, 3e6, 10e6, 20e6, 30e6):
        for kelvin in (250, 300, 350):
            density = gas.density(pressure, kelvin)
            d, beta, cp = (
                coolprop.PropsSI(key, "P|gas", pressure, "T", kelvin, fluid)
                if "&" in fluid
                else coolprop.PropsSI(key, "P", pressure, "T", kelvin, fluid)
                for key in ("D", "isobaric_expansion_coefficient", "C")
            )
            assert gas.pressure(density, kelvin) == approx(pressure)
            assert density == approx(d, rel=error)
            assert gas.expansion(density, kelvin) == approx((beta, cp), rel=0.1)


def test_free_convection_nears_the_turbulent_law():
    # Churchill and Chu tend to Nu = 0.10 Ra^(1/3) at Pr = 0.7; properties from CoolProp.
    d, mu, k, cp = (coolprop.PropsSI(key, "P", 1e7, "T", 290, "Hydrogen") for key in "DVLC")
    rayleigh = 9.81 / 290 * 2 * 40**3 * d**2 * cp / (mu * k)
    found = mixture(1.0).free_convection(d, 290.0, difference=2, height=40)
    assert found == approx(0.1035 * rayleigh ** (1 / 3) * k / 40, rel=0.05)


def test_rock_warms_as_a_half_space_does_under_constant_flux():
    # Carslaw and Jaeger: dT = 2 q sqrt(a t)/k * ierfc(x / (2 sqrt(a t))).
    values = {
        "radius": 1e4,
        "conductivity": 3,
        "heat_capacity": 2e6,
        "shortest": 1e6,
        "longest": 1e7,
    }
    rock = RockHeat(**{name: np.array(float(value)) for name, value in values.items()})
    x = rock.distance / (2 * np.sqrt(1.5))
    expected = 2 * np.sqrt(1.5) / 3 * (np.exp(-(x**2)) / np.sqrt(np.pi) - x * special.erfc(x))
    assert rock.profile(rock.over(1e6, np.zeros(x.shape))[1]) == approx(expected, abs=5e-4)


def test_energy_is_conserved(monthly):
    kelvin = monthly.gas_temperature + 273.15
    in_gas = VOLUME * monthly.density * mixture(FRACTIONS).energy(monthly.density, kelvin)
    warming = (monthly.rock_temperature - 10) * (1 + monthly.distance / 18)
    in_rock = 2700 * 800 * AREA * integrate.simpson(warming, x=monthly.distance[None])
    balance = in_gas - in_gas[0] + in_rock - monthly.enthalpy_in
    assert np.all(np.abs(balance) < 0.003 * np.abs(in_rock).max(axis=0))


def test_cycle_keeps_to_its_pressures_and_heats_as_it_fills(monthly):
    assert monthly.pressure[STEPS :: 4 * STEPS] == approx(20, rel=1e-4)
    assert monthly.pressure[3 * STEPS :: 4 * STEPS] == approx(3, rel=1e-4)
    assert np.all(np.diff(monthly.gas_temperature[: STEPS + 1], axis=0) > 0)
    assert monthly.thermal_strain == approx(1.2e-5 * (monthly.rock_temperature[..., 0] - 10))


def test_the_thesis_findings(monthly):
    # Damasceno 2022, 2.3: hydrogen swings less than methane, and mostly within 2 m of the wall.
    swing = np.ptp(monthly.rock_temperature[monthly.last_cycle], axis=0)
    assert swing[0, 0] < swing[1, 0] < swing[2, 0]
    assert np.all(swing[monthly.distance > 2] < 0.2 * swing[0, 0])


def test_an_array_gives_what_its_members_do(monthly):
    alone = gas_cycle(**STORE, hydrogen_fraction=0.5)
    assert alone.gas_temperature == approx(monthly.gas_temperature[: 4 * STEPS + 1, 1], abs=0.01)


@pytest.mark.parametrize(("fraction", "fluid"), [(1, "Hydrogen"), (0, "Methane")])
def test_adiabatic_emptying_is_isentropic(fraction, fluid):
    cycle = gas_cycle(**STORE, hydrogen_fraction=fraction, heat_transfer=0)
    full, empty = cycle.gas_temperature[[2 * STEPS, 3 * STEPS]] + 273.15
    entropy = coolprop.PropsSI("S", "P", 20e6, "T", full, fluid)
    assert empty == approx(coolprop.PropsSI("T", "P", 3e6, "S", entropy, fluid), abs=2)
    assert cycle.rock_temperature == approx(10)


def test_adiabatic_filling_of_a_thin_gas():
    # A perfect gas: T = T0 p1 / (p0 + (p1 - p0) T0 / (gamma T_in)), with gamma = 1.403.
    cycle = gas_cycle(**STORE | {"pressure_min": 0.1, "pressure_max": 0.3}, heat_transfer=0)
    expected = 283.15 * 0.3 / (0.1 + 0.2 * 283.15 / (1.403 * 293.15))
    assert cycle.gas_temperature[STEPS] + 273.15 == approx(expected, abs=0.4)


def test_isothermal_limit():
    cycle = gas_cycle(**STORE, heat_transfer=1e9, conductivity=1e5, specific_heat=1e7)
    assert cycle.gas_temperature == approx(10, abs=0.01)
    full = optimize.brentq(lambda density: mixture(1.0).pressure(density, 283.15) - 20e6, 1, 30)
    assert cycle.density.max() == approx(full, rel=1e-4)
