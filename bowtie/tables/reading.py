"""Any table file into sheets. The content decides the format, whatever the name says."""

from pathlib import Path

from bowtie.errors import InputError
from bowtie.files.disk import read_bytes
from bowtie.tables import limits
from bowtie.tables.archive import Archive
from bowtie.tables.delimited import read_delimited
from bowtie.tables.ods import read_ods
from bowtie.tables.sheet import Sheet
from bowtie.tables.xlsx import read_xlsx

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LOCK_FILES = ("~$", ".")


def table_files(folder: Path) -> list[Path]:
    """The tables in a folder, by name, without lock files and hidden files."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError.at(
            folder, f"the folder cannot be read ({error.strerror}). Check its name."
        ) from None
    return [
        path
        for path in paths
        if path.suffix.lower() in SUFFIXES
        and not path.name.startswith(_LOCK_FILES)
        and path.is_file()
    ]


def read_sheets(path: Path) -> list[Sheet]:
    """Every sheet of a workbook, hidden ones too, or the one sheet of a text file."""
    return parse_sheets(read_table_bytes(path), path)


def read_table_bytes(path: Path) -> bytes:
    """A table file's content, for a caller that also wants its checksum."""
    if path.name.startswith("~$"):
        raise InputError.at(
            path,
            "this is the lock file that Excel keeps while a workbook is open. Name the workbook.",
        )
    return read_bytes(path, limit=limits.MOST_FILE_BYTES)


def parse_sheets(content: bytes, path: Path) -> list[Sheet]:
    """The sheets in a file's content."""
    if not content:
        raise InputError.at(path, "the file is empty. Save or fetch it again.")
    allowance = limits.Allowance(path)
    if not content.startswith((_ZIP, _COMPOUND_FILE)):
        _refuse_other_content(content, path)
        return [read_delimited(content, path, allowance)]
    try:
        sheets = _workbook_sheets(content, path, allowance)
    except InputError:
        raise
    except Exception as error:
        # Damage surfaces from zip, zlib, XML and xlrd as a dozen kinds of exception.
        raise _damaged(path) from error
    if not 0 < len(sheets) <= limits.MOST_SHEETS:
        raise InputError.at(
            path,
            f"the file has {len(sheets):,} sheets, and a workbook needs from 1 to "
            f"{limits.MOST_SHEETS:,}. Check that it is the right file, and save it as .xlsx.",
        )
    for sheet in sheets:
        sheet.spread_merged(allowance)
    return sheets


def _workbook_sheets(content: bytes, path: Path, allowance: limits.Allowance) -> list[Sheet]:
    if content.startswith(_COMPOUND_FILE):
        from bowtie.tables.xls import read_xls

        return read_xls(content, path, allowance)
    archive = Archive(content, path)
    if "xl/workbook.bin" in archive:
        raise InputError.at(path, "a binary workbook (.xlsb) cannot be read. Save it as .xlsx.")
    reader = read_ods if "META-INF/manifest.xml" in archive else read_xlsx
    return reader(archive, allowance)


def _refuse_other_content(content: bytes, path: Path) -> None:
    start = content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    if start.startswith((b"<?xml", b"<html", b"<!doctype", b"<table", b"mime-version", b"%pdf")):
        raise InputError.at(
            path,
            "this is a web page, XML or PDF, whatever its name says. Open it in Excel and save it "
            "as .xlsx.",
        )
    if path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        raise _damaged(path)


def _damaged(path: Path) -> InputError:
    return InputError.at(
        path,
        "the workbook is damaged or truncated (cut short). Fetch it again, or open it in Excel and "
        "save it as .xlsx.",
    )
