"""Dates as spreadsheets store them and as people spell them."""

import re
import unicodedata
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Literal

DateOrder = Literal["day-first", "month-first"]

# English, German, French, Spanish, Italian, Portuguese, Dutch and the Scandinavian languages.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz maerz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_CLOCK = re.compile(
    r"(?:[ ,]+|t)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?"
    r" ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/. ] ?(\d{1,2})[-/. ] ?(\d{1,2})\.?|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/. ]) ?(\d{1,2})\2 ?(\d{4}|\d\d)\.?")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_QUOTED_IN_FORMAT = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_BUILT_IN_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_YEARS = range(1950, 2200)
_LONGEST = 60


def shown_as(number: int, code: str | None) -> Literal["date", "percentage", "number"]:
    """What a workbook's number format, built in or spelled out, makes of a number."""
    if code is None:
        dated, percent = number in _BUILT_IN_DATE_FORMATS, number in (9, 10)
    else:
        signs = set(_QUOTED_IN_FORMAT.sub("", code[:255]).lower())
        dated, percent = bool(signs & set("dmyhs")), "%" in signs
    return "date" if dated else "percentage" if percent else "number"


def from_serial(days: float, *, from_1904: bool) -> datetime | time | float:
    """The moment that a spreadsheet means by a count of days; the count, if it means none."""
    if not 0 <= days < 2_900_000:
        return days
    # Excel counts a 29 February 1900 that never was.
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 if days >= 60 else 31)
    moment = start + timedelta(seconds=round(days * 86_400))
    return moment.time() if days < 1 else moment


def from_number(number: float, *, from_1904: bool) -> datetime | None:
    """A date that has lost its format (45000), or is written without marks (20230315)."""
    if 1e7 < number < 1e8 and number == int(number):
        return readings(str(int(number)))[0]
    moment = from_serial(number, from_1904=from_1904)
    return moment if isinstance(moment, datetime) and moment.year in _YEARS else None


@lru_cache(maxsize=20_000)
def readings(text: str) -> tuple[datetime | None, datetime | None]:
    """What a text means if the day comes first, and if the month does; None where it is no date.

    >>> [str(moment) for moment in readings("03/02/2025 2:30 PM")]
    ['2025-02-03 14:30:00', '2025-03-02 14:30:00']
    """
    text = _folded(text)
    if _SERIAL.fullmatch(text):
        moment = from_number(float(text.replace(",", ".")), from_1904=False)
        return moment, moment
    clock = (0, 0, 0)
    if match := _CLOCK.search(text):
        hour = int(match[1])
        if match[4] and hour <= 12:
            hour = hour % 12 + (12 if match[4] == "p" else 0)
        text, clock = text[: match.start()], (hour, int(match[2]), int(match[3] or 0))
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), match[4]
        return _moment(year, second, first, clock), _moment(year, first, second, clock)
    if match := _YEAR_FIRST.fullmatch(text):
        moment = _moment(match[1], int(match[2] or match[4]), int(match[3] or match[5]), clock)
    else:
        moment = _with_month_name(text, clock)
    return moment, moment


def looks_like_date(text: str) -> bool:
    """Whether a text is a date, even one without a year such as the "03-Feb" that Excel exports."""
    words = re.findall(r"[a-z]+|\d+", _folded(text))
    if len(words) == 2 and words[0].isdigit() != words[1].isdigit():
        return any(_month(word) for word in words)
    return any(readings(text))


def _folded(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    if not text.isascii():
        text = re.sub("[‐-―−年月]", "-", text.replace("日", ""))
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return " ".join(text.lower().split())


def _with_month_name(text: str, clock: tuple[int, int, int]) -> datetime | None:
    words = re.findall(r"[a-z]+|\d+", _FILLER.sub(" ", _WEEKDAY.sub("", text)))
    numbers = [word for word in words if word.isdigit()]
    if len(words) != 3 or len(numbers) != 2:
        return None
    month = _month(next(word for word in words if not word.isdigit()))
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return _moment(year, month, int(day), clock) if month and len(year) in (2, 4) else None


def _month(word: str) -> int | None:
    months = [
        month
        for month, names in enumerate(_MONTH_NAMES, start=1)
        if len(word) >= 3 and f" {word}" in f" {names}"
    ]
    return months[0] if len(months) == 1 else None


def _moment(year: str, month: int, day: int, clock: tuple[int, int, int]) -> datetime | None:
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < 69 else 1900
    try:
        return datetime(number, month, day, *clock) if number >= 1900 else None
    except (ValueError, OverflowError):
        return None
