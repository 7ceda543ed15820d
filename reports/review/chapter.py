"""A review as the blocks of a report: what is wrong, how much it matters, and what to do."""

from collections.abc import Iterator
from pathlib import Path

from bowtie.review.history import STATES
from bowtie.review.records import REASONS
from bowtie.review.results import Review
from bowtie.rounding import rounded, rounded_range
from reports.document import Block, Bullets, Cell, Figure, Heading, Note, Paragraph, Span, Table
from reports.document.blocks import Text
from reports.document.layout import SHEET_ROOM_MM
from reports.review import barrier_tables, follow_up, plots, wording
from reports.review.barrier_tables import TONES, two_lines

_ROWS_SHOWN = 30

_METHOD = (
    "A trial is a test or a demand. The interval of a failure fraction is Clopper and Pearson's, "
    "two-sided at 95%. A barrier meets its standard if the one-sided 95% upper bound is within "
    "it, fails if the lower bound is above it, and is unproven otherwise.",
    "A barrier has the state of its worst tag. Only a restoration ends an impairment. A failed "
    "test or demand ends with a restoration, or with a later pass on the same tag. Only a test "
    "ends being overdue.",
    "The evidenced value is the study's, updated with the trials by Bayes' rule: beta for "
    "fractions, gamma for rates. A barrier with no trials keeps its value, which is then an "
    "assumption still. Unless the study says otherwise, every failure is charged to the barrier "
    "itself, and its escalation factors count on top.",
    "Today's risk takes a barrier as lost if any one of its tags is impaired.",
    "In an incident, a barrier that was not effective counts as a failed demand.",
)


def review_blocks(review: Review, *, standalone: bool = False) -> list[Block]:
    """The review as a chapter of the permit report or, if `standalone`, as a page of its own."""
    sections = {
        "Findings": [*_findings(review), *_diagram(review, standalone)],
        "Risk from design to today": _risk(review),
        "Actions": follow_up.actions(review),
        "Barrier performance": barrier_tables.performance(review),
        "Values as evidenced": barrier_tables.values(review),
        "Proposed barriers": follow_up.proposals(review),
        "Incidents": follow_up.incidents(review),
        "Records and method": [*_records(review), *(_audit_trail(review) if standalone else ())],
    }
    blocks: list[Block] = []
    for number, (title, section) in enumerate(sections.items()):
        if content := list(section):
            blocks += [Heading(title, 1 if standalone else 2, f"review-{number}"), *content]
    return blocks


def _findings(review: Review) -> Iterator[Block]:
    if review.bare_lines:
        lines = "\n".join(map(wording.bare_line, review.bare_lines))
        yield Note("Lines with no working barrier", lines, "bad")
    if outage := review.outage:
        title = f"{wording.outage_question(review)} {outage.answer.capitalize()}"
        yield Note(title, "\n".join(outage.reasons), TONES[outage.answer])
    if faults := wording.critical_faults(review):
        yield Note("Critical barriers that need attention", "\n".join(faults), "bad")
    if uncounted := wording.uncounted_faults(review):
        text = f'{uncounted}. Check them under "Records and method".'
        yield Note("Failures or impairments that are not counted", text, "caution")
    states = [barrier.state for barrier in review.barriers.values()]
    counts = ", ".join(f"{states.count(s)} {wording.state(s)}" for s in STATES if s in states)
    counts = counts.replace("no records", "with no records")
    yield Paragraph(
        f"On {review.as_of}, the {len(states)} barriers stand as follows: {counts or 'none'}. "
        f"Trials are counted from {review.window.first}. {wording.basis(review)}"
    )
    yield Table(
        "The risk as designed, as the records show it, and with the impaired barriers out",
        ["", "Verdict", "Total risk", "Against design", "Top event"],
        [
            [
                Span(wording.PICTURES[name], "strong"),
                Cell(picture.verdict or "no limit", TONES.get(picture.verdict)),
                rounded(picture.total_risk, 3),
                wording.growth(review, picture.total_risk).replace("x", "×"),
                rounded_range(picture.top_event.figure),
            ]
            for name, picture in review.pictures.items()
        ],
        note=f"Total risk is {review.designed.total_risk_meaning}.",
    )
    if first := [action for action in review.actions if action.is_open][:3]:
        yield Paragraph(Span("What to do first", "strong"))
        yield Bullets([action.text for action in first])


def _diagram(review: Review, standalone: bool) -> Iterator[Block]:
    # Imported here, so that a summary on the terminal does not wait for the fonts.
    from reports.diagram import draw, draw_sheets

    caption = f"The bow-tie on {review.as_of}, with the state of each barrier"
    if standalone:
        yield Figure(f"{caption}. Click a barrier for its records", draw(review).svg(), "diagram")
        return
    sheets = draw_sheets(review, SHEET_ROOM_MM)
    for number, sheet in enumerate(sheets, start=1):
        yield Figure(caption + f", sheet {number}" * (len(sheets) > 1), sheet.svg(), sheet=True)


def _risk(review: Review) -> Iterator[Block]:
    if not review.designed.outcomes:
        return
    ranked = {
        name: {outcome.id: (rank, outcome) for rank, outcome in enumerate(picture.outcomes, 1)}
        for name, picture in review.pictures.items()
    }
    known = {o.id: o for picture in (review.today, review.designed) for o in picture.outcomes}
    rows = []
    for name, outcome in known.items():
        limit = f"limit {rounded(outcome.limit)}" if outcome.limit else ""
        cells: list[Cell | Text] = [two_lines(outcome.label, limit)]
        for outcomes in ranked.values():
            if name not in outcomes:
                cells.append("not softened")
                continue
            rank, each = outcomes[name]
            below = ", ".join(filter(None, (f"rank {rank}", each.verdict)))
            cells.append(Cell(two_lines(rounded(each.figure.peak), below), TONES.get(each.verdict)))
        rows.append(cells)
    yield Table(
        "The outcomes, today's worst first",
        ["Outcome", *(wording.PICTURES[name] for name in ranked)],
        rows,
        note="Figures are peaks. The rank is by frequency over the limit, or else by risk.",
    )
    yield Figure("The worst outcomes: the peak, and the range of each", plots.outcomes(review))


def _records(review: Review) -> Iterator[Block]:
    yield Paragraph(wording.rows(review))
    if review.set_aside:
        shown = wording.worst_set_aside(review, _ROWS_SHOWN)
        more = len(review.set_aside) - len(shown)
        yield Table(
            "Rows that are not counted, failures and impairments first",
            ["Why", "Where", "Row"],
            [
                [
                    REASONS[r.reason],
                    _short(review, r.place),
                    two_lines(r.text[:200], _short(review, r.remark)),
                ]
                for r in shown
            ],
            note=f"The review's workbook and JSON list {more:,} more." if more else "",
        )
    yield Paragraph(Span("Method", "strong"))
    yield Bullets(_METHOD)


def _short(review: Review, text: str) -> str:
    """With files named without their folders, where the name alone tells them apart."""
    names = {path: Path(path).name for path in (str(review.study.path), *review.checksums)}
    for path, name in names.items():
        if list(names.values()).count(name) == 1:
            text = text.replace(path, name)
    return text


def _audit_trail(review: Review) -> Iterator[Block]:
    """The permit report has chapters of its own for these."""
    if review.warnings:
        yield Paragraph(Span("Warnings", "strong"))
        yield Bullets([_short(review, str(warning)) for warning in review.warnings])
    files = {**review.study.checksums, **review.checksums}
    yield Table(
        "The files that were read",
        ["File", "SHA-256, first 16 digits"],
        [[name, checksum[:16]] for name, checksum in files.items()],
    )
