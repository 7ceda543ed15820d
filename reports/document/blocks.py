"""What a report says, in no particular format. Every string is plain text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

Tone = Literal["good", "caution", "bad", "plain"]


@dataclass(frozen=True)
class Span:
    """Words that are set apart. `link` is the key of a heading, table, figure or row."""

    text: str
    style: Literal["", "strong", "emphasis", "muted"] = ""
    link: str = ""


@dataclass(frozen=True)
class Ref:
    """Stands for "Table 3", "Figure 2" or "section 4.1": whichever block has this key."""

    key: str


Text = str | Span | Ref | Sequence[str | Span | Ref]
"""A line break in a string is kept."""


@dataclass(frozen=True)
class Cell:
    """A table cell on a coloured ground. Its words must say what the colour says."""

    text: Text
    tone: Tone | None = None


@dataclass(frozen=True)
class Heading:
    """Level 1 begins a chapter. Levels 1 and 2 are numbered and listed in the contents."""

    text: str
    level: Literal[1, 2, 3] = 1
    key: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Note:
    """A box that the reader must not miss."""

    title: str
    text: Text
    tone: Tone = "plain"


@dataclass(frozen=True)
class Facts:
    """Names, each with its value beside it."""

    rows: Sequence[tuple[str, Text | Cell]]


@dataclass(frozen=True)
class Table:
    """A numbered table. Its columns take their widths and alignment from what they hold."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Text | Cell]]
    key: str = ""
    note: Text = ""
    """Small print below the table."""
    row_keys: Sequence[str] = ()
    """A key for each row, if links are to lead there."""


@dataclass(frozen=True)
class Figure:
    """A numbered picture, shown at the size that its SVG states, or as large as fits."""

    caption: str
    svg: str
    key: str = ""
    sheet: bool = False
    """Whether it takes a landscape page of its own."""


Block = Heading | Paragraph | Bullets | Note | Facts | Table | Figure


class Report(NamedTuple):
    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    facts: Sequence[tuple[str, str]] = ()
    """For the cover: site, document number and the like."""
    footer: str = ""
