"""A study as a workbook."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from bowtie.errors import Finding, InputError
from bowtie.files.document import Key
from bowtie.tables import writing
from bowtie.tables.reading import parse_sheets
from bowtie.tables.sheet import column_letters
from bowtie.workbook import how_to
from bowtie.workbook.grid import ABSENT, Grid
from bowtie.workbook.layout import grids_of, read_grids, sheet_data, sheet_groups
from bowtie.workbook.other_keys import key_text
from bowtie.workbook.problem_sheets import model_grid
from bowtie.workbook.schema_fields import ids_on

_TAB_COLOURS = {
    "bow-tie": "2F5597",
    "judgement": "548235",
    "structural": "C55A11",
    "further": "7F7F7F",
}
_GREY = Font(name="Calibri", size=11, color="595959")
_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_HEADER_ROW = 3
_ROWS_READY, _ROWS_ON_A_PAGE = 2_000, 25
_PAGE_WIDTH = 190
"""The characters that can still be read across a printed page."""


def study_workbook(data: dict[str, Any]) -> bytes:
    """The .xlsx file of what `Study.to_data` gives. It is read back, and refused if it differs."""
    flat = sheet_data(data)
    grids = {grid.name: grid for grid in grids_of(flat)}
    book = writing.new_workbook(data.get("title", ""))
    writing.add_text(book, "How to", how_to.TITLE, how_to.PARAGRAPHS)
    for group, layouts in sheet_groups().items():
        shown = [grids[layout.name] for layout in layouts]
        for grid in [*shown, model_grid()] if group == "structural" else shown:
            _add_grid(book, grid).sheet_properties.tabColor = _TAB_COLOURS[group]
    content = writing.workbook_bytes(book)
    reading = read_grids(parse_sheets(content, Path("the new workbook")))
    message = "a workbook cannot hold this as it is. Remove special signs and spaces from its id."
    lost = [Finding(key_text(key), message) for key in differences(flat, reading.data())]
    if lost or reading.faults:
        raise InputError(*lost, *reading.faults)
    return content


def differences(one: Any, other: Any, key: Key = ()) -> Iterator[Key]:
    """The keys at which two sets of data differ."""
    if isinstance(one, dict) and isinstance(other, dict):
        for name in one | other:
            yield from differences(one.get(name, ABSENT), other.get(name, ABSENT), (*key, name))
    elif one != other:
        yield key


def _add_grid(book: Workbook, grid: Grid) -> Worksheet:
    headings = [column.heading for column in grid.columns]
    sheet = writing.add_table(
        book,
        grid.name,
        grid.columns,
        [[row.get(heading) for heading in headings] for row in grid.rows.values()],
        title=grid.name,
        notes=[grid.note],
        spare_rows=grid.spare_rows,
        frozen_columns=grid.frozen_columns,
        # Each repeated header makes LibreOffice slower to open the file.
        repeat_header=len(grid.rows) > _ROWS_ON_A_PAGE,
    )
    last = _HEADER_ROW + len(grid.rows)
    for number, key in enumerate(grid.rows, start=_HEADER_ROW + 1):
        for heading in grid.explanatory:
            if heading in ("Meaning", "Item name"):
                sheet.cell(number, headings.index(heading) + 1).font = _GREY
        if spec := grid.row_formats.get(key):
            cell = sheet.cell(number, headings.index("Value") + 1)
            cell.number_format, cell.alignment = spec.number_format, _LEFT
            if spec.choices:
                writing.add_choices(sheet, cell.coordinate, spec.choices, only=spec.only_choices)
    if grid.spare_rows:
        _reach_further(sheet, last)
    if grid.ids_of:
        _name_ids(book, grid)
    _print_across_pages(sheet, grid)
    return sheet


def _reach_further(sheet: Worksheet, last: int) -> None:
    """Drop-downs and hints go on below the ruled rows."""
    for rule in sheet.data_validations.dataValidation:
        (area,) = rule.sqref.ranges
        letter = column_letters(area.min_col)
        rule.sqref = f"{letter}{area.min_row}:{letter}{last + _ROWS_READY}"


def _name_ids(book: Workbook, grid: Grid) -> None:
    last = _HEADER_ROW + len(grid.rows) + _ROWS_READY
    cells = f"{quote_sheetname(grid.name)}!$A${_HEADER_ROW + 1}:$A${last}"
    book.defined_names.add(DefinedName(ids_on(grid.ids_of), attr_text=cells))


def _print_across_pages(sheet: Worksheet, grid: Grid) -> None:
    letters = map(column_letters, range(1, len(grid.columns) + 1))
    width = sum(sheet.column_dimensions[letter].width for letter in letters)
    sheet.page_setup.fitToWidth = int(width // _PAGE_WIDTH) + 1
    if width > _PAGE_WIDTH:
        sheet.print_title_cols = "A:A"
