"""Fuzzy risks drawn over the five risk levels."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import fuzzy
from fuzzy import TFN
from fuzzy.ranking import LEVEL_SHAPES
from reports.document.palette import ACCENT, MUTED, SERIES
from reports.plots import canvas, label, plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLUMNS = 3
_INITIALS = ["".join(word[0] for word in level.upper().split()) for level in fuzzy.LEVELS]


class Membership(NamedTuple):
    name: str
    risk: TFN
    cuts: Sequence[tuple[float, TFN]]
    """The risk at rising values of α between 0 and 1, whose ends give the true flanks."""


@plot
def membership_plot(risks: Sequence[Membership], largest: float) -> "Figure":
    """A panel for each risk, on an axis that reaches `largest`."""
    columns = 2 if len(risks) == 4 else min(_COLUMNS, len(risks))
    rows = math.ceil(len(risks) / columns)
    figure = canvas(12 + 42 * rows, width=170 if columns > 1 else 120)
    reach = min(1.0, max(0.3, math.ceil(largest * 10 + 0.2) / 10))
    for place, risk in enumerate(risks):
        axes = figure.add_subplot(rows, columns, place + 1)
        _panel(axes, risk, reach)
        axes.set_title(label(risk.name, 100 // max(2, columns), 3), fontsize=7, pad=15)
        if place % columns == 0:
            axes.set_ylabel("Membership")
        if place + columns >= len(risks):
            axes.set_xlabel("Risk")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _panel(axes: "Axes", member: Membership, reach: float) -> None:
    for place, (shape, initials) in enumerate(zip(LEVEL_SHAPES, _INITIALS, strict=True)):
        name = None if place else "Risk levels"
        axes.plot(list(shape), (0, 1, 0), color=MUTED, linewidth=0.5, label=name)
        if shape.peak <= reach:
            axes.text(shape.peak, 1.07, initials, color=MUTED, fontsize=7, ha="center")
    risk = member.risk
    axes.fill(list(risk), (0, 1, 0), color=SERIES[4], alpha=0.45, linewidth=0)
    axes.plot(list(risk), (0, 1, 0), color=ACCENT, label="Risk, as ranked", clip_on=False)
    if member.cuts:
        cuts = [(0.0, risk), *member.cuts]
        rising = [(cut.lower, alpha) for alpha, cut in cuts]
        falling = [(cut.upper, alpha) for alpha, cut in reversed(cuts)]
        outline = zip(*rising, (risk.peak, 1.0), *falling, strict=True)
        axes.plot(*outline, color=SERIES[1], linestyle="--", linewidth=1, label="True flanks")
    axes.set(xlim=(0, reach), ylim=(0, 1.02), yticks=(0, 0.5, 1))
    axes.locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])
