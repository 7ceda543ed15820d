"""How an element is identified, what its value is, and where that comes from."""

from collections.abc import Iterable, Iterator

from bowtie.results import Assessment
from bowtie.rounding import counted, rounded
from bowtie.schema.elements import Rated
from bowtie.schema.equipment import Equipment
from bowtie.study import TREE, Node
from reports.diagram import tags
from reports.document import Ref, Span
from reports.permit.wording import (
    Words,
    below,
    inline,
    listed,
    ranged,
    ranged_as_stated,
    stated,
)


class Inputs:
    def __init__(self, assessment: Assessment) -> None:
        self.assessment, self.study = assessment, assessment.study
        self.tags = tags(self.study)
        """T1, B3 and so on, as the diagram prints them."""
        self.in_use = self.study.in_use()

    def nodes(self, kind: str) -> list[Node]:
        """In the order of their tags."""
        return [node for node in self.tags if node.kind == kind]

    def users(self, node: Node) -> list[Node]:
        """What refers to an element. For a barrier, the lines on which it stands."""
        found = self.study.graph.pred[node]
        return sorted(
            found, key=lambda n: (n.kind != "threat", n.kind, len(self.tags[n]), self.tags[n])
        )

    def tagged(self, nodes: Iterable[Node], otherwise: str = "none") -> Words:
        links = [Span(self.tags[node], link=str(node)) for node in nodes]
        return listed(links) if links else [otherwise]

    def identity(self, node: Node) -> Words:
        """The name, and below it the id, the category and whatever else the study says."""
        element, name = self.study.element(node), self.study.name(node)
        has_id = node.id != name and node.kind != "escalation"
        marks = " · ".join(filter(None, (node.id * has_id, getattr(element, "category", ""))))
        source = element.source and f"Source: {element.source}"
        return [name, *below(marks, element.description, source)]

    def value(self, node: Node) -> Words:
        """The frequency or probability that a basic event enters with; nothing for any other."""
        value = self.assessment.values.events.get(node)
        if value is None:
            return []
        figure = value.frequency or value.probability
        if (result := self.assessment.reliabilities.get(node)) and result.is_bound:
            return [f"< {rounded(figure.upper)}"]
        return ranged_as_stated(figure) if value.origin == "stated" else ranged(figure)

    def origin(self, node: Node) -> Words:
        study, element = self.study, self.study.element(node)
        if element.gate:
            kind = {"and": "All", "or": "Any"}.get(element.gate, f"At least {element.min}")
            dependence = element.dependence and f"dependence {inline(element.dependence)}"
            return [f"{kind} of ", *self.tagged(study.parts(node, "input")), *below(dependence)]
        if node in study.trees:
            tree, events = study.trees[node], counted(len(study.parts(node, TREE)), "event")
            hours = f", {tree.mission_time:g} hours" if tree.mission_time else ""
            return ["Fault tree", *below(f"{element.tree.file}: gate {tree.name}, {events}{hours}")]
        if same := study.parts(node, "event"):
            return ["Same as ", *self.tagged(same)]
        if node in self.assessment.reliabilities:
            return ["Computed in ", Ref(f"structure:{node}")]
        if element.is_rated:
            return [Span("Rated", link="ratings"), *below(ratings_of(element))]
        if equipment := getattr(element, "equipment", None):
            return ["Computed", *below(*_equipment_data(equipment))]
        if node.kind == "event" and node.id not in study.content.events:
            return ["From the fault tree"]
        return [f"Stated {element.ways[0]}" if element.ways else "No value"]


def _equipment_data(equipment: Equipment) -> Iterator[str]:
    """All that its probability of failure is worked out from."""
    rate = ", ".join(dict.fromkeys(map(stated, equipment.failure_rate_per_hour)))
    is_voted = equipment.voting != "1oo1"
    yield f"{rate} failures an hour"
    yield equipment.voting + f", common share {equipment.beta:g}" * is_voted
    if equipment.diagnostic_coverage:
        yield f"diagnostic coverage {equipment.diagnostic_coverage:g}"
        if is_voted and equipment.beta_detected is not None:
            yield f"common share of detected failures {equipment.beta_detected:g}"
    yield f"test every {equipment.test_interval.text}"
    yield f"repair {equipment.repair_time.text}"


def ratings_of(rated: Rated) -> str:
    if rated.rating is not None:
        return f"agreed: {rated.rating}"
    answers, silent = (rated.ratings or {}).items(), "no\u00a0answer"
    return ", ".join(f"{code}:\u00a0{step or silent}" for code, step in answers)
