"""A record of a barrier, and a row that does not count as one."""

from dataclasses import dataclass
from datetime import date, time
from typing import NamedTuple

TRIALS = ("test", "demand")

REASONS = {
    "unmatched": "matching no barrier",
    "duplicate": "repeating another",
    "after_review": "dated after the review",
    "ignored": "with an ignored code",
}
"""Why rows are set aside, and the words that follow their number."""


@dataclass(frozen=True, eq=False)
class Source:
    """One table in one file. A file that is given twice is two sources."""

    place: str

    def at(self, row: int) -> str:
        return f"{self.place}, row {row}"


class Record(NamedTuple):
    barrier: str
    tag: str
    day: date
    kind: str
    passed: bool | None
    """None if the row has no result and needs none."""
    source: Source
    row: int
    clock: time | None = None
    reference: str = ""
    note: str = ""

    @property
    def place(self) -> str:
        return self.source.at(self.row)

    @property
    def takes_out(self) -> bool:
        """Whether it says that the equipment does not work."""
        failed = self.passed is False and self.kind in (*TRIALS, "restoration")
        return failed or self.kind == "impairment"

    @property
    def text(self) -> str:
        result = {True: "pass", False: "fail", None: ""}[self.passed]
        parts = (str(self.day), self.barrier, self.tag, self.kind, result, self.reference)
        return " | ".join(filter(None, (*parts, self.note)))


class SetAside(NamedTuple):
    """A row that was read, but does not count."""

    reason: str
    """One of `REASONS`."""
    source: Source
    row: int
    text: str
    remark: str = ""
    is_fault: bool = False
    """Whether it tells of a failure or an impairment."""

    @property
    def place(self) -> str:
        return self.source.at(self.row)
