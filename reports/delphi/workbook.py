"""A round's statistics as a workbook, with every figure as a number."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from openpyxl import Workbook

from bowtie.errors import Finding
from bowtie.study import Node
from bowtie.tables.writing import Column, add_table, new_workbook, workbook_bytes
from questionnaires.answers import answer_text
from questionnaires.influence import Influence
from questionnaires.items import Item, ItemGroup
from questionnaires.scales import AnswerScale
from reports.delphi.item_tables import METHOD, concordance_words, tally

if TYPE_CHECKING:
    from questionnaires import RoundResult, Survey

_EXPERTS_ON_A_PAGE = 10


def round_workbook(result: "RoundResult") -> bytes:
    title = f"Delphi round {result.number}: {result.title}"
    facts = [
        ("Advice", str(result.advice)),
        ("Response", f"{len(result.files)} of {len(result.invited)} ({result.response_rate:.0%})"),
        ("No usable return", ", ".join(result.missing) or "nobody"),
        *tally(result.items),
        *(("To keep in mind", note) for note in result.notes),
    ]
    book = _begin(title, facts, result.groups, [*result.rules.in_words(), *METHOD])
    if result.influence:
        _add_influence(book, result.influence)
    _add_answers(book, result.groups, list(result.files))
    if result.comments:
        columns = [Column("Ref", 9), Column("Expert", 10), Column("Comment", 110)]
        add_table(book, "Comments", columns, result.comments, filtered=True)
    _add_problems(book, result.problems)
    return workbook_bytes(book)


def survey_workbook(survey: "Survey") -> bytes:
    facts = [("Experts", str(len(survey.experts))), *tally(survey.items)]
    method = [*survey.rules.in_words()[:2], *METHOD]
    book = _begin(
        f"Delphi statistics: {survey.path.name}", facts, [survey.group], method, survey.high
    )
    _add_problems(book, survey.problems)
    return workbook_bytes(book)


def _begin(
    title: str,
    facts: Sequence[tuple[str, str]],
    groups: Sequence[ItemGroup],
    method: Sequence[str],
    high: int | None = None,
) -> Workbook:
    book = new_workbook(title)
    summary = [
        *facts,
        *((f"Kendall's W: {g.name}", concordance_words(g.concordance)) for g in groups),
        *(("" if place else "Rules and method", text) for place, text in enumerate(method)),
    ]
    add_table(book, "Summary", [Column("What", 36), Column("Finding", 100)], summary, title=title)
    for group in groups:
        columns = [
            *_columns(group.scale),
            *([_figure(f"Share from {high}", 9, "0%")] if high is not None else []),
        ]
        rows = [
            [*_row(item), *([] if high is None else [item.statistics.share_from(high)])]
            for item in group.items
        ]
        add_table(book, group.name, columns, rows, title=group.question, frozen_columns=2)
    _add_stability(book, [item for group in groups for item in group.items])
    return book


def _figure(heading: str, width: float, number_format: str = "General") -> Column:
    return Column(heading, width, number_format, centred=True)


def _columns(scale: AnswerScale) -> list[Column]:
    steps = scale.labels if scale.yes_no else scale.steps
    columns = [Column("Ref", 6), Column("Item", 34), Column("Result", 15), _figure("n", 5)]
    columns += [_figure(f"Said {step}", 6) for step in steps]
    columns += [_figure("Don't know", 7), _figure("Blank", 7), _figure("Unusable", 11)]
    if scale.yes_no:
        return [*columns, _figure("Belief", 9, "0.00"), _figure("Plausibility", 14, "0.00")]
    columns += [_figure("Q1", 6), _figure("Median", 9), _figure("Q3", 6)]
    return columns + [_figure(f"Pooled {end}", 8.5, "0.000") for end in ("lower", "peak", "upper")]


def _row(item: Item) -> list[object]:
    found = item.statistics
    row: list[object] = [item.ref, item.name, found.state, found.n]
    row += [
        *(round(count, 2) for count in found.counts),
        found.dont_know,
        found.blank,
        found.unusable,
    ]
    if found.scale.yes_no:
        figures = found.to_dict()
        return [*row, figures["belief"], figures["plausibility"]]
    return [*row, *(found.quartiles or [None] * 3), *(found.pooled or [None] * 3)]


def _add_stability(book: Workbook, items: Sequence[Item]) -> None:
    rows = [
        [item.ref, item.name, *moved[:4], "yes" if moved.stable else "no"]
        for item in items
        if (moved := item.statistics.stability)
    ]
    if rows:
        columns = [Column("Ref", 6), Column("Item", 50), _figure("Rated both times", 12)]
        columns += [_figure("Changed", 11), _figure("Mean change", 11, "0.00")]
        columns += [_figure("Shift of the median", 13), _figure("Stable", 9)]
        add_table(book, "Stability", columns, rows, title="Since each item was last asked")


def _add_by_expert(
    book: Workbook, name: str, columns: list[Column], rows: Sequence[Sequence[object]], title: str
) -> None:
    """A table with a column for each expert, which prints on as many pages as it needs."""
    sheet = add_table(book, name, columns, rows, title=title, frozen_columns=2)
    sheet.page_setup.fitToWidth = -(-(len(columns) - 2) // _EXPERTS_ON_A_PAGE)
    sheet.print_title_cols = "A:B"


def _add_influence(book: Workbook, influence: Influence) -> None:
    title, everyone = (
        "The ranking with the whole panel, and without each expert",
        influence.everyone,
    )
    if not everyone or not influence.without:
        add_table(book, "One left out", [Column(title, 110)], [[influence.obstacle]])
        return
    rankings = [everyone, *influence.without.values()]
    unit = "index" if influence.study.content.basis == "index" else "a year"
    rows: list[list[object]] = [
        ["Top event", f"Peak ({unit})", *(float(f"{r.top_event.peak:.3g}") for r in rankings)],
        ["Verdict", "", *(ranking.verdict for ranking in rankings)],
    ]
    for kind in ("consequence", "threat"):
        for name in getattr(everyone, f"{kind}s"):
            ranks = [getattr(ranking, f"{kind}s")[name] for ranking in rankings]
            rows.append([f"Rank of {kind}", influence.study.name(Node(kind, name)), *ranks])
    headings = ["Whole panel", *(f"Without {code}" for code in influence.without)]
    columns = [Column("What", 21), Column("Of", 44), *(_figure(text, 12) for text in headings)]
    _add_by_expert(book, "One left out", columns, rows, title)


def _add_answers(book: Workbook, groups: Sequence[ItemGroup], codes: Sequence[str]) -> None:
    rows = [
        [item.ref, item.name, *(_cell(answer_text(item.answers[c], group.scale)) for c in codes)]
        for group in groups
        for item in group.items
    ]
    columns = [Column("Ref", 6), Column("Item", 50), *(_figure(code, 12) for code in codes)]
    _add_by_expert(book, "Answers", columns, rows, "Each expert's answers, as they were read")


def _cell(text: str) -> int | str:
    return int(text) if text.isdigit() else text


def _add_problems(book: Workbook, problems: Sequence[Finding]) -> None:
    if problems:
        rows = [(problem.place, problem.message) for problem in problems]
        add_table(book, "Not used", [Column("Where", 50), Column("Why", 90)], rows)
