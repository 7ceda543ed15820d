"""Changes single cells of an .xlsx file, and leaves every other byte of its content alone.

Loading and saving with openpyxl would drop the stored value of every formula, and pictures and
charts as well.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lxml import etree

from bowtie.tables.archive import Archive
from bowtie.tables.column import escaped
from bowtie.tables.sheet import column_letters
from bowtie.tables.xlsx import main_part, position, relations_of, relations_part

Edits = Mapping[tuple[int, int], object]
"""New values by row and column. None clears a cell."""

_TYPES = "[Content_Types].xml"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


class WorkbookEditor:
    """Give it only content that `parse_sheets` has read."""

    def __init__(self, content: bytes, path: Path) -> None:
        self._archive = Archive(content, path)
        self._main = main_part(self._archive)
        self._trees: dict[str, Any] = {}
        self._dropped: set[str] = set()
        self.replaced_formulas: list[str] = []
        """Their places, as in `Threats!D17`."""
        relations = relations_of(self._archive, self._main)
        listed = self._archive.elements(self._main, "sheet")
        self._parts = {entry["name"]: relations[entry["id"]][1] for _, entry in listed}
        self._chain = next((part for kind, part in relations.values() if kind == "calcChain"), "")

    def edit(self, name: str, edits: Edits) -> None:
        """Set cells of a sheet, which is added if it is not there."""
        if name not in self._parts:
            self._add_sheet(name)
        root = self._tree(self._parts[name])
        data = root.find("{*}sheetData")
        rows = _numbered(data, "row")
        for (row, column), value in sorted(edits.items()):
            address = f"{column_letters(column)}{row}"
            cells = _numbered(_child(data, rows, "row", row, str(row)), "c")
            cell = _child(rows[row], cells, "c", column, address)
            rows[row].attrib.pop("spans", None)
            neighbour = _numbered(rows[row - 1], "c").get(column) if row - 1 in rows else None
            if "s" not in cell.attrib and neighbour is not None and "s" in neighbour.attrib:
                cell.set("s", neighbour.get("s"))
            if cell.find("{*}f") is not None:
                _refuse_shared(cell.find("{*}f"))
                self.replaced_formulas.append(f"{name}!{address}")
            _store(cell, value)
        for dimension in root.findall("{*}dimension"):
            root.remove(dimension)

    def content(self) -> bytes:
        self._have_recalculated()
        names = {part: entry.filename for part, entry in self._archive.parts.items()}
        result = io.BytesIO()
        with zipfile.ZipFile(result, "w") as target:
            for part in [part for part in names | self._trees if part not in self._dropped]:
                if part in self._trees:
                    content = etree.tostring(self._trees[part], encoding="UTF-8", standalone=True)
                else:
                    content = self._archive.open(part).read()
                entry = zipfile.ZipInfo(names.get(part, part))
                target.writestr(entry, content, zipfile.ZIP_DEFLATED)
        return result.getvalue()

    def _tree(self, part: str) -> Any:
        if part.lower() not in self._trees:
            parser = etree.XMLParser(resolve_entities=False, no_network=True)
            self._trees[part.lower()] = etree.parse(self._archive.open(part), parser).getroot()
        return self._trees[part.lower()]

    def _add_sheet(self, name: str) -> None:
        sheets = self._tree(self._main).find("{*}sheets")
        relations = self._tree(relations_part(self._main))
        number = max(int(sheet.get("sheetId")) for sheet in sheets) + 1
        while f"added{number}" in etree.tostring(relations, encoding="unicode"):
            number += 1
        target = f"worksheets/added{number}.xml"
        part = self._parts[name] = posixpath.join(posixpath.dirname(self._main), target)
        link = next(key for key in sheets[0].attrib if key.endswith("}id"))
        kind = f"{etree.QName(link).namespace}/worksheet"
        _append(sheets, "sheet", {"name": name, "sheetId": str(number), link: f"added{number}"})
        _append(relations, "Relationship", {"Id": f"added{number}", "Type": kind, "Target": target})
        _append(
            self._tree(_TYPES), "Override", {"PartName": f"/{part}", "ContentType": _SHEET_TYPE}
        )
        space = etree.QName(sheets).namespace
        root = self._trees[part.lower()] = etree.Element(
            f"{{{space}}}worksheet", nsmap={None: space}
        )
        _append(root, "sheetData", {})

    def _have_recalculated(self) -> None:
        """Excel recalculates a file of an older version, and rebuilds its list of formulas."""
        for settings in self._tree(self._main).findall("{*}calcPr"):
            settings.set("calcId", "0")
        if self._chain:
            self._dropped.add(self._chain.lower())
            for root in (self._tree(_TYPES), self._tree(relations_part(self._main))):
                for entry in root.xpath("*[@*[contains(., 'calcChain')]]"):
                    root.remove(entry)


def _numbered(parent: Any, tag: str) -> dict[int, Any]:
    """A sheet's rows or a row's cells by number. One without an address follows the last."""
    children, number = {}, 0
    for child in parent.findall(f"{{*}}{tag}"):
        address = child.get("r")
        number = number + 1 if not address else position(address)[1] if tag == "c" else int(address)
        child.set(
            "r",
            address
            or (str(number) if tag == "row" else f"{column_letters(number)}{parent.get('r')}"),
        )
        children[number] = child
    return children


def _child(parent: Any, children: dict[int, Any], tag: str, number: int, address: str) -> Any:
    if number not in children:
        index = sum(other < number for other in children)
        children[number] = _append(parent, tag, {"r": address})
        parent.insert(index, children[number])
    return children[number]


def _append(parent: Any, tag: str, attributes: dict[str, str]) -> Any:
    return etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{tag}", attributes)


def _refuse_shared(formula: Any) -> None:
    if re.fullmatch(r".+:.+", formula.get("ref", "")):
        raise SharedFormulaError


class SharedFormulaError(Exception):
    """The cell holds the one copy of a formula that other cells use too."""


def _store(cell: Any, value: object) -> None:
    for key in set(cell.attrib) - {"r", "s"}:
        del cell.attrib[key]
    cell[:] = []
    if isinstance(value, int | float):
        _append(cell, "v", {}).text = repr(value)
    elif value:
        cell.set("t", "inlineStr")
        space = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
        _append(_append(cell, "is", {}), "t", space).text = escaped(str(value))
