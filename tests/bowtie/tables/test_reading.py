import datetime as dt
from pathlib import Path

import pytest
import xlsxwriter
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from bowtie import InputError
from bowtie.tables import find_table, limits, read_sheets, table_files
from bowtie.tables.reading import parse_sheets
from tests.bowtie.tables.samples import ORDINARY, RELATIONS, ods, parts_of, rewritten, xlsx, zipped

DAY = dt.datetime(2025, 3, 4)


def rows_of(path):
    return read_sheets(path)[0].rows


@pytest.mark.parametrize("extension", ["xlsx", "ods", "xls"])
def test_every_format_gives_the_same_cells(extension):
    # Saved by LibreOffice. A4:A5 are merged, and B5, C5 and A6 hold =1/0, =2*3 and ="".
    sheet, old = read_sheets(Path(__file__).with_name(f"saved.{extension}"))
    assert "#DIV/0!" in sheet.cell(5, 2).fault.message
    sheet.rows[5][1] = "error"
    assert sheet.rows == {
        1: ["Title"],
        3: ["NA", "None", 1e-4],
        4: ["Größe  x", DAY, 0.05],
        5: ["Größe  x", "error", 6],
        6: [None, "a\nb"],
    }
    assert sheet.cell(4, 3).text() == "5%"
    assert (sheet.hidden, old.hidden) == (False, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_text_files(tmp_path, encoding, separator):
    text = 'Register, site A\r\n\r\nname~p\r\nPrüfung~"0,5"\r\n"a~""b""\r\nc"~NA~~\r\n'
    (tmp_path / "t.csv").write_bytes(text.replace("~", separator).encode(encoding))
    rows = rows_of(tmp_path / "t.csv")
    assert [rows[3], rows[4], rows[5]] == [
        ["name", "p"],
        ["Prüfung", "0,5"],
        [f'a{separator}"b"\nc', "NA"],
    ]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("a;b\n0,1;0,2\n0,3;0,4", ["0,3", "0,4"]),
        ("name, long;p, mean\nx, y;0,2\nz, w;0,4", ["z, w", "0,4"]),
        ("a,b\nx; y; z,1\nu; v; w,2", ["u; v; w", "2"]),
        ("a,b\n=A1-QM1,1", ["=A1-QM1", "1"]),
        ("sep=;\na,b;c\n", ["a,b", "c"]),
        ('a,b\r="007",2" pipe\r', ["007", '2" pipe']),
    ],
)
def test_the_separator_is_found(text, last):
    (sheet,) = parse_sheets(text.encode(), Path("t.csv"))
    assert list(sheet.rows.values())[-1] == last


def test_a_bare_decimal_comma_between_commas_is_not_read_as_zero():
    sheets = parse_sheets(b"name,p\nvalve,0,05\n", Path("t.csv"))
    with pytest.raises(InputError, match="row 2: this row has more cells than the header"):
        find_table(sheets, {"p": []}, required=["p"])


def test_an_unclosed_quote_does_not_swallow_rows():
    with pytest.raises(InputError, match=r"t.csv, row 2: a quotation mark"):
        parse_sheets(b'a,b\n1,"open\n2,3\n', Path("t.csv"))


def test_the_1904_date_system(tmp_path):
    def change(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904

    # 44258 days after 1 January 1904; the second cell has lost its date format.
    sheet = read_sheets(xlsx(tmp_path / "t.xlsx", [DAY, 44258], change=change))[0]
    assert [cell.moment() for cell in sheet.cells()] == [DAY, DAY]
    book = xlwt.Workbook()
    book.dates_1904 = True
    book.add_sheet("Data").write(0, 0, 44258, xlwt.easyxf(num_format_str="DD.MM.YY"))
    book.save(tmp_path / "t.xls")
    assert rows_of(tmp_path / "t.xls") == {1: [DAY]}


def test_a_wrong_dimension_and_cells_without_addresses(tmp_path):
    path = xlsx(tmp_path / "t.xlsx", ["a", "b"], [1, 2])
    rewritten(path, ('ref="A1:B2"', 'ref="A1"'), (' r="B2"', ""), (' r="2"', ""))
    assert rows_of(path) == {1: ["a", "b"], 2: [1, 2]}


def test_strict_ooxml(tmp_path):
    path = rewritten(
        xlsx(tmp_path / "t.xlsm", ["a", 7]),
        (ORDINARY, "http://purl.oclc.org/ooxml/spreadsheetml/main"),
        (RELATIONS, "http://purl.oclc.org/ooxml/officeDocument/relationships"),
        ('t="n"><v>7<', 't="d"><v>2025-03-04<'),
    )
    assert rows_of(path) == {1: ["a", DAY]}


def test_rich_text_is_joined_and_formats_with_letters_are_not_dates(tmp_path):
    def change(sheet):
        sheet["B1"].number_format = '[Red]0.0" days";0.0\\m'
        sheet["C1"].number_format = "0.00E+00"

    text = CellRichText("H", TextBlock(InlineFont(vertAlign="subscript"), "2"), "S")
    assert rows_of(xlsx(tmp_path / "t.xlsx", [text, 3, 4], change=change)) == {1: ["H2S", 3, 4]}


def test_a_formula_that_was_never_calculated_is_neither_blank_nor_zero(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "zero.xlsx") as stores_zero:
        stores_zero.add_worksheet("Data").write("B1", "=1+1")
    stores_empty_text = xlwt.Workbook()
    stores_empty_text.add_sheet("Data").write(0, 1, xlwt.Formula("1+1"))
    stores_empty_text.save(tmp_path / "t.xls")
    xlsx(tmp_path / "t.xlsx", [None, "=1+1"])
    (tmp_path / "t.csv").write_text("a,=SUM(A1:A2)\n", encoding="utf-8")
    cells = '<table:table-cell/><table:table-cell table:formula="of:=1+1"/>'
    (tmp_path / "t.ods").write_bytes(ods(f"<table:table-row>{cells}</table:table-row>"))
    assert len(table_files(tmp_path)) == 5
    for path in table_files(tmp_path):
        with pytest.raises(InputError, match=r"B1: this cell has a formula with no stored value"):
            read_sheets(path)[0].cell(1, 2).number()


def test_an_error_that_was_exported_as_text():
    (sheet,) = parse_sheets(b"a;b\n#DIV/0!;#NV\n#1 pump;#", Path("t.csv"))
    assert [bool(cell.fault) for cell in sheet.cells()] == [False, False, True, True, False, False]


def test_lock_files_are_passed_over(tmp_path):
    for name in ("b.XLSX", "a.csv", "~$b.xlsx", ".~lock.a.csv#", "._b.xlsx", "notes.docx"):
        (tmp_path / name).write_bytes(b"x")
    assert [path.name for path in table_files(tmp_path)] == ["a.csv", "b.XLSX"]
    with pytest.raises(InputError, match="lock file"):
        read_sheets(tmp_path / "~$b.xlsx")


def test_files_that_cannot_be_read_are_refused_by_cause(tmp_path):
    whole = xlsx(tmp_path / "t.xlsx", ["a"]).read_bytes()
    parts = parts_of(whole)
    sheet = "xl/worksheets/sheet1.xml"
    container = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
    row = '<table:table-cell table:number-columns-repeated="9000" office:string-value="x"/>'
    cases = [
        (whole[:-200], "truncated"),
        (container, "truncated"),
        (b"", "empty"),
        (container + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"META-INF/manifest.xml": "<m><manifest:encryption-data/></m>"}), "password"),
        (zipped(parts | {sheet: bytes(31_000_000)}), "unpacks to 31 MB"),
        (zipped(parts | {sheet: b'<!DOCTYPE a [<!ENTITY b "c">]>' + parts[sheet]}), "damaged"),
        (zipped({"xl/workbook.bin": ""}), "xlsb"),
        (b"<html><table>", "web page"),
        (
            ods(f'<table:table-row table:number-rows-repeated="999999">{row}</table:table-row>'),
            f"{limits.MOST_CELLS:,} cells",
        ),
    ]
    for content, cause in cases:
        with pytest.raises(InputError, match=f"t.xlsx: .*{cause}"):
            parse_sheets(content, Path("t.xlsx"))


def test_an_xls_whose_sectors_form_a_loop_is_refused():
    content = bytearray(Path(__file__).with_name("saved.xls").read_bytes())
    # The header says where the directory and the table of next sectors are.
    directory, table = (int.from_bytes(content[at : at + 4], "little") for at in (48, 76))
    entry = 512 * (table + 1) + 4 * directory
    content[entry : entry + 4] = directory.to_bytes(4, "little")
    with pytest.raises(InputError, match="damaged"):
        parse_sheets(bytes(content), Path("t.xls"))


def test_a_text_export_that_is_called_xls():
    assert parse_sheets(b"a\tb\n", Path("export.xls"))[0].rows == {1: ["a", "b"]}
