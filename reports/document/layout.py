"""A report as plain data for the writers: numbered, cross-referenced, and its columns sized.

All three formats are written from this, so they agree in every number and every word.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from reports.document.blocks import (
    Block,
    Bullets,
    Cell,
    Facts,
    Figure,
    Heading,
    Note,
    Paragraph,
    Ref,
    Report,
    Span,
    Table,
    Text,
)

Data = dict[str, Any]

TEXT_WIDTH_MM = 170
PICTURE_ROOM_MM = (TEXT_WIDTH_MM, 225)
SHEET_ROOM_MM = (277, 172)
CELL_PADDING_MM = 3.2
NUMBER_INDENT_MM = 2.5  # keeps a number off the text in the next column
POWER = re.compile(r"\b[0-9]+(?:\.[0-9]+)?e-[0-9]+")
"""A number like 8.3e-6, which Word and browsers would break after its minus."""

_TABLE_POINTS = 7.5
_EM_MM = _TABLE_POINTS * 25.4 / 72
_BOLD = 1.15
_LONGEST_WORD_MM = 32  # a longer one is broken rather than given room
_FIGURE_MM = 38  # up to which a line that begins with a number is kept whole
_LONG_LINE_MM = 90
_LONGEST_INTRODUCTION = 6  # lines
_LINES_KEPT_TOGETHER = 36  # well below a page
# Widths in ems: DejaVu Sans's, rounded up. Arial is narrower, but a computer may lack it.
_EMS = (
    dict.fromkeys("abcdeghknopqsuvxyz0123456789_", 0.635)
    | dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZ", 0.76)
    | dict.fromkeys("frt()-[]", 0.41)
    | dict.fromkeys("ijlIJ .,:;'/", 0.32)
)

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"[<>≤≥×\s]*[-+−]?[0-9][0-9,.]*(e-?[0-9]+)?( ?%)?")
_FIGURE = re.compile(r"[<>≤≥×\s]*[-−]?[0-9]")
_MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "px": 25.4 / 96, "": 25.4 / 96}


def printable(text: str) -> str:
    """The text without the control characters that XML cannot hold."""
    return _NOT_IN_XML.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n"))


def lay_out(report: Report, table_points: float = _TABLE_POINTS) -> Data:
    """Strings, numbers, lists and dicts only. A piece of text is a list of runs."""
    layout = _Layout(report.blocks, table_points / _TABLE_POINTS)
    return {
        "title": printable(report.title),
        "subtitle": printable(report.subtitle),
        "facts": [[printable(name), printable(value)] for name, value in report.facts],
        "footer": printable(report.footer),
        "blocks": [layout.block(place, block) for place, block in enumerate(report.blocks)],
    }


def words(runs: Iterable[Data]) -> str:
    return "".join(run["text"] for run in runs)


def printed_width(text: str) -> float:
    """The millimetres that a line of a table needs at most.

    >>> round(printed_width("1.2e-5"), 1)
    8.7
    """
    return _EM_MM * sum(_EMS.get(letter, 1.0) for letter in text)


class _Layout:
    def __init__(self, blocks: Sequence[Block], enlarged: float) -> None:
        self.blocks, self.numbers = blocks, _numbers(blocks)
        self.table_room = TEXT_WIDTH_MM / enlarged
        # Keys may hold a user's ids, which no format takes as an anchor.
        self.anchors: dict[str, str] = {}
        self.names: dict[str, str] = {}
        for place, block in enumerate(blocks):
            if key := getattr(block, "key", ""):
                self.anchors[key] = f"b{place}"
                prefix = "section" if isinstance(block, Heading) else type(block).__name__
                self.names[key] = f"{prefix}\u00a0{self.numbers[place]}"
            for row, key in enumerate(getattr(block, "row_keys", ())):
                self.anchors[key] = f"b{place}r{row}"

    def block(self, place: int, block: Block) -> Data:
        data: Data = {"kind": type(block).__name__.lower(), "anchor": f"b{place}"}
        data |= {"number": self.numbers.get(place, ""), "introduces": self._introduces(place)}
        return data | self._content(block)

    def _introduces(self, place: int) -> bool:
        """Whether a block is a short paragraph that belongs on the page of what follows it."""
        block, *following = self.blocks[place : place + 2]
        return (
            isinstance(block, Paragraph)
            and _lines(self.runs(block.text), 80) <= _LONGEST_INTRODUCTION
            and any(
                isinstance(b, Table | Facts | Bullets) or (isinstance(b, Figure) and not b.sheet)
                for b in following
            )
        )

    def _content(self, block: Block) -> Data:
        match block:
            case Heading():
                return {"text": printable(block.text), "level": block.level}
            case Bullets():
                return {"entries": [self.runs(item) for item in block.items]}
            case Note():
                title, runs = printable(block.title), self.runs(block.text)
                whole = _lines(runs, 80) <= _LINES_KEPT_TOGETHER
                return {"title": title, "runs": runs, "tone": block.tone, "whole": whole}
            case Facts():
                rows: list = [[printable(name), self.cell(cell)] for name, cell in block.rows]
                lines = sum(1 + _lines(cell["runs"], 60) for _, cell in rows)
                return {"rows": rows, "whole": lines <= _LINES_KEPT_TOGETHER}
            case Table():
                return self._table(block)
            case Figure():
                svg = block.svg[block.svg.index("<svg") :]
                width, height = _size(svg)
                room = SHEET_ROOM_MM if block.sheet else PICTURE_ROOM_MM
                scale = min(1, room[0] / width, room[1] / height)
                size = {"width": width * scale, "height": height * scale, "sheet": block.sheet}
                return {"caption": printable(block.caption), "svg": svg, **size}
        return {"runs": self.runs(block.text)}

    def _table(self, table: Table) -> Data:
        header = [printable(title) for title in table.header]
        rows = [[self.cell(cell) for cell in row] for row in table.rows]
        columns = [column for _, *column in zip(header, *rows, strict=True)]
        numeric = [place > 0 and _is_aligned(column) for place, column in enumerate(columns)]
        least, best = zip(*map(_needs, header, columns, numeric), strict=True)
        heights = [1 + max(_lines(cell["runs"], 20) for cell in row) for row in rows]
        return {
            "whole": sum(heights) <= _LINES_KEPT_TOGETHER,
            "whole_rows": max(heights, default=0) <= _LINES_KEPT_TOGETHER,
            "caption": printable(table.caption),
            "header": header,
            "rows": rows,
            "shares": _shares(least, best, self.table_room),
            "least_ems": [round(width / _EM_MM, 1) for width in least],
            "numeric": numeric,
            "note": self.runs(table.note),
            "row_keys": list(table.row_keys),
        }

    def cell(self, cell: Text | Cell) -> Data:
        if isinstance(cell, Cell):
            return {"runs": self.runs(cell.text), "tone": cell.tone or ""}
        return {"runs": self.runs(cell), "tone": ""}

    def runs(self, text: Text) -> list[Data]:
        parts = [text] if isinstance(text, str | Span | Ref) else text
        return [run for run in map(self._run, parts) if run["text"]]

    def _run(self, part: str | Span | Ref) -> Data:
        if isinstance(part, Ref):
            part = Span(self.names[part.key], link=part.key)
        elif isinstance(part, str):
            part = Span(part)
        link = self.anchors.get(part.link, "")
        return {"text": printable(part.text), "style": part.style, "link": link}


def _numbers(blocks: Sequence[Block]) -> dict[int, str]:
    numbers = {}
    counts: Counter[object] = Counter()
    for place, block in enumerate(blocks):
        if isinstance(block, Table | Figure):
            counts[type(block)] += 1
            numbers[place] = str(counts[type(block)])
        elif isinstance(block, Heading) and block.level <= 2:
            counts[block.level] += 1
            counts[block.level + 1] = 0
            numbers[place] = ".".join(str(counts[n + 1]) for n in range(block.level))
    return numbers


def _lines(runs: Iterable[Data], letters: int) -> int:
    """About how many lines of so many letters a text takes."""
    return sum(1 + len(line) // letters for line in words(runs).split("\n"))


def _is_aligned(cells: Iterable[Data]) -> bool:
    """Whether a column holds only single numbers, which are set to the right."""
    texts = {words(cell["runs"]) for cell in cells} - {"", "-", "–"}
    return bool(texts) and all(map(_NUMBER.fullmatch, texts))


def _needs(title: str, cells: Sequence[Data], is_numeric: bool) -> tuple[float, float]:
    """The least width of a column, in which words and figures stay whole, and its best."""
    padding = CELL_PADDING_MM + NUMBER_INDENT_MM * is_numeric
    lines = {(line, bool(c["tone"])) for c in cells for line in words(c["runs"]).split("\n")}
    parts = {(word, bold) for line, bold in (*lines, (title, True)) for word in line.split()}
    longest_word, longest_line = _widest(parts), _widest(lines)
    figures = (line for line in lines if _FIGURE.match(line[0]) and _widest([line]) <= _FIGURE_MM)
    least = max(min(longest_word, _LONGEST_WORD_MM), _widest(figures))
    heading = printed_width(title) * (_BOLD if len(title) <= 18 else 0.7)  # a long one may wrap
    return least + padding, max(least, min(longest_line, _LONG_LINE_MM), heading) + padding


def _shares(least: Sequence[float], best: Sequence[float], room: float) -> list[float]:
    """Each column's part of the width: its least, and of the rest as much as it can use."""
    spare, wanted = max(room - sum(least), 5), sum(best) - sum(least)
    part = min(1, spare / wanted) if wanted else 0
    widths = [a + (b - a) * part for a, b in zip(least, best, strict=True)]
    return [width / sum(widths) for width in widths]


def _widest(texts: Iterable[tuple[str, bool]]) -> float:
    return max((printed_width(text) * (_BOLD if bold else 1) for text, bold in texts), default=0)


def _size(svg: str) -> tuple[float, float]:
    """In millimetres."""
    tag = svg[: svg.index(">")]
    found = [re.search(rf'\s{name}="([0-9.]+)([a-z]*)"', tag) for name in ("width", "height")]
    if found[0] is None or found[1] is None:
        raise ValueError("a figure's SVG must state its width and height")
    return float(found[0][1]) * _MM[found[0][2]], float(found[1][1]) * _MM[found[1][2]]
