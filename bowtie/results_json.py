"""An assessment as JSON. Programs rely on these keys: add to them, but never change one."""

from typing import Any

from bowtie.files.document import FORMAT
from bowtie.results import Assessment, Likelihood, Outcome, RiskPicture, WhatIf
from bowtie.study import Node
from fuzzy import TFN


def assessment_json(assessment: Assessment) -> dict[str, Any]:
    """The same study gives the same document, whatever file it was read from."""
    study = assessment.study
    figure = "frequency" if assessment.basis == "probability" else "probability"
    return {
        "format": FORMAT,
        "title": study.title,
        "basis": assessment.basis,
        "seed": assessment.seed,
        **picture_json(assessment),
        "without_barriers": picture_json(assessment.without_barriers),
        "pessimistic": assessment.pessimistic and picture_json(assessment.pessimistic),
        "threats": {
            name: {
                "name": study.name(Node("threat", name)),
                **_likelihood(threat.threat),
                "line": _likelihood(threat.line),
                "share": threat.share,
            }
            for name, threat in assessment.threats.items()
        },
        "barriers": {
            name: {
                "name": study.name(Node("barrier", name)),
                "probability": list(barrier.failure),
                "if_lost": _what_if(barrier.if_lost, figure),
                "if_perfect": _what_if(barrier.if_perfect, figure),
            }
            for name, barrier in assessment.barriers.items()
        },
        "cut_sets": [
            {"members": [str(node) for node in cut.members], "probability": list(cut.probability)}
            for cut in assessment.cut_sets
        ],
        "structural": {str(n): result.to_dict() for n, result in assessment.reliabilities.items()},
        "warnings": [warning.message for warning in assessment.warnings],
    }


def picture_json(picture: RiskPicture) -> dict[str, Any]:
    return {
        "verdict": picture.verdict,
        "exact": picture.exact,
        "total_risk": picture.total_risk,
        "top_event": _likelihood(picture.top_event),
        "consequences": {
            name: {
                "name": consequence.highest.name,
                **_risk(consequence.highest),
                "rank": consequence.rank,
                "verdict": consequence.verdict,
                "outcomes": {outcome.id: _outcome(outcome) for outcome in consequence.outcomes},
            }
            for name, consequence in picture.consequences.items()
        },
    }


def _triple(number: TFN | None) -> list[float] | None:
    return None if number is None else list(number)


def _likelihood(likelihood: Likelihood | Outcome) -> dict[str, Any]:
    return {"probability": list(likelihood.probability), "frequency": _triple(likelihood.frequency)}


def _risk(outcome: Outcome) -> dict[str, Any]:
    return {
        **_likelihood(outcome),
        "likelihood": list(outcome.likelihood),
        "severity": list(outcome.severity),
        "risk": list(outcome.risk),
        "degrees": list(outcome.degrees),
        "level": outcome.level,
    }


def _outcome(outcome: Outcome) -> dict[str, Any]:
    return {
        "category": outcome.category,
        "softened_by": list(outcome.softened_by),
        **_risk(outcome),
        "severity_rating": outcome.severity_rating,
        "limit": outcome.limit,
        "over_limit": outcome.over_limit,
        "verdict": outcome.verdict,
    }


def _what_if(what_if: WhatIf, figure: str) -> dict[str, Any]:
    return {
        "verdict": what_if.verdict,
        "total_risk": what_if.total_risk,
        "top_event": {figure: list(what_if.top_event)},
        "outcomes": {
            name: {
                figure: list(effect.figure),
                "risk": list(effect.risk),
                "verdict": effect.verdict,
            }
            for name, effect in what_if.outcomes.items()
        },
    }
