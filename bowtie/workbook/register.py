"""A flat register as a study: one row for each threat and barrier, or consequence and barrier."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bowtie.errors import Finding, InputError
from bowtie.files.document import Key
from bowtie.tables import Cell, Sheet, heading_key
from bowtie.workbook import fields
from bowtie.workbook.reading import Reading
from bowtie.workbook.register_header import (
    BARRIERS,
    Header,
    Subject,
    is_caption,
    read_header,
    side_named,
)

_AS_ABOVE = {'"', "''", "〃", "”", "“", "ditto", "as above", "same as above", "see above"}
_NOTHING = {"", "-", "--", "–", "—"}
_NO_BARRIER = {"none", "noneidentified", "nil", "no", "na", "notapplicable", "tbd", "tbc"}
_LABELLED = re.compile(r"(hazard|top[ _-]?event)\s*(?::\s*(.*))?", re.IGNORECASE | re.DOTALL)
_BULLET = re.compile(r"(?:^|\n) *(?:[•·▪*–-]|\d{1,2}[.)])\s+")
_SIDES = {"threat": "preventive", "consequence": "recovery"}
_CRITICALITIES = ("low", "medium", "high", "critical")
_TEXTS = ("description", "source", "category", "type", "owner", "criticality", "standard")
_KEYS: dict[str, Key] = {
    "standard": ("performance", "standard"),
    "test_interval": ("performance", "test_interval"),
    "severity": ("severity", "rating"),
    "failure": ("probability",),
    "likelihood": ("rating",),
}
_HEADING_STARTS = ("threat", "cause", "consequence", "outcome", "item", "line", "initiating")
_LONGEST_ID, _MOST_TITLE_ROWS = 40, 50


def read_register(sheets: Sequence[Sheet]) -> Reading:
    """The study in the visible sheets that have a register's header."""
    register = _Register(Reading(sheets))
    for sheet in sheets:
        if not sheet.hidden:
            register.read_sheet(sheet)
    if not register.has_header:
        raise InputError.at(
            sheets[0].path,
            "this is neither a study workbook, which has a sheet Study, nor a register, which has "
            'a header with "Threat" or "Consequence", and "Barrier". Add that header, or start '
            "with bowtie new --excel.",
        )
    return register.finished()


@dataclass
class _Above:
    """What a blank cell stands for, within one table."""

    cells: dict[int, Cell] = field(default_factory=dict)
    lines: dict[str, Key] = field(default_factory=dict)
    side: str = ""
    named: set[str] = field(default_factory=set)
    """The kinds of line in the last row that named any."""
    items: dict[Subject, Key] = field(default_factory=dict)


class _Register:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.has_header = False
        self._stated: dict[Key, tuple[Any, Cell]] = {}
        self._ids: dict[tuple[Key, str], Key] = {}
        self._taken: set[Key] = set()
        self._lists: dict[Key, set[str]] = {}
        self._header, self._above, self._row = Header(), _Above(), dict[int, Cell]()

    def read_sheet(self, sheet: Sheet) -> None:
        header, titles = None, []
        for number in sheet.rows:
            found = (
                read_header(sheet, number) if self._may_be_header(sheet, number, header) else None
            )
            if found:
                self.reading.faults += [] if header else sheet.shifted_rows(number)
                header = self._header = found
                self._above, self.has_header = _Above(), True
                self.reading.faults += found.faults
                self.reading.remarks += found.remarks
            elif header and not is_caption(sheet, number):
                with self.reading.noting_faults():
                    self._read_row(sheet, number)
            elif not header:
                titles.append(number)
                if len(titles) == _MOST_TITLE_ROWS:
                    break
        for number in titles:
            with self.reading.noting_faults():
                self._read_title(sheet, number)
        if header is None and sheet.rows:
            message = "this sheet has no register's header, and its rows are not read."
            self.reading.remarks.append(Finding(sheet.place, message))

    def finished(self) -> Reading:
        reading, first = self.reading, self.reading.sheets[0].cell(1, 1)
        for key, words in (("hazard", "Hazard"), ("top_event", "Top event")):
            if (key,) not in self._stated:
                reading.add((key,), f"{words} (not stated)", first)
                message = (
                    f'the register names no {words.lower()}. Add a line "{words}: ..." above it.'
                )
                reading.remarks.append(Finding(str(first.sheet.path), message))
        return reading

    def _may_be_header(self, sheet: Sheet, number: int, header: Header | None) -> bool:
        """Below a header, "Threat 1 | Barrier 1" is a row, and "Consequence | Barrier" a header."""
        if header is None:
            return True
        cells = [sheet.cell(number, subject.column).value for subject in header.subjects]
        texts = [heading_key(value) for value in cells if isinstance(value, str)]
        return any(text.startswith(_HEADING_STARTS) and text.isalpha() for text in texts)

    def _read_title(self, sheet: Sheet, number: int) -> None:
        cells = [cell for cell in sheet.cells(number) if isinstance(cell.value, str)]
        for cell, following in zip(cells, [*cells[1:], None], strict=False):
            match = _LABELLED.fullmatch(cell.text())
            if match and (text := match[2] or (following and following.text())):
                self._state_of_study("hazard" if len(match[1]) == 6 else "top_event", text, cell)

    def _state_of_study(self, key: str, text: str, cell: Cell) -> None:
        if (key,) in self._stated and _folded(self._stated[key,][0]) != _folded(text):
            raise cell.error(
                f'"{text[:60]}" is a second {key.replace("_", " ")}, and a study has one. '
                "Give each bow-tie a file of its own."
            )
        self._state((key,), text, cell)

    def _read_row(self, sheet: Sheet, number: int) -> None:
        header, above = self._header, self._above
        columns = [*header.of_row.values()]
        columns += [at for each in header.subjects for at in (each.column, *each.keys.values())]
        cells = [sheet.cell(number, column) for column in columns]
        self._row = {}
        for cell, text in zip(cells, Cell.each(cells, Cell.text), strict=True):
            if text.lower() in _AS_ABOVE and cell.column in above.cells:
                self._row[cell.column] = replace(cell, value=above.cells[cell.column].value)
            elif text not in _NOTHING:
                self._row[cell.column] = cell
        above.cells |= self._row
        for key in ("hazard", "top_event"):
            if stated := self._row.get(header.of_row.get(key, 0)):
                self._state_of_study(key, stated.text(), stated)
        self._read_lines()
        for subject in header.having(*BARRIERS):
            self._read_barrier(subject)
        for subject in header.having("escalation", "control"):
            self._read_escalation(subject)

    def _side(self) -> str | None:
        cell = self._row.get(self._header.of_row.get("side", 0))
        if cell and side_named(cell) is None:
            raise cell.error(f'"{cell.text()[:60]}" is no side. Type threat or consequence.')
        return side_named(cell) if cell else None

    def _read_lines(self) -> None:
        above, named = self._above, set()
        side = self._side()
        for subject in self._header.having("threat", "consequence", "either"):
            kind = (side or above.side) if subject.role == "either" else subject.role
            if cell := self._naming_cell(subject):
                if not kind:
                    raise cell.error(
                        'is this a threat or a consequence? Say so in a column "Side".'
                    )
                line = self._item((f"{kind}s",), subject, cell)
                if line != above.lines.get(kind):
                    self._forget_barriers(kind)
                above.lines[kind] = line
                named.add(kind)
                self._inherit_category(subject, line, kind)
        above.named = named or above.named
        above.side = side or (next(iter(named)) if len(named) == 1 else above.side)
        if len(named) == 2 and not side and self._header.having("barrier"):
            cell = next(iter(self._row.values()))
            raise InputError.at(
                cell.sheet.cell(cell.row, 0).place,
                "this row has a threat and a consequence, so it is not clear whose its barrier is. "
                'Call the columns "Preventive barrier" and "Recovery barrier", or add one "Side".',
            )
        for subject in self._header.having("threat", "consequence", "either"):
            kind = above.side if subject.role == "either" else subject.role
            if kind in above.lines and (kind in named or (kind == above.side and not named)):
                self._describe(above.lines[kind], subject)

    def _forget_barriers(self, kind: str) -> None:
        """A new line begins: a blank barrier is then none, and never that of the line above."""
        for subject in self._header.having("barrier", _SIDES[kind], "escalation"):
            self._above.items.pop(subject, None)

    def _inherit_category(self, subject: Subject, line: Key, kind: str) -> None:
        cell = self._above.cells.get(subject.keys.get("category", 0))
        fresh = cell is not None and cell.column in self._row
        if (
            cell
            and (fresh or self._above.side in ("", kind))
            and (*line, "category") not in self._stated
        ):
            self._state((*line, "category"), cell.text(), cell)
        elif cell and not fresh and self._above.side != kind:
            del self._above.cells[cell.column]

    def _read_barrier(self, subject: Subject) -> None:
        above = self._above
        kind = {role: kind for kind, role in _SIDES.items()}.get(subject.role, above.side)
        if cell := self._naming_cell(subject):
            if kind not in (above.named if subject.role == "barrier" else above.lines):
                if self.reading.faults:
                    return  # its line was refused, and that has been said
                wanted = kind or "threat or consequence"
                cure = "Add one"
                if subject.role == "recovery" and not self._header.having("consequence", "either"):
                    cure += ', or call the column "Preventive barrier" if it acts on the threat'
                raise cell.error(f"this barrier has no {wanted} in its row or above it. {cure}.")
            names = [name for name in _BULLET.split(cell.text()) if name.strip()]
            if len(names) > 1:
                raise cell.error("this cell lists several barriers. Give each a row of its own.")
            self.reading.remarks += _doubts_about_barrier(cell)
            barrier = self._item(("barriers",), subject, cell)
            self._append((*above.lines[kind], "barriers"), barrier, cell)
            if barrier != above.items.get(subject):
                for escalation in self._header.having("escalation"):
                    above.items.pop(escalation, None)
            above.items[subject] = barrier
        self._describe_if_any(subject, "barrier")

    def _read_escalation(self, subject: Subject) -> None:
        is_factor = subject.role == "escalation"
        if cell := self._naming_cell(subject):
            holders = self._header.having(*(BARRIERS if is_factor else ["escalation"])) or [subject]
            before = [holder for holder in holders if holder.column < subject.column]
            holder = self._above.items.get((before[-1:] or holders)[0])
            if holder is None:
                wanted = "barrier" if is_factor else "escalation factor"
                raise cell.error(f"this has no {wanted} in its row or above it. Add one.")
            item = self._item(
                (*holder, "escalation") if is_factor else ("barriers",), subject, cell
            )
            if not is_factor:
                self._append((*holder, "controls"), item, cell)
            self._above.items[subject] = item
        elif not is_factor:
            self._above.items.pop(subject, None)
        self._describe_if_any(subject, "escalation factor" if is_factor else "control")

    def _describe_if_any(self, subject: Subject, noun: str) -> None:
        if item := self._above.items.get(subject):
            self._describe(item, subject)
            return
        for key, column in subject.keys.items():
            if key not in _TEXTS and (cell := self._row.get(column)):
                raise cell.error(f"this row names no {noun} that this could belong to. Name it.")

    def _naming_cell(self, subject: Subject) -> Cell | None:
        return self._row.get(subject.column) or self._row.get(subject.keys.get("id", 0))

    def _item(self, section: Key, subject: Subject, cell: Cell) -> Key:
        """The key of the item that a cell names. The same name or ID is the same item."""
        cell.refuse_date("Format the cell as Text and type it again.", typed_too=False)
        name = " ".join(_BULLET.sub("", cell.text(), count=1).split())
        if not heading_key(name):
            raise cell.error(f'"{name[:60]}" is no name. Type one, or clear the row.')
        code = self._row.get(subject.keys.get("id", 0))
        by_name = (section, _folded(name))
        if code and len(section) == 1:
            key: Key = (*section, code.text())
        elif by_name in self._ids:
            return self._ids[by_name]
        elif len(section) > 1:
            key = (*section, len(self.reading.members(*section)))
        else:
            key = self._new_key(section, name)
        self._ids.setdefault(by_name, key)
        self._taken.add(key)
        if cell is not code or (*key, "name") not in self._stated:
            earlier = self._stated.get((*key, "name"))
            if earlier and _folded(earlier[0]) != _folded(name):
                raise cell.error(
                    f'the ID "{key[-1]}" is that of "{earlier[0]}" in {earlier[1].address}. '
                    "Give this one its own ID, or the same name."
                )
            self._state((*key, "name"), name, cell)
        return key

    def _new_key(self, section: Key, name: str) -> Key:
        letters = unicodedata.normalize("NFKC", name).casefold()
        stem = "_".join(re.findall(r"\w+", letters))[:_LONGEST_ID].strip("_")
        key = (*section, stem)
        return (*section, f"{stem}_{len(self._taken) + 1}") if key in self._taken else key

    def _append(self, key: Key, item: Key, cell: Cell) -> None:
        members = self._lists.setdefault(key, set())
        if item[-1] not in members:
            self.reading.add((*key, len(members)), item[-1], cell)
            members.add(str(item[-1]))

    def _describe(self, item: Key, subject: Subject) -> None:
        for name, column in subject.keys.items():
            cell = self._row.get(column)
            if cell is None or name == "id":
                continue
            with self.reading.noting_faults():
                key, value = _value(item, name, cell)
                if value is None:
                    message = f'"{cell.text()[:60]}" is not read as the {name} of this item.'
                    self.reading.remarks.append(cell.finding(message))
                else:
                    self._state((*item, *key), value, cell, binding=name not in _TEXTS)

    def _state(self, key: Key, value: Any, cell: Cell, *, binding: bool = False) -> None:
        """The first statement counts. A different number is a fault, a different text a remark."""
        if key not in self._stated:
            self._stated[key] = (value, cell)
            self.reading.add(key, value, cell)
            return
        first, earlier = self._stated[key]
        if _folded(str(first)) != _folded(str(value)):
            place = earlier.place.removeprefix(f"{cell.sheet.path}, ")
            message = f'this differs from "{str(first)[:60]}" in {place}, for the same item.'
            if binding:
                raise cell.error(f"{message} Make them equal, or give the items different names.")
            self.reading.remarks.append(cell.finding(f"{message} The first is used."))


def _doubts_about_barrier(cell: Cell) -> Iterator[Finding]:
    """Any text may be a name, but some more likely stands for no barrier, or for several."""
    name = " ".join(cell.text().split())[:60]
    if heading_key(name) in _NO_BARRIER:
        yield cell.finding(
            f'"{name}" is read as the name of a barrier. If there is none, clear the cell.'
        )
    elif re.search(r"[;\n]\s*\w", cell.text()):
        yield cell.finding(
            f'"{name}" is read as one barrier. If it lists several, give each a row of its own.'
        )


def _value(item: Key, name: str, cell: Cell) -> tuple[Key, Any]:
    """The key and value that a cell gives its item; None for a word where a number is needed."""
    key = _KEYS.get(name, (name,))
    if name == "criticality":
        return key, cell.text().lower() if cell.text().lower() in _CRITICALITIES else None
    if name in _TEXTS:
        return key, cell.text()
    if not any(map(str.isdigit, cell.text())):
        return key, None
    if name == "test_interval":
        return key, fields.Period((), "").parse(cell)
    if item[0] == "consequences":
        if name in ("severity", "rating"):
            return _KEYS["severity"], fields.Rating((), "").parse(cell)
        return key, None
    if name in ("rating", "likelihood", "severity"):
        return key, fields.Rating((), "").parse(cell) if name != "severity" else None
    return key, cell.number()


def _folded(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(".")
