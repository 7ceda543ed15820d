"""Finds the experts and the rated items in a survey tool's export."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.tables import Cell, Sheet, heading_key, read_sheets
from bowtie.tables.sheet import column_letters
from questionnaires.answers import DONT_KNOW, UNUSABLE, Answer, numbered_label, plain, read_answer
from questionnaires.scales import AnswerScale

_WHO = re.compile(
    r"(unique|survey)?(expert|respondent|response|participant|panell?ist|rater|user|person|teilnehmer)?"
    r"(id|code|no|nr|number|name)?|case|email(address)?"
)
_BOOKKEEPING = re.compile(
    r"status|progress|finished|complete[d]?|duration(inseconds)?|lastpage|seed|round|weight|age"
    r"|collectorid|totalpoints|(start|end|recorded|submit)(date|time)|timestamp|completiontime"
    r"|(yearsof)?experience(inyears|years)?|years|gender|sex|group|consent"
)
_SUMMARY = re.compile(r"mean|average|median|mode|total|sum|count|sd|stdev|std|iqr|q[13]|min|max")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
_ROWS_SEARCHED = 30
_MOST_OFF_SCALE = 0.02


@dataclass
class SurveyTable:
    experts: list[str]
    named: bool
    """Whether a column tells the experts apart; if not, they go by their rows."""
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
    source = _sheet(read_sheets(path), sheet, scale)
    headings, rows = _layout(source, scale)
    chosen = _chosen(columns) if columns else None
    cells = {column: [source.cell(row, column) for row in rows] for column in headings}
    who = next(
        (c for c in headings if c not in (chosen or ()) and _is_who(headings[c], cells[c], scale)),
        None,
    )
    table = SurveyTable(_experts(cells[who]) if who else [f"row {n}" for n in rows], bool(who))
    labels, off_scale = _labels(source, rows, scale), []
    for column, heading in headings.items():
        if column == who or (chosen is not None and column not in chosen):
            continue
        read = [_answer(cell, scale, labels, unknown) for cell in cells[column]]
        filled = [answer for answer in read if answer is not None]
        faults = [answer for answer in filled if isinstance(answer, Finding)]
        beyond = [cell for cell in cells[column] if _is_beyond(cell, scale, unknown)]
        bookkeeping = _BOOKKEEPING.fullmatch(heading_key(heading)) or _names_people(heading)
        # Numbers just off the scale are ratings too: the scale may be the mistake.
        strange = len(faults) - sum(_is_near(cell, scale) for cell in beyond)
        if chosen is not None or (filled and 2 * strange <= len(filled) and not bookkeeping):
            answers = [UNUSABLE if isinstance(answer, Finding) else answer for answer in read]
            by_expert = dict(zip(table.experts, answers, strict=True))
            table.items.append((column_letters(column), heading, by_expert))
            table.problems += faults
            off_scale += beyond
        elif filled:
            table.skipped.append((column_letters(column), heading))
    _refuse_misfit(table, source, scale, off_scale)
    return table


def _sheet(sheets: Sequence[Sheet], name: str | None, scale: AnswerScale) -> Sheet:
    if name is not None:
        for sheet in sheets:
            if plain(sheet.name) == plain(name):
                return sheet
        names = [sheet.name for sheet in sheets]
        cure = did_you_mean(name, names, f"Its sheets are: {', '.join(names)}.")
        raise InputError.at(sheets[0].path, f'there is no sheet "{name}". {cure}')
    shown = [sheet for sheet in sheets if not sheet.hidden and len(sheet.rows) > 1]
    rated = [
        sheet for sheet in shown if sum(_ratings_in(sheet, n, scale) > 0 for n in sheet.rows) > 1
    ]
    if len(rated) > 1:
        names = [f'"{sheet.name}"' for sheet in rated]
        message = f"the sheets {', '.join(names)} each hold ratings. Choose one with --sheet."
        raise InputError.at(sheets[0].path, message)
    return (rated or shown or sheets)[0]


def _ratings_in(sheet: Sheet, row: int, scale: AnswerScale) -> int:
    answers = (_answer(cell, scale, {}, ()) for cell in sheet.cells(row))
    return sum(answer is not None and not isinstance(answer, Finding) for answer in answers)


def _layout(sheet: Sheet, scale: AnswerScale) -> tuple[dict[int, str], list[int]]:
    """The headings by column, and the experts' rows.

    The header is the first row that is about as wide as any. Some tools add rows of wording or
    settings below it, which have no answer in them.
    """
    top = {n: len(list(sheet.cells(n))) for n in islice(sheet.rows, _ROWS_SEARCHED)}
    least = max(min(2, max(top.values(), default=0)), 0.5 * max(top.values(), default=0))
    header = next((number for number, width in top.items() if width >= least), None)
    rows = [number for number in sheet.rows if header and number > header]
    if header is None or not rows:
        message = (
            "there is no table here. It needs a row of headings, then one row for each expert."
        )
        raise InputError.at(sheet.place, message)
    if _is_answers(sheet, header, scale):
        message = "this row holds answers, not headings. Add a row above it that names the items."
        raise InputError.at(sheet.cell(header, 0).place, message)
    width = max(len(values) for values in sheet.rows.values())
    headings = {column: _text(sheet.cell(header, column)) for column in range(1, width + 1)}
    while len(rows) > 1 and _is_wording(sheet, rows[0], rows[1:], scale):
        for cell in sheet.cells(rows.pop(0)):
            text, heading = _text(cell), headings[cell.column]
            if not text.startswith("{") and heading_key(text) not in (
                heading_key(heading),
                "response",
            ):
                bare = _names_people(heading) or _BOOKKEEPING.fullmatch(heading_key(heading))
                headings[cell.column] = heading if bare else f"{heading} {text}".strip()
    experts = [
        row
        for row in rows
        if sheet.rows[row] != sheet.rows[header]
        and not _SUMMARY.fullmatch(heading_key(_text(sheet.cell(row, 1))))
    ]
    return {c: text or f"Column {column_letters(c)}" for c, text in headings.items()}, experts


def _is_answers(sheet: Sheet, row: int, scale: AnswerScale) -> bool:
    """Items may be headed 1, 2, 3, or "1. Leak", but no two alike and in no other order."""
    numbers = [cell.value for cell in sheet.cells(row) if _NUMBER.fullmatch(_text(cell))]
    values = [float(str(number).replace(",", ".")) for number in numbers]
    whole = all(value.is_integer() and value in scale.steps for value in values)
    return len(values) > 1 and whole and values != sorted(set(values))


def _is_wording(sheet: Sheet, row: int, below: list[int], scale: AnswerScale) -> bool:
    """Whether a row has words, and never an answer, where the rows below it have answers."""
    sample = below[:_ROWS_SEARCHED]
    words = 0
    for cell in sheet.cells(row):
        under = [_answer(sheet.cell(n, cell.column), scale, {}, ()) for n in sample]
        if any(answer is not None and not isinstance(answer, Finding) for answer in under):
            if not isinstance(_answer(cell, scale, {}, ()), Finding) or _NUMBER.fullmatch(
                _text(cell)
            ):
                return False
            words += isinstance(cell.value, str)
    return words > 1


def _text(cell: Cell) -> str:
    return "" if cell.fault else " ".join(cell.text().split())


def _chosen(text: str) -> set[int]:
    from openpyxl.utils import column_index_from_string

    chosen: set[int] = set()
    for part in text.upper().replace(" ", "").split(","):
        if not (match := re.fullmatch(r"([A-Z]{1,3})(?:[:-]([A-Z]{1,3}))?", part)):
            raise InputError.at("", f'"{part}" names no columns. Give letters, like C:H,K.')
        first, last = sorted(map(column_index_from_string, (match[1], match[2] or match[1])))
        chosen.update(range(first, last + 1))
    return chosen


def _names_people(heading: str) -> bool:
    key = heading_key(heading)
    return heading == "#" or bool(key and _WHO.fullmatch(key))


def _is_who(heading: str, cells: list[Cell], scale: AnswerScale) -> bool:
    """By its heading; or the first column, if it counts the rows or has a new word in each."""
    texts = [_text(cell) for cell in cells]
    if _names_people(heading):
        return any(texts)
    if (
        cells[0].column > 1
        or len(set(texts)) < len(texts)
        or re.search("time|date", heading.lower())
    ):
        return False
    counting = texts == [str(number) for number in range(1, len(texts) + 1)]
    if counting:
        return len(texts) > 3 or heading.startswith("Column")
    return all(isinstance(_answer(cell, scale, {}, ()), Finding) for cell in cells)


def _experts(cells: list[Cell]) -> list[str]:
    names = [_text(cell) or f"row {cell.row}" for cell in cells]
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
