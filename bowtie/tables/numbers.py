"""Numbers that were typed or exported as text, in any country's spelling."""

import math
import re
import unicodedata
from collections.abc import Iterable

_SIGNS = str.maketrans({"−": "-", "–": "-", "‑": "-", "’": "'"})
_RAISED = re.compile(r"10([⁻⁺]?[⁰¹²³⁴-⁹]+)")
_POWER_OF_TEN = re.compile(r"(?:(.+?) ?[x×*·] ?)?10\^\(?([+-]?\d{1,3})\)?")
_NUMBER = re.compile(r"([+-]?) ?([\d.,][\d.,' ]*?) ?(?:[eE]([+-]?\d{1,4}))? ?(%?)")
_SIMPLE = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?")
_PLAIN = re.compile(r"\d+[.,]?\d*|[.,]\d+")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_EITHER = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?!\d)")
_DECIMAL = re.compile(
    r"\s*[+-]?(?![1-9]\d{0,2}[.,]\d{3}(?![\deE]))\d+([.,])\d+(?:[eE][+-]?\d+)?\s*%?"
)
_LONGEST = 60


class Percentage(float):
    """A number that its cell shows as a percentage: 0.05 for 5 %."""


def stored_number(number: float) -> int | float:
    """A workbook has one kind of number; a whole one is given as an int."""
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


class AmbiguousNumberError(ValueError):
    """A number such as 1,234, whose mark may part thousands or decimals."""


def decimal_marks(values: Iterable[object]) -> str:
    """The decimal marks that the texts use beyond doubt: "", ",", "." or ",."."""
    texts = {value for value in values if isinstance(value, str) and len(value) <= _LONGEST}
    return "".join(sorted({match[1] for match in map(_DECIMAL.fullmatch, texts) if match}))


def parse_number(text: str, marks: str = "") -> float | None:
    """The number in a text, or None. `marks` are the decimal marks seen elsewhere in its sheet.

    >>> [parse_number(text) for text in ("1E-4", "0,25", "12.5 %", "1.234,5", "3 x 10^-2", "NA")]
    [0.0001, 0.25, 0.125, 1234.5, 0.03, None]
    """
    if len(text) > _LONGEST:
        return None
    if _SIMPLE.fullmatch(text) and not _EITHER.search(text):
        return float(text.replace(",", "."))
    # Folding would turn 10² into 102, so powers are spelled out first and the rest refused.
    text = _RAISED.sub(r"10^\1", text)
    if "^" not in text and any(unicodedata.category(sign) == "No" for sign in text):
        return None
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).split())
    if power := _POWER_OF_TEN.fullmatch(text):
        text = f"{power[1] or 1}e{power[2]}"
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    sign, digits, exponent, percent = match.groups()
    if not (exponent or percent):
        _refuse_ambiguous(digits, marks)
    if not _PLAIN.fullmatch(digits):
        grouped = _GROUPED.fullmatch(digits)
        if grouped is None:
            return None
        digits = digits.replace(grouped[1], "")
    power_of_ten = int(exponent or 0) - (2 if percent else 0)
    number = float(f"{sign}{digits.replace(',', '.')}e{power_of_ten}")
    vanished = number == 0 and digits.strip("0.,")
    return number if math.isfinite(number) and not vanished else None


def could_be_thousands(text: str) -> bool:
    """Whether reading the text needs a look at the rest of its sheet."""
    return _EITHER.search(unicodedata.normalize("NFKC", text[:_LONGEST])) is not None


def _refuse_ambiguous(digits: str, marks: str) -> None:
    either = _EITHER.fullmatch(digits)
    if either and (marks != "," if either[1] == "," else marks == ","):
        whole, rest = digits.split(either[1])
        raise AmbiguousNumberError(
            f'"{digits}" may mean {whole}{rest} or a little over {whole}. '
            f"Write {whole}{rest} or {digits}0."
        )
