"""Proves that a formula stays above zero, by interval arithmetic over boxes of its inputs.

A range is a pair of arrays (lowest, highest), one entry a box. NaN stands for "unknown", and a
condition's range lies within 0 (false) to 1 (true). Rounding errors are not enclosed.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from structural.expression import CONSTANTS, OPERATIONS, Expression
from structural.failure_mode import FailureMode
from structural.problem import Problem

Range = tuple[Any, Any]
_REACH = 9.0
"""In standard deviations. A thousand inputs leave this box with a probability of 2e-16."""
_MOST_BOXES = 4000
_MOST_HALVINGS = 60
_RISING = ["sqrt", "exp", "log", "ln", "log10", "sign", "floor", "ceil", "radians", "degrees"]
_RISING += ["asin", "atan", "sinh", "tanh", "min", "max", "+"]


def _rising(function: Callable[..., Any]) -> Callable[..., Range]:
    return lambda *ranges: (function(*(r[0] for r in ranges)), function(*(r[1] for r in ranges)))


def _at_corners(function: Callable[..., Any], a: Range, b: Range, valid: Any = True) -> Range:
    corners = [np.where(valid, function(x, y), np.nan) for x in a for y in b]
    return reduce(np.minimum, corners), reduce(np.maximum, corners)


def _magnitude(a: Range) -> Range:
    return np.maximum(np.maximum(a[0], -a[1]), 0), np.maximum(-a[0], a[1])


def _power(a: Range, b: Range) -> Range:
    whole = (b[0] == b[1]) & (b[0] % 1 == 0)
    even = whole & (b[0] % 2 == 0)
    base = tuple(np.where(even, size, end) for size, end in zip(_magnitude(a), a, strict=True))
    return _at_corners(np.power, base, b, (base[0] >= 0) | (whole & (b[0] > 0)))


def _wave(function: Callable[..., Any]) -> Callable[[Range], Range]:
    def enclose(a: Range) -> Range:  # the slope is at most 1
        middle, half = function((a[0] + a[1]) / 2), (a[1] - a[0]) / 2
        return np.maximum(middle - half, -1), np.minimum(middle + half, 1)

    return enclose


def _below(a: Range, b: Range) -> Range:
    unknown = 0 * (a[0] + a[1] + b[0] + b[1])
    return (a[1] < b[0]) + unknown, (a[0] <= b[1]) + unknown


def _where(condition: Range, a: Range, b: Range) -> Range:
    either, unknown = (np.minimum(a[0], b[0]), np.maximum(a[1], b[1])), 0 * sum(condition)
    low, high = (
        np.where(condition[0] == 1, a[i], np.where(condition[1] == 0, b[i], either[i])) + unknown
        for i in (0, 1)
    )
    return low, high


def _unknown(*_: Range) -> Range:
    return np.nan, np.nan


_ON_RANGES: dict[str, Callable[..., Range]] = defaultdict(
    lambda: _unknown,
    {
        **{name: _rising(OPERATIONS[name]) for name in _RISING},
        "number": lambda value: (value, value),
        "negative": lambda a: (-a[1], -a[0]),
        "-": lambda a, b: (a[0] - b[1], a[1] - b[0]),
        "*": lambda a, b: _at_corners(np.multiply, a, b),
        "/": lambda a, b: _at_corners(np.divide, a, b, b[0] * b[1] > 0),
        "**": _power,
        "abs": _magnitude,
        "cosh": lambda a: _rising(np.cosh)(_magnitude(a)),
        "hypot": lambda a, b: _rising(np.hypot)(_magnitude(a), _magnitude(b)),
        "sin": _wave(np.sin),
        "cos": _wave(np.cos),
        **dict.fromkeys(("<", "<="), _below),
        **dict.fromkeys((">", ">="), lambda a, b: _below(b, a)),
        "and": _rising(np.minimum),
        "or": _rising(np.maximum),
        "where": _where,
    },
)


def enclosure(expression: Expression, ranges: dict[str, Range]) -> Range:
    """A range that holds every value that the formula takes for inputs within theirs."""
    ranges = {name: (value, value) for name, value in CONSTANTS.items()} | ranges
    with np.errstate(all="ignore"):
        ends = [term.value(ranges, _ON_RANGES) for term in expression.terms]
    low, high = _ON_RANGES["min"](*ends)
    return np.where(np.isnan(high), np.nan, low), high


def proven_safe(problem: Problem, mode: FailureMode) -> bool:
    """Whether the mode is a formula that cannot fail within nine standard deviations.

    Boxes that cannot be decided are halved, each input in turn.
    """
    if not isinstance(mode.function, Expression):
        return False
    names = [name for name in problem.random if name in mode.arguments.values()]
    ranges: dict[str, Range] = {name: (v.mean, v.mean) for name, v in problem.inputs.items()}
    boxes = np.tile([-_REACH, _REACH], (1, max(len(names), 1), 1))
    for halving in range(_MOST_HALVINGS):
        for i, name in enumerate(names):
            ranges[name] = tuple(problem.random[name].from_normal(boxes[:, i].T))
        lowest = np.broadcast_to(enclosure(mode.function, mode.keywords(ranges))[0], len(boxes))
        boxes = boxes[~(lowest > 0)]
        if not 0 < len(boxes) <= _MOST_BOXES:
            break
        side, other = halving % boxes.shape[1], boxes.copy()
        boxes[:, side, 1] = other[:, side, 0] = boxes[:, side].mean(axis=1)
        boxes = np.vstack([boxes, other])
    return not len(boxes)
