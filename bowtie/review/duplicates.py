"""Finds the records that tell of one piece of work twice.

Two records can be the same only if barrier, tag, day, kind and result agree. Within one table,
a different reference, time or (without a reference) note then tells them apart. Between tables,
which overlap when exports do, only what both state can: a note may have been edited since, so it
counts only where there is no tag, and a row without a tag may repeat one that has it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import time, timedelta
from itertools import pairwise

from bowtie.errors import Finding
from bowtie.review.records import Record, SetAside, Source

_ONE_JOB = timedelta(days=7)


def without_duplicates(records: Iterable[Record]) -> tuple[list[Record], list[SetAside]]:
    """The records that count, and the rows that repeat one of them."""
    alike: dict[tuple[object, ...], list[Record]] = defaultdict(list)
    for record in records:
        alike[record.barrier, record.tag, record.day, record.kind, record.passed].append(record)
    kept: list[Record] = []
    repeats: dict[tuple[Source, int], SetAside] = {}
    for group in alike.values():
        if len(group) == 1:
            kept += group
            continue
        for record, original in _originals(group):
            if record is original:
                kept.append(record)
            else:
                repeats[record.source, record.row] = repeat_of(original.place, record)
    for record, original in list(_tagged_elsewhere(kept)):
        repeats[record.source, record.row] = repeat_of(original.place, record)
    kept = [r for r in kept if r.tag or (r.source, r.row) not in repeats]
    return kept, list(repeats.values())


def shared_references(records: Sequence[Record]) -> Iterator[Finding]:
    """Warnings of rows that count separately, although they have one work order and one tag."""
    count = Counter(_reference(record) for record in records if record.reference)
    orders = defaultdict(list)
    for record in records:
        if record.reference and count[_reference(record)] > 1:
            orders[_reference(record), record.barrier, record.tag, record.kind].append(record)
    changed, steps = [], []
    for rows in orders.values():
        passes = sorted((r for r in rows if r.kind == "test" and r.passed), key=lambda r: r.day)
        if len(rows) == 2 and rows[0].source != rows[1].source:
            changed.append((rows[0], rows[1]))
        else:
            steps += [(a, b) for a, b in pairwise(passes) if b.day - a.day < _ONE_JOB][:1]
    for pairs, what in (
        (changed, "stand in two tables with different dates or results, and count twice"),
        (steps, "have several passed tests of one tag within a week, and each counts as a trial"),
    ):
        if pairs:
            first, second = pairs[0]
            yield Finding(
                second.place,
                f'references such as "{second.reference}" ({len(pairs):,} in all) {what}. '
                f"The other row is {first.place}. If it is one job, remove the older entry.",
            )


def repeat_of(place: str, record: Record) -> SetAside:
    is_fault = record.passed is False or record.kind == "impairment"
    remark = f"Repeats {place}."
    return SetAside("duplicate", record.source, record.row, record.text, remark, is_fault)


def _originals(group: list[Record]) -> Iterator[tuple[Record, Record]]:
    """Each record with the one that stands for it, which may be itself."""
    by_reference = all(record.reference for record in group)
    by_clock = all(record.clock for record in group)
    by_note = not group[0].tag and not by_reference and all(record.note for record in group)
    works: dict[object, dict[Source, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for r in group:
        shared = (by_reference and _reference(r), by_clock and _minute(r), by_note and r.note)
        works[shared][r.source].append(r)
    for tables in works.values():
        # The table that tells the most of them apart has the whole story.
        fullest = max(tables.values(), key=lambda rows: len(set(map(_details, rows))))
        originals = {_details(record): record for record in reversed(fullest)}
        for rows in tables.values():
            for record in rows:
                yield record, originals.get(_details(record), fullest[0])


def _tagged_elsewhere(records: list[Record]) -> Iterator[tuple[Record, Record]]:
    """Rows without a tag, each with a row of another table that has one and agrees otherwise."""
    untagged: dict[object, dict[Source, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for r in records:
        if not r.tag:
            untagged[r.barrier, r.day, r.kind, r.passed][r.source].append(r)
    for r in (record for record in records if record.tag and untagged):
        for source, rows in untagged.get((r.barrier, r.day, r.kind, r.passed), {}).items():
            if rows and source != r.source and _may_be_one(rows[-1], r):
                yield rows.pop(), r


def _may_be_one(one: Record, other: Record) -> bool:
    pairs = ((_reference(one), _reference(other)), (_minute(one), _minute(other)))
    return all(not a or not b or a == b for a, b in pairs)


def _details(record: Record) -> tuple[object, ...]:
    return _reference(record), record.clock, "" if record.reference else record.note


def _reference(record: Record) -> str:
    """Excel drops the leading zeros of a copy that it saves, and the seconds too."""
    return record.reference.upper().lstrip("0") or record.reference


def _minute(record: Record) -> time | None:
    return record.clock and record.clock.replace(second=0, microsecond=0)
