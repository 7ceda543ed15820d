import numpy as np
import pytest
from pytest import approx

from reports.model_plots import figure_bytes, plot_designs, plot_model
from reports.model_plots.models import panels_of
from structural import Problem
from structural.design_sweep import design_curve
from structural.mean_values import at_means
from structural.models import CALCULATIONS, MODELS

ANALYTICAL = {
    name: m for name, m in {**MODELS, **CALCULATIONS}.items() if not getattr(m, "costly", False)
}


def means(name, title="", **changes):
    inputs = {k: v for k, v in {**ANALYTICAL[name].example, **changes}.items() if v is not None}
    return at_means({"model": name, "title": title, "inputs": inputs})


@pytest.mark.parametrize("name", ANALYTICAL)
def test_every_model_has_curves_and_its_own_point_lies_on_the_first(name):
    panels = panels_of(means(name).models[0])
    assert panels
    for panel in panels:
        assert all(np.isfinite(line.y).all() for line in panel.lines)
        curve, point = panel.lines[0], panel.lines[-1]
        if point.style == "point" and name != "lining_fatigue":
            order = np.argsort(curve.x)
            on_curve = np.interp(np.ravel(point.x)[0], curve.x[order], curve.y[order])
            assert np.ravel(point.y)[0] == approx(on_curve, rel=0.01, abs=1e-6)


def test_a_plot_carries_the_warnings_and_keeps_a_title_as_text():
    figure = plot_model(means("uplift", title=r"Costs $5 \x <b> $6", water_table=None))
    svg = figure_bytes(figure, "svg").decode()
    assert "water_table is not stated" in svg
    assert "&lt;b&gt;" in svg


def test_design_chart_leaves_a_gap_where_nothing_meets_the_target():
    problem = Problem("r - s", {"r": 12, "s": {"distribution": "normal", "mean": 5, "std": 1}})
    options = {"between": (1, 15), "target_beta": 4, "method": "form"}
    curve = design_curve(problem, "r", by="s", values=[5, 20], **options)
    required = plot_designs(curve).axes[0].lines[0].get_ydata()
    assert required == approx([9, np.nan], abs=0.03, nan_ok=True)  # r = s + 4
