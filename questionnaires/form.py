"""The workbook that an expert fills in."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill, Protection
from openpyxl.worksheet.worksheet import Worksheet

from bowtie.tables import writing
from bowtie.tables.writing import Column
from questionnaires import form_words as words
from questionnaires.answers import DONT_KNOW, Answer, answer_text
from questionnaires.rounds import Issued, Question
from questionnaires.scales import AnswerScale
from questionnaires.statistics import ItemStatistics
from questionnaires.topics import NEW_BARRIERS, TOPICS, Topic

_ROOM_IN_A_CATEGORY, _ROOM_AT_THE_END, _ROOM_ON_A_LINE = 2, 5, 2
_LONGEST_IN_A_ROW = 300
_LONGEST_PIECE = 2000
_SHADES = ("E8EFF8", "CFDDF0", "B0C7E6", "8FB0DA")
_CENTRED = Alignment(horizontal="center", vertical="top", wrap_text=True)
_LEGEND_FONT = Font(name="Calibri", size=10, color="000000")


class Feedback(NamedTuple):
    """What the last round that asked an item made of it."""

    statistics: ItemStatistics
    comments: Sequence[str]
    last_words: Mapping[str, tuple[Answer, int]]
    """By expert. Only the reader's own goes into a workbook."""


def form_bytes(
    issued: Issued, expert: str, feedback: Mapping[str, Feedback], remarks: Sequence[str]
) -> bytes:
    """One expert's workbook, with the feedback by item and the panel's general remarks."""
    book = writing.new_workbook(f"Delphi round {issued.number}")
    asked = {name: [q for q in issued.questions if q.sheet == name] for name in issued.meanings}
    _add_start(book, issued, expert, asked, bool(feedback))
    for name, questions in asked.items():
        if TOPICS[name] is NEW_BARRIERS:
            _add_new_barriers(book, issued, expert, questions)
        else:
            _add_questions(book, issued, expert, TOPICS[name], questions, feedback)
    _add_long_comments(book, issued, feedback, remarks)
    if issued.settled:
        columns = [
            Column(words.REF, 6),
            Column("Sheet", 24),
            Column("About", 70),
            Column("Result", 24),
        ]
        title = "Settled in earlier rounds, and not asked again"
        writing.add_table(book, words.SETTLED, columns, issued.settled, title=title, locked=True)
    return writing.workbook_bytes(book)


def _add_start(
    book: Workbook,
    issued: Issued,
    expert: str,
    asked: Mapping[str, list[Question]],
    has_feedback: bool,
) -> None:
    paragraphs = words.instructions(issued, expert, asked, has_feedback)
    title = f"Expert panel, round {issued.number}: {issued.title}"
    sheet = writing.add_text(book, words.START, title, paragraphs)
    row = len(paragraphs) + 2
    _open(sheet, row, 1)
    box = sheet.cell(row, 1)
    box.border, box.alignment = writing.BORDER, writing.WRAPPED
    sheet.row_dimensions[row].height = 90
    sheet.print_area = f"A1:B{row}"
    writing.lock(sheet)


def _add_questions(
    book: Workbook,
    issued: Issued,
    expert: str,
    topic: Topic,
    questions: list[Question],
    feedback: Mapping[str, Feedback],
) -> None:
    later = any(question.item in feedback for question in questions)
    commented = any(feedback[q.item].comments for q in questions if q.item in feedback)
    shown = _feedback_columns(topic.scale, commented) if later else []
    columns = [
        Column(words.REF, 6),
        Column(words.CATEGORY, 12 if later else 20, hidden=not _has_categories(topic, questions)),
        Column(words.ITEM, 30 if later else 52),
        *shown,
        _answer_column(words.ANSWER, topic.scale),
        Column(words.COMMENT, 22 if later else 40, writing.TEXT, entry=True),
    ]
    rows: list[list[object]] = []
    for category in issued.categories.get(topic.name) or [None]:
        for question in questions:
            if category in (None, question.category):
                text = "\n".join(filter(None, (question.text, question.detail)))
                told = _feedback_cells(feedback.get(question.item), expert, issued) if later else []
                rows.append([question.ref, question.category, text, *told])
        if category:
            rows += [[words.ADD, category]] * _ROOM_IN_A_CATEGORY
    rows += [[words.ADD]] * (_ROOM_AT_THE_END if topic.proposes else 0)
    sheet, first = _add_sheet(book, issued, expert, topic, columns, rows)
    for number, row in enumerate(rows, start=first):
        if row[0] == words.ADD:
            _open(sheet, number, *([3] if row[1:] else [2, 3]))
        elif later:
            _shade(sheet, number, topic.scale, len(shown))


def _has_categories(topic: Topic, questions: list[Question]) -> bool:
    return bool(topic.proposes) or any(question.category for question in questions)


def _add_new_barriers(book: Workbook, issued: Issued, expert: str, lines: list[Question]) -> None:
    columns = [
        Column(words.REF, 6),
        Column(words.CATEGORY, 14),
        Column(words.LINE, 28),
        Column("Barriers so far", 32),
        Column(words.NEW_BARRIER, 30, writing.TEXT, entry=True),
        _answer_column(words.ANSWER, NEW_BARRIERS.scale),
        Column(words.COMMENT, 24, writing.TEXT, entry=True),
    ]
    rows: list[list[object]] = [
        [line.ref, line.category, line.text, "" if again else line.detail or "None"]
        for line in lines
        for again in range(_ROOM_ON_A_LINE)
    ]
    rows += [[words.ADD]] * _ROOM_AT_THE_END
    sheet, first = _add_sheet(book, issued, expert, NEW_BARRIERS, columns, rows)
    for number in range(first + len(rows) - _ROOM_AT_THE_END, first + len(rows)):
        _open(sheet, number, 3)


def _add_sheet(
    book: Workbook,
    issued: Issued,
    expert: str,
    topic: Topic,
    columns: list[Column],
    rows: list[list[object]],
) -> tuple[Worksheet, int]:
    """The sheet and its first row of questions. The scale stays in sight, and on every page."""
    notes = [*words.legend(topic, issued), words.stamp(issued, expert)]
    sheet = writing.add_table(
        book, topic.name, columns, rows, title=topic.question, notes=notes, locked=True
    )
    header = writing.header_row(topic.question, notes)
    for number in range(2, header):
        sheet.row_dimensions[number].height -= 4
        if number < header - 1:
            sheet.cell(number, 1).font = _LEGEND_FONT
    sheet.row_dimensions[header].height = 33
    sheet.print_title_rows = f"1:{header}"
    sheet.protection.insertRows = False  # which, in this format, means "not forbidden"
    return sheet, header + 1


def _answer_column(heading: str, scale: AnswerScale) -> Column:
    if scale.yes_no:
        choices = ["yes", "no", DONT_KNOW]
    else:
        ranges = [f"{low} to {high}" for low, high in combinations(scale.steps, 2)]
        choices = [*map(scale.choice, scale.steps), DONT_KNOW, *ranges]
    width = max(13, *(len(choice) for choice in choices))
    return Column(heading, width, writing.TEXT, choices, only_choices=False, entry=True)


def _open(sheet: Worksheet, row: int, *columns: int) -> None:
    for column in columns:
        cell = sheet.cell(row, column)
        cell.fill, cell.protection = writing.ENTRY_FILL, Protection(locked=False)
        cell.number_format = writing.TEXT
    sheet.row_dimensions[row].height = 33


def _feedback_columns(scale: AnswerScale, commented: bool) -> list[Column]:
    if scale.yes_no:
        figures = [Column("Said yes", 6), Column("Said no", 6), Column("Don't know", 7)]
    else:
        figures = [Column(f"Said {step}", 5) for step in scale.steps]
        figures += [Column("Don't know", 6.5), Column("Median", 8.5), Column("Quartiles", 11.5)]
    comments = Column("The panel's comments", 30, hidden=not commented)
    return [*figures, comments, Column("Your last answer", 10)]


def _feedback_cells(feedback: Feedback | None, expert: str, issued: Issued) -> list[object]:
    if feedback is None:
        return []
    statistics, scale = feedback.statistics, feedback.statistics.scale
    counts = [round(count, 1) for count in statistics.counts]
    figures: list[object] = [*(counts[::-1] if scale.yes_no else counts), statistics.dont_know]
    if quartiles := statistics.quartiles:
        figures += [quartiles.median, f"{quartiles.q1:g} to {quartiles.q3:g}"]
    elif not scale.yes_no:
        figures += ["", ""]
    comments = _bullets(feedback.comments)
    if len(comments) > _LONGEST_IN_A_ROW:
        comments = f'See the sheet "{words.COMMENTS}".'
    answer, round_number = feedback.last_words.get(expert, (None, issued.number - 1))
    own = answer_text(answer, scale) or "none"
    older = f" (round {round_number})" if round_number < issued.number - 1 else ""
    return [*figures, comments, own + older]


def _bullets(comments: Sequence[str]) -> str:
    return "\n".join(f"• {comment}" for comment in comments)


def _shade(sheet: Worksheet, row: int, scale: AnswerScale, columns: int) -> None:
    """The distribution reads at a glance: the more answers, the darker."""
    cells = [sheet.cell(row, 4 + index) for index in range(columns)]
    counts = cells[: len(scale.steps) + 1]
    total = sum(cell.value or 0 for cell in counts)
    for cell in (*cells[:-2], cells[-1]):
        cell.alignment = _CENTRED
    for cell in counts:
        if cell.value:
            shade = _SHADES[min(len(_SHADES) - 1, int(cell.value / total * 5))]
            cell.fill = PatternFill("solid", start_color=shade)


def _add_long_comments(
    book: Workbook, issued: Issued, feedback: Mapping[str, Feedback], remarks: Sequence[str]
) -> None:
    rows = [["", "General", piece] for remark in remarks for piece in _pieces(remark)]
    for question in issued.questions:
        comments = feedback[question.item].comments if question.item in feedback else ()
        if len(_bullets(comments)) > _LONGEST_IN_A_ROW:
            rows += [[question.ref, question.text, p] for c in comments for p in _pieces(c)]
    if rows:
        columns = [Column(words.REF, 6), Column("About", 34), Column("Comment", 100)]
        title = "The panel's general and longer comments"
        writing.add_table(book, words.COMMENTS, columns, rows, title=title, locked=True)


def _pieces(text: str) -> Iterator[str]:
    """A row can be only so tall."""
    return (text[start : start + _LONGEST_PIECE] for start in range(0, len(text), _LONGEST_PIECE))
