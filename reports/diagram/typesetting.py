"""Sheets as vector PDF and as PNG. Typst gets them as data, so it reads no text as markup."""

import json
import math
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typst

from bowtie.errors import InputError
from reports.diagram.font import font_file
from reports.diagram.sheet import Sheet

_PIXELS_AN_INCH, _FEWEST_PIXELS_AN_INCH, _MOST_PIXELS = 200, 80, 60e6
_LONGEST_PAGE = 14_400  # points: PDF readers open no more
_SOURCE = b"""
#let data = json(bytes(sys.inputs.data))
#set document(title: data.title, date: none)
#for sheet in data.sheets {
  page(width: sheet.width * 1pt, height: sheet.height * 1pt, margin: 0pt, {
    place(hide(heading(sheet.title)))
    place(image(bytes(sheet.svg), format: "svg", width: 100%, height: 100%, alt: sheet.title))
  })
}
"""
_TOO_LARGE = "This diagram is too large for one {}. Divide it into sheets with --paper A3."


def pdf_bytes(sheets: Sequence[Sheet]) -> bytes:
    if any(max(sheet.size) > _LONGEST_PAGE for sheet in sheets):
        raise InputError.at("", _TOO_LARGE.format("page"))
    return _compiled(sheets)


def png_bytes(sheet: Sheet) -> bytes:
    ppi = min(_PIXELS_AN_INCH, 72 * math.sqrt(_MOST_PIXELS / math.prod(sheet.size)))
    if ppi < _FEWEST_PIXELS_AN_INCH:
        raise InputError.at("", _TOO_LARGE.format("PNG"))
    return _compiled([sheet], format="png", ppi=ppi)


def _compiled(sheets: Sequence[Sheet], **options: Any) -> Any:
    title = sheets[0]._heading
    pages = [
        {"title": s.title, "svg": s.svg(font=False), "width": s.size[0], "height": s.size[1]}
        for s in sheets
    ]
    data: dict[str, Any] = {"data": json.dumps({"title": title, "sheets": pages})}
    # The fonts beside ours include one that has a box for every character, and would always win.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for bold in (False, True):
            shutil.copyfile(font_file(bold), Path(folder) / font_file(bold).name)
        fonts: Any = [folder]
        return typst.compile(
            _SOURCE,
            font_paths=fonts,
            ignore_system_fonts=not any(sheet.foreign_characters for sheet in sheets),
            sys_inputs=data,
            **options,
        )
