"""A picture as boxes, the links between them and measured text: what every format is made from."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.diagram.font import is_foreign
from reports.diagram.lettering import LEADING, Paragraph, height_of

Point = tuple[float, float]
LEFT, RIGHT, TOP, BOTTOM = (0.0, 0.5), (1.0, 0.5), (0.5, 0.0), (0.5, 1.0)
_BASELINE = 0.94  # below the top of a line, in ems


class TextLine(NamedTuple):
    text: str
    x: float
    """Of its middle in a centred box, else of its start."""
    baseline: float
    paragraph: Paragraph


@dataclass(eq=False, slots=True)
class Box:
    """A shape, with its text in the middle of its height. y runs downwards."""

    width: float
    height: float
    paragraphs: tuple[Paragraph, ...] = ()
    form: str = "box"
    """`box`, `rounded`, `circle`, `hazard`, `and`, `or`, `triangle` or `house`."""
    fill: str | None = None
    stroke: str | None = None
    weight: float = 0.6
    dashed: bool = False
    centred: bool = True
    inset: tuple[float, float, float] = (0, 0, 0)
    """What the text keeps clear on the left, on the right and at the top."""
    parts: list["Box"] = field(default_factory=list)
    """Boxes that move with this one, placed from its corner."""
    node: str = ""
    """The element that it shows, like `barrier:valve`."""
    tip: str = ""
    x: float = 0
    y: float = 0

    def at(self, x: float, y: float) -> "Box":
        self.x, self.y = x, y
        return self

    @property
    def depth(self) -> float:
        """Its height, with the parts that hang below it."""
        return max([self.height, *(part.y + part.depth for part in self.parts)])

    def point(self, anchor: Point) -> Point:
        return self.x + anchor[0] * self.width, self.y + anchor[1] * self.height

    def placed(self, x: float = 0, y: float = 0) -> Iterator[tuple["Box", float, float]]:
        """Itself and all its parts, each with its corner in the picture."""
        yield self, x + self.x, y + self.y
        for part in self.parts:
            yield from part.placed(x + self.x, y + self.y)

    def text_lines(self, x: float, y: float) -> Iterator[TextLine]:
        """Its own lines of text, if its corner is at (x, y)."""
        left, right, top = self.inset
        x += (left + self.width - right) / 2 if self.centred else left
        y += (top + self.height - height_of(self.paragraphs)) / 2
        for paragraph in self.paragraphs:
            for line in paragraph.lines:
                yield TextLine(line, x, y + _BASELINE * paragraph.size, paragraph)
                y += LEADING * paragraph.size


class Link(NamedTuple):
    """A line between two boxes. Its anchors are shares of a box's width and height."""

    source: Box
    start: Point
    target: Box
    end: Point
    colour: str
    bends: tuple[Point, ...] = ()
    """From its start."""
    weight: float = 0.9

    @property
    def points(self) -> list[Point]:
        x, y = self.source.point(self.start)
        return [(x, y), *((x + dx, y + dy) for dx, dy in self.bends), self.target.point(self.end)]


class Ground(NamedTuple):
    """A pale polygon behind everything else."""

    corners: tuple[Point, ...]
    fill: str


@dataclass
class Scene:
    width: float = 0
    height: float = 0
    boxes: list[Box] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    grounds: list[Ground] = field(default_factory=list)

    def take(self, other: "Scene", x: float, y: float) -> None:
        """Move all of another scene into this one, with its corner at (x, y)."""
        self.boxes += [box.at(box.x + x, box.y + y) for box in other.boxes]
        self.links += other.links
        for corners, fill in other.grounds:
            self.grounds.append(Ground(tuple((a + x, b + y) for a, b in corners), fill))

    def enlarge(self, factor: float) -> None:
        """Its boxes, their text and its links."""
        for box, _, _ in list(self.placed()):
            box.at(box.x * factor, box.y * factor)
            box.width, box.height = box.width * factor, box.height * factor
            box.inset = (box.inset[0] * factor, box.inset[1] * factor, box.inset[2] * factor)
            box.paragraphs = tuple(p._replace(size=p.size * factor) for p in box.paragraphs)
        self.links = [
            link._replace(bends=tuple((x * factor, y * factor) for x, y in link.bends))
            for link in self.links
        ]
        self.width, self.height = self.width * factor, self.height * factor

    def placed(self) -> Iterator[tuple[Box, float, float]]:
        for box in self.boxes:
            yield from box.placed()

    def characters(self, bold: bool) -> str:
        """Those that are set in one weight of the font, each once."""
        paragraphs = (p for box, _, _ in self.placed() for p in box.paragraphs if p.bold == bold)
        return "".join(sorted({c for p in paragraphs for line in p.lines for c in line}))

    def foreign_characters(self) -> set[str]:
        return {c for bold in (False, True) for c in self.characters(bold) if is_foreign(c, bold)}
