"""The .xls files of Excel 97 to 2003."""

import io
import math
from pathlib import Path

import xlrd

from bowtie.tables.archive import password_error
from bowtie.tables.dates import from_serial, shown_as
from bowtie.tables.limits import Allowance
from bowtie.tables.numbers import Percentage, stored_number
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
    return sheets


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
