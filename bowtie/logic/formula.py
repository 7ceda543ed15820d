"""Boolean formulas over named events. They may share parts and have any depth."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Formula:
    """An event, a negation, or a gate that is true when at least `k` of its `inputs` are.

    Build one with `event`, `all_of`, `any_of`, `at_least` and `negation`.
    """

    name: str | None = None
    k: int = 0
    inputs: tuple["Formula", ...] = ()
    is_negation: bool = False

    def __repr__(self) -> str:
        if self.name is not None:
            return f"event({self.name!r})"
        if not self.inputs:
            return "FALSE" if self.k else "TRUE"
        return "<negation>" if self.is_negation else f"<{self.k} of {len(self.inputs)} inputs>"


TRUE = Formula(k=0)
FALSE = Formula(k=1)


def event(name: str) -> Formula:
    """A basic event. Events of the same name are the same event; all others are independent."""
    return Formula(name)


def at_least(k: int, formulas: Iterable[Formula]) -> Formula:
    """True when `k` or more of the formulas are. One that is listed twice counts twice.

    >>> at_least(2, [TRUE, FALSE, event("pump")])
    event('pump')
    """
    inputs = []
    for formula in formulas:
        if formula is TRUE:
            k -= 1
        elif formula is not FALSE:
            inputs.append(formula)
    if k <= 0:
        return TRUE
    if k > len(inputs):
        return FALSE
    return inputs[0] if len(inputs) == 1 else Formula(None, k, tuple(inputs))


def all_of(formulas: Iterable[Formula]) -> Formula:
    """AND. With no inputs it is TRUE."""
    inputs = tuple(formulas)
    return at_least(len(inputs), inputs)


def any_of(formulas: Iterable[Formula]) -> Formula:
    """OR. With no inputs it is FALSE."""
    return at_least(1, formulas)


def negation(formula: Formula) -> Formula:
    """NOT."""
    if formula is TRUE or formula is FALSE:
        return FALSE if formula is TRUE else TRUE
    return formula.inputs[0] if formula.is_negation else Formula(None, 0, (formula,), True)


def parts_of(*formulas: Formula) -> list[Formula]:
    """Each distinct part once, inputs before the gates that use them."""
    parts, seen = [], set()
    stack = [(TRUE, iter(formulas))]
    while stack:
        for part in stack[-1][1]:
            if part in seen:
                continue
            seen.add(part)
            if part.inputs:
                stack.append((part, iter(part.inputs)))
                break
            parts.append(part)
        else:
            parts.append(stack.pop()[0])
    return parts[:-1]


def substitute(formula: Formula, replacement: Callable[[str], Formula]) -> Formula:
    """The formula with each event replaced by the formula given for its name.

    >>> substitute(all_of([event("a"), event("b")]), {"a": TRUE, "b": event("c")}.get)
    event('c')
    """
    return substitutions([formula], replacement)[formula]


def substitutions(
    formulas: Iterable[Formula], replacement: Callable[[str], Formula]
) -> dict[Formula, Formula]:
    """What `substitute` makes of every part of the formulas."""
    new: dict[Formula, Formula] = {}
    for part in parts_of(*formulas):
        inputs = [new[each] for each in part.inputs]
        if part.name is not None:
            new[part] = replacement(part.name)
        else:
            new[part] = negation(inputs[0]) if part.is_negation else at_least(part.k, inputs)
    return new


def events_of(formula: Formula) -> frozenset[str]:
    """The names of the events in a formula."""
    return frozenset(part.name for part in parts_of(formula) if part.name is not None)


def negated_events(formula: Formula) -> frozenset[str]:
    """The events that occur somewhere under an odd number of negations.

    >>> negated_events(all_of([event("a"), negation(event("b"))]))
    frozenset({'b'})
    """
    stack = [(formula, False)]
    seen = set(stack)
    while stack:
        part, negated = stack.pop()
        below = {(each, negated != part.is_negation) for each in part.inputs} - seen
        seen |= below
        stack.extend(below)
    return frozenset(part.name for part, negated in seen if negated and part.name is not None)
