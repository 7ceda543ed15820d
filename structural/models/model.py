"""What a physical model tells the rest of the product about itself."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from structural.fem.picture import Field, Profile
from structural.units import convert

Array = NDArray[np.float64]
Values = Array | float
"""One number, or an array of samples."""

TINY = 1e-9
"""Stands in for a sample that is zero or less, of something that can only be positive."""

_OFTEN_MEANT = {
    "MPa": ("GPa", "bar", "kPa", "Pa"),
    "m": ("mm",),
    "kg/m3": ("t/m3",),
    "deg": ("rad",),
    "degC": ("K",),
    "": ("%",),
}


def positive(values: Values) -> Array:
    """The values, with those that a distribution's tail took to zero or below held just above."""
    return np.maximum(values, TINY)


@dataclass(frozen=True)
class Input:
    """One input of a model, in the model's own unit."""

    name: str
    meaning: str
    unit: str = ""
    default: float | str | None = None
    optional: bool = False
    """True if it may be left out although it has no default."""
    lower: float = -math.inf
    upper: float = math.inf
    """The physical range. A fixed value or a mean outside it is refused."""
    choices: tuple[str, ...] = ()
    """The words that it may be, for an input that is not a number."""
    if_left_out: str = ""
    """The warning that a result carries when this input is not stated."""
    usual: tuple[float, float] = (-math.inf, math.inf)
    """A mean outside this range is possible, but more often a slip of the unit."""

    def refusal(self, value: float) -> str:
        """Why the value is physically impossible, or "" if it is possible."""
        if self.lower <= value <= self.upper:
            return ""
        cure = self._unit_slip(value, self.lower, self.upper) or "Check the value and its unit."
        return f"{self._outside(value, 'physical', self.lower, self.upper)} {cure}"

    def doubt(self, value: float) -> str:
        """Why the value looks mistyped, or "" if it is a usual one."""
        if self.usual[0] <= value <= self.usual[1]:
            return ""
        cure = self._unit_slip(value, *self.usual) or "Check it."
        return f"{self._outside(value, 'usual', *self.usual)} {cure}"

    def _outside(self, value: float, kind: str, lower: float, upper: float) -> str:
        unit = f" {self.unit}" if self.unit else ""
        side, bound = ("below", lower) if value < lower else ("above", upper)
        return f"{self.name} is {value:g}{unit}, {side} its {kind} limit of {bound:g}{unit}."

    def _unit_slip(self, value: float, lower: float, upper: float) -> str:
        for unit in _OFTEN_MEANT.get(self.unit, ()):
            if unit == "%" and upper > 1:
                continue
            if value > 0 and lower <= convert(f"{value} {unit}", self.unit) <= upper:
                return f'If it is in {unit}, write "{value:g} {unit}".'
        return ""


def doubts(inputs: Iterable[Input], means: Mapping[str, Any]) -> list[tuple[str, str]]:
    """(input, message) for each mean value outside its usual range."""
    stated = [i for i in inputs if not i.choices and means.get(i.name) is not None]
    return [(i.name, doubt) for i in stated if (doubt := i.doubt(float(means[i.name])))]


def missing(means: Mapping[str, Any], names: Iterable[str], reason: str) -> list[tuple[str, str]]:
    """(input, message) for each of these optional inputs that is needed after all."""
    return [(n, f"{n} is needed {reason}. Add it.") for n in names if means.get(n) is None]


def _no_findings(**_: Any) -> list[tuple[str, str]]:
    return []


def _no_details(**_: Any) -> dict[str, float]:
    return {}


@dataclass(frozen=True)
class Model:
    """A limit state and its inputs. Each function takes the inputs as keywords."""

    name: str
    summary: str
    inputs: tuple[Input, ...]
    margin: Callable[..., Array]
    """Vectorised; failure is a margin of zero or less."""
    example: Mapping[str, Any]
    """The `inputs` of a starter problem file."""
    errors: Callable[..., list[tuple[str, str]]] = _no_findings
    """(input, message) for each contradiction among the mean values."""
    warnings: Callable[..., list[tuple[str, str]]] = _no_findings
    """(input, message) for each mean value outside the range of validity."""
    details: Callable[..., dict[str, float]] = _no_details
    """Intermediate results at the mean values, by a label that includes the unit."""
    costly: bool = False
    """True if one evaluation takes so long that sampling is out of the question."""
    margins: Callable[..., Mapping[str, Array]] | None = None
    """If `margin` is the least of several margins: all of them, by name."""
    branch_count: int = 1
    """How many `margins` a costly model gives, since counting them would take a solve."""
    pictures: Callable[..., list[Field | Profile]] | None = None
    """The mesh and fields of a finite-element model."""

    def with_defaults(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values, and the default (or None) of each input that may be left out."""
        defaults = {i.name: i.default for i in self.inputs if i.default is not None or i.optional}
        return defaults | dict(values)

    def __call__(self, **values: Any) -> Array:
        """The margin for numbers or arrays in the model's units, with defaults filled in."""
        complete, names = self.with_defaults(values), {i.name for i in self.inputs}
        if wrong := sorted(names ^ complete.keys()):
            raise TypeError(f"{self.name} has unknown or missing inputs: {', '.join(wrong)}")
        for i in self.inputs:
            if i.choices and complete[i.name] not in (*i.choices, None):
                raise ValueError(f"{i.name} must be one of {', '.join(i.choices)}")
        return self.margin(**complete)


@dataclass(frozen=True)
class Calculation:
    """A model with results but no limit state. Its fields mean what those of `Model` do."""

    name: str
    summary: str
    inputs: tuple[Input, ...]
    details: Callable[..., dict[str, float]]
    example: Mapping[str, Any]
    errors: Callable[..., list[tuple[str, str]]] = _no_findings
    warnings: Callable[..., list[tuple[str, str]]] = _no_findings

    with_defaults = Model.with_defaults


def weakest(margins: Mapping[str, Array]) -> Array:
    """The margin of a model that fails as soon as one of its modes does."""
    return np.min(np.broadcast_arrays(*margins.values()), axis=0)
