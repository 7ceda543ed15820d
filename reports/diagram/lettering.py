"""Text, measured and broken into lines. All lengths in a diagram are in points."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from reports.diagram.font import text_width

SMALL = 7.0
"""No text is smaller."""
LEADING = 1.2
LONGEST = 240
"""Characters of one label."""

# What XML cannot hold, and the marks that would turn neighbouring text round.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff\u202a-\u202e\u2066-\u2069]")
_SOFT_HYPHEN = "\xad"
_VOWEL = "aeiouyäöüåéèáàóòíúæø"
_ONSET = "sch[lmnrw]?|s[pt]r?|[cpt]h|ck|[bfgkp][lr]|[dt]r|qu"
_SYLLABLE = re.compile(rf"(?:{_ONSET}|[b-df-hj-np-tv-xzß])[{_VOWEL}]")


class Paragraph(NamedTuple):
    text: str
    lines: tuple[str, ...]
    size: float
    bold: bool
    colour: str

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * LEADING

    @property
    def width(self) -> float:
        return max((text_width(line, self.size, self.bold) for line in self.lines), default=0)


@lru_cache(maxsize=1024)
def paragraph(
    text: str, width: float, colour: str, *, size: float = SMALL, bold: bool = False
) -> Paragraph:
    lines = wrap(text, width, size, bold)
    return Paragraph(text.replace(_SOFT_HYPHEN, ""), lines, size, bold, colour)


def height_of(paragraphs: Iterable[Paragraph]) -> float:
    return sum(each.height for each in paragraphs)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def label(text: str, most: int = LONGEST) -> str:
    """A user's text on one line, and cut visibly if it has more than `most` characters.

    >>> label("Loss of\\n containment", 12)
    'Loss of con…'
    """
    text = re.sub(r"\s+", " ", printable(unicodedata.normalize("NFC", text))).strip()
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def wrap(text: str, width: float, size: float = SMALL, bold: bool = False) -> tuple[str, ...]:
    """Lines no wider than `width`. A word is divided only if it is too long for a line.

    >>> wrap("Die Wasserstoffversprödung", 70)
    ('Die', 'Wasserstoffver-', 'sprödung')
    """
    lines: list[str] = []
    space, used = text_width(" ", size, bold), 0.0
    for word in filter(None, text.split(" ")):
        whole = word.replace(_SOFT_HYPHEN, "")
        length = text_width(whole, size, bold)
        if lines and used + space + length <= width:
            lines[-1] += f" {whole}"
            used += space + length
            continue
        while length > width and len(word) > 1:
            start, word = _divide(word, width, size, bold)
            lines.append(start)
            whole = word.replace(_SOFT_HYPHEN, "")
            length = text_width(whole, size, bold)
        lines.append(whole)
        used = length
    return tuple(lines)


def _divide(word: str, width: float, size: float, bold: bool) -> tuple[str, str]:
    """At a soft hyphen, else after a sign, else before a likely syllable, else anywhere."""
    room, fits = width - text_width("-", size, bold), 0
    for character in word[:-1]:
        room -= 0 if character == _SOFT_HYPHEN else text_width(character, size, bold)
        if room < 0:
            break
        fits += 1
    fits = max(fits, 1)
    soft = [n for n in range(1, fits + 1) if word[n] == _SOFT_HYPHEN]
    signs = [n for n in range(2, fits + 1) if word[n - 1] in "-/_,;:)>}]\\"]
    syllables = [m.start() for m in _SYLLABLE.finditer(word[: fits + 5]) if 2 < m.start() <= fits]
    for places, hyphen in ((soft, "-"), (signs, ""), (syllables, "-")):
        if places and (places is soft or places[-1] >= fits / 2):
            return word[: places[-1]].replace(_SOFT_HYPHEN, "") + hyphen, word[places[-1] :]
    return word[:fits].replace(_SOFT_HYPHEN, ""), word[fits:]
