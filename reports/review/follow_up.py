"""The report's tables of actions, proposals and incidents."""

from collections.abc import Iterator

from bowtie.review.incidents import Incident, Judgement, path_of
from bowtie.review.results import Review
from bowtie.study import Node
from reports.document import Block, Cell, Paragraph, Table
from reports.document.blocks import Text, Tone
from reports.review import wording
from reports.review.barrier_tables import TONES, two_lines

_STATE_TONES: dict[str, Tone] = {"effective": "good", "unreliable": "caution"}


def actions(review: Review) -> Iterator[Block]:
    if not review.actions:
        yield Paragraph("The records call for no action.")
        return
    yield Table(
        "Actions, first the open ones that remove the most risk",
        ["No.", "Action", "Risk removed", "Owner and due date", "Status"],
        [
            [
                str(rank),
                two_lines(action.text, "\n".join(filter(None, (action.remark, action.notes)))),
                wording.percent(review.share_removed(action.risk_removed)),
                two_lines(action.owner or "Nobody yet", str(action.due or "")),
                Cell(
                    two_lines(wording.status(review, action), action.stage),
                    "bad" if action.is_late(review.as_of) else TONES.get(action.status),
                ),
            ]
            for rank, action in enumerate(review.actions, start=1)
        ],
        note=(
            "Risk removed is a share of today's total. Each action is weighed on its own, so the "
            "shares do not add up. For an overdue test it is the risk that may lie hidden, on top "
            "of today's. Where it is empty, the risk that rests on the barrier decides the order."
        ),
    )


def proposals(review: Review) -> Iterator[Block]:
    if not review.proposals:
        return
    settings, total = review.study.content.review, review.evidenced.total_risk
    unit = f", {settings.currency}" if settings.currency else ""
    factor = settings.disproportion_factor
    rule = (
        f"A proposal is justified if it costs at most {factor:g} times the harm that it averts, "
        "and borderline if that holds only with the risk at its upper end. "
        if factor
        else ""
    )
    yield Table(
        "Proposed barriers against their cost (ALARP)",
        [
            "Proposal",
            "Risk removed",
            f"Cost{unit}",
            f"Harm averted{unit}",
            "Verdict",
        ],
        [
            [
                each.name,
                wording.percent(each.risk_removed / total if total else None),
                wording.money(each.cost),
                two_lines(
                    wording.money(each.benefit),
                    f"up to {wording.money(each.most_benefit)}" if each.most_benefit else "",
                ),
                two_lines(wording.alarp(each), wording.cost_ratio(each)),
            ]
            for each in review.proposals
        ],
        note=f"{rule}Each is set against the risk as evidenced, over its whole life, undiscounted.",
    )


def incidents(review: Review) -> Iterator[Block]:
    for incident in review.incidents:
        path = path_of(review.study, incident.threat, incident.consequence)
        places = {name: place for place, name in enumerate(path)}
        in_order = sorted(incident.judgements, key=lambda j: places.get(j.barrier, len(path)))
        yield Table(
            f"Incident {incident.id} on {incident.day}"
            + f": {incident.title}" * bool(incident.title),
            ["Barrier", "State", "Immediate cause", "Root causes"],
            [_judgement(review, each) for each in in_order],
            note=_path(review, incident),
        )
    if causes := review.root_causes:
        yield Table(
            "Root causes, first those that recur",
            ["Root cause", "Recurs", "Incidents", "Barriers"],
            [
                [
                    cause.text,
                    Cell("yes", "bad") if cause.recurs else "no",
                    ", ".join(cause.incidents),
                    "\n".join(_name(review, barrier) for barrier in cause.barriers),
                ]
                for cause in causes
            ],
        )


def _judgement(review: Review, each: Judgement) -> list[Text | Cell]:
    return [
        two_lines(_name(review, each.barrier), each.tag),
        Cell(each.state, _STATE_TONES.get(each.state, "bad")),
        each.immediate_cause,
        "; ".join(each.root_causes),
    ]


def _name(review: Review, barrier: str) -> str:
    return review.barriers[barrier].name if barrier in review.barriers else barrier


def _path(review: Review, incident: Incident) -> str:
    study = review.study
    steps = [study.name(Node("threat", incident.threat))] if incident.threat else []
    if incident.consequence:
        steps += [study.content.top_event, study.name(Node("consequence", incident.consequence))]
    return f"Path: {' → '.join(steps)}."
