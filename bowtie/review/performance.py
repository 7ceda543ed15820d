"""What its records say of a barrier: how often it fails, and what state it is in."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from bowtie.review.history import STATES, Spell, TagHistory, days_out, history_of
from bowtie.review.records import TRIALS, Record
from bowtie.review.references import code_key
from bowtie.review.statistics import Tally, direction
from bowtie.review.trend import by_period
from bowtie.schema.elements import Barrier
from bowtie.schema.fields import Period
from bowtie.study import Node, Study

_YEAR = timedelta(days=365)


class Window(NamedTuple):
    """The days whose records are counted. Earlier records still decide a barrier's state."""

    first: date
    last: date
    period: str


@dataclass(frozen=True)
class Performance:
    """One barrier in a review."""

    id: str
    name: str
    is_critical: bool
    state: str
    """That of its worst tag: `impaired`, `overdue`, `no_records` or `in_service`."""
    tags: Mapping[str, TagHistory]
    """Rows without a tag stand under the empty one."""
    test_interval: Period | None
    standard: float | None
    """The largest failure fraction allowed."""
    tally: Tally
    demands: int
    last_year: Tally
    trend: Mapping[str, Tally]
    direction: str | None
    days_impaired: int
    """Days on which any of its tags was out."""
    share_out: float
    """The share of the window for which its average tag was out."""
    last_failure: date | None
    last_record: date | None
    first_trial: date | None
    """Its first test or, if it has none, its first demand; also before the window."""
    worse_than_designed: bool = False
    """Whether the records prove it worse than the upper end of the study's value."""

    @property
    def trials(self) -> int:
        return self.tally.trials

    @property
    def failures(self) -> int:
        return self.tally.failures

    @property
    def verdict(self) -> str | None:
        """`meets`, `fails` or `unproven`; None if it has no max_failure_fraction."""
        return None if self.standard is None else self.tally.verdict(self.standard)

    @property
    def clean_tests_needed(self) -> int | None:
        return None if self.standard is None else self.tally.clean_tests_needed(self.standard)

    @property
    def is_failing(self) -> bool:
        """Whether it fails its standard or, if it has none, the study's own value."""
        return self.worse_than_designed if self.standard is None else self.verdict == "fails"

    @property
    def impaired_tags(self) -> list[str]:
        return [tag for tag, history in self.tags.items() if history.state == "impaired"]

    @property
    def overdue_tags(self) -> list[str]:
        return [tag for tag, history in self.tags.items() if history.is_overdue]

    @property
    def silent_tags(self) -> list[str]:
        """Those without any record."""
        return [tag for tag, history in self.tags.items() if history.state == "no_records"]

    @property
    def faults(self) -> list[str]:
        """Why it needs attention now. To need tests and have no record of one is to be overdue."""
        found = {
            "impaired": self.impaired_tags,
            "overdue": self.overdue_tags,
            "without a test on record": self.silent_tags and self.test_interval,
            "failing": self.is_failing,
        }
        return [words for words, holds in found.items() if holds]


def records_by_tag(study: Study, records: Sequence[Record]) -> dict[str, dict[str, list[Record]]]:
    """For each barrier and each of its tags, also those with no record, the records by day."""
    found: dict[str, dict[str, list[Record]]] = {
        b: defaultdict(list) for b in study.content.barriers
    }
    listed: dict[str, dict[str, str]] = defaultdict(dict)
    for tag, names in study.content.review.tags.items():
        for name in names:
            listed[name][code_key(tag)] = tag
    for record in sorted(records, key=sequence):
        found[record.barrier][record.tag].append(record)
    for name, tags in found.items():
        for tag in listed[name].values():
            if "*" not in tag:
                tags.setdefault(tag, [])
        # Where the study says that there is one tag, a row without a tag can only mean that one.
        if "" in tags and tags.keys() - {""} == set(listed[name].values()) and len(tags) == 2:
            untagged = tags.pop("")
            for rows in tags.values():
                rows[:] = sorted(rows + untagged, key=sequence)
    return {name: dict(sorted(tags.items())) for name, tags in found.items()}


def sequence(record: Record) -> tuple[object, ...]:
    """By day; then failed trials first, so that the hours they cover do not hang on row order."""
    return record.day, record.kind not in TRIALS, bool(record.passed), record.kind


def performance_of(
    study: Study, name: str, tags: Mapping[str, Sequence[Record]], window: Window
) -> Performance:
    barrier = study.content.barriers[name]
    interval = required_interval(barrier)
    histories = _histories(study, tags, window.last, interval)
    records = [record for rows in tags.values() for record in rows]
    trials = [r for r in records if r.kind in TRIALS and r.day >= window.first]
    spells = [history.spells for history in histories.values()]
    days = [days_out(each, window.first, window.last) for each in spells]
    span = max(1, (window.last - window.first).days)
    return Performance(
        name,
        study.name(Node("barrier", name)),
        barrier.is_critical,
        min((history.state for history in histories.values()), key=_badness),
        histories,
        interval,
        barrier.performance.max_failure_fraction if barrier.performance else None,
        _tally(trials),
        demands=sum(trial.kind == "demand" for trial in trials),
        last_year=_tally([trial for trial in trials if trial.day > window.last - _YEAR]),
        trend=by_period(trials, window.period, window.first, window.last) if trials else {},
        direction=direction([t.day.toordinal() for t in trials], [not t.passed for t in trials]),
        days_impaired=days_out((s for each in spells for s in each), window.first, window.last),
        share_out=sum(days) / len(days) / span,
        last_failure=max((trial.day for trial in trials if not trial.passed), default=None),
        last_record=max((record.day for record in records), default=None),
        first_trial=_first(records, "test") or _first(records, "demand"),
    )


def _first(records: Sequence[Record], kind: str) -> date | None:
    return min((record.day for record in records if record.kind == kind), default=None)


def _histories(
    study: Study, tags: Mapping[str, Sequence[Record]], as_of: date, interval: Period | None
) -> dict[str, TagHistory]:
    settings = study.content.review
    retired = {code_key(tag): day for tag, day in settings.retired_tags.items() if day <= as_of}
    histories = {}
    for tag, records in tags.items():
        # Beside tags, an audit or impairment of the whole barrier is no equipment to be tested.
        is_tested = tag or len(tags) == 1 or any(record.kind == "test" for record in records)
        history = history_of(records, as_of, interval if is_tested else None, settings.row_order)
        last_day = retired.get(code_key(tag))
        if last_day and not (records and records[-1].day > last_day):
            spells = tuple(Spell(start, end or last_day) for start, end in history.spells)
            history = replace(TagHistory("retired"), spells=spells, last_test=history.last_test)
        histories[tag] = history
    in_use = [tag for tag, history in histories.items() if history.state != "retired"]
    if not in_use:
        histories[""] = TagHistory("no_records")
    elif in_use == [""] and len(tags) > 1:
        histories[""] = history_of(tags[""], as_of, interval, settings.row_order)
    return histories


def _badness(state: str) -> int:
    return STATES.index(state) if state in STATES else len(STATES)


def required_interval(barrier: Barrier) -> Period | None:
    """The shorter of what the standard allows and what the barrier's value assumes."""
    stated = [part.test_interval for part in (barrier.performance, barrier.equipment) if part]
    return min(filter(None, stated), key=lambda period: period.days, default=None)


def _tally(trials: Sequence[Record]) -> Tally:
    return Tally(len(trials), sum(not trial.passed for trial in trials))
