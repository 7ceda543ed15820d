"""A study, an assessment or a review in; sheets out."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple

from bowtie.errors import InputError
from reports.diagram.captions import Captions
from reports.diagram.continuation import side_pages
from reports.diagram.fault_tree import Forest, shelved
from reports.diagram.frame import LEAST_WIDTH, Frame, Paper, PaperSize, paper_of
from reports.diagram.legend import bow_tie_entries, tree_entries
from reports.diagram.lines import Plan
from reports.diagram.marking import Marking
from reports.diagram.overview import overview
from reports.diagram.scene import Scene
from reports.diagram.sheet import Sheet
from reports.diagram.study_trees import study_branches
from reports.diagram.symbols import Symbols
from reports.diagram.theme import theme_of
from reports.diagram.whole import unbounded, within

if TYPE_CHECKING:
    from bowtie import Assessment, Review, Study

DETAILS = ("overview", "barriers", "everything")
_ZOOMS = (2.8, 2.0, 1.7, 1.4, 1.25, 1.1)
_NARROWEST = 660.0  # what a frame needs
_TITLE = "Bow-tie"
_APART = 20.0  # between a bow-tie and the trees under it


def draw(
    subject: "Study | Assessment | Review",
    *,
    detail: str = "everything",
    mark: str | None = None,
    theme: str | PathLike[str] = "colour",
) -> Sheet:
    """The whole bow-tie on one sheet that is as large as it needs to be.

    A study is drawn without figures, an assessment with them, and a review with the figures and
    the barriers' states of its day. `detail` is `overview`, `barriers` or `everything`. Barriers
    are marked by `type`, `owner`, `criticality`, `effectiveness`, `state` or `none`. `theme` is
    `colour`, `grey` or a YAML file of colours.
    """
    parts = _Parts(subject, detail, mark, theme)
    scene = unbounded(parts.plan, parts.look, parts.symbols)
    for trees in parts.trees(max(scene.width, LEAST_WIDTH), math.inf):
        scene = _stacked(scene, trees)
    return parts.frame(parts.look, trees=True).sheet(scene, _TITLE, "", None)


def draw_sheets(
    subject: "Study | Assessment | Review",
    paper: PaperSize = "A4",
    *,
    detail: str = "everything",
    mark: str | None = None,
    theme: str | PathLike[str] = "colour",
) -> list[Sheet]:
    """The bow-tie on paper, with no text under 7 pt. The options are those of `draw`.

    `paper` is `A4` to `A0`, or the width and height of a drawing area in mm. What does not fit on
    one sheet becomes an overview and numbered continuation sheets.
    """
    size, parts = paper_of(paper), _Parts(subject, detail, mark, theme)
    drawings = _on_one_sheet(parts, size) or [*_bow_tie(parts, size), *_trees(parts, size)]
    return [
        frame.sheet(scene, title, f"Sheet {number} of {len(drawings)}", size, zoom)
        for number, (title, scene, frame, zoom) in enumerate(drawings, 1)
    ]


class _Drawing(NamedTuple):
    title: str
    scene: Scene
    frame: Frame
    zoom: float = 1.0


class _Parts:
    """All that a diagram is laid out from."""

    def __init__(
        self,
        subject: "Study | Assessment | Review",
        detail: str,
        mark: str | None,
        theme: str | PathLike[str],
    ) -> None:
        if detail not in DETAILS:
            raise InputError.at("", f'There is no detail "{detail}". Use {", ".join(DETAILS)}.')
        captions, colours = Captions(subject), theme_of(theme)
        marking = Marking(captions, mark or ("state" if captions.review else "type"), colours)
        self.detail, self.look = detail, "coded" if detail == "overview" else "labelled"
        self.symbols = Symbols(captions, marking, colours)
        self.plan = Plan(captions, escalation=detail == "everything")
        branches, tops = study_branches(captions) if detail == "everything" else ({}, [])
        self._forest = Forest(branches, tops, colours)

    def trees(self, width: float, height: float) -> list[Scene]:
        return list(shelved(self._forest.pieces(width, height), width, height))

    def frame(self, *looks: str, trees: bool = False) -> Frame:
        """With a legend for barriers in these looks, and for the fault trees."""
        captions, theme = self.symbols.captions, self.symbols.theme
        escalation = self.detail == "everything" and "labelled" in looks
        entries = list(bow_tie_entries(self.symbols, looks, escalation)) if looks else []
        entries += tree_entries(self._forest.kinds, theme) if trees else []
        text = captions.study.content.document
        block = (text.site, text.number, text.revision, text.date)
        return Frame(captions.study.title, entries, captions.basis(), theme, block)


def _on_one_sheet(parts: _Parts, paper: Paper) -> list[_Drawing]:
    """The bow-tie with its trees under it; nothing if they do not fit together."""
    frame = parts.frame(parts.look, trees=True)
    trees = parts.trees(*frame.room(paper))
    return _whole(parts, frame, paper, trees) if len(trees) == 1 else []


def _whole(
    parts: _Parts, frame: Frame, paper: Paper, below: Sequence[Scene] = ()
) -> list[_Drawing]:
    """The whole bow-tie, as much enlarged as it can be; nothing if it does not fit."""
    for zoom in [*(zoom for zoom in _ZOOMS if paper.width / zoom >= _NARROWEST), 1.0]:
        width, height = frame.room(paper, zoom)
        height -= sum(scene.height + _APART for scene in below)
        if all(scene.width <= width for scene in below) and (
            whole := within(parts.plan, parts.look, parts.symbols, width, height)
        ):
            return [_Drawing(_TITLE, _stacked(whole, *below), frame, zoom)]
    return []


def _bow_tie(parts: _Parts, paper: Paper) -> list[_Drawing]:
    frame = parts.frame(parts.look)
    if whole := _whole(parts, frame, paper):
        return whole
    sides = () if parts.detail == "overview" else (False, True)
    room = frame.room(paper)
    pages = [page for side in sides for page in side_pages(parts.plan, side, parts.symbols, *room)]
    sheets = defaultdict(list)
    for number, page in enumerate(pages, 2):
        for node in page.nodes:
            sheets[node].append(number)
    room = parts.frame("coded", "thin").room(paper)
    scene, looks = overview(parts.plan, sheets, parts.symbols, *room)
    first = _Drawing("Overview", scene, parts.frame(*looks))
    return [first, *(_Drawing(page.title, page.scene, frame) for page in pages)]


def _trees(parts: _Parts, paper: Paper) -> Iterator[_Drawing]:
    frame = parts.frame(trees=True)
    width, height = frame.room(paper)
    for scene in parts.trees(width, height):
        scene.enlarge(min(width / scene.width, height / scene.height, 1.4))
        yield _Drawing("Fault trees", scene, frame)


def _stacked(*scenes: Scene) -> Scene:
    stack = Scene(max(scene.width for scene in scenes), -_APART)
    for scene in scenes:
        stack.take(scene, (stack.width - scene.width) / 2, stack.height + _APART)
        stack.height += _APART + scene.height
    return stack
