"""The zip archive of XML parts that .xlsx and .ods files are, opened within limits."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO
from xml.parsers import expat

from bowtie.errors import InputError
from bowtie.tables import limits

Attributes = dict[str, str]
_MOST_PARTS = 20_000
_CHUNK = 1 << 20
_LONGEST_TAG = 8 * _CHUNK
# Real sheets shrink to a tenth or a fiftieth; only filler shrinks further and is still large.
_HIGHEST_RATIO, _SMALL_BYTES = 120, 30_000_000


class LocalNames(dict[str, str]):
    """Tags without their prefix, so that strict and ordinary files read alike."""

    def __missing__(self, tag: str) -> str:
        self[tag] = tag.rpartition(":")[2]
        return self[tag]


class Archive:
    def __init__(self, content: bytes, path: Path) -> None:
        self.path = path
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        entries = self._zip.infolist()
        self.parts = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}
        # The zip module never gives more than an entry's declared size.
        unpacked = sum(entry.file_size for entry in entries)
        limit = min(limits.MOST_UNPACKED_BYTES, max(_SMALL_BYTES, _HIGHEST_RATIO * len(content)))
        if unpacked > limit or len(entries) > _MOST_PARTS:
            raise InputError.at(
                path,
                f"the workbook unpacks to {unpacked / 1e6:,.0f} MB in {len(entries):,} parts; the "
                f"limit for a file of its size is {limit / 1e6:,.0f} MB in {_MOST_PARTS:,} parts. "
                "Copy the tables to a new workbook, or split them.",
            )
        if any(entry.flag_bits & 1 for entry in entries):
            raise password_error(path)

    def __contains__(self, part: str) -> bool:
        return part.lower() in self.parts

    def open(self, part: str) -> IO[bytes]:
        return self._zip.open(self.parts[part.lower()])

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Stream one part through the handlers."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_document_type
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text
        given = 0
        with self.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                parser.Parse(chunk, False)
                given += len(chunk)
                if given - parser.CurrentByteIndex > _LONGEST_TAG:
                    raise ValueError("a tag without end")
        parser.Parse(b"", True)

    def elements(self, part: str, *names: str) -> list[tuple[str, Attributes]]:
        """The named elements of a small part, in order, with prefixes dropped."""
        local = LocalNames()
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if local[tag] in names:
                found.append((local[tag], {local[key]: attributes[key] for key in attributes}))
                if len(found) > limits.MOST_ROWS:
                    raise ValueError("too many elements")

        if part in self:
            self.parse(part, start)
        return found


def password_error(path: Path) -> InputError:
    return InputError.at(
        path,
        "the file is protected by a password. Open it, remove the password (in Excel: File, Info, "
        "Protect Workbook, Encrypt with Password) and save it again.",
    )


def _refuse_document_type(*_: object) -> None:
    """No spreadsheet declares one, and its entities could expand without bound."""
    raise ValueError("a document type declaration")
