"""The symbols of a bow-tie, each as large as its text needs."""

import math
from collections.abc import Iterable, Sequence

from bowtie.study import Node
from reports.diagram.captions import Caption, Captions, Note
from reports.diagram.font import text_width
from reports.diagram.lettering import LONGEST, SMALL, Paragraph, height_of, label, paragraph
from reports.diagram.marking import FAILING, Mark, Marking
from reports.diagram.scene import BOTTOM, TOP, Box, Link, Scene
from reports.diagram.theme import BLACK, WHITE, Theme, ink_on, legible, mixed

PADDING = 3.0
BAR_WIDTH, BAR_HEIGHT = 15.0, 23.0
STRIPE = 5.0
_NAME = 7.5


def text_box(paragraphs: Sequence[Paragraph], width: float, *, centred: bool = False) -> Box:
    """Text without a shape."""
    return Box(width, height_of(paragraphs), tuple(paragraphs), centred=centred)


def note_paragraphs(notes: Iterable[Note], width: float, theme: Theme) -> list[Paragraph]:
    return [paragraph(n.text, width, theme.tone(n.tone), bold=n.tone == "bad") for n in notes]


def named_box(caption: Caption, width: float, theme: Theme, tab: float, aside: str = "") -> Box:
    """A threat, a consequence, an escalation factor or an event, with its id on a coloured tab."""
    colour = getattr(theme, caption.kind, theme.barrier)
    tab = max(tab, text_width(caption.tag, SMALL, True) + 4) if caption.tag else 0
    beside = text_width(aside, SMALL) + PADDING if aside else 0
    room = width - tab - beside - 2 * PADDING
    text = [paragraph(caption.name, room, legible(theme.ink), size=_NAME)]
    text += note_paragraphs(caption.notes, room, theme)
    height = height_of(text) + 4.5
    box = Box(width, height, tuple(text), fill=mixed(colour, 0.09), stroke=colour, centred=False)
    box.inset = (tab + PADDING, beside + PADDING, 0)
    box.node, box.tip = caption.node, f"{caption.tag} {caption.name}".strip()
    if tab:
        tag = paragraph(caption.tag, math.inf, ink_on(colour), bold=True)
        box.parts.append(Box(tab, height, (tag,), fill=colour, stroke=colour))
    if aside:
        words = paragraph(aside, math.inf, theme.tone("plain"))
        box.parts.append(Box(beside, height, (words,), centred=False).at(width - beside, 0))
    return box


def bar(mark: Mark, theme: Theme, height: float = BAR_HEIGHT, failing: bool = False) -> Box:
    ink = theme.tone("bad") if mark.broken else ink_on(mark.fill)
    bold = text_width(mark.code, SMALL, True) < BAR_WIDTH - 1.5
    codes = filter(None, (mark.code, FAILING * (failing and mark.code != FAILING)))
    text = tuple(paragraph(code, math.inf, ink, bold=bold) for code in codes)
    box = Box(BAR_WIDTH, height, text, fill=mark.fill, stroke=theme.ink)
    if mark.broken:
        box.stroke, box.weight, box.dashed = ink, 1.1, True
    return box


def thin_bar(broken: bool, theme: Theme) -> Box:
    if broken:
        return Box(4, 10.5, fill=WHITE, stroke=theme.tone("bad"), weight=0.9, dashed=True)
    return Box(4, 10.5, fill=theme.barrier, stroke=theme.barrier)


class Symbols:
    """The symbols of one study."""

    def __init__(self, captions: Captions, marking: Marking, theme: Theme) -> None:
        self.captions, self.marking, self.theme = captions, marking, theme
        ends = (tag for n, tag in captions.tags.items() if n.kind in ("threat", "consequence"))
        self.tab = max((text_width(tag, SMALL, True) for tag in ends), default=10) + 5
        self._ink = legible(theme.ink)
        names = [label(captions.study.name(barrier)) for barrier in marking.marks]
        self.longest_name = max((text_width(name, SMALL) for name in names), default=0)
        words = {word for name in names for word in name.split(" ")}
        self.longest_word = max((text_width(word, SMALL) for word in words), default=0)
        """Like `longest_name`, of any barrier."""

    def head(self, caption: Caption, width: float, aside: str = "") -> Box:
        return named_box(caption, width, self.theme, self.tab, aside)

    def heading(self, text: str, width: float) -> Box:
        return text_box([paragraph(text, width, self._ink, size=_NAME, bold=True)], width)

    def connector(self, text: str, width: float) -> Box:
        """Where a line goes on in another place."""
        words = paragraph(text, width - 2 * PADDING, self._ink)
        height = words.height + 2 * PADDING
        return Box(width, height, (words,), "rounded", WHITE, self.theme.line, dashed=True)

    def barrier(self, node: Node, look: str, width: float, notes: Sequence[Note] = ()) -> Box:
        """A bar that is `thin`, `coded` with mark and id, or `labelled` on a card of this width."""
        caption, mark = self.captions.of(node), self.marking.marks[node]
        failing = node in self.marking.failing
        if look == "thin":
            box = thin_bar(mark.broken, self.theme)
        else:
            box = bar(mark, self.theme, BAR_HEIGHT if look == "labelled" else 19, failing)
        box.node, box.tip = caption.node, f"{caption.tag} {caption.name}"
        if look == "coded":
            tag = paragraph(caption.tag, math.inf, self._ink)
            below = text_box([tag], tag.width, centred=True)
            box.parts.append(below.at((box.width - tag.width) / 2, box.height + 1))
        elif look == "labelled":
            said = [mark.note, Note("Fails its standard", "bad") if failing else None]
            caption = caption._replace(notes=(*filter(None, said), *caption.notes, *notes))
            box.parts.append(
                self._card(node, caption, width).at((BAR_WIDTH - width) / 2, BAR_HEIGHT)
            )
        return box

    def _card(self, node: Node, caption: Caption, width: float) -> Box:
        """The barrier's name, under a strip with its id and how likely it is to fail."""
        room, places, notes = width - 4, self.captions.places[node], caption.notes
        tag = paragraph(caption.tag + f" ×{places}" * (places > 1), room, self._ink, bold=True)
        edge, wash = mixed(self.theme.line, 0.5), mixed(self.theme.line, 0.08)
        strip = Box(width, tag.height + 2, (tag,), fill=wash, stroke=edge, weight=0.5)
        if words := self.captions.failure_words(node):
            figure = paragraph(words, math.inf, self._ink)
            if tag.width + figure.width + 3 <= room:
                strip.centred, strip.inset = False, (2, figure.width + 4, 0)
                beside = Box(figure.width, strip.height, (figure,))
                strip.parts.append(beside.at(width - figure.width - 2, 0))
            else:
                notes = (Note(words), *notes)
        text = [paragraph(caption.name, room, self._ink), *note_paragraphs(notes, room, self.theme)]
        height = strip.height + height_of(text) + 3
        card = Box(width, height, tuple(text), fill=WHITE, stroke=edge, weight=0.5, parts=[strip])
        card.inset = (0, 0, strip.height)
        return card

    def knot(self, most_height: float = math.inf) -> tuple[Scene, Box]:
        """The hazard over the top event, and the top event's circle."""
        for most in (LONGEST, LONGEST // 2, LONGEST // 4):
            scene, circle = self._knot(most)
            if scene.height <= most_height:
                break
        return scene, circle

    def _knot(self, most: int) -> tuple[Scene, Box]:
        content, theme = self.captions.study.content, self.theme
        name = label(content.hazard, most)
        circle = self._circle(label(content.top_event, most), math.sqrt(len(name)) * 4.5)
        width = circle.width
        words = paragraph(name, width - 2 * STRIPE - 4, self._ink, size=_NAME, bold=len(name) < 80)
        hazard = hazard_box(width, words.height + 2 * STRIPE + 8, theme)
        hazard.parts[0].paragraphs = (words,)
        hazard.node, hazard.tip = "hazard", name
        circle.at(0, hazard.height + 12)
        scene = Scene(width, circle.y + width, [hazard, circle])
        scene.links.append(Link(hazard, BOTTOM, circle, TOP, theme.line))
        if notes := self.captions.top_event():
            text = [paragraph(notes[0].text, width, self._ink, size=8, bold=True)]
            text += note_paragraphs(notes[1:], width, theme)
            circle.parts.append(text_box(text, width, centred=True).at(0, width + 4))
            scene.height = circle.y + circle.depth
        return scene, circle

    def _circle(self, name: str, least_radius: float) -> Box:
        """The smallest that holds the corners of its text, with whole words if it can."""
        colour, bold = self.theme.top_event, len(name) < 80
        size = 8 if bold else _NAME
        longest = max((text_width(word, size, bold) for word in name.split(" ")), default=0)
        widths = range(math.ceil(min(max(longest, 50), 110)), 200, 6)
        options = (paragraph(name, w, ink_on(colour), size=size, bold=bold) for w in widths)
        words = min(options, key=lambda each: math.hypot(each.width, each.height))
        width = max(math.hypot(words.width, words.height) + 10, 2 * least_radius, 80)
        edge, margin = mixed(colour, 0.7, BLACK), (width - words.width) / 2 - 2
        circle = Box(width, width, (words,), "circle", colour, edge, 1, node="top", tip=name)
        circle.inset = (margin, margin, 0)
        return circle


def hazard_box(width: float, height: float, theme: Theme, stripe: float = STRIPE) -> Box:
    panel = Box(width - 2 * stripe, height - 2 * stripe, fill=WHITE, stroke=theme.ink, weight=0.4)
    parts = [panel.at(stripe, stripe)]
    return Box(width, height, form="hazard", fill=theme.hazard, stroke=theme.ink, parts=parts)
