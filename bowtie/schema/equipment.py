"""A barrier given by its failure rate, test interval and voting (IEC 61508-6, simplified)."""

from typing import Annotated, Literal

from pydantic import Field

from bowtie.schema.fields import Duration, Fraction, Frequency, Section, one_of
from fuzzy import TFN


class Equipment(Section):
    failure_rate_per_hour: Frequency = Field(description="Dangerous failures of one channel.")
    test_interval: Duration = Field(description="Between proof tests.")
    repair_time: Duration = Field(description="Mean time to restoration.")
    voting: Annotated[Literal["1oo1", "1oo2", "2oo3"], one_of("1oo1", "1oo2", "2oo3")] = "1oo1"
    beta: Fraction = Field(0.1, description="The share of failures that strike every channel.")

    def failure_on_demand(self) -> TFN:
        """The average probability of failure on demand."""
        interval, repair = self.test_interval.hours, self.repair_time.hours
        channel, group = interval / 2 + repair, interval / 3 + repair

        def average(rate: float) -> float:
            if self.voting == "1oo1":
                return min(1.0, rate * channel)
            pairs = 2 if self.voting == "1oo2" else 6
            apart = pairs * ((1 - self.beta) * rate) ** 2 * channel * group
            return min(1.0, apart + self.beta * rate * channel)

        return self.failure_rate_per_hour.map(average)
