"""Joins a study's elements into a graph, and finds references that lead nowhere or in a circle."""

from collections.abc import Iterator

import networkx as nx

from bowtie.errors import Finding, did_you_mean
from bowtie.files.document import Document, Key
from bowtie.schema.study_file import StudyFile
from bowtie.study import LINE, Node

_MOST_SUGGESTIONS = 30  # each one compares with every id
_SECTIONS = {
    "threat": "threats",
    "event": "events",
    "barrier": "barriers",
    "consequence": "consequences",
}


def build_graph(content: StudyFile, document: Document) -> tuple[nx.DiGraph, list[Finding]]:
    """The graph of the elements, and the faults in its references."""
    graph = nx.DiGraph()
    for kind, section in _SECTIONS.items():
        for name, element in getattr(content, section).items():
            graph.add_node(Node(kind, name), element=element, key=(section, name))
    for name, barrier in content.barriers.items():
        for index, factor in enumerate(barrier.escalation):
            node = Node.escalation(name, index)
            graph.add_node(node, element=factor, key=("barriers", name, "escalation", index))
            graph.add_edge(Node("barrier", name), node, role="escalation")

    faults: list[Finding] = []
    for node, attributes in graph.nodes(data=True):
        for key, role, name in _references(attributes["element"]):
            kinds = ("barrier",) if role in (LINE, "control") else ("event", "threat")
            found = [Node(kind, name) for kind in kinds if Node(kind, name) in graph]
            if len(found) == 1:
                graph.add_edge(node, found[0], role=role)
            else:
                cause = _unresolved(graph, name, kinds, found, len(faults) < _MOST_SUGGESTIONS)
                faults.append(document.finding((*attributes["key"], *key), f"{node.words} {cause}"))
    return graph, faults


def logic_of(graph: nx.DiGraph) -> nx.DiGraph:
    """What each element's occurrence or failure depends on.

    A threat does not depend on the barriers of its line, so it may be what defeats one of them.
    """
    logic = nx.DiGraph()
    logic.add_nodes_from(graph)
    logic.add_edges_from((a, b) for a, b, role in graph.edges(data="role") if role != LINE)
    return logic


def cycles(graph: nx.DiGraph, document: Document) -> Iterator[Finding]:
    """One finding for each knot of elements that depend on themselves."""
    logic = logic_of(graph)
    position = {node: index for index, node in enumerate(graph)}
    for knot in nx.strongly_connected_components(logic):
        first = min(knot, key=position.__getitem__)
        if len(knot) > 1 or logic.has_edge(first, first):
            circle = [a for a, _ in nx.find_cycle(logic.subgraph(knot), first)]
            names = [node.id for node in circle[:12]] + ["..."] * (len(circle) > 12)
            yield document.finding(
                graph.nodes[circle[0]]["key"],
                f"{circle[0].words} depends on itself, in the cycle "
                f"{' -> '.join([*names, circle[0].id])}. Remove one of these references.",
            )


def _references(element: object) -> Iterator[tuple[Key, str, str]]:
    for field, role in (("barriers", LINE), ("controls", "control"), ("inputs", "input")):
        for index, name in enumerate(getattr(element, field, ())):
            yield (field, index), role, name
    for field in ("event", "given"):
        if isinstance(name := getattr(element, field, None), str):
            yield (field,), field, name


def _unresolved(
    graph: nx.DiGraph, name: str, kinds: tuple[str, ...], found: list[Node], suggest: bool
) -> str:
    if found:
        return f'uses "{name}", which is both an event and a threat. Rename one of them.'
    known = [node.id for node in graph if node.kind in kinds] if suggest else []
    cure = did_you_mean(name, known, f"Add it under {_SECTIONS[kinds[0]]}.")
    return f'uses {kinds[0]} "{name}", which is not defined. {cure}'
