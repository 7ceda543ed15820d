"""The first sheet of a large bow-tie: all of it in brief, and where to find each line."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from bowtie.rounding import counted
from reports.diagram.captions import Caption, Note
from reports.diagram.font import text_width
from reports.diagram.lettering import SMALL
from reports.diagram.lines import ESCALATION, Line, Plan, Stop
from reports.diagram.marking import Marking
from reports.diagram.scene import Scene
from reports.diagram.symbols import Symbols
from reports.diagram.tagging import span
from reports.diagram.whole import bare_pitch, columns_of
from reports.diagram.wings import Grid, Wing, joined, wing_from

_FAN, _LEAST_HEAD, _MOST_HEAD, _LEAST_ROW = 50.0, 170.0, 300.0, 16.0

Sheets = Mapping[str, Sequence[int]]
"""The numbers of the sheets that each threat and consequence is on."""


def overview(
    plan: Plan, sheets: Sheets, symbols: Symbols, width: float, height: float
) -> tuple[Scene, set[str]]:
    """The overview, and the looks that its barriers have."""
    knot = symbols.knot(height)
    room = (width - knot[0].width) / 2 - _FAN
    sides = [[n for n in s if n.group != ESCALATION] for s in (plan.threats, plan.consequences)]
    left, look = _wing(sides[0], False, True, sheets, symbols, room, height)
    right, other = _wing(sides[1], True, look == "coded", sheets, symbols, room, height)
    for wing in (left, right):
        wing.spread(min(height, 1.3 * wing.scene.height))
    spare = width - knot[0].width - left.scene.width - right.scene.width
    return joined(left, knot, right, min(spare / 2, 3 * _FAN), symbols), {look, other}


def _wing(
    lines: list[Line],
    mirrored: bool,
    coded: bool,
    sheets: Sheets,
    symbols: Symbols,
    room: float,
    height: float,
) -> tuple[Wing, str]:
    """The fullest summary that fits, and the look of its barriers."""
    for brief, look in _summaries(lines, sheets, coded, symbols.marking):
        if len(brief) * _LEAST_ROW > height:
            continue
        grid = Grid(0, bare_pitch(symbols, look) or 0, columns_of(brief), look, mirrored)
        longest = max((text_width(line.head.name, SMALL) for line in brief), default=0)
        head = min(room - grid.width, max(1.1 * longest + 80, 210), _MOST_HEAD)
        if head >= _LEAST_HEAD or not grid.columns:
            wing = wing_from(brief, grid._replace(head=head), symbols)
            if wing.scene.height <= height:
                break
    return wing, look


def _summaries(
    lines: list[Line], sheets: Sheets, coded: bool, marking: Marking
) -> Iterator[tuple[list[Line], str]]:
    """Ever shorter: each line, each line without its figures, each category, each run of lines."""
    single = [_in_brief(line, sheets, marking) for line in lines]
    terse = [
        line._replace(head=line.head._replace(notes=_alarms(line.head.notes))) for line in single
    ]
    for look in ("coded", "thin") if coded else ("thin",):
        yield single, look
        yield terse, look
    categories = [(name, list(group)) for name, group in groupby(single, lambda line: line.group)]
    if len(categories) > 1:
        yield [_together(group, name, sheets) for name, group in categories], "thin"
    for count in (12, 8, 4, 1):
        size = math.ceil(len(lines) / count)
        runs = (single[start : start + size] for start in range(0, len(lines), size))
        yield [_together(run, "", sheets) for run in runs], "thin"


def _in_brief(line: Line, sheets: Sheets, marking: Marking) -> Line:
    barriers = [stop.barrier for stop in line.stops]
    head = line.head._replace(notes=(*line.head.notes, *marking.alarms(barriers)))
    return Line(head, tuple(map(Stop, barriers)), line.group, _where([line], sheets))


def _alarms(notes: Sequence[Note]) -> tuple[Note, ...]:
    return tuple(note for note in notes if note.tone != "plain")


def _together(lines: Sequence[Line], name: str, sheets: Sheets) -> Line:
    kind, names = lines[0].head.kind, span([line.head.tag for line in lines])
    barriers = {stop.barrier for line in lines for stop in line.stops}
    notes = [Note(f"{counted(len(lines), kind)} with {counted(len(barriers), 'barrier')}")]
    for tone, words in (("bad", "✕ {} with a shortfall"), ("caution", "? {} in doubt")):
        if count := sum(any(note.tone == tone for note in line.head.notes) for line in lines):
            notes.append(Note(words.format(count), tone))
    caption = Caption(kind, "", f"{name}: {names}" if name else names, tuple(notes))
    return Line(caption, aside=_where(lines, sheets))


def _where(lines: Sequence[Line], sheets: Sheets) -> str:
    if not sheets:
        return ""
    first, last = sheets[lines[0].head.node][0], sheets[lines[-1].head.node][-1]
    return f"sheet {first}" if first == last else f"sheets {first}–{last}"
