"""The chapter on what changed since an earlier revision."""

from collections.abc import Iterator
from dataclasses import replace

from bowtie.diff import Change, Comparison
from bowtie.results import Assessment, Outcome
from bowtie.rounding import counted
from reports.document import Block, Heading, Note, Paragraph, Ref, Span, Table
from reports.permit.wording import (
    NOTHING,
    Words,
    below,
    outcome_name,
    ranged,
    verdict_cell,
)


def changes_line(comparison: Comparison) -> Words:
    """For the summary."""
    before = comparison.before
    verdict = f", whose verdict was {before.verdict}" if before and before.verdict else ""
    text = f"{counted(len(comparison.changes), 'change')} since {_earlier(comparison)}{verdict} ("
    return [text, Ref("changes"), ")."]


def _earlier(comparison: Comparison) -> str:
    revision = comparison.old.content.document.revision
    return f"revision {revision}" if revision else "the earlier revision"


def changes_chapter(comparison: Comparison) -> Iterator[Block]:
    yield Heading(f"Changes since {_earlier(comparison)}", key="changes")
    if not comparison.changes:
        yield Paragraph("The two revisions say the same.")
        return
    before, after = comparison.before, comparison.after
    if before is None or after is None:
        text = "The earlier revision cannot be assessed, so its risks are not compared."
        yield Note("No comparison of risks", text, "caution")
    elif before.basis != after.basis:
        text = f"It went from {before.basis} to {after.basis}, so the figures do not compare."
        yield Note("The basis changed", text, "caution")
    else:
        yield _risks(comparison, before, after)
    rows = [
        [
            [Span(f"{change.kind.capitalize()} ", "strong"), change.subject, *below(change.name)],
            "\n".join(_without_names(change).lines("→")) or NOTHING,
            _with_signs(change.effect),
        ]
        # First those that moved a risk.
        for change in sorted(
            comparison.changes, key=lambda c: not any(m.words for m in c.moves or ())
        )
    ]
    note = "Each change is made alone to the earlier revision, so the effects do not add up."
    header = ["Item", "Values", "Effect by itself"]
    yield Table("What changed", header, rows, note=note)


def _without_names(change: Change) -> Change:
    """A report shows raters by their codes alone."""
    if change.key[0] != "experts":
        return change
    return replace(change, edits=tuple(edit for edit in change.edits if edit.key != ("name",)))


def _risks(comparison: Comparison, before: Assessment, after: Assessment) -> Table:
    def cells(outcome: Outcome | None, assessment: Assessment) -> list:
        if outcome is None:
            return [NOTHING, ""]
        figure = ranged(outcome.figure, exact=assessment.exact, limit=outcome.limit)
        return [figure, verdict_cell(outcome.verdict) if assessment.verdict else outcome.level]

    rows = [
        [
            [
                outcome_name((after if move.new else before).study, move.outcome),
                *below(_with_signs(move.words) or "unchanged"),
            ],
            *cells(move.old, before),
            *cells(move.new, after),
        ]
        for move in comparison.moves
    ]
    old, new = (ranged(side.top_event.figure, exact=side.exact) for side in (before, after))
    judged = ["Verdict" if side.verdict else "Risk level" for side in (before, after)]
    header = ["Outcome", "Earlier", judged[0], "Now", judged[1]]
    note = "Figures are indices." if after.basis == "index" else "Figures are times a year."
    return Table(
        "Effect of all the changes", header, [["Top event", old, "", new, ""], *rows], note=note
    )


def _with_signs(effect: str) -> str:
    """The console's ASCII, as it is printed."""
    return effect.replace("peak x ", "peak ×\u00a0")
