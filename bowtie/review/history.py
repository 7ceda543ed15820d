"""What happened to one piece of equipment: when it was out, and when it was last tested."""

import calendar
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from bowtie.review.records import TRIALS, Record
from bowtie.schema.fields import Period

STATES = ("impaired", "overdue", "no_records", "in_service")
"""Worst first."""


class Spell(NamedTuple):
    """A time out of service. It has no end if it lasts to the day of the review."""

    start: date
    end: date | None


@dataclass(frozen=True)
class TagHistory:
    state: str
    spells: tuple[Spell, ...] = ()
    cause: Record | None = None
    """The impairment or failure that has not ended."""
    in_doubt: bool = False
    """Whether it might have ended, had the order of one day's records been known."""
    last_test: date | None = None
    next_test: date | None = None
    last_restored: date | None = None
    """The last restoration, or end of a spell."""
    open_finding: Record | None = None
    """A failed inspection or audit that nothing has answered."""
    is_overdue: bool = False
    """An impaired tag may be overdue as well."""
    last_answer: date | None = None
    """The last passed inspection or audit, or restoration."""


def history_of(
    records: Sequence[Record], as_of: date, interval: Period | None, row_order: str | None
) -> TagHistory:
    """From one tag's records, sorted by day. `interval` is None if it needs no tests."""
    if not records:
        return TagHistory("no_records")
    condition = _Condition()
    decisive = (r for r in records if r.kind not in ("inspection", "audit"))
    for _, of_day in groupby(decisive, key=lambda record: record.day):
        for step in _in_order(list(of_day), row_order):
            condition.take(step)
    last_test = max((r.day for r in records if r.kind == "test"), default=None)
    next_test = due_after(last_test, interval) if last_test and interval else None
    is_overdue = interval is not None and (next_test is None or next_test < as_of)
    cause = condition.impairment or condition.failure
    restored = [r.day for r in records if r.kind == "restoration" and r.passed]
    restored += [spell.end for spell in condition.spells if spell.end]
    return TagHistory(
        "impaired" if cause else "overdue" if is_overdue else "in_service",
        tuple(condition.spells),
        cause,
        condition.in_doubt,
        last_test,
        next_test,
        max(restored, default=None),
        _open_finding(records),
        is_overdue,
        max((r.day for r in records if r.passed and r.kind not in TRIALS), default=None),
    )


def due_after(day: date, interval: Period) -> date:
    """The last day for the next test. Whole months and years follow the calendar.

    >>> str(due_after(date(2025, 8, 31), Period("6 months", 182.5)))
    '2026-02-28'
    """
    months = interval.days * 12 / 365
    if re.search(r"(?i)[\d ](mo|a|y)", interval.text) and abs(months - round(months)) < 1e-9:
        year, month = divmod(day.year * 12 + day.month - 1 + round(months), 12)
        return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
    return day + timedelta(days=int(interval.days + 1e-9))


def days_out(spells: Iterable[Spell], first: date, last: date) -> int:
    """The days from `first` to `last` that lie in any of the spells."""
    total, reached = 0, first
    for start, end in sorted((spell.start, min(spell.end or last, last)) for spell in spells):
        total += max(0, (end - max(start, reached)).days)
        reached = max(reached, end)
    return total


class _Condition:
    """Whether a tag is out of service, as its records are taken one step after another."""

    def __init__(self) -> None:
        self.impairment: Record | None = None
        self.failure: Record | None = None
        self.in_doubt = False
        self.spells: list[Spell] = []

    def take(self, step: list[Record]) -> None:
        """Records whose order is unknown count in the worst order that makes sense.

        A restoration must have had something to restore. So a fault and a restoration cancel if
        the tag was sound before, but not if it was out already. A pass may have come before a
        failure, so it does not end that one.
        """
        was_out = bool(self.impairment or self.failure)
        if not was_out and len(step) == 1 and step[0].passed:
            return
        impairments = [r for r in step if r.kind == "impairment"]
        failures = [r for r in step if r.kind in TRIALS and not r.passed]
        if not (was_out or impairments or failures):
            # A repair that failed tells of a fault, even if no other record does.
            failures = [r for r in step if r.takes_out][:1]
        passes = Counter(r.kind in TRIALS for r in step if r.passed)
        restorations, passed_trials = passes[False], passes[True]
        if restorations:
            self.impairment = None
        if restorations or passed_trials:
            self.failure = None
        # A failure and the impairment that is declared for it are one fault.
        faults = max(len(impairments), len(failures))
        if faults and not was_out:
            self.spells.append(Spell(step[0].day, None))
        if faults and restorations < faults + was_out:
            self.impairment = self.impairment or next(iter(impairments), None)
            self.failure = self.failure or next(iter(failures), None)
            self.in_doubt = bool(restorations or (passed_trials and not self.impairment))
        elif (faults or was_out) and not (self.impairment or self.failure):
            self.spells[-1] = self.spells[-1]._replace(end=step[0].day)
            self.in_doubt = False


def _in_order(records: list[Record], row_order: str | None) -> Iterator[list[Record]]:
    """One day's records, in steps whose order is known."""
    if len(records) == 1:
        yield records
        return
    timed = all(record.clock for record in records)
    one_table = len({record.source for record in records}) == 1
    sign = {"oldest-first": 1, "newest-first": -1}.get(row_order or "", 0) * one_table

    def moment(record: Record) -> tuple[object, int]:
        return timed and record.clock, sign * record.row

    for _, step in groupby(sorted(records, key=moment), key=moment):
        yield list(step)


def _open_finding(records: Sequence[Record]) -> Record | None:
    """A later pass of its own kind answers a failed inspection or audit, as does a restoration."""
    for kind in ("inspection", "audit"):
        failed = [r for r in records if r.kind == kind and r.passed is False]
        answers = (r for r in records if r.passed and r.kind in (kind, "restoration"))
        if failed and not any(
            r.day > failed[-1].day or (r.day == failed[-1].day and r.kind != kind) for r in answers
        ):
            return failed[-1]
    return None
