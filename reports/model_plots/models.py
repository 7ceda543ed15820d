"""Chooses the plots that belong to a problem's models."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from reports.model_plots import cavern, ground
from reports.model_plots.figure import Line, Panel, draw
from structural import Problem, ProblemError
from structural.fem.picture import Field, Profile
from structural.mean_values import MeanValues, ModelAtMeans, at_means
from structural.models import vessel_buckling

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLOTS: dict[str, Callable[[cavern.Means], list[Panel]]] = {
    "cavern_stability": ground.stability,
    "excavation": ground.excavation,
    "gas_cycle": cavern.gas_cycle,
    "lining_fatigue": cavern.fatigue,
    "lining_materials": cavern.lining_materials,
    "lining_rupture": cavern.rupture,
    "rock_mass": ground.rock_mass,
    "tunnel_liner": ground.tunnel,
    "uplift": cavern.uplift,
    "wall_strain": cavern.wall_strain,
}


def plot_model(problem: Problem | MeanValues) -> "Figure":
    """The curves of a problem's models at the mean values, with its warnings beneath them."""
    means = at_means(problem) if isinstance(problem, Problem) else problem
    panels = [panel for each in means.models for panel in panels_of(each)]
    if not panels:
        message = "this model has no plot of its own. Draw a chart with bowtie design --sweep."
        raise ProblemError((("model",), message))
    scatter = any(v.random for each in means.models for v in each.inputs.values())
    notes = ["Drawn at the inputs' mean values."] * scatter
    return draw(means.title, panels, notes + [f"Warning: {each}" for each in means.warnings])


def panels_of(means: ModelAtMeans) -> Sequence[Panel | Field | Profile]:
    """The panels of one model; none if it has no plot."""
    if means.model.pictures:
        return means.model.pictures(**means.values)
    if means.model.name == "vessel_buckling":
        return _vessel(means)
    plot = _PLOTS.get(means.model.name)
    return plot(means.values) if plot else []


def _vessel(means: ModelAtMeans) -> list[Panel]:
    x = means.values
    if x["resistance"] is None:
        thickness = x["wall_thickness"] * np.linspace(0.2, 1.6, 100)
        resistance = vessel_buckling.resistance(x | {"wall_thickness": thickness})
        lines = [
            Line("resistance, after corrosion", 1000 * thickness, resistance),
            Line("load", None, x["load"], "limit"),
            Line("this vessel", 1000 * x["wall_thickness"], vessel_buckling.resistance(x), "point"),
        ]
        return [Panel("Collapse pressure", "Wall thickness when new (mm)", "Pressure (MPa)", lines)]
    lines, z = [], np.linspace(-4.5, 4.5, 300)
    for name in ("load", "resistance"):
        if random := means.inputs[name].random:
            pressure = random.from_normal(z)
            density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) / np.gradient(pressure, z)
            lines.append(Line(name, pressure, density))
        else:
            lines.append(Line(f"{name} (fixed at {x[name]:.4g} MPa)", x[name], 0, "point"))
    labels = ("Load and resistance", "Pressure (MPa)", "Probability density (1/MPa)")
    return [Panel(*labels, lines, y_range=(0, None))]
