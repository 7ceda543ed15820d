"""A problem as the methods see it: margins at points of independent standard normal variables."""

from collections.abc import Callable

import numpy as np
from scipy import special

from structural.distributions import Array
from structural.evaluation import Evaluator
from structural.faults import EvaluationError
from structural.problem import Problem

_HUGE = 1e100


def nearest_to_origin(u: Array) -> Array:
    """The likeliest of the rows, if there are any, as a single row."""
    return u[np.argsort(np.einsum("ij,ij->i", u, u))[:1]]


def matters(undefined: float, probability: float) -> bool:
    """Whether so much probability without a margin spoils a probability of failure."""
    return undefined > max(0.01 * probability, 1e-12)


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
        self._strayed = np.empty((0, self.dimension))

    def margins(self, u: Array, *, searching: bool = False) -> Array:
        """One row for each branch (a failure mode, or an argument of an outermost `min`).

        A margin that is not a number is an error. A search may stray where no real structure is,
        so with `searching` it gets NaN back, and must never take that for safe.
        """
        self.calls += len(u)
        margins = self.evaluator.margins(self.problem, self.problem.values(u), len(u), searching)
        if np.isnan(margins).any():
            undefined = u[np.isnan(margins).any(axis=0)]
            if not searching:
                raise self.undefined(undefined)
            self._strayed = nearest_to_origin(np.vstack([self._strayed, undefined]))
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
        return self.evaluator.undefined(self.problem, self.physical(nearest_to_origin(u)[0]))

    def refuse_undefined(self, probability: float) -> None:
        """Raise if a search met a point without a margin, near enough to matter to this result."""
        if len(self._strayed) and matters(
            special.ndtr(-np.linalg.norm(self._strayed)), probability
        ):
            raise self.undefined(self._strayed)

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

    def report(self, message: str) -> None:
        """Tell whoever is waiting how far the work has come."""
        if self._progress:
            self._progress(f"{message} ({self.calls:,} calls)")
