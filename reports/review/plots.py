"""The plots of a review: each barrier's trend, and the outcomes from design to today."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from bowtie.review.performance import Performance
from bowtie.review.results import Review
from reports.document.palette import MUTED, SERIES, TONES
from reports.plots import canvas, label, plot, powers_of_ten
from reports.review import wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

OUTCOMES_SHOWN = 15
_PERIODS_SHOWN = 24
_PERIODS_LABELLED = 6
_COUNTS_UP_TO = 8
_MARKS = {
    "designed": {"marker": "o", "color": MUTED, "markerfacecolor": "white"},
    "evidenced": {"marker": "s", "color": SERIES[0]},
    "today": {"marker": "D", "color": SERIES[1]},
    "without": {"marker": "X", "color": TONES["bad"][0]},
}


@plot
def trends(barriers: Sequence[Performance]) -> "Figure":
    """A panel for each barrier: the failure fraction of each period, with its 95 % interval."""
    rows = math.ceil(len(barriers) / 2)
    figure = canvas(48 * rows)
    for place, barrier in enumerate(barriers, start=1):
        _trend(figure.add_subplot(rows, min(2, len(barriers)), place), barrier)
    return figure


def _trend(axes: "Axes", barrier: Performance) -> None:
    periods = list(barrier.trend.items())[-_PERIODS_SHOWN:]
    tried = [(place, tally) for place, (_, tally) in enumerate(periods) if tally.trials]
    for place, tally in tried:
        axes.plot([place, place], [100 * end for end in tally.interval], color=SERIES[4], lw=2)
    points = [
        100 * tally.failures / tally.trials if tally.trials else math.nan for _, tally in periods
    ]
    axes.plot(points, marker="o", color=SERIES[0], clip_on=False, zorder=3)
    if barrier.standard is not None:
        axes.axhline(100 * barrier.standard, color=TONES["bad"][0], linestyle="--", linewidth=0.9)
    top = max([barrier.standard or 0, *(tally.interval[1] for _, tally in tried)]) or 1
    axes.set_ylim(0, min(100, 110 * top))
    axes.set_xlim(-0.5, len(periods) - 0.5)
    step = math.ceil(len(periods) / _PERIODS_LABELLED) if len(periods) > _COUNTS_UP_TO else 1
    narrow = len(periods) > _PERIODS_LABELLED
    names = [
        (name.replace("-", "\n") if narrow else name) + (f"\n{t.failures}/{t.trials}" * (step == 1))
        for name, t in periods
    ]
    axes.set_xticks(range(len(periods))[::-step], names[::-step])
    axes.set_ylabel("Failed, %")
    axes.grid(axis="y")
    direction = f": {barrier.direction}" if barrier.direction not in (None, "none") else ""
    axes.set_title(label(barrier.name, 44 - len(direction), 1) + direction)


@plot
def outcomes(review: Review) -> "Figure":
    """Today's worst outcomes, each as a peak and a range in every picture."""
    shown = (review.outage.picture if review.outage else review.today).outcomes[:OUTCOMES_SHOWN]
    over_limit = all(outcome.limit for outcome in shown)
    figure = canvas(24 + 3.2 * len(review.pictures) * len(shown))
    axes = figure.subplots()
    for offset, (name, picture) in enumerate(review.pictures.items()):
        figures = {outcome.id: outcome.figure for outcome in picture.outcomes}
        places = []
        for row, outcome in enumerate(shown):
            if outcome.id in figures and figures[outcome.id].peak > 0:
                number = figures[outcome.id] * (1 / (outcome.limit or 1) if over_limit else 1)
                y = row + (offset + 1) / (len(review.pictures) + 1) - 0.5
                ends = [number.lower or number.peak, number.upper]
                axes.plot(ends, [y, y], color=_MARKS[name]["color"], linewidth=0.9)
                places.append((number.peak, y))
        xs, ys = [x for x, _ in places], [y for _, y in places]
        axes.plot(xs, ys, linestyle="", label=wording.PICTURES[name], **_MARKS[name])  # type: ignore[arg-type]
    if over_limit:
        axes.axvline(1, color=TONES["bad"][0], linestyle="--", linewidth=0.9)
    low, high = axes.dataLim.intervalx
    if 0 < low <= high < math.inf:
        axes.set_xscale("log")
        axes.set_xlim(
            10 ** math.floor(math.log10(low) - 0.02), 10 ** math.ceil(math.log10(high) + 0.02)
        )
        powers_of_ten(axes.xaxis)
    axes.set_yticks(range(len(shown)), [label(outcome.label, 38) for outcome in shown])
    axes.set_ylim(len(shown) - 0.5, -0.5)
    plain = "Index" if review.study.content.basis == "index" else "Times a year"
    axes.set_xlabel("Frequency / tolerable frequency" if over_limit else plain)
    axes.grid(axis="x")
    figure.legend(loc="outside upper right", ncols=len(review.pictures))
    return figure
