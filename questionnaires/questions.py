"""Everything that a panel can be asked about a study, and where each answer belongs in it."""

from collections.abc import Iterator
from dataclasses import dataclass

from bowtie.files.document import Key
from bowtie.schema.elements import Rated, Uncertain
from bowtie.study import LINE, Node, Study
from questionnaires import topics
from questionnaires.topics import Topic

_MOST_USES_SHOWN = 4


@dataclass(frozen=True)
class Target:
    """One question about one element of the study as it is now."""

    topic: Topic
    node: Node
    item: str
    """What it is known by from round to round, however the study is reordered."""
    text: str
    category: str
    description: str
    context: str
    """What it is joined to in the bow-tie."""
    key: Key
    """Where its ratings stand in the study."""
    rated: Rated | None
    stated: str = ""
    """A computed or measured value that ratings would replace, in words."""


def targets(study: Study) -> dict[str, Target]:
    """By item, in the order of the sheets; on a sheet, category by category."""
    found = [*_of_threats(study), *_of_events(study), *_of_consequences(study)]
    found += _of_barriers(study)
    sheets = list(topics.TOPICS.values())
    first: dict[tuple[str, str], int] = {}
    for place, target in enumerate(found):
        first.setdefault((target.topic.name, target.category), place)
    found.sort(key=lambda t: (sheets.index(t.topic), first[t.topic.name, t.category]))
    return {target.item: target for target in found}


def _target(
    study: Study, topic: Topic, node: Node, *key: str, aspect: str = "", context: str = ""
) -> Target:
    element = rated = study.element(node)
    for part in key:
        rated = rated[part] if isinstance(rated, dict) else getattr(rated, part, None)
    is_value = not key and not topic.proposes
    return Target(
        topic,
        node,
        "/".join((topic.name, node.kind, _lasting_id(study, node), *key)),
        f"{study.name(node)} ({aspect})" if aspect else study.name(node),
        getattr(element, "category", "") or getattr(element, "type", ""),
        element.description,
        context,
        (*study.key(node), *key),
        rated if isinstance(rated, Rated) else None,
        _stated(element) if is_value else "",
    )


def _lasting_id(study: Study, node: Node) -> str:
    """An escalation factor has only a position for an id, so its name serves if it is unique."""
    if node.kind != "escalation":
        return node.id
    barrier = Node("barrier", str(study.key(node)[1]))
    names = [study.name(factor) for factor in study.parts(barrier, "escalation")]
    return f"{barrier.id}/{study.name(node)}" if names.count(study.name(node)) == 1 else node.id


def _stated(element: Uncertain) -> str:
    for way in ("probability", "frequency"):
        if (value := getattr(element, way, None)) is not None:
            ends = f" ({value.lower:g} to {value.upper:g})" if value.lower < value.upper else ""
            return f"{way} {value.peak:g}{ends}"
    if getattr(element, "equipment", None):
        return "computed from equipment data"
    return "computed by structural reliability" if element.structural is not None else ""


def _of_threats(study: Study) -> Iterator[Target]:
    for node in study.nodes("threat"):
        yield _target(study, topics.THREATS, node)
        if not study.element(node).is_logic:
            yield _target(study, topics.THREAT_LIKELIHOOD, node)
        yield _target(study, topics.THREAT_IMPACT, node, "impact")
        yield _line(study, node, "threat")


def _of_events(study: Study) -> Iterator[Target]:
    """Basic events and escalation factors are asked about only if they rest on opinion."""
    for node in study.nodes("event") + study.nodes("escalation"):
        element = study.element(node)
        if element.is_rated or not element.ways:
            lead = "Defeats" if node.kind == "escalation" else "Bears on"
            uses = _listed(lead, [study.name(user) for user in study.graph.predecessors(node)])
            yield _target(study, topics.EVENT_LIKELIHOOD, node, context=uses)


def _of_consequences(study: Study) -> Iterator[Target]:
    for node in study.nodes("consequence"):
        element = study.element(node)
        yield _target(study, topics.CONSEQUENCES, node)
        yield _target(study, topics.CONSEQUENCE_LIKELIHOOD, node, "likelihood")
        for barrier, severity in {None: element.severity, **element.reduced_severity}.items():
            where = ("severity",) if barrier is None else ("reduced_severity", barrier)
            softened = barrier and f'if "{study.name(Node("barrier", barrier))}" holds'
            for category in (severity and severity.by_category) or [None]:
                key = (*where, category) if category else where
                aspect = ", ".join(filter(None, (category, softened)))
                yield _target(study, topics.CONSEQUENCE_SEVERITY, node, *key, aspect=aspect)
        yield _line(study, node, "consequence")


def _of_barriers(study: Study) -> Iterator[Target]:
    for node in study.nodes("barrier"):
        if not study.element(node).is_logic:
            uses = _listed("Against", [study.name(user) for user in study.graph.predecessors(node)])
            yield _target(study, topics.BARRIERS, node, context=uses)


def _line(study: Study, node: Node, kind: str) -> Target:
    """A threat or consequence as a place for new barriers."""
    barriers = "; ".join(study.name(barrier) for barrier in study.parts(node, LINE))
    item = f"{topics.NEW_BARRIERS.name}/{kind}/{node.id}"
    category = study.element(node).category
    group = f"{kind.capitalize()}: {category}" if category else kind.capitalize()
    key = study.key(node)
    return Target(topics.NEW_BARRIERS, node, item, study.name(node), group, "", barriers, key, None)


def _listed(lead: str, names: list[str]) -> str:
    more = len(names) - _MOST_USES_SHOWN
    shown = "; ".join(names[:_MOST_USES_SHOWN]) + (f"; and {more} more" if more > 0 else "")
    return f"{lead}: {shown}" if names else ""
