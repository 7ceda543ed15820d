"""The probability over a service life, and in one year of it."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from structural.distributions import Array
from structural.faults import ProblemError
from structural.problem import Problem
from structural.result import Result
from structural.service_life import over_independent_years, worst_of_events
from structural.standard_space import StandardSpace

_LOAD_STEPS = np.array([-9.0, -6.0, -3.0, -1.5, 0.0, 1.5, 3.0, 4.5, 6.0, 9.0])
_COSTLY_STEPS = np.array([-4.5, 0.0, 4.5])


def _mapped(result: Result, change: Callable[[float], float]) -> Result:
    lower, upper = map(change, result.interval)
    return replace(result, probability=change(result.probability), interval=(lower, upper))


def _harmful_when_high(space: StandardSpace) -> bool:
    """Which end of the load does harm. The worst event stands for all only if just one does."""
    problem = space.problem
    name, at = problem.time.load, ("time", "load")
    if any(name in pair[:2] and pair[2] for pair in problem.correlations):
        message = f'"{name}" is drawn anew at each event, so it cannot be correlated.'
        raise ProblemError((at, message))
    others: Array = 2 * np.random.default_rng(0).standard_normal((100, space.dimension))
    others[0] = 0
    steps = _COSTLY_STEPS if space.costly else _LOAD_STEPS
    u = np.repeat(others[: 1 if space.costly else None], len(steps), axis=0)
    u[:, list(problem.random).index(name)] = np.resize(steps, len(u))
    margins = space.margin(u, searching=True).reshape(-1, len(steps))
    change, failed = np.diff(margins), margins <= 0
    falls, rises = (change < 0).sum(), (change > 0).sum()
    high = falls >= rises
    # A margin may rise and fall harmlessly, as long as a worse load never turns failure to safety.
    recovers = np.diff(failed.astype(int))[~np.isnan(change)] == (-1 if high else 1)
    if falls + rises == 0 or recovers.any():
        message = (
            f'the margin must fall steadily as "{name}" rises, or as it falls, for the worst event '
            "to stand for all. Name the load, and state each way to fail as a problem of its own."
        )
        raise ProblemError((at, message))
    return bool(high)


def over_time(space: StandardSpace, solve: Callable[[Problem], Result]) -> Result:
    """Solve the problem for its service life, with `annual` for the worst single year.

    One resistance under Poisson events, 1 − E[exp(−νt·(1 − F_S(R)))], is the probability that the
    worst load of the period exceeds it. That load's distribution takes the place of the event's.
    """
    problem, time = space.problem, space.problem.time
    if time.kind == "correlated_years":
        return solve(problem)
    if time.kind == "independent_years":
        return _mapped(solve(problem), lambda p: over_independent_years(p, time.years))
    high = _harmful_when_high(space)

    def within(years: float) -> Result:
        events = time.rate * years
        worst = worst_of_events(problem.random[time.load], events, high=high)
        result = solve(problem.with_distribution(time.load, worst))
        return _mapped(result, lambda p: -math.expm1(-events) * p)

    life = within(time.years)
    year = within(1) if time.years > 1 else life
    return replace(
        life,
        annual=(year.interval[0], year.probability, year.interval[1]),
        calls=space.calls + life.calls + (year is not life) * year.calls,
        converged=life.converged and year.converged,
        confirmed=life.confirmed and year.confirmed,
        message=life.message or year.message,
    )
