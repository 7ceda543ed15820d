"""Sheets into files, in the format that the name's extension asks for."""

import re
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

from bowtie.errors import InputError
from bowtie.files.disk import refuse_existing, write_file
from reports.diagram.dot import dot_text
from reports.diagram.drawio import drawio_text
from reports.diagram.sheet import Sheet

FORMATS = (".svg", ".pdf", ".png", ".dot", ".drawio")
_ONE_SHEET: dict[str, Callable[[Sheet], str | bytes]] = {
    ".svg": Sheet.svg,
    ".png": Sheet.png,
    ".dot": dot_text,
}


def format_of(path: Path) -> str:
    if path.suffix.lower() not in FORMATS:
        raise InputError.at(path, f"a diagram's name must end in one of {', '.join(FORMATS)}.")
    return path.suffix.lower()


def write_sheets(
    sheets: Sequence[Sheet],
    path: str | PathLike[str],
    *,
    force: bool = False,
    progress: Callable[[str], None] | None = None,
) -> list[Path]:
    """Write the sheets, and return the paths.

    PDF and draw.io hold all sheets in one file. As SVG, PNG or DOT, several sheets become
    `name-1.svg`, `name-2.svg` and so on. No file is replaced without `force`.
    """
    path = Path(path)
    format, paths = format_of(path), [path]
    if format in _ONE_SHEET and len(sheets) > 1:
        digits = len(str(len(sheets)))
        paths = [path.with_stem(f"{path.stem}-{n + 1:0{digits}}") for n in range(len(sheets))]
    if not force:
        refuse_existing(*paths)
    contents: list[str | bytes] = []
    if format == ".pdf":
        from reports.diagram.typesetting import pdf_bytes

        contents.append(pdf_bytes(sheets))
    elif format == ".drawio":
        contents.append(drawio_text(sheets))
    else:
        for number, sheet in enumerate(sheets, 1):
            if progress:
                progress(f"drawing sheet {number} of {len(sheets)}")
            contents.append(_ONE_SHEET[format](sheet))
    for each, content in zip(paths, contents, strict=True):
        write_file(each, content, overwrite=force)
    return paths


def left_over(path: Path, written: Sequence[Path]) -> list[Path]:
    """Files that look like sheets of this diagram, but are from another run."""
    pattern = re.compile(rf"{re.escape(path.stem)}(-\d+)?{re.escape(path.suffix)}")
    if format_of(path) not in _ONE_SHEET:
        return []
    return sorted(
        p for p in path.parent.iterdir() if pattern.fullmatch(p.name) and p not in written
    )
