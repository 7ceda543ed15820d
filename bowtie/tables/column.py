"""How a column is written. It stands apart so that a reader need not load openpyxl."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

LONGEST_TEXT = 32_767
"""The characters that one Excel cell holds."""
TEXT = "@"
"""The number format under which Excel leaves an entry such as 2-3 as it was typed."""

_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_HALF_CHARACTER = re.compile(r"[\ud800-\udfff]")


@dataclass(frozen=True)
class Column:
    heading: str
    width: float | None = None
    """In characters; by default it follows the content."""
    number_format: str = "General"
    choices: Sequence[object] | str = ()
    """The entries of a drop-down, or a reference to them such as `Barriers!$A$5:$A$500`."""
    only_choices: bool = True
    help: str = ""
    """Shown while a cell of the column is selected."""
    entry: bool = False
    """Tinted, and left open when the sheet is locked."""
    hidden: bool = False
    centred: bool = False


def escaped(text: str) -> str:
    """Text as a workbook stores it, with control characters spelled as in _x0007_."""
    text = _HALF_CHARACTER.sub("\ufffd", text)
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
