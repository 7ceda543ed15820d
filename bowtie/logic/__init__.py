"""The one engine for Boolean logic: exact probabilities, importance and minimal cut sets."""

from bowtie.logic.budget import Budget, BudgetError
from bowtie.logic.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    at_least,
    event,
    events_of,
    negated_events,
    negation,
    substitute,
)
from bowtie.logic.solution import Bounds, Solution
from bowtie.logic.solver import solve

__all__ = [
    "FALSE",
    "TRUE",
    "Bounds",
    "Budget",
    "BudgetError",
    "Formula",
    "Solution",
    "all_of",
    "any_of",
    "at_least",
    "event",
    "events_of",
    "negated_events",
    "negation",
    "solve",
    "substitute",
]
