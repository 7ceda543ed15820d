"""The facilitator's report of a round, and of a survey tool's export."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from bowtie.errors import Finding
from bowtie.files.output_folder import write_outputs
from bowtie.rounding import rounded, rounded_range
from bowtie.study import Node, Study
from questionnaires.influence import Influence
from reports.delphi.item_tables import group_blocks, method_blocks, tally
from reports.delphi.plots import rank_ranges
from reports.delphi.workbook import round_workbook, survey_workbook
from reports.document import (
    Block,
    Bullets,
    Cell,
    Facts,
    Figure,
    Heading,
    Note,
    Paragraph,
    Report,
    Table,
    Text,
    Tone,
    render,
)

if TYPE_CHECKING:
    from questionnaires import RoundResult, Survey

_RANKS_SHOWN = 20
_TONES: dict[str, Tone] = {"stop": "good", "go on": "plain", "wait": "caution"}


def write_round_report(result: "RoundResult", *, force: bool = False) -> list[Path]:
    """Write report.html and report.xlsx into the round's folder."""
    subtitle = f"Delphi round {result.number}"
    facts = [("Collected", result.date)]
    report = Report(result.title, list(_round_blocks(result)), subtitle, facts, subtitle)
    files = {"report.html": render(report, "html"), "report.xlsx": round_workbook(result)}
    return write_outputs(result.folder, files, force=force)


def write_survey_report(survey: "Survey", folder: Path, *, force: bool = False) -> list[Path]:
    """Write report.html and report.xlsx into a folder."""
    report = Report("Delphi statistics", list(_survey_blocks(survey)), survey.path.name)
    files = {"report.html": render(report, "html"), "report.xlsx": survey_workbook(survey)}
    return write_outputs(folder, files, force=force)


def _round_blocks(result: "RoundResult") -> Iterator[Block]:
    advice = result.advice
    yield Heading("Summary")
    yield Note(f"Advice: {advice.action}", "\n".join(advice.reasons), _TONES[advice.action])
    response = f"{len(result.files)} of {len(result.invited)} ({result.response_rate:.0%})"
    missing = [("No usable return", ", ".join(result.missing))] if result.missing else []
    yield Facts([("Response", response), *missing, *tally(result.items)])
    if splits := [item for item in result.items if item.statistics.split]:
        yield Paragraph("The panel is split on these items, so their pooled values mislead:")
        yield Bullets([item.label for item in splits])
    yield from _problems(result.problems)
    if result.notes:
        yield Note("To keep in mind", "\n".join(result.notes), "caution")
    for group in result.groups:
        yield Heading(group.name)
        yield from group_blocks(group)
    if result.influence:
        yield Heading("If one expert is left out")
        yield from _influence(result.influence)
    yield from _contributions(result)
    yield Heading("Rules and method")
    yield from method_blocks([*result.rules.in_words(), f"Ratings go into a {result.pool} pool."])


def _survey_blocks(survey: "Survey") -> Iterator[Block]:
    high = (
        f"{len(survey.rated_high)} items have at least {100 * survey.rules.agreement:.4g} % of "
        f"their ratings at {survey.group.scale.choice(survey.high)}"
        f"{'' if survey.group.scale.yes_no else ' or above'}"
    )
    yield Heading("Summary")
    yield Facts([("Experts", str(len(survey.experts))), *tally(survey.items), ("Rated high", high)])
    yield from _problems(survey.problems)
    if survey.skipped:
        yield Table("Columns that are not taken for items", ["Column", "Heading"], survey.skipped)
    yield Heading("Items")
    yield from group_blocks(survey.group)
    yield Heading("Rules and method")
    yield from method_blocks(survey.rules.in_words()[:2])


def _problems(problems: Sequence[Finding]) -> Iterator[Block]:
    if problems:
        rows = [(problem.place, problem.message) for problem in problems]
        yield Table("What could not be used", ["Where", "Why"], rows)


def _influence(influence: Influence) -> Iterator[Block]:
    everyone, study = influence.everyone, influence.study
    if not everyone or not influence.without:
        yield Paragraph(f"The study's risks cannot be ranked. {influence.obstacle}")
        return
    is_index = study.content.basis == "index"
    sole = f" {influence.sole_ratings} items have a single rater, and keep that rating."
    yield Paragraph(
        "The study is assessed with every expert's latest ratings, and again without each expert. "
        "Computed and measured values stay, and proposals and removals are not yet in it. "
        f"Its basis is {study.content.basis}.{sole if influence.sole_ratings else ''}"
    )
    rows: list[list[Text | Cell]] = [
        ["no one", rounded_range(everyone.top_event), "", everyone.verdict or "none", "", ""]
    ]
    for code, ranking in influence.without.items():
        peak = everyone.top_event.peak
        same = ranking.verdict == everyone.verdict
        rows.append(
            [
                code,
                rounded_range(ranking.top_event),
                f"× {rounded(ranking.top_event.peak / peak)}" if peak else "",
                Cell(ranking.verdict or "none", None if same else "bad"),
                _moves(study, "consequence", everyone.consequences, ranking.consequences),
                _moves(study, "threat", everyone.threats, ranking.threats),
            ]
        )
    top_event = "Top event (index)" if is_index else "Top event (a year)"
    header = ["Left out", top_event, "Change", "Verdict", "Consequences' ranks", "Threats' ranks"]
    yield Table("The assessment without each expert", header, rows)
    for kind, by in (("consequence", "risk"), ("threat", "share in the top event")):
        ranks = getattr(everyone, f"{kind}s")
        names = {name: study.name(Node(kind, name)) for name in list(ranks)[:_RANKS_SHOWN]}
        if len(names) > 1:
            which = (
                f"The first {_RANKS_SHOWN} {kind}s" if len(ranks) > len(names) else f"The {kind}s"
            )
            yield Figure(f"{which} by {by}", rank_ranges(names, influence, f"{kind}s"))


def _moves(study: Study, kind: str, ranks: Mapping[str, int], without: Mapping[str, int]) -> str:
    moves = [abs(without[name] - rank) for name, rank in ranks.items() if without[name] != rank]
    if not moves:
        return "the same"
    risen = [name for name, rank in without.items() if rank == 1 < ranks[name]]
    first = f"; now first: {study.name(Node(kind, risen[0]))}" if risen else ""
    return f"{len(moves)} moved, by up to {max(moves)}{first}"


def _contributions(result: "RoundResult") -> Iterator[Block]:
    if result.proposals:
        yield Heading("Proposals")
        yield Paragraph(f"Accept, merge or reject them in {result.decisions_file.name}.")
        rows = [
            (
                group.members[0].proposal.kind,
                "\n".join(f"{e.ref}  {e.proposal.text} ({e.expert})" for e in group.members),
                group.like.id if group.like else "",
            )
            for group in result.proposals
        ]
        yield Table("Proposals, with near-duplicates together", ["Kind", "Wording", "Like"], rows)
    if result.comments:
        yield Heading("Comments")
        yield Table("The experts' comments", ["Ref", "Expert", "Comment"], result.comments)
