"""Joins the fault trees that a study names to its graph, so that they share its events."""

from dataclasses import replace

import networkx as nx

from bowtie.errors import Finding, InputError
from bowtie.openpsa import FaultTree, read_tree
from bowtie.schema.elements import Event
from bowtie.study import TREE, Node, Study


def with_trees(study: Study, users: list[Node], faults: list[Finding]) -> Study:
    """The study with the trees of `users` read, and their basic events among its elements."""
    graph, checksums = study.graph.copy(), dict(study.checksums)
    own = {node.id: node for node in study.nodes("threat") + study.nodes("event")}
    trees = {}
    for node in users:
        stated = study.element(node).tree
        try:
            tree = trees[node] = read_tree(
                study.file_named(node, "tree", stated.file),
                top=stated.top or None,
                mission_time=stated.mission_time.hours if stated.mission_time else None,
                given=own,
            )
        except InputError as error:
            faults += error.findings
            continue
        (checksums[stated.file],) = tree.checksums.values()
        faults += _join(study, graph, node, tree, own)
    return replace(study, graph=graph, trees=trees, checksums=checksums)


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
