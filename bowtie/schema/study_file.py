"""The top level of a study file."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator

from bowtie.schema.delphi import DelphiRules
from bowtie.schema.elements import (
    CATEGORIES,
    Barrier,
    CommonCause,
    Consequence,
    Event,
    Expert,
    Threat,
)
from bowtie.schema.fields import MOST_FREQUENCY, Section, Text, Whole, number, one_of, shown
from bowtie.schema.report import ReportText
from bowtie.schema.review import ReviewSettings
from fuzzy import Scale

SEVERITY_NAMES = ("insignificant", "minor", "moderate", "major", "catastrophic")


def _scale(most: float) -> PlainValidator:
    def read(value: Any) -> Scale:
        if isinstance(value, str) and value.strip().lower() == "onisawa":
            return Scale()
        anchors = tuple(map(number, value)) if isinstance(value, list) else ()
        rising = len(anchors) == 5 and list(anchors) == sorted(set(anchors))
        if not rising or anchors[0] <= 0 or anchors[-1] > most:
            raise ValueError(
                f"is {shown(value)}. Write onisawa, or five rising numbers "
                f"above 0 and at most {most:g}."
            )
        return Scale(anchors)

    return PlainValidator(read)


_plain_scale = PlainSerializer(lambda scale: list(scale.anchors) if scale.anchors else "onisawa")
FrequencyScale = Annotated[Scale, _scale(MOST_FREQUENCY), _plain_scale]
ProbabilityScale = Annotated[Scale, _scale(1), _plain_scale]


class Scales(Section):
    threat: FrequencyScale = Field(
        Scale((1e-4, 1e-3, 1e-2, 1e-1, 1.0)), description="Times a year, for ratings 1 to 5."
    )
    barrier: ProbabilityScale = Field(
        Scale((0.01, 0.03, 0.1, 0.3, 1.0)), description="Failures on demand, for ratings 1 to 5."
    )
    risk: ProbabilityScale = Field(
        Scale(), description="The frequencies that count as likelihood 1 to 5 in the ranking."
    )


def _limits(value: Any) -> dict[str, float]:
    limits = value if isinstance(value, dict) else {"": 0}
    if not {str(key) for key in limits} <= set("12345"):
        raise ValueError(
            "must give a frequency for severities from 1 to 5, like {4: 1e-4, 5: 1e-5}, "
            f"or such a table for each of {', '.join(CATEGORIES)}."
        )
    table = {str(key): number(limit) for key, limit in limits.items() if limit is not None}
    if not all(1e-30 <= limit <= MOST_FREQUENCY for limit in table.values()):
        raise ValueError(f"must be between 1e-30 and {MOST_FREQUENCY:g} a year.")
    by_severity = [table[key] for key in sorted(table)]
    if by_severity != sorted(by_severity, reverse=True):
        raise ValueError("lets a worse severity happen more often than a milder one. 5 is worst.")
    return table


def _tolerable(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        return _limits(value)
    general = _limits({key: limit for key, limit in value.items() if key not in CATEGORIES})
    return general | {name: _limits(value[name]) for name in CATEGORIES if value.get(name)}


class StudyFile(Section):
    format: Whole = Field(1, description="The version of the file format.")
    title: Text = Field("", description="The name of the study.")
    description: Text = Field("", description="What it covers, and where its values come from.")
    hazard: Text = Field(description="What could do harm, such as hydrogen under pressure.")
    top_event: Text = Field(description="The moment at which control of the hazard is lost.")
    basis: Annotated[Literal["probability", "index"], one_of("probability", "index")] = Field(
        "probability", description="An index only compares options; it is not a probability."
    )
    pool: Annotated[Literal["linear", "similarity"], one_of("linear", "similarity")] = Field(
        "linear", description="How the experts' ratings are combined."
    )
    seed: Whole = Field(0, description="Fixes the sampling of structural problems.")
    scales: Scales = Field(default_factory=Scales)
    tolerable_frequencies: Annotated[dict[str, Any], PlainValidator(_tolerable)] = Field(
        {}, description="Times a year that a consequence of each severity may happen."
    )
    experts: dict[str, Expert] = Field({})
    events: dict[str, Event] = Field({})
    barriers: dict[str, Barrier] = Field({})
    common_causes: dict[str, CommonCause] = Field({})
    threats: dict[str, Threat] = Field({})
    consequences: dict[str, Consequence] = Field({})
    document: ReportText = Field(default_factory=ReportText)
    delphi: DelphiRules = Field(default_factory=DelphiRules)
    review: ReviewSettings = Field(default_factory=ReviewSettings)

    def tolerable_frequency(self, severity: int, category: str | None) -> float | None:
        """The limit for a severity rating. A category's own limit goes before the general one."""
        limits = self.tolerable_frequencies
        return limits.get(category or "", {}).get(str(severity), limits.get(str(severity)))
