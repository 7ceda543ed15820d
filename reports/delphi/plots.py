"""Plots of a panel's answers. They are laid out by hand, to be quick with hundreds of rows."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from questionnaires.influence import Influence
from questionnaires.items import Item
from questionnaires.scales import AnswerScale
from reports.document.layout import TEXT_WIDTH_MM
from reports.document.palette import ACCENT, INK, MUTED, RULE, SERIES
from reports.plots import canvas, label, plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ROW_MM, _ABOVE_MM, _BELOW_MM = 6.6, 11, 11
_LABELS_MM = 66
_UNKNOWN = "#b8bec6"


def _frame(names: Sequence[str], *spans: tuple[float, float]) -> tuple["Figure", list["Axes"]]:
    """Named rows, and panels beside them that reach from and to so many millimetres."""
    rows = len(names) * _ROW_MM
    height = rows + _ABOVE_MM + _BELOW_MM
    figure = canvas(height)
    figure.set_layout_engine("none")
    panels = []
    for left, right in spans:
        box = (
            left / TEXT_WIDTH_MM,
            _BELOW_MM / height,
            (right - left) / TEXT_WIDTH_MM,
            rows / height,
        )
        axes = figure.add_axes(box, ylim=(len(names) - 0.5, -0.5), yticks=[])
        axes.spines["left"].set_visible(False)
        panels.append(axes)
    for row, name in enumerate(names):
        middle = (_BELOW_MM + rows - (row + 0.5) * _ROW_MM) / height
        figure.text(0.005, middle, label(name, 42), va="center", size=7, linespacing=1.05)
    return figure, panels


def _colours(scale: AnswerScale) -> list[str]:
    from matplotlib import colormaps, colors

    if scale.yes_no:
        return [SERIES[1], ACCENT]
    shades = colormaps["Blues"]
    last = len(scale.steps) - 1
    return [colors.to_hex(shades(0.14 + 0.84 * step / last)) for step in range(last + 1)]


@plot
def distributions(items: Sequence[Item], scale: AnswerScale) -> "Figure":
    """Each item's answers as shares, and beside them its quartiles, or its belief in yes."""
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Patch

    names = [item.label for item in items]
    figure, (bars, spread) = _frame(names, (_LABELS_MM, 128), (136, TEXT_WIDTH_MM - 3))
    colours = [*_colours(scale), _UNKNOWN]
    boxes, fills = [], []
    for row, item in enumerate(items):
        counts, left = (*item.statistics.counts, item.statistics.dont_know), 0.0
        for count, colour in zip(counts, colours, strict=True):
            if count:
                right, top, bottom = left + 100 * count / sum(counts), row - 0.36, row + 0.36
                boxes.append([(left, top), (right, top), (right, bottom), (left, bottom)])
                fills.append(colour)
                left = right
    bars.add_collection(
        PolyCollection(boxes, facecolors=fills, edgecolors="white", linewidths=0.4), autolim=False
    )
    bars.set(xlim=(0, 100), xticks=[0, 25, 50, 75, 100], xlabel="Share of the answers (%)")
    every = -(-len(scale.steps) // 11)
    keys = [*zip(map(scale.choice, scale.steps), colours, strict=False)][::every]
    handles = [Patch(color=c, label=label(t, 26, 1)) for t, c in [*keys, ("don't know", _UNKNOWN)]]
    wordy = len(scale.labels) > 2
    figure.legend(
        handles=handles,
        loc="upper right",
        ncols=-(-len(handles) // 2) if wordy else len(handles),
        fontsize=7,
        handlelength=1,
        columnspacing=1.2,
        handletextpad=0.4,
        borderaxespad=0.2,
    )
    (_beliefs if scale.yes_no else _quartiles)(spread, items, scale)
    spread.grid(axis="x")
    return figure


def _quartiles(axes: "Axes", items: Sequence[Item], scale: AnswerScale) -> None:
    for agreed, colour, marker in ((True, ACCENT, "o"), (False, SERIES[1], "D")):
        rows = [
            (row, *item.statistics.quartiles)
            for row, item in enumerate(items)
            if item.statistics.quartiles and item.statistics.consensus == agreed
        ]
        if rows:
            places, firsts, medians, thirds = zip(*rows, strict=True)
            axes.hlines(places, firsts, thirds, color=colour, linewidth=2)
            axes.plot(medians, places, marker, color=colour, markersize=3.8)
    margin = (scale.high - scale.low) / 16
    ticks = scale.steps[:: -(-len(scale.steps) // 7)]
    axes.set(xlim=(scale.low - margin, scale.high + margin), xticks=ticks)
    axes.set_xlabel("Median and quartiles")


def _beliefs(axes: "Axes", items: Sequence[Item], _: AnswerScale) -> None:
    rows = [
        (row, evidence.belief({"yes"}), evidence.plausibility({"yes"}))
        for row, item in enumerate(items)
        if (evidence := item.statistics.evidence)
    ]
    if rows:
        places, beliefs, plausibilities = zip(*rows, strict=True)
        axes.hlines(places, beliefs, plausibilities, color=ACCENT, linewidth=2)
        axes.plot(beliefs + plausibilities, places * 2, "|", color=ACCENT, markersize=7, mew=1.3)
    axes.set(xlim=(-0.06, 1.06), xticks=[0, 0.5, 1], xlabel="Belief to plausibility")


@plot
def rank_ranges(names: Mapping[str, str], influence: Influence, kind: str) -> "Figure":
    """Each rank with the whole panel, and the ranks that it takes with one expert left out."""
    assert influence.everyone and influence.without
    figure, (axes,) = _frame(list(names.values()), (_LABELS_MM, TEXT_WIDTH_MM - 3))
    own = [getattr(influence.everyone, kind)[name] for name in names]
    others = [{getattr(r, kind)[name] for r in influence.without.values()} for name in names]
    rows = range(len(names))
    reach = [ranks | {rank} for ranks, rank in zip(others, own, strict=True)]
    axes.hlines(rows, list(map(min, reach)), list(map(max, reach)), color=RULE, linewidth=3)
    points = [(rank, row) for row in rows for rank in others[row] - {own[row]}]
    moved = ([rank for rank, _ in points], [row for _, row in points])
    axes.plot(own, rows, "o", color=INK, label="with the whole panel")
    axes.plot(*moved, "o", mfc="white", color=MUTED, label="with one expert left out")
    last = max(map(max, reach))
    axes.set(xlim=(0.5, last + 0.5), xticks=range(1, last + 1, -(-last // 20)))
    axes.set_xlabel("Rank (1 is the greatest)")
    axes.grid(axis="x")
    figure.legend(loc="upper right", ncols=2, fontsize=7)
    return figure
