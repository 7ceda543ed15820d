"""A panel's folder: what each round asked, and what came back."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import Field, ValidationError, field_validator

from bowtie.errors import InputError
from bowtie.files.disk import read_bytes, write_file
from bowtie.files.document import FORMAT, Document
from bowtie.files.encoding import decode
from bowtie.schema.delphi import Rules
from bowtie.schema.fields import Section
from bowtie.study import Study
from questionnaires.answers import UNUSABLE, Answer, stored_answer
from questionnaires.topics import NEW_BARRIERS, TOPICS, Topic

MOST_EXPERTS = 500
MOST_QUESTIONS = 5_000
_MOST_BYTES = 200_000_000
_ISSUED, _COLLECTED = "round.json", "answers.json"


class Question(Section):
    ref: str
    """Such as L12: what experts see, and the same in every round."""
    item: str
    sheet: str
    text: str
    category: str = ""
    detail: str = ""

    @field_validator("sheet")
    @classmethod
    def _known(cls, sheet: str) -> str:
        if sheet not in TOPICS:
            raise ValueError("no such sheet")
        return sheet

    @property
    def topic(self) -> Topic:
        return TOPICS[self.sheet]


class Issued(Section):
    """A round as it was sent out. It holds the experts' codes, and never their names."""

    format: int = FORMAT
    number: int
    date: str
    title: str
    hazard: str
    top_event: str
    questionnaires: tuple[str, ...]
    rules: Rules
    forms: dict[str, str]
    """For each expert, the random number that marks their workbook."""
    meanings: dict[str, tuple[str, ...]]
    """For each sheet, what the steps of its scale were said to mean."""
    categories: dict[str, tuple[str, ...]]
    """For each sheet that has room for additions, the categories that have such room."""
    questions: tuple[Question, ...]
    settled: tuple[tuple[str, str, str, str], ...] = ()
    """What has dropped out: its reference, sheet, wording and result."""
    contact: str = ""
    due: str = ""
    note: str = ""

    @property
    def rated(self) -> list[Question]:
        """The questions that take an answer, without the rows that only ask for proposals."""
        return [question for question in self.questions if question.topic is not NEW_BARRIERS]


class Proposal(Section):
    kind: Literal["threat", "consequence", "barrier"]
    text: str
    category: str = ""
    line: str = ""
    """For a barrier: the reference of the threat or consequence that it is meant for."""
    rating: str = ""
    comment: str = ""


class Reply(Section):
    """One expert's workbook. Answers and comments are by reference."""

    file: str
    checksum: str
    answers: dict[str, str] = Field({})
    comments: dict[str, str] = Field({})
    proposals: tuple[Proposal, ...] = ()
    remarks: str = ""


class Collected(Section):
    format: int = FORMAT
    date: str
    replies: dict[str, Reply]
    proposals_seen: tuple[str, ...] = ()
    """Only ever added to, so that a proposal keeps its number when the round is collected again."""
    still_open: int = 0
    advice: str = ""


@dataclass(frozen=True)
class Round:
    folder: Path
    issued: Issued
    collected: Collected | None = None

    @property
    def number(self) -> int:
        return self.issued.number

    @property
    def replies(self) -> dict[str, Reply]:
        return self.collected.replies if self.collected else {}

    @property
    def decisions_file(self) -> Path:
        return self.folder / "decisions.xlsx"

    @cached_property
    def questions(self) -> dict[str, Question]:
        """By item."""
        return {question.item: question for question in self.issued.questions}

    @cached_property
    def answers(self) -> dict[str, dict[str, Answer | None]]:
        """By item, then by each expert who replied. Empty until the round is collected."""
        try:
            return {
                question.item: {
                    code: stored_answer(reply.answers.get(question.ref, ""), question.topic.scale)
                    for code, reply in self.replies.items()
                }
                for question in (self.issued.rated if self.collected else ())
            }
        except ValueError as error:
            raise _damaged(self.folder / _COLLECTED, str(error)) from None

    def save(self) -> None:
        name, record = (_COLLECTED, self.collected) if self.collected else (_ISSUED, self.issued)
        text = json.dumps(record.model_dump(mode="json"), indent=1, ensure_ascii=False)
        write_file(self.folder / name, f"{text}\n", overwrite=True)


@dataclass(frozen=True)
class Panel:
    folder: Path
    rounds: tuple[Round, ...]

    def round(self, number: int | None) -> Round:
        """The round of this number, or else the latest."""
        if not self.rounds:
            raise InputError.at(
                self.folder,
                "no round has been issued here. Start with `bowtie delphi issue`, or name the "
                "panel's folder with --folder.",
            )
        by_number = {round.number: round for round in self.rounds}
        if number is not None and number not in by_number:
            issued = ", ".join(map(str, by_number))
            raise InputError.at(self.folder, f"there is no round {number}. Choose from: {issued}.")
        return self.rounds[-1] if number is None else by_number[number]

    def before(self, number: int) -> "Panel":
        return Panel(self.folder, tuple(round for round in self.rounds if round.number < number))

    def up_to(self, round: Round) -> "Panel":
        """The earlier rounds, followed by this one."""
        return Panel(self.folder, (*self.before(round.number).rounds, round))

    def asking(self, item: str) -> Iterator[Round]:
        """The collected rounds that asked an item, latest first."""
        return (round for round in reversed(self.rounds) if item in round.answers)

    def last_words(self, item: str) -> dict[str, tuple[Answer, int]]:
        """Each expert's latest answer, and its round. A blank or unusable cell changes nothing."""
        latest: dict[str, tuple[Answer, int]] = {}
        for round in self.asking(item):
            for code, answer in round.answers[item].items():
                if answer is not None and answer != UNUSABLE:
                    latest.setdefault(code, (answer, round.number))
        return latest


def open_panel(study: Study, folder: str | PathLike[str] | None) -> Panel:
    """The panel in a folder; by default that beside the study, such as `site-delphi`."""
    place = study.path.with_name(f"{study.path.stem}-delphi") if folder is None else Path(folder)
    if place.is_file():
        raise InputError.at(place, "this is a file. Name the panel's folder.")
    rounds = []
    for path in place.glob(f"round-*/{_ISSUED}"):
        if match := re.fullmatch(r"round-([0-9]+)", path.parent.name):
            issued, answers = _read(path, Issued), path.with_name(_COLLECTED)
            if issued.number != int(match[1]):
                message = f"this is round {issued.number}. Name the folder round-{issued.number}."
                raise InputError.at(path.parent, message)
            collected = _read(answers, Collected) if answers.exists() else None
            rounds.append(Round(path.parent, issued, collected))
    return Panel(place, tuple(sorted(rounds, key=lambda round: round.number)))


Record = TypeVar("Record", Issued, Collected)


def _read(path: Path, kind: type[Record]) -> Record:
    text = decode(read_bytes(path, limit=_MOST_BYTES), path)
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise _damaged(path, str(error)) from None
    Document(data if isinstance(data, dict) else {}, path).check_format()
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise _damaged(path, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None


def _damaged(path: Path, cause: str) -> InputError:
    cure = "Delete it and collect the round again" if path.name == _COLLECTED else "Restore it"
    return InputError.at(path, f"this record is damaged ({cause}). {cure}.")
