"""Table files made by other libraries, or by hand from their XML."""

import io
import zipfile
from pathlib import Path

import openpyxl

from bowtie.tables import Sheet

ORDINARY = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def sheet_of(*rows, name="Data", separator=""):
    """A sheet in memory."""
    filled = {n: list(row) for n, row in enumerate(rows, 1) if any(v is not None for v in row)}
    return Sheet(Path("t.xlsx"), name, filled, separator=separator)


def cell_of(value):
    return sheet_of([value]).cell(1, 1)


def xlsx(path, *rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    return path


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def rewritten(path, *replacements):
    """The same workbook with texts replaced in its XML; each must occur."""
    parts = parts_of(path.read_bytes())
    for old, new in replacements:
        assert any(old.encode() in part for part in parts.values()), old
        parts = {name: part.replace(old.encode(), new.encode()) for name, part in parts.items()}
    path.write_bytes(zipped(parts))
    return path


def ods(rows_xml):
    table = f'<table:table table:name="Data">{rows_xml}</table:table>'
    body = f"<office:spreadsheet>{table}</office:spreadsheet>"
    return zipped({"META-INF/manifest.xml": "<manifest/>", "content.xml": body})
