"""A fuzzy mean or scatter gives a fuzzy probability, one α-cut at a time."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from structural.faults import ProblemError
from structural.problem import Problem
from structural.result import Result

ALPHAS = (0.5, 0.0)
MOST_FUZZY = 6
Setting = tuple[str, str]
"""An input, and which of its numbers is fuzzy."""


def _at(problem: Problem, settings: Sequence[Setting], values: Sequence[float]) -> Problem:
    stated: dict[str, Any] = {}
    for (name, key), value in zip(settings, values, strict=True):
        known = stated.get(name, problem.inputs[name].stated)
        stated[name] = value if key == "value" else known | {key: value}
    return problem.restated(stated)


def over_alpha_cuts(problem: Problem, solve: Callable[[Problem], Result]) -> Result:
    """The result at the peaks, widened to the extremes over each cut's corners and those within.

    Every corner is solved, so no input needs to act in a known direction. An extreme that lies
    between the corners, the half-way corners and the peak is missed.
    """
    fuzzy = {
        (name, key): ends
        for name, variable in problem.inputs.items()
        for key, ends in variable.fuzzy.items()
        if ends[0] < ends[2]
    }
    if len(fuzzy) > MOST_FUZZY:
        message = f"{len(fuzzy)} numbers are fuzzy; the limit is {MOST_FUZZY}. Keep the weightiest."
        raise ProblemError((("inputs",), message))
    peak = solve(problem)
    if not fuzzy:
        return peak
    results, cuts = [peak], [(1.0, peak.probability, peak.probability)]
    for alpha in ALPHAS:
        sides = [
            sorted({low + alpha * (top - low), high + alpha * (top - high)})
            for low, top, high in fuzzy.values()
        ]
        results += [solve(_at(problem, list(fuzzy), at)) for at in itertools.product(*sides)]
        probabilities = [result.probability for result in results]
        cuts.insert(0, (alpha, min(probabilities), max(probabilities)))
    unsettled = next((result.message for result in results if result.message), "")
    worst = max(results, key=lambda result: result.probability)
    return replace(
        peak,
        interval=(min(r.interval[0] for r in results), max(r.interval[1] for r in results)),
        annual=(
            min(r.annual[0] for r in results),
            peak.annual[1],
            max(r.annual[2] for r in results),
        ),
        calls=sum(result.calls for result in results),
        converged=not unsettled,
        confirmed=all(result.confirmed for result in results),
        message=peak.message or (unsettled and f"at an end of the fuzzy inputs, {unsettled}"),
        warnings=tuple(dict.fromkeys((*peak.warnings, *worst.warnings))),
        alpha_cuts=tuple(cuts),
    )
