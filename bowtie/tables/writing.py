"""Workbooks in the product's one style, in which text stays text."""

import datetime as dt
import io
import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from copy import copy
from numbers import Real

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from bowtie.tables.column import LONGEST_TEXT, TEXT, Column, escaped

LISTS_SHEET = "Lists"

NAVY = "1F3864"
HEADER_FILL = PatternFill("solid", start_color=NAVY)
ENTRY_FILL = PatternFill("solid", start_color="FFF9E5")
TITLE_FONT = Font(name="Calibri", size=14, bold=True, color=NAVY)
HEADER_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
NOTE_FONT = Font(name="Calibri", size=10, color="595959")
BORDER = Border(*[Side("thin", color="D0D5DD")] * 4)
WRAPPED = Alignment(vertical="top", wrap_text=True)

_FIXED_TIME = dt.datetime(2000, 1, 1)
_LINE_POINTS, _TALLEST_ROW = 15, 409


def new_workbook(title: str = "") -> Workbook:
    """A workbook without sheets, whose properties name no person and no time."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "bowtie-suite"
    book.properties.title = _printable(title)[:255] or None
    book.properties.created = book.properties.modified = _FIXED_TIME
    return book


def add_sheet(book: Workbook, name: str, *, landscape: bool = True) -> Worksheet:
    """An empty sheet that prints one A4 page wide. The name is made legal and unique."""
    legal = re.sub(r"[\\/*?:\[\]]", " ", _printable(name))[:31].strip("' ") or "Sheet"
    taken = {title.lower() for title in book.sheetnames} | {"history"}
    names = (f"{legal[:26]} ({count})" for count in range(2, len(taken) + 3))
    sheet = book.create_sheet(next(n for n in (legal, *names) if n.lower() not in taken))
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.page_margins.top = sheet.page_margins.bottom = 0.7
    sheet.page_margins.footer = 0.3
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    return sheet


def put(sheet: Worksheet, row: int, column: int, value: object) -> Cell:
    """Store a value. Text never becomes a formula, and NaN or infinity is written as a word."""
    cell = sheet.cell(row, column)
    if isinstance(value, Real) and not isinstance(value, int):
        value = float(value) if math.isfinite(value) else str(value)
    if value is None or value == "":
        cell.value = None
    elif isinstance(value, int | float | dt.date):
        if isinstance(value, dt.date) and cell.number_format in ("General", TEXT):
            cell.number_format = "yyyy-mm-dd"
        cell.value = value
    else:
        text = escaped(str(value))
        cell.value = text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT - 6]} [cut]"
        cell.data_type = "s"
        if text[0] in "=+-@":
            # Keeps it text when the user edits the cell, too.
            cell.quotePrefix = True
    return cell


def add_table(
    book: Workbook,
    name: str,
    columns: Sequence[Column | str],
    rows: Iterable[Sequence[object]],
    *,
    title: str = "",
    notes: Sequence[str] = (),
    spare_rows: int = 0,
    frozen_columns: int = 0,
    locked: bool = False,
    filtered: bool = False,
    repeat_header: bool = True,
) -> Worksheet:
    """A sheet with one table, whose header is frozen and repeats in print.

    The header is in row `header_row(title, notes)`. `spare_rows` are empty, ready to be filled.
    """
    sheet = add_sheet(book, name)
    specs = [Column(column) if isinstance(column, str) else column for column in columns]
    body = [*rows, *[()] * spare_rows]
    widths = [spec.width or _fitting_width(spec, body, index) for index, spec in enumerate(specs)]
    top = header_row(title, notes)
    _write_heading(sheet, title, notes, widths)
    for index, (spec, width) in enumerate(zip(specs, widths, strict=True), start=1):
        dimension = sheet.column_dimensions[get_column_letter(index)]
        dimension.width, dimension.hidden = width, spec.hidden
        dimension.number_format = spec.number_format
        cell = put(sheet, top, index, spec.heading)
        cell.font, cell.fill, cell.border = HEADER_FONT, HEADER_FILL, BORDER
        across = "center" if spec.centred else None
        cell.alignment = Alignment(horizontal=across, vertical="center", wrap_text=True)
        _write_column(sheet, index, spec, top + 1, body)
    shown = [math.inf if spec.hidden else width for spec, width in zip(specs, widths, strict=True)]
    fit_height(sheet, top, [spec.heading for spec in specs], [width - 2 for width in shown])
    for number, values in enumerate(body, start=top + 1):
        # A row without a height of its own grows by itself when the user types more.
        if _most_lines(values, shown) > 1:
            fit_height(sheet, number, values, shown)
    sheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{top + 1}"
    if repeat_header:
        sheet.print_title_rows = f"{top}:{top}"
    if filtered:
        sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(specs))}{top + len(body)}"
    if locked:
        lock(sheet)
    return sheet


def header_row(title: str, notes: Sequence[str]) -> int:
    """Where `add_table` puts the header: right below the title and the notes."""
    return 1 + bool(title) + len(notes)


def add_text(book: Workbook, name: str, title: str, paragraphs: Iterable[str]) -> Worksheet:
    """A page of prose, such as instructions. A paragraph that starts with "# " is a heading."""
    sheet = add_sheet(book, name, landscape=False)
    width = sheet.column_dimensions["A"].width = 105
    # LibreOffice shrinks a page to fit only if it has a second column to print.
    sheet.column_dimensions["B"].width = 1
    sheet["B1"] = " "
    for number, text in enumerate([title, *paragraphs], start=1):
        heading = number > 1 and text.startswith("# ")
        cell = put(sheet, number, 1, text[2:] if heading else text)
        cell.alignment = Alignment(vertical="bottom" if heading else "top", wrap_text=True)
        fit_height(sheet, number, [text], [width * (0.7 if number == 1 else 1.05)])
        if heading or number == 1:
            cell.font = (
                Font(name="Calibri", size=12, bold=True, color=NAVY) if heading else TITLE_FONT
            )
            sheet.row_dimensions[number].height += 9
    return sheet


def add_choices(
    sheet: Worksheet,
    area: str,
    choices: Sequence[object] | str = (),
    *,
    only: bool = True,
    help: str = "",
) -> None:
    """Give an area such as "D5:D90" a drop-down of any length, a hint, or both."""
    rule = DataValidation(allow_blank=True, showInputMessage=bool(help))
    if choices:
        rule.type = "list"
        rule.formula1 = choices if isinstance(choices, str) else _listed(sheet.parent, choices)
        rule.showErrorMessage, rule.error = only, "Choose an entry from the list."
    if help:
        text = _printable(help)
        rule.prompt = text if len(text) <= 255 else f"{text[:252]}..."
    rule.sqref = area
    sheet.add_data_validation(rule)


def lock(sheet: Worksheet) -> None:
    """Guard all but the entry cells against slips. There is no password."""
    sheet.protection.sheet = True
    sheet.protection.formatColumns = sheet.protection.formatRows = False
    sheet.protection.autoFilter = False


def fit_height(
    sheet: Worksheet, row: int, values: Sequence[object], widths: Sequence[float]
) -> None:
    """Make a row tall enough for its wrapped text, which not every viewer does by itself."""
    if lines := _most_lines(values, widths):
        sheet.row_dimensions[row].height = min(lines * _LINE_POINTS + 3, _TALLEST_ROW)


def workbook_bytes(book: Workbook) -> bytes:
    """The .xlsx file. The same content gives the same bytes."""
    if LISTS_SHEET in book and book[LISTS_SHEET].sheet_state == "hidden":
        book.move_sheet(LISTS_SHEET, len(book.sheetnames))
    draft, final = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, _FIXED_TIME.timetuple()[:6])
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return final.getvalue()


def _write_heading(
    sheet: Worksheet, title: str, notes: Sequence[str], widths: Sequence[float]
) -> None:
    # Lines run across the columns that fit on a screen.
    span = max(1, sum(sum(widths[:count]) <= 150 for count in range(1, len(widths) + 1)))
    for number, text in enumerate([title, *notes] if title else notes, start=1):
        is_title = bool(title) and number == 1
        cell = put(sheet, number, 1, text)
        cell.font, cell.alignment = TITLE_FONT if is_title else NOTE_FONT, WRAPPED
        if span > 1:
            sheet.merge_cells(start_row=number, start_column=1, end_row=number, end_column=span)
        fit_height(sheet, number, [text], [sum(widths[:span]) * (0.7 if is_title else 1.15)])
        if is_title:
            sheet.row_dimensions[number].height *= 1.3


def _write_column(
    sheet: Worksheet, index: int, spec: Column, first: int, body: Sequence[Sequence[object]]
) -> None:
    if not body:
        return
    model = sheet.cell(first, index)
    model.alignment, model.border, model.number_format = WRAPPED, BORDER, spec.number_format
    if spec.centred:
        model.alignment = Alignment(horizontal="center", vertical="top", wrap_text=True)
    if spec.entry:
        model.fill, model.protection = ENTRY_FILL, Protection(locked=False)
    # Copying the finished style is many times quicker than setting its parts on each cell.
    style = copy(model._style)
    for number, values in enumerate(body, start=first):
        sheet.cell(number, index)._style = copy(style)
        if index <= len(values):
            put(sheet, number, index, values[index - 1])
    if spec.choices or spec.help:
        letter = get_column_letter(index)
        area = f"{letter}{first}:{letter}{first + len(body) - 1}"
        add_choices(sheet, area, spec.choices, only=spec.only_choices, help=spec.help)


def _listed(book: Workbook, choices: Sequence[object]) -> str:
    """A name for the choices, which stand on a hidden sheet: a list in a rule ends at 255 signs."""
    known = vars(book).setdefault("_choice_lists", {})
    if (key := tuple(choices)) not in known:
        if LISTS_SHEET not in book:
            book.create_sheet(LISTS_SHEET).sheet_state = "hidden"
        sheet = book[LISTS_SHEET]
        column = sheet.max_column + (sheet["A1"].value is not None)
        for row, choice in enumerate(choices, start=1):
            put(sheet, row, column, choice)
        letter, known[key] = get_column_letter(column), f"choices_{column}"
        cells = f"{quote_sheetname(LISTS_SHEET)}!${letter}$1:${letter}${len(choices)}"
        book.defined_names[known[key]] = DefinedName(known[key], attr_text=cells)
    return known[key]


def _fitting_width(spec: Column, body: Sequence[Sequence[object]], index: int) -> float:
    texts = [row[index] for row in body[:2000] if index < len(row)]
    longest = max((len(text) for text in texts if isinstance(text, str)), default=0)
    longest_word = max(map(len, spec.heading.split()), default=0)
    return min(max(12, longest + 3, longest_word + 4, len(spec.heading) / 2 + 5), 50)


def _most_lines(values: Sequence[object], widths: Sequence[float]) -> int:
    pairs = zip(values, widths, strict=False)
    return max((_lines(text, width) for text, width in pairs if isinstance(text, str)), default=0)


def _lines(text: str, width: float) -> int:
    """The lines that a text takes when it wraps between words."""
    room, lines = max(width - 1, 1), 0
    for paragraph in text[:5000].split("\n"):
        lines, used = lines + 1, -1.0
        for word in paragraph.split(" "):
            size = len(word) if word.isascii() else sum(1 + (sign > "\u2e7f") for sign in word)
            if used > 0 and used + 1 + size > room:
                lines, used = lines + 1, -1.0
            used += 1 + size
            while used > room:
                lines, used = lines + 1, used - room
    return lines


def _printable(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text)
