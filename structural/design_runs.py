"""The reliability runs of a design search: rough far from the target, and whole near it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from structural.analysis import reliability
from structural.design_input import DesignInput, trying
from structural.problem import Problem
from structural.result import Result, reliability_index

TOLERANCE = 0.02
"""By how much the assured β of a design may exceed the target."""

_ROUGH = {"method": "importance_sampling", "precision": 0.1, "max_calls": 30_000}


@dataclass
class Runs:
    """Runs at trial values. Only the default method is `guided` by rough runs.

    A rough run samples about the last design point. It can miss another way to fail and so be too
    safe: it may rule a value out, but a whole run must rule the answer in.
    """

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
        """By how much β assuredly exceeds the target at this value; NaN if that is unsettled."""
        trial = self.varied.set(self.problem, value)
        fuzzy = any(variable.fuzzy for variable in self.problem.inputs.values())
        if self.guided and self.method == "auto" and not (self.problem.costly or fuzzy):
            nearest = min(self.results, key=lambda other: abs(other - value), default=None)
            start = None if nearest is None else self.results[nearest].design_point or None
            self._run(value, trial, start=start, **_ROUGH)
            rough = self.results[value]
            excess = rough.beta - self.problem.target_beta - TOLERANCE / 2
            least, most = (reliability_index(p) for p in reversed(rough.interval))
            # A whole run is worth its cost only where the rough one leaves room for a hit.
            far = abs(excess - TOLERANCE / 2) > (TOLERANCE + most - least) / 2
            if far and rough.confirmed and not rough.is_bound:
                return excess
        return self._whole(value, trial)

    def confirms(self, value: float) -> bool:
        """Whether a whole run meets the target at a value that the search took to be safe."""
        return value in self.whole or self._whole(value, self.varied.set(self.problem, value)) >= 0

    def _whole(self, value: float, trial: Problem) -> float:
        self.whole.add(value)
        target = self.problem.target_beta
        # A low target needs more samples than usual to fix beta to 0.015.
        precision = None if target >= 3 or self.problem.costly else 0.014 * (target + 0.5)
        return self._run(value, trial, method=self.method, precision=precision)

    def _run(self, value: float, trial: Problem, **options: Any) -> float:
        if self.progress:
            self.progress(f"trying {self.varied.label} = {self.varied.shown(value)}")
        with trying([self.varied], [value]):
            result = reliability(trial, rng=self.rng, progress=self.progress, **options)
        self.results[value] = result
        self.spent.append((value, result))
        return _excess(result, self.problem.target_beta)


def _excess(result: Result, target: float) -> float:
    least, most = (reliability_index(p) for p in reversed(result.interval))
    if result.converged and not result.is_bound:
        return (least if result.confirmed else result.beta) - target
    if least >= target:  # safe, but by how much is unknown, so never an answer
        return least - target + 2 * TOLERANCE
    return most - target if most < target else math.nan
