"""A review as JSON. Programs rely on these keys: add to them, but never change one."""

from datetime import date
from typing import Any

from bowtie.files.document import FORMAT
from bowtie.results import RiskPicture
from bowtie.results_json import picture_json
from bowtie.review.action_list import Action
from bowtie.review.alarp import Comparison
from bowtie.review.evidence import Update
from bowtie.review.history import TagHistory
from bowtie.review.incidents import Incident
from bowtie.review.performance import Performance
from bowtie.review.results import Review
from bowtie.review.risk import BareLine
from bowtie.review.statistics import Tally


def review_json(review: Review) -> dict[str, Any]:
    outage = review.outage
    return {
        "format": FORMAT,
        "title": review.study.title,
        "basis": review.study.content.basis,
        "as_of": str(review.as_of),
        "since": str(review.window.first),
        "bare_lines": list(map(_line, review.bare_lines)),
        "critical_faults": review.critical_faults,
        "without": outage
        and {
            "barriers": list(outage.barriers),
            "answer": outage.answer,
            "reasons": list(outage.reasons),
            "bare_lines": list(map(_line, outage.bare_lines)),
        },
        "barriers": {
            name: _barrier(barrier)
            | _update(review.updates.get(name))
            | {"total_risk_if_lost": review.risk_if_lost.get(name)}
            for name, barrier in review.barriers.items()
        },
        "risk": {name: _picture(picture) for name, picture in review.pictures.items()},
        "actions": [_action(review, action) for action in review.actions],
        "proposals": {proposal.id: _proposal(proposal) for proposal in review.proposals},
        "incidents": {incident.id: _incident(incident) for incident in review.incidents},
        "root_causes": [
            {
                "cause": cause.text,
                "recurs": cause.recurs,
                "incidents": list(cause.incidents),
                "barriers": list(cause.barriers),
            }
            for cause in review.root_causes
        ],
        "rows": review.row_counts,
        "set_aside": [
            {"reason": row.reason, "place": row.place, "row": row.text, "remark": row.remark}
            for row in review.set_aside
        ],
        "warnings": [warning.message for warning in review.warnings],
    }


def _day(day: date | None) -> str | None:
    return str(day) if day else None


def _line(bare: BareLine) -> dict[str, Any]:
    kind, name = bare.line
    return {"kind": kind, "id": name, "name": bare.name, "barriers": list(bare.barriers)}


def _picture(picture: RiskPicture) -> dict[str, Any]:
    return picture_json(picture) | {"ranking": [outcome.id for outcome in picture.outcomes]}


def _tally(tally: Tally) -> dict[str, Any]:
    return {
        "trials": tally.trials,
        "failures": tally.failures,
        "failure_fraction": tally.fraction,
        "interval": list(tally.interval),
    }


def _barrier(barrier: Performance) -> dict[str, Any]:
    return {
        "name": barrier.name,
        "critical": barrier.is_critical,
        "state": barrier.state,
        "verdict": barrier.verdict,
        "failing": barrier.is_failing,
        **_tally(barrier.tally),
        "demands": barrier.demands,
        "one_sided_bounds": [barrier.tally.lower(), barrier.tally.upper()],
        "max_failure_fraction": barrier.standard,
        "clean_tests_needed": barrier.clean_tests_needed,
        "worse_than_designed": barrier.worse_than_designed,
        "impaired_tags": barrier.impaired_tags,
        "overdue_tags": barrier.overdue_tags,
        "days_impaired": barrier.days_impaired,
        "direction": barrier.direction,
        "trend": {period: _tally(tally) for period, tally in barrier.trend.items()},
        "tags": {tag: _tag(history) for tag, history in barrier.tags.items()},
    }


def _tag(history: TagHistory) -> dict[str, Any]:
    return {
        "state": history.state,
        "impaired_since": _day(history.spells[-1].start if history.cause else None),
        "last_test": _day(history.last_test),
        "next_test": _day(history.next_test),
        "open_finding": _day(history.open_finding.day if history.open_finding else None),
    }


def _update(update: Update | None) -> dict[str, Any]:
    testing = update.testing if update else None
    return {
        "value": update
        and {
            "designed": list(update.designed),
            "evidenced": list(update.evidenced),
            "method": update.method,
        },
        "equipment": testing
        and {
            "failure_rate_per_hour": list(testing.rate),
            "test_interval_days": testing.interval_kept,
            "longest_test_interval_days": {
                "designed": testing.longest_as_designed,
                "evidenced": testing.longest_as_evidenced,
            },
        },
    }


def _action(review: Review, action: Action) -> dict[str, Any]:
    return {
        "id": action.id,
        "action": action.text,
        "barrier": action.barrier or None,
        "tags": list(action.tags),
        "risk_removed": action.risk_removed,
        "share_of_risk": review.share_removed(action.risk_removed),
        "owner": action.owner,
        "due": _day(action.due),
        "late": action.is_late(review.as_of),
        "status": action.status,
        "stage": action.stage,
        "raised": _day(action.raised),
        "done_on": _day(action.done_on),
        "notes": action.notes,
        "remark": action.remark,
    }


def _proposal(proposal: Comparison) -> dict[str, Any]:
    return {
        "name": proposal.name,
        "risk_removed": proposal.risk_removed,
        "cost": proposal.cost,
        "benefit": proposal.benefit,
        "most_benefit": proposal.most_benefit,
        "cost_over_benefit": proposal.ratio,
        "disproportion_factor": proposal.factor,
        "verdict": proposal.verdict,
    }


def _incident(incident: Incident) -> dict[str, Any]:
    return {
        "date": str(incident.day),
        "title": incident.title,
        "threat": incident.threat or None,
        "consequence": incident.consequence or None,
        "barriers": [
            {
                "barrier": each.barrier,
                "tag": each.tag,
                "state": each.state,
                "immediate_cause": each.immediate_cause,
                "root_causes": list(each.root_causes),
            }
            for each in incident.judgements
        ],
    }
