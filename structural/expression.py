"""A limit state typed as a formula. It is parsed here and never reaches Python's `eval`."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from structural.faults import nearest

LONGEST = 50_000
DEEPEST = 50


def _unless_nan(test: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """A comparison with NaN is unknown, not false: otherwise `where` would hide it."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, test(a, b))


def _where(condition: Any, then: Any, otherwise: Any) -> Any:
    return np.where(np.isnan(condition), np.nan, np.where(condition > 0, then, otherwise))


_OF_ONE = ["sqrt", "exp", "log", "log10", "abs", "sign", "floor", "ceil", "radians", "degrees"]
_OF_ONE += ["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"]
FUNCTIONS: dict[str, tuple[Callable[..., Any], int | None]] = {
    **{name: (getattr(np, name), 1) for name in _OF_ONE},
    "ln": (np.log, 1),
    "atan2": (np.arctan2, 2),
    "hypot": (np.hypot, 2),
    "min": (lambda *values: reduce(np.minimum, values), None),
    "max": (lambda *values: reduce(np.maximum, values), None),
    "where": (_where, 3),
}
CONSTANTS = {"pi": math.pi}
_COMPARISONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
_COMPARISONS |= {"==": np.equal, "!=": np.not_equal}
_LEVELS: tuple[dict[str, Any], ...] = (
    {"or": lambda a, b: np.where((a == 1) | (b == 1), 1.0, a + b)},
    {"and": lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b)},
    {sign: _unless_nan(test) for sign, test in _COMPARISONS.items()},
    {"+": np.add, "-": np.subtract},
    {"*": np.multiply, "/": np.divide},
)
_COMPARISON_LEVEL = 2
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|\*\*|[<>=!]=|\S"
)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*"})
_NOT_A_MARGIN = (
    "a comparison can only be the first argument of where(condition, a, b). Write the margin, "
    "such as resistance - load: failure is a margin of zero or less"
)


@dataclass(frozen=True)
class _Term:
    value: Callable[[dict[str, Any]], Any]
    is_condition: bool = False
    branches: tuple["_Term", ...] = ()
    """The terms of which this one is the least."""


class _Parser:
    """Recursive descent. A run of sums or products is one flat term, however long."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_TOKEN.finditer(text.translate(_TYPOGRAPHY)))
        self.position = 0
        self.depth = 0
        self.names: dict[str, None] = {}

    def whole(self) -> _Term:
        term = self.chain(0)
        if self.next:
            raise self.error(f'"{self.next}" is out of place. Is an operator such as * missing')
        return self.number(term)

    @property
    def next(self) -> str:
        return self.tokens[self.position][0] if self.position < len(self.tokens) else ""

    def take(self, *signs: str) -> str:
        if (sign := self.next) not in signs:
            return ""
        self.position += 1
        return sign

    def error(self, cause: str) -> ValueError:
        mark = "?" if cause.endswith("missing") else "."
        if not self.next:
            return ValueError(f"at its end, {cause}{mark}")
        start = self.tokens[self.position].start()
        near = " ".join(self.text[max(0, start - 12) : start + 12].split())
        return ValueError(f'at character {start + 1} (near "{near}"), {cause}{mark}')

    def number(self, term: _Term) -> _Term:
        if term.is_condition:
            raise ValueError(f"{_NOT_A_MARGIN}.")
        return term

    def chain(self, level: int) -> _Term:
        if level == len(_LEVELS):
            return self.signed()
        first, rest = self.chain(level + 1), []
        while sign := self.take(*_LEVELS[level]):
            rest.append((_LEVELS[level][sign], self.chain(level + 1)))
        if not rest:
            return first
        if level == _COMPARISON_LEVEL and len(rest) > 1:
            raise self.error("comparisons cannot be chained. Write a < x and x < b")
        for term in (first, *(term for _, term in rest)):
            if level >= _COMPARISON_LEVEL:
                self.number(term)
            elif not term.is_condition:
                raise self.error('"and" and "or" join comparisons, not numbers')

        def value(inputs: dict[str, Any]) -> Any:
            total = first.value(inputs)
            for operation, term in rest:
                total = operation(total, term.value(inputs))
            return total

        return _Term(value, is_condition=level <= _COMPARISON_LEVEL)

    def signed(self) -> _Term:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.error(f"it is nested more than {DEEPEST} deep. Simplify it")
        if sign := self.take("+", "-"):
            inner = self.number(self.signed())
            term = inner if sign == "+" else _Term(lambda x: np.negative(inner.value(x)))
        else:
            term = self.power()
        self.depth -= 1
        return term

    def power(self) -> _Term:
        base = self.atom()
        if not self.take("**", "^"):
            return base
        self.number(base)
        exponent = self.number(self.signed())
        return _Term(lambda x: np.power(base.value(x), exponent.value(x)))

    def atom(self) -> _Term:
        if self.take("("):
            term = self.chain(0)
            self.close()
            return term
        if not self.next or (kind := self.tokens[self.position].lastgroup) is None:
            raise self.error("a number, an input or an opening bracket is needed")
        word = self.take(self.next)
        if kind == "number":
            if not math.isfinite(constant := float(word)):
                raise self.error("the number is too large")
            return _Term(lambda _: constant)
        if self.take("("):
            return self.call(word)
        self.names[word] = None
        return _Term(lambda x: x[word])

    def close(self) -> None:
        if not self.take(")"):
            raise self.error("a closing bracket or an operator is needed")

    def call(self, word: str) -> _Term:
        name = word.lower()
        if word == "LOG":
            raise ValueError("LOG is to base 10 in Excel and to base e here. Write log10 or ln.")
        if name not in FUNCTIONS:
            raise ValueError(f'"{word[:60]}" is not a function. {nearest(word, FUNCTIONS)}')
        function, count = FUNCTIONS[name]
        terms = [self.chain(0)]
        while self.take(","):
            terms.append(self.chain(0))
        self.close()
        if len(terms) != (count or max(2, len(terms))):
            raise ValueError(
                f"{name} takes {count or 'two or more'} argument(s), not {len(terms)}. "
                "Commas part the arguments; decimals take a point."
            )
        if name == "where" and not terms[0].is_condition:
            raise ValueError("where needs a comparison first, as in where(x < 2, a, b).")
        for term in terms[name == "where" :]:
            self.number(term)
        branches = [leaf for term in terms for leaf in term.branches or (term,)]
        return _Term(
            lambda x: function(*(term.value(x) for term in terms)),
            branches=tuple(branches) if name == "min" else (),
        )


class Expression:
    """A vectorised function of named inputs.

    >>> float(Expression("min(r - s, 2^3)")(r=5.0, s=1.5))
    3.5
    """

    def __init__(self, text: str) -> None:
        if len(text) > LONGEST:
            raise ValueError(f"it is longer than {LONGEST} characters. Use a Python function.")
        parser = _Parser(text)
        self._term = parser.whole()
        self.text = text
        self.names = tuple(parser.names)
        self.branch_count = len(self._term.branches) or 1

    def __call__(self, /, **inputs: Any) -> Any:
        with np.errstate(all="ignore"):
            return self._term.value(CONSTANTS | inputs)

    def branches(self, /, **inputs: Any) -> list[Any]:
        """The arguments of an outermost `min`, each a way to fail; otherwise the one value."""
        inputs = CONSTANTS | inputs
        with np.errstate(all="ignore"):
            return [term.value(inputs) for term in self._term.branches or (self._term,)]

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Expression, (self.text,)
