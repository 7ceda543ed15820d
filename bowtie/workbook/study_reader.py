"""A study from any table file: the product's own workbook, or a flat register."""

import hashlib
from pathlib import Path

from bowtie.errors import InputError
from bowtie.files.document import Document
from bowtie.tables.reading import parse_sheets, read_table_bytes
from bowtie.workbook.layout import is_study_workbook, read_grids
from bowtie.workbook.nesting import Nesting
from bowtie.workbook.register import read_register


def read_study(path: Path) -> Document:
    """The plain data of a study workbook or a flat register, with the cell of each value."""
    return parse_study(read_table_bytes(path), path)


def parse_study(content: bytes, path: Path) -> Document:
    sheets = parse_sheets(content, path)
    checksum = hashlib.sha256(content).hexdigest()
    reading = read_grids(sheets) if is_study_workbook(sheets) else read_register(sheets)
    nested = Nesting(reading.data(), reading.places)
    if faults := reading.faults + nested.faults:
        raise InputError(*faults)
    return Document(nested.data, path, nested.places, checksum)
