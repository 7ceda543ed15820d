"""A sheet's cells as they were stored, and their meaning as text, number, rating or date."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from bowtie.errors import Finding, InputError
from bowtie.tables import dates, numbers
from bowtie.tables.limits import Allowance


@dataclass(frozen=True)
class Unusable:
    """What stands in a cell that holds an error, or a formula that was never calculated."""

    message: str

    @classmethod
    def error(cls, shown: str) -> "Unusable":
        return cls(f"this cell shows the error {shown[:20]}. Mend its formula, or type the value.")


UNCALCULATED = Unusable(
    "this cell has a formula with no stored value. Open the file in Excel or LibreOffice, "
    "recalculate and save it, or type the value."
)

T = TypeVar("T")
Value = str | int | float | bool | dt.datetime | dt.time | Unusable | None
Area = tuple[int, int, int, int]
"""First row, first column, last row and last column, all counted from 1."""

# How an error cell comes out in an export or after pasting values, in the usual languages.
_ERROR_TEXT = re.compile(
    r"#(?:DIV/0!|N/A|N/D|NV|N/B|(?:NAME|NOM|NAAM|NOME|¿NOMBRE)\?|(?:NULL|NUM|ZAHL|NOMBRE|REF|BEZUG"
    r"|VALUE|WERT|VALEUR|VALORE?|WAARDE|SPILL|CALC|¡DIV/0|¡VALOR|¡REF|¡NUM|DEEL/0)!)|Err:5\d\d"
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))
_SPACES = dict.fromkeys(map(ord, "\xa0\u2007\u202f"), " ")
_YES = {"yes", "y", "true", "1", "x", "✓", "✔", "ja", "wahr", "oui", "vrai", "si", "sí", "sim"}
_NO = {"no", "n", "false", "0", "nein", "falsch", "non", "faux", "nee", "nej", "nei", "não"}
_RANGE = re.compile(r"(\d{1,3}) ?(?:to|or|bis|à|\.{2,3}|…|[-‐-―−]) ?(\d{1,3})")
_LABELLED = re.compile(r"(\d{1,3})(?: ?[-‐-―=:.)] ?| \(| )(?!(?:to|or|and)\b)[^\W\d]\D*")
# "1 per year" is a frequency, and far from the rating 1.
_COUNTED = re.compile(
    r"\d+ \(?(?:per|pro|times?|x|in|out|of|an?|every|each|p\.?a|yrs?"
    r"|(?:year|month|week)(?:s|ly)?|days?|daily)\b"
)


def stored_text(text: str) -> Value:
    """The value of a cell that holds this text: nothing if blank, unusable if an error."""
    bare = text.strip() if text.isascii() else text.translate(_INVISIBLE).strip()
    if not bare:
        return None
    if bare[0] in "#E" and _ERROR_TEXT.fullmatch(bare):
        return Unusable.error(bare)
    return text


def tidy(text: str) -> str:
    """Text without its outer spaces, invisible signs and non-breaking spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE | _SPACES))
    return text.strip()


def column_letters(column: int) -> str:
    """A, B, ... Z, AA for columns 1, 2, ... 26, 27."""
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before > 0 else "") + chr(ord("A") + last)


@dataclass(eq=False)
class Sheet:
    """One sheet of a workbook, or a whole CSV file. Rows and columns count from 1."""

    path: Path
    name: str
    """Empty for a text file."""
    rows: dict[int, list[Value]] = field(default_factory=dict, repr=False)
    """The rows that hold anything, in order, by their number. Column 1 is at index 0."""
    hidden: bool = False
    merged: list[Area] = field(default_factory=list, repr=False)
    from_1904: bool = False
    separator: str = ""
    widths: dict[int, int] = field(default_factory=dict, repr=False)
    """In a text file, how many cells each of the first rows has, counting empty ones."""

    @property
    def place(self) -> str:
        return f"{self.path}, {self.name}" if self.name else str(self.path)

    def cell(self, row: int, column: int) -> "Cell":
        values = self.rows.get(row, ())
        return Cell(values[column - 1] if 0 < column <= len(values) else None, self, row, column)

    def cells(self, row: int | None = None) -> Iterator["Cell"]:
        """The cells that are not blank, of one row or of the whole sheet."""
        for number in self.rows if row is None else [row]:
            for column, value in enumerate(self.rows.get(number, ()), start=1):
                if value is not None:
                    yield Cell(value, self, number, column)

    @cached_property
    def decimal_marks(self) -> str:
        """The decimal marks that the sheet's texts use beyond doubt."""
        return numbers.decimal_marks(chain.from_iterable(self.rows.values()))

    def shifted_rows(self, header_row: int) -> list[Finding]:
        """The rows of a text file that run past its header, so that their columns are in doubt."""
        width = self.widths.get(header_row)
        if width is None:
            return []
        message = (
            f"this row has more cells than the header. If a text or a number in it has a "
            f"{'tab' if self.separator.isspace() else repr(self.separator)}, put that in quotes."
        )
        too_long = (n for n, values in self.rows.items() if len(values) > width and n > header_row)
        return [self.cell(number, 0).finding(message) for number in islice(too_long, 100)]

    def spread_merged(self, allowance: Allowance) -> None:
        """Give the value of a merged cell to every row that it spans, in its first column."""
        last_row = max(self.rows, default=0)
        for top, left, bottom, _ in self.merged:
            value = self.cell(top, left).value
            if value is None:
                continue
            allowance.spend(max(min(bottom, last_row) - top, 0) * left)
            for number in range(top + 1, min(bottom, last_row) + 1):
                if (values := self.rows.get(number)) is not None:
                    values.extend([None] * (left - len(values)))
                    values[left - 1] = value


@dataclass(slots=True)
class Cell:
    """A value and its address. Each conversion raises an InputError that names the cell."""

    value: Value
    sheet: Sheet
    row: int
    column: int
    """0 for a cell of a column that the table does not have."""

    @property
    def address(self) -> str:
        if not self.column:
            return f"row {self.row}"
        return f"{column_letters(self.column)}{self.row}"

    @property
    def place(self) -> str:
        """Such as `site.xlsx, Threats!D17` or `records.csv, D17`."""
        return f"{self.sheet.place}{'!' if self.sheet.name and self.column else ', '}{self.address}"

    @property
    def blank(self) -> bool:
        return self.value is None

    @property
    def fault(self) -> Finding | None:
        """Why the cell is of no use to anyone: it holds an error or an uncalculated formula."""
        return self.finding(self.value.message) if isinstance(self.value, Unusable) else None

    def finding(self, message: str) -> Finding:
        return Finding(self.place, message)

    def error(self, message: str) -> InputError:
        return InputError(self.finding(message))

    @staticmethod
    def each(cells: Iterable["Cell"], convert: Callable[["Cell"], T]) -> list[T]:
        """Convert several cells, and refuse all the faulty ones in one error."""
        values, faults = [], list[Finding]()
        for cell in cells:
            try:
                values.append(convert(cell))
            except InputError as error:
                faults += error.findings
        if faults:
            raise InputError(*faults)
        return values

    def text(self) -> str:
        """The cell as tidy text; empty if it is blank. A date is spelled 2025-03-31."""
        value = self.value
        if isinstance(value, str):
            return tidy(value)
        if isinstance(value, Unusable):
            raise self.error(value.message)
        if isinstance(value, bool):
            return "TRUE" if value else "FALSE"
        if isinstance(value, numbers.Percentage):
            return f"{100 * value:.14g}%"
        if isinstance(value, float):
            return f"{value:.15g}"
        return "" if value is None else str(value).removesuffix(" 00:00:00")

    def number(self) -> float | None:
        """The number, however it is spelled; None if the cell is blank."""
        number = self.number_if_any()
        if number is None and not self.blank:
            self.refuse_date("Format the cell as General and type the number again.")
            raise self.error(
                f'"{self.text()[:60]}" is not a number. Type one such as 0.01 or 1E-4.'
            )
        return number

    def number_if_any(self) -> float | None:
        """The number, or None if the cell holds something else. Refuses an ambiguous 1,234."""
        if isinstance(self.value, int | float) and not isinstance(self.value, bool):
            return float(self.value) if isinstance(self.value, float) else self.value
        text = self.text()
        try:
            marks = self.sheet.decimal_marks if numbers.could_be_thousands(text) else ""
            if not marks and self.sheet.separator == ";" and "," in text:
                marks = ","
            return numbers.parse_number(text, marks)
        except numbers.AmbiguousNumberError as error:
            raise self.error(str(error)) from None

    def rating(self, lowest: int, highest: int) -> tuple[int, int] | None:
        """The ends of a rating: (3, 3) for 3 or "3 - Possible", (2, 4) for "2 to 4" or "2-4"."""
        if self.value is None:
            return None
        cure = (
            f'Type one rating from {lowest} to {highest}, or a range as in "{lowest} to {highest}".'
        )
        number = self.number_if_any()
        text = " ".join(self.text().lower().split())
        if number is not None:
            ends = [number, number]
        elif match := _RANGE.fullmatch(text):
            ends = sorted(map(int, match.groups()))
        else:
            self.refuse_date(cure)
            match = _LABELLED.fullmatch(text)
            ends = [int(match[1])] * 2 if match and not _COUNTED.match(text) else []
        if not ends or any(end != int(end) or not lowest <= end <= highest for end in ends):
            raise self.error(f'"{self.text()[:60]}" is not a rating on this scale. {cure}')
        return int(ends[0]), int(ends[1])

    def yes_no(self) -> bool | None:
        """Yes, x, TRUE or 1 against no, FALSE or 0; None if the cell is blank."""
        word = self.text().lower().rstrip(".")
        if not self.blank and word not in _YES and word not in _NO:
            raise self.error(f'"{self.text()[:60]}" is neither yes nor no. Type one of the two.')
        return None if self.blank else word in _YES

    def moment(self, order: dates.DateOrder | None = None) -> dt.datetime | None:
        """The date and time of day; None if the cell is blank. `date_order` finds `order`."""
        value = self.value
        if value is None or isinstance(value, dt.datetime):
            return value
        if isinstance(value, int | float):
            day_first = month_first = dates.from_number(value, from_1904=self.sheet.from_1904)
        else:
            day_first, month_first = dates.readings(self.text())
        if order is None and day_first and month_first and day_first != month_first:
            raise self.error(
                f'"{self.text()}" may be {_spelled(day_first)} or {_spelled(month_first)}. '
                "Write it as year-month-day."
            )
        by_order = {"day-first": day_first, "month-first": month_first}
        moment = by_order[order] if order else day_first or month_first
        if moment is None:
            read_as = f" when read {order}" if day_first or month_first else ""
            raise self.error(
                f'"{self.text()[:60]}" is not a date{read_as}. Write it as in 2025-03-31.'
            )
        return moment

    def date(self, order: dates.DateOrder | None = None) -> dt.date | None:
        """The day; None if the cell is blank."""
        moment = self.moment(order)
        return moment.date() if moment else None

    def refuse_date(self, cure: str, *, typed_too: bool = True) -> None:
        """Stop if the spreadsheet took what was typed, such as 2-3, for a date or a time."""
        if isinstance(self.value, dt.datetime):
            shown = f"a date ({_spelled(self.value)})"
        elif isinstance(self.value, dt.time):
            shown = f"a time ({self.value:%H:%M})"
        elif typed_too and isinstance(self.value, str) and dates.looks_like_date(self.value):
            shown = f"a date ({self.text()})"
        else:
            return
        raise self.error(f"Excel turned this entry into {shown}. {cure}")


def _spelled(moment: dt.datetime) -> str:
    return f"{moment.day} {moment:%B}"
