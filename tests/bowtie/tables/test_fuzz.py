"""Damaged and random input gives cells or an InputError, and nothing else."""

import datetime as dt
import io
import random
import re
from contextlib import suppress
from pathlib import Path

import xlwt

from bowtie import InputError
from bowtie.tables import date_order, find_table
from bowtie.tables.reading import parse_sheets
from tests.bowtie.tables.samples import ods, parts_of, xlsx, zipped

ROWS = [["name", "p", "date"], ["a", 0.5, dt.datetime(2025, 3, 4)], ["b", "1,5", "1/2/25"]]
PIECES = [
    *'0123456789.,;-+eE%/: "\n\t=#^²٣\xa0',
    "1e999",
    "nan",
    "-1",
    "9" * 30,
    "Feb",
    " to ",
    "10^",
]
ODS_ROW = (
    '<table:table-row table:number-rows-repeated="2"><table:table-cell office:value-type="float" '
    'office:value="1" table:number-rows-spanned="2"/><table:table-cell office:value-type="date" '
    'office:date-value="2025-03-04"/><table:table-cell office:value-type="time" '
    'office:time-value="PT1H"/><table:table-cell><text:p>name<text:s text:c="2"/></text:p>'
    "</table:table-cell></table:table-row>"
)


def junk(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(0, 6)))


def with_other_bytes(content, rng):
    content = bytearray(content[: rng.choice([len(content), rng.randrange(len(content))]) + 1])
    for _ in range(rng.randint(1, 6)):
        content[rng.randrange(len(content))] = rng.choice([0, 255, rng.randrange(256)])
    return bytes(content)


def with_other_values(content, rng):
    """Sound XML in a sound archive, so that the damage reaches the parsers."""
    parts = parts_of(content)
    name = rng.choice(
        [name for name in parts if re.search("sheet1|content.xml|workbook|styles", name)]
    )
    pieces = re.split(r'((?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<))', parts[name].decode())
    for _ in range(rng.randint(1, 3)):
        pieces[rng.randrange(1, len(pieces), 2)] = junk(rng).replace('"', "")
    return zipped(parts | {name: "".join(pieces)})


def use(content, name):
    """Whether the file could be opened."""
    try:
        sheets = parse_sheets(content, Path(name))
    except InputError as error:
        assert str(error).startswith(name)
        return False
    cells = [cell for sheet in sheets for cell in sheet.cells()][:200]
    uses = [lambda: find_table(sheets, {"name": []}, required=["name"]).faults()]
    uses += [lambda: date_order(cells)]
    for cell in cells:
        uses += [cell.text, cell.number, cell.date, cell.yes_no, lambda c=cell: c.rating(1, 5)]
    for each in uses:
        with suppress(InputError):
            each()
    return True


def fuzz(folder, seed, rounds):
    rng = random.Random(seed)
    book, old = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("Data").write_merge(0, 1, 0, 0, "name")
    book.save(old)
    new = xlsx(folder / "t.xlsx", *ROWS, change=lambda s: s.merge_cells("A2:A3")).read_bytes()
    opened = []
    for _ in range(rounds):
        opened += [
            use(with_other_bytes(old.getvalue(), rng), "t.xls"),
            use(with_other_bytes(new, rng), "t.xlsx"),
            use(with_other_values(new, rng), "t.xlsx"),
            use(with_other_values(ods(ODS_ROW), rng), "t.ods"),
            use("\n".join(f"{junk(rng)};{junk(rng)}" for _ in range(9)).encode(), "t.csv"),
            use(rng.randbytes(rng.randint(1, 40)), "t.csv"),
        ]
    return opened


def test_nothing_but_clean_refusals(tmp_path):
    opened = fuzz(tmp_path, seed=1, rounds=60)
    assert 0.2 < sum(opened) / len(opened) < 0.8
