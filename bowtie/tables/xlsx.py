"""Excel's .xlsx and .xlsm files, in the ordinary and the strict dialect.

They are parsed here because no library tells an error, an uncalculated formula and a blank apart
in one pass, and also reads strict files and merged cells.
"""

import math
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, time
from functools import cache
from urllib.parse import unquote

from bowtie.tables import limits
from bowtie.tables.archive import Archive, Attributes, LocalNames
from bowtie.tables.dates import from_serial, shown_as
from bowtie.tables.numbers import Percentage, stored_number
from bowtie.tables.sheet import UNCALCULATED, Sheet, Unusable, Value, stored_text

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DIGITS = "0123456789"
_TRUE = ("1", "true")


@dataclass
class _Book:
    strings: list[Value]
    styles: dict[str, str]
    from_1904: bool
    never_calculated: bool
    """Programs that cannot calculate store 0 for a formula, and leave the rest to Excel."""
    allowance: limits.Allowance


def read_xlsx(archive: Archive, allowance: limits.Allowance) -> list[Sheet]:
    main = main_part(archive)
    relations = relations_of(archive, main)
    elements = archive.elements(main, "workbookPr", "calcPr", "sheet")
    settings = {key: value for _, attributes in elements for key, value in attributes.items()}
    book = _Book(
        _shared_strings(archive, _of_type(relations, "sharedStrings"), allowance),
        _styles(archive, _of_type(relations, "styles")),
        from_1904=settings.get("date1904") in _TRUE,
        never_calculated=settings.get("fullCalcOnLoad") in _TRUE,
        allowance=allowance,
    )
    listed = [attributes for tag, attributes in elements if tag == "sheet"]
    if len({relations[entry["id"]] for entry in listed}) < len(listed):
        raise ValueError("two sheets in one part")
    sheets = []
    for entry in listed:
        kind, part = relations[entry["id"]]
        if kind == "worksheet":
            hidden = entry.get("state", "visible") != "visible"
            name = _unescaped(entry["name"])
            sheets.append(Sheet(archive.path, name, hidden=hidden, from_1904=book.from_1904))
            parser = _SheetParser(sheets[-1], book)
            archive.parse(part, parser.start, parser.end, parser.text)
    return sheets


def main_part(archive: Archive) -> str:
    return _of_type(relations_of(archive, ""), "officeDocument") or "xl/workbook.xml"


def relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def relations_of(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and name of each part that this one refers to."""
    folder = posixpath.dirname(part)
    return {
        entry["Id"]: (
            entry["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, unquote(entry["Target"]))).lstrip("/"),
        )
        for _, entry in archive.elements(relations_part(part), "Relationship")
    }


def _of_type(relations: dict[str, tuple[str, str]], wanted: str) -> str:
    return next((part for kind, part in relations.values() if kind == wanted), "")


def _styles(archive: Archive, part: str) -> dict[str, str]:
    """What each cell style shows a number as."""
    codes: dict[str, str] = {}
    formats, section = [], ""
    sections = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")
    for tag, attributes in archive.elements(part, "numFmt", "xf", *sections):
        if tag in sections:
            section = tag
        elif section == "numFmts":
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif section == "cellXfs":
            formats.append(attributes.get("numFmtId", "0"))
    kinds = {number: shown_as(int(number), codes.get(number)) for number in set(formats)}
    return {str(style): kinds[number] for style, number in enumerate(formats)}


def _unescaped(text: str) -> str:
    if len(text) > limits.MOST_CHARACTERS:
        raise ValueError("a text far longer than a cell can hold")
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _shared_strings(archive: Archive, part: str, allowance: limits.Allowance) -> list[Value]:
    local = LocalNames()
    strings: list[Value] = []
    pieces: list[str] = []
    reading = phonetic = False

    def start(tag: str, _: Attributes) -> None:
        nonlocal reading, phonetic
        phonetic = phonetic or local[tag] == "rPh"
        reading = local[tag] == "t" and not phonetic

    def end(tag: str) -> None:
        nonlocal reading, phonetic
        reading = False
        if local[tag] == "si":
            allowance.spend(1)
            strings.append(stored_text(_unescaped("".join(pieces))))
            pieces.clear()
        elif local[tag] == "rPh":
            phonetic = False

    def text(piece: str) -> None:
        if reading:
            pieces.append(piece)

    if part in archive:
        archive.parse(part, start, end, text)
    return strings


@cache
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a cell without an address")
    return sum(26**power * (ord(c) - 64) for power, c in enumerate(reversed(letters.upper())))


def position(address: str) -> tuple[int, int]:
    """The row and column of an address such as D17."""
    letters = address.rstrip(_DIGITS)
    return int(address[len(letters) :]), _column_number(letters)


class _SheetParser:
    """Fills a sheet from the cells that are there, whatever size the sheet declares."""

    def __init__(self, sheet: Sheet, book: _Book) -> None:
        self.sheet, self.book = sheet, book
        self.local = LocalNames()
        self.row = self.column = 0
        self.values: list[Value] = []
        self.cell: Attributes = {}
        self.pieces: list[str] = []
        self.reading = self.phonetic = self.formula = self.stored = False
        self.inline: Callable[[str], Value] = cache(lambda text: stored_text(_unescaped(text)))

    def start(self, tag: str, attributes: Attributes) -> None:
        name = self.local[tag]
        if name == "c":
            self.cell, self.formula, self.stored = attributes, False, False
        elif name == "v" or name == "t":
            self.reading, self.stored = not self.phonetic, True
        elif name == "row" and ("r" in attributes or self.row < limits.MOST_ROWS):
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            self.values = self.sheet.rows.get(self.row, [])
        elif name == "f":
            self.formula = True
        elif name == "rPh":
            self.phonetic = True
        elif name == "mergeCell":
            first, _, last = attributes["ref"].replace("$", "").partition(":")
            self.book.allowance.spend(20)
            self.sheet.merged.append((*position(first), *position(last or first)))

    def text(self, piece: str) -> None:
        if self.reading:
            self.pieces.append(piece)

    def end(self, tag: str) -> None:
        self.reading = False
        name = self.local[tag]
        if name == "c":
            address = self.cell.get("r")
            self.column = _column_number(address.rstrip(_DIGITS)) if address else self.column + 1
            if self.stored or self.formula:
                self._store(self._value("".join(self.pieces)))
                self.pieces.clear()
        elif name == "row" and self.values:
            if not 0 < self.row <= limits.MOST_ROWS:
                raise ValueError("a row outside the sheet")
            self.book.allowance.spend(len(self.values))
            self.sheet.rows[self.row] = self.values
        elif name == "rPh":
            self.phonetic = False
        elif name == "sheetData":
            self.sheet.rows = dict(sorted(self.sheet.rows.items()))

    def _store(self, value: Value) -> None:
        if value is None:
            return
        if self.column > limits.MOST_COLUMNS:
            raise ValueError("a column outside the sheet")
        gap = self.column - 1 - len(self.values)
        if gap < 0:
            self.values[self.column - 1] = value
            return
        if gap:
            self.values.extend([None] * gap)
        self.values.append(value)

    def _value(self, text: str) -> Value:
        kind = self.cell.get("t", "n")
        if self.formula and self._uncalculated(kind, text):
            return UNCALCULATED
        if kind == "e":
            return Unusable.error(text)
        if not text:
            return None
        if kind == "s":
            return self.book.strings[int(text)]
        if kind == "n":
            return self._number(float(text))
        if kind == "b":
            return text in _TRUE
        if kind == "d":
            if ":" in text[:4]:
                return time.fromisoformat(text)
            return datetime.fromisoformat(text).replace(tzinfo=None)
        return self.inline(text)

    def _uncalculated(self, kind: str, text: str) -> bool:
        if self.book.never_calculated and text in ("", "0"):
            return True
        return not text and not (kind == "str" and self.stored)

    def _number(self, number: float) -> Value:
        if not math.isfinite(number):
            return Unusable.error("#NUM!")
        style = self.book.styles.get(self.cell.get("s", "0"))
        if style == "date":
            return from_serial(number, from_1904=self.book.from_1904)
        return Percentage(number) if style == "percentage" else stored_number(number)
