"""OpenDocument spreadsheets, as LibreOffice saves them."""

import math
import re
from datetime import datetime

from bowtie.tables import limits
from bowtie.tables.archive import Archive, Attributes, password_error
from bowtie.tables.dates import from_serial
from bowtie.tables.numbers import Percentage, stored_number
from bowtie.tables.sheet import UNCALCULATED, Sheet, Unusable, Value, stored_text

_DURATION = re.compile(r"-?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACING = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}


def read_ods(archive: Archive, allowance: limits.Allowance) -> list[Sheet]:
    if "encrypted-package" in archive or archive.elements(
        "META-INF/manifest.xml", "encryption-data"
    ):
        raise password_error(archive.path)
    parser = _Parser(archive, allowance)
    archive.parse("content.xml", parser.start, parser.end, parser.text)
    return parser.sheets


class _Parser:
    def __init__(self, archive: Archive, allowance: limits.Allowance) -> None:
        self.path, self.allowance = archive.path, allowance
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.from_1904 = self.in_spreadsheet = False
        self.row = self.column = self.row_repeats = 1
        self.values: list[Value] = []
        self.cell: Attributes = {}
        self.pieces: list[str] = []
        self.paragraphs = 0
        self.reading = False
        # The depth within a comment or a drawing, whose text is not the cell's.
        self.aside = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if self.aside or tag == "office:annotation" or tag.startswith(("draw:", "table:dde")):
            self.aside += 1
        elif tag in _CELLS:
            self.cell, self.pieces, self.paragraphs = attributes, [], 0
        elif tag == "text:p":
            if self.paragraphs:
                self.pieces.append("\n")
            self.reading, self.paragraphs = True, self.paragraphs + 1
        elif tag in _SPACING:
            count = _count(attributes, "text:c")
            self.allowance.spend(count // 10)
            self.pieces.append(_SPACING[tag] * count)
        elif tag == "table:table-row":
            self.values, self.column = [], 1
            self.row_repeats = _count(attributes, "table:number-rows-repeated")
        else:
            self._start_of_setting(tag, attributes)

    def _start_of_setting(self, tag: str, attributes: Attributes) -> None:
        if tag == "office:spreadsheet":
            self.in_spreadsheet = True
        elif tag == "table:table" and self.in_spreadsheet:
            hidden = attributes.get("table:style-name") in self.hidden_styles
            name = attributes.get("table:name", "")
            self.allowance.spend(1000)
            self.sheets.append(Sheet(self.path, name, hidden=hidden, from_1904=self.from_1904))
            self.row = 1
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "table:null-date":
            self.from_1904 = attributes.get("table:date-value", "").startswith("1904")

    def text(self, piece: str) -> None:
        if self.reading and not self.aside:
            self.pieces.append(piece)

    def end(self, tag: str) -> None:
        if self.aside:
            self.aside -= 1
        elif tag == "text:p":
            self.reading = False
        elif tag in _CELLS:
            self._end_of_cell()
        elif tag == "table:table-row":
            if self.values:
                self.allowance.spend(len(self.values) * self.row_repeats)
                if self.row + self.row_repeats - 1 > limits.MOST_ROWS:
                    raise ValueError("a row outside the sheet")
                for number in range(self.row, self.row + self.row_repeats):
                    self.sheets[-1].rows[number] = self.values.copy()
            self.row += self.row_repeats

    def _end_of_cell(self) -> None:
        repeats = _count(self.cell, "table:number-columns-repeated")
        value = self._value()
        if value is not None:
            if self.column + repeats - 1 > limits.MOST_COLUMNS:
                raise ValueError("a column outside the sheet")
            self.values += [None] * (self.column - 1 - len(self.values)) + [value] * repeats
            rows = _count(self.cell, "table:number-rows-spanned")
            columns = _count(self.cell, "table:number-columns-spanned")
            if rows > 1 or columns > 1:
                self.sheets[-1].merged += [
                    (self.row, column, self.row + rows - 1, column + columns - 1)
                    for column in range(self.column, self.column + repeats)
                ]
        self.column += repeats

    def _value(self) -> Value:
        cell, shown = self.cell, "".join(self.pieces)
        kind = cell.get("office:value-type")
        if len(shown) > limits.MOST_CHARACTERS:
            raise ValueError("a text far longer than a cell can hold")
        if cell.get("calcext:value-type") == "error" or kind == "error":
            return Unusable.error(shown)
        if "table:formula" in cell:
            if isinstance(error := stored_text(shown), Unusable):
                return error
            if not self.paragraphs and not any(key.endswith("value") for key in cell):
                return UNCALCULATED
        if kind in ("float", "percentage", "currency"):
            number = float(cell["office:value"])
            if not math.isfinite(number):
                return Unusable.error("#NUM!")
            return Percentage(number) if kind == "percentage" else stored_number(number)
        if kind == "boolean":
            return cell["office:boolean-value"] == "true"
        if kind == "date":
            return datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
        if kind == "time" and (match := _DURATION.fullmatch(cell["office:time-value"])):
            days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
            return from_serial(days + (hours + (minutes + seconds / 60) / 60) / 24, from_1904=False)
        return stored_text(cell.get("office:string-value") or shown)


def _count(attributes: Attributes, key: str) -> int:
    if key not in attributes:
        return 1
    count = int(attributes[key])
    if not 0 < count <= 16 * limits.MOST_ROWS:
        raise ValueError("a count out of range")
    return count
