"""A study, an assessment or a review in; sheets out."""

import math
from collections import defaultdict
from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING

from bowtie.errors import InputError
from reports.diagram.captions import Captions
from reports.diagram.continuation import Page, side_pages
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
_ZOOMS = (2.8, 2.0, 1.7, 1.4, 1.25, 1.1, 1.0)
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
    return parts.frame(trees=True).sheet(scene, _TITLE, "", None)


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
    if sheet := _single(parts, size):
        return [sheet]
    frame = parts.frame()
    if whole := _enlarged(parts, frame, size):
        drawings = [(frame, Page(_TITLE, whole[0]), whole[1])]
    else:
        drawings = [(frame, page, 1.0) for page in _spread(parts, *frame.room(size))]
    frame = parts.frame(bow_tie=False, trees=True)
    drawings += [(frame, Page("Fault trees", s), 1.0) for s in parts.trees(*frame.room(size))]
    return [
        frame.sheet(page.scene, page.title, f"Sheet {number} of {len(drawings)}", size, zoom)
        for number, (frame, page, zoom) in enumerate(drawings, 1)
    ]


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

    def frame(self, *, bow_tie: bool = True, trees: bool = False) -> Frame:
        captions, theme = self.symbols.captions, self.symbols.theme
        entries = list(bow_tie_entries(self.symbols, self.detail)) if bow_tie else []
        entries += tree_entries(self._forest.kinds, theme) if trees else []
        text = captions.study.content.document
        block = (text.site, text.number, text.revision, text.date)
        return Frame(captions.study.title, entries, captions.basis(), theme, block)


def _single(parts: _Parts, paper: Paper) -> Sheet | None:
    """The bow-tie with its trees under it, if they fit on one sheet."""
    frame = parts.frame(trees=True)
    trees = parts.trees(*frame.room(paper))
    if len(trees) > 1:
        return None
    whole = _enlarged(parts, frame, paper, trees)
    return frame.sheet(whole[0], _TITLE, "Sheet 1 of 1", paper, whole[1]) if whole else None


def _enlarged(
    parts: _Parts, frame: Frame, paper: Paper, below: Sequence[Scene] = ()
) -> tuple[Scene, float] | None:
    """The whole bow-tie at the largest zoom at which it fits, and that zoom."""
    for zoom in _ZOOMS:
        if zoom > 1 and paper.width / zoom < LEAST_WIDTH - 100:
            continue
        width, height = frame.room(paper, zoom)
        if any(scene.width > width for scene in below):
            continue
        height -= sum(scene.height + _APART for scene in below)
        if whole := within(parts.plan, parts.look, parts.symbols, width, height):
            return _stacked(whole, *below), zoom
    return None


def _spread(parts: _Parts, width: float, height: float) -> list[Page]:
    pages = [
        page
        for mirrored in (False, True)
        for page in side_pages(parts.plan, mirrored, parts.look, parts.symbols, width, height)
    ]
    sheets = defaultdict(list)
    for number, page in enumerate(pages, 2):
        for node in page.nodes:
            sheets[node].append(number)
    return [Page("Overview", overview(parts.plan, sheets, parts.symbols, width, height)), *pages]


def _stacked(*scenes: Scene) -> Scene:
    stack = Scene(max(scene.width for scene in scenes), -_APART)
    for scene in scenes:
        stack.take(scene, (stack.width - scene.width) / 2, stack.height + _APART)
        stack.height += _APART + scene.height
    return stack
