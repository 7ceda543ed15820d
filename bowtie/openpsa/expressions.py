"""The values of parameters and basic events at the mission time. Deviates count at their means."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from bowtie.errors import Finding
from bowtie.openpsa import laws
from bowtie.openpsa.names import Names
from bowtie.openpsa.xml_file import Element, work_out

HOURS_A_YEAR = 8760.0

_LAWS: dict[str, Callable[..., float]] = {
    "exponential": laws.exponential,
    "GLM": laws.repairable,
    "Weibull": laws.weibull,
    "periodic-test": laws.periodic_test,
}
_OPERATIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("acos", "asin", "atan", "cos", "sin", "tan")},
    **{name: getattr(math, name) for name in ("cosh", "sinh", "tanh", "exp", "log", "log10")},
    **{name: getattr(math, name) for name in ("sqrt", "ceil", "floor", "pow")},
    **{name: getattr(operator, name) for name in ("neg", "abs", "eq", "lt", "gt")},
    "df": operator.ne,
    "leq": operator.le,
    "geq": operator.ge,
    "not": operator.not_,
    "mod": math.fmod,
    "pi": lambda: math.pi,
    "and": lambda *terms: all(terms),
    "or": lambda *terms: any(terms),
    "add": lambda *terms: math.fsum(terms),
    "sub": lambda *terms: reduce(operator.sub, terms),
    "mul": lambda *terms: math.prod(terms),
    "div": lambda *terms: reduce(operator.truediv, terms),
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    "mean": lambda *terms: math.fsum(terms) / len(terms),
    "uniform-deviate": laws.uniform_mean,
    "normal-deviate": laws.normal_mean,
    "lognormal-deviate": laws.lognormal_mean,
    "gamma-deviate": laws.gamma_mean,
    "beta-deviate": laws.beta_mean,
    "histogram": laws.histogram_mean,
    **_LAWS,
}
# For each argument of a law: a rate (r), a time (t), or a pure number (-).
_DIMENSIONS = {"exponential": "rt", "GLM": "-rrt", "Weibull": "t-tt", "periodic-test": "rttt"}
_IN_HOURS = {
    ("t", "hours"): 1.0,
    ("t", "years"): HOURS_A_YEAR,
    ("r", "hours-1"): 1.0,
    ("r", "years-1"): 1 / HOURS_A_YEAR,
    ("r", "fit"): 1e-9,
}
_CLOCKS = {unit: unit.removesuffix("-1") for _, unit in _IN_HOURS}
_CAUTIONS = {
    "periodic-test": "<periodic-test> gives the unavailability at the mission time, not its "
    "average. It is lowest just after a test.",
    "histogram": "<histogram> is read as the specification has it: the bins' widths weigh their "
    "values. SCRAM reads it the other way round.",
}


class Quantity(NamedTuple):
    """A number, or the `fault` that keeps it from being one."""

    number: float
    unit: str = ""
    clocks: frozenset[str] = frozenset()
    """The units of time that went into it: hours, years, fit."""
    timed: bool = False
    """Whether it depends on the mission time."""
    fault: Finding | None = None


class Expressions:
    """Works out every expression of a model. Cautions go to `notes`, once for each kind."""

    def __init__(self, names: Names, mission_time: float) -> None:
        self._names, self._mission_time = names, mission_time
        self.notes: dict[str, Finding] = {}
        roots = [*names.of_kind("parameter"), *(e for e in names.of_kind("basic-event") if e.body)]
        for group in names.of_kind("CCF-group"):
            roots += [*factors_of(group), distribution_of(group)]
        self.values = work_out(roots, self._needs, self._value)
        self.faults = [fault for root in roots if (fault := self.values[root].fault)]

    def _needs(self, element: Element) -> list[Element]:
        if element.tag == "parameter":
            return [self._names.targets[element]]
        pairs = ("case", "bin")
        return [e for part in element.body for e in (part.body if part.tag in pairs else [part])]

    def _value(self, element: Element, inputs: list[Quantity]) -> Quantity:
        tag = element.tag
        if tag in ("ite", "switch"):
            return _chosen(inputs)
        if faulty := [each for each in inputs if each.fault]:
            return faulty[0]
        try:
            if tag in _OPERATIONS:
                return self._applied(element, inputs)
            if tag in ("float", "int", "bool"):
                text = element.attributes["value"].strip()
                return Quantity(_finite(float({"true": 1, "false": 0}.get(text, text))))
            unit = element.attributes.get("unit", "").strip()
            return self._time(unit) if tag == "system-mission-time" else _in_unit(inputs[0], unit)
        except (ArithmeticError, ValueError) as error:
            numbers = ", ".join(f"{each.number:g}" for each in inputs[:11])
            cause = "the result is too large" if isinstance(error, OverflowError) else str(error)
            message = f"<{tag}> {f'of {numbers} ' if numbers else ''}cannot be used: {cause}."
            return Quantity(math.nan, fault=element.finding(message))

    def _time(self, unit: str) -> Quantity:
        if unit not in ("", "hours", "years"):
            raise ValueError("its unit must be hours or years")
        time = self._mission_time / (HOURS_A_YEAR if unit == "years" else 1)
        return _in_unit(Quantity(time, timed=True), unit or "hours")

    def _applied(self, element: Element, inputs: list[Quantity]) -> Quantity:
        tag, numbers = element.tag, [each.number for each in inputs]
        clocks = frozenset[str]().union(*(each.clocks for each in inputs))
        if tag in _CAUTIONS:
            self.notes.setdefault(tag, element.finding(_CAUTIONS[tag]))
        if tag in _LAWS:
            numbers, clocks = self._in_one_unit(element, inputs, clocks), frozenset()
        elif len(clocks) > 1:
            self._caution_about_units(element, clocks)
        number = _finite(float(_OPERATIONS[tag](*numbers)))
        return Quantity(number, "", clocks, any(each.timed for each in inputs))

    def _in_one_unit(
        self, law: Element, inputs: list[Quantity], clocks: frozenset[str]
    ) -> list[float]:
        """A law's arguments, converted to hours if their stated units disagree."""
        numbers = [each.number for each in inputs]
        dimensions = "rrttt" if len(inputs) == 5 else _DIMENSIONS[law.tag]
        if len(dimensions) != len(inputs) or (len(clocks) < 2 and "fit" not in clocks):
            return numbers
        if all(each.unit in ("", "hours", "hours-1") for each in inputs):
            self._caution_about_units(law, clocks)
            return numbers
        for index, (dimension, each) in enumerate(zip(dimensions, inputs, strict=True)):
            if dimension != "-" and each.number:
                if (dimension, each.unit) not in _IN_HOURS:
                    wanted = "hours-1, years-1 or fit" if dimension == "r" else "hours or years"
                    raise ValueError(
                        f"not all its units are hours, so argument {index + 1} must be a "
                        f"parameter whose unit is {wanted}"
                    )
                numbers[index] *= _IN_HOURS[dimension, each.unit]
        message = "years and fit were converted to hours. Other programs may ignore units."
        self.notes.setdefault("converted", law.finding(message))
        return numbers

    def _caution_about_units(self, element: Element, clocks: frozenset[str]) -> None:
        message = (
            f"<{element.tag}> works with quantities in {' and '.join(sorted(clocks))}. Arithmetic "
            "takes numbers as they are written, so check that it converts them."
        )
        self.notes.setdefault("units", element.finding(message))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise OverflowError
    return number


def _in_unit(quantity: Quantity, unit: str) -> Quantity:
    if unit not in _CLOCKS:
        return quantity
    if quantity.unit not in ("", unit):
        raise ValueError(f"its unit is given both as {quantity.unit} and as {unit}")
    return quantity._replace(unit=unit, clocks=frozenset([_CLOCKS[unit]]))


def _chosen(inputs: list[Quantity]) -> Quantity:
    """The value after the first condition that holds, else the last. Others may be faulty."""
    pairs = zip(inputs[:-1:2], inputs[1::2], strict=True)
    taken = (test if test.fault else value for test, value in pairs if test.fault or test.number)
    return next(taken, inputs[-1])._replace(timed=any(each.timed for each in inputs))


def factors_of(group: Element) -> list[Element]:
    """The factors of a common-cause group."""
    part = next(each for each in group.body if each.tag in ("factor", "factors"))
    return [part] if part.tag == "factor" else part.children


def distribution_of(group: Element) -> Element:
    """The element that gives each member's total probability."""
    return next(each for each in group.body if each.tag == "distribution")
