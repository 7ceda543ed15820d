"""A fault tree that is not part of a study, from plain data."""

import math
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from bowtie.rounding import rounded
from reports.diagram.captions import Caption, Note
from reports.diagram.fault_tree import Branch, Forest, shelved
from reports.diagram.frame import Frame, PaperSize, paper_of
from reports.diagram.legend import tree_entries
from reports.diagram.lettering import label, printable
from reports.diagram.sheet import Sheet
from reports.diagram.theme import Theme

_WIDEST = 1600.0
_TITLE = "Fault tree"


class TreeNode(NamedTuple):
    label: str
    kind: str
    """`and`, `or`, `atleast`, `basic`, `house`, `transfer`, or the word of any other gate."""
    children: tuple[str, ...] = ()
    k: int | None = None
    probability: float | None = None


def draw_fault_tree(
    nodes: Mapping[str, TreeNode], top: str, *, title: str = "", paper: PaperSize | None = None
) -> list[Sheet]:
    """The tree under `top`: on sheets of this paper, or else on one as large as it needs."""
    branches: dict[Hashable, Branch] = {
        name: Branch(_caption(name, node), node.kind, tuple(node.children), node.k)
        for name, node in nodes.items()
    }
    theme, size = Theme(), paper_of(paper) if paper else None
    forest = Forest(branches, [top], theme)
    frame = Frame(
        title or nodes[top].label or top, list(tree_entries(forest.kinds, theme)), "", theme
    )
    room = frame.room(size) if size else (_WIDEST, math.inf)
    scenes = list(shelved(forest.pieces(*room), *room))
    return [
        frame.sheet(scene, _TITLE, f"Sheet {number} of {len(scenes)}" if size else "", size)
        for number, scene in enumerate(scenes, 1)
    ]


def _caption(name: str, node: TreeNode) -> Caption:
    notes = [Note(label(name, 60))] if node.label and name not in node.label else []
    if node.probability is not None:
        notes.append(Note(f"P\xa0=\xa0{rounded(node.probability, 3)}"))
    kind = "threat" if node.children else "event"
    return Caption(kind, "", label(node.label or name), tuple(notes), printable(f"event:{name}"))
