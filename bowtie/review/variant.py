"""A study with some of its barriers changed, to be evaluated without touching its file."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from bowtie.circuit import Circuit
from bowtie.evaluation import Evaluation
from bowtie.results import RiskPicture
from bowtie.schema.elements import Barrier, EscalationFactor
from bowtie.study import LINE, Node, Study
from bowtie.values import Value, Values
from fuzzy import TFN


@dataclass(frozen=True)
class Variant:
    study: Study
    values: Values

    def picture(self, without: Collection[str] = ()) -> RiskPicture:
        return Evaluation(self.study, self.values, without=without).picture

    def failures(self) -> dict[str, TFN]:
        """For each barrier in use, that it fails by itself or through an escalation factor."""
        circuit = Circuit(self.study, self.values)
        barriers = {n.id: formula for n, formula in circuit.formulas.items() if n.kind == "barrier"}
        return {name: circuit.chance(formula).value for name, formula in barriers.items()}

    def own_failure(self, barrier: str) -> TFN:
        """That a barrier fails by itself, as the study gives it."""
        node = Node("barrier", barrier)
        if node in self.values.events:
            return self.values.events[node].probability
        graph = self.study.graph.copy()
        graph.remove_edges_from((node, part) for part in self.study.parts(node, "escalation"))
        return replace(self, study=replace(self.study, graph=graph))._failure(node)

    def escalation(self, barrier: str) -> TFN:
        """That an escalation factor defeats a barrier which is not given by logic."""
        node = Node("barrier", barrier)
        if not self.study.parts(node, "escalation"):
            return TFN.crisp(0.0)
        return self._with_event(node, TFN.crisp(0.0))._failure(node)

    def with_own_failure(self, barrier: str, probability: TFN) -> "Variant":
        """A barrier given by logic keeps that logic, whose events others may share. It gains a
        further cause of failure that makes up the difference, and so can only get worse."""
        node = Node("barrier", barrier)
        if node in self.values.events:
            return self._with_event(node, probability)
        cause, graph = Node("escalation", f"{barrier}.records"), self.study.graph.copy()
        graph.add_node(cause, element=EscalationFactor(), key=self.study.key(node))
        graph.add_edge(node, cause, role="escalation")
        amended = replace(self, study=replace(self.study, graph=graph))
        return amended._with_event(cause, remainder(probability, self.own_failure(barrier)))

    def with_barrier(
        self, name: str, probability: TFN, threats: Collection[str], consequences: Collection[str]
    ) -> "Variant":
        """With a new, independent barrier on some lines."""
        node, graph, content = Node("barrier", name), self.study.graph.copy(), self.study.content
        graph.add_node(node, element=Barrier(), key=("review", "proposals"))
        graph.add_edges_from(((Node("threat", threat), node) for threat in threats), role=LINE)
        ends = dict(content.consequences)
        for end in set(consequences):
            graph.add_edge(Node("consequence", end), node, role=LINE)
            ends[end] = ends[end].model_copy(update={"barriers": (*ends[end].barriers, name)})
        content = content.model_copy(update={"consequences": ends})
        study = replace(self.study, content=content, graph=graph)
        return replace(self, study=study)._with_event(node, probability)

    def _with_event(self, node: Node, probability: TFN) -> "Variant":
        events = {**self.values.events, node: Value(probability, "computed")}
        return replace(self, values=replace(self.values, events=events))

    def _failure(self, node: Node) -> TFN:
        circuit = Circuit(self.study, self.values)
        return circuit.chance(circuit.formulas[node]).value


def either(one: TFN, other: TFN) -> TFN:
    """That at least one of two independent events occurs."""
    return TFN.around(*(min(1.0, a + b - a * b) for a, b in zip(one, other, strict=True)))


def remainder(whole: TFN, part: TFN) -> TFN:
    """The x for which `either(part, x)` is the whole; 0 where the part is as large already."""
    pairs = zip(whole, part, strict=True)
    return TFN.around(*((w - p) / (1 - p) if w > p else 0.0 for w, p in pairs))
