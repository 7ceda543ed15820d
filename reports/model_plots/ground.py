"""Plots of the rock mass and of openings in it. Each takes a model's mean values."""

import numpy as np

from reports.model_plots.cavern import Means
from reports.model_plots.figure import Line, Panel
from structural.models import cavern_stability, rock_properties, site, tunnel_liner
from structural.models import excavation as excavation_model
from structural.models import rock_mass as rock
from structural.models.ground_curve import GroundCurve

_AXES = ("Wall displacement (mm)", "Support pressure (MPa)")


def _ground_lines(x: Means, curves: dict[str, GroundCurve]) -> list[Line]:
    """The curve in use, and the other one dashed."""
    pressure = x["in_situ_stress"] * np.linspace(0, 1, 400) ** 2
    return [
        Line(f"ground, {name} curve", 1000 * curves[name].displacement(pressure), pressure, style)
        for name, style in zip(curves, ("solid", "dashed"), strict=True)
    ]


def _both(x: Means) -> list[str]:
    return sorted(("exact", "simplified"), key=lambda name: name != x["ground_curve"])


def tunnel(x: Means) -> list[Panel]:
    """The ground curve, the liner's curve, and where they meet."""
    curves = {name: tunnel_liner.ground(x | {"ground_curve": name}) for name in _both(x)}
    liner, ground = tunnel_liner.liner(x), curves[x["ground_curve"]]
    state = tunnel_liner.equilibrium(ground, liner)
    strain = 0.003 if x["liner_strength"] is None else x["liner_strength"] / x["liner_modulus"]
    strain = x["crushing_strain"] if x["liner_law"] == "nonlinear" else strain
    end = x["initial_displacement"] + strain * x["radius"]
    moved = np.linspace(x["initial_displacement"], end, 100)
    limited = x["liner_strength"] is not None
    lines = [
        *_ground_lines(x, curves),
        Line("liner, up to its limit" if limited else "liner", 1000 * moved, liner(moved)),
        Line("equilibrium", 1000 * state.displacement, state.pressure, "point"),
    ]
    free = min(float(ground.displacement(0.0)), 3 * float(state.displacement))
    widest = 1200 * max(free, end, float(state.displacement))
    return [Panel("Ground and liner curves", *_AXES, lines, x_range=(0, widest), y_range=(0, None))]


def excavation(x: Means) -> list[Panel]:
    """The ground curve of the unlined cavern."""
    curves = {name: excavation_model.ground(x | {"ground_curve": name}) for name in _both(x)}
    moved = 1000 * float(curves[x["ground_curve"]].displacement(x["support_pressure"]))
    lines = [*_ground_lines(x, curves), Line("this cavern", moved, x["support_pressure"], "point")]
    widest = 1.5 * moved or None
    return [Panel("Ground curve", *_AXES, lines, x_range=(0, widest), y_range=(0, None))]


def stability(x: Means) -> list[Panel]:
    """The safety factor against Q, for this width and others of the same shape."""
    q = np.geomspace(min(x["fit_q_min"] or x["q"], x["q"]), max(x["fit_q_max"], x["q"]), 100)
    lines = []
    for scale in (1, 0.5, 2):
        size = {"q": q, "width": scale * x["width"], "wall_height": scale * x["wall_height"]}
        label = f"width {size['width']:.3g} m, wall {size['wall_height']:.3g} m"
        lines.append(Line(label, q, x["model_factor"] * cavern_stability.fitted(**x | size)))
    lines += [
        Line("critical safety factor", None, x["critical_safety_factor"], "limit"),
        Line("this cavern", x["q"], x["model_factor"] * cavern_stability.fitted(**x), "point"),
    ]
    labels = ("Safety factor against Q", "Rock mass quality Q", "Safety factor × model factor")
    return [Panel(*labels, lines, log="x", y_range=(0, None))]


def rock_mass(x: Means) -> list[Panel]:
    """Stresses against depth and properties against rock quality, as far as the inputs go."""
    panels = [] if x["gsi"] is None else _against_gsi(x)
    if x["q"] is not None or x["rmr"] is not None:
        rmr = np.linspace(0, 100, 101)
        classified = rock.properties_from_rmr(rmr)
        panels += [
            Panel(title, "RMR", label, [Line("", rmr, values)])
            for title, label, values in (
                ("Modulus from RMR", "Modulus (GPa)", classified.modulus / 1000),
                ("Cohesion from RMR", "Cohesion (MPa)", classified.cohesion),
                ("Friction from RMR", "Angle (°)", classified.friction_angle),
            )
        ]
    if x["depth"] is not None:
        depth = np.array([0, 1.5 * x["depth"]])
        stresses = rock_properties.stresses(x | {"depth": depth})._asdict()
        lines = [Line(name.replace("_", " "), values, depth) for name, values in stresses.items()]
        panels.append(
            Panel("In-situ stresses", "Stress (MPa)", "Depth (m)", lines, y_range=(depth[1], 0))
        )
    return panels


def _against_gsi(x: Means) -> list[Panel]:
    gsi = np.append(np.linspace(10, 100, 91), x["gsi"])
    found = site.rock_strength(x | {"gsi": gsi}, rock_properties.confinement(x))

    def panel(title: str, label: str, curves: dict[str, np.ndarray]) -> Panel:
        lines = [Line(name, gsi[:-1], values[:-1]) for name, values in curves.items()]
        here = [values[-1] for values in curves.values()]
        lines.append(Line("this rock", [x["gsi"]] * len(here), here, "point"))
        return Panel(title, "GSI", label, lines, y_range=(0, None))

    angles = {
        "peak friction": found.peak.friction_angle,
        "residual friction": found.residual.friction_angle,
        "dilation": found.dilation_angle,
    }
    return [
        panel(
            "Modulus", "Modulus (GPa)", {"rock mass": site.rock_modulus(x | {"gsi": gsi}) / 1000}
        ),
        panel(
            "Cohesion",
            "Cohesion (MPa)",
            {"peak": found.peak.cohesion, "residual": found.residual.cohesion},
        ),
        panel("Friction and dilation", "Angle (°)", angles),
    ]
