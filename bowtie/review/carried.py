"""What the last review found of a tag still holds, even if its records are not given again."""

from collections.abc import Iterable, Iterator
from datetime import date

from bowtie.errors import Finding
from bowtie.review.action_list import Action
from bowtie.review.performance import sequence
from bowtie.review.records import Record
from bowtie.review.references import code_key

Tags = dict[str, list[Record]]


def carry_faults(
    barriers: dict[str, Tags], actions: Iterable[Action], as_of: date
) -> list[Finding]:
    """Add the impairments and overdue tags that only the actions tell of. Returns the warnings."""
    warnings: list[Finding] = []
    for action in actions:
        if action.status == "closed" or action.barrier not in barriers:
            continue
        if action.kind == "restore":
            warnings += _impairments(barriers[action.barrier], action, as_of)
        elif action.kind == "test":
            for tag in filter(None, action.tags):
                _rows_of(barriers[action.barrier], tag)
    return warnings


def _impairments(tags: Tags, action: Action, as_of: date) -> Iterator[Finding]:
    seen = action.last_seen or action.raised
    if seen is None or seen > as_of:
        return
    for tag in action.tags or ("",):
        rows = _rows_of(tags, tag)
        if any(record.takes_out and record.day <= seen for record in rows):
            continue
        note = "as the last review found"
        found = Record(action.barrier, tag, seen, "impairment", None, *action.origin, note=note)
        if not any(r.kind == "restoration" and r.passed and r.day >= seen for r in rows):
            subject = f'barrier "{action.barrier}"' + (f", tag {tag}," if tag else "")
            yield Finding(
                found.place,
                f"{subject} was impaired at the review of {seen}. These records show neither that "
                "nor a restoration, so it still counts as impaired. Bring the earlier records "
                "too, record its restoration, or close this action.",
            )
        rows[:] = sorted([*rows, found], key=sequence)


def _rows_of(tags: Tags, tag: str) -> list[Record]:
    """A tag's records. One that has none is added, and so cannot pass for sound."""
    key = code_key(tag)
    return tags.setdefault(next((known for known in tags if code_key(known) == key), tag), [])
