"""What a count of failures proves."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from scipy.special import betaincinv, ndtr

DOUBT = 0.05
"""One minus the confidence of every bound and test here."""
FEWEST_FOR_A_TREND = 3
LEAST_CHANGE = 1.25
"""Among very many trials, chance alone often gives a slope too slight to act on."""
_MOST_TESTS = 10**15


class Tally(NamedTuple):
    """Failures among trials, with Clopper and Pearson's exact bounds on their probability."""

    trials: int = 0
    failures: int = 0

    @property
    def fraction(self) -> float | None:
        return self.failures / self.trials if self.trials else None

    def lower(self, doubt: float = DOUBT) -> float:
        """The p at which this many failures or more have the probability `doubt`."""
        passes = self.trials - self.failures
        return float(betaincinv(self.failures, passes + 1, doubt)) if self.failures else 0.0

    def upper(self, doubt: float = DOUBT) -> float:
        """The p at which this many failures or fewer have the probability `doubt`."""
        passes = self.trials - self.failures
        return float(betaincinv(self.failures + 1, passes, 1 - doubt)) if passes else 1.0

    @property
    def interval(self) -> tuple[float, float]:
        """The two-sided 95 % interval."""
        return self.lower(DOUBT / 2), self.upper(DOUBT / 2)

    def verdict(self, standard: float) -> str:
        """By the one-sided bounds.

        >>> Tally(149, 0).verdict(0.02), Tally(148, 0).verdict(0.02), Tally(100, 6).verdict(0.02)
        ('meets', 'unproven', 'fails')
        """
        if self.trials and self.upper() <= standard:
            return "meets"
        return "fails" if self.lower() > standard else "unproven"

    def clean_tests_needed(self, standard: float) -> int | None:
        """The fewest further passes after which the standard is met; None if none would do."""

        def proves(more: int) -> bool:
            return Tally(self.trials + more, self.failures).verdict(standard) == "meets"

        too_few, enough = -1, 1
        while not proves(enough):
            too_few, enough = enough, 2 * enough
            if enough > _MOST_TESTS:
                return None
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            too_few, enough = (too_few, middle) if proves(middle) else (middle, enough)
        return enough


def direction(days: Sequence[int], failed: Sequence[bool]) -> str | None:
    """`worsening`, `improving` or `none`; None if there is too little to tell.

    Cochran and Armitage's test, one-sided, with each trial's day as its score: if time does not
    matter, the days of the k failures are a random draw from those of the n trials, and their sum
    has the variance k(n − k)/(n(n − 1))·Σ(day − mean)². The failure fractions before and after
    the mean day must also differ by the factor `LEAST_CHANGE`.
    """
    n, k = len(days), sum(failed)
    if k < FEWEST_FOR_A_TREND or k == n or min(days) == max(days):
        return None
    mean = sum(days) / n
    variance = k * (n - k) / (n * (n - 1)) * math.fsum((day - mean) ** 2 for day in days)
    lateness = math.fsum(day - mean for day, bad in zip(days, failed, strict=True) if bad)
    if ndtr(-abs(lateness) / math.sqrt(variance)) > DOUBT:
        return "none"
    later = [bad for day, bad in zip(days, failed, strict=True) if day > mean]
    after, before = sum(later) / len(later), (k - sum(later)) / (n - len(later))
    if lateness > 0:
        return "worsening" if after >= LEAST_CHANGE * before else "none"
    return "improving" if before >= LEAST_CHANGE * after else "none"


def largest(holds: Callable[[float], bool], most: float) -> float:
    """The largest x from 0 to `most` for which a condition holds, if it holds for all below."""
    low, high = 0.0, most
    if holds(high):
        return high
    for _ in range(200):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
