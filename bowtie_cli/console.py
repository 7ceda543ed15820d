"""What commands print. Results go to standard output, all else to standard error."""

import codecs
import json
import re
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 2.0
_NARROWEST = 20
_SIGNS = str.maketrans({"≥": ">=", "≤": "<=", "−": "-", "β": "beta", "‰": "permille"})
SPELL_OUT = "bowtie-spell-out"
"""How a console with a narrow code page shows what it lacks: H₂ as H2, and ? as a last resort."""


def _spell_out(error: Any) -> tuple[str, int]:
    plain = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(_SIGNS))
    letters = "".join(sign for sign in plain if not unicodedata.combining(sign))
    return letters.encode("ascii", "replace").decode("ascii"), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def say(text: str = "") -> None:
    """Print a result."""
    print(_CONTROL.sub(" ", text))


def warn(text: object) -> None:
    """Print a warning, an error or progress."""
    print(_CONTROL.sub(" ", str(text)), file=sys.stderr, flush=True)


def print_json(document: Any) -> None:
    """Print strict JSON in ASCII, which survives any console and any pipe."""
    print(json.dumps(document, indent=1, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], widest: int = 56) -> None:
    """Print aligned columns, cutting a cell that is longer than `widest`.

    In a window that is too narrow, the last column wraps within itself.
    """
    table = [[" ".join(str(cell).split()) for cell in row] for row in (header, *rows)]
    table = [[c if len(c) <= widest else c[: widest - 3] + "..." for c in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    indent = sum(widths[:-1]) + 2 * len(widths[:-1])
    room = shutil.get_terminal_size().columns - 1 - indent
    if sys.stdout.isatty() and room >= _NARROWEST:
        widths[-1] = min(widths[-1], room)
    table.insert(1, ["-" * width for width in widths])
    for row in table:
        row[-1] = ("\n" + " " * indent).join(textwrap.wrap(row[-1], widths[-1] or 1))
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def progress() -> Callable[[str], None]:
    """A callback for the library's progress messages. Quick work stays silent."""
    last = time.monotonic()

    def report(message: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _QUIET_SECONDS:
            last = time.monotonic()
            warn(f"... {message}")

    return report
