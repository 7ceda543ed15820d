"""The sheet that takes any value for which no other sheet has a cell, so that none is ever lost."""

import datetime
import json
import re
from typing import Any

from bowtie.errors import InputError
from bowtie.files.document import Key
from bowtie.tables import Cell, Row
from bowtie.tables.column import LONGEST_TEXT, TEXT, Column
from bowtie.tables.sheet import tidy
from bowtie.workbook.fields import Cells, is_number, is_storable, number_cell
from bowtie.workbook.grid import Grid, Source
from bowtie.workbook.reading import Reading, needed

_PART = re.compile(r'\s*(?:("(?:[^"\\]|\\.)*")|#([1-9]\d{0,5})|([^/"#\s][^/"]*?))\s*(?:/|$)')
_EXACT = re.compile(r'["\[{].*|null|true|false|-?\d+(\.\d+)?(e[-+]?\d+)?', re.DOTALL)
_MOST_DEPTH = 40
_LONGEST_KEY = 2_000


class OtherKeySheet:
    name = "Other keys"
    note = (
        "Values that have no cell on another sheet, under their key as a YAML study has it, such "
        "as threats / packer / name. #1 is the first of a list. Usually there are none."
    )

    def grid(self, source: Source) -> Grid:
        rows = {
            key: {"Key": key_text(key), "Value": _spelled(key, value)}
            for key, value in source.rest()
        }
        return Grid(
            self.name, self.note, [Column("Key", 70, TEXT), Column("Value", 60)], rows, 0, 10
        )

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, _: Cells) -> None:
            key, cell = _parsed_key(needed(row, "Key")), needed(row, "Value")
            reading.claim(self.name, key, row["Key"])
            reading.add(key, _parsed(cell), cell)

        reading.each(reading.table(self.name, (), ["Key", "Value"]), read_row)


def key_text(key: Key) -> str:
    """
    >>> print(key_text(("review", "tags", "PT/101", 0)))
    review / tags / "PT/101" / #1
    """
    return " / ".join(
        f"#{part + 1}"
        if isinstance(part, int)
        else part
        if re.fullmatch(r"\w([\w .-]*\w)?", part) and part == tidy(part)
        else json.dumps(part)
        for part in key
    )


def _parsed_key(cell: Cell) -> Key:
    text, position = cell.text(), 0
    parts: list[str | int] = []
    while position < len(text):
        match = _PART.match(text, position) if len(text) <= _LONGEST_KEY else None
        if match is None or len(parts) == _MOST_DEPTH or (match[2] and not parts):
            raise cell.error("this is not a key. Write one such as threats / packer / name.")
        parts.append(
            _from_json(match[1], cell) if match[1] else int(match[2]) - 1 if match[2] else match[3]
        )
        position = match.end()
    return tuple(parts)


def _spelled(key: Key, value: Any) -> object:
    if is_number(value):
        return number_cell(value)
    if is_storable(value) and value == tidy(value) and not _EXACT.fullmatch(value):
        return value
    text = json.dumps(value, ensure_ascii=False)
    text = text if text == tidy(text) else json.dumps(value)
    if not is_storable(text):
        raise InputError.at(
            key_text(key),
            f"this is longer than the {LONGEST_TEXT:,} characters of a cell. Shorten it.",
        )
    return text


def _parsed(cell: Cell) -> Any:
    if isinstance(cell.value, bool):
        return cell.value
    if is_number(cell.value):
        return cell.number()
    if isinstance(cell.value, datetime.time):
        cell.refuse_date("Format the cell as Text and type it again.")
    return _from_json(cell.text(), cell) if _EXACT.fullmatch(cell.text()) else cell.text()


def _from_json(text: str, cell: Cell) -> Any:
    try:
        if text[0] != '"' and (text.count("[") + text.count("{") > _MOST_DEPTH or len(text) > 5000):
            raise ValueError
        value = json.loads(text)
        # Half a character can be typed as an escape, but not written to any file.
        json.dumps(value, ensure_ascii=False, allow_nan=False).encode()
        return value
    except ValueError:
        raise cell.error(
            f'{text[:60]} cannot be read. Write a list as [1, 2, 3], and put such text in "quotes".'
        ) from None
