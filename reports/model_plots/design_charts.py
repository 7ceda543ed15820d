"""Design charts: reliability against an input, and the value required against a second input."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from reports.model_plots.figure import Line, Panel, draw
from structural.design import Design
from structural.design_sweep import DesignCurve, Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_NOTES = 6
_SATURATED = 8.2


def _axis(label: str, unit: str) -> str:
    return label + (f" ({unit})" if unit else "")


def _line(label: str, points: Sequence[tuple[float, float]], style: str) -> Line:
    return Line(label, [x for x, _ in points], [y for _, y in points], style)


def _notes(warnings: Sequence[str]) -> list[str]:
    notes = [f"Warning: {warning}" for warning in warnings[:_MOST_NOTES]]
    if len(warnings) > _MOST_NOTES:
        notes.append(
            f"There are {len(warnings) - _MOST_NOTES} more warnings in the printed result."
        )
    return notes


def plot_sweep(sweep: Sweep, *, title: str = "", design: Design | None = None) -> "Figure":
    """β against the first input, a curve for each value of the second; `design` is marked.

    Against a scatter it is the probability that is drawn.
    """
    first = sweep.inputs[0]

    def height(beta: float) -> float:
        return float(special.ndtr(-beta)) if first.scatter else beta

    lines = []
    for other in dict.fromkeys(point[1:] for point in sweep.results):
        runs = [(p[0], height(run.beta)) for p, run in sweep.results.items() if p[1:] == other]
        label = (
            f"{sweep.inputs[1].label} {sweep.inputs[1].shown(other[0])}" if other else "computed"
        )
        lines.append(_line(label, runs, "runs"))
    lines.append(
        Line(f"target, β = {sweep.target_beta:g}", None, height(sweep.target_beta), "limit")
    )
    if doubtful := [
        (point[0], height(run.beta))
        for point, run in sweep.results.items()
        if run.is_bound or not run.converged or run.beta < -_SATURATED
    ]:
        lines.append(_line("only a bound, or not converged", doubtful, "doubt"))
    if design and design.status == "found" and design.value is not None and design.beta is not None:
        label = f"design: {first.shown(design.value)}"
        lines.append(Line(label, design.value, height(design.beta), "point"))
    y_label, log = ("Probability of failure", "y") if first.scatter else ("Reliability index β", "")
    log += "x" * _is_geometric(sorted({point[0] for point in sweep.results}))
    panel = Panel("", _axis(first.label, first.unit), y_label, lines, log=log)
    return draw(title, [panel], _notes(sweep.warnings))


def plot_designs(curve: DesignCurve, *, title: str = "") -> "Figure":
    """The value that just meets the target, against a second input."""
    designs = list(curve.designs.values())
    first, at = designs[0], list(curve.designs)
    values = [each.value if each.status == "found" else np.nan for each in designs]
    bounds = {each.bound for each in designs if each.status == "found"}
    side = (
        {"least": "above", "greatest": "below"}.get(str(next(iter(bounds))))
        if len(bounds) == 1
        else ""
    )
    panel = Panel(
        f"Values on or {side} the points meet β = {first.target_beta:g}" if side else "",
        _axis(curve.by.label, curve.by.unit),
        _axis(first.label, first.unit),
        [Line("", at, values, "runs")],
        log="x" * _is_geometric(at),
        x_range=(None, None) if bounds or len(at) == 1 else (at[0], at[-1]),
        y_range=(None, None) if bounds else first.between,
    )
    gaps = [
        f"At {curve.by.label} {curve.by.shown(value)}: {each.message}"
        for value, each in curve.designs.items()
        if each.status != "found"
    ]
    return draw(title, [panel], gaps + _notes(curve.warnings))


def _is_geometric(values: Sequence[float]) -> bool:
    return values[0] > 0 and values[-1] > 30 * values[0]
