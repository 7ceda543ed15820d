"""From the rows of a table, as a maintenance system exports it, to records."""

import re
from collections import Counter
from datetime import date, datetime, time
from functools import cache, cached_property

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.review.records import TRIALS, Record, SetAside, Source
from bowtie.review.vocabulary import BLANK, Vocabulary
from bowtie.rounding import counted
from bowtie.schema.review import IGNORE, KINDS, RESULTS, ReviewSettings
from bowtie.tables import Cell, DateOrder, Row, Table, Unusable, date_order, heading_key

EARLIEST_YEAR = 1950
MOST_FAULTS = 200

_HEADINGS = {
    "date": ("date", "test date"),
    "barrier": ("barrier", "barrier id", "barrier name"),
    "tag": ("tag", "tag number", "equipment tag"),
    "kind": ("kind",),
    "result": ("result", "test result"),
    "reference": ("reference", "work order"),
    "note": ("note", "notes", "comment", "comments", "remark", "remarks"),
    "time": ("time",),
}
# The reader prefers a column's own name to its other headings, so these are no headings:
# the study's "Finish date" must win over an export's "Date".
DATE, BARRIER, TAG, KIND, RESULT, REFERENCE, NOTE, TIME = (f"{n} column" for n in _HEADINGS)
_CLOCK = re.compile(r"(\d{1,2})[:.](\d\d)(?:[:.](\d\d))?(?: ?([ap])\.?m\.?)?")


def record_columns(settings: ReviewSettings) -> dict[str, list[str]]:
    """The headings of each column: the study's own, then the standard ones."""
    own = {name: getattr(settings.columns, name) for name in _HEADINGS}
    taken = {heading_key(heading) for headings in own.values() for heading in headings}
    return {
        f"{name} column": [*own[name], *(h for h in standard if heading_key(h) not in taken)]
        for name, standard in _HEADINGS.items()
    }


def missing_columns(table: Table, settings: ReviewSettings) -> list[Finding]:
    """What keeps a table from being one of records."""
    found = table.columns
    needed = {
        "date": DATE in found,
        "barrier": BARRIER in found or TAG in found,
        "kind": KIND in found or settings.default_kind is not None,
        "result": RESULT in found,
    }
    others = [cell.value for cell in table.other_headings if isinstance(cell.value, str)]
    otherwise = {
        "barrier": " A column of tags will do, with `review: {tags: ...}`.",
        "kind": " If all rows are tests, write `review: {default_kind: test}`.",
    }
    findings = []
    for name in (name for name, present in needed.items() if not present):
        headings = [*getattr(settings.columns, name), name]
        wanted = " or ".join(f'"{heading}"' for heading in headings)
        hint = did_you_mean(headings[0], others).replace("Did you mean", " Is it")
        findings.append(
            table.sheet.cell(table.header_row, 0).finding(
                f"the header has no column {wanted}.{hint} Add it, or give its heading in the "
                f"study as `review: {{columns: {{{name}: ...}}}}`.{otherwise.get(name, '')}"
            )
        )
    return findings


def checked_day(cell: Cell, order: DateOrder | None) -> datetime:
    """A cell that must hold a plausible date."""
    moment = cell.moment(order)
    if moment is None:
        raise cell.error("this row has no date. Add it, as in 2025-03-31.")
    if moment.year < EARLIEST_YEAR:
        raise cell.error(f"the date {moment.date()} is before {EARLIEST_YEAR}. Correct it.")
    return moment


class RecordReader:
    """Puts each row of a table among the records, the rows set aside, or the faults."""

    def __init__(
        self, table: Table, vocabulary: Vocabulary, as_of: date, dates: DateOrder | None
    ) -> None:
        self.records: list[Record] = []
        self.set_aside: list[SetAside] = []
        self.rows = 0
        self._table, self._vocabulary, self._as_of = table, vocabulary, as_of
        self._source = Source(table.sheet.place)
        self._order = date_order(table.cells(DATE), dates)
        self._faults: list[Finding] = []
        self._strange_codes: dict[tuple[str, str], Cell] = {}
        self._strange_rows: Counter[tuple[str, str]] = Counter()
        # A long export has few different words, and its records then share them.
        self._kind, self._result = cache(vocabulary.kind), cache(vocabulary.result)
        self._subject, self._day = cache(self._find_subject), cache(datetime.date)
        self._suggestion = cache(vocabulary.suggestion)

    def read(self) -> None:
        """Raises `InputError` with the table's faults, each unknown code once."""
        for row in self._table:
            self.rows += 1
            try:
                self._read_row(row)
            except InputError as error:
                self._faults += error.findings
                if len(self._faults) >= MOST_FAULTS:
                    break
        if faults := [*map(self._unknown_code, self._strange_codes), *self._faults]:
            raise InputError(*faults)

    def _read_row(self, row: Row) -> None:
        named, tagged = row[BARRIER].text(), row[TAG].text()
        barriers, tag, conflict = self._subject(named, tagged)
        if conflict:
            raise row[TAG].error(conflict)
        if not barriers:
            return self._put_aside(row, "unmatched", self._suggestion(named or tagged))
        kind, result = self._kind(row[KIND].text()), self._result(row[RESULT].text())
        if kind == IGNORE or (result == IGNORE and (kind in TRIALS or not row[RESULT].blank)):
            return self._put_aside(row, "ignored")
        # An export may leave the result of all repairs empty, as well as that of an open order.
        if result == IGNORE and kind != "impairment" and kind in self._kinds_with_results:
            remark = f"Another {kind} in this table has a result, so this one counts as not done."
            return self._put_aside(row, "ignored", remark)
        moment = checked_day(row[DATE], self._order)
        day = self._day(moment)
        if day > self._as_of:
            return self._put_aside(row, "after_review")
        if kind is None:
            return self._note_strange(row[KIND], "kind")
        if result is None and kind != "impairment" and (kind in TRIALS or not row[RESULT].blank):
            return self._note_strange(row[RESULT], "result")
        passed = result == "pass" if result in RESULTS and kind != "impairment" else None
        if kind == "restoration" and passed is None:
            passed = True
        details = _clock(row[TIME], moment), row[REFERENCE].text(), _shown(row[NOTE])
        for barrier in barriers:
            self.records.append(
                Record(barrier, tag, day, kind, passed, self._source, row.number, *details)
            )
        return None

    @cached_property
    def _kinds_with_results(self) -> set[str | None]:
        rows = (row for row in self._table if self._result(_shown(row[RESULT])) in RESULTS)
        return {self._kind(_shown(row[KIND])) for row in rows} - {None}

    def _find_subject(self, named: str, tagged: str) -> tuple[tuple[str, ...], str, str]:
        """The barriers and the tag that a row is about, or how its two cells contradict."""
        words = self._vocabulary
        barrier, by_tag = words.barrier(named), words.barriers_of(tagged)
        if barrier and by_tag and barrier not in by_tag:
            conflict = (
                f'the study gives the tag "{tagged}" to barrier "{by_tag[0]}", but this row gives '
                f'it to "{barrier}". Correct the row, or list both barriers for the tag.'
            )
            return (), "", conflict
        if barrier or by_tag:
            return (barrier,) if barrier else tuple(dict.fromkeys(by_tag)), words.tag(tagged), ""
        return tuple(dict.fromkeys(words.barriers_of(named))), words.tag(tagged or named), ""

    def _put_aside(self, row: Row, reason: str, remark: str = "") -> None:
        cells = [_shown(row[name]) for name in (DATE, BARRIER, TAG, KIND, RESULT, REFERENCE, NOTE)]
        is_fault = self._kind(cells[3]) == "impairment" or self._result(cells[4]) == "fail"
        text = " | ".join(filter(None, cells))
        self.set_aside.append(SetAside(reason, self._source, row.number, text, remark, is_fault))

    def _note_strange(self, cell: Cell, column: str) -> None:
        key = (column, cell.text()[:60])
        self._strange_rows[key] += 1
        if len(self._strange_codes) < MOST_FAULTS:
            self._strange_codes.setdefault(key, cell)

    def _unknown_code(self, key: tuple[str, str]) -> Finding:
        column, code = key
        meanings = KINDS if column == "kind" else RESULTS
        others = self._strange_rows[key] - 1
        what = f'the {column} "{code}" is not known' if code else f"the {column} is empty"
        what += f" here and in {counted(others, 'more row')}" if others else ""
        return self._strange_codes[key].finding(
            f"{what}. Write {', '.join(meanings[:-1])} or {meanings[-1]}, or give its meaning in "
            f"the study as `review: {{{column}s: {{{code or BLANK}: ...}}}}`, where "
            f"`{IGNORE}` sets such rows aside."
        )


def _shown(cell: Cell) -> str:
    """For a cell that is only quoted, and whose error therefore does no harm."""
    return "#error" if isinstance(cell.value, Unusable) else cell.text()


def _clock(cell: Cell, moment: datetime) -> time | None:
    """The time of day, from its own column or with the date. Midnight means that there is none."""
    value = moment if cell.blank else cell.value
    if isinstance(value, datetime | time):
        clock = value.time() if isinstance(value, datetime) else value
        return None if clock == time.min else clock
    match = _CLOCK.fullmatch(cell.text().lower()) if isinstance(value, str) else None
    if match is None or int(match[1]) > 23 or max(int(match[2]), int(match[3] or 0)) > 59:
        raise cell.error(
            f'"{cell.text()[:60]}" is not a time of day. Write it as in 14:30, or rename the '
            "column if it holds something else."
        )
    hour = int(match[1]) % 12 + 12 * (match[4] == "p") if match[4] else int(match[1])
    clock = time(hour, int(match[2]), int(match[3] or 0))
    return None if clock == time.min else clock
