"""The .xls files of Excel 97 to 2003."""

import io
import math
from pathlib import Path

import xlrd

from bowtie.tables.archive import password_error
from bowtie.tables.dates import from_serial
from bowtie.tables.limits import Allowance
from bowtie.tables.sheet import Sheet, Unusable, Value, stored_text

# A protected .xlsx is wrapped in the same kind of container as an .xls.
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")


def read_xls(content: bytes, path: Path, allowance: Allowance) -> list[Sheet]:
    if _ENCRYPTED_STREAM in content:
        raise password_error(path)
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise password_error(path) from None
        raise
    sheets = []
    for source in book.sheets():
        sheet = Sheet(path, source.name, hidden=source.visibility > 0, from_1904=book.datemode > 0)
        for index in range(source.nrows):
            cells = zip(source.row_types(index), source.row_values(index), strict=True)
            values = [_value(kind, value, sheet) for kind, value in cells]
            while values and values[-1] is None:
                values.pop()
            if values:
                allowance.spend(len(values))
                sheet.rows[index + 1] = values
        sheet.merged = [
            (top + 1, left + 1, bottom, right) for top, bottom, left, right in source.merged_cells
        ]
        sheets.append(sheet)
    return sheets


def _value(kind: int, value: str | float, sheet: Sheet) -> Value:
    if isinstance(value, str):
        return stored_text(value)
    if kind == xlrd.XL_CELL_ERROR or not math.isfinite(value):
        return Unusable.error(xlrd.error_text_from_code.get(value, "#NUM!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_DATE:
        return from_serial(value, from_1904=sheet.from_1904)
    return int(value) if value == int(value) and abs(value) < 1e15 else value
