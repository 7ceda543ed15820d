"""The first chapter: the verdict, and what a reader must know before relying on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from bowtie.results import Assessment, Outcome
from bowtie.rounding import counted
from bowtie.study import Node
from reports.document import Block, Bullets, Heading, Note, Paragraph, Ref, Span, Table
from reports.permit import own_text, wording
from reports.permit.wording import Words, inline, listed, named, series
from reports.plots_ranges import percent

if TYPE_CHECKING:
    from bowtie.review.results import Review

_OUTCOMES_SHOWN = 12
_LEADERS = 3

_GROUNDS = {
    "intolerable": "For {}, even the lower end of the range is above the tolerable frequency.",
    "likely": "For {}, the most plausible value is above the tolerable frequency, though the "
    "lower end of the range is not.",
    "unproven": "For {}, the range reaches past the tolerable frequency, so the risk is not "
    "shown to be tolerable.",
    None: "For {}, the study sets no tolerable frequency.",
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
    sentences = list(_grounds(assessment))
    tone = wording.TONES[assessment.verdict]
    if missed := sum(result.verdict != "meets" for result in assessment.reliabilities.values()):
        verb = "analysis does not meet its" if missed == 1 else "analyses do not meet their"
        sentences.append(f"Apart from this verdict, {missed} structural {verb} target.")
    worst = (assessment.pessimistic or assessment).verdict
    if worst != assessment.verdict:
        sentences.append(f"With the disputed ratings at their worst, the verdict is {worst}.")
    if tone == "good" and (missed or worst != assessment.verdict):
        tone = "caution"
    return Note(f"{title}: {assessment.verdict}", " ".join(sentences), tone)


def _grounds(assessment: Assessment) -> Iterator[str]:
    """Which outcomes the verdict rests on."""
    if assessment.verdict == "tolerable":
        yield "Every outcome is within its tolerable frequency, even at the upper end of its range."
        return
    codes, groups = wording.outcome_codes(assessment), defaultdict(list)
    for outcome in assessment.outcomes:
        likely = outcome.verdict == "unproven" and (outcome.over_limit or 0) > 1
        groups["likely" if likely and assessment.exact else outcome.verdict].append(outcome)
    for key, ground in _GROUNDS.items():
        if found := [codes[outcome.id] for outcome in groups[key]]:
            which = f"outcome{'s' * (len(found) > 1)} {series(found)}"
            yield ground.format(
                which if len(found) <= _OUTCOMES_SHOWN else f"{len(found):,} outcomes"
            )
    if within := len(groups["tolerable"]):
        yield f"The other {'outcome is' if within == 1 else f'{within:,} outcomes are'} tolerable."


def _reviewed(review: "Review") -> Note:
    """The records may tell against the design, which the summary must not hide."""
    today, faults, bare = review.today, len(review.critical_faults), len(review.bare_lines)
    figure = inline(today.top_event.figure, exact=today.exact)
    unit = " times a year" * (today.top_event.frequency is not None)
    text: Words = [
        "All else in this summary is for the barriers as designed. By their records, and "
        f"with the impaired ones out, the top event comes to {figure}{unit}. "
        f"{_have(faults, 'critical barrier', 'need', 'needs')} attention, and "
        f"{_have(bare, 'line', 'have', 'has').lower()} lost every barrier",
        *_see("review"),
    ]
    title = f"As operated on {review.as_of}" + f": {today.verdict}" * bool(today.verdict)
    return Note(title, text, "bad" if faults or bare else wording.TONES.get(today.verdict, "plain"))


def _have(count: int, noun: str, plural: str, singular: str) -> str:
    """
    >>> [_have(count, "line", "have", "has") for count in range(3)]
    ['No line has', '1 line has', '2 lines have']
    """
    subject = counted(count, noun) if count else f"No {noun}"
    return f"{subject} {plural if count > 1 else singular}"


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
        losses = [
            Span(
                f"{study.name(Node('barrier', name))} "
                f"({wording.factor(barrier.if_lost.total_risk / assessment.total_risk)})",
                link=f"barrier:{name}",
            )
            for name, barrier in list(assessment.barriers.items())[:_LEADERS]
        ]
        yield [
            "Leading barriers, by what their loss does to the total risk: ",
            *listed(losses, "; "),
            *_see("importance"),
        ]
    if results := assessment.reliabilities:
        short = [named(study, node) for node, r in results.items() if r.verdict != "meets"]
        met = f"{len(results) - len(short)} of {len(results)}"
        others: Words = [", but not in: ", *listed(short, "; ")] if short else []
        yield [
            f"The target reliability is met in {met} structural analyses",
            *others,
            *_see("structures"),
        ]


def _reservations(assessment: Assessment) -> Iterator[Words]:
    if _rests_on_default_scales(assessment):
        yield [
            "Some inputs are ratings, which are turned into frequencies and probabilities by "
            "default scales. These are assumptions, and are not calibrated to this site",
            *_see("scales"),
        ]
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


def _rests_on_default_scales(assessment: Assessment) -> bool:
    rated = (node for node, value in assessment.values.events.items() if value.origin == "rated")
    used = {"barrier" if node.kind == "barrier" else "threat" for node in rated}
    own = assessment.study.content.scales.model_fields_set
    return assessment.basis == "probability" and bool(used - own)


def _see(key: str) -> Words:
    return [" (", Ref(key), ")."]
