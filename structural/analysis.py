"""Solves a problem: picks the method, and runs it for each fuzzy end and span of time."""

import hashlib
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from structural.catalogue import METHODS, method_for
from structural.distributions import FARTHEST, Array
from structural.evaluation import Evaluator
from structural.faults import ProblemError, shown
from structural.fuzzy_inputs import over_alpha_cuts
from structural.interpretation import interpret
from structural.journal import Journal
from structural.methods.estimate import Settings
from structural.over_time import over_time
from structural.problem import Problem
from structural.result import Result
from structural.standard_space import StandardSpace


def reliability(
    problem: Problem,
    *,
    method: str = "auto",
    rng: int | np.random.Generator | None = 0,
    precision: float | None = None,
    max_calls: float | None = None,
    start: Mapping[str, float] | None = None,
    executor: Executor | None = None,
    journal: str | PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """The probability that the problem's margin is zero or less.

    Parameters
    ----------
    method
        `auto` searches for failure regions and samples them; for a costly problem it is `adis`.
    rng
        A seed or a generator. The same seed gives the same numbers.
    precision
        The half-width of the 95 % interval to reach, as a share of the probability.
    max_calls
        Roughly the most evaluations for one solution. Reaching it means no convergence.
    start
        Values of the inputs from which FORM makes a single search, such as an earlier design point.
    executor
        Where to run the evaluations. It does not change the numbers.
    journal
        A file in which evaluations are recorded and looked up.

    Examples
    --------
    >>> normal = {"distribution": "normal", "mean": 0, "std": 1}
    >>> result = reliability(Problem("3 - x * y", {"x": normal, "y": normal}))
    >>> round(result.beta, 1), len(result.design_points), result.confirmed
    (2.3, 2, True)
    """
    chosen = method_for(problem, method)
    _check_options(rng, precision, max_calls)
    precision = chosen.precision if precision is None else precision
    budget = chosen.budget(problem) if max_calls is None else int(max_calls)
    # One seed serves every fuzzy end, so that sampling noise does not blur their differences.
    seed = int(np.random.default_rng(rng).integers(2**63))
    options = (chosen.name, seed, precision)
    record = None if journal is None else _journal(Path(journal), problem, options)
    evaluator = Evaluator(executor, record, progress)

    def solve(crisp: Problem) -> Result:
        space = StandardSpace(crisp, evaluator, progress)
        settings = Settings(np.random.default_rng(seed), precision, budget, _start(crisp, start))
        return interpret(space, chosen.run(space, settings), chosen.name)

    details = problem.details()  # first, so that a solve which fails here wastes no analysis
    result = over_alpha_cuts(problem, lambda p: over_time(StandardSpace(p, evaluator), solve))
    return replace(result, details=details, reused=evaluator.reused)


def _check_options(rng: Any, precision: Any, max_calls: Any) -> None:
    faults = []
    if isinstance(rng, Integral) and rng < 0:
        faults.append("the seed must be a whole number from 0 up.")
    if precision is not None and not 0 <= precision <= 0.5:
        faults.append(f"precision is {shown(precision)}. Give a share up to 0.5: 0.05 is 5 %.")
    if max_calls is not None and not 1 <= max_calls <= 1e15:
        faults.append(f"the most calls allowed is {shown(max_calls)}. Give a number from 1 up.")
    if faults:
        raise ProblemError(*(((), fault) for fault in faults))


def _start(problem: Problem, start: Mapping[str, float] | None) -> Array | None:
    if not start:
        return None
    values = {}
    for name, distribution in problem.random.items():
        z = distribution.to_normal(start.get(name, distribution.mean))
        values[name] = distribution.from_normal(z if abs(z) < FARTHEST else np.zeros(()))
    return problem.standardised(values)[0]


def _journal(path: Path, problem: Problem, options: tuple[Any, ...]) -> Journal:
    inputs = sorted(repr(variable.to_dict()) for variable in problem.inputs.values())
    run = repr((inputs, problem.correlations, problem.time, options))
    return Journal(
        path,
        model=problem.description,
        branches=problem.branch_count,
        run=hashlib.sha256(run.encode()).hexdigest()[:16],
    )


def as_function(name: str) -> Callable[..., Result]:
    """One method as a function of a problem, with the options of `reliability`."""

    def solve(problem: Problem, **options: Any) -> Result:
        return reliability(problem, method=name, **options)

    solve.__name__ = solve.__qualname__ = name
    solve.__module__ = __package__
    solve.__doc__ = f"{METHODS[name].run.__doc__}\n\n    The options are those of `reliability`."
    return solve
