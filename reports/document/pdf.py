"""A report as PDF. Typst gets it as JSON, so it never reads a user's text as markup."""

import json
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import typst

from reports.diagram.font import font_file, is_foreign
from reports.document.blocks import Report
from reports.document.layout import CELL_PADDING_MM, TEXT_WIDTH_MM, Data, lay_out, printed_width
from reports.document.palette import COLOURS

_PIXELS_AN_INCH = 200
_PICTURES_AT_ONCE = 10
_MANY_ROWS = 3000
_ALWAYS_BROKEN = 40  # letters, as in report.typ
_PICTURES = b"""
#set page(width: auto, height: auto, margin: 0pt)
#for figure in json(bytes(sys.inputs.data)) {
  page(image(bytes(figure.svg), format: "svg", width: figure.width * 1mm))
}
"""


def pdf_bytes(report: Report) -> bytes:
    data = lay_out(report)
    tables = [block for block in data["blocks"] if block["kind"] == "table"]
    for table in tables:
        _break_long_words(table)
    # Cross-references, and the tags for screen readers, more than double Typst's memory.
    is_large = sum(len(table["rows"]) for table in tables) > _MANY_ROWS
    source = Path(__file__).with_name("report.typ").read_bytes()
    return _compiled(source, data | COLOURS | {"links": not is_large}, pdf_tags=not is_large)


def pictures(figures: Sequence[Data]) -> Iterator[bytes]:
    """Each laid-out figure as a PNG."""
    for start in range(0, len(figures), _PICTURES_AT_ONCE):
        batch = figures[start : start + _PICTURES_AT_ONCE]
        pages = _compiled(_PICTURES, batch, format="png", ppi=_PIXELS_AN_INCH)
        yield from pages if isinstance(pages, list) else [pages]


def _compiled(source: bytes, data: object, **options: Any) -> Any:
    """The system's fonts are used only for letters that ours lack, such as Chinese."""
    text, regular = json.dumps(data, ensure_ascii=False), font_file(bold=False)
    # Among the fonts beside ours is one with a box for every letter, which would always win.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for face in ("", "-Bold", "-Oblique"):
            shutil.copy(regular.with_stem(regular.stem + face), folder)
        fonts: Any = [folder]
        return typst.compile(
            source,
            font_paths=fonts,
            ignore_system_fonts=not any(is_foreign(letter, bold=False) for letter in set(text)),
            sys_inputs={"data": text},
            **options,
        )


def _break_long_words(table: Data) -> None:
    """Mark the cells that hold a word wider than their column, which Typst would let stick out."""
    rooms = [share * TEXT_WIDTH_MM - CELL_PADDING_MM + 0.5 for share in table["shares"]]
    for row in table["rows"]:
        for cell, room in zip(row, rooms, strict=True):
            parts = [word for run in cell["runs"] for word in run["text"].split()]
            if too_wide := [len(word) for word in parts if printed_width(word) > room]:
                cell["break_from"] = min(*too_wide, _ALWAYS_BROKEN)
