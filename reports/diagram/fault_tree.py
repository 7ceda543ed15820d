"""Fault trees with the symbols of IEC 61025, cut at transfer symbols into pieces that fit."""

import math
from collections import Counter, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.diagram.captions import Caption, Note
from reports.diagram.font import text_width
from reports.diagram.lettering import SMALL, label, paragraph
from reports.diagram.scene import TOP, Box, Link, Scene
from reports.diagram.symbols import named_box, text_box
from reports.diagram.theme import WHITE, Theme, legible

_GAP, _DROP, _SYMBOL, _HEADING = 8.0, 16.0, 24.0, 13.0
_BETWEEN = 22.0
_MOST_LEVELS = 8
_MORE = "more"
MEANINGS = {
    "and": "All inputs occur",
    "or": "Any input occurs",
    "atleast": "At least 2 inputs occur",
    "basic": "Basic event",
    "house": "Certain or impossible",
    "transfer": "Goes on in the tree of this number; if empty, not drawn",
}


class Branch(NamedTuple):
    """An event, and the gate or other symbol under it."""

    caption: Caption
    kind: str
    inputs: tuple[Hashable, ...] = ()
    k: int | None = None


@dataclass
class _Place:
    key: Hashable
    level: int
    inputs: list["_Place"] = field(default_factory=list)


def gate_symbol(kind: str, word: str, theme: Theme) -> Box:
    ink = legible(theme.ink)
    text = (paragraph(word, math.inf, ink),) if word else ()
    width = text_width(word, SMALL)
    form, width, height, top = {
        "basic": ("circle", 15, 15, 0),
        "house": ("house", 18, 18, 4),
        "transfer": ("triangle", max(22, 2.4 * width), _SYMBOL, 12),
        "and": ("and", 27, _SYMBOL, 5),
        "nand": ("and", 29, _SYMBOL, 5),
        **dict.fromkeys(("or", "nor", "xor", "atleast"), ("or", max(27, width + 9), _SYMBOL, 2)),
    }.get(kind, ("rounded", width + 10, 15, 0))
    return Box(width, height, text, form, WHITE, ink, 0.8, inset=(0, 0, top))


class Forest:
    """Trees that may share gates. A gate is drawn once, and is a transfer everywhere else."""

    def __init__(
        self, branches: Mapping[Hashable, Branch], tops: Sequence[Hashable], theme: Theme
    ) -> None:
        self._branches, self._tops, self._theme = dict(branches), tops, theme
        self._uses = Counter(key for branch in branches.values() for key in branch.inputs)
        self._uses.update(tops)
        self._numbers: dict[Hashable, int] = {}
        self._waiting: deque[Hashable] = deque()
        captions = [branch.caption for branch in branches.values()]
        texts = {text for c in captions for text in (c.name, *(note.text for note in c.notes))}
        widest = max((text_width(text, SMALL) for text in texts), default=0)
        tab = max((text_width(caption.tag, SMALL, True) for caption in captions), default=0)
        self._width = min(max(widest / 5, min(1.1 * widest + tab + 12, 120), 64), 200)
        self.kinds = {branch.kind for branch in branches.values()}
        """Of the symbols that may be drawn."""
        gates = [branch.inputs for branch in branches.values() if branch.inputs]
        if len(gates) > 1 or any(len(inputs) > 3 for inputs in gates):
            self.kinds.add("transfer")

    def pieces(self, width: float, height: float) -> list[Scene]:
        """Numbered pieces that are no larger than this."""
        columns = max(2, int((width + _GAP) // (self._width + _GAP)))
        self._numbers.clear()
        for top in self._tops:
            self._number(top)
        scenes = []
        while self._waiting:
            scenes.append(self._drawn(*self._grown(self._waiting.popleft(), columns, height)))
        return scenes

    def _number(self, key: Hashable) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self._numbers) + 1
            self._waiting.append(key)
        return self._numbers[key]

    def _box(self, key: Hashable) -> Box:
        box = named_box(self._branches[key].caption, self._width, self._theme, 0)
        box.centred = not box.parts
        return box

    def _grown(self, key: Hashable, columns: int, height: float) -> tuple[_Place, list[float]]:
        """As much under a gate as fits, level by level, and the height of each level's boxes."""
        top, heights, leaves = _Place(key, 0), [self._box(key).height], 1
        waiting = deque([top])
        while waiting:
            place = waiting.popleft()
            inputs = self._branches[place.key].inputs
            if place is top and len(inputs) > columns:
                inputs = (*inputs[: columns - 1], self._rest(key, inputs[columns - 1 :]))
            if not inputs or leaves + len(inputs) - 1 > columns:
                continue
            grown = heights + [0.0] * (place.level + 2 - len(heights))
            tallest = max(self._box(each).height for each in inputs)
            grown[place.level + 1] = max(grown[place.level + 1], tallest)
            fits = _HEADING + sum(grown) + len(grown) * (_SYMBOL + _DROP) - _DROP <= height
            if place is top or (fits and len(grown) <= _MOST_LEVELS and self._uses[place.key] == 1):
                heights, leaves = grown, leaves + len(inputs) - 1
                place.inputs = [_Place(each, place.level + 1) for each in inputs]
                waiting += place.inputs
        return top, heights

    def _rest(self, key: Hashable, inputs: tuple[Hashable, ...]) -> Hashable:
        """The inputs of a gate for which there is no room beside the others."""
        note = Note(f"of the gate in tree {self._numbers[key]}")
        if self._branches[key].kind == _MORE:
            note = self._branches[key].caption.notes[0]
        rest = (_MORE, len(self._branches))
        caption = Caption("event", "", f"{len(inputs)} more inputs", (note,))
        self._branches[rest] = Branch(caption, _MORE, inputs)
        return rest

    def _drawn(self, top: _Place, heights: list[float]) -> Scene:
        scene = Scene()
        levels = [_HEADING + sum(heights[:n]) + n * (_SYMBOL + _DROP) for n in range(len(heights))]

        def put(place: _Place) -> Box:
            inputs = [put(each) for each in place.inputs]
            x = (inputs[0].x + inputs[-1].x) / 2 if inputs else scene.width
            scene.width += 0 if inputs else self._width + _GAP
            box = self._box(place.key).at(x, levels[place.level])
            box.height = heights[place.level]
            for tab in box.parts:
                tab.height = box.height
            if symbol := self._symbol(place):
                box.parts.append(symbol.at((box.width - symbol.width) / 2, box.height))
            start = (0.5, box.depth / box.height)
            for each in inputs:
                down = each.y - _DROP / 2 - box.point(start)[1]
                bends = ((0, down), (each.x - box.x, down))
                scene.links.append(Link(box, start, each, TOP, self._theme.line, bends))
            scene.boxes.append(box)
            return box

        box = put(top)
        words = f"Tree {self._numbers[top.key]}"
        title = paragraph(words, math.inf, legible(self._theme.ink), size=7.5, bold=True)
        scene.boxes.append(text_box([title], box.width).at(box.x, 1))
        scene.width -= _GAP
        scene.height = max(each.y + each.depth for each in scene.boxes)
        return scene

    def _symbol(self, place: _Place) -> Box | None:
        branch = self._branches[place.key]
        kind, word = branch.kind, label(branch.kind, 14).upper()
        if branch.inputs and not place.inputs:
            kind, word = "transfer", str(self._number(place.key))
        elif kind == _MORE:
            return None
        elif kind == "atleast":
            word = f"≥{branch.k}"
        elif kind in ("basic", "house", "transfer"):
            word = ""
        return gate_symbol(kind, word, self._theme)


def shelved(pieces: Iterable[Scene], width: float, height: float) -> Iterator[Scene]:
    """Pieces side by side and then under one another, on as many pages as they need."""
    page, x, y = Scene(), 0.0, 0.0
    for piece in pieces:
        if x + piece.width > width or y + piece.height > height:
            x, y = 0, page.height + _BETWEEN
        if y + piece.height > height or not page.boxes:
            if page.boxes:
                yield page
            page, x, y = Scene(), 0, 0
        page.take(piece, x, y)
        page.width = max(page.width, x + piece.width)
        page.height = max(page.height, y + piece.height)
        x += piece.width + _BETWEEN
    if page.boxes:
        yield page
