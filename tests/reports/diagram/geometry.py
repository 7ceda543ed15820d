"""Finds what is wrong with a sheet's geometry.

Text is measured here by FreeType, through Pillow, and not by the diagram's own code.
"""

import math
from collections import defaultdict
from functools import cache
from itertools import combinations, pairwise, product

from PIL import ImageFont

from reports.diagram.font import font_file

SLACK = 0.05
_CELL = 80
_EM = 2048


@cache
def _letter(character, bold):
    return _font(bold).getlength(character) / _EM


@cache
def _font(bold):
    return ImageFont.truetype(font_file(bold), _EM, layout_engine=ImageFont.Layout.BASIC)


def text_rectangles(box, x, y):
    for line in box.text_lines(x, y):
        size, bold = line.paragraph.size, line.paragraph.bold
        width = size * sum(_letter(character, bold) for character in line.text)
        left = line.x - width / 2 if box.centred else line.x
        # DejaVu Sans rises 0.76 em above the baseline, and falls 0.24 em below it.
        yield line, (left, line.baseline - 0.76 * size, left + width, line.baseline + 0.24 * size)


def _overlap(a, b):
    return all(min(a[n + 2], b[n + 2]) - max(a[n], b[n]) > SLACK for n in (0, 1))


def _within(a, b):
    return all(a[n] >= b[n] - SLACK and a[n + 2] <= b[n + 2] + SLACK for n in (0, 1))


def _enters(start, end, rectangle):
    """Liang and Barsky's clipping of a segment."""
    first, last = 0, 1
    for n in (0, 1):
        low, high, step = rectangle[n] + SLACK, rectangle[n + 2] - SLACK, end[n] - start[n]
        if abs(step) < 1e-9:
            if not low < start[n] < high:
                return False
        else:
            a, b = sorted(((low - start[n]) / step, (high - start[n]) / step))
            first, last = max(first, a), min(last, b)
    return first < last


def _cross(one, other):
    def side(a, b, c):
        area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
        return 0 if abs(area) < 1e-4 else math.copysign(1, area)

    return all(side(*p, q[0]) * side(*p, q[1]) < 0 for p, q in ((one, other), (other, one)))


def _neighbours(items):
    """The pairs of items, each (rectangle, ...), that come near each other."""
    cells = defaultdict(list)
    for number, ((left, top, right, bottom), *_) in enumerate(items):
        spans = (
            range(int(a // _CELL), int(b // _CELL) + 1) for a, b in ((left, right), (top, bottom))
        )
        for cell in product(*spans):
            cells[cell].append(number)
    pairs = {pair for numbers in cells.values() for pair in combinations(numbers, 2)}
    return ((items[a], items[b]) for a, b in pairs)


def _text_faults(box, frame, line, rectangle, zoom):
    if line.paragraph.size * zoom < 7:
        yield f"too small: {line.text}"
    if not _within(rectangle, frame):
        yield f"sticks out of its box: {line.text}"
    middle = ((frame[0] + frame[2]) / 2, (frame[1] + frame[3]) / 2)
    corners = product(rectangle[::2], rectangle[1::2])
    if box.form == "circle" and any(math.dist(c, middle) > box.width / 2 for c in corners):
        yield f"sticks out of its circle: {line.text}"


def _clash(one, other):
    """Items are listed as boxes and texts first, and then lines."""
    (a, kind, owner, box), (b, other_kind, other_owner, thing) = one, other
    if kind == "line":
        return _cross(box, thing)
    if other_kind == "line":
        return _enters(*thing, a)
    if owner is not other_owner or kind == other_kind == "text":
        return _overlap(a, b)
    # Within one symbol, a part that is painted later must not hide text.
    return kind == "text" and thing.fill and _overlap(a, b)


def faults(sheet):
    scene, found, items = sheet._scene, [], []
    for owner in scene.boxes:
        for box, x, y in owner.placed():
            frame = (x, y, x + box.width, y + box.height)
            items.append((frame, "box", owner, box))
            for line, rectangle in text_rectangles(box, x, y):
                found += _text_faults(box, frame, line, rectangle, sheet._zoom)
                items.append((rectangle, "text", owner, line.text))
    for link in scene.links:
        for segment in pairwise(link.points):
            xs, ys = zip(*segment, strict=True)
            items.append(((min(xs), min(ys), max(xs), max(ys)), "line", link, segment))
    page = (0, 0, scene.width, scene.height)
    found += [f"off the page: {item[:2]}" for item in items if not _within(item[0], page)]
    found += [
        f"{a[1]} at {a[0]} meets {b[1]} at {b[0]}" for a, b in _neighbours(items) if _clash(a, b)
    ]
    return found
