"""A study's gates and Open-PSA trees, as branches to draw."""

from collections.abc import Hashable

from bowtie.logic import Formula
from bowtie.rounding import counted
from bowtie.study import TREE, Node
from reports.diagram.captions import Caption, Captions, Note
from reports.diagram.fault_tree import Branch

MOST_GATES = 60
"""Of an Open-PSA tree that is drawn within a study."""


def study_branches(captions: Captions) -> tuple[dict[Hashable, Branch], list[Node]]:
    """Every gate in use with its inputs, and those gates that the bow-tie itself names."""
    study = captions.study
    gates = [n for n in captions.tags if n in captions.in_use and n.kind != "consequence"]
    gates = [n for n in gates if study.element(n).gate or n in study.trees]
    branches: dict[Hashable, Branch] = {}
    for node in gates:
        element, inputs = study.element(node), study.parts(node, "input")
        for part in inputs + study.parts(node, TREE):
            if part not in branches:
                branches[part] = Branch(captions.of(part), "basic")
        if node in study.trees:
            branches |= _imported(captions, node)
        else:
            branches[node] = Branch(captions.of(node), element.gate, tuple(inputs), element.min)

    def is_named(node: Node) -> bool:
        roles = {edge["role"] for edge in study.graph.pred[node].values()}
        return node.kind != "event" or bool(roles & {"given", "event"})

    return branches, [node for node in gates if is_named(node)]


def _imported(captions: Captions, node: Node) -> dict[Hashable, Branch]:
    top, caption = captions.study.trees[node].formula, captions.of(node)
    events = {part.id: part for part in captions.study.parts(node, TREE)}
    branches: dict[Hashable, Branch] = {}
    waiting = [top]
    while waiting and len(branches) <= MOST_GATES:
        formula = waiting.pop()
        if formula.name is None and formula not in branches:
            inputs = tuple(
                each if each.name is None else events[each.name] for each in formula.inputs
            )
            gate = Caption("event", "", _words(formula))
            branches[formula] = Branch(gate, _kind(formula), inputs, formula.k)
            waiting += formula.inputs
    if len(branches) > MOST_GATES:
        note = Note(f"{counted(len(events), 'basic event')}: too large to draw here")
        return {node: Branch(caption._replace(notes=(*caption.notes, note)), "transfer")}
    if top.name is not None:
        return {node: Branch(caption, "or", (events[top.name],))}
    branches[node] = branches.pop(top)._replace(caption=caption)
    return branches


def _kind(gate: Formula) -> str:
    if gate.is_negation or not gate.inputs:
        return "not" if gate.is_negation else "house"
    return "or" if gate.k == 1 else "and" if gate.k == len(gate.inputs) else "atleast"


def _words(gate: Formula) -> str:
    words = {"or": "Any of these", "and": "All of these", "not": "Not this"}
    return words.get(_kind(gate), f"At least {gate.k} of these")
