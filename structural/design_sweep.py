"""Reliability over a grid of one or two inputs, for design charts."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from structural.analysis import reliability
from structural.design import Design, design
from structural.design_input import DesignInput, place, search_range, trying
from structural.faults import ProblemError
from structural.problem import Problem
from structural.result import Result

MOST_POINTS = 1000


@dataclass(frozen=True)
class Sweep:
    """A reliability run at every combination of the inputs' values."""

    inputs: tuple[DesignInput, ...]
    results: Mapping[tuple[float, ...], Result]
    """By the inputs' values, in the order of `inputs`."""
    target_beta: float
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON."""
        kept = ("probability", "beta", "interval", "converged", "is_bound", "verdict")
        runs = ((values, result.to_dict()) for values, result in self.results.items())
        return {
            "inputs": [{"name": each.name, "unit": each.unit} for each in self.inputs],
            "target_beta": self.target_beta,
            "points": [{"values": list(at)} | {key: run[key] for key in kept} for at, run in runs],
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True)
class DesignCurve:
    """A design for each value of a second input."""

    by: DesignInput
    designs: Mapping[float, Design]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON."""
        return {
            "by": {"name": self.by.name, "unit": self.by.unit},
            "designs": [{"at": at} | each.to_dict() for at, each in self.designs.items()],
            "warnings": list(self.warnings),
        }


def design_curve(
    problem: Problem, vary: str, *, by: str, values: Sequence[float | str], **options: Any
) -> DesignCurve:
    """`design`, with its options, at each of these values of the input `by`."""
    if not 1 <= len(values) <= MOST_POINTS // 10 or by == vary:
        message = f"a design curve takes 1 to {MOST_POINTS // 10} values of a second input."
        raise ProblemError(((), message))
    second = DesignInput.of(problem, by)
    problems = {at: second.set(problem, at) for at in sorted(map(second.read, values))}
    designs = {at: design(each, vary, **options) for at, each in problems.items()}
    warnings = _gathered((second,), {(at,): each.warnings for at, each in designs.items()})
    return DesignCurve(second, designs, warnings)


def sweep(
    problem: Problem,
    values: Mapping[str, Sequence[float | str]],
    *,
    target_beta: float | None = None,
    method: str = "auto",
    rng: int = 0,
    progress: Callable[[str], None] | None = None,
) -> Sweep:
    """Run the problem for each of the values of one or two inputs, named as for `design`.

    >>> problem = Problem("r - s", {"r": 12, "s": {"distribution": "normal", "mean": 5, "std": 2}})
    >>> [round(run.beta, 1) for run in sweep(problem, {"r": [9, 11, 13]}).results.values()]
    [2.0, 3.0, 4.0]
    """
    if len(values) not in (1, 2) or not 1 <= math.prod(map(len, values.values())) <= MOST_POINTS:
        raise ProblemError(((), f"a sweep takes one or two inputs and 1 to {MOST_POINTS} points."))
    problem = problem if target_beta is None else problem.with_target(target_beta)
    inputs = tuple(DesignInput.of(problem, name) for name in values)
    axes = [sorted({each.read(value) for value in values[each.name]}) for each in inputs]
    problems = {point: _at(problem, inputs, point) for point in itertools.product(*axes)}
    results = {}
    for number, (point, trial) in enumerate(problems.items(), 1):
        if progress:
            progress(f"point {number} of {len(problems)}")
        with trying(inputs, point):
            results[point] = reliability(trial, method=method, rng=rng, progress=progress)
    warnings = {point: (*run.warnings, run.message) for point, run in results.items()}
    return Sweep(inputs, results, problem.target_beta, _gathered(inputs, warnings))


def spaced(
    problem: Problem, name: str, count: int, between: Sequence[float | str] | None = None
) -> list[float]:
    """Values for a sweep: even steps, or even ratios over a range wider than 1 to 30.

    Without `between`, they reach 40 % to either side of the stated value, if the model allows.
    """
    varied = DesignInput.of(problem, name)
    if not 2 <= count <= MOST_POINTS:
        raise ProblemError(((), f"a sweep needs 2 to {MOST_POINTS} points, not {count}."))
    low, high = search_range(problem, varied, between)
    if between is None and varied.stated > 0:
        below, above = (float(f"{share * varied.stated:.4g}") for share in (0.6, 1.4))
        low, high = max(low, below), min(high, above)
    spacing = np.geomspace if 0 < 30 * low < high else np.linspace
    digits = 4 + max(0, round(math.log10(max(abs(low), abs(high)) / (high - low))))
    return [min(max(float(f"{x:.{digits}g}"), low), high) for x in spacing(low, high, count)]


def sweep_around(
    problem: Problem, found: Design, *, between: Sequence[float | str] | None = None, **options: Any
) -> Sweep:
    """A sweep of nine points that shows a design among its neighbours."""
    if found.status == "found" and found.value is not None:
        problem = DesignInput.of(problem, found.input).set(problem, found.value)
    return sweep(problem, {found.input: spaced(problem, found.input, 9, between)}, **options)


def _at(problem: Problem, inputs: tuple[DesignInput, ...], point: tuple[float, ...]) -> Problem:
    def in_order(steps: Any) -> Problem:
        changed = problem
        for varied, value in steps:
            changed = varied.set(changed, value)
        return changed

    steps = list(zip(inputs, point, strict=True))
    try:
        return in_order(steps)
    except ProblemError:  # the first value may be possible only together with the second
        return in_order(reversed(steps))


def _gathered(
    inputs: tuple[DesignInput, ...], warnings: Mapping[tuple[float, ...], Sequence[str]]
) -> tuple[str, ...]:
    """Each warning once, with the first point that it holds at unless it holds at all."""
    points: dict[str, list[tuple[float, ...]]] = {}
    for point, texts in warnings.items():
        for warning in dict.fromkeys(filter(None, texts)):
            points.setdefault(warning, []).append(point)

    def prefix(held: list[tuple[float, ...]]) -> str:
        at = place(inputs, held[0])
        return f"At {at}" + (f" and {len(held) - 1} more" if held[1:] else "") + ": "

    return tuple(
        ("" if len(held) == len(warnings) else prefix(held)) + warning
        for warning, held in points.items()
    )
