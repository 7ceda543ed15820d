"""One number of a problem, as a user may write it: plain, with a unit, or as a fuzzy triple."""

import math
import re
from numbers import Real
from typing import Any

from structural.faults import shown
from structural.units import convert

_NUMBER = re.compile(r"\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?\s*")
LARGEST = 1e100


def _from_text(text: str, unit: str | None, difference: bool) -> float:
    if _NUMBER.fullmatch(text):
        return float(text)
    if unit is None:
        raise ValueError(
            f"{shown(text)} is not a plain number. A formula or an outside model knows no units, "
            "so write all its inputs as numbers (with a decimal point) in one system of units."
        )
    return convert(text, unit, difference=difference)


def quantity(value: Any, unit: str | None = "", *, difference: bool = False) -> float:
    """A finite number in `unit`. With the unit None, a number that carries one is refused.

    >>> quantity("1e-3")
    0.001
    """
    if isinstance(value, str) and len(value) <= 100:
        value = _from_text(value, unit, difference)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"it is {shown(value)}, where a number is needed.")
    if not abs(value) <= LARGEST:  # type: ignore[operator]
        raise ValueError(f"it is {shown(value)}. Write a finite number, at most {LARGEST:g}.")
    return float(value)


def positive(value: Any, unit: str | None = "", *, difference: bool = False) -> float:
    """A quantity above zero."""
    number = quantity(value, unit, difference=difference)
    if not number > 0 or math.isinf(1 / number):
        raise ValueError(f"it is {number:g}, and must be above zero.")
    return number


def triple(values: Any, unit: str | None, *, difference: bool) -> tuple[float, float, float]:
    """A triangular fuzzy number: lower, peak, upper."""
    if len(values) != 3:
        raise ValueError("a fuzzy value has three numbers: [lower, peak, upper].")
    lower, peak, upper = (quantity(value, unit, difference=difference) for value in values)
    if not lower <= peak <= upper:
        raise ValueError("a fuzzy value is out of order. Write it as [lower, peak, upper].")
    return lower, peak, upper
