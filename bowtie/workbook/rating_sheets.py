"""The grid of items by experts: once for their ratings, once for the round of each rating."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from bowtie.errors import InputError
from bowtie.files.document import Key
from bowtie.schema.elements import CATEGORIES, Barrier, Threat
from bowtie.tables import Cell, Row, Table, heading_key
from bowtie.tables.column import TEXT, Column
from bowtie.workbook import fields
from bowtie.workbook.element_sheets import defined
from bowtie.workbook.grid import Grid, Source
from bowtie.workbook.nesting import FACTORS
from bowtie.workbook.reading import Reading, chosen, filled_columns, needed
from bowtie.workbook.schema_fields import ids_on

KINDS = {
    "threat": "threats",
    "barrier": "barriers",
    "consequence": "consequences",
    "escalation": FACTORS,
    "event": "events",
}
DONT_KNOW = "don't know"
_UNKNOWING = {"dontknow", "donotknow", "dk", "unknown", "noopinion"}
_KIND, _ID, _NAME, _ASPECT, _BARRIER = (
    "Item kind",
    "Item ID",
    "Item name",
    "What is rated",
    "Softened by",
)
_SEVERITIES: dict[str, Key] = {"severity": ()} | {f"severity: {c}": (c,) for c in CATEGORIES}
# The first of each kind is meant by a blank.
_ASPECTS: dict[str, dict[str, Key]] = {
    "threats": {"likelihood": (), "impact": ("impact",)},
    "barriers": {"failure": ()},
    "consequences": {aspect: ("severity", *key) for aspect, key in _SEVERITIES.items()}
    | {"likelihood": ("likelihood",)},
    FACTORS: {"likelihood": ()},
    "events": {"likelihood": ()},
}
_SPARE_COLUMNS = 3


class _Answer(fields.Rating):
    def cells(self, value: Any) -> dict[str, object] | None:
        return {self.heading: DONT_KNOW} if value is None else super().cells(value)

    def parse(self, cell: Cell) -> Any:
        unknowing = cell.text() == "?" or heading_key(cell.text()) in _UNKNOWING
        return None if unknowing else super().parse(cell)


@dataclass(frozen=True)
class ExpertGrid:
    name: str
    key: str
    note: str

    def grid(self, source: Source) -> Grid:
        codes = list(source.get("experts") or {})
        rows = {}
        for key, labels, wanted in _items(source):
            stated = [code for code in source.get(*key, self.key) or () if code in codes]
            if stated or (wanted and codes and self.key == "ratings"):
                rows[key] = labels | source.cells(key, map(self._field, stated))
        every_aspect = list(dict.fromkeys(name for names in _ASPECTS.values() for name in names))
        columns = [
            Column(_KIND, 14, TEXT, list(KINDS)),
            Column(_ID, None, TEXT, help="Its ID on its own sheet."),
            Column(_NAME, 38, TEXT, help="For your eyes only: the ID counts."),
            Column(_ASPECT, 21, TEXT, every_aspect),
            Column(
                _BARRIER, None, TEXT, ids_on("barriers"), False, "Only for a softened severity."
            ),
            *(self._field(code).columns(())[0] for code in [*codes, *[""] * _SPARE_COLUMNS]),
        ]
        return Grid(self.name, self.note, columns, rows, 2, explanatory=(_NAME,))

    def read(self, reading: Reading) -> None:
        table = reading.table(
            self.name, (), [_KIND, _ID], [_NAME, _ASPECT, _BARRIER], open_ended=True
        )
        if table is None:
            return
        codes = self._expert_columns(reading, table)
        for row in table:
            cells = {code: row.at(column) for code, column in codes.items()}
            cells = {code: cell for code, cell in cells.items() if not cell.blank}
            if cells:
                with reading.noting_faults():
                    key = _rated_key(reading, row)
                    reading.claim(self.name, key, row[_ID])
                    reading.add_fields(key, map(self._field, cells), cells)
            else:
                # An empty row waits for its ratings, and may name an item that is gone.
                with suppress(InputError):
                    reading.waiting_rows.setdefault(
                        (self.name, _rated_key(reading, row)), row.number
                    )

    def _field(self, code: str) -> fields.Field:
        width = max(11, min(len(code) + 3, 24))
        if self.key == "rounds":
            return fields.Number((self.key, code), code, width=width)
        hint = 'From 1 to 5, a range such as "2 to 4", or "don\'t know".'
        return _Answer((self.key, code), code, hint, (*fields.RATINGS, DONT_KNOW), width=width)

    def _expert_columns(self, reading: Reading, table: Table) -> dict[str, int]:
        experts = list(map(str, reading.members("experts")))
        columns: dict[str, int] = {}
        for column, first in sorted(filled_columns(table).items()):
            heading = table.sheet.cell(table.header_row, column)
            if column in table.columns.values():
                continue
            with reading.noting_faults():
                text = heading.text()
                alike = [code for code in experts if heading_key(code) == heading_key(text)]
                code = alike[0] if len(alike) == 1 and text else text
                if code in columns:
                    raise heading.error(f'expert "{code}" has two columns. Keep one.')
                if code in experts or (code and _holds_ratings(table, column)):
                    columns[code] = column
                elif _holds_ratings(table, column):
                    raise first.error(
                        f"this column has no heading. Type an expert's ID in {heading.address}."
                    )
                else:
                    message = f'the column "{text[:60]}" is no expert\'s, and is not read.'
                    reading.remarks.append(heading.finding(message))
        return columns


RATINGS = ExpertGrid(
    "Ratings",
    "ratings",
    "One column for each expert; head a spare one with the ID of a new expert. Likelihood: 1 very "
    "unlikely to 5 very likely. Barrier failure: 1 highly effective to 5 not effective. Severity: "
    "1 insignificant to 5 catastrophic.",
)
ROUNDS = ExpertGrid(
    "Rating rounds",
    "rounds",
    "The Delphi round in which each rating was given. bowtie delphi apply fills this in.",
)


def _holds_ratings(table: Table, column: int) -> bool:
    """Typed ratings under a mistyped ID must not pass for notes. A mean such as 2.5 may."""
    values = [value for row in table if (value := row.at(column).value) is not None]
    numbers = [value for value in values if fields.is_number(value)]
    typed = [value for value in values if re.fullmatch(r"[1-5](\D{1,4}[1-5])?", str(value).strip())]
    return bool(typed) and all(number in fields.RATINGS for number in numbers)


def _items(source: Source) -> Iterator[tuple[Key, dict[str, object], bool]]:
    """All that can be rated: its key, its row's labels, and whether it still lacks a value."""
    ways = {*Threat.WAYS, *Barrier.WAYS, "event", "severity"}
    for kind, section in KINDS.items():
        for name, element in (source.get(section) or {}).items():
            labels = {_KIND: kind, _ID: name, _NAME: element.get("name", "")}
            for index, (aspect, key) in enumerate(_ASPECTS[section].items()):
                wanted = index == 0 and not ways & element.keys()
                yield (section, name, *key), labels | {_ASPECT: aspect}, wanted
            for barrier in element.get("reduced_severity", ()):
                for aspect, key in _SEVERITIES.items():
                    softened = labels | {_ASPECT: aspect, _BARRIER: barrier}
                    yield (section, name, "reduced_severity", barrier, *key), softened, False


def _rated_key(reading: Reading, row: Row) -> Key:
    section = KINDS[chosen(needed(row, _KIND), KINDS, "a kind of item")]
    item = (section, defined(reading, needed(row, _ID), section))
    aspects = _ASPECTS[section]
    if not row[_BARRIER].blank:
        if section != "consequences":
            raise row[_BARRIER].error("only a consequence can be softened. Clear this cell.")
        softened = ("reduced_severity", row[_BARRIER].text())
        aspects = {aspect: (*softened, *key) for aspect, key in _SEVERITIES.items()}
    if row[_ASPECT].blank:
        return (*item, *next(iter(aspects.values())))
    return (*item, *aspects[chosen(row[_ASPECT], aspects, "rated for this kind of item")])
