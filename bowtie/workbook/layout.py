"""The sheets of a study workbook, and the two ways between them and a study's data."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, Protocol

from bowtie.errors import Finding
from bowtie.files.document import Document, Key
from bowtie.tables import Sheet
from bowtie.tables.table import best_header
from bowtie.workbook import element_sheets, problem_sheets, rating_sheets, setting_sheets
from bowtie.workbook.grid import Grid, Source
from bowtie.workbook.nesting import PROBLEMS, flattened, without_empty_defaults
from bowtie.workbook.other_keys import OtherKeySheet
from bowtie.workbook.quantities import spell_out_units
from bowtie.workbook.reading import Reading, sheet_called


class Layout(Protocol):
    @property
    def name(self) -> str: ...

    def grid(self, source: Source) -> Grid: ...

    def read(self, reading: Reading) -> None: ...


@cache
def sheet_groups() -> dict[str, Sequence[Layout]]:
    """In the order of their tabs. Items come before what adds to them; the last takes the rest."""
    return {
        "bow-tie": (setting_sheets.STUDY, *element_sheets.BOW_TIE, element_sheets.SofteningSheet()),
        "judgement": (
            element_sheets.EXPERTS,
            rating_sheets.RATINGS,
            setting_sheets.LimitSheet(),
            setting_sheets.ScaleSheet(),
        ),
        "structural": (
            problem_sheets.ProblemSheet(),
            problem_sheets.InputSheet(),
            problem_sheets.CorrelationSheet(),
        ),
        "further": (
            setting_sheets.SETTINGS,
            setting_sheets.LookupSheet(),
            *element_sheets.further_lists(),
            rating_sheets.ROUNDS,
            OtherKeySheet(),
        ),
    }


def layouts() -> list[Layout]:
    return [layout for group in sheet_groups().values() for layout in group]


def sheet_data(data: dict[str, Any], labels: Mapping[Key, str] | None = None) -> dict[str, Any]:
    """What `Study.to_data` gives, in the one spelling that the sheets hold and give back."""
    flat = flattened(without_empty_defaults(data), labels)
    for problem in flat.get(PROBLEMS, {}).values():
        for key in [key for key, value in problem.items() if value in (None, "", [], {})]:
            del problem[key]
        if "title" in problem:
            problem["title"] = str(problem["title"])
        spell_out_units(problem)
    return flat


def grids_of(flat: dict[str, Any]) -> list[Grid]:
    source = Source(flat)
    return [layout.grid(source) for layout in layouts()]


def is_study_workbook(sheets: Sequence[Sheet]) -> bool:
    sheet = sheet_called(sheets, setting_sheets.STUDY.name)
    if sheet and best_header(sheet, {setting_sheets.SETTING: ()}):
        return True
    return sum(bool(sheet_called(sheets, layout.name)) for layout in layouts()) > len(layouts()) / 2


def read_grids(sheets: Sequence[Sheet]) -> Reading:
    reading = Reading(sheets)
    for layout in layouts():
        layout.read(reading)
        if layout is setting_sheets.STUDY:
            # A later format may have other sheets, whose faults would only mislead.
            Document(reading.data(), sheets[0].path, reading.places).check_format()
    titles = [[layout.name] for layout in layouts()]
    read = [sheet_called(sheets, layout.name) for layout in layouts()]
    reading.remarks += [
        Finding(sheet.place, f"this is a second sheet {sheet.cell(1, 1).value}, and is not read.")
        for sheet in sheets
        if sheet.rows.get(1) in titles and sheet not in read
    ]
    return reading
