"""A quarter of a deep circular opening in plane strain: dug, lined, then filled with gas."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from structural.fem.equilibrium import State, loaded
from structural.fem.plane_strain import Body
from structural.fem.plasticity import Material
from structural.models.model import Array

_REACH = 300
"""The in-situ stresses act at this many radii."""
_CONCRETE_POISSON = 0.2
_NEVER_CRUSHES = 1e6


@dataclass(frozen=True)
class Section:
    """Compression is positive here. The major stress acts along x."""

    radius: float
    """Of the excavation."""
    rock: Material
    major_stress: float
    minor_stress: float
    axial_stress: float
    concrete_thickness: float = 0.0
    concrete_modulus: float = 30_000.0
    stress_release: float = 1.0
    """Panet's λ when the concrete is placed."""
    pressure: float = 0.0
    per_quarter: int = 8


class Solution(NamedTuple):
    section: Section
    body: Body
    layers: int
    """Columns of elements in the concrete."""
    bare: State
    """When the concrete is placed."""
    empty: State
    """With all the stress released."""
    full: State

    @property
    def angles(self) -> Array:
        """Of each node round the wall, in degrees from the major stress."""
        return np.linspace(0, 90, self.body.grid.shape[1])

    @property
    def radii(self) -> Array:
        """Of each integration point, in radii of the excavation."""
        return np.hypot(*self.body.points) / self.section.radius

    def inward(self, state: State) -> Array:
        """The movement of each node of the rock's wall towards the axis."""
        column = 2 * self.layers
        moved = self.body.on_grid(state.displacement)[:, :, column]
        return -(moved * self.body.grid[:, :, column]).sum(axis=0) / self.section.radius

    @property
    def wall_strains(self) -> Array:
        """How much the filling stretches each element's edge on the gas side."""
        moved = self.body.on_grid(self.full.displacement - self.empty.displacement)[:, :, 0]
        chords = np.diff(self.body.grid[:, :, 0], axis=1)
        stretch = (np.diff(moved, axis=1) * chords).sum(axis=0) / (chords**2).sum(axis=0)
        return stretch.reshape(-1, 2).mean(axis=1)

    def gauged_strain(self, angle: float) -> float:
        """The mean strain of the most stretched arc of so many degrees, wherever it lies."""
        quarter = self.wall_strains
        strains = np.tile(np.concatenate([quarter, quarter[::-1]]), 4)
        ends = np.linspace(0, 720, len(strains) + 1)
        stretched = np.concatenate([[0], np.cumsum(strains * np.diff(ends))])
        starts = np.concatenate([ends[ends <= 180], (ends[ends <= 180] - angle) % 180])
        arcs = np.interp(starts + angle, ends, stretched) - np.interp(starts, ends, stretched)
        return float(arcs.max() / angle)

    def hoop_stress(self, state: State) -> Array:
        """At each integration point, compression positive."""
        (x, y), (xx, yy, xy, _) = self.body.points, state.stress.T
        return -(xx * y * y + yy * x * x - 2 * xy * x * y) / (x * x + y * y)

    def yielded_extent(self, state: State) -> float:
        return float(self.radii[state.sheared | state.cracked].max(initial=1))


@functools.lru_cache(maxsize=4)
def solve(section: Section) -> Solution:
    body, layers = _quarter(section.radius, section.concrete_thickness, section.per_quarter)
    in_rock, steps = np.hypot(*body.points) > section.radius, section.per_quarter
    concrete = Material(section.concrete_modulus, _CONCRETE_POISSON, _NEVER_CRUSHES, 0, 0)
    unlined = [(in_rock, section.rock)]
    lined = [*unlined, (~in_rock, concrete)]

    stresses = np.array([section.major_stress, section.minor_stress, 0.0, section.axial_stress])
    wall = body.on_grid(body.pressure(2 * layers))
    release = -body.from_grid(wall * stresses[:2, None, None])
    share = section.stress_release if layers else 1.0
    virgin = State.at_rest(body, -np.outer(in_rock, stresses))
    bare = loaded(body, unlined, virgin, share * release, steps, "the excavation")
    empty = loaded(body, lined, bare, (1 - share) * release, steps // 2, "the lining's load")
    gas = section.pressure * body.pressure()
    full = loaded(body, lined, empty, gas, 2 * steps, "the gas pressure")
    return Solution(section, body, layers, bare, empty, full)


@functools.lru_cache(maxsize=3)
def _quarter(radius: float, thickness: float, per_quarter: int) -> tuple[Body, int]:
    layers = math.ceil(per_quarter / 4) if thickness else 0
    share = np.linspace(0, 1, 3 * per_quarter + 1)
    edges = radius * _REACH ** (0.2 * share + 0.8 * share**3)
    edges = np.concatenate([np.linspace(radius - thickness, radius, layers + 1)[:-1], edges])
    radii = np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)
    angles = np.linspace(0, math.pi / 2, 2 * per_quarter + 1)
    grid = np.array([np.cos(angles), np.sin(angles)])[:, :, None] * radii
    held = np.zeros(grid.shape, dtype=bool)
    held[1, 0] = held[0, -1] = True
    return Body(grid, held), layers
