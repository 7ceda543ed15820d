"""A plot as plain data, and the one place that draws it."""

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from reports.document.layout import printable
from reports.document.palette import RULE, SERIES
from reports.fem_plots import draw_picture
from structural.fem.picture import Field, Profile

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")

_MARKERS = "os^Dv<>P"
_STYLES: dict[str, dict[str, Any]] = {
    "solid": {},
    "dashed": {"linestyle": "--"},
    "runs": {"markersize": 4},
    "limit": {"color": "black", "linestyle": ":", "linewidth": 1.4},
    "point": {"color": "black", "linestyle": "", "marker": "o", "zorder": 3, "clip_on": False},
    "doubt": {"color": "black", "linestyle": "", "marker": "x", "markersize": 9, "zorder": 3},
}


@dataclass(frozen=True)
class Line:
    """A curve or some points. With `x` None, a level line across the panel."""

    label: str
    x: Any
    y: Any
    style: str = "solid"


@dataclass(frozen=True)
class Panel:
    """One pair of axes. `log` holds "x", "y" or both."""

    title: str
    x_label: str
    y_label: str
    lines: Sequence[Line]
    log: str = ""
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)


def draw(
    title: str, panels: Sequence[Panel | Field | Profile], notes: Sequence[str] = ()
) -> "Figure":
    """The panels in up to two columns, each with its legend beneath it, and then the notes."""
    from matplotlib.figure import Figure

    columns = min(len(panels), 2)
    rows, width = math.ceil(len(panels) / columns), 7.5 if columns == 1 else 12.0
    footer = [line for note in notes for line in textwrap.wrap(note, int(15 * width))]
    figure = Figure(figsize=(width, 4.8 * rows + 0.4 + 0.16 * len(footer)), layout="constrained")
    if title:
        figure.suptitle(
            textwrap.fill(printable(title[:200]), int(9 * width)), fontsize=13, parse_math=False
        )
    if footer:
        figure.supxlabel("\n".join(footer), x=0.01, ha="left", fontsize=8.5, parse_math=False)
    grid = figure.add_gridspec(rows, columns)
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(grid[index])
        if isinstance(panel, Panel):
            _draw_panel(axes, panel)
        else:
            draw_picture(axes, panel)
    return figure


def _draw_panel(axes: "Axes", panel: Panel) -> None:
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    handles, curves = [], 0
    for line in panel.lines:
        style = dict(_STYLES[line.style])
        if "color" not in style:
            style["color"] = SERIES[curves % len(SERIES)]
            style["marker"] = _MARKERS[curves % len(_MARKERS)] if line.style == "runs" else ""
            curves += 1
        if line.x is None:
            handles.append(axes.axhline(line.y, **style))
        else:
            handles += axes.plot(np.atleast_1d(line.x), np.atleast_1d(line.y), **style)
    axes.set(xscale="log" if "x" in panel.log else "linear")
    axes.set(yscale="log" if "y" in panel.log else "linear")
    axes.set(xlim=panel.x_range, ylim=panel.y_range)
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and low > 1e-4 and high < 1e5:
            axis.set_major_locator(LogLocator(subs=(1,) if high / low > 200 else (1, 2, 5)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
    axes.set_title(panel.title, fontsize=11, parse_math=False)
    axes.set_xlabel(panel.x_label, parse_math=False)
    axes.set_ylabel(panel.y_label, parse_math=False)
    axes.grid(color=RULE)
    labels = [textwrap.fill(line.label, 34) for line in panel.lines]
    if len(labels) > 1:
        place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.17)}
        legend = axes.legend(handles, labels, ncols=2, frameon=False, fontsize=9, **place)
        for text in legend.get_texts():
            text.set_parse_math(False)


def figure_bytes(figure: "Figure", kind: str) -> bytes:
    """The figure as a "png", "svg" or "pdf" file. The same figure gives the same bytes."""
    from matplotlib import rc_context

    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    content = io.BytesIO()
    with rc_context({"svg.hashsalt": "bowtie", "pdf.fonttype": 42}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=kind, dpi=150, metadata=undated)
    return content.getvalue()
