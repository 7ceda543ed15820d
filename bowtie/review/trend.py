"""Trials and failures by month, quarter or year."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from bowtie.review.records import Record
from bowtie.review.statistics import Tally

_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_QUARTERS_UP_TO_DAYS = 2 * 366


def usual_period(first: date, last: date) -> str:
    return "quarter" if (last - first).days <= _QUARTERS_UP_TO_DAYS else "year"


def by_period(trials: Sequence[Record], period: str, first: date, last: date) -> dict[str, Tally]:
    """A tally for every period from `first` to `last`, such as `2025-Q3`, empty ones too."""
    months = _MONTHS[period]

    def number(day: date) -> int:
        return (day.year * 12 + day.month - 1) // months

    def name(number: int) -> str:
        year, month = divmod(number * months, 12)
        parts = {"month": f"-{month + 1:02}", "quarter": f"-Q{month // 3 + 1}", "year": ""}
        return f"{year}{parts[period]}"

    tried = Counter(number(trial.day) for trial in trials)
    failed = Counter(number(trial.day) for trial in trials if not trial.passed)
    return {name(n): Tally(tried[n], failed[n]) for n in range(number(first), number(last) + 1)}
