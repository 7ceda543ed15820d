"""Numbers typed with their unit, such as "250 bar", converted or refused."""

import math
import re
import unicodedata

_DAY = 86400.0

# For each kind of quantity, the size of each unit in the first one listed.
_KINDS: dict[str, dict[str, float]] = {
    "a pressure, stress or modulus": {
        "MPa": 1.0, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "bar": 0.1, "N/mm2": 1.0, "kN/mm2": 1e3,
        "MN/m2": 1.0, "kN/m2": 1e-3, "N/m2": 1e-6, "atm": 0.101325, "psi": 6.894757293168e-3,
        "ksi": 6.894757293168,
    },
    "a length": {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "km": 1e3, "ft": 0.3048, "in": 0.0254},
    "an angle": {"deg": 1.0, "rad": 180 / math.pi},
    "a density": {"kg/m3": 1.0, "t/m3": 1e3, "g/cm3": 1e3, "kg/dm3": 1e3},
    "a modulus of subgrade reaction": {"MPa/m": 1.0, "MN/m3": 1.0, "kN/m3": 1e-3, "GPa/m": 1e3},
    "a volume": {"m3": 1.0},
    "a force": {"MN": 1.0, "kN": 1e-3, "N": 1e-6},
    "a time": {"day": _DAY, "year": 365.25 * _DAY, "week": 7 * _DAY, "h": 3600.0, "s": 1.0},
    "a frequency": {"1/year": 1.0, "1/week": 365.25 / 7, "1/day": 365.25, "1/h": 8766.0},
    "a temperature": {"degC": 1.0, "K": 1.0, "degF": 5 / 9},
    "a thermal expansion": {"1/K": 1.0},
    "a thermal conductivity": {"W/m/K": 1.0},
    "a heat transfer coefficient": {"W/m2/K": 1.0},
    "a specific heat": {"J/kg/K": 1.0, "kJ/kg/K": 1e3},
    "a plain number": {"": 1.0, "%": 1e-2, "permille": 1e-3, "mm/m": 1e-3, "microstrain": 1e-6},
}  # fmt: skip
_FREEZING_POINT = {"K": 273.15, "degF": 32.0}
_SPELLINGS = {
    "°": "deg", "degree": "deg", "degrees": "deg", "°c": "degC", "c": "degC", "°f": "degF",
    "‰": "permille", "percent": "%", "bara": "bar", "bars": "bar", "d": "day", "days": "day",
    "weeks": "week", "years": "year", "yr": "year", "hour": "h", "hours": "h", "metre": "m",
    "metres": "m", "meter": "m", "meters": "m", "/year": "1/year", "peryear": "1/year",
    "/k": "1/K", "w/(mk)": "W/m/K", "w/mk": "W/m/K", "w/(m2k)": "W/m2/K", "w/m2k": "W/m2/K",
    "j/(kgk)": "J/kg/K", "j/kgk": "J/kg/K", "kj/(kgk)": "kJ/kg/K",
} | {unit.lower(): unit for units in _KINDS.values() for unit in units}  # fmt: skip
_KIND_OF = {unit: kind for kind, units in _KINDS.items() for unit in units}

_QUANTITY = re.compile(
    r"(?P<number>[+-]?(?:\d{1,3}(?: \d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d*)?(?:[eE][+-]?\d+)?)"
    r"\s*(?P<unit>(?:1/|[^\d\s.,+-]).*)?"
)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_LONGEST_TEXT = 100


def convert(quantity: object, unit: str, *, difference: bool = False) -> float:
    """The quantity as a number of `unit`. A bare number is taken to be in that unit already.

    `difference` is for a standard deviation, which takes no offset between temperature scales.

    >>> convert("250 bar", "MPa"), convert("12 mm", "m"), convert(30, "deg")
    (25.0, 0.012, 30.0)
    >>> convert("12 mm", "MPa")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    ValueError: "12 mm" is a length, but a pressure, stress or modulus is needed. Give it in MPa...
    """
    number, typed = split(quantity)
    if not typed or typed == unit:
        return number
    kind = _KIND_OF.get(unit)
    if typed not in _KIND_OF:
        raise ValueError(f'the unit "{typed}" is not known. {_cure(unit)}')
    if kind is None or _KIND_OF[typed] != kind:
        needed = kind or f"a number of {unit}"
        raise ValueError(
            f'"{quantity}" is {_KIND_OF[typed]}, but {needed} is needed. {_cure(unit)}'
        )
    zero_typed, zero = (0.0 if difference else _FREEZING_POINT.get(u, 0.0) for u in (typed, unit))
    value = (number - zero_typed) * _KINDS[kind][typed] / _KINDS[kind][unit] + zero
    # Rounding off the last bit makes "12 mm" the very number that 0.012 is.
    return _finite(float(f"{value:.15g}"), quantity)


def split(quantity: object) -> tuple[float, str]:
    """The number and its unit in the standard spelling, or "" if it has none.

    >>> split("2,7 t/m³")
    (2.7, 't/m3')
    """
    if isinstance(quantity, int | float) and not isinstance(quantity, bool):
        return _finite(quantity, quantity), ""
    shown = str(quantity)[:_LONGEST_TEXT]
    text = unicodedata.normalize("NFKC", shown.replace("º", "°")).replace("−", "-").strip()
    match = _QUANTITY.fullmatch(text) if len(shown) < _LONGEST_TEXT else None
    if match is None:
        raise ValueError(f'"{shown}" is not a number. Write it like 25, 2.5e-3 or "250 bar".')
    number = match["number"]
    if _THOUSANDS_OR_DECIMALS.fullmatch(number):
        raise ValueError(
            f'the comma in "{shown}" could mark thousands or decimals. '
            f"Write {number.replace(',', '')} or {number.replace(',', '.')}."
        )
    typed = re.sub(r"[\s^*·]", "", match["unit"] or "")
    value = float(number.replace(" ", "").replace(",", "."))
    return _finite(value, quantity), _SPELLINGS.get(typed.lower(), typed)


def _finite(number: float, quantity: object) -> float:
    if not abs(number) < 1e300:
        raise ValueError(f"{str(quantity)[:20]} is not a finite number. Write an ordinary number.")
    return float(number)


def _cure(unit: str) -> str:
    if not unit:
        return "Write it without a unit, or in %."
    others = [other for other in _KINDS.get(_KIND_OF.get(unit, ""), {}) if other != unit][:4]
    return f"Give it in {unit}" + (f", or add one of {', '.join(others)}." if others else ".")
