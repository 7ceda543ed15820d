"""Reads the files of a review. Each table is known by its header: records, incidents or actions."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from itertools import islice, takewhile
from pathlib import Path

from bowtie.errors import Finding, InputError
from bowtie.files.document import FORMAT, Document
from bowtie.review import action_list, incident_table
from bowtie.review.action_list import Action, read_actions
from bowtie.review.duplicates import shared_references, without_duplicates
from bowtie.review.incidents import STATES, Incident, demands_of
from bowtie.review.record_table import (
    DATE,
    EARLIEST_YEAR,
    RecordReader,
    missing_columns,
    record_columns,
)
from bowtie.review.records import Record, SetAside
from bowtie.review.references import code_key
from bowtie.review.vocabulary import Vocabulary
from bowtie.study import Study
from bowtie.tables import DateOrder, Sheet, Table, find_table, table_files
from bowtie.tables.dates import readings
from bowtie.tables.reading import parse_sheets, read_table_bytes
from bowtie.tables.table import best_header
from bowtie.values import Progress

MOST_RECORDS = 3_000_000
RESULTS_MARK = f"Written by bowtie-suite as results, format: {FORMAT}"
GUIDE_MARK = f"Written by bowtie-suite as a guide, format: {FORMAT}"
FORM_MARK = f"Written by bowtie-suite as a form, format: {FORMAT}"
"""One of these ends a note on each sheet that we write. Only a form is read back."""

_MARK = re.compile(r"Written by bowtie-suite as ([a-z ]+), format: (\d{1,6})")
_ROWS_MARKED = 6
_LATEST_YEAR = 2200


@dataclass
class Intake:
    """What the files hold. Each row of records or incidents is used or set aside."""

    records: list[Record] = field(default_factory=list)
    incidents: list[Incident] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)
    set_aside: list[SetAside] = field(default_factory=list)
    rows: int = 0
    checksums: dict[str, str] = field(default_factory=dict)
    warnings: list[Finding] = field(default_factory=list)


def day_option(value: date | str, option: str) -> date:
    """A day given on the command line, in any spelling that has one meaning."""
    days = {moment.date() for moment in readings(str(value)) if moment}
    if len(days) != 1 or not EARLIEST_YEAR <= min(days).year < _LATEST_YEAR:
        cause = "can be read in two ways" if len(days) > 1 else "is not a date"
        raise InputError.at(option, f'"{str(value)[:60]}" {cause}. Write it as in 2025-12-31.')
    return days.pop()


def read_files(
    study: Study,
    paths: Sequence[Path],
    as_of: date,
    *,
    actions: Path | None = None,
    dates: DateOrder | None = None,
    progress: Progress | None = None,
) -> Intake:
    """Raises `InputError` with the faults of all files. A folder stands for its tables."""
    reader = _Reader(study, as_of, dates or study.content.review.dates)
    files = [(path, False) for path in _files(paths)] + ([(actions, True)] if actions else [])
    for path, actions_only in files:
        if progress:
            progress(f"reading {path}")
        with reader.collecting():
            reader.read(path, actions_only)
    intake = reader.intake
    with reader.collecting():
        intake.incidents = reader.incidents.incidents(as_of)
    if reader.faults:
        raise InputError(*reader.faults)
    if progress:
        progress("looking for duplicates")
    intake.records, repeats = without_duplicates(intake.records)
    intake.warnings += shared_references(intake.records)
    demands, repeated_demands = demands_of(study, intake.incidents, intake.records)
    intake.records += demands
    intake.rows += reader.incidents.rows
    intake.set_aside += [*repeats, *reader.incidents.set_aside, *repeated_demands]
    return intake


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in paths:
        files = table_files(path) if path.is_dir() else [path]
        if not files:
            raise InputError.at(path, "this folder holds no workbook and no CSV file.")
        yield from files


class _Reader:
    def __init__(self, study: Study, as_of: date, dates: DateOrder | None) -> None:
        self.intake = Intake()
        self.faults: list[Finding] = []
        self._settings, self._as_of, self._dates = study.content.review, as_of, dates
        self._vocabulary, self._columns = Vocabulary(study), record_columns(self._settings)
        self.incidents = incident_table.IncidentReader(study, self._vocabulary)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep the faults and go on, so that one run lists them all."""
        try:
            yield
        except InputError as error:
            self.faults += error.findings

    def read(self, path: Path, actions_only: bool) -> None:
        content = read_table_bytes(path)
        self.intake.checksums[str(path)] = hashlib.sha256(content).hexdigest()
        sheets = [s for s in parse_sheets(content, path) if s.rows and not _is_ours_to_skip(s)]
        if not sheets:
            raise InputError.at(path, "the file holds no table. Check that it is the right one.")
        if actions_only:
            table = find_table(sheets, action_list.COLUMNS, required=action_list.REQUIRED)
            self.intake.actions += read_actions(table, self._dates)
            return
        others = []
        for sheet in sheets:
            with self.collecting():
                if sheet.hidden or not self._read_sheet(sheet):
                    others.append(sheet)
        if len(others) == len(sheets):
            message = (
                "no table of records was found. It needs a header with date, barrier, kind and "
                "result, or with the headings that the study gives under `review: {columns: ...}`."
            )
            raise InputError.at(path, message)
        for sheet in others:
            if not sheet.hidden or len(self._record_header(sheet).columns) > 2:
                cause = "is hidden" if sheet.hidden else "has no header of records"
                message = f"this sheet {cause}, so it was not read."
                self.intake.warnings.append(Finding(sheet.place, message))

    def _read_sheet(self, sheet: Sheet) -> bool:
        """Whether the sheet has a table. One with most of a header is an error."""
        records = self._record_header(sheet)
        lacking = missing_columns(records, self._settings)
        incidents = _headings(sheet, incident_table.COLUMNS)
        if not lacking and not incidents >= {*incident_table.REQUIRED, "threat"}:
            self._read_records(self._whole(find_table(sheet, self._columns, required=())))
        elif "incident" in incidents and len(incidents) > 2:
            table = find_table(sheet, incident_table.COLUMNS, required=incident_table.REQUIRED)
            self.incidents.read(self._whole(table), self._dates)
        elif _headings(sheet, action_list.COLUMNS) >= {*action_list.REQUIRED, "owner"}:
            table = find_table(sheet, action_list.COLUMNS, required=action_list.REQUIRED)
            self.intake.actions += read_actions(table, self._dates)
        elif len(lacking) == 1 or (records.columns and not sheet.name) or _is_near(records):
            raise InputError(*lacking)
        else:
            return False
        return True

    def _whole(self, table: Table) -> Table:
        """What stands above a header passes for a title, so no record may stand there."""
        words = self._vocabulary
        for number in takewhile(lambda number: number < table.header_row, table.sheet.rows):
            texts = [str(cell.value) for cell in table.sheet.cells(number)]
            if (
                any(words.barrier(text) or words.barriers_of(text) for text in texts)
                and any(words.kind(t) or words.result(t) or code_key(t) in STATES for t in texts)
                and any(any(readings(text)) for text in texts)
            ):
                raise table.sheet.cell(number, 0).error(
                    f"this looks like a record, but stands above the header in row "
                    f"{table.header_row}. Move it below, or give each table a sheet of its own."
                )
        return table

    def _record_header(self, sheet: Sheet) -> Table:
        return best_header(sheet, self._columns) or Table(sheet, 1, {})

    def _read_records(self, table: Table) -> None:
        reader = RecordReader(table, self._vocabulary, self._as_of, self._dates)
        reader.read()
        self.intake.records += reader.records
        self.intake.set_aside += reader.set_aside
        self.intake.rows += reader.rows
        if self.intake.rows > MOST_RECORDS:
            message = f"the files have more than the limit of {MOST_RECORDS:,} rows. Give fewer."
            raise InputError.at(table.sheet.path, message)


def _is_near(table: Table) -> bool:
    return DATE in table.columns and len(table.columns) > 1


def _headings(sheet: Sheet, columns: dict[str, list[str]]) -> set[str]:
    table = best_header(sheet, columns)
    return set(table.columns) if table else set()


def _is_ours_to_skip(sheet: Sheet) -> bool:
    """Whether we wrote the sheet for reading by eye. Refuses any sheet of a newer release."""
    for row in islice(sheet.rows, _ROWS_MARKED):
        if mark := _MARK.search(str(sheet.cell(row, 1).value)):
            Document({"format": int(mark[2])}, sheet.path).check_format()
            return mark[1] != "a form"
    return False
