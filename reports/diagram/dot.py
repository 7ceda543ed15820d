"""A sheet in Graphviz's DOT language, with every position pinned."""

from itertools import pairwise

from reports.diagram.font import FAMILY
from reports.diagram.scene import Box, Point
from reports.diagram.sheet import Sheet

_SHAPES = {"circle": "ellipse", "and": "house", "or": "house"}


def dot_text(sheet: Sheet) -> str:
    scene = sheet._scene

    def point(place: Point) -> str:
        return f"{place[0]:.2f},{scene.height - place[1]:.2f}"

    lines = [
        "graph bowtie {",
        f'graph [layout=nop2, outputorder=edgesfirst, tooltip="{_escaped(sheet.title)}"]',
        f'node [fixedsize=shape, margin=0, fontname="{FAMILY}"]',
    ]
    names: dict[Box, str] = {}
    for box, x, y in scene.placed():
        names[box] = f"n{len(names) + 1}"
        middle = point((x + box.width / 2, y + box.height / 2))
        left, right, top = box.inset
        apart = bool(box.parts) and any(box.inset)
        lines.append(f'{names[box]} [pos="{middle}!", {_shape(box)}, {_label(box, apart)}]')
        if apart:  # Graphviz cannot indent a label, so it gets a node of its own
            middle = point((x + (left + box.width - right) / 2, y + (top + box.height) / 2))
            shape = _shape(Box(box.width - left - right, box.height - top))
            lines.append(f'{names[box]}_text [pos="{middle}!", {shape}, {_label(box)}]')
    for link in scene.links:
        points = link.points
        spline = [points[0], *(p for a, b in pairwise(points) for p in (a, b, b))]
        lines.append(
            f'{names[link.source]} -- {names[link.target]} [color="{link.colour}", '
            f'penwidth={link.weight}, pos="{" ".join(map(point, spline))}"]'
        )
    return "\n  ".join(lines) + "\n}\n"


def _shape(box: Box) -> str:
    striped = box.form == "hazard"
    styles = {"filled": box.fill, "rounded": box.form == "rounded", "dashed": box.dashed or striped}
    shape = _SHAPES.get(box.form, box.form if box.form in ("triangle", "house") else "box")
    weight = min(3, box.height / 8) if striped else box.weight if box.stroke else 0
    return (
        f"shape={shape}, width={box.width / 72:.4f}, height={box.height / 72:.4f}, "
        f'style="{",".join(name for name, used in styles.items() if used)}", penwidth={weight}, '
        f'color="{box.stroke or "none"}", fillcolor="{box.fill or "none"}"'
        + (f', comment="{_escaped(box.node)}"' if box.node else "")
    )


def _label(box: Box, empty: bool = False) -> str:
    if empty or not box.paragraphs:
        return 'label=""'
    end = "\\n" if box.centred else "\\l"
    text = "".join(_escaped(line) + end for each in box.paragraphs for line in each.lines)
    size = min(each.size for each in box.paragraphs)
    bold = f', fontname="{FAMILY} Bold"' if all(each.bold for each in box.paragraphs) else ""
    return f'label="{text}", fontsize={size:g}, fontcolor="{box.paragraphs[0].colour}"{bold}'


def _escaped(text: str) -> str:
    """Graphviz reads backslashes as commands and ampersands as the start of entities."""
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
