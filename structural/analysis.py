"""Solves a problem: picks the method, and puts its answer in the problem's own terms."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike

import numpy as np

from structural.evaluation import Evaluator
from structural.interpretation import interpret
from structural.methods.auto import auto
from structural.methods.estimate import Estimate, Settings
from structural.methods.form import form
from structural.methods.importance_sampling import importance_sampling
from structural.problem import Problem
from structural.result import Result
from structural.standard_space import StandardSpace

Method = Callable[[StandardSpace, Settings], Estimate]
METHODS: Mapping[str, Method] = {
    "auto": auto,
    "form": form,
    "importance_sampling": importance_sampling,
}


def reliability(
    problem: Problem,
    *,
    method: str = "auto",
    rng: int | np.random.Generator | None = 0,
    precision: float | None = None,
    max_calls: int | None = None,
    start: Mapping[str, float] | None = None,
    executor: Executor | None = None,
    journal: str | PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """The probability that the problem's margin is zero or less."""
    evaluator = Evaluator(executor, None, progress)
    space = StandardSpace(problem, evaluator, progress)
    first = None
    if start:
        means = {name: variable.mean for name, variable in problem.inputs.items()}
        first = np.clip(np.nan_to_num(problem.standardised(means | dict(start))[0]), -37, 37)
    settings = Settings(np.random.default_rng(rng), precision or 0.04, max_calls or 10**6, first)
    result = interpret(space, METHODS[method](space, settings), method)
    return replace(result, details=problem.details())
