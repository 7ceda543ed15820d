"""The results: outcomes against their limits, the risk matrix, and the ranking."""

from collections.abc import Iterator

import fuzzy
from bowtie.assessment import alpha_cut
from bowtie.results import Assessment, RiskPicture
from bowtie.rounding import rounded
from bowtie.schema.elements import CATEGORIES
from bowtie.study import Node
from reports.document import Block, Figure, Heading, Paragraph, Ref, Table
from reports.permit import wording
from reports.permit.wording import NOTHING, below, outcome_codes, outcome_name, ranged, verdict_cell
from reports.plots_matrix import matrix_plot
from reports.plots_membership import Membership, membership_plot
from reports.plots_ranges import Judged, tolerability_plot

_OUTCOMES_PLOTTED = 20
_RISKS_A_FIGURE = 9
_RISKS_PLOTTED = 27
_ALPHAS = (0.15, 0.35, 0.55, 0.8)


def risk_chapter(assessment: Assessment) -> Iterator[Block]:
    if not assessment.outcomes:
        return
    yield Heading("Risk")
    yield Heading("Outcomes with and without barriers", 2)
    bare = assessment.without_barriers
    yield Paragraph(
        [
            Ref("outcomes"),
            " shows what the barriers achieve. It sets each outcome beside what it would be if "
            "every barrier failed.",
        ]
    )
    yield comparison(
        assessment,
        "Every outcome, without barriers and with them",
        {"Without barriers": bare, "With barriers": assessment},
        "outcomes",
    )
    if assessment.basis == "probability":
        yield _tolerability(assessment)
    yield Heading("Risk matrix", 2)
    yield from _matrix(assessment)
    yield Heading("Ranking", 2)
    yield from _ranking(assessment)


def comparison(
    assessment: Assessment, caption: str, pictures: dict[str, RiskPicture], key: str = ""
) -> Table:
    """The top event and the outcomes, under two sets of assumptions side by side."""
    is_judged, codes = assessment.verdict is not None, outcome_codes(assessment)
    header = ["No.", "Outcome"]
    top: list = ["", "Top event"]
    cells: dict[str, list] = {
        o.id: [codes.get(o.id, NOTHING), outcome_name(assessment.study, o)]
        for picture in (assessment, *pictures.values())
        for o in picture.outcomes
    }
    for title, picture in pictures.items():
        header += [title, "Verdict" if is_judged else "Risk level"]
        top += [ranged(picture.top_event.figure, exact=picture.exact), ""]
        found = {outcome.id: outcome for outcome in picture.outcomes}
        for name, row in cells.items():
            if outcome := found.get(name):
                row.append(ranged(outcome.figure, exact=picture.exact, limit=outcome.limit))
                row.append(verdict_cell(outcome.verdict) if is_judged else outcome.level)
            else:
                row += ["does not arise", ""]
    note = "Figures are indices." if assessment.basis == "index" else "Figures are times a year."
    return Table(caption, header, [top, *cells.values()], key, note)


def _tolerability(assessment: Assessment) -> Figure:
    codes = outcome_codes(assessment)
    bare = {outcome.id: outcome.figure.peak for outcome in assessment.without_barriers.outcomes}
    shown = assessment.outcomes[:_OUTCOMES_PLOTTED]
    rows = [
        Judged(
            f"{codes[o.id]} {outcome_name(assessment.study, o)}", o.figure, bare.get(o.id), o.limit
        )
        for o in shown
    ]
    which = "the outcomes" if len(shown) == len(codes) else f"the {len(shown)} worst outcomes"
    against = " against their limits" * bool(assessment.verdict)
    caption = f"Frequencies of {which}{against}{_bounds(assessment)}"
    return Figure(caption, tolerability_plot(rows))


def _matrix(assessment: Assessment) -> Iterator[Block]:
    marks = (
        " A verdict rests on the whole range, so each outcome carries its own: ! is intolerable "
        "and ? is unproven."
    )
    if set(CATEGORIES) & set(assessment.study.content.tolerable_frequencies):
        marks += " Each column is shaded by the strictest limit among its outcomes."
    yield Paragraph(
        [
            Ref("matrix"),
            " places each outcome of ",
            Ref("outcomes"),
            f" by its severity and its peak.{marks * bool(assessment.verdict)}",
        ]
    )
    caption = f"Risk matrix before and after barriers{_bounds(assessment)}"
    yield Figure(caption, matrix_plot(assessment, outcome_codes(assessment)), "matrix")


def _ranking(assessment: Assessment) -> Iterator[Block]:
    study, codes = assessment.study, outcome_codes(assessment)
    ranked = sorted(assessment.consequences.items(), key=lambda item: item[1].rank)
    yield Paragraph(
        [
            Ref("ranking"),
            " ranks the consequences by the centroid of their risk, each by its highest outcome. "
            "A degree is a level's share of the area that the risk has in common with all five "
            "levels. The ranking compares; it does not say whether a risk is tolerable."
            + " It takes each risk as a triangle. The dashed flanks in the plots show its true "
            "shape." * assessment.exact,
        ]
    )
    rows = []
    for name, consequence in ranked:
        outcome = consequence.highest
        degrees = zip(fuzzy.LEVELS, outcome.degrees, strict=True)
        shares = ", ".join(f"{level}\u00a0{d:.2f}" for level, d in degrees if d >= 0.005)
        rows.append(
            [
                str(consequence.rank),
                [
                    wording.named(study, Node("consequence", name)),
                    f" ({codes[outcome.id]})",
                    *below(shares),
                ],
                ranged(outcome.likelihood, exact=assessment.exact),
                ranged(outcome.severity),
                ranged(outcome.risk, exact=assessment.exact),
                rounded(outcome.risk.centroid),
                outcome.level,
            ]
        )
    header = [
        "Rank",
        "Consequence, with its degrees",
        "Likelihood",
        "Severity",
        "Risk",
        "Centroid",
        "Level",
    ]
    yield Table(f"Ranking of the consequences{_bounds(assessment)}", header, rows, "ranking")

    # Bounds have no flanks to speak of, and each cut would take as long as the assessment.
    cuts = {
        alpha: {outcome.id: outcome.risk for outcome in alpha_cut(assessment, alpha).outcomes}
        for alpha in (_ALPHAS if assessment.exact else ())
    }
    risks = [
        Membership(
            f"{c.rank}. {c.highest.name}",
            c.highest.risk,
            [(alpha, found[c.highest.id]) for alpha, found in cuts.items()],
        )
        for _, c in ranked[:_RISKS_PLOTTED]
    ]
    for start in range(0, len(risks), _RISKS_A_FIGURE):
        some = risks[start : start + _RISKS_A_FIGURE]
        which = f", places {start + 1} to {start + len(some)}" * (len(ranked) > len(some))
        yield Figure(
            f"Membership of the risks{which}, over the levels from very low (VL) to very high (VH)",
            membership_plot(some, max(member.risk.upper for member in risks)),
        )


def _bounds(assessment: Assessment) -> str:
    return "" if assessment.exact and assessment.without_barriers.exact else ", from bounds"
