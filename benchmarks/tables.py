"""Reading a table grows linearly with its rows, in every format. openpyxl is the peer."""

import datetime as dt
import random
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import openpyxl
import xlsxwriter

from benchmarks.timing import cpu_seconds, verdict
from bowtie.tables import date_order, find_table, read_sheets

HEADER = ("date", "barrier", "result", "value", "note")
FEW, MANY = 10_000, 100_000


def made_up_rows(count: int) -> list[tuple[object, ...]]:
    rng = random.Random(0)
    return [
        (
            f"{dt.date(2015, 1, 1) + dt.timedelta(rng.randrange(3650)):%d.%m.%Y}",
            f"barrier {rng.randrange(200)}",
            rng.choice(["pass", "fail"]),
            round(rng.random(), 5),
            f"work order {number}",
        )
        for number in range(count)
    ]


def write_csv(path: Path, rows: list[tuple[object, ...]]) -> None:
    lines = (";".join(map(str, row)) for row in [HEADER, *rows])
    path.write_text("\n".join(lines), encoding="utf-8")


def write_xlsx(path: Path, rows: list[tuple[object, ...]]) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, *rows]):
            sheet.write_row(number, 0, row)


def write_ods(path: Path, rows: list[tuple[object, ...]]) -> None:
    def cell(value: object) -> str:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        shown = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{shown}</table:table-cell>"

    lines = (
        f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in [HEADER, *rows]
    )
    table = f'<table:table table:name="Data">{"".join(lines)}</table:table>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{table}</office:spreadsheet>")


def read(path: Path, count: int) -> None:
    """Open the file, find the header, and convert a date, a text and a number in each row."""
    table = find_table(read_sheets(path), dict.fromkeys(HEADER, ()), required=HEADER)
    order = date_order(table.cells("date"))
    rows = [(r["date"].date(order), r["barrier"].text(), r["value"].number()) for r in table]
    assert len(rows) == count


def load_with_openpyxl(path: Path) -> None:
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    list(book.active.values)
    book.close()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for suffix, write in ((".csv", write_csv), (".ods", write_ods), (".xlsx", write_xlsx)):
            seconds = {}
            for count in (FEW, MANY):
                path = Path(folder) / f"{count}{suffix}"
                write(path, made_up_rows(count))
                seconds[count] = cpu_seconds(partial(read, path, count))
            print(f"{suffix}: {seconds[FEW]:.2f} s for {FEW:,} rows, then {seconds[MANY]:.2f} s")
            verdict(
                f"{suffix}: time for ten times the rows", seconds[MANY] / seconds[FEW], at_most=12
            )
        ours = cpu_seconds(partial(read_sheets, path), repeats=2)
        peer = cpu_seconds(partial(load_with_openpyxl, path), repeats=2)
        verdict(".xlsx: loading, over openpyxl's read-only mode", ours / peer, at_most=1)


if __name__ == "__main__":
    main()
