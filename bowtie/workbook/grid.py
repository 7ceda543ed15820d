"""A study on its way into sheets: rows of values by heading, and what has not found a place yet."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from bowtie.files.document import Key
from bowtie.tables.column import Column
from bowtie.workbook.fields import BY_EXPERTS, Field

ABSENT: Any = object()


def value_at(data: Any, key: Key) -> Any:
    """The value at a key, or ABSENT."""
    for part in key:
        if not isinstance(data, dict | list):
            return ABSENT
        if part not in (data if isinstance(data, dict) else range(len(data))):
            return ABSENT
        data = data[part]  # type: ignore[index]
    return data


class Source:
    """A study's data. It notes what the sheets take, so that the rest is never dropped."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self._taken: set[Key] = set()
        self._with_rows: set[Key] = set()

    def get(self, *key: str | int) -> Any:
        value = value_at(self.data, key)
        return None if value is ABSENT else value

    def cells(self, key: Key, fields: Iterable[Field]) -> dict[str, object]:
        """What the fields can hold of the values under a key."""
        row: dict[str, object] = {}
        for each in fields:
            value = value_at(self.data, (*key, *each.key))
            if value is not ABSENT and (cells := each.cells(value)) is not None:
                row |= cells
                self._taken.add((*key, *each.key))
            elif each.key[-1:] == ("rating",) and self.get(*key, *each.key[:-1], "ratings"):
                row[each.heading] = BY_EXPERTS
        return row

    def row(self, key: Key, fields: Iterable[Field]) -> dict[str, object]:
        """The same for an item that exists by having a row, even if the row is empty."""
        self._with_rows.add(key)
        return self.cells(key, fields)

    def rest(self, key: Key = ()) -> Iterator[tuple[Key, Any]]:
        """The values that no sheet has taken."""
        if key in self._taken:
            return
        value = value_at(self.data, key)
        is_numbers = isinstance(value, list) and all(isinstance(v, int | float) for v in value)
        if value and isinstance(value, dict | list) and not (is_numbers and len(value) <= 5):
            for part in value if isinstance(value, dict) else range(len(value)):
                yield from self.rest((*key, part))
        elif key not in self._with_rows:
            yield key, value


@dataclass
class Grid:
    """One sheet's table."""

    name: str
    note: str
    columns: list[Column]
    rows: Mapping[Key, Mapping[str, object]]
    """By the key of what each row stands for."""
    frozen_columns: int = 1
    spare_rows: int = 15
    explanatory: tuple[str, ...] = ()
    """The headings of columns that are there to be looked at, and are not read."""
    row_formats: Mapping[Key, Column] = field(default_factory=dict)
    """On a sheet with one kind of value a row, the format and choices of its column Value."""
    ids_of: str = ""
    """The section whose ids stand in the first column."""


def columns_of(fields: Iterable[Field], rows: Mapping[Key, Mapping[str, object]]) -> list[Column]:
    used = {heading for row in rows.values() for heading in row}
    return [column for each in fields for column in each.columns(used)]
