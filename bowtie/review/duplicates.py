"""Finds the records that tell of one piece of work twice.

Two records can be the same only if barrier, tag, day, kind and result agree. Within one table,
a different reference, time or (without a reference) note then tells them apart. Between tables,
which overlap when exports do, only what both state can: a note may have been edited since, so it
counts only where there is no tag, and a row without a tag may repeat one that has it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bowtie.errors import Finding
from bowtie.review.records import Record, SetAside, Source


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


def changed_between_tables(records: Sequence[Record]) -> Iterator[Finding]:
    """A warning if one work order stands in two tables with different dates or results."""
    if len({record.source for record in records}) < 2:
        return
    orders = defaultdict(list)
    for record in records:
        if record.reference:
            orders[record.reference, record.barrier, record.tag, record.kind].append(record)
    pairs = [
        rows for rows in orders.values() if len(rows) == 2 and rows[0].source != rows[1].source
    ]
    if pairs:
        first, second = pairs[0]
        yield Finding(
            second.place,
            f'{len(pairs):,} reference(s), such as "{second.reference}", stand in two tables with '
            f"different dates or results, and count twice. The other row is {first.place}. If it "
            "is one piece of work, remove the older entry.",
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
        shared = (by_reference and r.reference, by_clock and r.clock, by_note and r.note)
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
    pairs = ((one.reference, other.reference), (one.clock, other.clock))
    return all(not a or not b or a == b for a, b in pairs)


def _details(record: Record) -> tuple[object, ...]:
    return record.reference, record.clock, "" if record.reference else record.note
