"""The upper part of a fault tree as its author wrote it, with a probability for every gate."""

from collections import deque
from typing import NamedTuple

from bowtie.logic import FALSE, TRUE, Budget, Formula, events_of, solve
from bowtie.openpsa.analysis import TopEvent
from bowtie.openpsa.model import Model
from bowtie.openpsa.xml_file import Element

_MOST_BOXES = 2_000


class Part(NamedTuple):
    """A gate or an event. `kind` is a connective's tag, `basic`, `house`, or `transfer` for a gate
    whose inputs are left out."""

    label: str
    kind: str
    children: tuple[str, ...] = ()
    k: int | None = None
    probability: float | None = None


def outline(result: TopEvent, gates: int, budget: Budget) -> dict[str, Part]:
    """The parts by name, level by level until so many gates have been opened.

    A gate that cannot be solved within the budget has no probability.
    """
    model, top = result.tree.model, result.tree.name
    (root,) = model.top_gates(top)
    names = {root: top}
    parts: dict[str, Part] = {}
    formulas: dict[str, Formula] = {}
    waiting, boxes = deque([root]), 1
    while waiting:
        element = waiting.popleft()
        name = names[element]
        formulas[name] = formula = model.formulas[element]
        if element.tag == "define-basic-event":
            parts |= _basic_event(model, name, formula)
            continue
        if element.tag in ("define-house-event", "constant"):
            parts[name] = Part(element.label, "house")
            continue
        connective = _connective_of(element)
        inputs = model.inputs(connective)
        if gates <= 0 or boxes + len(inputs) > _MOST_BOXES:
            parts[name] = Part(element.label, "transfer")
            continue
        gates, boxes = gates - 1, boxes + len(inputs)
        for number, each in enumerate(inputs, start=1):
            if each not in names:
                names[each] = model.names.ids.get(each) or f"{name} ({number})"
                waiting.append(each)
        children = tuple(names[each] for each in inputs)
        parts[name] = _gate(element.label, connective, children)
    # From the bottom up, so that if time runs out the many small gates are not the ones to suffer.
    for name, formula in reversed(formulas.items()):
        same = formula is result.tree.formula
        value = result.probability if same else _probability(model, formula, budget)
        parts[name] = parts[name]._replace(probability=value)
    return parts


def _connective_of(element: Element) -> Element:
    """The formula of a gate, or the gate itself if it only passes on one input."""
    if element.tag == "define-gate" and element.body[0].children:
        return element.body[0]
    return element


def _gate(label: str, connective: Element, children: tuple[str, ...]) -> Part:
    attributes = connective.attributes
    if connective.tag == "cardinality":
        return Part(label, f"{int(attributes['min'])} to {int(attributes['max'])}", children)
    if connective.tag == "atleast":
        return Part(label, "atleast", children, int(attributes["min"]))
    return Part(label, "or" if connective.tag == "define-gate" else connective.tag, children)


def _basic_event(model: Model, name: str, formula: Formula) -> dict[str, Part]:
    """A member of a common-cause group is an OR of its own failure and the common ones."""
    if not formula.inputs:
        return {name: Part(model.labels[name], "basic")}
    causes = {}
    for cause in (each.name or "" for each in formula.inputs):
        shown = f"{name} alone" if cause == name else cause
        causes[shown] = Part(model.labels[cause], "basic", probability=model.probabilities[cause])
    return causes | {name: Part(model.labels[name], "or", tuple(causes))}


def _probability(model: Model, formula: Formula, budget: Budget) -> float | None:
    if formula is TRUE or formula is FALSE:
        return float(formula is TRUE)
    if formula.name is not None:
        return model.probabilities.get(formula.name)
    if budget.time_is_up or not events_of(formula) <= model.probabilities.keys():
        return None
    if budget.progress:
        budget.progress("solving the gates of the diagram")
    solution = solve(formula, budget=budget)
    return solution.probability(model.probabilities) if solution.exact else None
