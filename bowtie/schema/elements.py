"""The elements of a bow-tie: events, threats, barriers, consequences and common causes."""

import re
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator

from bowtie.schema.equipment import Equipment
from bowtie.schema.fields import (
    Duration,
    Fraction,
    Frequency,
    Ids,
    Probability,
    Rating,
    Section,
    Step,
    Text,
    Weight,
    Whole,
    fuzzy_number,
    one_of,
    plain_value,
)
from fuzzy import TFN

CATEGORIES = ("people", "environment", "asset", "reputation")
BARRIER_TYPES = (
    "passive hardware",
    "active hardware",
    "active hardware and human",
    "active human",
    "continuous hardware",
    "design and procedure",
)
"""The usual types, offered in drop-downs. A study may use its own."""


class Rated(Section):
    """An opinion from 1 to 5: one agreed rating, or one from each expert."""

    rating: Step | None = Field(None, description="One agreed rating from 1 to 5.")
    ratings: dict[str, Step | None] | None = Field(None, description="A rating from each expert.")
    rounds: dict[str, Whole] = Field({}, description="The Delphi round of each expert's rating.")

    @property
    def is_rated(self) -> bool:
        return self.rating is not None or self.ratings is not None

    @property
    def answers(self) -> dict[str, Rating]:
        """The experts' ratings, without those who gave none."""
        return {code: step for code, step in (self.ratings or {}).items() if step is not None}


def _rating_alone(value: Any) -> Any:
    return value if value is None or isinstance(value, dict | Rated) else {"rating": value}


Opinion = Annotated[Rated, BeforeValidator(_rating_alone)]


class SeverityRatings(Rated):
    """One severity, or one for each category of harm."""

    people: Opinion | None = None
    environment: Opinion | None = None
    asset: Opinion | None = None
    reputation: Opinion | None = None

    @property
    def by_category(self) -> dict[str | None, Rated]:
        """The opinions that are stated. A single severity has the category None."""
        stated = {None: self} | {name: getattr(self, name) for name in CATEGORIES}
        return {name: rated for name, rated in stated.items() if rated and rated.is_rated}


Severity = Annotated[SeverityRatings, BeforeValidator(_rating_alone)]


class Described(Section):
    name: Text = Field("", description="What it is called in diagrams and reports.")
    description: Text = Field("", description="Anything more that a reader should know.")
    source: Text = Field("", description="Where the item or its value comes from.")


def _problem(value: Any) -> str | dict[str, Any]:
    if not isinstance(value, str | dict):
        raise ValueError("must be the name of a problem file, or the problem itself.")
    return value


class TreeFile(Section):
    file: Text = Field(description="An Open-PSA file with a fault tree.")
    top: Text = Field("", description="The gate to take, if the file has several top gates.")
    mission_time: Duration | None = Field(None, description="For failure rates; a year if absent.")


def _file_alone(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


class Uncertain(Described, Rated):
    """Something that may happen. One of the keys in `WAYS` says how likely it is."""

    WAYS: ClassVar[tuple[str, ...]] = (
        "probability",
        "rating",
        "ratings",
        "structural",
        "gate",
        "tree",
    )
    NOT_AS_INDEX: ClassVar[tuple[str, ...]] = ("frequency", "structural")

    probability: Probability | None = Field(None, description="In a year, or on demand.")
    structural: Annotated[str | dict[str, Any], PlainValidator(_problem)] | None = Field(
        None, description="A structural reliability problem, or the name of its file."
    )
    gate: Annotated[Literal["and", "or", "atleast"], one_of("and", "or", "atleast")] | None = Field(
        None, description="How the inputs combine."
    )
    inputs: Ids = Field((), description="The ids of the events or threats under the gate.")
    min: Whole | None = Field(None, description="How many inputs an atleast gate needs.")
    dependence: Probability | None = Field(
        None, description="Between the inputs: 0 is independent, 1 fully dependent."
    )
    tree: Annotated[TreeFile, BeforeValidator(_file_alone)] | None = None

    @property
    def ways(self) -> list[str]:
        """The keys that give this element a value. A finished element has exactly one."""
        return [way for way in self.WAYS if getattr(self, way) is not None]

    @property
    def is_logic(self) -> bool:
        """Whether its value follows from other events."""
        return self.gate is not None or self.tree is not None

    @property
    def inputs_needed(self) -> int:
        """How many inputs must occur for the gate to occur."""
        return len(set(self.inputs)) if self.gate == "and" else self.min or 1


class Event(Uncertain):
    """A basic event or a gate, which gates, escalation factors and conditions refer to."""

    WAYS: ClassVar[tuple[str, ...]] = (*Uncertain.WAYS, "frequency")

    frequency: Frequency | None = Field(None, description="Times a year.")


class Threat(Event):
    category: Text = Field("", description="The group that it is drawn in.")
    barriers: Ids = Field((), description="The ids of its preventive barriers, in order.")
    impact: Opinion | None = Field(None, description="A panel's opinion, for the record only.")


class EscalationFactor(Event):
    """A condition that defeats a barrier unless one of its controls holds."""

    WAYS: ClassVar[tuple[str, ...]] = (*Event.WAYS, "event")

    event: Text | None = Field(None, description="The id of the event or threat that it is.")
    controls: Ids = Field((), description="The ids of the barriers that control it.")

    @property
    def is_logic(self) -> bool:
        return self.event is not None or super().is_logic


class Performance(Section):
    standard: Text = Field("", description="What the barrier must do, in words.")
    max_failure_fraction: Fraction | None = Field(
        None, description="The largest share of tests and demands that it may fail."
    )
    test_interval: Duration | None = Field(None, description="The longest time between tests.")


class Barrier(Uncertain):
    """A preventive barrier, a recovery barrier or a control. Its value is that of its failure."""

    WAYS: ClassVar[tuple[str, ...]] = (*Uncertain.WAYS, "equipment")

    equipment: Equipment | None = None
    type: Text = Field("", description="Such as passive hardware or active human.")
    owner: Text = Field("", description="The role that answers for it.")
    criticality: (
        Annotated[
            Literal["low", "medium", "high", "critical"],
            one_of("low", "medium", "high", "critical"),
        ]
        | None
    ) = Field(None, description="High and critical both count as safety-critical.")
    detect: Text = Field("", description="For an active barrier: what notices the need for it.")
    decide: Text = Field("", description="For an active barrier: what decides to act.")
    act: Text = Field("", description="For an active barrier: what acts.")
    performance: Performance | None = None
    escalation: tuple[EscalationFactor, ...] = ()

    @property
    def is_critical(self) -> bool:
        return self.criticality in ("high", "critical")


def _condition(value: Any) -> TFN | str:
    if isinstance(value, str) and not re.fullmatch(r"[-+]?[0-9.,]+([eE][-+]?[0-9]+)? *%?", value):
        return value.strip()
    return fuzzy_number(value, 1)


Condition = Annotated[TFN | str, PlainValidator(_condition), PlainSerializer(plain_value)]


class Consequence(Described):
    category: Text = Field("", description="The group that it is listed in.")
    given: Condition | None = Field(
        None, description="The probability of the condition that it needs, or an event's id."
    )
    severity: Severity | None = None
    barriers: Ids = Field((), description="The ids of its recovery barriers, in order.")
    reduced_severity: dict[str, Severity] = Field(
        {}, description="For each barrier that only softens it, the severity when that holds."
    )
    likelihood: Opinion | None = Field(None, description="A panel's opinion, for the record only.")


class CommonCause(Described):
    """Barriers that tend to fail together."""

    barriers: Ids = Field(description="The ids of the barriers in the group.")
    dependence: Probability = Field(description="0 is independent, 1 fully dependent.")


class Expert(Section):
    weight: Weight = Field(1.0, description="How much this expert counts beside the others.")
    name: Text = Field("", description="Never shown to other experts.")
    role: Text = Field("", description="Field of expertise.")
