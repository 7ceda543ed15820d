"""The one engine for Boolean logic: exact probabilities, importance and minimal cut sets."""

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
)
from bowtie.logic.solution import Bounds, BudgetError, Solution, solve

__all__ = [
    "FALSE",
    "TRUE",
    "Bounds",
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
]
