"""A table on a sheet: its header, wherever that stands, and the rows below it."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.tables.sheet import Cell, Sheet, Value

Columns = Mapping[str, Iterable[str]]
"""Each wanted column's name, with the other headings that it may have."""

_ROWS_SEARCHED = 50
_REMARK = re.compile(r"[(\[][^()\[\]]*[)\]]\W*$")


def heading_key(text: str) -> str:
    """A heading without its case, accents, spacing and punctuation.

    >>> heading_key(" Test_Interval: ") == heading_key("test interval")
    True
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text[:500]).casefold()))


@dataclass(slots=True)
class Row:
    """`row["date"]` is a cell; it is blank if the table has no such column."""

    table: "Table"
    number: int
    values: list[Value]

    def __getitem__(self, name: str) -> Cell:
        return self.at(self.table.columns.get(name, 0))

    def at(self, column: int) -> Cell:
        value = self.values[column - 1] if 0 < column <= len(self.values) else None
        return Cell(value, self.table.sheet, self.number, column)

    @property
    def place(self) -> str:
        return self.at(0).place


@dataclass(frozen=True)
class Table:
    """Iterating gives the rows below the header, without empty rows and repeats of the header."""

    sheet: Sheet
    header_row: int
    columns: Mapping[str, int]
    """The number of each wanted column that is there."""

    def __iter__(self) -> Iterator[Row]:
        header = self.sheet.rows[self.header_row]
        for number, values in self.sheet.rows.items():
            if number > self.header_row and (values != header or len(self.columns) < 2):
                yield Row(self, number, values)

    def cells(self, name: str) -> Iterator[Cell]:
        """The cells of one column."""
        return (row[name] for row in self)

    @property
    def other_headings(self) -> list[Cell]:
        """The header cells of the columns that were not asked for."""
        known = set(self.columns.values())
        return [cell for cell in self.sheet.cells(self.header_row) if cell.column not in known]

    def faults(self) -> list[Finding]:
        """Every error cell and uncalculated formula in the wanted columns."""
        return [fault for row in self for name in self.columns if (fault := row[name].fault)]


def find_table(
    sheets: Sheet | Sequence[Sheet], columns: Columns, *, required: Collection[str]
) -> Table:
    """The one table with the required columns. Several such sheets are refused."""
    first, *others = find_tables(sheets, columns, required=required)
    if others:
        names = ", ".join(f'"{table.sheet.name}"' for table in (first, *others))
        raise InputError.at(
            first.sheet.path,
            f"the sheets {names} each hold such a table. Keep one, and hide or remove the rest.",
        )
    return first


def find_tables(
    sheets: Sheet | Sequence[Sheet], columns: Columns, *, required: Collection[str]
) -> list[Table]:
    """The table of each sheet that has the required columns; at least one.

    Hidden sheets count only if no visible one has such a table.
    """
    sheets = [sheets] if isinstance(sheets, Sheet) else sheets
    nearest = [best_header(sheet, columns, required) for sheet in sheets]
    found = [table for table in nearest if table and table.columns.keys() >= set(required)]
    if not found:
        best = max(filter(None, nearest), key=lambda table: len(table.columns), default=None)
        raise _missing(best, sheets, required)
    found = [table for table in found if not table.sheet.hidden] or found
    for table in found:
        _refuse_repeats(table, columns)
        if shifted := table.sheet.shifted_rows(table.header_row):
            raise InputError(*shifted)
    return found


def best_header(sheet: Sheet, columns: Columns, required: Collection[str] = ()) -> Table | None:
    """The table under the row with the most wanted headings, or None if no row has any."""
    ranks = _ranks(columns)
    best, best_score = None, (0, 0, 0)
    for number in islice(sheet.rows, _ROWS_SEARCHED):
        matches = sorted(_matches(sheet, number, ranks), reverse=True)
        found = {name: column for _, column, name in matches}
        # A title such as "Barriers" alone must not win over the header below it.
        filled = min(sum(value is not None for value in sheet.rows[number]), 2)
        score = (len(found.keys() & set(required)), len(found), filled)
        if found and score > best_score:
            best, best_score = Table(sheet, number, found), score
    return best


def _ranks(columns: Columns) -> dict[str, tuple[int, str]]:
    """For each heading, its column and how well it fits: a name is better than any alias."""
    ranks = {
        heading_key(alias): (rank, name)
        for name, aliases in columns.items()
        for rank, alias in enumerate(aliases, start=1)
    }
    return ranks | {heading_key(name): (0, name) for name in columns}


def _matches(
    sheet: Sheet, row: int, ranks: Mapping[str, tuple[int, str]]
) -> Iterator[tuple[int, int, str]]:
    """Rank, column and name of each wanted heading. A remark in brackets is a last resort."""
    for cell in sheet.cells(row):
        if isinstance(cell.value, str):
            for penalty, text in ((0, cell.value), (1000, _REMARK.sub("", cell.value[:500]))):
                if (key := heading_key(text)) and (match := ranks.get(key)):
                    yield match[0] + penalty, cell.column, match[1]
                    break


def _refuse_repeats(table: Table, columns: Columns) -> None:
    matches = list(_matches(table.sheet, table.header_row, _ranks(columns)))
    chosen = {name: rank for rank, column, name in matches if table.columns[name] == column}
    findings = [
        table.sheet.cell(table.header_row, column).finding(
            f'this is a second column for "{name}", after the one in '
            f"{table.sheet.cell(table.header_row, table.columns[name]).address}. "
            "Rename or remove one of them."
        )
        for rank, column, name in matches
        if rank == chosen[name] and column != table.columns[name]
    ]
    if findings:
        raise InputError(*findings)


def _missing(best: Table | None, sheets: Sequence[Sheet], required: Collection[str]) -> InputError:
    if best is None:
        place = "" if not sheets else sheets[0].place if len(sheets) == 1 else sheets[0].path
        wanted = ", ".join(f'"{name}"' for name in required)
        return InputError.at(
            place, f"none of the first {_ROWS_SEARCHED} rows is a header. Add one with {wanted}."
        )
    others = [cell.value for cell in best.other_headings if isinstance(cell.value, str)]
    place = best.sheet.cell(best.header_row, 0).place
    findings = [fault for cell in best.other_headings if (fault := cell.fault)]
    for name in required:
        if name not in best.columns:
            hint = did_you_mean(name, others).replace("Did you mean", "Is it")
            cure = f"{hint} Then rename that." if hint else "Add it, or rename the one that it is."
            findings.append(Finding(place, f'the header has no column "{name}". {cure}'))
    return InputError(*findings)
