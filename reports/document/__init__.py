"""One description of a report, written as HTML, PDF or Word."""

from reports.document.blocks import (
    Block,
    Bullets,
    Cell,
    Facts,
    Figure,
    Heading,
    Note,
    Paragraph,
    Ref,
    Report,
    Span,
    Table,
    Text,
    Tone,
)
from reports.document.formats import format_of, render, write_document

__all__ = [
    "Block",
    "Bullets",
    "Cell",
    "Facts",
    "Figure",
    "Heading",
    "Note",
    "Paragraph",
    "Ref",
    "Report",
    "Span",
    "Table",
    "Text",
    "Tone",
    "format_of",
    "render",
    "write_document",
]
