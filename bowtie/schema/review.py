"""How a study's barrier records are read and judged, and the barriers that are proposed."""

import re
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator

from bowtie.schema.elements import CATEGORIES
from bowtie.schema.equipment import Equipment
from bowtie.schema.fields import (
    Duration,
    Ids,
    Positive,
    Probability,
    Section,
    Text,
    number,
    one_of,
    shown,
)

KINDS = ("test", "demand", "inspection", "impairment", "restoration", "audit")
RESULTS = ("pass", "fail")
IGNORE = "ignore"
"""The meaning of a code whose rows are no records, such as that of a cancelled work order."""

_MOST_MONEY = 1e15


def _day(value: Any) -> date:
    try:
        return date.fromisoformat(str(value).strip()[:10])
    except ValueError:
        raise ValueError(f"is {shown(value)}. Write a date as in 2025-03-31.") from None


def _money(value: Any) -> float:
    if not 0 <= number(value) <= _MOST_MONEY:
        raise ValueError(f"is {shown(value)}, but must be between 0 and {_MOST_MONEY:g}.")
    return number(value)


def _costs_of_harm(value: Any) -> dict[str, float]:
    pattern = rf"(?:(?:{'|'.join(CATEGORIES)}) )?[1-5]"
    if not isinstance(value, dict) or not all(re.fullmatch(pattern, str(key)) for key in value):
        raise ValueError(
            "must give a sum of money for severities from 1 to 5, like {4: 1e6, 5: 1e7}. "
            "For one category, write its name first, like {people 5: 3e7}."
        )
    return {str(key): _money(cost) for key, cost in value.items() if cost is not None}


Day = Annotated[date, PlainValidator(_day), PlainSerializer(date.isoformat)]
Money = Annotated[float, PlainValidator(_money)]
Kind = Annotated[str, one_of(*KINDS)]


class Headings(Section):
    """What a maintenance system's export calls each column. Each may have several names."""

    date: Ids = Field((), description="The day on which the work was done.")
    time: Ids = Field((), description="The time of day, if it has a column of its own.")
    barrier: Ids = Field((), description="The barrier's id or name.")
    tag: Ids = Field((), description="The piece of equipment.")
    kind: Ids = Field((), description="The kind of work.")
    result: Ids = Field((), description="What was found.")
    reference: Ids = Field((), description="The number of the work order.")
    note: Ids = Field((), description="Free text.")


class Proposal(Section):
    """A barrier that could be added, or could take the place of one."""

    name: Text = Field("", description="What it is called in reports.")
    owner: Text = Field("", description="The role that would answer for it.")
    probability: Probability | None = Field(None, description="Of its failure on demand.")
    equipment: Equipment | None = None
    threats: Ids = Field((), description="The threats on whose lines it would stand.")
    consequences: Ids = Field((), description="The consequences that it would prevent.")
    replaces: Text | None = Field(None, description="The barrier whose place it would take.")
    cost: Money = Field(description="To put it in place.")
    yearly_cost: Money = Field(0.0, description="To keep it working.")
    life: Duration = Field(description="How long it would serve, such as 20 years.")


class ReviewSettings(Section):
    columns: Headings = Field(default_factory=Headings)
    kinds: dict[str, Annotated[str, one_of(*KINDS, IGNORE)]] = Field(
        {}, description="The kind of record that each of the export's codes stands for."
    )
    default_kind: Kind | None = Field(None, description="The kind of a row that names none.")
    results: dict[str, Annotated[str, one_of(*RESULTS, IGNORE)]] = Field(
        {}, description="Whether each of the export's result codes is a pass or a fail."
    )
    tags: dict[str, Ids] = Field(
        {}, description="The barrier of each equipment tag. In a tag, * stands for anything."
    )
    retired_tags: dict[str, Day] = Field(
        {}, description="The day on which each tag was taken out of use for good."
    )
    dates: (
        Annotated[Literal["day-first", "month-first"], one_of("day-first", "month-first")] | None
    ) = Field(None, description="How to read a date such as 01/02/2025.")
    row_order: (
        Annotated[Literal["oldest-first", "newest-first"], one_of("oldest-first", "newest-first")]
        | None
    ) = Field(None, description="State it only if the rows of one day are in their true order.")
    period: (
        Annotated[Literal["month", "quarter", "year"], one_of("month", "quarter", "year")] | None
    ) = Field(None, description="The step of the trend. By default it follows the records' span.")
    escalation_in_records: Ids = Field(
        (), description="Barriers whose tests would reveal each of their escalation factors."
    )
    currency: Text = Field("", description="The unit of all sums of money.")
    disproportion_factor: Positive | None = Field(
        None, description="How many times its benefit a proposal may cost and still be owed."
    )
    cost_of_harm: Annotated[dict[str, float], PlainValidator(_costs_of_harm)] = Field(
        {}, description="What one outcome of each severity costs."
    )
    proposals: dict[str, Proposal] = Field({})

    def harm_cost(self, severity: int, category: str | None) -> float | None:
        """The cost of one outcome. A category's own goes before the general one."""
        costs = self.cost_of_harm
        return costs.get(f"{category} {severity}", costs.get(str(severity)))
