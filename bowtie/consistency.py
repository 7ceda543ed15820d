"""Keys that are each in order, but contradict one another."""

from collections.abc import Iterator

from bowtie.errors import Finding, did_you_mean
from bowtie.review.references import review_faults
from bowtie.schema.elements import Consequence, Uncertain
from bowtie.study import Node, Study

MOST_BARRIERS_IN_A_GROUP = 50


def contradictions(study: Study) -> Iterator[Finding]:
    """Every fault of this kind in the study."""
    for node, element in study.graph.nodes(data="element"):
        if isinstance(element, Uncertain):
            yield from _value(study, node, element)
            yield from _gate(study, node, element)
        else:
            yield from _severity(study, node, element)
    yield from _ratings(study)
    yield from _common_causes(study)
    yield from review_faults(study)


def _value(study: Study, node: Node, element: Uncertain) -> Iterator[Finding]:
    ways = element.ways
    if len(ways) > 1:
        yield study.finding(node, f"has both {ways[0]} and {ways[1]}. Keep one.", ways[1])
    for way in ways:
        if study.content.basis == "index" and way in element.NOT_AS_INDEX:
            yield study.finding(
                node,
                f"has a {way} value, which means nothing beside an index. "
                "Set `basis: probability`, or rate it instead.",
                way,
            )


def _gate(study: Study, node: Node, element: Uncertain) -> Iterator[Finding]:
    count = len(element.inputs)
    if element.gate is None:
        for key in ("inputs", "min", "dependence"):
            if getattr(element, key) not in (None, ()):
                yield study.finding(node, f"has {key} but no gate. Add and, or, or atleast.", key)
    elif not count:
        yield study.finding(node, "is a gate with no inputs. List them under inputs.", "gate")
    elif len(set(element.inputs)) < count and element.gate == "atleast":
        yield study.finding(node, "counts one input twice. List each once.", "inputs")
    elif element.gate == "atleast" and not 1 <= (element.min or 0) <= count:
        yield study.finding(node, f"needs a min between 1 and its {count} inputs.", "min")
    elif element.gate != "atleast" and element.min is not None:
        yield study.finding(node, "has a min. Remove it, or write `gate: atleast`.", "min")


def _severity(study: Study, node: Node, consequence: Consequence) -> Iterator[Finding]:
    categories = set(consequence.severity.by_category) if consequence.severity else set()
    if None in categories and len(categories) > 1:
        message = "has both one severity and severities by category. Keep one kind."
        yield study.finding(node, message, "severity")
    for barrier, reduced in consequence.reduced_severity.items():
        key = ("reduced_severity", barrier)
        if barrier not in consequence.barriers:
            cure = did_you_mean(barrier, consequence.barriers, "Add it to them.")
            message = f'is softened by "{barrier}", which is not among its barriers. {cure}'
            yield study.finding(node, message, *key)
        elif not reduced.by_category or (categories and set(reduced.by_category) - categories):
            wanted = ", ".join(sorted(filter(None, categories)))
            cure = f"Rate one or more of: {wanted}." if wanted else "Give one rating."
            message = f"has a reduced severity that does not match its severity. {cure}"
            yield study.finding(node, message, *key)


def _ratings(study: Study) -> Iterator[Finding]:
    experts = study.content.experts
    for node, key, rated in study.opinions():
        if rated.ratings is None:
            continue
        if key and rated.rating is not None:
            yield study.finding(node, "has both rating and ratings. Keep one.", *key, "ratings")
        strangers = [code for code in rated.ratings if code not in experts]
        for code in strangers:
            cure = did_you_mean(code, experts, "Add the code under experts.")
            message = f'is rated by expert "{code}", who is not defined. {cure}'
            yield study.finding(node, message, *key, "ratings", code)
        if not strangers and not any(experts[code].weight for code in rated.answers):
            message = (
                "has ratings, but nobody with a weight answered. "
                "Add an answer, or remove the ratings until there is one."
            )
            yield study.finding(node, message, *key, "ratings")


def _common_causes(study: Study) -> Iterator[Finding]:
    barriers = study.content.barriers
    group_of: dict[str, str] = {}
    for name, group in study.content.common_causes.items():
        messages = []
        if not 2 <= len(set(group.barriers)) <= MOST_BARRIERS_IN_A_GROUP:
            messages.append(f"needs from 2 to {MOST_BARRIERS_IN_A_GROUP} different barriers.")
        for member in group.barriers:
            if member not in barriers:
                cure = did_you_mean(member, barriers, "Add it under barriers.")
                messages.append(f'uses barrier "{member}", which is not defined. {cure}')
            elif group_of.setdefault(member, name) != name:
                messages.append(
                    f'shares barrier "{member}" with "{group_of[member]}". Merge the groups, or '
                    "model one cause as an event that is an escalation factor of its barriers."
                )
            elif barriers[member].is_logic:
                messages.append(
                    f'holds barrier "{member}", which is given by logic. '
                    "Put the common cause into that logic as a shared event."
                )
        for message in messages:
            key = ("common_causes", name, "barriers")
            yield study.document.finding(key, f'common cause "{name}" {message}')
