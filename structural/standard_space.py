"""A problem as the methods see it: margins at points of independent standard normal variables."""

from collections.abc import Callable
from typing import Any

import numpy as np

from structural.distributions import Array
from structural.evaluation import Evaluator
from structural.faults import EvaluationError
from structural.problem import Problem

_HUGE = 1e100


class StandardSpace:
    """Evaluates the limit state at rows of u, and counts the calls."""

    def __init__(
        self, problem: Problem, evaluator: Evaluator, progress: Callable[[str], None] | None = None
    ) -> None:
        self.problem = problem
        self.evaluator = evaluator
        self.dimension = len(problem.random)
        self.costly = problem.costly
        self.calls = 0
        self._progress = progress

    def margins(self, u: Array, *, searching: bool = False) -> Array:
        """One row for each branch (a failure mode, or an argument of an outermost `min`).

        A margin that is not a number is an error. A search may stray where no real structure is,
        so with `searching` it gets NaN back, and must never take that for safe.
        """
        self.calls += len(u)
        margins = self.evaluator.margins(self.problem, self.problem.values(u), len(u), searching)
        if not searching and np.isnan(margins).any():
            raise self.undefined(u[np.isnan(margins).any(axis=0)])
        return np.clip(margins, -_HUGE, _HUGE, out=margins)

    def margin(self, u: Array, *, searching: bool = False) -> Array:
        """The least margin of all branches."""
        margins = self.margins(u, searching=searching)
        return margins[0] if len(margins) == 1 else margins.min(axis=0)

    def failed_modes(self, margins: Array) -> np.ndarray:
        """For each failure mode, whether one of its branches fails."""
        starts = np.cumsum([0, *(mode.branch_count for mode in self.problem.modes[:-1])])
        return np.logical_or.reduceat(~(margins > 0), starts, axis=0)

    def undefined(self, u: Array) -> EvaluationError:
        """The error for points without a margin, which shows the likeliest of them."""
        point = u[np.argmin(np.einsum("ij,ij->i", u, u))]
        return self.evaluator.undefined(self.problem, self.physical(point))

    def physical(self, point: Array) -> dict[str, float]:
        """The random inputs at one point, in their own units."""
        values = self.problem.values(point[None])
        return {name: float(values[name][0]) for name in self.problem.random}

    def recorded(self) -> tuple[Array, Array]:
        """Points that an earlier run has paid for, and their margins."""
        values, margins = self.evaluator.recorded(self.problem)
        u = self.problem.standardised(values)
        usable = np.isfinite(u).all(axis=1)
        return u[usable], np.clip(margins[:, usable], -_HUGE, _HUGE)

    def report(self, message: Any) -> None:
        """Tell whoever is waiting how far the work has come."""
        if self._progress:
            self._progress(f"{message} ({self.calls:,} calls)")
