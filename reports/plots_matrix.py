"""The risk matrix, without barriers and with them."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from bowtie.results import Assessment, Outcome
from bowtie.schema.study_file import SEVERITY_NAMES
from reports.document.palette import RULE, TONES
from reports.plots import canvas, plot, power_of_ten

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_ROWS = 9
_MARKS = {"intolerable": "!", "unproven": "?"}
_ROUNDING = 1e-9
_GROUNDS = {
    "Above the limit": (TONES["bad"][1], "////"),
    "Limit within the cell": (TONES["caution"][1], ""),
    "Within the limit": (TONES["good"][1], ""),
    "": ("#f6f8fa", ""),
}


def band(figure: float, *, is_index: bool) -> int:
    """The row k that holds a figure: above 10^(k−1) and up to 10^k, or for an index, k fifths.

    >>> band(1e-4, is_index=False), band(1.1e-4, is_index=False), band(0.5, is_index=True)
    (-4, -3, 3)
    """
    if is_index:
        return max(1, math.ceil(5 * figure - _ROUNDING))
    return math.ceil(math.log10(max(figure, 1e-30)) - _ROUNDING)


@plot
def matrix_plot(assessment: Assessment, codes: Mapping[str, str]) -> "Figure":
    """Each outcome stands, by its code, in the cell of its severity and its peak."""
    from matplotlib.patches import Patch

    is_index = assessment.basis == "index"
    sides = {
        "Without barriers": assessment.without_barriers.outcomes,
        "With barriers": assessment.outcomes,
    }
    limits = _limits(assessment)
    rows = range(1, 6) if is_index else _decades(assessment, limits)
    figure = canvas(30 + 10.5 * len(rows))
    panels = figure.subplots(1, 2, sharey=True)
    grounds = {(x, row): _ground(row, limits.get(x)) for x in range(1, 6) for row in rows}
    for axes, (title, outcomes) in zip(panels, sides.items(), strict=True):
        _grid(axes, grounds)
        _fill(axes, outcomes, codes, rows, is_index)
        axes.set_title(title, fontweight="bold")
        axes.set(xlim=(0.5, 5.5), ylim=(rows[0] - 1, rows[-1]), xlabel="Severity")
    lines = range(rows[0] - 1, rows[-1] + 1)
    names = [f"{k / 5:g}" if is_index else power_of_ten(10.0**k) for k in lines]
    panels[0].set_yticks(lines, ["0", *names[1:]])
    panels[0].set_ylabel("Index (peak)" if is_index else "Times a year (peak)")
    keys = [
        Patch(facecolor=colour, hatch=hatch, edgecolor="white", label=name)
        for name, (colour, hatch) in _GROUNDS.items()
        if name and name in grounds.values()
    ]
    if keys:
        figure.legend(handles=keys, loc="outside lower center", ncols=3, handleheight=1.4)
    return figure


def _limits(assessment: Assessment) -> dict[int, float]:
    """For each severity, the strictest limit of its outcomes, or else the general one."""
    if assessment.basis == "index":
        return {}
    limits = {}
    for severity in range(1, len(SEVERITY_NAMES) + 1):
        own = [o.limit for o in assessment.outcomes if o.severity_rating == severity and o.limit]
        general = assessment.study.content.tolerable_frequency(severity, None)
        if limit := min(own, default=general):
            limits[severity] = limit
    return limits


def _decades(assessment: Assessment, limits: Mapping[int, float]) -> range:
    """The lowest row reaches down to zero."""
    outcomes = (*assessment.outcomes, *assessment.without_barriers.outcomes)
    figures = [*limits.values(), *(o.figure.peak for o in outcomes if o.figure.peak)]
    bands = [band(figure, is_index=False) for figure in figures] or [0]
    top = max(bands) + (max(limits.values(), default=0) >= max(figures, default=1))
    return range(max(min(*bands, top - 4), top - _MOST_ROWS + 1), top + 1)


def _ground(row: int, limit: float | None) -> str:
    if limit is None:
        return ""
    if 10.0**row <= limit * (1 + _ROUNDING):
        return "Within the limit"
    is_above = 10.0 ** (row - 1) >= limit * (1 - _ROUNDING)
    return "Above the limit" if is_above else "Limit within the cell"


def _grid(axes: "Axes", grounds: Mapping[tuple[int, int], str]) -> None:
    for name, (colour, hatch) in _GROUNDS.items():
        if cells := [cell for cell, ground in grounds.items() if ground == name]:
            columns, bottoms = [x for x, _ in cells], [row - 1 for _, row in cells]
            edge = "white" if name else RULE
            axes.bar(columns, 1, 1, bottom=bottoms, color=colour, hatch=hatch, edgecolor=edge)
    axes.set_xticks(range(1, 6))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _fill(
    axes: "Axes", outcomes: Sequence[Outcome], codes: Mapping[str, str], rows: range, is_index: bool
) -> None:
    cells = defaultdict(list)
    for outcome in sorted(outcomes, key=lambda o: (len(codes[o.id]), codes[o.id])):
        row = max(rows[0], band(outcome.figure.peak, is_index=is_index))
        mark = _MARKS.get(outcome.verdict or "", "")
        cells[outcome.severity_rating, row].append(codes[outcome.id] + mark)
    for (column, row), held in cells.items():
        lines = textwrap.wrap(" ".join(held), 8)
        if len(lines) > 3:
            lines = [*lines[:2], f"+{len(held) - len(' '.join(lines[:2]).split())}"]
        axes.text(column, row - 0.5, "\n".join(lines), ha="center", va="center", fontsize=7)
