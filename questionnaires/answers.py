"""What an expert typed into a cell, as an answer on a scale."""

import datetime
import functools
import re
import unicodedata
from typing import Literal

from bowtie.schema.fields import Rating, shown
from questionnaires.scales import AnswerScale

Answer = Rating | Literal["don't know", "unusable"]
"""A blank is no answer at all."""

DONT_KNOW: Literal["don't know"] = "don't know"
UNUSABLE: Literal["unusable"] = "unusable"
NO, YES = Rating(0, 0), Rating(1, 1)

_YES = "yes|y|true|1|ja|j|wahr|oui|vrai|si|sí|sì|sim|tak|agree|✓|✔|☑"
_NO = "no|n|false|0|nein|falsch|non|faux|nee|nej|nei|não|nie|disagree"
_DONT_KNOW = re.compile(
    r"(?:[a-z?]\s*[-:=]\s*|i )?(?:do(?:n'?t| not) know|can(?:not|'t) (?:say|judge|tell))\b\D*"
    r"|\?+|d/?k|idk|n/?a|n\.a|not applicable|not sure|unsure|unknown|no idea|no opinion"
    r"|weiss (?:ich )?nicht|keine ahnung|(?:je )?ne sais pas|weet (?:ik )?niet|no s[eé]|vet ej"
)
_WHOLE = r"[-+]?\d{1,9}(?:[.,]0+)?"
_NUMBER_FIRST = re.compile(rf"\(?({_WHOLE})\)?(?:\s*[-:=.)]\s*|\s+|(?=\())\(?(\D.*?)\)?")
_NUMBER_LAST = re.compile(rf"(\D+?)\s*\(({_WHOLE})\)")
_BETWEEN = re.compile(r"\s+(?:to|or|bis|and)\s+|(?<=\d)\s*(?:to|-|\.\.+)\s*(?=[-+]?\d)|\s*-\s*")
_SIGNS = str.maketrans(dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("’‘`´", "'") | {"\ufe0f": ""})
_LONGEST = 200


def plain(text: object) -> str:
    """Text without the differences of case, spacing, dashes and quotes that mean nothing."""
    signs = unicodedata.normalize("NFKC", str(text).translate(_SIGNS))
    return " ".join(signs.casefold().replace("\u200b", "").split())


def read_answer(value: object, scale: AnswerScale) -> Answer | None:
    """The answer in a cell; None if it is blank. A `ValueError` says why it cannot be used.

    >>> from questionnaires.scales import SEVERITY
    >>> [str(read_answer(cell, SEVERITY)) for cell in (4, "4 - major", "Major", "2-4", "?")]
    ['4', '4', '4', '2 to 4', "don't know"]
    """
    if isinstance(value, datetime.date):
        raise ValueError(
            f"Excel turned this answer into a date ({value.day} {value:%B}). {_cure(scale)}"
        )
    if value is None:
        return None
    return _read_text(f"{value:.15g}" if isinstance(value, float) else str(value), scale)


@functools.lru_cache(maxsize=4096)
def _read_text(typed: str, scale: AnswerScale) -> Answer | None:
    text = plain(typed).removeprefix("'").rstrip(".!")
    if re.fullmatch(r"[-+]?\d[.,]?\d*e[-+]?\d{1,2}", text):
        text = f"{float(text.replace(',', '.')):.15g}"
    if not text.strip("-"):
        return None
    if len(text) <= _LONGEST:
        if text in _steps_by_label(scale):
            return Rating(*[_steps_by_label(scale)[text]] * 2)
        if _DONT_KNOW.fullmatch(text):
            return DONT_KNOW
        if rating := None if scale.yes_no else _rating(text, scale):
            if scale.low <= rating.low and rating.high <= scale.high:
                return rating
            raise ValueError(f"{shown(typed)} is not on the scale. {_cure(scale)}")
    if re.fullmatch(r"\d[.,/]\d+", text) and not scale.yes_no:
        raise ValueError(f"{shown(typed)} is not a whole step. {_cure(scale)}")
    raise ValueError(f"{shown(typed)} is not one clear answer. {_cure(scale)}")


def _cure(scale: AnswerScale) -> str:
    if scale.yes_no:
        return "It must be yes, no or don't know."
    return (
        f"It must be a rating from {scale.low} to {scale.high}, a range like "
        f'"{scale.high - 1} to {scale.high}", or don\'t know.'
    )


@functools.cache
def _steps_by_label(scale: AnswerScale) -> dict[str, int]:
    if scale.yes_no:
        return dict.fromkeys(_NO.split("|"), 0) | dict.fromkeys(_YES.split("|"), 1)
    return {
        plain(label): step
        for labels in (*scale.synonyms, scale.labels)
        for step, label in zip(scale.steps, labels, strict=False)
    }


def _rating(text: str, scale: AnswerScale) -> Rating | None:
    if (step := _step(text, scale)) is not None:
        return Rating(step, step)
    text = re.sub(r"^(?:between|from) ", "", text)
    for gap in _BETWEEN.finditer(text):
        left, right = text[: gap.start()], text[gap.end() :]
        first, last = _step(left, scale), _step(right, scale)
        # "4 - minor" is a number with the wrong label, not a range.
        mixed = gap[0].strip() == "-" and left[-1:].isdigit() != right[-1:].isdigit()
        if first is not None and last is not None and not mixed:
            return Rating(min(first, last), max(first, last))
    return None


def _step(text: str, scale: AnswerScale) -> int | None:
    """One step, given by its number, its label or both."""
    labels = _steps_by_label(scale)
    if text in labels:
        return labels[text]
    if re.fullmatch(_WHOLE, text):
        return _whole(text)
    numbered = numbered_label(text)
    if numbered is None:
        return None
    step, label = numbered
    # A scale without labels of its own takes any, but none that may hide a second number.
    fits = labels.get(label) == step if labels else not re.search(r"^(?:to|or)\b|^\W|\d$", label)
    return step if fits else None


def numbered_label(text: str) -> tuple[int, str] | None:
    """The two parts of "4 - major" or "major (4)", once `plain` has been over it."""
    if match := _NUMBER_FIRST.fullmatch(text):
        return _whole(match[1]), match[2]
    if match := _NUMBER_LAST.fullmatch(text):
        return _whole(match[2]), match[1]
    return None


def _whole(text: str) -> int:
    return int(float(text.replace(",", ".")))


def answer_text(answer: Answer | None, scale: AnswerScale) -> str:
    """The shortest spelling, which `stored_answer` reads back."""
    if isinstance(answer, Rating) and scale.yes_no:
        return scale.choice(answer.low)
    return "" if answer is None else str(answer)


def stored_answer(text: str, scale: AnswerScale) -> Answer | None:
    return UNUSABLE if text == UNUSABLE else read_answer(text, scale)
