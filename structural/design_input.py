"""The input that a design or a sweep varies: a fixed value, a mean, or a scatter."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from structural.faults import EvaluationError, ProblemError, nearest, shown
from structural.fem import NotConverged
from structural.problem import Problem
from structural.quantity import quantity
from structural.variable import Variable

_SCATTER = ("cov", "std")
_WIDEST_FACTOR = 1000.0


@dataclass(frozen=True)
class DesignInput:
    """`cover` is that input's value or mean, and `gsi.std` or `q.cov` its scatter."""

    name: str
    variable: Variable
    scatter: str
    knows_units: bool

    @classmethod
    def of(cls, problem: Problem, name: str) -> "DesignInput":
        """Raises ProblemError if the problem has no such number."""
        base, _, scatter = name.rpartition(".")
        if name in problem.inputs or scatter not in _SCATTER:
            base, scatter = name, ""
        if base not in problem.inputs:
            alike = [n for n, v in problem.inputs.items() if base.lower() in v.meaning.split()]
            advice = f'Did you mean "{alike[0]}"?' if alike else nearest(base, problem.inputs)
            if any(about.name == base for mode in problem.modes for about in mode.takes([])):
                own = [known for known in problem.inputs if known.endswith(f".{base}")]
                advice = f"Write {' or '.join(own)}." if own else "Give it a first value there."
            message = f"{shown(base)} is not among the problem's inputs. {advice}"
            raise ProblemError((("inputs",), message))
        variable = problem.inputs[base]
        if isinstance(variable.mean, str):
            raise ProblemError((variable.key, f'"{base}" is a word. Vary a number.'))
        if scatter and not (
            isinstance(variable.stated, dict) and variable.stated.keys() & _SCATTER
        ):
            message = f'"{base}" has no std or cov to vary. Give it a distribution that has one.'
            raise ProblemError((variable.key, message))
        modes = [mode for mode in problem.modes if base in mode.arguments.values()]
        return cls(name, variable, scatter, bool(modes) and all(mode.model for mode in modes))

    @property
    def unit(self) -> str:
        return "" if self.scatter == "cov" else self.variable.unit

    @property
    def label(self) -> str:
        """Such as "cover", "mean of gsi" or "cov of q"."""
        kind = self.scatter or ("mean" if self.variable.random else "")
        return f"{kind} of {self.variable.name}" if kind else self.variable.name

    @property
    def stated(self) -> float:
        """Its value in the problem as given."""
        stated = self.variable.stated if isinstance(self.variable.stated, dict) else {}
        otherwise = getattr(self.variable, self.scatter or "mean")
        return float(stated.get(self.scatter or "mean", otherwise) or 0.0)

    @property
    def physical_range(self) -> tuple[float, float]:
        if self.scatter:
            return 0.0, 2.0 if self.scatter == "cov" else math.inf
        return self.variable.physical_range

    def read(self, value: float | str) -> float:
        """A value in the input's unit, from a number or a text such as "12 mm"."""
        unit = self.unit if self.knows_units or self.scatter == "cov" else None
        try:
            return quantity(value, unit, difference=self.scatter == "std")
        except ValueError as error:
            raise ProblemError(((), f"a value for {self.name}: {error}")) from None

    def set(self, problem: Problem, value: float) -> Problem:
        """A copy of the problem with this value. Raises ProblemError if its model refuses."""
        if not self.scatter:
            return problem.with_value(self.name, value)
        variable = problem.inputs[self.variable.name]
        stated = variable.stated | {key: list(ends) for key, ends in variable.fuzzy.items()}
        kept = {key: item for key, item in stated.items() if key not in _SCATTER}
        return problem.restated({variable.name: kept | {self.scatter: value}})

    def shown(self, value: float) -> str:
        return f"{value:.10g} {self.unit}".rstrip()


def place(inputs: Sequence[DesignInput], values: Sequence[float]) -> str:
    """Such as "cover 120 m, radius 18 m"."""
    return ", ".join(f"{i.label} {i.shown(v)}" for i, v in zip(inputs, values, strict=True))


@contextmanager
def trying(inputs: Sequence[DesignInput], values: Sequence[float]) -> Iterator[None]:
    """Names the values at which a model gave no number, since the file does not hold them."""
    try:
        yield
    except (EvaluationError, NotConverged) as error:
        error.faults = [(key, f"at {place(inputs, values)}, {text}") for key, text in error.faults]
        raise


def search_range(
    problem: Problem, varied: DesignInput, between: Sequence[float | str] | None
) -> tuple[float, float]:
    """The stated range, or as much as the model accepts within a factor of 1,000 of the input."""
    if between is not None:
        ends = sorted({varied.read(end) for end in between})
        if len(ends) != 2:
            raise ProblemError(((), f"the range of {varied.name} needs two different ends."))
        for end in ends:
            varied.set(problem, end)
        return ends[0], ends[1]
    start, (low, high) = varied.stated, varied.physical_range
    if start > 0 and math.isinf(low):
        low = 0.0
    if start > 0 and low >= 0:
        low, high = max(low, start / _WIDEST_FACTOR), min(high, start * _WIDEST_FACTOR)
    if math.isinf(high - low):
        message = f'"{varied.name}" has no natural range. Give one with --between LOW HIGH.'
        raise ProblemError((varied.variable.key, message))
    low, high = (_accepted(problem, varied, float(f"{end:.12g}")) for end in (low, high))
    if low == high:
        raise ProblemError((varied.variable.key, f'the model accepts no other "{varied.name}".'))
    return low, high


def _accepted(problem: Problem, varied: DesignInput, end: float) -> float:
    """The value nearest to `end` that contradicts no other input."""
    good, bad, value = varied.stated, end, end
    while True:
        try:
            varied.set(problem, value)
            good = value
        except ProblemError:
            bad = value
        value = float(f"{math.sqrt(good * bad) if min(good, bad) > 0 else (good + bad) / 2:.3g}")
        settled = abs(good - bad) < 1e-4 * abs(varied.stated - end)
        if settled or not min(good, bad) < value < max(good, bad):
            return good
