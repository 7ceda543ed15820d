"""CSV and TSV files, with whichever separator they have."""

import csv
import io
import re
from collections import Counter
from functools import lru_cache
from itertools import islice
from pathlib import Path

from bowtie.errors import InputError
from bowtie.files.encoding import decode
from bowtie.tables import limits
from bowtie.tables.sheet import UNCALCULATED, Sheet, Value, stored_text

_SEPARATORS = "\t;,|"
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# Only a function call: equipment tags such as =A1-QM1 begin with an equals sign too.
_FORMULA = re.compile(r"=[A-Z][A-Z.]+\(")
_ROWS_SAMPLED = 200


def read_delimited(content: bytes, path: Path, allowance: limits.Allowance) -> Sheet:
    text = decode(content, path).removesuffix("\x1a")
    hint = _HINT.match(text)
    if hint and hint[1] in _SEPARATORS:
        text, separator = text[hint.end() :], hint[1]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[:200_000], mark))
    sheet = Sheet(path, "", separator=separator)
    # Equal texts share one object, which keeps a long export small.
    value_of = lru_cache(maxsize=50_000)(_value)
    # The reader takes all that follows an unclosed quote for one cell. A last row shows that.
    source = io.StringIO(f"{text}\n\0", newline="")
    number, fields = 0, [""]
    try:
        for number, fields in enumerate(_reader(source, separator), start=1):
            allowance.spend(len(fields) + 1)
            values = list(map(value_of, fields))
            while values and values[-1] is None:
                values.pop()
            if values:
                sheet.rows[number] = values
                if len(sheet.widths) < _ROWS_SAMPLED:
                    sheet.widths[number] = len(fields)
    except csv.Error:
        number, fields = number + 1, []
    if fields != ["\0"]:
        raise InputError.at(
            sheet.cell(number, 0).place,
            'a quotation mark (") opens here and is not closed, or a cell is far too long. '
            "Close or remove the mark; if the file was cut short, export it again.",
        )
    del sheet.rows[number]
    return sheet


def _reader(source: io.StringIO, separator: str):  # type: ignore[no-untyped-def]
    return csv.reader(source, delimiter=separator, skipinitialspace=True)


def _value(text: str) -> Value:
    if text.startswith('="') and text.endswith('"'):
        # The usual way for an export to keep leading zeros.
        return stored_text(text[2:-1])
    return UNCALCULATED if _FORMULA.match(text) else stored_text(text.replace("\r\n", "\n"))


def _fit(sample: str, separator: str) -> int:
    """How many rows the separator splits into one and the same number of cells."""
    try:
        rows = list(islice(_reader(io.StringIO(sample, newline=""), separator), _ROWS_SAMPLED))
    except csv.Error:
        return 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return widths.total() + max(widths.values(), default=0)
