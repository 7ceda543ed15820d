"""Reads a user's table of computed safety factors, and fits the stability regression to it."""

import re
from os import PathLike
from pathlib import Path

from bowtie.errors import Finding, InputError
from bowtie.tables import Cell, Table, find_table, read_sheets
from structural.models.stability_fit import StabilityFit, fit_safety_factor
from structural.units import convert

_COLUMNS = {
    "q": ("Q value", "rock mass quality"),
    "width": ("B", "span", "cavern width"),
    "wall_height": ("H", "height", "side wall height"),
    "ratio": ("B/H", "width / wall height"),
    "safety_factor": ("FS", "FoS", "factor of safety"),
}
_UNIT_IN_HEADING = re.compile(r"[(\[]([^()\[\]]+)[)\]]\W*$")


def refit_stability(path: str | PathLike[str]) -> StabilityFit:
    """Fit to a table with the columns Q, width, wall_height (or B/H) and safety_factor."""
    sheets = read_sheets(Path(path))
    table = find_table(sheets, _COLUMNS, required=("q", "width", "safety_factor"))
    height = "wall_height" if "wall_height" in table.columns else "ratio"
    if height not in table.columns:
        message = 'the header has no column "wall_height" and none "B/H". Add one of them.'
        raise InputError.at(table.sheet.cell(table.header_row, 0).place, message)
    faults: list[Finding] = []
    columns = {
        name: [_positive(cell, faults) * scale for cell in table.cells(name)]
        for name in ("q", "width", height, "safety_factor")
        for scale in [_metres_per_unit(table, name)]
    }
    if faults:
        raise InputError(*faults)
    if ratios := columns.pop("ratio", None):
        columns["wall_height"] = [b / r for b, r in zip(columns["width"], ratios, strict=True)]
    try:
        return fit_safety_factor(**{"wall_height": []} | columns)
    except ValueError as error:
        raise InputError.at(table.sheet.place, str(error)) from None


def _metres_per_unit(table: Table, name: str) -> float:
    """A length's heading may name its unit, as in "width (ft)"."""
    heading = table.sheet.cell(table.header_row, table.columns[name])
    unit = _UNIT_IN_HEADING.search(str(heading.value))
    if name not in ("width", "wall_height") or unit is None or unit[1] in ("B", "H"):
        return 1.0
    try:
        return convert(f"1 {unit[1]}", "m")
    except ValueError as error:
        raise InputError(heading.finding(f"in this heading, {error}")) from None


def _positive(cell: Cell, faults: list[Finding]) -> float:
    try:
        number = cell.number()
    except InputError as error:
        faults += error.findings
        return 1.0
    if number is None or not 1e-6 < number < 1e6:
        faults.append(cell.finding("a number above zero is needed. Type one, or remove the row."))
    return number or 1.0
