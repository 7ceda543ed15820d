"""A file's content as plain data, with the place in the file that each part came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bowtie.errors import Finding, InputError

Key = tuple[str | int, ...]
"""The way to a value, such as `("threats", "packer", "barriers", 0)`."""

FORMAT = 1


@dataclass(frozen=True)
class Document:
    """Mappings, lists, texts and numbers, whether they were typed in YAML or in a workbook."""

    data: dict[str, Any]
    path: Path
    places: Mapping[Key, str] = field(default_factory=dict)
    checksum: str = ""
    """SHA-256 of the file."""
    faults: tuple[Finding, ...] = ()
    """Values that the reader could not use, and left out of `data`."""
    remarks: tuple[Finding, ...] = ()
    """Warnings from the reader, such as a column that it passed over."""

    def place(self, key: Key) -> str:
        """Where the value stands, or else the nearest thing that holds it."""
        for length in range(len(key), 0, -1):
            if key[:length] in self.places:
                return self.places[key[:length]]
        return self.places.get((), str(self.path))

    def finding(self, key: Key, message: str) -> Finding:
        """A message about the value at `key`."""
        return Finding(self.place(key), message)

    def check_format(self) -> None:
        """Refuse a file from a later release before its unknown keys confuse anyone."""
        version = self.data.get("format", FORMAT)
        if isinstance(version, bool) or not isinstance(version, int) or version < 1:
            message = f"format must be a whole number from 1 up. Write format: {FORMAT}."
            raise InputError(self.finding(("format",), message))
        if version > FORMAT:
            message = (
                f"this file has format {version}, and this release reads up to format {FORMAT}. "
                "Install a newer bowtie-suite."
            )
            raise InputError(self.finding(("format",), message))
