"""Bodies with a known collapse, each loaded so that its true safety factor is `factor`."""

import math

import numpy as np

from structural.fem.plane_strain import Body
from structural.fem.strength_reduction import Strength, reduce_strength


def _found(body, friction_angle, size, unit_load):
    strength = Strength(1.0, friction_angle, tensile_strength=100)
    guess = np.full(len(body.areas), size)
    return reduce_strength(body, strength, load=size * unit_load, pressure=guess).factor


def _reduced(friction_angle, factor):
    """c/F, and tan φ/F kept just above zero, where the formulas turn into Tresca's."""
    friction = max(math.tan(math.radians(friction_angle)) / factor, 1e-7)
    return 1 / factor, friction, (friction + math.hypot(1, friction)) ** 2


def _with_middles(edges):
    return np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)


def ring(friction_angle, factor, count):
    """Radii 1 and 3: all of it yields at an outer pressure of c·cot φ·(3^(k − 1) − 1)."""
    cohesion, friction, k = _reduced(friction_angle, factor)
    angles, radii = np.linspace(0, math.pi / 2, 2 * count + 1), np.linspace(3, 1, 2 * count + 1)
    grid = np.array([np.cos(angles), np.sin(angles)])[:, :, None] * radii
    held = np.zeros(grid.shape, dtype=bool)
    held[1, 0] = held[0, -1] = True
    body = Body(grid, held)
    return _found(body, friction_angle, cohesion / friction * (3 ** (k - 1) - 1), body.pressure())


def strip_footing(friction_angle, factor, count):
    """Prandtl: weightless ground bears c·cot φ·(k·exp(π·tan φ) − 1)."""
    cohesion, friction, k = _reduced(friction_angle, factor)
    graded = np.linspace(0, 1, count + 1) ** 3
    under = 1 - np.linspace(1, 0, count // 2 + 1) ** 3
    x, y = _with_middles([*under, *(1 + 11 * graded[1:])]), _with_middles(-6 * graded)
    grid = np.array(np.meshgrid(x, y, indexing="ij"))
    held = np.zeros(grid.shape, dtype=bool)
    held[0, 0] = held[:, -1] = held[:, :, -1] = True
    body = Body(grid, held)
    bearing = cohesion / friction * (k * math.exp(math.pi * friction) - 1)
    return _found(body, friction_angle, bearing, body.pressure(share=x[1::2] < 1))


def vertical_cut(factor, count):
    """A cut of unit height in clay falls at γ/c = 3.776 (Martin 2011)."""
    graded = np.linspace(0, 1, count + 1) ** 2
    grid = np.array(np.meshgrid(_with_middles(2 * graded), _with_middles(graded), indexing="ij"))
    held = np.zeros(grid.shape, dtype=bool)
    held[:, -1] = held[:, :, 0] = True
    body = Body(grid, held)
    return _found(body, 0, 3.776 / factor, body.weight)
