"""The one typeface of all diagrams: DejaVu Sans, which comes with matplotlib."""

import importlib.util
import io
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from fontTools.ttLib import TTFont

FAMILY = "DejaVu Sans"
_FOREIGN = 1.1  # the room kept for a character that another font must supply, in ems


def font_file(bold: bool) -> Path:
    # Finding the package is enough: importing it takes half a second.
    matplotlib: Any = importlib.util.find_spec("matplotlib")
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf" / name


@cache
def _advances(bold: bool) -> dict[str, float]:
    with TTFont(font_file(bold), lazy=True) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}


def text_width(text: str, size: float, bold: bool = False) -> float:
    """In the unit of `size`, without kerning.

    >>> round(text_width("00", 10), 1)
    12.7
    """
    advances = _advances(bold)
    return size * sum(advances.get(character, _FOREIGN) for character in text)


def is_foreign(character: str, bold: bool) -> bool:
    """Whether the typeface lacks it."""
    return character not in _advances(bold)


@lru_cache(maxsize=16)
def subset(characters: str, bold: bool) -> bytes:
    """A WOFF file with just these characters."""
    from fontTools.subset import Options, Subsetter

    options = Options(hinting=False, notdef_outline=True, name_IDs=[0, 1, 2, 13])
    options.layout_features = ["ccmp", "init", "medi", "fina", "rlig"]
    options.drop_tables += ["FFTM", "GPOS", "MATH", "kern"]
    subsetter, file = Subsetter(options), io.BytesIO()
    subsetter.populate(text=characters)
    with TTFont(font_file(bold), recalcTimestamp=False, recalcBBoxes=False, lazy=True) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(file)
    return file.getvalue()
