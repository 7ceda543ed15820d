"""The whole bow-tie in one piece: as large as it needs, or within the room that there is."""

from collections.abc import Iterable, Iterator, Sequence

from reports.diagram.font import text_width
from reports.diagram.frame import LEAST_WIDTH
from reports.diagram.lettering import SMALL
from reports.diagram.lines import Line, Plan
from reports.diagram.scene import Scene
from reports.diagram.symbols import Symbols
from reports.diagram.wings import Grid, joined, wing_from

LEAST_FAN, MOST_FAN = 34.0, 120.0
_LEAST_ROW = 16.0


def columns_of(lines: Iterable[Line]) -> int:
    return max((line.length for line in lines), default=0)


def least_pitch(symbols: Symbols, lines_of_text: float, longest_word: float) -> float:
    """The narrowest column in which no barrier's name has more than about so many lines, and no
    word up to a certain width is divided."""
    name, word = symbols.longest_name / lines_of_text, min(symbols.longest_word, longest_word)
    return max(68, min(name + 8, 140), word + 8.5)


def roomy_pitch(symbols: Symbols) -> float:
    """Beyond this, a wider column only looks empty."""
    return max(84, least_pitch(symbols, 1.6, 150))


def bare_pitch(symbols: Symbols, look: str) -> float | None:
    """The column of a barrier that has no card."""
    tag = f"B{len(symbols.captions.study.content.barriers)}"
    return {"coded": max(25, text_width(tag, SMALL) + 5), "thin": 8}.get(look)


def head_width(lines: Sequence[Line]) -> float:
    widest = max((text_width(line.head.name, SMALL) for line in lines), default=0)
    return min(max(widest / 4, 166), 230)


def unbounded(plan: Plan, look: str, symbols: Symbols) -> Scene:
    pitch = bare_pitch(symbols, look) or max(84, least_pitch(symbols, 5, 150))
    left, right = (
        wing_from(lines, Grid(head_width(lines), pitch, columns_of(lines), look, mirrored), symbols)
        for lines, mirrored in ((plan.threats, False), (plan.consequences, True))
    )
    knot = symbols.knot()
    spare = LEAST_WIDTH - knot[0].width - left.scene.width - right.scene.width
    fan = max(0.13 * max(left.scene.height, right.scene.height), min(spare / 2, MOST_FAN), 50)
    return joined(left, knot, right, min(fan, 260), symbols)


def within(plan: Plan, look: str, symbols: Symbols, width: float, height: float) -> Scene | None:
    """The bow-tie in this room, or None if it does not fit."""
    sides = (plan.threats, plan.consequences)
    if max(map(len, sides)) * _LEAST_ROW > height:
        return None
    knot = symbols.knot(height)
    for grids in _grids(sides, look, symbols, width - knot[0].width):
        left, right = (wing_from(s, grid, symbols) for s, grid in zip(sides, grids, strict=True))
        if max(left.scene.height, knot[0].height, right.scene.height) <= height:
            for wing in (left, right):
                wing.spread(min(height, 1.15 * wing.scene.height))
            spare = width - knot[0].width - left.scene.width - right.scene.width
            return joined(left, knot, right, min(spare / 2, MOST_FAN), symbols)
    return None


def _grids(
    sides: Sequence[Sequence[Line]], look: str, symbols: Symbols, width: float
) -> Iterator[tuple[Grid, Grid]]:
    """Ways to share a width between heads and barriers."""
    left, right = map(columns_of, sides)
    bare = bare_pitch(symbols, look)
    least = bare or least_pitch(symbols, 12, 66)
    for head in (170, 150, 125, 210, 260):
        room = width - 2 * Grid(head, 0, 0).width - 2 * LEAST_FAN
        if room >= least * (left + right):
            even = (room - LEAST_FAN) / max(left + right, 1)
            pitch = bare or max(least, min(even, roomy_pitch(symbols)))
            yield Grid(head, pitch, left, look), Grid(head, pitch, right, look, True)
