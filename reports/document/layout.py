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
    Ref,
    Report,
    Span,
    Table,
    Text,
)

Data = dict[str, Any]

TEXT_WIDTH_MM = 170
_LETTERS_A_LINE = 108  # of a table across the text width
_PADDING = 2.6  # of a cell, in letters
_LONGEST_WORD = 24  # a longer one is broken rather than given room

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"[<>≤≥×x ]*[-+−]?[0-9][0-9,.]*(e[-+]?[0-9]+)? ?%?|[-–]?")
_MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "px": 25.4 / 96, "": 25.4 / 96}


def printable(text: str) -> str:
    """The text without the control characters that XML cannot hold."""
    return _NOT_IN_XML.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n"))


def lay_out(report: Report) -> Data:
    """Strings, numbers, lists and dicts only. A piece of text is a list of runs."""
    layout = _Layout(report.blocks)
    return {
        "title": printable(report.title),
        "subtitle": printable(report.subtitle),
        "facts": [[printable(name), printable(value)] for name, value in report.facts],
        "footer": printable(report.footer),
        "blocks": [layout.block(place, block) for place, block in enumerate(report.blocks)],
    }


def words(runs: Iterable[Data]) -> str:
    return "".join(run["text"] for run in runs)


class _Layout:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.numbers = _numbers(blocks)
        # Keys may hold a user's ids, so they never reach a file: anchors stand in for them.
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
        data = {"kind": type(block).__name__.lower(), "anchor": f"b{place}"}
        return data | {"number": self.numbers.get(place, "")} | self._content(block)

    def _content(self, block: Block) -> Data:
        match block:
            case Heading():
                return {"text": printable(block.text), "level": block.level}
            case Bullets():
                return {"entries": [self.runs(item) for item in block.items]}
            case Note():
                title = printable(block.title)
                return {"title": title, "runs": self.runs(block.text), "tone": block.tone}
            case Facts():
                return {"rows": [[printable(name), self.cell(cell)] for name, cell in block.rows]}
            case Table():
                return self._table(block)
            case Figure():
                svg = block.svg[block.svg.index("<svg") :]
                width, height = _size(svg)
                size = {"width": width, "height": height, "sheet": block.sheet}
                return {"caption": printable(block.caption), "svg": svg, **size}
        return {"runs": self.runs(block.text)}

    def _table(self, table: Table) -> Data:
        header = [printable(title) for title in table.header]
        rows = [[self.cell(cell) for cell in row] for row in table.rows]
        texts = [[words(cell["runs"]) for cell in row] for row in rows]
        columns = list(zip(header, *texts, strict=True))
        return {
            "caption": printable(table.caption),
            "header": header,
            "rows": rows,
            "shares": _shares(columns),
            "numeric": [all(map(_NUMBER.fullmatch, column[1:])) for column in columns],
            "note": self.runs(table.note),
            "linked_rows": bool(table.row_keys),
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


def _shares(columns: Sequence[Sequence[str]]) -> list[float]:
    """Each column's part of the width. It gets room for its longest word; the rest goes to those
    with long lines, so that short entries such as numbers stay whole."""
    least, most = [], []
    for title, *cells in columns:
        longest_word = max(map(len, " ".join([title, *cells]).split()), default=1)
        longest_line = max((len(line) for cell in cells for line in cell.split("\n")), default=0)
        whole = longest_line if longest_line <= 20 else 0
        least.append(max(min(longest_word, _LONGEST_WORD), whole) + _PADDING)
        most.append(max(least[-1], min(longest_line, 70) + _PADDING, len(title) / 2 + _PADDING))
    spare, wanted = _LETTERS_A_LINE - sum(least), sum(most) - sum(least)
    widths = most
    if wanted > max(spare, 0):
        widths = [a + (b - a) * max(spare, 8) / wanted for a, b in zip(least, most, strict=True)]
    return [width / sum(widths) for width in widths]


def _size(svg: str) -> tuple[float, float]:
    """In millimetres."""
    tag = svg[: svg.index(">")]
    found = [re.search(rf'\s{name}="([0-9.]+)([a-z]*)"', tag) for name in ("width", "height")]
    if found[0] is None or found[1] is None:
        raise ValueError("a figure's SVG must state its width and height")
    return float(found[0][1]) * _MM[found[0][2]], float(found[1][1]) * _MM[found[1][2]]
