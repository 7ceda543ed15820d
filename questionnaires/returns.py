"""Reads one returned workbook. Everything is found by its content, nothing by its position."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bowtie.errors import Finding, InputError
from bowtie.schema.fields import Rating, shown
from bowtie.tables import Cell, Row, Sheet, Table, heading_key
from bowtie.tables.reading import parse_sheets, read_table_bytes
from bowtie.tables.table import best_header
from questionnaires import form_words as words
from questionnaires.answers import NO, UNUSABLE, answer_text, plain, read_answer
from questionnaires.rounds import Panel, Proposal, Question, Reply, Round
from questionnaires.scales import AnswerScale
from questionnaires.topics import NEW_BARRIERS, TOPICS, Topic

MOST_PROPOSALS = 500
_COLUMNS = {
    words.ITEM: [words.LINE],
    **{
        name: []
        for name in (words.REF, words.CATEGORY, words.NEW_BARRIER, words.ANSWER, words.COMMENT)
    },
}


class Return(NamedTuple):
    expert: str
    reply: Reply
    problems: list[Finding]


class RoundReader:
    """Reads the returns of one round."""

    def __init__(self, round: Round, panel: Panel) -> None:
        self.round, self.panel = round, panel
        questions = round.issued.questions
        self.by_ref = {question.ref: question for question in questions}
        self.wordings = {q.ref: {plain(q.text), plain(f"{q.text} {q.detail}")} for q in questions}
        self.by_wording: dict[str, list[Question]] = defaultdict(list)
        for question in questions:
            for wording in self.wordings[question.ref]:
                self.by_wording[wording].append(question)

    def read(self, path: Path) -> Return:
        """Raises `InputError` if the file as a whole cannot be used."""
        content = read_table_bytes(path)
        sheets = parse_sheets(content, path)
        tables = [table for sheet in sheets if (table := _answer_table(sheet))]
        expert = self._expert(path, sheets, tables)
        reading = _Reading(self)
        for table in tables:
            reading.add(table)
        if len(reading.proposals) > MOST_PROPOSALS:
            message = f"this return has more than the limit of {MOST_PROPOSALS} proposals."
            raise InputError.at(path, f"{message} Ask for a shorter list.")
        reading.note_missing_rows(path)
        reply = Reply(
            file=path.name,
            checksum=hashlib.sha256(content).hexdigest(),
            answers=reading.answers,
            comments={ref: "\n".join(texts) for ref, texts in reading.comments.items()},
            proposals=tuple(dict.fromkeys(reading.proposals)),
            remarks="\n".join([*_remarks(sheets), *reading.notes]),
        )
        # Returns come under any name, and the facilitator must know whom to ask.
        problems = [Finding(p.place, f"{p.message} (Expert {expert})") for p in reading.problems]
        return Return(expert, reply, problems)

    def _expert(self, path: Path, sheets: Sequence[Sheet], tables: Sequence[Table]) -> str:
        headers = {table.sheet: table.header_row for table in tables}
        forms = {
            match[1]: int(match[2])
            for sheet in sheets
            for number, values in sheet.rows.items()
            if number < headers.get(sheet, 50)
            for value in values
            if isinstance(value, str) and (match := words.FORM_NUMBER.match(value.strip()))
        }
        if len(forms) != 1:
            raise InputError.at(
                path,
                f"this workbook mixes sheets of the forms {' and '.join(sorted(forms))}, so it is "
                "not used. Ask the expert to fill in only the one that they were sent."
                if forms
                else "this is not a questionnaire: it has no form number. Move it out of the "
                "folder, or ask the expert to fill in the workbook that they were sent.",
            )
        ((form, number),) = forms.items()
        for round in self.panel.rounds:
            for code in (code for code, own in round.issued.forms.items() if own == form):
                if round.number == self.round.number:
                    return code
                raise InputError.at(
                    path,
                    f"this is {code}'s workbook of round {number}, not of round "
                    f"{self.round.number}, so it is not used. Ask for the right one or, if it is "
                    f"a late return, move it to that round and collect with --round {number}.",
                )
        raise InputError.at(
            path,
            f"form {form} was not issued to this panel, so it is not used. It belongs to another "
            "study, or to a round that was deleted. Ask for the right workbook.",
        )


def _answer_table(sheet: Sheet) -> Table | None:
    table = best_header(sheet, _COLUMNS, [words.ANSWER])
    return table if table and words.ANSWER in table.columns else None


def _remarks(sheets: Sequence[Sheet]) -> list[str]:
    """All that stands below the heading for general comments."""
    for sheet in sheets:
        for number, values in sheet.rows.items():
            if words.REMARKS in values:
                return [_text(cell) for cell in sheet.cells() if cell.row > number]
    return []


def _text(cell: Cell) -> str:
    return "" if cell.fault else cell.text()


def _is_answer(text: str, scale: AnswerScale) -> bool:
    try:
        return isinstance(read_answer(text, scale), Rating)
    except ValueError:
        return False


class _Reading:
    def __init__(self, reader: RoundReader) -> None:
        self.reader = reader
        self.answers: dict[str, str] = {}
        self.answered_in: dict[str, Cell] = {}
        self.seen: set[str] = set()
        self.comments: dict[str, dict[str, None]] = defaultdict(dict)
        self.proposals: list[Proposal] = []
        self.notes: list[str] = []
        self.problems: list[Finding] = []

    def add(self, table: Table) -> None:
        topic = _topic_of(table)
        for row in table:
            faults = [row[name].fault for name in (words.COMMENT, words.NEW_BARRIER, words.ITEM)]
            self.problems += filter(None, faults)
            try:
                question = self._question(row, topic)
            except InputError as error:
                if any(not row[n].blank for n in (words.ANSWER, words.COMMENT, words.NEW_BARRIER)):
                    self.problems += error.findings
                continue
            if topic is NEW_BARRIERS:
                self._add_barrier(row, question)
            elif question:
                self._add_answer(row, question)
            else:
                self._add_own_row(row, topic)

    def _question(self, row: Row, topic: Topic | None) -> Question | None:
        """The row's reference and its wording must not point to different items."""
        reader = self.reader
        ref, wording = _text(row[words.REF]).upper(), plain(_text(row[words.ITEM]))
        if ref in reader.by_ref and (not wording or wording in reader.wordings[ref]):
            return reader.by_ref[ref]
        alike = [q for q in reader.by_wording.get(wording, ()) if topic in (None, q.topic)]
        if ref in reader.by_ref:
            question = reader.by_ref[ref]
            if not alike and wording.startswith(plain(question.text)):
                return question
            self.seen.add(ref)
            if question.topic is not NEW_BARRIERS and not row[words.ANSWER].blank:
                self.answers[ref] = UNUSABLE
            raise row[words.ITEM].error(
                f"{ref} asks about {shown(question.text)}, but this row says "
                f"{shown(_text(row[words.ITEM]))}, so its answer is not used. The wording was "
                "changed, or only some columns were sorted. Ask the expert which is meant."
            )
        if topic is NEW_BARRIERS and wording.upper() in reader.by_ref:
            return reader.by_ref[wording.upper()]
        if ref == words.ADD.upper() and topic is not NEW_BARRIERS:
            return None
        if len(alike) > 1:
            category = plain(_text(row[words.CATEGORY]))
            alike = [question for question in alike if plain(question.category) == category]
        return alike[0] if len(alike) == 1 else None

    def _add_answer(self, row: Row, question: Question) -> None:
        ref, cell = question.ref, row[words.ANSWER]
        self.seen.add(ref)
        if comment := _text(row[words.COMMENT]):
            self.comments[ref][comment] = None
        if not (answer := self._answer(cell, question.topic.scale)):
            if _is_answer(comment, question.topic.scale):
                message = f"{shown(comment)} is in the column for comments, so it does not count."
                self.problems.append(
                    row[words.COMMENT].finding(f"{message} Ask for it to be moved.")
                )
            return
        first = self.answered_in.setdefault(ref, cell)
        if self.answers.setdefault(ref, answer) not in (answer, UNUSABLE):
            self.answers[ref] = UNUSABLE
            message = f"{ref} has another answer in {first.address}, so neither is used."
            self.problems.append(cell.finding(f"{message} Ask the expert which is meant."))

    def _answer(self, cell: Cell, scale: AnswerScale) -> str:
        if fault := cell.fault:
            self.problems.append(fault)
            return UNUSABLE
        try:
            return answer_text(read_answer(cell.value, scale), scale)
        except ValueError as error:
            self.problems.append(cell.finding(str(error)))
            return UNUSABLE

    def _add_own_row(self, row: Row, topic: Topic | None) -> None:
        """A row for additions, or one that the expert inserted."""
        text, comment = _text(row[words.ITEM]), _text(row[words.COMMENT])
        if text and topic and topic.proposes:
            if self._answer(row[words.ANSWER], topic.scale) == answer_text(NO, topic.scale):
                comment = f"(Answered no.) {comment}".strip()
            category = _text(row[words.CATEGORY])
            self.proposals.append(
                Proposal(kind=topic.proposes, text=text, category=category, comment=comment)
            )
            return
        if not row[words.ANSWER].blank:
            message = "this answer is in a row that is no item of this round, so it is not used."
            self.problems.append(row[words.ANSWER].finding(f"{message} Ask what it is meant for."))
        if text or comment:
            self.notes.append(": ".join(filter(None, (text, comment))))

    def _add_barrier(self, row: Row, line: Question | None) -> None:
        text, comment = _text(row[words.NEW_BARRIER]), _text(row[words.COMMENT])
        about = line.text if line else _text(row[words.ITEM])
        if text:
            rating = self._answer(row[words.ANSWER], NEW_BARRIERS.scale)
            if about and not line:
                comment = f"(For: {about}.) {comment}".strip()
            ref = line.ref if line and line.topic is NEW_BARRIERS else ""
            self.proposals.append(
                Proposal(kind="barrier", text=text, line=ref, rating=rating, comment=comment)
            )
            return
        if not row[words.ANSWER].blank:
            message = "this rating has no new barrier beside it, so it is not used."
            self.problems.append(row[words.ANSWER].finding(f"{message} Ask what it is meant for."))
        if comment:
            self.notes.append(": ".join(filter(None, (about, comment))))

    def note_missing_rows(self, path: Path) -> None:
        missing: dict[str, list[str]] = defaultdict(list)
        for question in self.reader.round.issued.rated:
            if question.ref not in self.seen:
                missing[question.sheet].append(question.ref)
        for sheet, refs in missing.items():
            listed = ", ".join(refs[:8]) + (f" and {len(refs) - 8} more" if refs[8:] else "")
            message = (
                f'the rows {listed} of "{sheet}" are not there, and count as blank. They, their '
                f'sheet or its heading "{words.ANSWER}" were deleted.'
            )
            self.problems.append(Finding(str(path), message))


def _topic_of(table: Table) -> Topic | None:
    """By the question above the table, or failing that by the sheet's name."""
    if words.NEW_BARRIER in table.columns:
        return NEW_BARRIERS
    above = [v for n, values in table.sheet.rows.items() if n < table.header_row for v in values]
    by_question = (topic for topic in TOPICS.values() if topic.question in above)
    by_name = (t for t in TOPICS.values() if heading_key(t.name) == heading_key(table.sheet.name))
    return next(by_question, None) or next(by_name, None)
