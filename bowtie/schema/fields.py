"""The kinds of value in a study. Each refusal reads on from the name of its key."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    model_validator,
)

from bowtie.errors import did_you_mean
from fuzzy import TFN

MOST_CHARACTERS = 30_000  # an Excel cell holds a little more
MOST_FREQUENCY = 1e9
HOURS_A_DAY = 24
DAYS_A_YEAR = 365.0

_DAYS_BY_UNIT = {
    **dict.fromkeys(("h", "hr", "hour"), 1 / HOURS_A_DAY),
    **dict.fromkeys(("d", "day"), 1.0),
    **dict.fromkeys(("w", "wk", "week"), 7.0),
    **dict.fromkeys(("mo", "month"), DAYS_A_YEAR / 12),
    **dict.fromkeys(("a", "y", "yr", "year"), DAYS_A_YEAR),
}
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


class Section(BaseModel):
    """A mapping in a study. An unknown key is an error; a key left empty is as if absent."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_empty_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return {} if data is None else data
        return {k: v for k, v in data.items() if v is not None or k not in cls.model_fields}


class Rating(NamedTuple):
    """A step from 1 to 5, or a range of steps from someone who is unsure."""

    low: int
    high: int

    def __str__(self) -> str:
        return str(self.low) if self.low == self.high else f"{self.low} to {self.high}"


@dataclass(frozen=True)
class Period:
    """A length of time, as typed and in days."""

    text: str
    days: float

    @property
    def hours(self) -> float:
        return self.days * HOURS_A_DAY


def shown(value: object) -> str:
    """A user's value, short enough to quote in a message."""
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, list):
        flat = len(value) <= 8 and not any(isinstance(item, list | dict) for item in value)
        return f"[{', '.join(map(str, value))}]"[:80] if flat else "a list"
    return f'"{value[:60]}"' if isinstance(value, str) else str(value)


def number(value: Any) -> float:
    """A finite number, also when it was stored as text or as a percentage."""
    if isinstance(value, str):
        if match := re.fullmatch(rf"({_NUMBER})\s*(%?)", value.strip()):
            value = float(match[1]) / (100 if match[2] else 1)
        elif re.fullmatch(r"[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\s*%?", value.strip()):
            raise ValueError(f"is {shown(value)}. Write decimals with a point, not a comma.")
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"is {shown(value)}, which is not a number. Write one like 0.01 or 1e-4.")
    return float(value)


def days_in(unit: str) -> float | None:
    """The days in an hour, a week and so on, or None for a word that is no unit of time."""
    return _DAYS_BY_UNIT.get(unit.lower().removesuffix("s"))


def _text(value: Any) -> str:
    if value is None or isinstance(value, list | dict):
        raise ValueError("must be text. Put it in quotes if it has a colon or brackets.")
    text = str(value).strip()
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"is longer than the limit of {MOST_CHARACTERS:,} characters. Shorten it.")
    # Half of a surrogate pair can be typed as an escape, but cannot be written to any file.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _within(value: float, most: float) -> float:
    if not 0 <= value <= most:
        cure = "Write 5 % as 0.05." if most == 1 and value > 1 else "Correct it."
        raise ValueError(f"is {value:g}, but must be between 0 and {most:g}. {cure}")
    return value


def _positive(value: Any) -> float:
    if number(value) <= 0:
        raise ValueError(f"is {shown(value)}, but must be above 0.")
    return number(value)


def _whole(value: Any) -> int:
    if not number(value).is_integer() or not 0 <= number(value) < 2**53:
        raise ValueError(f"is {shown(value)}, but must be a whole number, 0 or more.")
    return int(number(value))


def fuzzy_number(value: Any, most: float) -> TFN:
    """One number, or [lower, peak, upper], between 0 and `most`."""
    if isinstance(value, TFN):
        value = list(value)
    if not isinstance(value, list):
        return TFN.crisp(_within(number(value), most))
    if len(value) != 3:
        raise ValueError(
            f"has {len(value)} numbers. Give one, or three as [lower, peak, upper], "
            "with decimal points."
        )
    vertices = [_within(number(vertex), most) for vertex in value]
    if vertices != sorted(vertices):
        raise ValueError(f"is {shown(value)}, which is out of order. Write [lower, peak, upper].")
    return TFN(*vertices)


def plain_value(value: Any) -> Any:
    """A fuzzy number as a file has it: one number if it is crisp, else three."""
    if not isinstance(value, TFN):
        return value
    return value.peak if value.lower == value.upper else list(value)


def _rating(value: Any) -> Rating:
    text = f"{value:g}" if isinstance(value, float) else str(value).strip().lower()
    match = re.fullmatch(r"([1-5])(?:\s*(?:to|-|–)\s*([1-5]))?", text)
    if not match or int(match[2] or 5) < int(match[1]):
        raise ValueError(
            f"is {shown(value)}, which is not a rating. "
            'Give a whole number from 1 to 5, or a range like "2 to 4".'
        )
    return Rating(int(match[1]), int(match[2] or match[1]))


def _period(value: Any) -> Period:
    match = re.fullmatch(rf"({_NUMBER})\s*([A-Za-z]+)", str(value).strip())
    unit = days_in(match[2]) if match else None
    if not match or unit is None or not 0 < float(match[1]) * unit < 1e6:
        raise ValueError(
            f"is {shown(value)}, which is not a length of time. "
            'Write a number and its unit, like "8 hours", "180 days" or "2 years".'
        )
    return Period(match[0], float(match[1]) * unit)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def one_of(*words: str) -> BeforeValidator:
    """Accepts these words in any case. Use it on a `Literal` of the same words."""

    def choose(value: Any) -> str:
        word = str(value).strip().lower()
        if word not in words:
            cure = did_you_mean(word, words, f"Choose from: {', '.join(words)}.")
            raise ValueError(f"cannot be {shown(value)}. {cure}")
        return word

    return BeforeValidator(choose)


Text = Annotated[str, PlainValidator(_text)]
Ids = Annotated[tuple[Text, ...], BeforeValidator(_as_list)]
Positive = Annotated[float, PlainValidator(_positive)]
Whole = Annotated[int, PlainValidator(_whole)]
Fraction = Annotated[float, PlainValidator(lambda value: _within(number(value), 1))]
Weight = Annotated[float, PlainValidator(lambda value: _within(number(value), 1e6))]
Probability = Annotated[
    TFN, PlainValidator(lambda value: fuzzy_number(value, 1)), PlainSerializer(plain_value)
]
Frequency = Annotated[
    TFN,
    PlainValidator(lambda value: fuzzy_number(value, MOST_FREQUENCY)),
    PlainSerializer(plain_value),
]
Step = Annotated[
    Rating,
    PlainValidator(_rating),
    PlainSerializer(lambda step: step.low if step.low == step.high else str(step)),
]
Duration = Annotated[Period, PlainValidator(_period), PlainSerializer(lambda period: period.text)]
