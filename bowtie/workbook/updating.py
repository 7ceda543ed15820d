"""Changed data into the workbook that it came from, cell by cell, so that all else is kept."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bowtie.errors import InputError
from bowtie.files.document import Document, Key
from bowtie.loading import build_study
from bowtie.tables import Sheet
from bowtie.tables.editing import SharedFormulaError, WorkbookEditor
from bowtie.tables.reading import parse_sheets, read_table_bytes
from bowtie.workbook.grid import Grid
from bowtie.workbook.layout import grids_of, is_study_workbook, read_grids, sheet_data
from bowtie.workbook.nesting import Labels, Nesting
from bowtie.workbook.reading import Reading, sheet_called
from bowtie.workbook.study_reader import study_in
from bowtie.workbook.study_writer import study_workbook

_NUMBERED = re.compile(r"(Barrier|Control)(?:s| \d+)")


@dataclass(frozen=True)
class Update:
    """A workbook that is ready to be written."""

    path: Path
    """The study's own, or the same with .xlsx if the study had to be written anew."""
    content: bytes
    notes: tuple[str, ...]
    """What could not be kept, for the user to read before agreeing."""


def updated_workbook(document: Document, data: dict[str, Any]) -> Update:
    """The study's file with `data`, a changed copy of `document.data`. Nothing is written."""
    path = document.path
    content = read_table_bytes(path)
    if hashlib.sha256(content).hexdigest() != document.checksum:
        raise InputError.at(path, "the file was changed after it was read. Run the command again.")
    old, new = _canonical(document), _canonical(Document(data, path, document.places))
    sheets = parse_sheets(content, path)
    if not is_study_workbook(sheets):
        cause = "A register has no place for such values"
    elif path.suffix.lower() not in (".xlsx", ".xlsm") or b"xl/" not in content:
        cause = "Only an .xlsx or .xlsm file can be changed cell by cell"
    elif update := _edited(content, path, read_grids(sheets), old, new):
        return update
    else:
        cause = "These changes cannot be made cell by cell"
    note = (
        f"{cause}, so the study is written as a new study workbook. Your own sheets, columns, "
        "formulas, comments and formatting are not carried over; they stay in the previous version."
    )
    return Update(path.with_suffix(".xlsx"), study_workbook(new), (note,))


def _canonical(document: Document) -> dict[str, Any]:
    """One spelling of the data, in which files stay named and are not written out."""
    return {"format": 1} | build_study(document).content.model_dump(mode="json", exclude_unset=True)


def _edited(
    content: bytes, path: Path, reading: Reading, old: dict[str, Any], new: dict[str, Any]
) -> Update | None:
    labels: Labels = Nesting(reading.data(), reading.places).labels
    editor, notes = WorkbookEditor(content, path), []
    grids = zip(grids_of(sheet_data(old, labels)), grids_of(sheet_data(new, labels)), strict=True)
    try:
        for before, after in grids:
            changes = _SheetChanges(reading, after)
            changes.compare(before.rows)
            if changes.cells:
                editor.edit(changes.sheet.name, changes.cells)
            notes += changes.notes
        edited = editor.content()
        read_back = _canonical(study_in(parse_sheets(edited, path)))
    except (SharedFormulaError, InputError):
        return None
    if sheet_data(read_back) != sheet_data(new):
        return None
    notes += [f"The formula in {place} gives way to a value." for place in editor.replaced_formulas]
    return Update(path, edited, tuple(notes))


class _SheetChanges:
    """The cells to set on one sheet. Rows are cleared or added at the end, but never moved."""

    def __init__(self, reading: Reading, grid: Grid) -> None:
        self.grid = grid
        self.cells: dict[tuple[int, int], object] = {}
        self.notes: list[str] = []
        self.sheet = sheet_called(reading.sheets, grid.name) or Sheet(Path(), grid.name)
        table = reading.tables.get(grid.name)
        self.header_row = table.header_row if table else 1
        others = [cell for cell in table.other_headings if not cell.fault] if table else []
        self.columns = {cell.text(): cell.column for cell in others}
        self.columns |= table.columns if table else {}
        self.last_row = max(self.sheet.rows, default=self.header_row)
        self.last_column = max(map(len, self.sheet.rows.values()), default=0)
        rows = reading.waiting_rows | reading.row_numbers
        self.rows = {key: number for (name, key), number in rows.items() if name == grid.name}

    def compare(self, before: Mapping[Key, Mapping[str, object]]) -> None:
        after = self.grid.rows
        filled = {name for row in after.values() for name, value in row.items() if value != ""}
        if self.sheet.rows and after != before:
            # New columns, such as the experts', go in the grid's order and not as values turn up.
            known = {name for row in before.values() for name in row}
            for column in self.grid.columns:
                if column.heading in filled - known - set(self.grid.explanatory):
                    self._column(column.heading)
        for key in before.keys() - after.keys():
            if key in self.rows:
                self._clear(self.rows[key], before[key])
        for key, values in after.items():
            if values == before.get(key):
                continue
            if key in self.rows:
                self._change(self.rows[key], before.get(key, {}), values)
            else:
                self.last_row += 1
                self._change(self.last_row, {}, values, is_new=True)
        if self.cells and not self.sheet.rows:
            for column in self.grid.columns:
                self._column(column.heading)

    def _change(
        self,
        row: int,
        before: Mapping[str, object],
        after: Mapping[str, object],
        *,
        is_new: bool = False,
    ) -> None:
        changed = [name for name in {**before, **after} if before.get(name) != after.get(name)]
        # The user may have left gaps among Barrier 1, Barrier 2 and so on.
        for stem in {match[1] for name in changed if (match := _NUMBERED.fullmatch(name))}:
            kin = (name for name in {**self.columns, **after} if _NUMBERED.fullmatch(name))
            changed += [name for name in kin if name.startswith(stem)]
        for name in changed:
            value = after.get(name) if after.get(name) != "" else None
            if name in self.grid.explanatory and not is_new:
                continue
            if value is not None or name in self.columns:
                self._set(row, self._column(name), value)

    def _clear(self, row: int, values: Mapping[str, object]) -> None:
        ours = {column.heading for column in self.grid.columns} | values.keys()
        columns = {
            at for name, at in self.columns.items() if name in ours or _NUMBERED.fullmatch(name)
        }
        for column in columns:
            self._set(row, column, None)
        if any(cell.column not in columns for cell in self.sheet.cells(row)):
            self.notes.append(
                f"Your own entries stay in the cleared row {row} of {self.sheet.name}."
            )

    def _set(self, row: int, column: int, value: object) -> None:
        if self.sheet.cell(row, column).value != value:
            self.cells[row, column] = value

    def _column(self, heading: str) -> int:
        if heading and heading not in self.columns:
            self.last_column = self.columns[heading] = self.last_column + 1
            self.cells[self.header_row, self.last_column] = heading
        return self.columns.get(heading, 0)
