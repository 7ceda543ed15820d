"""The first chapter: the verdict, and what a reader must know before relying on it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from bowtie.results import Assessment, Outcome
from bowtie.rounding import rounded
from bowtie.study import Node
from reports.document import Block, Bullets, Heading, Note, Paragraph, Ref, Span, Table
from reports.permit import own_text, wording
from reports.permit.wording import Words, counted, inline, listed, named, series
from reports.plots_ranges import percent

if TYPE_CHECKING:
    from bowtie.review.results import Review

_OUTCOMES_SHOWN = 12
_LEADERS = 3

_MEANINGS = {
    "tolerable": "Every outcome stays within its tolerable frequency, even at the upper end of "
    "its range.",
    "unproven": "No outcome clearly exceeds its tolerable frequency, but at least one may: its "
    "range reaches past its limit, or it has none.",
    "intolerable": "At least one outcome exceeds its tolerable frequency, even at the lower end of "
    "its range.",
}


def summary_chapter(
    assessment: Assessment, review: "Review | None", points: Sequence[Words]
) -> Iterator[Block]:
    """`points` are those that other chapters add to the findings."""
    yield Heading("Summary and verdict")
    yield _verdict(assessment, "Verdict as designed" if review else "Verdict")
    if review:
        yield _reviewed(review)
    if assessment.out_of_service:
        barriers = [assessment.study.name(Node("barrier", b)) for b in assessment.out_of_service]
        text = f"All results in this report are without: {'; '.join(barriers)}."
        yield Note("Barriers out of service", text, "caution")
    yield Paragraph(_subject(assessment))
    if assessment.outcomes:
        yield _outcomes(assessment)
    yield Heading("Main findings", 2)
    yield Bullets([*_findings(assessment), *_reservations(assessment), *points])
    yield Heading("The authors' conclusions", 2)
    yield from own_text.prose(assessment.study, "conclusions")


def _verdict(assessment: Assessment, title: str) -> Note:
    if assessment.basis == "index":
        return Note(
            "No verdict: the basis is an index",
            "The figures in this report compare options. They are not probabilities, and are not "
            "judged against tolerable frequencies.",
        )
    if assessment.verdict is None:
        return Note(
            "No verdict: no tolerable frequency applies",
            "Risk levels only compare outcomes. They do not accept them: a catastrophe can come "
            "out as low.",
            "caution",
        )
    counts = Counter(outcome.verdict or "without a limit" for outcome in assessment.outcomes)
    tally = series([f"{count} {verdict}" for verdict, count in counts.items()])
    text = f"{_MEANINGS[assessment.verdict]} Outcomes: {tally}."
    if missed := sum(result.verdict != "meets" for result in assessment.reliabilities.values()):
        text += f" Structural analyses that do not meet their own target: {missed}."
    if (worst := assessment.pessimistic) and worst.verdict != assessment.verdict:
        text += f" With the disputed ratings at their worst, the verdict is {worst.verdict}."
    return Note(f"{title}: {assessment.verdict}", text, wording.TONES[assessment.verdict])


def _reviewed(review: "Review") -> Note:
    """The records may tell against the design, which the summary must not hide."""
    today, faults, bare = review.today, len(review.critical_faults), len(review.bare_lines)
    figure = inline(today.top_event.figure, exact=today.exact)
    unit = " times a year" * (today.top_event.frequency is not None)
    text: Words = [
        "All else in this summary is for the barriers as designed. By their records, and "
        f"with the impaired ones out, the top event comes to {figure}{unit}. Critical barriers "
        f"that need attention: {faults}. Lines with no working barrier: {bare}",
        *_see("review"),
    ]
    title = f"As operated on {review.as_of}" + f": {today.verdict}" * bool(today.verdict)
    return Note(title, text, "bad" if faults or bare else wording.TONES.get(today.verdict, "plain"))


def _subject(assessment: Assessment) -> Words:
    content = assessment.study.content
    parts = [
        counted(len(content.threats), "threat"),
        counted(len(assessment.barriers), "barrier"),
        counted(len(content.consequences), "consequence"),
    ]
    return [
        "This report assesses the top event ",
        Span(content.top_event, "strong"),
        ", which arises from the hazard ",
        Span(content.hazard, "strong"),
        f". Its bow-tie has {series(parts)}, and is evaluated on the {assessment.basis} basis. "
        "Each result is given by its most plausible value, the peak, and its range. Any verdict "
        "is against the study's own limits, and is no statement of legal compliance.",
    ]


def _outcomes(assessment: Assessment) -> Table:
    shown = [
        outcome
        for place, outcome in enumerate(assessment.outcomes)
        if place < _OUTCOMES_SHOWN or outcome.verdict in ("unproven", "intolerable")
    ]
    codes, study, exact = wording.outcome_codes(assessment), assessment.study, assessment.exact
    columns: dict[str, list] = {
        "No.": [codes[outcome.id] for outcome in shown],
        "Outcome": [wording.outcome_name(study, outcome) for outcome in shown],
        "Severity": [wording.severity(outcome) for outcome in shown],
        wording.unit(assessment): [
            wording.ranged(outcome.figure, exact=exact, limit=outcome.limit) for outcome in shown
        ],
    }
    if assessment.verdict:
        columns["Limit"] = [_limit(outcome) for outcome in shown]
        columns["Verdict"] = [wording.verdict_cell(outcome.verdict) for outcome in shown]
        caption = "Outcomes against their tolerable frequencies, in order of peak over limit"
    else:
        columns["Risk level"] = [outcome.level for outcome in shown]
        caption = "Outcomes, highest risk first"
    rest = len(assessment.outcomes) - len(shown)
    note: Words = [f"The other {counted(rest, 'outcome')}: see ", Ref("outcomes"), "."]
    rows = list(zip(*columns.values(), strict=True))
    return Table(caption, list(columns), rows, note=note if rest else "")


def _limit(outcome: Outcome) -> str:
    return wording.stated(outcome.limit) if outcome.limit else wording.NOTHING


def _findings(assessment: Assessment) -> Iterator[Words]:
    study, bare = assessment.study, assessment.without_barriers
    start, end = (
        ("has the index", "") if assessment.basis == "index" else ("occurs", " times a year")
    )
    yield [
        f"The top event {start} {inline(assessment.top_event.figure, exact=assessment.exact)}{end} "
        f"with barriers, and {inline(bare.top_event.figure, exact=bare.exact)} without them."
    ]
    threats = [
        Span(f"{study.name(Node('threat', name))} ({percent(t.share)})", link=f"threat:{name}")
        for name, t in list(assessment.threats.items())[:_LEADERS]
        if t.share
    ]
    if threats:
        yield [
            "Leading threats, by share of the top event: ",
            *listed(threats, "; "),
            *_see("shares"),
        ]
    if assessment.barriers and assessment.total_risk:
        name, barrier = next(iter(assessment.barriers.items()))
        factor = rounded(barrier.if_lost.total_risk / assessment.total_risk)
        yield [
            "The barrier that matters most: ",
            named(study, Node("barrier", name)),
            f". Its loss multiplies the total risk by {factor}",
            *_see("importance"),
        ]
    if results := assessment.reliabilities:
        short = [named(study, node) for node, r in results.items() if r.verdict != "meets"]
        text = f"Structural analyses that meet their target: {len(results) - len(short)} of "
        others: Words = [". Not met: ", *listed(short, "; ")] if short else []
        yield [f"{text}{len(results)}", *others, *_see("structures")]


def _reservations(assessment: Assessment) -> Iterator[Words]:
    if worst := assessment.pessimistic:
        figure = inline(worst.top_event.figure, exact=worst.exact)
        verdict = f", and the verdict is {worst.verdict}" if worst.verdict else ""
        yield [
            "Some ratings are disputed. With each of them at its most pessimistic, the top event "
            f"comes to {figure}{verdict}",
            *_see("disputes"),
        ]
    if not assessment.exact:
        yield [
            "The logic is too entangled to evaluate exactly. Figures marked ≤ and ≥ are "
            "guaranteed bounds; shares, factors and ranks are derived from those bounds."
        ]
    if any(result.is_bound for result in assessment.reliabilities.values()):
        yield [
            "A structural probability is known only as an upper bound. So is every result that "
            "rests on it",
            *_see("structures"),
        ]


def _see(key: str) -> Words:
    return [" (", Ref(key), ")."]
