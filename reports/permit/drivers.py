"""Sensitivity: which threats, barriers, uncertainties and disputes drive the risk."""

from collections.abc import Iterator

from bowtie.results import Assessment
from bowtie.rounding import rounded
from bowtie.sensitivity import Swing, sensitivity
from bowtie.study import Node, Study
from bowtie.values import DISSENT, Progress
from reports.diagram import tags
from reports.document import Block, Figure, Heading, Paragraph, Ref, Table
from reports.permit import wording
from reports.permit.risk import comparison
from reports.permit.wording import NOTHING, listed, named, ranged, verdict_cell
from reports.plots_ranges import shares_plot, swings_plot

_PLOTTED = 12
_CUT_SETS_SHOWN = 10


def sensitivity_chapter(assessment: Assessment, progress: Progress | None) -> Iterator[Block]:
    yield Heading("Sensitivity")
    sections = {
        ("Share of each threat", "shares"): _shares(assessment),
        ("Importance of each barrier", "importance"): _importance(assessment),
        ("Uncertain inputs", ""): _uncertainty(assessment, progress),
        ("Leading cut sets", ""): _cut_sets(assessment),
        ("Disputed ratings", "disputes"): _disputes(assessment),
    }
    for (title, key), section in sections.items():
        if blocks := list(section):
            yield Heading(title, 2, key)
            yield from blocks


def _shares(assessment: Assessment) -> Iterator[Block]:
    threats = assessment.threats.items()
    shares = [(assessment.study.name(Node("threat", name)), t.share) for name, t in threats]
    if len(shares) > _PLOTTED + 1:
        rest = shares[_PLOTTED:]
        shares[_PLOTTED:] = [(f"The other {len(rest):,} threats", sum(s for _, s in rest))]
    is_index = assessment.basis == "index"
    whole = "the summed centroids of the lines" if is_index else "the top event's peak frequency"
    yield Paragraph(
        [
            Ref("shares-plot"),
            f" divides {whole} among the threats, from the last column of ",
            Ref("threat"),
            ".",
        ]
    )
    yield Figure("Share of each threat, after its barriers", shares_plot(shares), "shares-plot")


def _importance(assessment: Assessment) -> Iterator[Block]:
    if not assessment.barriers:
        return
    study, total, exact = assessment.study, assessment.total_risk, assessment.exact
    yield Paragraph(
        "Each barrier is taken in turn as lost, and as perfect, wherever it stands. The total risk "
        f"is {assessment.total_risk_meaning}. As assessed it is {rounded(total)}."
        + " Factors are ratios of bounds, and only a guide."
        * (not exact)
    )
    swings, numbers = [], tags(study)
    rows: list[list] = []
    for name, barrier in assessment.barriers.items():
        node, cases = Node("barrier", name), (barrier.if_perfect, barrier.if_lost)
        perfect, lost = (case.total_risk / (total or 1) for case in cases)
        swings.append((study.name(node), perfect, lost))
        rows.append(
            [
                numbers[node],
                named(study, node),
                *(wording.factor(ratio) if total else NOTHING for ratio in (perfect, lost)),
                ranged(barrier.if_lost.top_event, exact=exact),
                *([verdict_cell(barrier.if_lost.verdict)] if assessment.verdict else []),
            ]
        )
    if total:
        plot = swings_plot(
            swings[:_PLOTTED], 1, "Factor on the total risk", ("If perfect", "If lost")
        )
        yield Figure("The barriers whose loss raises the total risk most", plot)
    top = f"Top event if lost, {wording.unit(assessment).lower()}"
    header = ["No.", "Barrier", "Total risk if perfect", "Total risk if lost", top]
    header += ["Verdict if lost"] * bool(assessment.verdict)
    yield Table("Importance of the barriers", header, rows)


def _uncertainty(assessment: Assessment, progress: Progress | None) -> Iterator[Block]:
    # With bounds, a swing would be the bounds' width and not the input's effect.
    possible = [outcome for outcome in assessment.outcomes if outcome.figure.peak]
    if not (assessment.exact and possible):
        return
    # The upper end decides a verdict. Without limits, the first outcome has the highest risk.
    outcome = max(possible, key=lambda o: o.figure.upper / o.limit if o.limit else 0)
    study, code = assessment.study, wording.outcome_codes(assessment)[outcome.id]
    swings, tried, uncertain = sensitivity(assessment, outcome, progress)
    if not swings:
        return
    chosen = (
        "whose upper end stands worst against its limit" if outcome.limit else "of highest risk"
    )
    some = f" Of {uncertain:,} uncertain inputs, the {tried} of the leading threats and barriers "
    yield Paragraph(
        [
            "In ",
            Ref("swings"),
            " one input at a time moves across its range, while the others stay at their peaks. "
            f"It follows the outcome {chosen}. "
            "The longest bars show where better evidence would narrow the result most."
            + f"{some}were tried."
            * (tried < uncertain),
        ]
    )
    bars = [(_input_name(study, s), s.figure.lower, s.figure.upper) for s in swings[:_PLOTTED]]
    sides = ("Input at its best", "Input at its worst")
    yield Figure(
        f"Effect of each input's range on {code}, {wording.outcome_name(study, outcome)}",
        swings_plot(bars, outcome.figure.peak, wording.unit(assessment), sides, outcome.limit),
        "swings",
    )


def _input_name(study: Study, swing: Swing) -> str:
    node = swing.node
    if node.kind == "common cause":
        return f"Dependence: {study.content.common_causes[node.id].name or node.id}"
    kind = "condition" if node.kind == "consequence" else node.kind
    return f"{'Dependence' if swing.is_dependence else kind.capitalize()}: {study.name(node)}"


def _cut_sets(assessment: Assessment) -> Iterator[Block]:
    if not assessment.cut_sets:
        return
    yield Paragraph(
        "A cut set is a least set of events and barrier failures that brings about the top event. "
        "One with a single member has nothing to stop it."
    )
    study, rows = assessment.study, []
    for place, cut in enumerate(assessment.cut_sets[:_CUT_SETS_SHOWN], start=1):
        occur = [named(study, node) for node in cut.members if node.kind != "barrier"]
        fail = [named(study, node) for node in cut.members if node.kind == "barrier"]
        rows.append([str(place), listed(occur, "; "), listed(fail, "; "), ranged(cut.probability)])
    value = "Index" if assessment.basis == "index" else "Probability in a year"
    yield Table("The likeliest cut sets", ["No.", "What occurs", "What fails", value], rows)


def _disputes(assessment: Assessment) -> Iterator[Block]:
    if assessment.pessimistic is None:
        return
    yield Paragraph(
        [
            f"Pooling hides dissent. The items whose ratings span {DISSENT} steps or more are "
            "marked in ",
            Ref("ratings"),
            ". The pessimistic result takes each of them at the highest rating that it was given.",
        ]
    )
    pictures = {"Pooled": assessment, "Pessimistic": assessment.pessimistic}
    yield comparison(assessment, "Results with the disputed ratings at their worst", pictures)
