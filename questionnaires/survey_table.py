"""Reads the experts' answers from a survey tool's export."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from bowtie.errors import Finding, InputError
from bowtie.schema.fields import Rating
from bowtie.tables import Cell, Sheet, read_sheets
from bowtie.tables.sheet import column_letters
from questionnaires.answers import DONT_KNOW, UNUSABLE, Answer, numbered_label, plain, read_answer
from questionnaires.scales import AnswerScale
from questionnaires.survey_layout import (
    headings_and_rows,
    is_bookkeeping,
    names_experts,
    one_line,
    sheet_of_ratings,
    summary_rows,
)

_MOST_OFF_SCALE = 0.02
_FREE_TEXT = re.compile(r"comment|remark|specify|any other", re.IGNORECASE)


@dataclass
class SurveyTable:
    experts: list[str]
    named_by: str
    """The letters of the column that tells the experts apart; if none does, they go by rows."""
    items: list[tuple[str, str, dict[str, Answer | None]]] = field(default_factory=list)
    """The column's letters, its heading, and the answers by expert."""
    skipped: list[tuple[str, str]] = field(default_factory=list)
    """The columns that hold something, but not ratings."""
    problems: list[Finding] = field(default_factory=list)


def read_survey(
    path: Path,
    scale: AnswerScale,
    *,
    sheet: str | None = None,
    columns: str | None = None,
    dont_know: Collection[str] = (),
) -> SurveyTable:
    """A column is an item if at least half of what it holds are answers on the scale."""
    unknown = {plain(word) for word in dont_know}
    source = sheet_of_ratings(read_sheets(path), sheet, scale)
    headings, rows = headings_and_rows(source, scale)
    totals = summary_rows(source, rows)
    rows = [row for row in rows if row not in totals]
    chosen = _chosen(columns) if columns else None
    cells = {column: [source.cell(row, column) for row in rows] for column in headings}
    free = (column for column in headings if column not in (chosen or ()))
    who = next((c for c in free if names_experts(headings[c], cells[c], scale)), None)
    experts = _experts(cells[who]) if who else [f"row {number}" for number in rows]
    table = SurveyTable(experts, column_letters(who) if who else "")
    labels, off_scale = _labels(source, rows, scale), []
    for column, heading in headings.items():
        if column == who or (chosen is not None and column not in chosen):
            continue
        read = [_answer(cell, scale, labels, unknown) for cell in cells[column]]
        beyond = [cell for cell in cells[column] if _is_beyond(cell, scale, unknown)]
        if chosen is not None or _is_item(heading, read, sum(_is_near(c, scale) for c in beyond)):
            answers = [UNUSABLE if isinstance(answer, Finding) else answer for answer in read]
            by_expert = dict(zip(table.experts, answers, strict=True))
            table.items.append((column_letters(column), heading, by_expert))
            table.problems += [answer for answer in read if isinstance(answer, Finding)]
            off_scale += beyond
        elif any(read):
            table.skipped.append((column_letters(column), heading))
    _refuse_misfit(table, source, scale, off_scale)
    _drop_silent(table, source, rows)
    message = "this row sums up the others, and is not counted as an expert."
    table.problems += [source.cell(row, 0).finding(message) for row in totals]
    return table


def _is_item(heading: str, read: list[Answer | Finding | None], near: int) -> bool:
    """Numbers `near` the scale count as ratings, since the scale may be the mistake."""
    ratings = near + sum(isinstance(answer, Rating) for answer in read)
    unknown, filled = read.count(DONT_KNOW), len(read) - read.count(None)
    if is_bookkeeping(heading) or (_FREE_TEXT.search(heading) and 2 * ratings <= len(read)):
        return False
    return 2 * (ratings + unknown) >= filled if ratings else 2 * unknown > len(read)


def _drop_silent(table: SurveyTable, sheet: Sheet, rows: list[int]) -> None:
    for expert, row in list(zip(table.experts, rows, strict=True)):
        if all(answers[expert] is None for _, _, answers in table.items):
            message = "this row has no answer at all, and is not counted as an expert."
            table.problems.append(sheet.cell(row, 0).finding(message))
            table.experts.remove(expert)
            for _, _, answers in table.items:
                del answers[expert]


def _chosen(text: str) -> set[int]:
    from openpyxl.utils import column_index_from_string

    chosen: set[int] = set()
    for part in text.upper().replace(" ", "").split(","):
        if not (match := re.fullmatch(r"([A-Z]{1,3})(?:[:-]([A-Z]{1,3}))?", part)):
            raise InputError.at("", f'"{part}" names no columns. Give letters, like C:H,K.')
        first, last = sorted(map(column_index_from_string, (match[1], match[2] or match[1])))
        chosen.update(range(first, last + 1))
    return chosen


def _experts(cells: list[Cell]) -> list[str]:
    names = [one_line(cell) or f"row {cell.row}" for cell in cells]
    first: dict[str, Cell] = {}
    faults = [
        cell.finding(
            f'"{name}" has answered in row {first[plain(name)].row} too. Delete the row that does '
            "not count, or give each expert their own code."
        )
        for name, cell in zip(names, cells, strict=True)
        if first.setdefault(plain(name), cell) is not cell
    ]
    if faults:
        raise InputError(*faults)
    return names


def _labels(sheet: Sheet, rows: list[int], scale: AnswerScale) -> dict[str, int]:
    """From "5 - Important" in one cell, what "Important" alone means in another."""
    steps = defaultdict(set)
    texts = Counter(value for row in rows for value in sheet.rows[row] if isinstance(value, str))
    for text in texts:
        if len(text) < 200 and (found := numbered_label(plain(text))) and found[0] in scale.steps:
            steps[found[1]].add(found[0])
    return {label: min(found) for label, found in steps.items() if len(found) == 1}


def _answer(
    cell: Cell, scale: AnswerScale, labels: dict[str, int], unknown: Collection[str]
) -> Answer | Finding | None:
    if cell.blank or cell.fault:
        return cell.fault
    if unknown and plain(cell.text()) in unknown:
        return DONT_KNOW
    try:
        return read_answer(cell.value, scale)
    except ValueError as error:
        step = labels.get(plain(cell.text()))
        return cell.finding(str(error)) if step is None else read_answer(step, scale)


def _is_beyond(cell: Cell, scale: AnswerScale, unknown: Collection[str]) -> bool:
    answer = _answer(cell, scale, {}, unknown)
    return isinstance(answer, Finding) and "not on the scale" in answer.message


def _is_near(cell: Cell, scale: AnswerScale) -> bool:
    number = re.search(r"-?\d+", plain(cell.text()))
    reach = len(scale.steps)
    return bool(number and scale.low - reach <= int(number[0]) <= scale.high + reach)


def _refuse_misfit(
    table: SurveyTable, sheet: Sheet, scale: AnswerScale, off_scale: list[Cell]
) -> None:
    name = "yes/no" if scale.yes_no else f"{scale.low} to {scale.high}"
    if not table.items:
        raise InputError.at(
            sheet.place,
            f"no column holds answers on the scale {name}. Check --scale; if the answers are words "
            'alone, list them lowest first, like --labels "disagree,neutral,agree".',
        )
    if len(off_scale) > max(2, _MOST_OFF_SCALE * len(table.items) * len(table.experts)):
        raise off_scale[0].error(
            f'"{off_scale[0].text()[:60]}" and {len(off_scale) - 1} other answers are not on the '
            f"scale {name}. Correct --scale; if a number stands for no opinion, name it with "
            "--dont-know; if their columns are no items, choose the items with --columns."
        )
