"""One side of a large bow-tie, spread over as many sheets as it needs."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reports.diagram.lines import ESCALATION, Line, Plan, divided
from reports.diagram.scene import Scene
from reports.diagram.symbols import Symbols
from reports.diagram.tagging import span
from reports.diagram.whole import (
    LEAST_FAN,
    MOST_FAN,
    columns_of,
    head_width,
    least_pitch,
    roomy_pitch,
)
from reports.diagram.wings import Grid, Row, heading_of, joined, row_of, wing_from, wing_of

_HEADING = 42.0  # the room kept for a category's name over a single row
_NOUNS = {"threat": "Threat", "consequence": "Consequence"}


class Page(NamedTuple):
    title: str
    scene: Scene
    nodes: tuple[str, ...] = ()
    """The threats or consequences whose lines are on it."""


def side_pages(
    plan: Plan, mirrored: bool, symbols: Symbols, width: float, height: float
) -> Iterator[Page]:
    lines = plan.consequences if mirrored else plan.threats
    width -= symbols.knot(height)[0].width
    grid = _grid(lines, mirrored, symbols, width)
    rows = list(_rows(lines, plan, grid, symbols, height - _HEADING))
    for batch in _evenly(rows, grid, symbols, height):
        own = [row.line for row in batch]
        wing = wing_from(own, _grid(own, mirrored, symbols, width), symbols)
        if wing.scene.height > height:  # columns to suit this sheet alone are seldom worse
            wing = wing_of(batch, grid, symbols)
        wing.spread(height)
        scene, fan = wing.scene, min(width - wing.scene.width, MOST_FAN)
        if wing.loose_ends:
            left, right = (None, wing) if mirrored else (wing, None)
            scene = joined(left, symbols.knot(height), right, fan, symbols)
        yield Page(_title(batch), scene, tuple(line.head.node for line in own))


def _grid(lines: Sequence[Line], mirrored: bool, symbols: Symbols, width: float) -> Grid:
    head, least = head_width(lines), least_pitch(symbols, 9, 90)
    room = width - Grid(head, 0, 0).width - LEAST_FAN
    columns = min(columns_of(lines), max(2, int(room // least)))
    even = (room - LEAST_FAN) / max(columns, 1)
    pitch = min(max(least, min(even, roomy_pitch(symbols))), room / max(columns, 1))
    spare = room - columns * pitch - LEAST_FAN
    return Grid(head + min(max(spare, 0), 60), pitch, columns, mirrored=mirrored)


def _rows(
    lines: Sequence[Line], plan: Plan, grid: Grid, symbols: Symbols, height: float
) -> Iterator[Row]:
    """Rows that each fit. One that is too large sheds its escalation factors, and is divided."""
    waiting = deque(lines)
    while waiting:
        line = waiting.popleft()
        row = row_of(line, grid, symbols) if line.length <= grid.columns else None
        if row and row.scene.height <= height:
            yield row
            continue
        line, factors = plan.detached(line)
        waiting += factors
        yield from (row_of(length, grid, symbols) for length in divided(line, max(grid.columns, 2)))


def _evenly(rows: list[Row], grid: Grid, symbols: Symbols, height: float) -> list[list[Row]]:
    """On the fewest sheets, with no straggler alone on the last."""
    firsts = [heading_of(row, None, grid, symbols) for row in rows]

    def filled(limit: float) -> list[list[Row]]:
        batches: list[list[Row]] = []
        used = 0.0
        for row, heading in zip(rows, firsts, strict=True):
            headed = row.scene.height + (heading.height if heading else 0)
            same = batches and batches[-1][-1].line.group == row.line.group
            used += grid.gap + (row.scene.height if same else headed + grid.gap / 2)
            if not batches or used > limit:
                batches.append([])
                used = headed
            batches[-1].append(row)
        return batches

    fewest = filled(height)
    options = (filled(height * share / 20) for share in range(10, 20))
    return next((batches for batches in options if len(batches) == len(fewest)), fewest)


def _title(rows: Sequence[Row]) -> str:
    heads = [row.line.head for row in rows if row.line.group != ESCALATION]
    if not heads:
        return "Escalation factors"
    names = list(dict.fromkeys(head.tag for head in heads))
    return f"{_NOUNS[heads[0].kind]}{'s' * (len(names) > 1)} {span(names)}"
