"""The value of one input at which a problem just meets a target reliability."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from structural.design_input import DesignInput, search_range
from structural.design_runs import TOLERANCE, Runs
from structural.design_search import Search
from structural.problem import Problem
from structural.result import Result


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
    problem = problem if target_beta is None else problem.with_target(target_beta)
    varied = DesignInput.of(problem, vary)
    spent: list[tuple[float, Result]] = []
    low, high = search_range(problem, varied, between)
    for guided in (True, False):
        runs = Runs(problem, varied, method, rng, progress, guided, spent)
        search = Search(runs.excess, low, high, TOLERANCE)
        search.run(varied.stated)
        status, value = _outcome(search)
        claimed = search.low if status == "all" and value is None else value
        if claimed is None or runs.confirms(claimed):
            break
    results = runs.results
    result = None if value is None else results[value]
    bound = {True: "least", False: "greatest", None: None}[search.rising()]
    # With no answer, an approximate method's own caveat must still be passed on.
    general = result or (problem if method == "auto" else spent[0][1])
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
        warnings=(*general.warnings, *_warnings(status, result, runs, search)),
        trials=tuple((x, run.beta) for x, run in spent),
        calls=sum(run.calls for _, run in spent),
    )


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
    highest = max(search.trials.values())
    best = next(x for x, excess in search.trials.items() if excess > highest - 2 * TOLERANCE)
    if results[best].beta < -3:
        return f"No {span} meets the target: failure is all but certain throughout."
    return (
        f"No {span} meets the target. The best tried is {varied.shown(best)}, with beta "
        f"{results[best].beta:.2f}. Change another input."
    )


def _warnings(status: str, result: Result | None, runs: Runs, search: Search) -> list[str]:
    found, varied = [], runs.varied
    if status == "found" and search.hit() is None:
        found.append(
            f"Beta jumps past the target near this {varied.label}, or the runs are too coarse to "
            "settle it. The value given is the nearest that is shown to be safe."
        )
    if result and result.alpha_cuts:
        found.append("Inputs are fuzzy, so the design meets the target at their worst values.")
    telling = [x for x in search.known() if search.trials[x] > -4 and not runs.results[x].is_bound]
    steps = [search.trials[b] - search.trials[a] for a, b in pairwise(telling)]
    if steps and min(steps) < -0.2 and max(steps) > 0.2:
        found.append(
            f"Beta both rises and falls with {varied.label}, so values on the safe side of an "
            "answer may fail, and untried ones may pass. Draw a sweep."
        )
    return found
