"""The sheets with one row for each item of a kind: threats, barriers, consequences and so on."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pydantic import BaseModel

from bowtie.errors import did_you_mean
from bowtie.files.document import Key
from bowtie.schema import elements
from bowtie.schema.study_file import StudyFile
from bowtie.tables import Cell, Row
from bowtie.tables.column import TEXT, Column
from bowtie.workbook.fields import Cells, Field
from bowtie.workbook.grid import Grid, Source, columns_of
from bowtie.workbook.nesting import FACTORS
from bowtie.workbook.reading import Reading, needed
from bowtie.workbook.schema_fields import (
    fields_of,
    heading_of,
    ids_on,
    keys_of,
    member_of,
    section_in,
)

ID = Field(
    (), "ID", "A short name, by which other sheets refer to this row.", width=22, aliases=("Code",)
)
_LAST = ("description", "source")


@dataclass(frozen=True)
class ElementSheet:
    name: str
    key: Key
    model: type[BaseModel]
    note: str
    first: tuple[str, ...] = ("name",)
    """The keys that come first, in this order."""

    @cached_property
    def fields(self) -> list[Field]:
        def position(field: Field) -> int:
            name = field.key[0]
            return self.first.index(name) if name in self.first else 100 + (name in _LAST)

        return sorted(fields_of(self.model), key=position)

    def grid(self, source: Source) -> Grid:
        rows = {
            (*self.key, name): {ID.heading: name} | source.row((*self.key, name), self.fields)
            for name in source.get(*self.key) or {}
        }
        columns = columns_of([ID, *self.fields], rows)
        frozen = 1 + ("name" in self.model.model_fields)
        return Grid(self.name, self.note, columns, rows, frozen, ids_of=str(self.key[-1]))

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, cells: Cells) -> None:
            cell, name = self._identity(row)
            reading.add_item(self.name, (*self.key, name), cell)
            reading.add_fields((*self.key, name), self.fields, cells)

        reading.each(reading.table(self.name, [ID, *self.fields], self._required()), read_row)

    def _required(self) -> list[str]:
        return [ID.heading]

    def _identity(self, row: Row) -> tuple[Cell, str]:
        """An item without an ID goes by its name."""
        named = row[ID.heading].blank and not row["Name"].blank
        cell = row["Name"] if named else needed(row, ID.heading)
        return cell, cell.text()


class _EscalationSheet(ElementSheet):
    @cached_property
    def fields(self) -> list[Field]:
        barrier = Field(("barrier",), "Barrier", "The barrier that it defeats.", ids_on("barriers"))
        return [barrier, *super().fields]

    def _required(self) -> list[str]:
        return ["Barrier"]

    def _identity(self, row: Row) -> tuple[Cell, str]:
        barrier = needed(row, "Barrier")
        if row[ID.heading].blank:
            return barrier, f"{barrier.text()} (row {row.number})"
        return row[ID.heading], row[ID.heading].text()


class SofteningSheet:
    """The severity that is left when a recovery barrier holds but does not stop the harm."""

    name = "Softening"
    note = (
        "For a recovery barrier that only softens a consequence: the severity that is left when it "
        "holds. List the barrier on the consequence's row too."
    )

    @cached_property
    def fields(self) -> list[Field]:
        return fields_of(elements.SeverityRatings)

    def grid(self, source: Source) -> Grid:
        rows: dict[Key, dict[str, object]] = {}
        for name in source.get("consequences") or {}:
            for barrier in source.get("consequences", name, "reduced_severity") or {}:
                key = ("consequences", name, "reduced_severity", barrier)
                rows[key] = {"Consequence": name, "Barrier": barrier} | source.row(key, self.fields)
        pair = [
            Column(heading, 24, TEXT, ids_on(f"{heading.lower()}s"), only_choices=False)
            for heading in ("Consequence", "Barrier")
        ]
        return Grid(self.name, self.note, pair + columns_of(self.fields, rows), rows, 2)

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, cells: Cells) -> None:
            name = defined(reading, needed(row, "Consequence"), "consequences")
            barrier = needed(row, "Barrier")
            key = ("consequences", name, "reduced_severity", barrier.text())
            reading.add_item(self.name, key, barrier)
            reading.add_fields(key, self.fields, cells)

        reading.each(reading.table(self.name, self.fields, ["Consequence", "Barrier"]), read_row)


def defined(reading: Reading, cell: Cell, section: str) -> str:
    """The id in a cell, which must be that of an item of the section."""
    known = reading.members(section)
    if cell.text() in known:
        return cell.text()
    cure = did_you_mean(cell.text(), map(str, known), "Add it there, or clear this row.")
    raise cell.error(
        f'"{cell.text()[:60]}" is not the ID of any of the {section.replace("_", " ")}. {cure}'
    )


_VALUE = "Give each one value: a rating, {}. Experts' ratings go on the sheet Ratings."
BOW_TIE = (
    ElementSheet(
        "Threats",
        ("threats",),
        elements.Threat,
        "What can cause the top event, each with its preventive barriers in order. "
        + _VALUE.format("a frequency per year, a probability, a structural problem or a gate"),
        ("name", "category", "rating", "frequency", "structural", "barriers", "probability"),
    ),
    ElementSheet(
        "Barriers",
        ("barriers",),
        elements.Barrier,
        "Every barrier once, however many lines it stands on. Its value is that of its failure. "
        + _VALUE.format("a probability, equipment data, a structural problem or a gate"),
        ("name", "type", "owner", "criticality", "rating", "probability", "performance"),
    ),
    ElementSheet(
        "Consequences",
        ("consequences",),
        elements.Consequence,
        "What the top event can lead to, each with its severity from 1 to 5 and its recovery "
        "barriers in order. Given is the chance of a further condition, such as ignition.",
        ("name", "severity", "barriers", "given"),
    ),
    _EscalationSheet(
        "Escalation",
        (FACTORS,),
        elements.EscalationFactor,
        "Conditions that defeat a barrier unless one of their controls holds. A control is a row "
        "on the sheet Barriers. The ID is needed only to rate the factor on the sheet Ratings.",
        ("name", "rating", "probability", "event", "controls"),
    ),
    ElementSheet(
        "Events",
        ("events",),
        elements.Event,
        "Basic events and gates that other rows refer to as an input, an escalation factor or a "
        "condition. An event that is used in several places counts once.",
        ("name", "rating", "probability", "frequency", "gate", "inputs", "min", "dependence"),
    ),
    ElementSheet(
        "Common causes",
        ("common_causes",),
        elements.CommonCause,
        "Barriers that tend to fail together. A dependence of 0 is none, and 1 is full.",
    ),
)
EXPERTS = ElementSheet(
    "Experts",
    ("experts",),
    elements.Expert,
    "The panel. Each expert's ID heads a column on the sheet Ratings.",
)


def further_lists() -> Iterator[ElementSheet]:
    """A sheet for every other list of sections in the schema, named after its key."""
    known = {sheet.key for sheet in (*BOW_TIE, EXPERTS)}
    for key, info in keys_of(StudyFile):
        member = member_of(info.annotation, dict)
        if key not in known and member and (model := section_in(member)):
            note = (model.__doc__ or info.description or "").split("\n")[0].replace("`", "")
            yield ElementSheet(heading_of(key).replace(":", "")[:31], key, model, note)
