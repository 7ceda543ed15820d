"""Plots of the physical models, and design charts. Each function returns a matplotlib Figure."""

from reports.model_plots.design_charts import plot_designs, plot_sweep
from reports.model_plots.figure import figure_bytes
from reports.model_plots.models import plot_model

__all__ = ["figure_bytes", "plot_designs", "plot_model", "plot_sweep"]
