"""The meshes and fields of finite-element models."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from reports.document.palette import RULE, SERIES
from reports.plots import canvas, plot
from structural.fem.picture import Field, Profile

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DASHES = ("-", "--", ":", "-.")


@plot
def pictures_plot(pictures: Sequence[Field | Profile]) -> "Figure":
    """For a report, two abreast."""
    rows = math.ceil(len(pictures) / 2)
    figure = canvas(82 * rows)
    figure.set_layout_engine("constrained", hspace=0.06, wspace=0.06)
    for index, picture in enumerate(pictures, 1):
        draw_picture(figure.add_subplot(rows, min(2, len(pictures)), index), picture)
    return figure


def draw_picture(axes: "Axes", picture: Field | Profile) -> None:
    axes.set_title(picture.title)
    if isinstance(picture, Field):
        _field(axes, picture)
    else:
        _profile(axes, picture)


def _field(axes: "Axes", field: Field) -> None:
    from matplotlib.collections import PolyCollection

    left, right, bottom, top = field.window
    (x0, y0), (x1, y1) = field.cells.min(axis=1).T, field.cells.max(axis=1).T
    seen = (x1 > left) & (x0 < right) & (y1 > bottom) & (y0 < top)
    cells = PolyCollection(
        list(field.cells[seen]),
        array=field.values[seen],
        cmap="YlGnBu",
        edgecolors=(0, 0, 0, 0.45),
        linewidths=0.2,
        rasterized=True,
    )
    axes.add_collection(cells)
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal", xlabel="m", ylabel="m")
    axes.figure.colorbar(cells, cax=axes.inset_axes((1.04, 0, 0.045, 1)), label=field.quantity)


def _profile(axes: "Axes", profile: Profile) -> None:
    for index, (name, (x, y)) in enumerate(profile.curves.items()):
        color, dashes = SERIES[index % len(SERIES)], _DASHES[index % len(_DASHES)]
        axes.plot(x, y, color=color, linestyle=dashes, label=name)
    axes.set(xlabel=profile.x_label, ylabel=profile.y_label)
    if profile.to_scale:
        axes.set_aspect("equal", adjustable="datalim")
    axes.grid(color=RULE)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2, frameon=False)
