"""The short summary of a barrier review."""

import textwrap

from bowtie.review.needs import tag_list
from bowtie.review.records import REASONS
from bowtie.review.results import Review
from bowtie.rounding import counted, rounded, rounded_range
from bowtie_cli.console import print_table, say
from reports.review import wording

_BARRIERS_SHOWN = 25
_OUTCOMES_SHOWN = 6
_ACTIONS_SHOWN = 6
_ROWS_SHOWN = 5
_WIDTH = 100


def print_review(review: Review) -> None:
    """Lines with no working barrier first, since they cannot wait."""
    say(f"{review.study.title}: barrier review as of {review.as_of}")
    _print_list("LINES WITH NO WORKING BARRIER", list(map(wording.bare_line, review.bare_lines)))
    if outage := review.outage:
        _print_list(f"{wording.outage_question(review)} {outage.answer.upper()}", [*outage.reasons])
    _print_list("Critical barriers that need attention", wording.critical_faults(review))
    _print_risk(review)
    _print_barriers(review)
    _print_actions(review)
    _print_list(
        "Proposals",
        [
            f"{each.name}: {wording.alarp(each)}"
            + (f" ({wording.cost_ratio(each)})" if each.ratio else "")
            for each in review.proposals
        ],
    )
    _print_list(
        "Root causes that recur",
        [
            f"{cause.text} ({counted(len(cause.incidents), 'incident')}, "
            f"{counted(len(cause.barriers), 'barrier')})"
            for cause in review.root_causes
            if cause.recurs
        ],
    )
    _print_rows(review)


def _print_list(title: str, items: list[str]) -> None:
    if items:
        say(f"\n{title}")
    for item in items:
        say(textwrap.fill(item, _WIDTH, initial_indent="  ", subsequent_indent="     "))


def _print_risk(review: Review) -> None:
    say(f"\n{wording.basis(review)}")
    print_table(
        ["Risk", "Verdict", "Total", "Against design", "Top event"],
        [
            [
                wording.PICTURES[name],
                picture.verdict or "no limit",
                rounded(picture.total_risk, 3),
                wording.growth(review, picture.total_risk),
                rounded_range(picture.top_event.figure),
            ]
            for name, picture in review.pictures.items()
        ],
    )
    if not review.today.outcomes:
        return
    cells = [
        {o.id: f"#{rank}  {rounded(o.figure.peak)}" for rank, o in enumerate(picture.outcomes, 1)}
        for picture in review.pictures.values()
    ]
    say()
    print_table(
        [
            "Outcome (rank, peak)",
            *(wording.PICTURES[name] for name in review.pictures),
            "Verdict today",
        ],
        [
            [o.label, *(column.get(o.id, "") for column in cells), o.verdict or "no limit"]
            for place, o in enumerate(review.today.outcomes)
            if place < _OUTCOMES_SHOWN or o.verdict in ("unproven", "intolerable")
        ],
        widest=44,
    )


def _print_barriers(review: Review) -> None:
    # A barrier that needs attention is never left off the list.
    shown = [
        barrier
        for place, barrier in enumerate(review.barriers.values())
        if place < _BARRIERS_SHOWN or barrier.faults
    ]
    say()
    print_table(
        ["Barrier", "State", "Failed", "95% interval", "Verdict", "Tests to prove", "Days out"],
        [
            [
                b.id,
                wording.state(b.state),
                f"{b.failures} of {b.trials}",
                wording.interval(b.tally),
                wording.verdict(b),
                b.clean_tests_needed or "",
                b.days_impaired if b.last_record else "",
            ]
            for b in shown
        ],
        widest=24,
    )
    if len(shown) < len(review.barriers):
        say(f"... and {len(review.barriers) - len(shown)} more, in the report and in --json.")
    for b in shown:
        notes = [f"overdue: {tag_list(b.overdue_tags)}"] if any(b.overdue_tags) else []
        notes += [b.direction] if b.direction in ("worsening", "improving") else []
        testing = review.updates[b.id].testing if b.id in review.updates else None
        if testing and testing.longest_as_evidenced is not None:
            notes.append(
                f"longest test interval: {wording.longest(testing.longest_as_designed)} as "
                f"designed, {wording.longest(testing.longest_as_evidenced)} as evidenced"
            )
        if notes:
            say(f"  {b.id}: {'; '.join(notes)}")


def _print_actions(review: Review) -> None:
    actions = [action for action in review.actions if action.is_open]
    items = []
    for rank, action in enumerate(actions[:_ACTIONS_SHOWN], start=1):
        share = wording.percent(review.share_removed(action.risk_removed))
        # What an overdue test may hide comes on top of today's risk.
        effect = "rules out {} more risk" if action.kind == "test" else "removes {} of the risk"
        facts = (
            share and effect.format(share),
            action.owner,
            action.due and f"due {action.due}",
            wording.status(review, action),
        )
        items.append(f"{rank}. {action.text} [{'; '.join(map(str, filter(None, facts)))}]")
    if len(actions) > _ACTIONS_SHOWN:
        items.append(
            f"... and {len(actions) - _ACTIONS_SHOWN} more, in the workbook and in --json."
        )
    _print_list("What to do first", items)


def _print_rows(review: Review) -> None:
    say(f"\nTrials are counted from {review.window.first}.\n{wording.rows(review)}")
    shown = wording.worst_set_aside(review, _ROWS_SHOWN)
    for row in shown:
        say(f"  {row.place}: {REASONS[row.reason]}")
    if len(shown) < len(review.set_aside):
        say(
            f"  ... and {len(review.set_aside) - len(shown):,} more, in the workbook and in --json."
        )
