"""How each kind of value in a study stands in cells, and is read back from them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from bowtie.files.document import Key
from bowtie.tables import Cell
from bowtie.tables.column import LONGEST_TEXT, TEXT, Column, escaped
from bowtie.tables.numbers import stored_number
from bowtie.tables.sheet import stored_text, tidy

Cells = Mapping[str, Cell]
"""The cells of one row that are not blank, by their column's heading."""
Found = Iterator[tuple[Key, Any, Cell]]

RATINGS = (1, 2, 3, 4, 5)
BY_EXPERTS = "see Ratings"
"""Stands where an agreed rating would, so that the item does not look as if it had no value."""
_STEPS = {
    word: step
    for step, words in enumerate(
        (
            "insignificant,negligible,very unlikely,rare,improbable,"
            "highly effective,very effective",
            "minor,slight,marginal,unlikely,remote,effective",
            "moderate,possible,occasional,moderately effective,partly effective",
            "major,severe,critical,likely,probable,slightly effective,hardly effective",
            "catastrophic,very likely,almost certain,frequent,not effective,ineffective",
        ),
        start=1,
    )
    for word in words.split(",")
}
"""The usual words for each step of severity, likelihood and effectiveness."""
_LABEL = re.compile(r"[a-z][a-z\s]*")
_LISTED = re.compile(r' *(?:"((?:[^"]|"")*)" *(?=[,;\n]|$)|([^,;\n]+))')
_MOST_NUMBERED, _MOST_NUMBERED_READ, _FEWEST_NUMBERED = 12, 200, 3


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def number_cell(number: float) -> float | str:
    """The number, or its digits as text if it has more than the 15 that a spreadsheet keeps."""
    return stored_number(float(number)) if float(f"{number:.15g}") == number else repr(number)


def is_storable(text: Any) -> bool:
    """Whether a cell gives this text back. It would not give back "#N/A", or outer spaces."""
    return (
        isinstance(text, str)
        and text == text.strip() == stored_text(text)
        and len(escaped(text)) <= LONGEST_TEXT
    )


@dataclass(frozen=True)
class Field:
    """A line of text in one cell; the base of the other kinds."""

    key: Key
    heading: str
    help: str = ""
    choices: Sequence[object] | str = ()
    only_choices: bool = False
    width: float | None = None
    aliases: tuple[str, ...] = ()

    FORMAT: ClassVar[str] = TEXT
    WIDTH: ClassVar[float | None] = None

    def headings(self) -> dict[str, tuple[str, ...]]:
        """Every column that is read, with its other spellings."""
        return {self.heading: self.aliases}

    def columns(self, used: Collection[str]) -> list[Column]:
        """The columns to write, given the headings that the rows have values for."""
        return [self._column(heading) for heading in self.headings()]

    def cells(self, value: Any) -> dict[str, object] | None:
        """The value by heading, or None if these columns cannot hold it."""
        content = self.spell(value)
        return None if content is None else {self.heading: content}

    def read(self, cells: Cells) -> Found:
        if cell := cells.get(self.heading):
            yield self.key, self.parse(cell), cell

    def spell(self, value: Any) -> object:
        return value if is_storable(value) and value == tidy(value) else None

    def parse(self, cell: Cell) -> Any:
        return cell.text()

    def _column(self, heading: str) -> Column:
        width = self.width or self.WIDTH
        column = Column(heading, width, self.FORMAT, self.choices, self.only_choices, self.help)
        return replace(column, centred=self.FORMAT != TEXT or isinstance(self, Rating))


class Prose(Field):
    """Text that nothing refers to, and that therefore keeps its special spaces."""

    def spell(self, value: Any) -> object:
        return value if is_storable(value) else None

    def parse(self, cell: Cell) -> Any:
        return cell.value.strip() if isinstance(cell.value, str) else cell.text()


class Number(Field):
    FORMAT = "General"

    def spell(self, value: Any) -> object:
        return number_cell(value) if is_number(value) else None

    def parse(self, cell: Cell) -> Any:
        return cell.number()


class Switch(Field):
    def spell(self, value: Any) -> object:
        return ("yes" if value else "no") if isinstance(value, bool) else None

    def parse(self, cell: Cell) -> Any:
        return cell.yes_no()


class Day(Field):
    FORMAT = "yyyy-mm-dd"

    def parse(self, cell: Cell) -> Any:
        return str(cell.date())


class Period(Field):
    def parse(self, cell: Cell) -> Any:
        return re.sub(r"^(\d+),(\d{1,2})(?!\d)", r"\1.\2", cell.text())


class Rating(Field):
    WIDTH = 12

    def spell(self, value: Any) -> object:
        return value if value in RATINGS or re.fullmatch(r"[1-5] to [1-5]", str(value)) else None

    def read(self, cells: Cells) -> Found:
        cell = cells.get(self.heading)
        if cell and str(cell.value).strip().lower() != BY_EXPERTS.lower():
            yield self.key, self.parse(cell), cell

    def parse(self, cell: Cell) -> Any:
        low, high = cell.rating(1, 5) or (None, None)
        label = _LABEL.search(cell.text().lower())
        step = _STEPS.get(" ".join(label[0].split())) if label else None
        # Companies' words differ by a step. Further off, theirs is another scale.
        if step and low and abs(step - low) > 1:
            raise cell.error(
                f'"{cell.text()[:60]}" is from another scale: here that word is about {step}, as '
                "ratings run from 1 to 5 with 5 the worst. Convert the column to that scale."
            )
        return low if low == high else f"{low} to {high}"


class Fuzzy(Field):
    """Lower, peak and upper. An exact number is its peak alone."""

    FORMAT = "General"
    WIDTH = 13

    def headings(self) -> dict[str, tuple[str, ...]]:
        return {
            f"{self.heading} lower": (f"{self.heading} low", f"{self.heading} min"),
            f"{self.heading} peak": (self.heading, *self.aliases),
            f"{self.heading} upper": (f"{self.heading} high", f"{self.heading} max"),
        }

    def cells(self, value: Any) -> dict[str, object] | None:
        if is_number(value):
            return {f"{self.heading} peak": number_cell(value)}
        if isinstance(value, list) and len(value) == 3 and all(map(is_number, value)):
            return dict(zip(self.headings(), map(number_cell, value), strict=True))
        return None

    def read(self, cells: Cells) -> Found:
        lower, peak, upper = found = [cells.get(heading) for heading in self.headings()]
        filled = [cell for cell in found if cell]
        numbers = Cell.each(filled, Cell.number)
        if peak and bool(lower) == bool(upper):
            yield self.key, numbers if lower else numbers[0], peak
        elif filled:
            raise filled[0].error(
                f"the {self.heading.lower()} is incomplete. Give the peak alone, or lower, peak "
                "and upper."
            )


class Names(Field):
    """A list in one cell, parted by commas, semicolons or line breaks."""

    def spell(self, value: Any) -> object:
        if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
            return None
        quoted = [
            '"' + name.replace('"', '""') + '"' if re.search(r'[,;\n"]', name) else name
            for name in value
        ]
        text = ", ".join(quoted)
        return text if is_storable(text) and _split(tidy(text)) == value else None

    def parse(self, cell: Cell) -> Any:
        cell.refuse_date("Format the cell as Text and type it again.", typed_too=False)
        if isinstance(cell.value, float):
            raise cell.error(
                f"Excel took this list for the number {cell.text()}. Format the cell as Text and "
                "type it again."
            )
        return _split(cell.text())


class Lines(Field):
    """A list of sentences in one cell, each on a line of its own."""

    def spell(self, value: Any) -> object:
        fits = isinstance(value, list) and all(is_storable(v) and "\n" not in v for v in value)
        return "\n".join(value) if fits and is_storable("\n".join(value)) else None

    def parse(self, cell: Cell) -> Any:
        text = cell.value if isinstance(cell.value, str) else cell.text()
        return [line.strip() for line in text.split("\n") if line.strip()]


class Numbered(Names):
    """A list of ids with a column and a drop-down for each: Barrier 1, Barrier 2 and so on.

    A very long one goes in a single cell, under the plural.
    """

    WIDTH = 20

    def headings(self) -> dict[str, tuple[str, ...]]:
        numbered = dict.fromkeys(self._numbered(_MOST_NUMBERED_READ), ())
        return {self.heading: (), **numbered, self._numbered(1)[0]: (self.heading[:-1],)}

    def columns(self, used: Collection[str]) -> list[Column]:
        count = sum(heading in used for heading in self._numbered(_MOST_NUMBERED))
        columns = list(map(self._column, self._numbered(max(count + 1, _FEWEST_NUMBERED))))
        return [Column(self.heading, None, TEXT, help=self.help)] * (self.heading in used) + columns

    def cells(self, value: Any) -> dict[str, object] | None:
        short = isinstance(value, list) and 0 < len(value) <= _MOST_NUMBERED
        if short and all(Field.spell(self, name) for name in value):
            return dict(zip(self._numbered(len(value)), value, strict=True))
        return super().cells(value)

    def read(self, cells: Cells) -> Found:
        listed = cells.get(self.heading)
        entries = [(name, listed) for name in self.parse(listed)] if listed else []
        numbered = {
            int(number): cell
            for heading, cell in cells.items()
            if (number := heading.removeprefix(f"{self.heading[:-1]} ")).isdecimal()
        }
        ordered = [numbered[number] for number in sorted(numbered)]
        entries += zip(Cell.each(ordered, Cell.text), ordered, strict=True)
        for index, (name, cell) in enumerate(entries):
            yield (*self.key, index), name, cell

    def _numbered(self, count: int) -> list[str]:
        return [f"{self.heading[:-1]} {number}" for number in range(1, count + 1)]


def _split(text: str) -> list[str]:
    names = (
        (quoted.replace('""', '"') or plain).strip() for quoted, plain in _LISTED.findall(text)
    )
    return [name for name in names if name]
