"""A scene as SVG. It has no ids and no classes, so that several can stand in one web page."""

import base64
import hashlib
from collections.abc import Iterable, Iterator
from functools import partial
from html import escape
from itertools import groupby

from reports.diagram.font import FAMILY, is_foreign, subset, text_width
from reports.diagram.scene import Box, Point, Scene, TextLine

_STRIPE = 5.0


def svg_text(scene: Scene, zoom: float, title: str, font: bool) -> str:
    family, style = _embedded(scene) if font else ("", "")
    width, height = _n(scene.width), _n(scene.height)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_n(scene.width * zoom)}pt" '
        f'height="{_n(scene.height * zoom)}pt" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{escape(title)}" font-family="{family}\'{FAMILY}\', Verdana, sans-serif" '
        'text-rendering="geometricPrecision">',
        style,
        f'<rect width="{width}" height="{height}" fill="#ffffff"/>',
        *(f'<polygon points="{_points(g.corners)}" fill="{g.fill}"/>' for g in scene.grounds),
        *(
            f'<polyline points="{_points(link.points)}" fill="none" stroke="{link.colour}" '
            f'stroke-width="{link.weight}" stroke-linejoin="round"/>'
            for link in scene.links
        ),
        *map(_group, scene.boxes),
        "</svg>\n",
    ]
    return "\n".join(filter(None, parts))


def _embedded(scene: Scene) -> tuple[str, str]:
    """The letters in use, under a name that no picture with other letters has."""
    used = {bold: scene.characters(bold) + " " for bold in (False, True)}
    name = "bowtie-" + hashlib.sha256(repr(used).encode()).hexdigest()[:8]
    faces = "".join(
        f"@font-face{{font-family:{name};font-weight:{700 if bold else 400};"
        f"src:url(data:font/woff;base64,{base64.b64encode(subset(text, bold)).decode()})}}"
        for bold, text in used.items()
    )
    return f"{name}, ", f"<style>{faces}</style>"


def _group(box: Box) -> str:
    placed = list(box.placed())
    shapes = [_shape(*each) for each in placed if each[0].fill or each[0].stroke]
    body = "".join([*shapes, *(text for each in placed for text in _texts(*each))])
    if not box.node:
        return body
    return f'<g data-node="{escape(box.node)}"><title>{escape(box.tip)}</title>{body}</g>'


def _texts(box: Box, x: float, y: float) -> Iterator[str]:
    for line in box.text_lines(x, y):
        size, bold = line.paragraph.size, line.paragraph.bold
        if line.text.isascii() or not any(is_foreign(c, bold) for c in line.text):
            yield _text(line, box.centred)
            continue
        # Set apart, since Typst would give the whole line to the font that has these characters.
        start = line.x - box.centred * text_width(line.text, size, bold) / 2
        for _, characters in groupby(line.text, partial(is_foreign, bold=bold)):
            run = "".join(characters)
            width = text_width(run, size, bold)
            yield _text(line._replace(text=run, x=start + width / 2), centred=True)
            start += width


def _text(line: TextLine, centred: bool) -> str:
    style = line.paragraph
    more = ' font-weight="bold"' * style.bold + ' text-anchor="middle"' * centred
    return (
        f'<text x="{_n(line.x)}" y="{_n(line.baseline)}" font-size="{_n(style.size)}" '
        f'fill="{style.colour}"{more}>{escape(line.text, quote=False)}</text>'
    )


def _shape(box: Box, x: float, y: float) -> str:
    paint = f'fill="{box.fill or "none"}"'
    if box.stroke:
        paint += f' stroke="{box.stroke}" stroke-width="{box.weight}"'
        paint += ' stroke-dasharray="2.5 1.5"' if box.dashed else ""
    if box.form == "circle":
        r = box.width / 2
        return f'<circle cx="{_n(x + r)}" cy="{_n(y + r)}" r="{_n(r)}" {paint}/>'
    if box.form in _OUTLINES:
        steps = (
            command + _points((x + a * box.width, y + b * box.height) for a, b in shares)
            for command, *shares in _OUTLINES[box.form]
        )
        return f'<path d="{"".join(steps)}" {paint}/>'
    corner = ' rx="5"' if box.form == "rounded" else ""
    size = f'width="{_n(box.width)}" height="{_n(box.height)}"'
    rectangle = f'<rect x="{_n(x)}" y="{_n(y)}" {size}{corner} {paint}/>'
    return rectangle + (_stripes(box, x, y) if box.form == "hazard" else "")


_OUTLINES: dict[str, list] = {
    "triangle": [("M", (0.5, 0), (1, 1), (0, 1)), ("Z",)],
    "house": [("M", (0.5, 0), (1, 0.4), (1, 1), (0, 1), (0, 0.4)), ("Z",)],
    "and": [
        ("M", (0, 1), (0, 0.5)),
        ("C", (0, 0.22), (0.22, 0), (0.5, 0), (0.78, 0), (1, 0.22), (1, 0.5)),
        ("L", (1, 1)),
        ("Z",),
    ],
    "or": [
        ("M", (0, 1)),
        ("C", (0, 0.5), (0.1, 0.2), (0.5, 0), (0.9, 0.2), (1, 0.5), (1, 1)),
        ("Q", (0.5, 0.66), (0, 1)),
        ("Z",),
        ("M", (0.5, 0.83), (0.5, 1)),
    ],
}


def _stripes(box: Box, x: float, y: float) -> str:
    """Diagonal bands, cut at the box's edges."""
    width, height = box.width, box.height
    band = min(_STRIPE, height / 3)

    def ends(reach: float) -> tuple[Point, Point]:
        reach = min(reach, width + height)
        upper = (x + min(reach, width), y + max(reach - width, 0))
        return upper, (x + max(reach - height, 0), y + min(reach, height))

    bands = []
    for number in range(int((width + height) / (2 * band)) + 1):
        near, far = 2 * band * number, 2 * band * number + band
        (a, d), (b, c) = ends(near), ends(far)
        top = [(x + width, y)] if near < width < far else []
        bottom = [(x, y + height)] if near < height < far else []
        bands.append(f"M{_points([a, *top, b, c, *bottom, d])}Z")
    return f'<path d="{"".join(bands)}" fill="{box.stroke}"/>'


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{_n(x)},{_n(y)}" for x, y in points)


def _n(length: float) -> str:
    return f"{length:.2f}".rstrip("0").rstrip(".")
