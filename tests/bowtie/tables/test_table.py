import pytest

from bowtie import InputError
from bowtie.tables import find_table, find_tables
from bowtie.tables.sheet import UNCALCULATED
from tests.bowtie.tables.samples import sheet_of

COLUMNS = {"barrier": ["safeguard"], "test date": ["date"], "note": []}


def read(*sheets):
    table = find_table(sheets, COLUMNS, required=["barrier", "test date"])
    return [tuple(row[name].text() for name in COLUMNS) for row in table]


def test_the_header_is_found_under_a_title_in_any_order_and_spelling():
    header = [None, "Extra", " TEST\xa0_Date (ISO):", None, "Safeguard"]
    rows = [["Barrier"], [], header, [None, "x", 1, None, " valve\u200b"], [], header]
    assert read(sheet_of(*rows, [None, None, 2, None, "None"])) == [
        ("valve", "1", ""),
        ("None", "2", ""),
    ]


def test_a_name_goes_before_an_alias():
    assert read(sheet_of(["date", "barrier", "test date"], [1, "a", 2])) == [("a", "2", "")]


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match=r'Data, row 1: .* no column "barrier". Is it "Barier"'):
        read(sheet_of(["date", "Barier"]))


def test_a_doubled_column_is_refused():
    with pytest.raises(InputError, match=r'C1: this is a second column for "barrier"'):
        read(sheet_of(["barrier", "date", "Barrier"]))


def test_a_second_sheet_is_never_dropped_in_silence():
    one, other = (sheet_of(["barrier", "date"], [name, 1], name=name) for name in "ab")
    with pytest.raises(InputError, match='"a", "b" each hold'):
        read(one, other)
    assert len(find_tables([one, other], COLUMNS, required=["barrier"])) == 2
    one.hidden = True
    assert read(one, other) == [("b", "1", "")]


def test_only_the_wanted_columns_have_faults():
    sheet = sheet_of(["barrier", "mine"], [UNCALCULATED, UNCALCULATED])
    faults = find_table(sheet, COLUMNS, required=["barrier"]).faults()
    assert [fault.place for fault in faults] == ["t.xlsx, Data!A2"]
