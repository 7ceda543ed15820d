"""Sheets as the pages of a draw.io file, whose lines follow a shape when it is moved."""

from collections.abc import Sequence
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reports.diagram.scene import Box, Link, Scene
from reports.diagram.sheet import Sheet

_UNITS_A_POINT = 100 / 72  # its pages are measured in hundredths of an inch
_UPRIGHT = "direction=north;"
_FORMS = {
    "box": "",
    "rounded": "rounded=1;",
    "circle": "ellipse;",
    "hazard": "dashed=1;dashPattern=1 1;",
    "and": f"shape=or;{_UPRIGHT}",
    "or": f"shape=xor;{_UPRIGHT}",
    "triangle": f"triangle;{_UPRIGHT}",
    "house": "shape=offPageConnector;direction=west;",
}


def drawio_text(sheets: Sequence[Sheet]) -> str:
    file = Element("mxfile", host="bowtie-suite")
    for number, sheet in enumerate(sheets, 1):
        page = SubElement(file, "diagram", id=f"sheet-{number}", name=sheet.title)
        width, height = (str(round(side * _UNITS_A_POINT)) for side in sheet.size)
        model = SubElement(page, "mxGraphModel", page="1", pageWidth=width, pageHeight=height)
        _Page(SubElement(model, "root"), sheet._zoom * _UNITS_A_POINT).add(sheet._scene)
    indent(file)
    return tostring(file, encoding="unicode") + "\n"


class _Page:
    def __init__(self, root: Element, scale: float) -> None:
        self._root, self._scale = root, scale
        self._ids: dict[Box, str] = {}
        SubElement(root, "mxCell", id="0")
        SubElement(root, "mxCell", {"id": "1", "parent": "0"})

    def add(self, scene: Scene) -> None:
        self._ids = {box: f"box-{n}" for n, (box, _, _) in enumerate(scene.placed(), 1)}
        for number, link in enumerate(scene.links, 1):
            self._edge(link, f"line-{number}")
        for box in scene.boxes:
            self._vertex(box, "1")

    def _n(self, length: float) -> str:
        return f"{length * self._scale:.2f}"

    def _vertex(self, box: Box, parent: str) -> None:
        left, right, top = box.inset
        weight = min(3, box.height / 8) if box.form == "hazard" else box.weight
        style = (
            f"{_FORMS[box.form]}html=1;whiteSpace=wrap;spacing=0;fontFamily=Verdana,sans-serif;"
            f"fillColor={box.fill or 'none'};strokeColor={box.stroke or 'none'};"
            f"strokeWidth={self._n(weight)};"
            f"align={'center' if box.centred else 'left'};spacingLeft={self._n(left)};"
            f"spacingRight={self._n(right)};spacingTop={self._n(top)};"
            + ("dashed=1;" if box.dashed else "")
            + ("" if parent == "1" else "part=1;")
        )
        value = "".join(
            f'<div style="font-size:{self._n(each.size)}px;color:{each.colour};'
            f'font-weight:{"bold" if each.bold else "normal"};overflow-wrap:anywhere">'
            f"{escape(each.text, quote=False)}</div>"
            for each in box.paragraphs
        )
        name = self._ids[box]
        cell = SubElement(self._root, "mxCell", id=name, value=value, style=style, vertex="1")
        cell.set("parent", parent)
        place = {"x": box.x, "y": box.y, "width": box.width, "height": box.height}
        SubElement(
            cell, "mxGeometry", {k: self._n(v) for k, v in place.items()} | {"as": "geometry"}
        )
        for part in box.parts:
            self._vertex(part, name)

    def _edge(self, link: Link, name: str) -> None:
        style = f"endArrow=none;rounded=0;strokeColor={link.colour};"
        style += f"strokeWidth={self._n(link.weight)};"
        for end, (x, y) in (("exit", link.start), ("entry", link.end)):
            style += f"{end}X={x:.4f};{end}Y={y:.4f};{end}Perimeter=0;"
        ends = {"parent": "1", "source": self._ids[link.source], "target": self._ids[link.target]}
        cell = SubElement(self._root, "mxCell", ends, id=name, style=style, edge="1")
        geometry = SubElement(cell, "mxGeometry", {"relative": "1", "as": "geometry"})
        bends = SubElement(geometry, "Array", {"as": "points"})
        for x, y in link.points[1:-1]:
            SubElement(bends, "mxPoint", x=self._n(x), y=self._n(y))
