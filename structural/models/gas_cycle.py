"""Pressure and temperature as a cavern is filled and emptied (Damasceno 2022, 2.3 and 3.6)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from structural.models.gas import Gas, mixture
from structural.models.model import Array, Values
from structural.models.rock_heat import RockHeat

FREEZING = 273.15
STEPS = 48
"""Time steps in each of a cycle's four stages."""
_DAY = 86400.0
_PRESSURE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class GasCycle:
    """The history of the store. Time is the first axis, and the inputs' own axes follow."""

    time: Array
    """Days."""
    pressure: Array
    """MPa."""
    density: Array
    """kg/m³."""
    gas_temperature: Array
    """°C."""
    distance: Array
    """Metres into the rock, along the last axis."""
    rock_temperature: Array
    """°C at each of these distances, the first of which is the wall."""
    enthalpy_in: Array
    """Joules carried in by the gas so far, less those carried out."""
    thermal_strain: Array
    """α·ΔT of the wall (eq. 3.30)."""

    @property
    def last_cycle(self) -> slice:
        """The rows of the last cycle, from the start of its filling."""
        return slice(-4 * STEPS - 1, None)


class _State(NamedTuple):
    density: Array
    temperature: Array
    rock: Array
    enthalpy_in: Array


@dataclass(frozen=True)
class _Store:
    gas: Gas
    rock: RockHeat
    volume: Values
    area: Values
    height: Values
    ambient: Array
    inlet: Array
    heat_transfer: Values | None

    def step(self, old: _State, density: Array, seconds: Array) -> _State:
        """Solve Δ(ρ·u) = h·Δρ − Q/V for the new temperature, with Q implicit in gas and wall."""
        gas, added = self.gas, density - old.density
        rested, response = self.rock.over(seconds, old.rock)
        wall, resistance = self.ambient + self.rock.at_wall(rested), self.rock.at_wall(response)
        energy = old.density * gas.energy(old.density, old.temperature)
        middle = old.density + added / 2
        # The perfect gas's adiabat gives a first guess, and with it a first temperature gap.
        temperature = old.temperature * (density / old.density) ** 0.3
        gap = temperature - wall
        for _ in range(4):
            film = self.heat_transfer
            if film is None:
                film = gas.free_convection(density, temperature, difference=gap, height=self.height)
            conductance = film / (1 + film * resistance)
            loss = conductance * self.area * seconds / self.volume
            mean = (old.temperature + temperature) / 2
            source = np.where(added > 0, self.inlet, mean)
            carried = added * gas.enthalpy(gas.density(gas.pressure(middle, mean), source), source)
            gained = density * gas.energy(density, temperature) - energy
            slope = density * gas.isochoric_heat_capacity(density, temperature) + loss
            temperature = temperature - (gained - carried + loss * (temperature - wall)) / slope
            gap = (temperature - wall) / (1 + film * resistance)
        flux = np.asarray(conductance * (temperature - wall))[..., None]
        enthalpy_in = old.enthalpy_in + carried * self.volume
        return _State(density, temperature, rested + response * flux, enthalpy_in)

    def stage(self, start: _State, density: Array, seconds: Array) -> list[_State]:
        """The states on the way to this density at a steady mass flow."""
        states = [start]
        for share in np.arange(1, STEPS + 1) / STEPS:
            reached = start.density + share * (density - start.density)
            states.append(self.step(states[-1], reached, seconds / STEPS))
        return states[1:]

    def stage_to(
        self, start: _State, pressure: Array, seconds: Array, guess: Array
    ) -> list[_State]:
        """The same at the flow that ends at this pressure, from a guess of the end temperature."""
        for _ in range(40):
            states = self.stage(start, self.gas.density(pressure, guess), seconds)
            miss = states[-1].temperature - guess
            if np.all(np.abs(miss) < _PRESSURE_TOLERANCE * guess):
                return states
            # A warmer guess moves less gas in or more out, which ends cooler: damp the step.
            guess = guess + 0.85 * miss
        raise ValueError("the gas cannot reach this pressure as a gas. Slow or shorten the cycle.")


def gas_cycle(
    *,
    radius: Values,
    height: Values,
    pressure_min: Values,
    pressure_max: Values,
    fill_time: Values,
    full_time: Values,
    empty_time: Values,
    idle_time: Values,
    hydrogen_fraction: Values = 1.0,
    cycles: int = 6,
    rock_temperature: Values = 10.0,
    inlet_temperature: Values = 20.0,
    density: Values = 2700.0,
    conductivity: Values = 3.0,
    specific_heat: Values = 800.0,
    thermal_expansion: Values = 1.2e-5,
    heat_transfer: Values | None = None,
) -> GasCycle:
    """Fill, rest, empty and rest a cylindrical store, starting at `pressure_min` and the rock's
    temperature. Pressures are in MPa, times in days and temperatures in °C.

    The gas is well mixed and trades heat with the wall by free convection, unless a coefficient
    `heat_transfer` is given. Every input but `cycles` may be an array.
    """
    given = [value for name, value in locals().items() if name != "cycles" and value is not None]
    zero = np.zeros(np.broadcast_shapes(*map(np.shape, given)))
    days = (fill_time, full_time, empty_time, idle_time)
    durations = [zero + np.maximum(_DAY * np.asarray(each), 1e-3) for each in days]
    store = _Store(
        gas=mixture(hydrogen_fraction),
        rock=RockHeat(
            radius=zero + radius,
            conductivity=zero + conductivity,
            heat_capacity=zero + density * specific_heat,
            shortest=np.minimum(durations[0], durations[2]),
            longest=cycles * np.sum(durations, axis=0),
        ),
        volume=np.pi * radius**2 * height,
        area=2 * np.pi * radius * (height + radius),
        height=height,
        ambient=zero + rock_temperature + FREEZING,
        inlet=zero + inlet_temperature + FREEZING,
        heat_transfer=heat_transfer,
    )
    low, high = zero + 1e6 * pressure_min, zero + 1e6 * pressure_max
    start = store.gas.density(low, store.ambient)
    states = [_State(start, store.ambient, np.zeros_like(store.rock.distance), zero)]
    ends = [store.ambient, store.ambient]
    for _ in range(cycles):
        for half, pressure in enumerate((high, low)):
            states += store.stage_to(states[-1], pressure, durations[2 * half], ends[half])
            ends[half] = states[-1].temperature
            states += store.stage(states[-1], states[-1].density, durations[2 * half + 1])
    gas_density, temperature, modes, enthalpy_in = map(np.array, zip(*states, strict=True))
    warming = store.rock.profile(modes)
    steps = np.repeat([*durations] * cycles, STEPS, axis=0) / STEPS / _DAY
    return GasCycle(
        time=np.cumsum([zero, *steps], axis=0),
        pressure=store.gas.pressure(gas_density, temperature) / 1e6,
        density=gas_density,
        gas_temperature=temperature - FREEZING,
        distance=store.rock.distance,
        rock_temperature=warming + np.asarray(store.ambient - FREEZING)[..., None],
        enthalpy_in=enthalpy_in,
        thermal_strain=thermal_expansion * warming[..., 0],
    )
