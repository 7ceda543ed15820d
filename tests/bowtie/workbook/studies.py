"""Studies and their workbooks, made once for all tests."""

import copy
from functools import cache
from pathlib import Path

import bowtie
from bowtie.loading import build_study
from bowtie.tables.reading import parse_sheets
from bowtie.template import TEMPLATES
from bowtie.workbook.study_reader import study_in
from bowtie.workbook.study_writer import study_workbook

HERE = Path(__file__).parent
SOURCES = {folder.name: folder / "study.yaml" for folder in TEMPLATES.iterdir()}
SOURCES["awkward"] = HERE / "awkward.yaml"


@cache
def workbook(name):
    return study_workbook(bowtie.load(SOURCES[name]).to_data())


@cache
def _sheets(name):
    return parse_sheets(workbook(name), Path("site.xlsx"))


class Edited:
    """A study workbook's cells in memory, to be changed as a user would."""

    def __init__(self, name):
        self.sheets = {sheet.name: copy.copy(sheet) for sheet in _sheets(name)}
        for sheet in self.sheets.values():
            sheet.rows = {number: values.copy() for number, values in sheet.rows.items()}

    def set(self, name, row, **values):
        """Set cells by heading, in a row given by its number or by a text in it."""
        rows = self.sheets[name].rows
        if isinstance(row, str):
            row = next(number for number in rows if number > 3 and row in rows[number][:2])
        for heading, value in values.items():
            heading = heading.replace("_", " ")
            if heading not in rows[3]:
                rows[3].append(heading)
            cells = rows.setdefault(row, [])
            cells.extend([None] * (len(rows[3]) - len(cells)))
            cells[rows[3].index(heading)] = value
        return self

    def study(self):
        return build_study(study_in(list(self.sheets.values())))
