"""A study: the checked content of its file, and the graph of its elements."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx

from bowtie.errors import Finding, InputError
from bowtie.files.document import FORMAT, Document, Key
from bowtie.schema.elements import Rated, Uncertain
from bowtie.schema.study_file import StudyFile

if TYPE_CHECKING:
    from bowtie.openpsa import FaultTree
    from structural import Problem

LINE = "line"
"""The role of an edge from a threat or a consequence to a barrier on its line. Edges of all
other roles (`input`, `escalation`, `control`, `event`, `given`) lead to a part of the logic."""
TREE = "tree"
"""The role of an edge to a basic event of an element's fault tree. Such an event is a node of the
kind `event` even if only the tree's file defines it."""


class Node(NamedTuple):
    """An element. Ids are unique within a kind: `threat`, `event`, `barrier`, `consequence`, or
    `escalation`, whose id is its barrier's and its position, like `valve.1`."""

    kind: str
    id: str

    def __str__(self) -> str:
        return f"{self.kind}:{self.id}"

    @property
    def words(self) -> str:
        """For a message: `threat "packer"`."""
        return f'{"escalation factor" if self.kind == "escalation" else self.kind} "{self.id}"'

    @classmethod
    def escalation(cls, barrier: str, index: int) -> "Node":
        return cls("escalation", f"{barrier}.{index + 1}")


class Leaf(NamedTuple):
    """A structural problem, with the data that it was read from."""

    problem: "Problem"
    data: Mapping[str, Any]


@dataclass(frozen=True)
class Study:
    """A study whose keys and references are sound. It need not have all its numbers yet."""

    content: StudyFile
    document: Document
    graph: nx.DiGraph
    """Each `Node` has its `element` and its `key` in the file; each edge has a `role`."""
    leaves: Mapping[Node, Leaf] = field(default_factory=dict)
    trees: Mapping[Node, "FaultTree"] = field(default_factory=dict)
    checksums: Mapping[str, str] = field(default_factory=dict)
    """SHA-256 of every file that was read, by name."""

    @property
    def path(self) -> Path:
        return self.document.path

    @property
    def title(self) -> str:
        return self.content.title or self.content.top_event

    def element(self, node: Node) -> Any:
        """What the file says about a node: one of the classes in `bowtie.schema.elements`."""
        return self.graph.nodes[node]["element"]

    def key(self, node: Node) -> Key:
        return self.graph.nodes[node]["key"]

    def name(self, node: Node) -> str:
        """The element's name; failing that, the name of the event that it is, or its id."""
        name = self.element(node).name
        events = [] if name else self.parts(node, "event")
        return name or (self.name(events[0]) if events else node.id)

    def nodes(self, kind: str) -> list[Node]:
        """The elements of a kind, in the file's order."""
        return [node for node in self.graph if node.kind == kind]

    def parts(self, node: Node, role: str) -> list[Node]:
        """What a node refers to in a role, in the file's order and each once."""
        return [part for part, edge in self.graph[node].items() if edge["role"] == role]

    def finding(self, node: Node, message: str, *key: str | int) -> Finding:
        """A message that begins with the element, placed at it or at one of its keys."""
        return self.document.finding((*self.key(node), *key), f"{node.words} {message}")

    def file_named(self, node: Node, key: str, name: str) -> Path:
        """A file that an element names, from the study's folder and with either kind of slash."""
        path = self.path.parent / name.replace("\\", "/")
        with suppress(OSError):
            if path.is_file():
                return path
        message = f'names the file "{name}", which is not there. Give its path from the study.'
        raise InputError(self.finding(node, message, key))

    def in_use(self) -> set[Node]:
        """The elements that bear on the result."""
        ends = self.nodes("threat") + self.nodes("consequence")
        return {node for layer in nx.bfs_layers(self.graph, ends) for node in layer}

    def opinions(self) -> Iterator[tuple[Node, Key, Rated]]:
        """Everything that can be rated: its element, its key within that, and the ratings."""
        for node, element in self.graph.nodes(data="element"):
            if isinstance(element, Uncertain):
                yield node, (), element
            for name in ("impact", "likelihood"):
                if getattr(element, name, None):
                    yield node, (name,), getattr(element, name)
            if node.kind == "consequence":
                severities = {
                    ("reduced_severity", b): s for b, s in element.reduced_severity.items()
                }
                for key, severity in ({("severity",): element.severity} | severities).items():
                    for category, rated in (severity.by_category if severity else {}).items():
                        yield node, (*key, category) if category else key, rated

    def to_data(self) -> dict[str, Any]:
        """The study as plain data in one spelling, with its problem files written out inline."""
        data = {"format": FORMAT} | self.content.model_dump(mode="json", exclude_unset=True)
        for node, leaf in self.leaves.items():
            holder: Any = data
            for part in self.key(node):
                holder = holder[part]
            holder["structural"] = {k: v for k, v in leaf.data.items() if k != "format"}
        return data
