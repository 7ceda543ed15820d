"""The value of one input at which a problem just meets a target reliability."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from structural.analysis import reliability
from structural.design_input import DesignInput
from structural.design_search import Search
from structural.faults import ProblemError
from structural.problem import Problem
from structural.result import Result, reliability_index

TOLERANCE = 0.02
"""By how much the assured β of a design may exceed the target."""
_WIDEST_FACTOR = 1000.0
_NEAR = 0.2
_ROUGH_PRECISION = 0.25
_ROUGH_CALLS = 30_000


@dataclass(frozen=True)
class Design:
    """What a search found."""

    input: str
    label: str
    unit: str
    target_beta: float
    between: tuple[float, float]
    status: str
    """`found`; `all` or `none` if the whole range meets the target or none of it; or `unproven`."""
    value: float | None
    """The value that just meets the target; with `all`, the least safe end of the range."""
    bound: str | None
    """`least` if greater values are safer, `greatest` if smaller ones are."""
    result: Result | None
    """The reliability at `value`."""
    message: str
    warnings: tuple[str, ...]
    trials: tuple[tuple[float, float], ...]
    """(value, β) of each reliability run."""
    calls: int

    @property
    def beta(self) -> float | None:
        """The reliability index at `value`."""
        return self.result.beta if self.result else None

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON."""
        plain = ("input", "value", "unit", "beta", "target_beta", "status", "bound", "message")
        return {name: getattr(self, name) for name in (*plain, "calls")} | {
            "between": list(self.between),
            "warnings": list(self.warnings),
            "trials": [{"value": value, "beta": beta} for value, beta in self.trials],
            "result": self.result.to_dict() if self.result else None,
        }


def design(
    problem: Problem,
    vary: str,
    *,
    target_beta: float | None = None,
    between: Sequence[float | str] | None = None,
    method: str = "auto",
    rng: int = 0,
    progress: Callable[[str], None] | None = None,
) -> Design:
    """The least or greatest value of an input whose reliability index meets the target.

    The answer is a value at which a whole reliability run has its 95 % interval just on the safe
    side of the target. For a random input its mean is varied; "name.cov" or "name.std" varies its
    scatter. `between` defaults to the physical range.

    >>> problem = Problem("r - s", {"r": 12, "s": {"distribution": "normal", "mean": 5, "std": 2}})
    >>> found = design(problem, "r", target_beta=4)
    >>> found.bound, round(found.value)
    ('least', 13)
    """
    problem = with_target(problem, target_beta)
    varied = DesignInput.of(problem, vary)
    spent: list[tuple[float, Result]] = []
    low, high = search_range(problem, varied, between)
    for guided in (True, False):
        runs = _Runs(problem, varied, method, rng, progress, guided, spent)
        search = Search(runs.excess, low, high, TOLERANCE)
        search.run(varied.stated)
        status, value = _outcome(search)
        if value is None or runs.confirms(value):
            break
    results = runs.results
    result = None if value is None else results[value]
    bound = {True: "least", False: "greatest", None: None}[search.rising()]
    return Design(
        input=vary,
        label=varied.label,
        unit=varied.unit,
        target_beta=problem.target_beta,
        between=(low, high),
        status=status,
        value=value,
        bound=bound,
        result=result,
        message=_message(status, value, bound, varied, search, results),
        warnings=(*(result or problem).warnings, *_warnings(status, result, varied, search)),
        trials=tuple((x, run.beta) for x, run in spent),
        calls=sum(run.calls for _, run in spent),
    )


@dataclass
class _Runs:
    """Reliability runs at trial values. If `guided`, those far from the target are rough ones."""

    problem: Problem
    varied: DesignInput
    method: str
    rng: int
    progress: Callable[[str], None] | None
    guided: bool
    spent: list[tuple[float, Result]]
    results: dict[float, Result] = field(default_factory=dict)
    whole: set[float] = field(default_factory=set)

    def excess(self, value: float) -> float:
        trial = self.varied.set(self.problem, value)
        if self.guided and not self.problem.costly and not self._closing_in():
            nearest = min(self.results, key=lambda other: abs(other - value), default=None)
            start = None if nearest is None else self.results[nearest].design_point or None
            excess = self._run(
                value, trial, precision=_ROUGH_PRECISION, max_calls=_ROUGH_CALLS, start=start
            )
            if abs(excess) > _NEAR:
                return excess
        return self._whole(value, trial)

    def confirms(self, value: float) -> bool:
        """A rough run follows one design point and can miss another, so it is never the answer."""
        return value in self.whole or self._whole(value, self.varied.set(self.problem, value)) >= 0

    def _closing_in(self) -> bool:
        """After two runs, a step from within 0.5 of the target usually lands on it."""
        misses = [abs(run.beta - self.problem.target_beta) for run in self.results.values()]
        return len(misses) > 1 and misses[-1] < 0.5

    def _whole(self, value: float, trial: Problem) -> float:
        self.whole.add(value)
        target = self.problem.target_beta
        # A low target needs more samples than usual to fix beta to 0.016.
        usual = target > 2 or self.problem.costly
        return self._run(value, trial, precision=None if usual else 0.016 * (target + 0.5))

    def _run(self, value: float, trial: Problem, **options: Any) -> float:
        if self.progress:
            self.progress(f"trying {self.varied.label} = {self.varied.shown(value)}")
        self.results[value] = result = reliability(
            trial, method=self.method, rng=self.rng, progress=self.progress, **options
        )
        self.spent.append((value, result))
        return _excess(result, self.problem.target_beta)


def with_target(problem: Problem, target_beta: float | None) -> Problem:
    """The problem with another target, if one is given."""
    if target_beta is None:
        return problem
    if not 0.1 <= target_beta <= 20:
        message = f"the target beta is {target_beta:g}. Give a reliability index from 0.1 to 20."
        raise ProblemError(((), message))
    return Problem(**problem._stated | {"target_beta": target_beta})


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
        if not min(good, bad) < value < max(good, bad) or abs(good - bad) < 1e-4 * abs(
            varied.stated - end
        ):
            return good


def _excess(result: Result, target: float) -> float:
    """By how much the run assures more than the target β; NaN if it settles nothing."""
    least, most = (reliability_index(p) for p in reversed(result.interval))
    if result.converged and not result.is_bound:
        return (least if result.confirmed else result.beta) - target
    if least >= target:
        return least - target + 2 * TOLERANCE
    return most - target if most < target else math.nan


def _outcome(search: Search) -> tuple[str, float | None]:
    meeting = [x for x in search.known() if search.trials[x] >= 0]
    if search.hit() is not None and search.rising() is not None:
        return "found", search.hit()
    if pair := search.bracket():
        return "found", max(pair, key=lambda x: search.trials[x])
    least_safe = search.low if search.rising() else search.high
    if least_safe in meeting:
        return "all", None if search.rising() is None else least_safe
    return "unproven" if meeting or len(search.known()) < len(search.trials) else "none", None


def _message(
    status: str,
    value: float | None,
    bound: str | None,
    varied: DesignInput,
    search: Search,
    results: dict[float, Result],
) -> str:
    span = f"{varied.label} from {varied.shown(search.low)} to {varied.shown(search.high)}"
    if status == "found" and value is not None:
        return (
            f"The {bound or 'first'} {varied.label} that meets the target is "
            f"{varied.shown(value)}, with beta {results[value].beta:.2f}."
        )
    if status == "all":
        return f"Every {span} that was tried meets the target, so something else must set it."
    if status == "unproven":
        return f"The runs for {span} do not settle where the target is met. Narrow the range."
    best = max(search.known(), key=lambda x: search.trials[x])
    return (
        f"No {span} meets the target. The best tried is {varied.shown(best)}, with beta "
        f"{results[best].beta:.2f}. Change another input."
    )


def _warnings(status: str, result: Result | None, varied: DesignInput, search: Search) -> list[str]:
    found = []
    if status == "found" and search.hit() is None:
        found.append(
            f"Beta jumps past the target near this {varied.label}, or the runs are too coarse to "
            "settle it. The value given is the nearest that is shown to be safe."
        )
    if result and result.alpha_cuts:
        found.append("Inputs are fuzzy, so the design meets the target at their worst values.")
    telling = [x for x in search.known() if search.trials[x] > -4]
    steps = [search.trials[b] - search.trials[a] for a, b in pairwise(telling)]
    if steps and min(steps) < -0.2 and max(steps) > 0.2:
        found.append(
            f"Beta both rises and falls with {varied.label}, so values on the safe side of an "
            "answer may fail, and untried ones may pass. Draw a sweep."
        )
    return found
