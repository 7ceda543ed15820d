"""A limit state typed as a formula. It is parsed here and never reaches Python's `eval`."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from structural.faults import nearest

LONGEST = 50_000
DEEPEST = 50
MOST_BRANCHES = 20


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
OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: function for name, (function, _) in FUNCTIONS.items()},
    "number": float,
    "negative": np.negative,
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.power,
    "<": _unless_nan(np.less),
    "<=": _unless_nan(np.less_equal),
    ">": _unless_nan(np.greater),
    ">=": _unless_nan(np.greater_equal),
    "==": _unless_nan(np.equal),
    "!=": _unless_nan(np.not_equal),
    "and": lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b),
    "or": lambda a, b: np.where((a == 1) | (b == 1), 1.0, a + b),
}
_LEVELS = (("or",), ("and",), ("<", "<=", ">", ">=", "==", "!="), ("+", "-"), ("*", "/"))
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
class Term:
    """An input's name, a number, an operation on its operands, or a run such as a + b − c."""

    head: str | float | tuple[str, ...]
    operands: tuple["Term", ...] = ()
    is_condition: bool = False

    def value(self, inputs: Mapping[str, Any], operations: Mapping[str, Callable[..., Any]]) -> Any:
        """The term's value in the arithmetic that `operations` defines."""
        if not self.operands:
            return (
                inputs[self.head] if isinstance(self.head, str) else operations["number"](self.head)
            )
        values = (operand.value(inputs, operations) for operand in self.operands)
        if not isinstance(self.head, tuple):
            return operations[str(self.head)](*values)
        total = next(values)
        for sign, value in zip(self.head, values, strict=True):
            total = operations[sign](total, value)
        return total

    def branches(self) -> list["Term"]:
        """The terms of which this one is the least."""
        if self.head != "min" or not self.operands:
            return [self]
        return [branch for operand in self.operands for branch in operand.branches()]


class _Parser:
    """Recursive descent. A run of sums or products is one flat term, however long."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_TOKEN.finditer(text.translate(_TYPOGRAPHY)))
        self.position = 0
        self.depth = 0
        self.names: dict[str, None] = {}

    def whole(self) -> Term:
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

    def number(self, term: Term) -> Term:
        if term.is_condition:
            raise ValueError(f"{_NOT_A_MARGIN}.")
        return term

    def chain(self, level: int) -> Term:
        if level == len(_LEVELS):
            return self.signed()
        first, rest = self.chain(level + 1), []
        while sign := self.take(*_LEVELS[level]):
            rest.append((sign, self.chain(level + 1)))
        if not rest:
            return first
        if level == _COMPARISON_LEVEL and len(rest) > 1:
            raise self.error("comparisons cannot be chained. Write a < x and x < b")
        for term in (first, *(term for _, term in rest)):
            if level >= _COMPARISON_LEVEL:
                self.number(term)
            elif not term.is_condition:
                raise self.error('"and" and "or" join comparisons, not numbers')
        signs, terms = zip(*rest, strict=True)
        return Term(signs, (first, *terms), is_condition=level <= _COMPARISON_LEVEL)

    def signed(self) -> Term:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.error(f"it is nested more than {DEEPEST} deep. Simplify it")
        if sign := self.take("+", "-"):
            inner = self.number(self.signed())
            term = inner if sign == "+" else Term("negative", (inner,))
        else:
            term = self.power()
        self.depth -= 1
        return term

    def power(self) -> Term:
        base = self.atom()
        if not self.take("**", "^"):
            return base
        self.number(base)
        exponent = self.number(self.signed())
        return Term("**", (base, exponent))

    def atom(self) -> Term:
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
            return Term(constant)
        if self.take("("):
            return self.call(word)
        self.names[word] = None
        return Term(word)

    def close(self) -> None:
        if not self.take(")"):
            raise self.error("a closing bracket or an operator is needed")

    def call(self, word: str) -> Term:
        name = word.lower()
        if word == "LOG":
            raise ValueError("LOG is to base 10 in Excel and to base e here. Write log10 or ln.")
        if name not in FUNCTIONS:
            raise ValueError(f'"{word[:60]}" is not a function. {nearest(word, FUNCTIONS)}')
        _, count = FUNCTIONS[name]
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
        return Term(name, tuple(terms))


class Expression:
    """A vectorised function of named inputs.

    >>> float(Expression("min(r - s, 2^3)")(r=5.0, s=1.5))
    3.5
    """

    def __init__(self, text: str) -> None:
        if len(text) > LONGEST:
            raise ValueError(f"it is longer than {LONGEST} characters. Use a Python function.")
        parser = _Parser(text)
        branches = (whole := parser.whole()).branches()
        self.terms = branches if len(branches) <= MOST_BRANCHES else [whole]
        self.text = text
        self.names = tuple(parser.names)

    def __call__(self, /, **inputs: Any) -> Any:
        return reduce(np.minimum, self.branches(**inputs))

    def branches(self, /, **inputs: Any) -> list[Any]:
        """The arguments of an outermost `min`, each a way to fail; otherwise the one value."""
        inputs = CONSTANTS | inputs
        with np.errstate(all="ignore"):
            return [term.value(inputs, OPERATIONS) for term in self.terms]

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Expression, (self.text,)
