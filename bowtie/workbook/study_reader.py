"""A study from any table file: the product's own workbook, or a flat register."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from bowtie.files.document import Document
from bowtie.tables import Sheet
from bowtie.tables.reading import parse_sheets, read_table_bytes
from bowtie.workbook.layout import is_study_workbook, read_grids
from bowtie.workbook.nesting import Nesting
from bowtie.workbook.register import read_register


def read_study(path: Path) -> Document:
    """The plain data of a study workbook or a flat register, with the cell of each value.

    Cells that cannot be used are left out and listed in `faults`, which `build_study` raises.
    """
    content = read_table_bytes(path)
    return study_in(parse_sheets(content, path), hashlib.sha256(content).hexdigest())


def study_in(sheets: Sequence[Sheet], checksum: str = "") -> Document:
    reading = read_grids(sheets) if is_study_workbook(sheets) else read_register(sheets)
    nested = Nesting(reading.data(), reading.places)
    return Document(
        nested.data,
        sheets[0].path,
        nested.places,
        checksum,
        faults=(*reading.faults, *nested.faults),
        remarks=tuple(dict.fromkeys([*reading.remarks, *nested.remarks])),
    )
