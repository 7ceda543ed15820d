"""Runs a limit state: on whole arrays if it is cheap, else point by point, once, and anywhere."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, as_completed
from typing import Any

import numpy as np

from structural.distributions import Array
from structural.expression import Expression
from structural.failure_mode import FailureMode
from structural.faults import EvaluationError, ProblemError
from structural.fem import NotConverged
from structural.journal import Journal, Point
from structural.problem import Problem

Outcome = list[float] | str
"""The margins at a point, or why there are none."""
_PIECE = 5000
"""Points a task, for a vectorised limit state."""


def _branches(mode: FailureMode, values: Mapping[str, Any]) -> list[Any]:
    keywords = mode.keywords(values)
    if isinstance(mode.function, Expression):
        return mode.function.branches(**keywords)
    with np.errstate(all="ignore"):
        if mode.branch_count > 1 and mode.model and mode.model.margins:
            return list(mode.model.margins(**keywords).values())
        margin = np.asarray(mode.function(**keywords))
    if margin.dtype.kind not in "fiu":
        message = (
            "the limit state must return a margin: a real number that is zero or less at failure, "
            "not True, False or None."
        )
        raise ProblemError((mode.key, message))
    return [margin]


def _users_function(mode: FailureMode, values: Mapping[str, Any], count: int) -> list[Any]:
    advice = "If it takes one point at a time, make the Problem with vectorised=False."
    # Copies, because the function may write into its arguments.
    copies = {name: v.copy() if isinstance(v, np.ndarray) else v for name, v in values.items()}
    try:
        (margin,) = _branches(mode, copies)
    except ProblemError:
        raise
    except (TypeError, ValueError) as error:
        message = f"the limit state failed on arrays of inputs ({error}). {advice}"
        raise ProblemError((mode.key, message)) from error
    if margin.shape != (count,):
        message = f"the limit state returned the shape {margin.shape} for {count} points."
        raise ProblemError((mode.key, f"{message} {advice}"))
    return [margin]


def _on_arrays(modes: Sequence[FailureMode], values: Mapping[str, Any], count: int) -> Array:
    """Runs on a worker."""
    margins, row = np.empty((sum(mode.branch_count for mode in modes), count)), 0
    for mode in modes:
        trusted = mode.model or isinstance(mode.function, Expression)
        for margin in _branches(mode, values) if trusted else _users_function(mode, values, count):
            margins[row], row = margin, row + 1
    return margins


def _at_point(modes: Sequence[FailureMode], point: Point, arrays: Sequence[str]) -> Outcome:
    """Runs on a worker. The inputs named in `arrays` are passed as arrays of one value."""
    values = {**point, **{name: np.array([point[name]]) for name in arrays}}
    try:
        margins = [float(np.squeeze(g)) for mode in modes for g in _branches(mode, values)]
    except NotConverged as error:
        return f"the solve did not converge: {error.args[0]}"
    except Exception as error:  # whatever goes wrong in a user's model is a failed evaluation
        return f"{type(error).__name__}: {error}"[:500]
    return "the margin is NaN" if any(map(math.isnan, margins)) else margins


def _outcome(future: "Future[Outcome]") -> Outcome:
    try:
        return future.result()
    except Exception as error:  # a worker that died, or a model that cannot be sent to one
        message = f"an evaluation was lost on its worker ({type(error).__name__}: {error})."
        raise ProblemError(((), f"{message[:500]} A journal keeps those that ended.")) from error


def _as_text(point: Mapping[str, float]) -> str:
    shown = [f"{name} = {value:.6g}" for name, value in point.items()]
    return ", ".join(shown[:30]) + (", ..." if len(shown) > 30 else "")


class Evaluator:
    """Where evaluations run, and where they are remembered."""

    def __init__(
        self,
        executor: Executor | None = None,
        journal: Journal | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        self._executor = executor
        self._journal = journal
        self._progress = progress
        self._finished = 0
        self.reused = 0
        self._cause = "the margin is NaN, as from the root or logarithm of a negative number"

    def margins(
        self, problem: Problem, values: Mapping[str, Any], count: int, searching: bool
    ) -> Array:
        """A row of `count` margins for each branch, NaN where an evaluation failed."""
        if problem.costly or not problem.vectorised or self._journal:
            return self._point_by_point(problem, values, count, searching)
        if count <= _PIECE and self._executor is None:
            return _on_arrays(problem.modes, values, count)
        starts = range(0, max(count, 1), _PIECE)
        pieces = [
            {n: v[i : i + _PIECE] if n in problem.random else v for n, v in values.items()}
            for i in starts
        ]
        spread = self._executor.map if self._executor else map
        sizes = [min(_PIECE, count - i) for i in starts]
        return np.hstack(list(spread(_on_arrays, [problem.modes] * len(sizes), pieces, sizes)))

    def _point_by_point(
        self, problem: Problem, values: Mapping[str, Any], count: int, searching: bool
    ) -> Array:
        points = [
            {n: float(v[i]) if n in problem.random else v for n, v in values.items()}
            for i in range(count)
        ]
        known = [self._journal.margins(point) if self._journal else None for point in points]
        margins = np.full((problem.branch_count, count), np.nan)
        for i, outcome in enumerate(known):
            if outcome is not None:
                margins[:, i] = outcome
                self.reused += 1
        wanted = {i: point for i, point in enumerate(points) if known[i] is None}
        failures = {}
        for i, result in self._run(problem, wanted, stop_at_failure=not searching):
            if isinstance(result, str):
                failures[i] = result
                continue
            margins[:, i] = result
            if self._journal:
                self._journal.record(points[i], result, sync=problem.costly)
            self._finished += 1
            if self._progress and problem.costly:
                self._progress(f"evaluation {self._finished} done: margin {min(result):.4g}")
        if failures:
            first = min(failures)
            self._cause = failures[first]
            if not searching:
                raise self.undefined(problem, {n: float(points[first][n]) for n in problem.random})
        return margins

    def _run(
        self, problem: Problem, points: Mapping[int, Point], stop_at_failure: bool
    ) -> Iterator[tuple[int, Outcome]]:
        """Outcomes as they arrive, so that each is in the journal at once."""
        arrays = list(problem.random) if problem.vectorised else []
        if self._executor is None:
            for i, point in points.items():
                yield i, (outcome := _at_point(problem.modes, point, arrays))
                if stop_at_failure and isinstance(outcome, str):
                    return
            return
        futures = {
            self._executor.submit(_at_point, problem.modes, point, arrays): i
            for i, point in points.items()
        }
        try:
            for future in as_completed(futures):
                yield futures[future], _outcome(future)
        finally:
            for future in futures:
                future.cancel()

    def undefined(self, problem: Problem, point: Mapping[str, float]) -> EvaluationError:
        """The error for a point at which the limit state gave no number."""
        advice = (
            "Mend the limit state there, or keep the inputs in its range with lower and upper or "
            "a lognormal distribution."
        )
        if problem.costly and all(mode.model for mode in problem.modes):
            advice = (
                "If these values are unrealistic, keep the inputs from them with lower and upper "
                "or a lognormal distribution. If not, the ground may be failing; try another mesh."
            )
        elif problem.costly:
            advice = "Mend the cause and run it again; a journal keeps the evaluations so far."
        message = (
            f"the limit state has no value at {_as_text(point)} ({self._cause}). Such a point "
            f"cannot be counted as safe. {advice}"
        )
        key = problem.modes[0].key if len(problem.modes) == 1 else ("series",)
        return EvaluationError((key, message), point)

    def recorded(self, problem: Problem) -> tuple[dict[str, Array], Array]:
        """Random inputs and margins from earlier studies with this problem's fixed values."""
        fixed = {n: v.mean for n, v in problem.inputs.items() if n not in problem.random}
        records = [
            (point, margins)
            for point, margins in (self._journal.inherited if self._journal else [])
            if point.keys() == problem.inputs.keys() and fixed.items() <= point.items()
        ]
        values = {n: np.array([point[n] for point, _ in records], float) for n in problem.random}
        return values, np.array([g for _, g in records], float).reshape(-1, problem.branch_count).T
