"""What surrounds a drawing: its heading, its legend and its title block."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bowtie.errors import InputError
from reports.diagram.legend import Entry, legend
from reports.diagram.lettering import height_of, label, paragraph
from reports.diagram.scene import Box, Scene
from reports.diagram.sheet import Sheet
from reports.diagram.symbols import PADDING, text_box
from reports.diagram.theme import Theme, legible, mixed

POINTS_A_MM = 72 / 25.4
PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
LEAST_WIDTH = 720.0
"""Of a picture that is not for paper, so that its legend has room."""
_MARGIN_MM, _LEAST_MM, _MOST_MM = 10, (240, 160), 5000
_BLOCK, _GAP = 270.0, 8.0
_SCREEN_ZOOM = 1.2

PaperSize = str | tuple[float, float]


class Paper(NamedTuple):
    width: float
    height: float
    margin: float


def paper_of(size: PaperSize) -> Paper:
    """A paper by its name, lying on its long side; or a drawing area in mm, with no margin."""
    if isinstance(size, str):
        if size.upper() not in PAPERS:
            raise InputError.at("", f'There is no paper "{size}". Use {", ".join(PAPERS)}.')
        width, height = PAPERS[size.upper()]
        return Paper(width * POINTS_A_MM, height * POINTS_A_MM, _MARGIN_MM * POINTS_A_MM)
    if not all(least <= side <= _MOST_MM for least, side in zip(_LEAST_MM, size, strict=True)):
        least = " by ".join(map(str, _LEAST_MM))
        raise InputError.at("", f"A drawing area must be from {least} mm to {_MOST_MM} mm a side.")
    return Paper(size[0] * POINTS_A_MM, size[1] * POINTS_A_MM, 1)


class Frame(NamedTuple):
    """What all the sheets of one diagram have in common."""

    title: str
    entries: Sequence[Entry]
    remark: str
    theme: Theme
    block: tuple[str, str, str, str] | None = None
    """The site, the document's number, its revision and its date."""

    def room(self, paper: Paper, zoom: float = 1) -> tuple[float, float]:
        """What is left for the drawing, if all is enlarged by `zoom`."""
        width, height = ((side - 2 * paper.margin) / zoom for side in paper[:2])
        taken = self._header("", "", width).height + self._footer(width).height
        return width, height - taken - 2 * _GAP

    def sheet(
        self, drawing: Scene, subject: str, number: str, paper: Paper | None, zoom: float = 1
    ) -> Sheet:
        """A drawing in the middle of its sheet. Without paper, the sheet is as large as needed."""
        if paper:
            (width, height), margin = self.room(paper, zoom), paper.margin / zoom
            if drawing.width > width + 1 or drawing.height > height + _GAP:
                message = f'The sheet "{subject}" does not fit. Use larger paper or shorter names.'
                raise InputError.at("", message)
        else:
            width, height = max(drawing.width, LEAST_WIDTH), drawing.height + 2 * _GAP
            margin, zoom = 14, _SCREEN_ZOOM
        header, footer = self._header(subject, number, width), self._footer(width)
        foot = margin + header.height + height + 2 * _GAP
        scene = Scene(width + 2 * margin, foot + footer.height + margin)
        scene.take(header, margin, margin)
        top = margin + header.height + _GAP + (height - drawing.height) / 2
        scene.take(drawing, margin + (width - drawing.width) / 2, top)
        scene.take(footer, margin, foot)
        return Sheet(subject, label(self.title), scene, zoom)

    def _header(self, subject: str, number: str, width: float) -> Scene:
        ink, room = legible(self.theme.ink), width - 250
        title = label(self.title)
        size = 11 if len(title) < 80 else 8
        left = text_box([paragraph(title, room, ink, size=size, bold=True)], room)
        words = paragraph(" · ".join(filter(None, (subject, number))), math.inf, ink, size=8)
        height = max(left.height, 13.2)
        right = Box(words.width, height, (words,)).at(width - words.width, 0)
        rule = Box(width, 0.9, fill=ink).at(0, height + 3)
        return Scene(width, height + 4, [left, right, rule])

    def _footer(self, width: float) -> Scene:
        block = self._title_block()
        key = legend(self.entries, self.remark, width - block.width - _GAP, self.theme)
        scene = Scene(width, 5 + max(block.height, key.height))
        scene.boxes.append(Box(width, 0.5, fill=mixed(self.theme.line, 0.5)))
        scene.take(key, 0, 5)
        scene.take(block, width - block.width, scene.height - block.height)
        return scene

    def _title_block(self) -> Scene:
        if not self.block:
            return Scene()
        site, number, revision, date = self.block
        scene = Scene(_BLOCK)
        rows = (
            [("Site", label(site, 120), 1.0)],
            [
                ("Document number", label(number, 60), 0.5),
                ("Revision", label(revision, 24), 0.2),
                ("Date", label(date, 36), 0.3),
            ],
        )
        for row in rows:
            cells = [self._cell(name, text, share * _BLOCK) for name, text, share in row]
            x, height = 0.0, max(cell.height for cell in cells)
            for cell in cells:
                cell.height = height
                scene.boxes.append(cell.at(x, scene.height))
                x += cell.width
            scene.height += height
        return scene

    def _cell(self, name: str, text: str, width: float) -> Box:
        room, muted = width - 2 * PADDING, self.theme.tone("plain")
        value = paragraph(text, room, legible(self.theme.ink), bold=True)
        words = (
            paragraph(name, room, muted),
            value if text else paragraph("not stated", room, muted),
        )
        box = Box(width, height_of(words) + 4, words, stroke=self.theme.line, centred=False)
        box.inset = (PADDING, PADDING, 0)
        return box
