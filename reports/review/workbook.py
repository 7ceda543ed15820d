"""A review as a workbook. Its sheet of actions is the one that the next review takes over."""

from collections.abc import Iterable, Iterator, Sequence

from openpyxl import Workbook

from bowtie.review.action_list import HEADINGS, NO_TAG, STAGES
from bowtie.review.reading import FORM_MARK, RESULTS_MARK
from bowtie.review.records import REASONS
from bowtie.review.results import Review
from bowtie.tables.writing import Column, add_table, new_workbook, workbook_bytes
from reports.review import wording

MOST_ROWS_SET_ASIDE = 5_000
_SPARE_ACTIONS = 10
_SHARE, _SMALL, _MONEY, _DATE = "0.0%", "0.00E+00", "#,##0", "yyyy-mm-dd"

Columns = list[Column | str]
Rows = Iterable[Sequence[object]]


def review_workbook(review: Review) -> bytes:
    book = new_workbook(f"Barrier review of {review.study.title}")
    title = f"{review.study.title}: barrier review as of {review.as_of}"
    _sheet(
        book, "Summary", [Column("Subject", 30), Column("Finding", 110)], _summary(review), title
    )
    _actions(book, review)
    for add in (_barriers, _values, _risk, _tags, _trend, _proposals, _incidents, _set_aside):
        add(book, review)
    return workbook_bytes(book)


def _sheet(
    book: Workbook,
    name: str,
    columns: Columns,
    rows: Rows,
    title: str,
    note: str = "",
) -> None:
    if rows := list(rows):
        notes = [f"{note} {RESULTS_MARK}".strip()]
        add_table(book, name, columns, rows, title=title, notes=notes, filtered=name != "Summary")


def _numbers(number_format: str, *headings: str) -> list[Column]:
    return [Column(heading, 13, number_format, centred=True) for heading in headings]


def _summary(review: Review) -> Iterator[tuple[str, str]]:
    yield from (("No working barrier", wording.bare_line(bare)) for bare in review.bare_lines)
    if outage := review.outage:
        answer = f"{wording.outage_question(review)} {outage.answer.capitalize()}."
        yield "Out of service", " ".join([answer, *outage.reasons])
    yield from (("Critical barrier", fault) for fault in wording.critical_faults(review))
    for name, picture in review.pictures.items():
        total = picture.total_risk
        risk = f"total risk {total:.3g} ({wording.growth(review, total)} against design)"
        yield wording.PICTURES[name], f"{(picture.verdict or 'no verdict').capitalize()}; {risk}."
    yield "Total risk", f"This is {review.designed.total_risk_meaning}. {wording.basis(review)}"
    yield "Records", f"{wording.rows(review)} Trials are counted from {review.window.first}."
    yield from (("File", name) for name in review.checksums)
    yield from (("Warning", str(warning)) for warning in review.warnings)


def _actions(book: Workbook, review: Review) -> None:
    others = list(dict.fromkeys(name for a in review.actions for name in a.other_columns))
    styles = {
        "Rank": Column("Rank", 8, centred=True),
        "Action": Column("Action", 52),
        "Risk removed": Column("Risk removed", 12, _SHARE, centred=True),
        "Owner": Column("Owner", 20, entry=True),
        "Due": Column("Due", 12, _DATE, entry=True, centred=True),
        "Status": Column("Status", 12, choices=list(STAGES), entry=True),
        "Done on": Column("Done on", 12, _DATE, entry=True, centred=True),
        "Notes": Column("Notes", 28, entry=True),
        "Remark of the review": Column("Remark of the review", 28),
        "Tags": Column("Tags", 18),
        "Id": Column("Id", 24),
    }
    add_table(
        book,
        "Actions",
        [styles.get(name, name) for name in HEADINGS] + [Column(n, 20, entry=True) for n in others],
        [
            [
                rank,
                a.text,
                review.share_removed(a.risk_removed),
                *(a.owner, a.due, a.status, a.done_on, a.notes, a.remark, a.barrier),
                "; ".join(tag or NO_TAG for tag in a.tags),
                *(a.raised, a.last_seen, a.id),
                *(a.other_columns.get(name) for name in others),
            ]
            for rank, a in enumerate(review.actions, start=1)
        ],
        title="Actions, first those that remove the most of today's risk",
        notes=[
            "Keep the tinted cells up to date, and add actions of your own below. Give this file "
            "to the next review with --actions. Plan is open, do is in progress, check is done, "
            f"and act is closed or rejected. {FORM_MARK}"
        ],
        spare_rows=_SPARE_ACTIONS,
        filtered=True,
    )


def _barriers(book: Workbook, review: Review) -> None:
    columns: Columns = [
        *(Column("Barrier", 34), "Critical", "State", Column("Verdict", 14), "Trials", "Failures"),
        *_numbers("0.00%", "Failure fraction", "95% interval from", "to", "Standard"),
        *_numbers("0", "Clean tests needed", "Days impaired"),
        *("Trend", Column("Overdue tags", 22), Column("Impaired tags", 22), "Last record", "Id"),
    ]
    rows = (
        [
            *(b.name, "yes" if b.is_critical else "", wording.state(b.state), wording.verdict(b)),
            *(b.trials, b.failures, b.tally.fraction),
            *(b.tally.interval if b.trials else (None, None)),
            *(b.standard, b.clean_tests_needed, b.days_impaired if b.last_record else None),
            wording.DIRECTIONS.get(b.direction or ""),
            *("; ".join(tag or NO_TAG for tag in t) for t in (b.overdue_tags, b.impaired_tags)),
            *(b.last_record, b.id),
        ]
        for b in review.barriers.values()
    )
    _sheet(book, "Barriers", columns, rows, "Barriers, first those that need attention")


def _values(book: Workbook, review: Review) -> None:
    ends = [
        f"{when}, {end}" for when in ("Designed", "Evidenced") for end in ("lower", "peak", "upper")
    ]
    columns: Columns = [
        Column("Barrier", 34),
        *_numbers(_SMALL, *ends),
        "Update",
        *_numbers(_SMALL, "Total risk if lost"),
        *(Column(f"Longest test interval as {when}", 17) for when in ("designed", "evidenced")),
    ]
    rows = (
        [
            *(review.barriers[name].name, *u.designed, *u.evidenced, u.method),
            review.risk_if_lost[name],
            *map(wording.longest, u.testing[2:] if u.testing else ()),
        ]
        for name in review.barriers
        if (u := review.updates.get(name))
    )
    title = "Each barrier's own failure on demand, without its escalation factors"
    _sheet(book, "Values", columns, rows, title)


def _risk(book: Workbook, review: Review) -> None:
    columns: Columns = [
        *(Column("Case", 15), "Rank", Column("Outcome", 50), Column("Verdict", 14)),
        *_numbers(_SMALL, "Lower", "Peak", "Upper", "Limit"),
        Column("Level", 14),
    ]
    rows = (
        [wording.PICTURES[name], rank, o.label, o.verdict, *o.figure, o.limit, o.level]
        for name, picture in review.pictures.items()
        for rank, o in enumerate(picture.outcomes, start=1)
    )
    _sheet(book, "Risk", columns, rows, "The outcomes from design to today", wording.basis(review))


def _tags(book: Workbook, review: Review) -> None:
    columns: Columns = [
        *(Column("Barrier", 34), "Tag", "State"),
        *_numbers(_DATE, "Out since", "Last test", "Next test due", "Open finding"),
    ]
    rows = (
        [
            *(barrier.name, tag or NO_TAG, wording.state(h.state)),
            *(h.spells[-1].start if h.cause else None, h.last_test, h.next_test),
            h.open_finding.day if h.open_finding else None,
        ]
        for barrier in review.barriers.values()
        for tag, h in barrier.tags.items()
    )
    _sheet(book, "Tags", columns, rows, "Each piece of equipment")


def _trend(book: Workbook, review: Review) -> None:
    columns: Columns = [
        *(Column("Barrier", 34), "Period", "Trials", "Failures"),
        *_numbers("0.00%", "Failure fraction", "95% interval from", "to"),
    ]
    rows = (
        [barrier.name, period, *tally, tally.fraction, *(tally.interval if tally.trials else ())]
        for barrier in review.barriers.values()
        for period, tally in barrier.trend.items()
    )
    _sheet(book, "Trend", columns, rows, f"Trials and failures by {review.window.period}")


def _proposals(book: Workbook, review: Review) -> None:
    total = review.evidenced.total_risk
    columns: Columns = [
        Column("Proposal", 40),
        *_numbers(_SHARE, "Risk removed"),
        *_numbers(_MONEY, "Cost", "Harm averted", "At most"),
        *_numbers("0.0", "Cost / harm"),
        *(Column("Disproportion factor", 18), Column("Verdict", 26)),
    ]
    rows = (
        [
            *(p.name, p.risk_removed / total if total else None, p.cost, p.benefit),
            *(p.most_benefit, p.ratio, p.factor, wording.alarp(p)),
        ]
        for p in review.proposals
    )
    unit = review.study.content.review.currency
    note = (
        f"Against the risk as evidenced, over each proposal's life{f', in {unit}' if unit else ''}."
    )
    _sheet(book, "ALARP", columns, rows, "Proposed barriers against their cost", note)


def _incidents(book: Workbook, review: Review) -> None:
    columns: Columns = ["Incident", "Date", Column("Title", 30), "Barrier", "Tag", "State"]
    columns += [Column("Immediate cause", 36), Column("Root causes", 36)]
    rows = (
        [
            i.id,
            i.day,
            i.title,
            j.barrier,
            j.tag,
            j.state,
            j.immediate_cause,
            "; ".join(j.root_causes),
        ]
        for i in review.incidents
        for j in i.judgements
    )
    _sheet(book, "Incidents", columns, rows, "Incidents, barrier by barrier")
    causes = (
        [c.text, "yes" if c.recurs else "no", ", ".join(c.incidents), ", ".join(c.barriers)]
        for c in review.root_causes
    )
    columns = [Column("Root cause", 50), "Recurs", "Incidents", "Barriers"]
    _sheet(book, "Root causes", columns, causes, "Root causes, first those that recur")


def _set_aside(book: Workbook, review: Review) -> None:
    shown = wording.worst_set_aside(review, MOST_ROWS_SET_ASIDE)
    more = len(review.set_aside) - len(shown)
    _sheet(
        book,
        "Set aside",
        [Column("Why", 24), Column("Where", 36), Column("Row", 60), Column("Remark", 36)],
        ([REASONS[row.reason], row.place, row.text, row.remark] for row in shown),
        "Rows that are not counted, failures and impairments first",
        f"The JSON file lists {more:,} more." if more else "",
    )
