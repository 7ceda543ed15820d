"""A round's statistics as a workbook, with every figure as a number."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from openpyxl import Workbook

from bowtie.errors import Finding
from bowtie.study import Node
from bowtie.tables.writing import Column, add_table, new_workbook, workbook_bytes
from questionnaires.answers import answer_text
from questionnaires.influence import Influence
from questionnaires.items import ItemGroup
from questionnaires.statistics import ItemStatistics
from reports.delphi.item_tables import METHOD, concordance_words, tally

if TYPE_CHECKING:
    from questionnaires import RoundResult, Survey

_Figure = tuple[Column, Callable[[ItemStatistics], object]]


def round_workbook(result: "RoundResult") -> bytes:
    title = f"Delphi round {result.number}: {result.title}"
    facts = [
        ("Advice", str(result.advice)),
        ("Response", f"{len(result.files)} of {len(result.invited)} ({result.response_rate:.0%})"),
        ("No usable return", ", ".join(result.missing) or "nobody"),
        *tally(result.items),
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
    rows = [
        *facts,
        *((f"Kendall's W: {g.name}", concordance_words(g.concordance)) for g in groups),
        *(("" if place else "Rules and method", text) for place, text in enumerate(method)),
    ]
    add_table(book, "Summary", [Column("What", 36), Column("Finding", 100)], rows, title=title)
    for group in groups:
        figures = _figures(group, high)
        add_table(
            book,
            group.name,
            [Column("Ref", 6), Column("Item", 40), *(column for column, _ in figures)],
            [[i.ref, i.name, *(read(i.statistics) for _, read in figures)] for i in group.items],
            title=group.question or group.name,
            frozen_columns=2,
            filtered=True,
        )
    return book


def _figures(group: ItemGroup, high: int | None) -> list[_Figure]:
    def figure(
        heading: str, *path: str | int, width: float = 8, format: str = "General"
    ) -> _Figure:
        def read(value: object) -> object:
            for part in path:
                if value is not None:
                    value = value[part] if isinstance(part, int) else getattr(value, part)  # type: ignore[index]
            return ("yes" if value else "no") if isinstance(value, bool) else value

        return Column(heading, width, format), read

    scale = group.scale
    figures = [figure("Result", "state", width=15), figure("n", "n", width=6)]
    for index, step in enumerate(scale.steps):
        heading = f"Said {scale.choice(step) if scale.yes_no else step}"
        figures.append((Column(heading, 7), lambda s, i=index: round(s.counts[i], 2)))  # type: ignore[misc]
    figures += [figure("Don't know", "dont_know"), figure("Blank", "blank")]
    figures.append(figure("Unusable", "unusable", width=11))
    if scale.yes_no:
        figures += [
            (Column("Belief", 9, "0.00"), lambda s: s.evidence and s.evidence.belief({"yes"})),
            (
                Column("Plausibility", 13, "0.00"),
                lambda s: s.evidence and s.evidence.plausibility({"yes"}),
            ),
        ]
    else:
        figures += [
            figure("Q1", "quartiles", "q1"),
            figure("Median", "quartiles", "median", width=10),
        ]
        figures += [figure("Q3", "quartiles", "q3"), figure("IQR", "quartiles", "iqr")]
        ends = ("lower", "peak", "upper")
        figures += [figure(f"Pooled {end}", "pooled", end, width=9, format="0.000") for end in ends]
    if high is not None:
        figures.append((Column(f"Share from {high}", 10, "0%"), lambda s: s.share_from(high)))
    if any(item.statistics.stability for item in group.items):
        figures += [
            figure("Rated twice", "stability", "pairs"),
            figure("Changed", "stability", "changed", width=11),
            figure("Mean change", "stability", "mean_change", width=9, format="0.00"),
            figure("Stable", "stability", "stable", width=9),
        ]
    return figures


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
    columns = [Column("What", 21), Column("Of", 44), *(Column(text, 12) for text in headings)]
    add_table(book, "One left out", columns, rows, title=title, frozen_columns=2)


def _add_answers(book: Workbook, groups: Sequence[ItemGroup], codes: Sequence[str]) -> None:
    rows = [
        [item.ref, item.name, *(_cell(answer_text(item.answers[c], group.scale)) for c in codes)]
        for group in groups
        for item in group.items
    ]
    columns = [Column("Ref", 6), Column("Item", 50), *(Column(code, 12) for code in codes)]
    add_table(book, "Answers", columns, rows, frozen_columns=2, filtered=True)


def _cell(text: str) -> int | str:
    return int(text) if text.isdigit() else text


def _add_problems(book: Workbook, problems: Sequence[Finding]) -> None:
    if problems:
        rows = [(problem.place, problem.message) for problem in problems]
        add_table(book, "Not used", [Column("Where", 50), Column("Why", 90)], rows)
