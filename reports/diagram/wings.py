"""Lays lines out on a grid, and joins the two wings of a bow-tie to its knot.

Nothing can cross by construction. Each line has a band of its own and each barrier a column;
what hangs from a barrier runs outwards, below all that hangs from the barriers outside it; and
only the lines to the top event enter the gap beside the knot.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.diagram.font import text_width
from reports.diagram.lettering import SMALL
from reports.diagram.lines import Line
from reports.diagram.scene import BOTTOM, LEFT, RIGHT, Box, Ground, Link, Point, Scene
from reports.diagram.symbols import Symbols
from reports.diagram.theme import BLACK, mixed

_GUTTER = 4.0  # between two cards
_INDENT = 10.0  # of an escalation factor from the threats
_CONNECTOR = 76.0
_WIDEST_GAP = 26.0
_LOWEST_ANCHOR = 24.0  # a tall box hangs from its line


class Grid(NamedTuple):
    """The measures of one wing."""

    head: float
    pitch: float
    columns: int
    look: str = "labelled"
    mirrored: bool = False

    @property
    def width(self) -> float:
        return self.head + _GUTTER + self.columns * self.pitch

    @property
    def gap(self) -> float:
        """Between two lines."""
        return {"labelled": 6.0, "coded": 4.0, "thin": 2.5}[self.look]

    def edge(self, column: int) -> float:
        """How far the inner edge of a column is from the outside."""
        return self.head + _GUTTER + column * self.pitch

    def put(self, box: Box, outside: float, y: float) -> Box:
        return box.at(self.width - outside - box.width if self.mirrored else outside, y)


@dataclass
class Row:
    """A line with all that hangs from it."""

    line: Line
    scene: Scene
    loose_end: tuple[Box, Point] | None = None
    """Where the line leaves for the top event."""


@dataclass
class Wing:
    scene: Scene = field(default_factory=Scene)
    loose_ends: list[tuple[Box, Point]] = field(default_factory=list)
    rows: list[list[Box]] = field(default_factory=list)

    def spread(self, height: float) -> None:
        """Open the gaps between the rows, but not far, to come nearer to a height."""
        gaps = len(self.rows) - 1
        if gaps > 0 and height > self.scene.height:
            extra = min((height - self.scene.height) / gaps, _WIDEST_GAP)
            for number, row in enumerate(self.rows):
                for box in row:
                    box.y += number * extra
            self.scene.height += gaps * extra


def row_of(line: Line, grid: Grid, symbols: Symbols) -> Row:
    scene = Scene(grid.width)
    head = symbols.head(line.head, grid.head, line.aside)
    if line.start:
        head = symbols.connector(line.start, _CONNECTOR)
    loose_end = _lay(scene, line, head, grid.head - head.width, 0, grid, symbols)
    return Row(line, scene, None if line.end else loose_end)


def _lay(
    scene: Scene, line: Line, head: Box, outside: float, shift: int, grid: Grid, symbols: Symbols
) -> tuple[Box, Point]:
    """Add a line below all that the scene holds, `shift` columns in, and return its inner end."""
    card = grid.pitch - _GUTTER
    boxes = [symbols.barrier(s.barrier, grid.look, card, s.notes) for s in line.stops]
    columns = [column + shift for column in line.columns]
    if line.end:
        boxes.append(symbols.connector(line.end, min(card, _CONNECTOR)))
        columns.append(line.length + shift)
    drop = min(head.height / 2, _LOWEST_ANCHOR)
    y = scene.height + max([drop, *(box.height / 2 for box in boxes)])
    inner, outer = (LEFT, RIGHT) if grid.mirrored else (RIGHT, LEFT)

    last = grid.put(head, outside, y - drop), (inner[0], drop / head.height)
    for box, column in zip(boxes, columns, strict=True):
        grid.put(box, grid.edge(column) - (grid.pitch + box.width) / 2, y - box.height / 2)
        scene.links.append(Link(*last, box, outer, _colour(line, symbols)))
        last = box, inner
    scene.boxes += [head, *boxes]
    scene.height = max(box.y + box.depth for box in (head, *boxes))
    for stop, box, column in zip(line.stops, boxes, columns, strict=False):
        for factor in stop.factors:
            _hang(scene, factor, box, column, grid, symbols)
    return last


def _hang(scene: Scene, factor: Line, bar: Box, column: int, grid: Grid, symbols: Symbols) -> None:
    shift = column - 1 - factor.length
    widest = max(text_width(factor.head.name, SMALL) / 3, 140)
    head = symbols.head(factor.head, min(grid.head - _INDENT, widest))
    outside = grid.head - head.width + shift * grid.pitch
    scene.height += grid.gap
    box, anchor = _lay(scene, factor, head, outside, shift, grid, symbols)
    bend = (bar.point(BOTTOM)[0] - box.point(anchor)[0], 0)
    under_card = (0.5, bar.depth / bar.height)
    scene.links.append(Link(box, anchor, bar, under_card, _colour(factor, symbols), (bend,)))


def _colour(line: Line, symbols: Symbols) -> str:
    theme = symbols.theme
    return mixed(theme.escalation, 0.7, BLACK) if line.head.kind == "escalation" else theme.line


def heading_of(row: Row, above: Row | None, grid: Grid, symbols: Symbols) -> Box | None:
    """The name of a row's category, unless the row above is of the same."""
    if not row.line.group or (above and above.line.group == row.line.group):
        return None
    heading = symbols.heading(row.line.group, grid.head if grid.mirrored else grid.width)
    heading.inset = (0, 0, grid.gap / 2 if above else 0)
    heading.height += heading.inset[2] + 2
    return heading


def wing_of(rows: Iterable[Row], grid: Grid, symbols: Symbols) -> Wing:
    """Rows under one another, with the headings of their categories."""
    wing, above, y = Wing(Scene(grid.width)), None, 0.0
    for row in rows:
        if heading := heading_of(row, above, grid, symbols):
            wing.scene.boxes.append(grid.put(heading, 0, y))
            y += heading.height
        wing.rows.append([heading, *row.scene.boxes] if heading else row.scene.boxes)
        wing.scene.take(row.scene, 0, y)
        wing.scene.height = y + row.scene.height
        wing.loose_ends += [row.loose_end] if row.loose_end else []
        above, y = row, wing.scene.height + grid.gap
    return wing


def wing_from(lines: Sequence[Line], grid: Grid, symbols: Symbols) -> Wing:
    return wing_of((row_of(line, grid, symbols) for line in lines), grid, symbols)


def joined(
    left: Wing | None, knot: tuple[Scene, Box], right: Wing | None, fan: float, symbols: Symbols
) -> Scene:
    """The wings on either side of the knot and `fan` away from it, level with the top event."""
    middle, circle = knot
    wings = [wing for wing in (left, right) if wing]
    height = max([middle.height, *(wing.scene.height for wing in wings)])
    for each in wings:
        each.spread(0.9 * height)
    radius = circle.y + circle.height / 2
    tallest = max(wings, key=lambda wing: wing.scene.height, default=Wing())
    level = (height - tallest.scene.height) / 2 + _level(tallest)
    level = min(max(level, radius), height - middle.height + radius)

    x = left.scene.width + fan if left else 0
    scene = Scene(x + middle.width + (fan + right.scene.width if right else 0), height)
    scene.take(middle, x, level - radius)
    for wing, start, edge, anchor, colour in (
        (left, 0, x - fan, LEFT, symbols.theme.threat),
        (right, x + middle.width + fan, x + middle.width + fan, RIGHT, symbols.theme.consequence),
    ):
        if not wing:
            continue
        scene.take(wing.scene, start, min(max(level - _level(wing), 0), height - wing.scene.height))
        ends = [box.point(end) for box, end in wing.loose_ends]
        for (box, end), (end_x, _) in zip(wing.loose_ends, ends, strict=True):
            bend = (edge - end_x, 0)
            scene.links.append(Link(box, end, circle, anchor, symbols.theme.line, (bend,)))
        if len(ends) > 1:
            corners = ((edge, ends[0][1]), circle.point(anchor), (edge, ends[-1][1]))
            scene.grounds.append(Ground(corners, mixed(colour, 0.09)))
    return scene


def _level(wing: Wing) -> float:
    """Half way between a wing's first and last line."""
    heights = [box.point(end)[1] for box, end in wing.loose_ends] or [wing.scene.height / 2]
    return (heights[0] + heights[-1]) / 2
