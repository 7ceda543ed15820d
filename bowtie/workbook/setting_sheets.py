"""The sheets for what a study says once: its title, settings, scales, limits and look-up lists."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from bowtie.errors import InputError
from bowtie.files.document import Key
from bowtie.schema.elements import CATEGORIES
from bowtie.schema.study_file import SEVERITY_NAMES, Scales, StudyFile
from bowtie.tables import Cell, Row
from bowtie.tables.column import TEXT, Column
from bowtie.workbook import fields
from bowtie.workbook.fields import Cells, Field
from bowtie.workbook.grid import Grid, Source, columns_of
from bowtie.workbook.reading import Reading, chosen, needed
from bowtie.workbook.schema_fields import field_for, fields_of, heading_of, keys_of, member_of

SETTING, VALUE, MEANING = "Setting", "Value", "Meaning"
_ON_FIRST_SHEET = ("document",)


@cache
def _settings() -> list[Field]:
    return sorted(fields_of(StudyFile), key=lambda field: field.key == ("format",))


@dataclass(frozen=True)
class SettingSheet:
    """One setting a row. Any setting is read from either of the two sheets."""

    name: str
    note: str

    def grid(self, source: Source) -> Grid:
        rows: dict[Key, dict[str, object]] = {}
        formats: dict[Key, Column] = {}
        for field in _settings():
            if (len(field.key) == 1 or field.key[0] in _ON_FIRST_SHEET) == (self is STUDY):
                values = source.cells((), [field])
                for column in field.columns(values):
                    row = {SETTING: column.heading, VALUE: values.get(column.heading)}
                    rows[column.heading,] = row | {MEANING: column.help}
                    formats[column.heading,] = column
        columns = [Column(SETTING, 31), Column(VALUE, 60, entry=True), Column(MEANING, 60)]
        return Grid(self.name, self.note, columns, rows, 0, 0, (SETTING, MEANING), formats)

    def read(self, reading: Reading) -> None:
        by_heading = {heading: field for field in _settings() for heading in field.headings()}
        values: dict[str, Cell] = {}

        def read_row(row: Row, _: Cells) -> None:
            try:
                heading = chosen(needed(row, SETTING), by_heading, "a setting")
            except InputError:
                if row[VALUE].blank:
                    return
                raise
            if row[VALUE].blank:
                reading.waiting_rows.setdefault((self.name, (heading,)), row.number)
                reading.places.setdefault(by_heading[heading].key, row[VALUE].place)
            else:
                reading.claim(self.name, (heading,), row[SETTING])
                values[heading] = row[VALUE]

        reading.each(reading.table(self.name, (), [SETTING, VALUE], [MEANING]), read_row)
        reading.add_fields((), _settings(), values)


STUDY = SettingSheet("Study", "What the study is about. The hazard and the top event are needed.")
SETTINGS = SettingSheet(
    "Settings", "How Delphi rounds are run and barrier records are read. All may stay blank."
)


class LimitSheet:
    name = "Limits"
    note = (
        "The tolerable frequency: how many times a year a consequence of each severity may happen. "
        "A category's own limit goes before the general one. Without limits there is no verdict."
    )
    _KEY = ("tolerable_frequencies",)

    def grid(self, source: Source) -> Grid:
        rows: dict[Key, dict[str, object]] = {
            (severity,): {"Severity": severity, MEANING: word}
            | source.cells(self._KEY, self._fields(severity))
            for severity, word in enumerate(SEVERITY_NAMES, start=1)
        }
        limits = [replace(column, entry=True) for column in columns_of(self._fields(1), rows)]
        columns = [Column("Severity", 11, centred=True), Column(MEANING, 16), *limits]
        return Grid(self.name, self.note, columns, rows, 0, 0, ("Severity", MEANING))

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, cells: Cells) -> None:
            severity = fields.Rating((), "").parse(needed(row, "Severity"))
            reading.claim(self.name, (severity,), row["Severity"])
            reading.add_fields(self._KEY, self._fields(severity), cells)

        table = reading.table(self.name, self._fields(1), ["Severity"], [MEANING])
        reading.each(table, read_row, [MEANING])

    def _fields(self, severity: int) -> list[Field]:
        keys = {"All categories": ()} | {name.capitalize(): (name,) for name in CATEGORIES}
        return [
            fields.Number((*key, str(severity)), heading, "Times a year, as in 1E-4.", width=16)
            for heading, key in keys.items()
        ]


class _Anchors(Field):
    FORMAT = "General"

    def headings(self) -> dict[str, tuple[str, ...]]:
        return {f"Rating {step}": () for step in fields.RATINGS}

    def cells(self, value: Any) -> dict[str, object] | None:
        if not isinstance(value, list):
            return None
        return dict(zip(self.headings(), map(fields.number_cell, value), strict=True))

    def read(self, cells: Cells) -> fields.Found:
        if filled := [cells[heading] for heading in self.headings() if heading in cells]:
            yield self.key, Cell.each(filled, Cell.number), filled[0]


class ScaleSheet:
    name = "Scales"
    note = (
        "What the ratings 1 to 5 stand for. Give five rising numbers, or choose Onisawa's formula, "
        "or leave the row blank."
    )
    _FIELDS = (_Anchors((), ""), Field((), "Formula", choices=("onisawa",), only_choices=True))

    def grid(self, source: Source) -> Grid:
        rows: dict[Key, dict[str, object]] = {}
        for name, info in Scales.model_fields.items():
            default = ", ".join(f"{anchor:g}" for anchor in info.default.anchors or ())
            meaning = f"{info.description} If blank: {default or 'onisawa'}."
            values = source.cells(("scales", name), self._FIELDS)
            rows["scales", name] = {"Scale": name, MEANING: meaning} | values
        entries = [replace(column, entry=True) for column in columns_of(self._FIELDS, rows)]
        columns = [Column("Scale"), *entries, Column(MEANING, 60)]
        return Grid(self.name, self.note, columns, rows, 0, 0, ("Scale", MEANING))

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, cells: Cells) -> None:
            key = ("scales", chosen(needed(row, "Scale"), Scales.model_fields, "a scale"))
            reading.claim(self.name, key, row["Scale"])
            reading.add_fields(key, self._FIELDS, cells)

        reading.each(
            reading.table(self.name, self._FIELDS, ["Scale"], [MEANING]), read_row, [MEANING]
        )


class LookupSheet:
    """Every setting that gives one value for each of the user's own words."""

    name = "Lookups"

    def grid(self, source: Source) -> Grid:
        lists = dict(_lookups())
        rows: dict[Key, dict[str, object]] = {}
        for heading, field in lists.items():
            for entry in source.get(*field.key) or {}:
                fits = Field((), "Entry").spell(entry) is not None
                if fits and (values := source.cells((*field.key, entry), [_as_value(field)])):
                    rows[*field.key, entry] = {"List": heading, "Entry": entry} | values
        note = "One entry a row, in any of these lists.\n" + "\n".join(
            f"{heading}. {field.help}" for heading, field in lists.items()
        )
        columns = [
            Column("List", 32, TEXT, list(lists)),
            Column("Entry", 40, TEXT),
            Column(VALUE, 50),
        ]
        return Grid(self.name, note, columns, rows, 0)

    def read(self, reading: Reading) -> None:
        lists = dict(_lookups())

        def read_row(row: Row, cells: Cells) -> None:
            field = lists[chosen(needed(row, "List"), lists, "one of the lists")]
            key = (*field.key, needed(row, "Entry").text())
            needed(row, VALUE)
            reading.claim(self.name, key, row["Entry"])
            reading.add_fields(key, [_as_value(field)], cells)

        reading.each(reading.table(self.name, (), ["List", "Entry", VALUE]), read_row)


def _lookups() -> Iterator[tuple[str, Field]]:
    for key, info in keys_of(StudyFile):
        member = member_of(info.annotation, dict)
        field = member and field_for(key, member, info.description or "")
        if field and len(field.headings()) == 1:
            yield heading_of(key), field


def _as_value(field: Field) -> Field:
    return replace(field, key=(), heading=VALUE)
