"""A study on its way out of sheets: its data, each value's cell, and the faults."""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.files.document import Key
from bowtie.tables import Cell, Row, Sheet, Table, find_table, heading_key
from bowtie.workbook.fields import Cells, Field

MOST_FAULTS = 500
_NEARLY = 0.85
_PERIOD_OR_UNIT = re.compile(
    r"[(\[](?!\s*(?:per|a|/|1/)\s*(?:year|yr|a|demand)\s*[)\]]).*[)\]]", re.I
)


def sheet_called(sheets: Sequence[Sheet], name: str) -> Sheet | None:
    """The sheet with this name or, if its tab was renamed, with this title."""
    named = (sheet for sheet in sheets if heading_key(sheet.name) == heading_key(name))
    titled = (sheet for sheet in sheets if sheet.rows.get(1) == [name])
    return next(named, None) or next(titled, None)


def chosen(cell: Cell, choices: Collection[str], what: str) -> str:
    """The choice that a cell names, in any case and spacing."""
    by_key = {heading_key(choice): choice for choice in choices}
    if heading_key(cell.text()) not in by_key:
        cure = did_you_mean(cell.text(), choices, f"Choose from: {', '.join(list(choices)[:12])}.")
        raise cell.error(f'"{cell.text()[:60]}" is not {what}. {cure}')
    return by_key[heading_key(cell.text())]


class _Branch(dict[Any, Any]):
    """A mapping or list under construction; a list has its positions for keys."""


class Reading:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self.places: dict[Key, str] = {}
        self.faults: list[Finding] = []
        self.remarks: list[Finding] = []
        self.tables: dict[str, Table] = {}
        self.row_numbers: dict[tuple[str, Key], int] = {}
        """By the sheet's proper name and the key of what the row stands for."""
        self.waiting_rows: dict[tuple[str, Key], int] = {}
        """The same for rows that name an item but hold no value yet."""
        self._root = _Branch()

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        """Note a refusal and go on, so that one run lists them all."""
        try:
            yield
        except InputError as error:
            self.faults += [fault for fault in error.findings if fault not in self.faults]
            if len(self.faults) > MOST_FAULTS:
                raise InputError(*self.faults) from None

    def table(
        self,
        name: str,
        fields: Iterable[Field],
        required: Collection[str],
        explanatory: Iterable[str] = (),
        *,
        open_ended: bool = False,
    ) -> Table | None:
        """A sheet's table, if it has one. Other columns are the user's, unless `open_ended`."""
        sheet = sheet_called(self.sheets, name)
        if sheet is None or not sheet.rows:
            return None
        headings: dict[str, Iterable[str]] = dict.fromkeys([*required, *explanatory], ())
        for field in fields:
            headings |= field.headings()
        with self.noting_faults():
            self.tables[name] = table = find_table(sheet, headings, required=required)
            self._refuse_other_units(table)
            if not open_ended:
                self._remark_on_other_columns(table, headings)
            return table
        return None

    def rows(
        self, table: Table | None, explanatory: Collection[str] = ()
    ) -> Iterator[tuple[Row, Cells]]:
        """Each row that has anything in the columns that are read."""
        for row in table or ():
            names = (name for name in row.table.columns if name not in explanatory)
            if cells := {name: cell for name in names if not (cell := row[name]).blank}:
                yield row, cells

    def each(
        self,
        table: Table | None,
        read: Callable[[Row, Cells], None],
        explanatory: Collection[str] = (),
    ) -> None:
        for row, cells in self.rows(table, explanatory):
            with self.noting_faults():
                read(row, cells)

    def claim(self, name: str, key: Key, cell: Cell) -> None:
        """Note that a row of the named sheet stands for a key, which no other row may."""
        first = self.row_numbers.setdefault((name, key), cell.row)
        if first != cell.row:
            raise cell.error(
                f'"{cell.text()[:60]}" is repeated from row {first}. Rename or remove one.'
            )

    def add_item(self, name: str, key: Key, cell: Cell) -> None:
        """Begin the item that a row stands for."""
        self.claim(name, key, cell)
        self._branch(key, cell)

    def add_fields(self, key: Key, fields: Iterable[Field], cells: Cells) -> None:
        for field in fields:
            before = len(self.faults)
            with self.noting_faults():
                for inner, value, cell in field.read(cells):
                    self.add((*key, *inner), value, cell)
            if len(self.faults) > before:
                # So that "it is missing" is known for the same fault, and not told as a second.
                self.places.setdefault((*key, *field.key), self.faults[-1].place)

    def add(self, key: Key, value: Any, cell: Cell) -> None:
        holder = self._branch(key[:-1], cell)
        self._refuse_mixed(holder, key, cell)
        if key[-1] in holder:
            raise self._twice(key, cell)
        holder[key[-1]] = value
        self.places[key] = cell.place

    def members(self, *key: str | int) -> Collection[Any]:
        """The keys under a key, as far as they have been read."""
        holder = self._root
        for part in key:
            holder = holder[part] if isinstance(holder.get(part), _Branch) else _Branch()
        return holder.keys()

    def data(self) -> dict[str, Any]:
        return _finished(self._root)

    def _branch(self, key: Key, cell: Cell) -> _Branch:
        holder = self._root
        for length, part in enumerate(key, start=1):
            if part not in holder:
                self._refuse_mixed(holder, key[:length], cell)
                holder[part] = _Branch()
                self.places[key[:length]] = cell.place
            holder = holder[part]
            if not isinstance(holder, _Branch):
                raise self._twice(key[:length], cell)
        return holder

    def _refuse_mixed(self, holder: _Branch, key: Key, cell: Cell) -> None:
        if isinstance(next(iter(holder), key[-1]), int) != isinstance(key[-1], int):
            raise cell.error("this key mixes names with positions such as #1. Correct it.")

    def _twice(self, key: Key, cell: Cell) -> InputError:
        other = self.places[key].removeprefix(f"{cell.sheet.path}, ")
        return cell.error(f"this is stated in {other} as well. Keep one of the two.")

    def _refuse_other_units(self, table: Table) -> None:
        for name, column in table.columns.items():
            cell = table.sheet.cell(table.header_row, column)
            if has_other_unit(cell.text()) and name.startswith(_FIXED_UNITS):
                raise cell.error(
                    f'a unit in the heading is not applied. Call the column "{name}", and give '
                    "fractions, and frequencies per year."
                )

    def _remark_on_other_columns(self, table: Table, headings: Mapping[str, object]) -> None:
        absent = {heading_key(name): name for name in headings if name not in table.columns}
        filled = filled_columns(table)
        for cell in table.other_headings:
            if cell.column not in filled:
                continue
            text = cell.text()
            if near := difflib.get_close_matches(heading_key(text), absent, 1, _NEARLY):
                message = (
                    f'"{text}" is not a known column. Did you mean "{absent[near[0]]}"? If it is '
                    "your own, give it another name."
                )
                self.faults.append(cell.finding(message))
            else:
                self.remarks.append(cell.finding(f'the column "{text[:60]}" is not read.'))
        for column, cell in filled.items():
            if table.sheet.cell(table.header_row, column).blank:
                self.remarks.append(cell.finding("this column has no heading, and is not read."))


_FIXED_UNITS = ("Frequency", "Probability", "Given", "Dependence", "Value or mean", "Equipment")


def has_other_unit(heading: str) -> bool:
    """Whether a heading has a remark in brackets other than "per year" or "per demand"."""
    return _PERIOD_OR_UNIT.search(heading[:200]) is not None


def filled_columns(table: Table) -> dict[int, Cell]:
    """The first cell of each column that has any."""
    first: dict[int, Cell] = {}
    for row in table:
        for column, value in enumerate(row.values, start=1):
            if value is not None and column not in first:
                first[column] = row.at(column)
    return first


def needed(row: Row, heading: str) -> Cell:
    """A cell that says what its row is about."""
    if row[heading].blank:
        raise row[heading].error(f'"{heading}" is blank. Fill it in, or clear the row.')
    return row[heading]


def _finished(value: Any) -> Any:
    if not isinstance(value, _Branch):
        return value
    if value and all(isinstance(part, int) for part in value):
        return [_finished(value[part]) for part in sorted(value)]
    return {str(part): _finished(member) for part, member in value.items()}
