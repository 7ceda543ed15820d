"""For a barrier given by its failure rate: hours in service, and the interval that it needs."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise

from bowtie.review.records import TRIALS, Record
from bowtie.review.statistics import largest
from bowtie.schema.equipment import Equipment
from bowtie.schema.fields import DAYS_A_YEAR, HOURS_A_DAY

LONGEST_INTERVAL_DAYS = 100 * DAYS_A_YEAR
_MOST_INTERVALS = 2


def hours_watched(tags: Iterable[Sequence[Record]], equipment: Equipment, first: date) -> float:
    """The hours for which the trials from `first` on vouch.

    A trial covers the time since its tag's last trial or restoration. That is at most two test
    intervals, since a longer gap may be one in the records. A tag's first test covers one
    interval, and its first demand half. A failure came, on average, halfway through.
    """
    interval, total = equipment.test_interval.days, 0.0
    for records in tags:
        known = None
        for record in records:
            if record.kind in TRIALS and record.day >= first:
                days = interval if record.kind == "test" else interval / 2
                if known is not None:
                    days = min((record.day - known).days, _MOST_INTERVALS * interval)
                total += days if record.passed else days / 2
            if record.kind in (*TRIALS, "restoration"):
                known = record.day
    return total * HOURS_A_DAY


def interval_kept(tags: Iterable[Sequence[Record]], equipment: Equipment, first: date) -> float:
    """The hours between tests in practice, if that is longer than the study says.

    A demand is likelier to fall into a long gap, so the gaps g are averaged as Σg²/Σg.
    """
    gaps = [
        (later - earlier).days * HOURS_A_DAY
        for records in tags
        for earlier, later in pairwise(record.day for record in records if record.kind == "test")
        if later >= first
    ]
    kept = sum(gap * gap for gap in gaps) / sum(gaps) if any(gaps) else 0.0
    return max(kept, equipment.test_interval.hours)


def rate_for(equipment: Equipment, failure: float, hours: float) -> float:
    """The failure rate that gives this probability of failure on demand."""
    return largest(lambda rate: equipment.average(rate, hours) < failure, 1.0)


def longest_interval(equipment: Equipment, rate: float, target: float) -> float:
    """The most days between tests that keep failure on demand within the target; 0 if none do."""
    return largest(
        lambda days: equipment.average(rate, days * HOURS_A_DAY) <= target, LONGEST_INTERVAL_DAYS
    )
