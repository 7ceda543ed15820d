"""A fault tree's probability, the importance of its events, and its minimal cut sets."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

from bowtie.errors import InputError
from bowtie.logic import Budget, BudgetError, Solution, negated_events, solve
from bowtie.openpsa.model import FaultTree, Model, Paths

_MOST_LISTED = 100_000


@dataclass(frozen=True)
class Importance:
    """How much an event of probability p matters to a top event of probability P.

    P₁ and P₀ are the top's probability if the event does and does not occur. The ratios are None
    when P is 0.
    """

    event: str
    label: str
    probability: float
    birnbaum: float
    """P₁ − P₀"""
    fussell_vesely: float | None
    """(P − P₀) / P"""
    achievement_worth: float | None
    """P₁ / P"""
    reduction_worth: float | None
    """P / P₀, which is infinite for an event in every cut set."""

    def to_dict(self) -> dict[str, Any]:
        infinite = self.reduction_worth == math.inf
        plain = {key: None if value == math.inf else value for key, value in vars(self).items()}
        return plain | {"reduction_worth_infinite": infinite}


@dataclass(frozen=True)
class CutSet:
    """Events that together cause the top event, and the product of their probabilities."""

    probability: float
    events: tuple[str, ...]


@dataclass(frozen=True)
class TopEvent:
    """The results for one top gate. Without cut sets asked for, their count is None."""

    tree: FaultTree
    probability: float
    monotone: bool
    """False if some event stands under a negation."""
    importance: tuple[Importance, ...]
    minimal_cut_sets: int | None
    cut_sets: tuple[CutSet, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "top": self.tree.name,
            "label": self.tree.label,
            "probability": self.probability,
            "mission_time": self.tree.mission_time,
            "monotone": self.monotone,
            "minimal_cut_sets": self.minimal_cut_sets,
            "cut_sets": [asdict(each) | {"events": list(each.events)} for each in self.cut_sets],
            "importance": [each.to_dict() for each in self.importance],
        }


@dataclass(frozen=True)
class TreeAnalysis:
    """The results for each top gate of a model."""

    tops: tuple[TopEvent, ...]

    def to_dict(self) -> dict[str, Any]:
        """`probability` and `minimal_cut_sets` are the only top gate's, or None among several."""
        first, single = self.tops[0], len(self.tops) == 1
        return {
            "format": 1,
            "probability": first.probability if single else None,
            "minimal_cut_sets": first.minimal_cut_sets if single else None,
            "tops": [top.to_dict() for top in self.tops],
            "files": dict(first.tree.checksums),
            "notes": [str(note) for note in first.tree.notes],
        }


def analyse_trees(
    paths: Paths,
    *,
    top: str | None = None,
    mission_time: float | None = None,
    cut_sets: int | None = None,
    seconds: float = 60,
    megabytes: float = 3500,
    progress: Callable[[str], None] | None = None,
) -> TreeAnalysis:
    """Solve the gate `top`, or else every top gate, of one or more Open-PSA files exactly.

    With `cut_sets`, the minimal cut sets are counted and that many of the likeliest are listed.
    Beyond the time or the memory allowed, an InputError says what is known.
    """
    if not (seconds > 0 and megabytes > 0):
        raise InputError.at("", "the time and the memory allowed must both be above 0.")
    if cut_sets is not None and not 0 <= cut_sets <= _MOST_LISTED:
        raise InputError.at("", f"from 0 to {_MOST_LISTED:,} cut sets can be listed.")
    budget = Budget(nodes=math.inf, megabytes=megabytes, seconds=seconds, progress=progress)
    model = Model(paths, mission_time)
    tops = []
    for gate in model.top_gates(top):
        tree = model.tree(gate)
        if progress:
            progress(f'solving "{tree.name}"')
        try:
            tops.append(_analysed(tree, cut_sets, budget))
        except BudgetError as error:
            raise InputError(gate.finding(str(error))) from None
    return TreeAnalysis(tuple(tops))


def _analysed(tree: FaultTree, cut_sets: int | None, budget: Budget) -> TopEvent:
    values = tree.probabilities
    solution = solve(tree.formula, budget=budget)
    cure = "Raise --seconds or --megabytes"
    if not solution.exact:
        lower, upper, _ = solution.bounds(values)
        raise BudgetError(
            f'"{tree.name}" was not solved: {solution.shortfall}. Its probability is at least '
            f"{_rounded(lower, math.floor)} and at most {_rounded(upper, math.ceil)}. {cure}, or "
            "solve a gate below it with --top."
        )
    probability = solution.probability(values)
    count, listed = None, []
    if cut_sets is not None:
        try:
            count = solution.cut_set_count()
        except BudgetError as error:
            raise BudgetError(
                f'"{tree.name}" has the probability {probability:.6g}, but its cut sets were not '
                f"counted: {error}. {cure}, or leave out --cut-sets."
            ) from None
        listed = [CutSet(*each) for each in islice(solution.cut_sets(values), cut_sets)]
    importance = _importance(solution, probability, values, tree.labels)
    monotone = not negated_events(tree.formula)
    return TopEvent(tree, probability, monotone, importance, count, tuple(listed))


def _rounded(bound: float, outward: Callable[[float], int]) -> str:
    if bound < 1e-300:
        return f"{bound:.3g}"
    step = 10.0 ** (math.floor(math.log10(bound)) - 2)
    return f"{min(1.0, outward(bound / step) * step):.3g}"


def _importance(
    solution: Solution, top: float, values: Mapping[str, float], labels: Mapping[str, str]
) -> tuple[Importance, ...]:
    rows = []
    for name, (without, given, slope) in solution.influences(values).items():
        ratios: tuple[float | None, ...] = (None, None, None)
        if top:
            # P − P₀ = p·(P₁ − P₀), which keeps the digits that the subtraction would lose.
            share = min(1.0, values[name] * slope / top)
            ratios = (share, given / top, top / without if without else math.inf)
        rows.append(Importance(name, labels[name], values[name], slope, *ratios))
    # Rounding must not decide the order of events that matter equally.
    rows.sort(key=lambda row: (-float(f"{row.fussell_vesely or 0:.9e}"), row.event))
    return tuple(rows)
