"""The gas cycle as a calculation of its own: its inputs, its results and their limits."""

from functools import lru_cache
from typing import Any

import numpy as np

from structural.models import site
from structural.models.gas_cycle import GasCycle, gas_cycle
from structural.models.model import Calculation, Input

_VALID_TEMPERATURES = (-70.0, 225.0)


@lru_cache(maxsize=2)
def history(**x: Any) -> GasCycle:
    """`gas_cycle` for fixed inputs. The checks, the results and the plot all ask for the same."""
    with np.errstate(all="ignore"):
        return gas_cycle(**x | {"cycles": int(x["cycles"])})


def swing_depth(cycle: GasCycle) -> float:
    """How far into the rock (m) the last cycle's temperature swing is a tenth of the wall's."""
    swing = np.ptp(cycle.rock_temperature[cycle.last_cycle], axis=0)
    if swing[0] == 0:
        return 0.0
    return float(np.interp(-0.1 * swing[0], -np.minimum.accumulate(swing), cycle.distance))


def _errors(**x: Any) -> list[tuple[str, str]]:
    if x["cycles"] % 1:
        return [("cycles", "cycles must be a whole number.")]
    if not 0.1 <= x["pressure_min"] < x["pressure_max"]:
        message = "pressure_min must be at least 0.1 MPa, and below pressure_max. Check both."
        return [("pressure_min", message)]
    try:
        history(**x)
    except ValueError as error:
        return [("empty_time", str(error))]
    return []


def _warnings(**x: Any) -> list[tuple[str, str]]:
    cycle, found = history(**x), []
    coldest, warmest = cycle.gas_temperature.min(), cycle.gas_temperature.max()
    if coldest < _VALID_TEMPERATURES[0] or warmest > _VALID_TEMPERATURES[1]:
        message = f"the gas ranges from {coldest:.0f} to {warmest:.0f} degC, and its equation of"
        found.append(("empty_time", f"{message} state holds from -70 to 225. Slow the cycle."))
    if x["pressure_max"] > 100:
        found.append(("pressure_max", "the equation of state holds up to 100 MPa."))
    if (wall := cycle.rock_temperature[:, 0].min()) < 0:
        message = f"the wall cools to {wall:.1f} degC. Groundwater and drains may freeze"
        found.append(("empty_time", f"{message}, which the model leaves out."))
    return found


def _details(**x: Any) -> dict[str, float]:
    cycle = history(**x)
    found: dict[str, Any] = {}
    for label, values in (
        ("pressure (MPa)", cycle.pressure),
        ("gas temperature (degC)", cycle.gas_temperature),
        ("wall temperature (degC)", cycle.rock_temperature[:, 0]),
        ("thermal strain (permille)", 1000 * cycle.thermal_strain),
    ):
        found |= {f"lowest {label}": values.min(), f"highest {label}": values.max()}
    moved = np.ptp(cycle.density[cycle.last_cycle]) * np.pi * x["radius"] ** 2 * x["height"]
    found["thermal strain range, last cycle (permille)"] = 1000 * np.ptp(
        cycle.thermal_strain[cycle.last_cycle]
    )
    found["working gas, last cycle (t)"] = moved / 1000
    found["depth at which the swing is a tenth of the wall's (m)"] = swing_depth(cycle)
    return {label: float(value) for label, value in found.items()}


CALCULATION = Calculation(
    name="gas_cycle",
    summary="Pressure, temperatures and thermal strain through filling and emptying",
    inputs=(
        site.RADIUS,
        Input("height", "height of a cylinder of the cavern's volume", "m", lower=0.1, upper=1000),
        site.PRESSURE_MIN,
        site.PRESSURE_MAX,
        Input("fill_time", "time to fill", "day", lower=0.01, upper=3650),
        Input("full_time", "rest when full", "day", lower=0, upper=3650),
        Input("empty_time", "time to empty", "day", lower=0.01, upper=3650),
        Input("idle_time", "rest when empty", "day", lower=0, upper=3650),
        Input("hydrogen_fraction", "by mole; the rest is methane", "", 1.0, lower=0, upper=1),
        Input("cycles", "number of cycles to follow", default=6, lower=1, upper=50),
        Input(
            "rock_temperature",
            "temperature before the first filling",
            "degC",
            10.0,
            lower=-30,
            upper=120,
        ),
        Input(
            "inlet_temperature",
            "temperature of the gas that enters",
            "degC",
            20.0,
            lower=-50,
            upper=150,
        ),
        Input("density", "density of the rock", "kg/m3", 2700.0, lower=1000, upper=5000),
        Input("conductivity", "thermal conductivity of rock", "W/m/K", 3.0, lower=0.1, upper=10),
        Input("specific_heat", "specific heat of rock", "J/kg/K", 800.0, lower=300, upper=3000),
        Input("thermal_expansion", "expansion of the wall", "1/K", 1.2e-5, lower=0, upper=1e-4),
        Input(
            "heat_transfer",
            "from gas to wall; by free convection if left out",
            "W/m2/K",
            optional=True,
            lower=0,
            upper=1e6,
        ),
    ),
    errors=_errors,
    warnings=_warnings,
    details=_details,
    example={
        "radius": "18 m",
        "height": "40 m",
        "pressure_min": "3 MPa",
        "pressure_max": "20 MPa",
        "fill_time": "12 days",
        "full_time": "3 days",
        "empty_time": "12 days",
        "idle_time": "3 days",
        "hydrogen_fraction": 1,
    },
)
