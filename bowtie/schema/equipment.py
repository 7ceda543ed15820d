"""A barrier given by its failure rate, test interval and voting (IEC 61508-6, simplified)."""

from typing import Annotated, Literal

from pydantic import Field

from bowtie.schema.fields import Duration, Fraction, Frequency, Section, one_of
from fuzzy import TFN

_PAIRS = {"1oo2": 2, "2oo3": 6}


class Equipment(Section):
    failure_rate_per_hour: Frequency = Field(description="Dangerous failures of one channel.")
    test_interval: Duration = Field(description="Between proof tests.")
    repair_time: Duration = Field(description="Mean time to restoration.")
    voting: Annotated[Literal["1oo1", "1oo2", "2oo3"], one_of("1oo1", "1oo2", "2oo3")] = Field(
        "1oo1", description="How many of how many channels must work."
    )
    diagnostic_coverage: Fraction = Field(
        0.0, description="The share of dangerous failures that diagnostics find at once."
    )
    beta: Fraction = Field(
        0.1, description="The share of undetected failures that strike every channel."
    )
    beta_detected: Fraction | None = Field(
        None, description="The same for detected failures. By default it is beta."
    )
    max_failure_on_demand: Fraction | None = Field(
        None, description="The target, if it is not the barrier's max_failure_fraction."
    )
    records_of: Annotated[Literal["barrier", "channel"], one_of("barrier", "channel")] = Field(
        "barrier", description="Whether a test record is of the whole voted group or one channel."
    )

    def failure_on_demand(self) -> TFN:
        """The average probability of failure on demand, at each vertex of the rate."""
        return self.failure_rate_per_hour.map(lambda r: self.average(r, self.test_interval.hours))

    def average(self, rate: float, interval: float) -> float:
        """The same for a rate λ_D per hour, and T hours between tests.

        With t_CE = (1 − DC)·T/2 + MTTR and t_GE = (1 − DC)·T/3 + MTTR, one channel gives λ_D·t_CE.
        A pair gives 2·[(1 − β_D)·λ_DD + (1 − β)·λ_DU]²·t_CE·t_GE + β_D·λ_DD·MTTR
        + β·λ_DU·(T/2 + MTTR), and two out of three has 6 for the 2.
        """
        repair, hidden = self.repair_time.hours, 1 - self.diagnostic_coverage
        channel_down, group_down = hidden * interval / 2 + repair, hidden * interval / 3 + repair
        if self.voting == "1oo1":
            return min(1.0, rate * channel_down)
        undetected, detected = rate * hidden, rate * self.diagnostic_coverage
        beta_detected = self.beta if self.beta_detected is None else self.beta_detected
        alone = (1 - beta_detected) * detected + (1 - self.beta) * undetected
        together = beta_detected * detected * repair
        together += self.beta * undetected * (interval / 2 + repair)
        return min(1.0, _PAIRS[self.voting] * alone**2 * channel_down * group_down + together)
