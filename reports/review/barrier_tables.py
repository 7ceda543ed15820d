"""The report's tables and plots about single barriers."""

from collections.abc import Iterator

from bowtie.review.action_list import NO_TAG
from bowtie.review.history import TagHistory
from bowtie.review.performance import Performance
from bowtie.review.results import Review
from bowtie.rounding import rounded, rounded_range
from reports.document import Block, Cell, Figure, Span, Table
from reports.document.blocks import Text, Tone
from reports.review import plots, wording

TONES: dict[str | None, Tone] = {
    **dict.fromkeys(("in_service", "meets", "tolerable", "yes", "closed"), "good"),
    **dict.fromkeys(("overdue", "no_records", "unproven"), "caution"),
    **dict.fromkeys(("impaired", "fails", "intolerable", "no"), "bad"),
}
_PANELS_A_FIGURE = 6
_TRENDS_SHOWN = 24
_TAGS_SHOWN = 100


def two_lines(first: str, second: str) -> Text:
    return [first, Span(f"\n{second}", "muted")] if second else first


def performance(review: Review) -> Iterator[Block]:
    barriers = list(review.barriers.values())
    if not barriers:
        return
    yield Table(
        "The barriers by their records, first those that need attention",
        ["Barrier", "State", "Failures / trials", "Failed (95% interval)", "Verdict", "Days out"],
        [_performance(barrier) for barrier in barriers],
        note="Days out are those on which any of a barrier's tags was impaired.",
        row_keys=[f"review-barrier:{barrier.id}" for barrier in barriers],
    )
    tags: list[list[Text | Cell]] = [
        [barrier.name, tag or NO_TAG, Cell(wording.state(h.state), TONES.get(h.state)), _why(h)]
        for barrier in barriers
        for tag, h in barrier.tags.items()
        if h.cause or h.is_overdue or h.open_finding or (tag and h.state == "no_records")
    ]
    if tags:
        more = len(tags) - _TAGS_SHOWN
        note = f"The review's workbook lists {more:,} more." if more > 0 else ""
        header = ["Barrier", "Tag", "State", "Why"]
        yield Table("Equipment that needs attention", header, tags[:_TAGS_SHOWN], note=note)
    tried = sorted((b for b in barriers if b.trials), key=lambda barrier: not barrier.failures)
    for start in range(0, min(len(tried), _TRENDS_SHOWN), _PANELS_A_FIGURE):
        caption = (
            f"The share of trials that failed in each {review.window.period}, with its 95% "
            "interval. The dashed line is the standard"
        )
        if start:
            caption = "The share of trials that failed, for further barriers"
        if len(tried) > _TRENDS_SHOWN:
            caption += ". The workbook has the trend of every barrier"
        yield Figure(caption, plots.trends(tried[start : start + _PANELS_A_FIGURE]))


def _performance(barrier: Performance) -> list[Text | Cell]:
    standard = "" if barrier.standard is None else f"at most {wording.percent(barrier.standard)}"
    if barrier.clean_tests_needed:
        standard += f"\n{barrier.clean_tests_needed:,} clean tests would prove it"
    tone = "bad" if barrier.is_failing else TONES.get(barrier.verdict)
    trend = wording.DIRECTIONS.get(barrier.direction or "", "")
    return [
        two_lines(barrier.name, "critical" if barrier.is_critical else ""),
        Cell(wording.state(barrier.state), TONES[barrier.state]),
        two_lines(f"{barrier.failures:,} / {barrier.trials:,}", trend),
        two_lines(wording.percent(barrier.tally.fraction), wording.interval(barrier.tally)),
        Cell(two_lines(wording.verdict(barrier), standard), tone),
        f"{barrier.days_impaired:,}" if barrier.last_record else "",
    ]


def _why(history: TagHistory) -> str:
    reasons = []
    if cause := history.cause:
        what = "Impaired" if cause.kind == "impairment" else f"Failed a {cause.kind}"
        reasons.append(f"{what} on {cause.day}" + (f": {cause.note[:200]}" if cause.note else ""))
    if history.is_overdue:
        due = history.next_test
        reasons.append(f"A test was due on {due}" if due else "No test is on record")
    if finding := history.open_finding:
        note = f": {finding.note[:200]}" if finding.note else ""
        reasons.append(f"Failed an {finding.kind} on {finding.day}{note}")
    return "\n".join(reasons) or "No record names this tag"


def values(review: Review) -> Iterator[Block]:
    updates = [
        (b, review.updates[name]) for name, b in review.barriers.items() if name in review.updates
    ]
    if not updates:
        return
    today = review.today.total_risk

    def if_lost(barrier: Performance) -> str:
        if barrier.state == "impaired":
            return "is out"
        return f"× {rounded(review.risk_if_lost[barrier.id] / today, 3)}" if today else ""

    yield Table(
        "Each barrier's own failure on demand, without its escalation factors",
        ["Barrier", "As designed", "As evidenced", "Update", "Today's risk if it is lost"],
        [
            [
                barrier.name,
                rounded_range(update.designed),
                rounded_range(update.evidenced),
                "no trials" if update.method == "none" else update.method,
                if_lost(barrier),
            ]
            for barrier, update in updates
        ],
    )
    rows = [
        [
            two_lines(barrier.name, equipment.voting),
            rounded_range(update.testing.rate),
            equipment.test_interval.text,
            wording.longest(update.testing.longest_as_designed),
            wording.longest(update.testing.longest_as_evidenced),
        ]
        for barrier, update in updates
        if update.testing and (equipment := review.study.content.barriers[barrier.id].equipment)
    ]
    if rows:
        yield Table(
            "The longest test intervals that meet the standard",
            [
                "Barrier",
                "Failures an hour, as evidenced",
                "Interval",
                "Longest as designed",
                "Longest as evidenced",
            ],
            rows,
            note="The longest intervals hold at the upper end of the failure rate.",
        )
