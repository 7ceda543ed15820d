import io
from pathlib import Path

import openpyxl
from hypothesis import given
from hypothesis import strategies as st

from bowtie.tables.reading import parse_sheets
from bowtie.tables.sheet import stored_text
from bowtie.tables.writing import Column, add_table, new_workbook, workbook_bytes
from tests.bowtie.tables.samples import parts_of


def written(columns, rows, **options):
    book = new_workbook()
    add_table(book, "Data", columns, rows, **options)
    return workbook_bytes(book)


def test_text_that_looks_like_a_formula_stays_text():
    texts = ["=1+1", "+1", "-x", "@SUM(A1)", "#N/A"]
    content = written(["a"], [[text] for text in texts])
    cells = openpyxl.load_workbook(io.BytesIO(content))["Data"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in texts]
    assert b"<f>" not in parts_of(content)["xl/worksheets/sheet1.xml"]


@given(st.lists(st.text("a \x00\x07\r\n\t\uffff_x0041<&😀", max_size=12), max_size=20))
def test_any_text_is_read_back(texts):
    texts.append("_x0041_")
    (sheet,) = parse_sheets(written(["a"], [[text] for text in texts]), Path("t.xlsx"))
    assert [sheet.cell(row, 1).value for row in range(2, len(texts) + 2)] == [
        stored_text(text) for text in texts
    ]


def test_a_long_drop_down_refers_to_a_range():
    choices = [f"Barrier, number {n}" for n in range(500)]
    book = openpyxl.load_workbook(io.BytesIO(written([Column("a", choices=choices)], [[None]])))
    (rule,) = book["Data"].data_validations.dataValidation
    ((name, area),) = book.defined_names[rule.formula1].destinations
    assert [cell.value for (cell,) in book[name][area]] == choices


def test_only_entry_cells_stay_open_on_a_locked_sheet():
    content = written(["a", Column("b", entry=True)], [[1, 2]], locked=True, title="Title")
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Data"]
    assert sheet.protection.sheet
    assert [cell.protection.locked for cell in sheet[3]] == [True, False]
    assert sheet.freeze_panes == "A3"


def test_the_file_holds_no_time_of_writing():
    content = written(["a"], [[float("nan")]])
    assert content == written(["a"], [[float("nan")]])
    assert openpyxl.load_workbook(io.BytesIO(content)).properties.modified.year == 2000


def test_sheet_names_are_made_legal_and_unique():
    book = new_workbook()
    for _ in range(2):
        add_table(book, "a/b" + "c" * 40, ["x"], [])
    assert book.sheetnames == ["a b" + "c" * 28, "a b" + "c" * 23 + " (2)"]
