"""Which sheet, rows and columns of a survey tool's export are what."""

import re
from collections.abc import Sequence
from itertools import dropwhile, islice, takewhile

from bowtie.errors import InputError, did_you_mean
from bowtie.tables import Cell, Sheet, heading_key
from bowtie.tables.sheet import column_letters
from questionnaires.answers import plain, read_answer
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
_SUMMARY = re.compile(r"mean|average|median|total|sum")
_SUMMARY_OR_NAME = re.compile(rf"{_SUMMARY.pattern}|mode|count|n|sd|stdev|std|iqr|q[13]|min|max")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
_ROWS_SEARCHED = 30


def sheet_of_ratings(sheets: Sequence[Sheet], name: str | None, scale: AnswerScale) -> Sheet:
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
    return sum(_holds_answer(cell, scale) for cell in sheet.cells(row))


def headings_and_rows(sheet: Sheet, scale: AnswerScale) -> tuple[dict[int, str], list[int]]:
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
    headings = {column: one_line(sheet.cell(header, column)) for column in range(1, width + 1)}
    while len(rows) > 1 and _is_wording(sheet, rows[0], rows[1:], scale):
        for cell in sheet.cells(rows.pop(0)):
            text, heading = one_line(cell), headings[cell.column]
            if not text.startswith("{") and heading_key(text) not in (
                heading_key(heading),
                "response",
            ):
                bare = is_bookkeeping(heading)
                headings[cell.column] = heading if bare else f"{heading} {text}".strip()
    experts = [row for row in rows if sheet.rows[row] != sheet.rows[header]]
    return {c: text or f"Column {column_letters(c)}" for c, text in headings.items()}, experts


def _is_answers(sheet: Sheet, row: int, scale: AnswerScale) -> bool:
    """Items may be headed 1, 2, 3, or "1. Leak", but no two alike and in no other order."""
    numbers = [cell.value for cell in sheet.cells(row) if _NUMBER.fullmatch(one_line(cell))]
    values = [float(str(number).replace(",", ".")) for number in numbers]
    whole = all(value.is_integer() and value in scale.steps for value in values)
    return len(values) > 1 and whole and values != sorted(set(values))


def _is_wording(sheet: Sheet, row: int, below: list[int], scale: AnswerScale) -> bool:
    """Whether a row has words, and never an answer, where the rows below it have answers."""
    sample = below[:_ROWS_SEARCHED]
    words = 0
    for cell in sheet.cells(row):
        if any(_holds_answer(sheet.cell(number, cell.column), scale) for number in sample):
            if _holds_answer(cell, scale) or _NUMBER.fullmatch(one_line(cell)):
                return False
            words += isinstance(cell.value, str)
    return words > 1


def summary_rows(sheet: Sheet, rows: list[int]) -> list[int]:
    """The last rows, if they are such as "Mean" and "Max". Alone, Max is an expert."""
    names = {row: heading_key(one_line(sheet.cell(row, 1))) for row in rows[1:]}
    last = list(takewhile(lambda row: _SUMMARY_OR_NAME.fullmatch(names[row]), reversed(names)))
    return list(dropwhile(lambda row: not _SUMMARY.fullmatch(names[row]), reversed(last)))


def _names_people(heading: str) -> bool:
    key = heading_key(heading)
    return heading == "#" or bool(key and _WHO.fullmatch(key))


def names_experts(heading: str, cells: list[Cell], scale: AnswerScale) -> bool:
    """By its heading; or the first column, if it counts the rows or has a new word in each."""
    texts = [one_line(cell) for cell in cells]
    if _names_people(heading):
        return len(set(texts)) > 1 or (len(texts) == 1 and any(texts))
    if (
        cells[0].column > 1
        or len(set(texts)) < len(texts)
        or re.search("time|date", heading.lower())
    ):
        return False
    counting = texts == [str(number) for number in range(1, len(texts) + 1)]
    if counting:
        return len(texts) > 3 or heading.startswith("Column")
    return all(texts) and not any(_holds_answer(cell, scale) for cell in cells)


def one_line(cell: Cell) -> str:
    return "" if cell.fault else " ".join(cell.text().split())


def is_bookkeeping(heading: str) -> bool:
    """Whether a column is about the respondents, however like ratings its numbers look."""
    return bool(_BOOKKEEPING.fullmatch(heading_key(heading))) or _names_people(heading)


def _holds_answer(cell: Cell, scale: AnswerScale) -> bool:
    try:
        return not cell.fault and read_answer(cell.value, scale) is not None
    except ValueError:
        return False
