"""Joins the fault trees that a study names to its graph, so that they share its events."""

from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from bowtie.errors import Finding, InputError
from bowtie.openpsa import FaultTree, read_tree
from bowtie.openpsa.expressions import HOURS_A_YEAR
from bowtie.schema.elements import Event
from bowtie.study import TREE, Node, Study

_ROUNDED = 0.95
"""A value that was copied from the tree to two digits is at least this share of it."""


def with_trees(study: Study, users: list[Node], faults: list[Finding]) -> Study:
    """The study with the trees of `users` read, and their basic events among its elements."""
    graph, checksums = study.graph.copy(), dict(study.checksums)
    own = {node.id: node for node in study.nodes("threat") + study.nodes("event")}
    trees = {}
    for node in users:
        stated = study.element(node).tree
        try:
            tree = read_tree(
                study.file_named(node, "tree", stated.file),
                top=stated.top or None,
                mission_time=stated.mission_time.hours if stated.mission_time else None,
                given=own,
            )
        except InputError as error:
            faults += error.findings
            continue
        notes = (*tree.notes, *_lowered(study, tree, own), *_not_yearly(study, node, tree))
        trees[node] = replace(tree, notes=notes)
        (checksums[stated.file],) = tree.checksums.values()
        faults += _join(study, graph, node, tree, own)
    return replace(study, graph=graph, trees=trees, checksums=checksums)


def _lowered(study: Study, tree: FaultTree, own: dict[str, Node]) -> Iterator[Finding]:
    """The study's value replaces the tree's, also where two names agree only by chance."""
    for name, probability in tree.probabilities.items():
        stated = study.element(own[name]).probability if name in own else None
        if stated and stated.upper < probability * _ROUNDED:
            yield study.finding(
                own[name],
                f"replaces the event of that name in the tree {tree.name}, whose probability there "
                f"is higher ({probability:.3g}). If they are two events, rename one.",
            )


def _not_yearly(study: Study, user: Node, tree: FaultTree) -> Iterator[Finding]:
    hours = tree.mission_time
    if user.kind == "threat" and hours is not None and abs(hours / HOURS_A_YEAR - 1) > 0.01:
        message = (
            f"has a tree with a mission time of {hours:g} hours, but its result counts as the "
            "probability in a whole year. Remove mission_time, unless the threat is present for "
            "just so long each year."
        )
        yield study.finding(user, message, "tree")


def _join(
    study: Study, graph: nx.DiGraph, user: Node, tree: FaultTree, own: dict[str, Node]
) -> list[Finding]:
    faults = []
    for name, label in tree.labels.items():
        part = own.get(name, Node("event", name))
        if name not in own:
            probability = tree.probabilities[name]
            if part not in graph:
                element = Event.model_validate({"name": label, "probability": probability})
                graph.add_node(part, element=element, key=(*study.key(user), "tree"))
            elif graph.nodes[part]["element"].probability.peak != probability:
                message = (
                    f'has a tree in which "{name}" has another probability than in an earlier '
                    "tree. If it is one event, give it its value under events; if not, rename one."
                )
                faults.append(study.finding(user, message, "tree"))
        graph.add_edge(user, part, role=TREE)
    return faults
