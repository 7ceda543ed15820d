"""Plots with a row for each item: shares, swings about a value, and frequencies against limits."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from bowtie.rounding import rounded
from fuzzy import TFN
from reports.document.palette import ACCENT, INK, MUTED, SERIES, TONES
from reports.plots import canvas, label, plot, power_of_ten

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_DECADES = 12


class Judged(NamedTuple):
    """An outcome's frequency, with the peak that it has without barriers."""

    name: str
    frequency: TFN
    unprotected: float | None
    limit: float | None


@plot
def shares_plot(shares: Sequence[tuple[str, float]]) -> "Figure":
    figure, axes = _rows([name for name, _ in shares], margin=4)
    bars = axes.barh(range(len(shares)), [share for _, share in shares], height=0.6)
    axes.bar_label(bars, [percent(share) for _, share in shares], padding=3)
    axes.set(xlim=(0, max(0.01, 1.13 * max(share for _, share in shares))), xticks=[])
    axes.spines["bottom"].set_visible(False)
    return figure


@plot
def swings_plot(
    swings: Sequence[tuple[str, float, float]],
    centre: float,
    axis: str,
    sides: tuple[str, str],
    limit: float | None = None,
) -> "Figure":
    """Bars from `centre` to each item's two values, on a logarithmic axis."""
    figure, axes = _rows([name for name, *_ in swings])
    values = [centre, *(v for _, *ends in swings for v in ends)]
    is_near = limit is not None and _is_near(limit, values)
    floor = _logarithmic(axes, axis, [*values, *[limit] * is_near])
    for side, (title, colour) in enumerate(zip(sides, SERIES, strict=False), start=1):
        ends = [max(floor, float(swing[side])) for swing in swings]
        widths = [end - centre for end in ends]
        axes.barh(range(len(swings)), widths, 0.55, left=centre, color=colour, label=title)
    _mark_beyond(axes, [min(ends) for _, *ends in swings], floor)
    axes.axvline(centre, color=INK, linewidth=0.8)
    if limit:
        name = "Tolerable frequency" + f": {rounded(limit)}, off the scale" * (not is_near)
        axes.axvline(limit, color=TONES["bad"][0], linestyle="--", label=name)
    figure.legend(loc="outside lower right", ncols=4)
    return figure


@plot
def tolerability_plot(outcomes: Sequence[Judged]) -> "Figure":
    names, frequencies, unprotected, limits = zip(*outcomes, strict=True)
    figure, axes = _rows(names)
    values = [*unprotected, *limits, *(v for f in frequencies for v in f)]
    floor = _logarithmic(axes, "Times a year", values)
    lower, peak, upper = ([max(floor, v) for v in ends] for ends in zip(*frequencies, strict=True))
    rows = range(len(outcomes))
    axes.hlines(rows, lower, upper, color=SERIES[4], linewidth=5, label="Range")
    axes.plot(peak, rows, "o", color=ACCENT, label="Peak")
    bare = [value or math.nan for value in unprotected]
    axes.plot(bare, rows, "o", color=MUTED, fillstyle="none", label="Peak without barriers")
    if any(limits):
        marks: dict = {"markersize": 12, "markeredgewidth": 1.8, "color": TONES["bad"][0]}
        axes.plot([v or math.nan for v in limits], rows, "|", label="Tolerable frequency", **marks)
    _mark_beyond(axes, [frequency.lower for frequency in frequencies], floor)
    figure.legend(loc="outside lower right", ncols=5, columnspacing=1.4, handlelength=1.4)
    return figure


def percent(share: float) -> str:
    """
    >>> [percent(share) for share in (0, 0.0004, 0.046, 0.998, 1)]
    ['0 %', '< 1 %', '5 %', '> 99 %', '100 %']
    """
    if 0 < share < 0.005:
        return "< 1 %"
    return "> 99 %" if 0.995 <= share < 1 - 1e-12 else f"{100 * share:.0f} %"


def _rows(names: Sequence[str], margin: float = 21) -> tuple["Figure", "Axes"]:
    labels = [label(name, 46) for name in names]
    pitch = 7.2 if any("\n" in text for text in labels) else 5.2
    figure = canvas(margin + pitch * len(names))
    axes = figure.subplots()
    axes.set_yticks(range(len(names)), labels)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0, pad=6)
    return figure, axes


def _logarithmic(axes: "Axes", title: str, values: Iterable[float | None]) -> float:
    """Fit the axis round the values, and return its lower end."""
    powers = [math.log10(value) for value in values if value and value > 1e-200] or [0.0]
    top = max(powers) + 0.35
    bottom = max(min(powers) - 0.35, top - _MOST_DECADES)
    decades = [10.0**power for power in range(math.floor(bottom), math.ceil(top) + 1)]
    axes.set_xscale("log")
    if top - bottom > 3:
        axes.set_xticks(decades, [power_of_ten(decade) for decade in decades])
    else:
        ticks = [step * decade for decade in decades for step in (1, 2, 5)]
        axes.set_xticks(ticks, [rounded(tick, 1) for tick in ticks])
    axes.set_xticks([], minor=True)
    axes.set(xlim=(10**bottom, 10**top), xlabel=title)
    axes.grid(axis="x")
    return 10**bottom


def _is_near(limit: float, values: Sequence[float]) -> bool:
    """Whether the axis can reach a limit without squeezing the bars to slivers."""
    powers = [math.log10(value) for value in values if value > 0]
    low, high, power = min(powers), max(powers), math.log10(limit)
    return max(low - power, power - high) <= max(0.5, 4 * (high - low))


def _mark_beyond(axes: "Axes", values: Sequence[float], floor: float) -> None:
    if rows := [row for row, value in enumerate(values) if value < floor]:
        axes.plot([floor] * len(rows), rows, "<", color=INK, clip_on=False, label="Off the scale")
