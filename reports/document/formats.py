"""The choice of a writer by a file's extension."""

from pathlib import Path

from bowtie.errors import InputError
from bowtie.files.disk import write_file
from reports.document.blocks import Report

_FORMATS = {".pdf": "pdf", ".docx": "docx", ".html": "html", ".htm": "html"}


def format_of(path: Path) -> str:
    """`pdf`, `docx` or `html`."""
    if path.suffix.lower() not in _FORMATS:
        raise InputError.at(
            path, "a report is written as PDF, Word or HTML. End the name in .pdf, .docx or .html."
        )
    return _FORMATS[path.suffix.lower()]


def render(report: Report, format: str) -> bytes:
    """The content of the file."""
    if format == "pdf":
        from reports.document.pdf import pdf_bytes

        return pdf_bytes(report)
    if format == "docx":
        from reports.document.word import word_bytes

        return word_bytes(report)
    from reports.document.html import html_text

    return html_text(report).encode("utf-8")


def write_document(report: Report, path: Path, *, force: bool = False) -> None:
    write_file(path, render(report, format_of(path)), overwrite=force)
