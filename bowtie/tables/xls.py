"""The .xls files of Excel 97 to 2003."""

import io
import math
import struct
from pathlib import Path
from typing import Any

import xlrd

from bowtie.tables.archive import password_error
from bowtie.tables.dates import from_serial, shown_as
from bowtie.tables.limits import Allowance
from bowtie.tables.numbers import Percentage, stored_number
from bowtie.tables.sheet import UNCALCULATED, Sheet, Unusable, Value, stored_text

# A protected .xlsx is wrapped in the same kind of container as an .xls.
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")
_START, _OF_WORKSHEET, _FORMULA, _EMPTY_TEXT = 0x0809, b"\x10\x00", 0x0006, 3


class _Container(xlrd.compdoc.CompDoc):
    """xlrd would follow a damaged chain of sectors round and round until memory ran out."""

    def _get_stream(self, *arguments: Any, **options: Any) -> bytes:
        following, sector = arguments[2], arguments[4]
        for _ in range(len(following) + 1):
            if sector < 0:
                return super()._get_stream(*arguments, **options)
            sector = following[sector]
        raise ValueError("a chain of sectors without end")


def read_xls(content: bytes, path: Path, allowance: Allowance) -> list[Sheet]:
    if _ENCRYPTED_STREAM in content:
        raise password_error(path)
    container = _Container(content, logfile=io.StringIO())
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")
    if not stream:
        raise ValueError("no workbook in the container")
    try:
        book = xlrd.open_workbook(
            file_contents=stream, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise password_error(path) from None
        raise
    codes = {number: entry.format_str for number, entry in book.format_map.items()}
    styles = {
        index: shown_as(style.format_key, codes.get(style.format_key))
        for index, style in enumerate(book.xf_list)
    }
    sheets = []
    for source in book.sheets():
        sheet = Sheet(path, source.name, hidden=source.visibility > 0, from_1904=book.datemode > 0)
        for index in range(source.nrows):
            values = [_value(cell, styles.get(cell.xf_index), sheet) for cell in source.row(index)]
            while values and values[-1] is None:
                values.pop()
            if values:
                allowance.spend(len(values))
                sheet.rows[index + 1] = values
        sheet.merged = [
            (top + 1, left + 1, bottom, right) for top, bottom, left, right in source.merged_cells
        ]
        sheets.append(sheet)
    for index, row, column in _uncalculated(stream):
        values = sheets[index].rows.setdefault(row + 1, [])
        allowance.spend(column + 1)
        values.extend([None] * (column + 1 - len(values)))
        values[column] = UNCALCULATED
    for sheet in sheets:
        sheet.rows = dict(sorted(sheet.rows.items()))
    return sheets


def _uncalculated(stream: bytes) -> list[tuple[int, int, int]]:
    """Sheet, row and column of each formula, if not one of them has a result.

    The format cannot say "no result", so programs that do not calculate store an empty text.
    """
    formulas, sheet, at = [], -1, 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        record, at = stream[at + 4 : at + 4 + length], at + 4 + length
        if kind == _START and record[2:4] == _OF_WORKSHEET:
            sheet += 1
        elif kind == _FORMULA:
            if record[6] != _EMPTY_TEXT or record[12:14] != b"\xff\xff":
                return []
            row, column = struct.unpack_from("<HH", record)
            formulas.append((sheet, row, column))
    return formulas


def _value(cell: xlrd.sheet.Cell, style: str | None, sheet: Sheet) -> Value:
    kind, value = cell.ctype, cell.value
    if isinstance(value, str):
        return stored_text(value)
    if kind == xlrd.XL_CELL_ERROR or not math.isfinite(value):
        return Unusable.error(xlrd.error_text_from_code.get(value, "#NUM!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if style == "date":
        return from_serial(value, from_1904=sheet.from_1904)
    return Percentage(value) if style == "percentage" else stored_number(float(value))
