"""The interactive page: the report, with what a click on an element of the diagram shows."""

from typing import Any

from bowtie.results import Assessment, BarrierImportance
from bowtie.rounding import rounded
from bowtie.study import LINE, Node
from reports.document import Report, Span
from reports.document.html import html_text
from reports.permit import wording
from reports.permit.inputs import Inputs
from reports.permit.registers import standard_of
from reports.permit.wording import Words, inline, outcome_name
from reports.plots_ranges import percent

_KINDS = {"escalation": "Escalation factor"}


def explorer_html(report: Report, assessment: Assessment) -> str:
    study, exact, inputs = assessment.study, assessment.exact, Inputs(assessment)
    data = {
        "unit": wording.unit(assessment),
        "tones": {verdict: tone for verdict, tone in wording.TONES.items() if verdict},
        "now": [
            ["Top event", inline(assessment.top_event.figure, exact=exact), None],
            *(
                [outcome_name(study, o), inline(o.figure, exact=exact, limit=o.limit), o.verdict]
                for o in assessment.outcomes
            ),
        ],
        "elements": [_element(inputs, node) for node in inputs.tags],
    }
    return html_text(report, template="permit/explorer.html", explorer=data)


def _element(inputs: Inputs, node: Node) -> dict[str, Any]:
    assessment, study = inputs.assessment, inputs.study
    element = study.element(node)
    facts = {"Id": node.id, "Description": element.description, "Source": element.source}
    facts |= _facts(inputs, node)
    importance = assessment.barriers.get(node.id) if node.kind == "barrier" else None
    title, related = _related(inputs, node)
    return {
        "key": str(node),
        "kind": _KINDS.get(node.kind, node.kind.capitalize()),
        "tag": inputs.tags[node],
        "name": study.name(node),
        "facts": [[name, text] for name, text in facts.items() if text],
        "relation": title,
        "related": [str(other) for other in related],
        "lost": importance and _if_lost(assessment, importance),
    }


def _facts(inputs: Inputs, node: Node) -> dict[str, str]:
    assessment, study, exact = inputs.assessment, inputs.study, inputs.assessment.exact
    element = study.element(node)
    if node.kind == "consequence":
        return {
            outcome_name(study, o): f"{inline(o.figure, exact=exact, limit=o.limit)}\n"
            f"severity {wording.severity(o)}; {o.verdict or f'risk {o.level}'}"
            for o in assessment.consequences[node.id].outcomes
        }
    facts = {
        "Origin": _plain(inputs.origin(node)),
        "Value": _plain(inputs.value(node)),
    }
    if node.kind == "threat":
        share = assessment.threats[node.id]
        facts["Category"] = element.category
        facts["After barriers"] = inline(share.line.figure, exact=exact)
        facts["Share of the top event"] = percent(share.share)
    elif node.kind == "barrier":
        if node.id in assessment.out_of_service:
            facts["State"] = "out of service"
        elif node.id in assessment.barriers and (element.escalation or element.is_logic):
            facts["Failure in all"] = inline(assessment.barriers[node.id].failure, exact=exact)
        facts |= {"Type": element.type, "Owner": element.owner, "Criticality": element.criticality}
        facts["Standard"] = standard_of(element)
    return facts


def _related(inputs: Inputs, node: Node) -> tuple[str, list[Node]]:
    if node.kind in ("barrier", "event"):
        return "Stands on" if node.kind == "barrier" else "Used by", inputs.users(node)
    return "Barriers", inputs.study.parts(node, "control" if node.kind == "escalation" else LINE)


def _if_lost(assessment: Assessment, barrier: BarrierImportance) -> dict[str, Any]:
    lost, exact, total = barrier.if_lost, assessment.exact, assessment.total_risk
    effects = [(lost.outcomes[outcome.id], outcome.limit) for outcome in assessment.outcomes]
    factor = f"The total risk is multiplied by {rounded(lost.total_risk / total)}." if total else ""
    return {
        "summary": f"{factor} {f'The verdict is {lost.verdict}.' if lost.verdict else ''}".strip(),
        "figures": [
            [inline(lost.top_event, exact=exact), None],
            *([inline(e.figure, exact=exact, limit=limit), e.verdict] for e, limit in effects),
        ],
    }


def _plain(words: Words) -> str:
    parts = (part.text if isinstance(part, Span) else part for part in words)
    return "".join(part if isinstance(part, str) else "structural analysis" for part in parts)
