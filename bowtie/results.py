"""What an assessment finds. Everything here is frozen, and a report only reads it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import fuzzy
from bowtie.errors import Finding
from bowtie.outcomes import VERDICTS, Harm
from bowtie.study import Node, Study
from bowtie.values import Values
from fuzzy import TFN

if TYPE_CHECKING:
    from structural import Result


class Likelihood(NamedTuple):
    """How likely something is. On the index basis, `probability` is the index."""

    probability: TFN
    frequency: TFN | None
    """Times a year; None on the index basis."""

    @property
    def figure(self) -> TFN:
        """The number that it is judged by: the frequency, or else the index."""
        return self.probability if self.frequency is None else self.frequency


@dataclass(frozen=True)
class Outcome(Harm):
    """A consequence at one severity and in one category, with its risk."""

    probability: TFN
    frequency: TFN | None
    likelihood: TFN
    """The score from 0 to 1 that is multiplied by the severity."""

    @property
    def figure(self) -> TFN:
        """The number that it is judged by: the frequency, or else the index."""
        return Likelihood(self.probability, self.frequency).figure

    @property
    def risk(self) -> TFN:
        return self.likelihood * self.severity

    @property
    def degrees(self) -> tuple[float, ...]:
        """How far the risk belongs to each of `fuzzy.LEVELS`."""
        return fuzzy.risk_degrees(self.risk)

    @property
    def level(self) -> str:
        return fuzzy.risk_level(self.risk)

    @property
    def verdict(self) -> str | None:
        return self.verdict_on(self.frequency)

    @property
    def over_limit(self) -> float | None:
        """The peak frequency as a multiple of the tolerable one."""
        return self.frequency.peak / self.limit if self.frequency and self.limit else None


@dataclass(frozen=True)
class ConsequenceRisk:
    """A consequence with all its outcomes."""

    outcomes: tuple[Outcome, ...]
    highest: Outcome
    """The outcome with the highest risk, which stands for the consequence in the ranking."""
    rank: int
    """By the centroid of that risk. Equal risks share a rank."""

    @property
    def verdict(self) -> str | None:
        return overall_verdict(outcome.verdict for outcome in self.outcomes)


@dataclass(frozen=True)
class RiskPicture:
    """The top event and the outcomes under one set of assumptions."""

    top_event: Likelihood
    outcomes: tuple[Outcome, ...]
    """Worst first: by frequency over the limit, then, for those without a limit, by risk."""
    exact: bool
    """If not, lower ends are guaranteed lower bounds, and peaks and upper ends upper bounds."""

    @cached_property
    def consequences(self) -> Mapping[str, ConsequenceRisk]:
        """By id, in the order of their worst outcomes."""
        groups: dict[str, list[Outcome]] = {}
        for outcome in self.outcomes:
            groups.setdefault(outcome.consequence, []).append(outcome)
        highest = {n: max(group, key=lambda o: o.risk.centroid) for n, group in groups.items()}
        centroids = sorted((o.risk.centroid for o in highest.values()), reverse=True)
        return {
            name: ConsequenceRisk(
                tuple(group), highest[name], centroids.index(highest[name].risk.centroid) + 1
            )
            for name, group in groups.items()
        }

    @property
    def verdict(self) -> str | None:
        return overall_verdict(outcome.verdict for outcome in self.outcomes)

    @property
    def total_risk(self) -> float:
        """One number by which to compare options: see `total_risk`."""
        return total_risk([(outcome, outcome.figure, outcome.risk) for outcome in self.outcomes])

    @property
    def total_risk_meaning(self) -> str:
        if self.top_event.frequency is None:
            return "the sum over the outcomes of the risk's centroid"
        if all(o.limit and o.weight == 1 / o.limit for o in self.outcomes):
            return "the sum over the outcomes of peak frequency / tolerable frequency"
        return (
            "the sum over the outcomes of peak frequency, assuming that each step of severity "
            "below 5 counts a tenth as much"
        )


def overall_verdict(verdicts: Iterable[str | None]) -> str | None:
    """The worst of the verdicts. Beside others, an outcome with no limit is unproven."""
    found = set(verdicts)
    if found <= {None}:
        return None
    return max((verdict or "unproven" for verdict in found), key=VERDICTS.index)


def total_risk(outcomes: list[tuple[Harm, TFN, TFN]]) -> float:
    """From each harm's frequency and risk: the weighted sum of the peak frequencies, or on the
    index basis the sum of the risks' centroids."""
    return math.fsum(
        risk.centroid if harm.weight is None else harm.weight * frequency.peak
        for harm, frequency, risk in outcomes
    )


class ThreatShare(NamedTuple):
    """A threat, and what it brings to the top event."""

    threat: Likelihood
    line: Likelihood
    """That it occurs and all its barriers fail."""
    share: float
    """Of the top event's peak frequency; on the index basis, of the lines' summed centroids."""


class Effect(NamedTuple):
    """An outcome under a supposition."""

    figure: TFN
    """The frequency, or the index."""
    risk: TFN
    verdict: str | None


class WhatIf(NamedTuple):
    """The results if a barrier is lost, or if it were perfect."""

    top_event: TFN
    """The frequency, or the index."""
    outcomes: Mapping[str, Effect]
    """By the outcome's id."""
    total_risk: float

    @property
    def verdict(self) -> str | None:
        return overall_verdict(effect.verdict for effect in self.outcomes.values())


class BarrierImportance(NamedTuple):
    failure: TFN
    """The probability that it fails, by itself or through an escalation factor."""
    if_lost: WhatIf
    if_perfect: WhatIf


class CutSet(NamedTuple):
    """A least set of occurrences and failures that brings about the top event."""

    members: tuple[Node, ...]
    probability: TFN


@dataclass(frozen=True)
class Assessment(RiskPicture):
    """A study's results, with its barriers in place."""

    study: Study
    seed: int
    values: Values
    reliabilities: Mapping[Node, "Result"]
    without_barriers: RiskPicture
    pessimistic: RiskPicture | None
    """With each disputed item at its highest rating; None if there is no such item."""
    threats: Mapping[str, ThreatShare]
    """Largest share first."""
    barriers: Mapping[str, BarrierImportance]
    """Those in use; first the one whose loss raises the total risk most."""
    cut_sets: tuple[CutSet, ...]
    warnings: tuple[Finding, ...]
    """What a reader of the numbers must know."""
    out_of_service: tuple[str, ...] = ()
    """Barriers that were taken out for this assessment."""

    @property
    def basis(self) -> str:
        return self.study.content.basis

    def to_dict(self) -> dict[str, Any]:
        """The document that `bowtie assess --json` prints."""
        from bowtie.results_json import assessment_json

        return assessment_json(self)

    def __repr__(self) -> str:
        return f"<Assessment of {self.study.title!r}: {self.verdict or 'no verdict'}>"
