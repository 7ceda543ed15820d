"""What the reader of a review must know about its records."""

from collections.abc import Iterator, Mapping, Sequence

from bowtie.errors import Finding
from bowtie.review.action_list import Action
from bowtie.review.actions import UNCONFIRMED
from bowtie.review.alarp import Comparison
from bowtie.review.evidence import Update
from bowtie.review.performance import Performance
from bowtie.review.records import REASONS, SetAside
from bowtie.rounding import counted, rounded
from bowtie.study import Node, Study

_CURES = {
    "unmatched": "If they are records of a barrier, correct them or map their tags in the study.",
    "duplicate": "If they are separate work, give each its tag, time or reference.",
}
_TAGS_WARNED_OF = 3


def of_rows(set_aside: Sequence[SetAside]) -> Iterator[Finding]:
    """One warning for each reason to set rows aside, at the first that tells of a fault."""
    for reason, words in REASONS.items():
        rows = [row for row in set_aside if row.reason == reason]
        faults = [row for row in rows if row.is_fault]
        # A row with a remark is the likeliest to have been set aside by mistake.
        first = max(rows, key=lambda row: (row.is_fault, bool(row.remark)), default=None)
        if first and (first.is_fault or first.remark or reason != "ignored"):
            among = f", including {len(faults):,} with a failure or impairment" if faults else ""
            parts = (
                f"not counted: {counted(len(rows), 'row')} {words}{among}.",
                f'This one is "{first.text[:100]}".',
                first.remark,
                _CURES.get(reason),
            )
            yield Finding(first.place, " ".join(filter(None, parts)))


def of_barrier(study: Study, barrier: Performance, update: Update | None) -> Iterator[Finding]:
    yield from _unended(barrier)
    node, recent = Node("barrier", barrier.id), barrier.last_year
    if barrier.direction == "worsening":
        yield study.finding(
            node,
            f"is getting worse: it failed {recent.failures} of {recent.trials} trials in the last "
            f"year, and {barrier.failures} of {barrier.trials} in all. Its evidenced value pools "
            "them all, so it understates today's risk. Count only recent records with --since.",
        )
    if update and barrier.share_out > update.evidenced.upper and barrier.state != "impaired":
        yield study.finding(
            node,
            f"was out of service for {barrier.share_out:.1%} of the time, more than its evidenced "
            f"failure on demand ({rounded(update.evidenced.peak)}), which leaves that time out. "
            "If the plant ran on meanwhile, add the outages as an escalation factor.",
        )
    testing, equipment = update and update.testing, study.element(node).equipment
    if testing and testing.interval_kept > 1.1 * equipment.test_interval.days:
        yield study.finding(
            node,
            f"is tested every {testing.interval_kept:.0f} days in practice, not every "
            f"{equipment.test_interval.text}. Its evidenced value allows for that.",
        )


def _unended(barrier: Performance) -> Iterator[Finding]:
    """Faults that count as lasting, although the records hint at their end."""
    causes = [(tag, h, h.cause) for tag, h in barrier.tags.items() if h.cause]
    restored = {tag: h.last_restored for tag, h in barrier.tags.items() if h.last_restored}
    for tag, history, cause in causes[:_TAGS_WARNED_OF]:
        subject = f'barrier "{barrier.id}"' + (f", tag {tag}," if tag else "")
        if history.in_doubt:
            yield Finding(
                cause.place,
                f"{subject} counts as impaired because a fault and its end stand on one day, in an "
                "unknown order. Add their times or a restoration, or state `row_order` under "
                "`review` in the study.",
            )
        elif any(bool(other) != bool(tag) and day >= cause.day for other, day in restored.items()):
            yield Finding(
                cause.place,
                f"{subject} counts as impaired since {cause.day}. A later restoration "
                f"{'has no tag' if tag else 'has a tag, but this row has none'}, so it does not "
                "end that. If both are about the same equipment, give both its tag.",
            )


def of_actions(actions: Sequence[Action], barriers: Mapping[str, Performance]) -> Iterator[Finding]:
    for action in actions:
        if action.kind == "restore" and action.remark == UNCONFIRMED and action.barrier in barriers:
            yield Finding(
                "",
                f'An earlier review found barrier "{action.barrier}" impaired, and these records '
                "show no restoration since. Today's risk takes it as working. Bring all its "
                "records, or close the action if it was restored before that review.",
            )


def of_proposals(study: Study, proposals: Sequence[Comparison]) -> Iterator[Finding]:
    lacks = {
        "a disproportion_factor": any(each.factor is None for each in proposals),
        "frequencies, and a cost_of_harm for the severity of every outcome": any(
            each.benefit is None for each in proposals
        ),
    }
    if lacking := [words for words, holds in lacks.items() if holds]:
        message = f"the proposals cannot be judged by cost without {' and '.join(lacking)}."
        yield study.document.finding(("review", "proposals"), message)
