"""What a diagram says about each element: its name, its figures and its cautions."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import networkx as nx

from bowtie.results import Assessment, RiskPicture
from bowtie.rounding import counted, rounded
from bowtie.study import LINE, Node, Study
from fuzzy import TFN
from reports.diagram.lettering import label, printable
from reports.diagram.tagging import tags
from reports.plots_ranges import percent

if TYPE_CHECKING:
    from bowtie.review.results import Review

_VERDICTS = {
    "tolerable": ("✓", "good"),
    "meets": ("✓", "good"),
    "unproven": ("?", "caution"),
    "intolerable": ("✕", "bad"),
    "fails": ("✕", "bad"),
}
_TARGETS = {"meets": "meets", "unproven": "not proven to meet", "fails": "misses"}
_JOIN = "\xa0"  # keeps a number with its unit


class Note(NamedTuple):
    text: str
    tone: str = "plain"


class Caption(NamedTuple):
    kind: str
    tag: str
    name: str
    notes: tuple[Note, ...] = ()
    node: str = ""


class Captions:
    """The words for a study alone, for its assessment, or for its review."""

    def __init__(self, subject: "Study | Assessment | Review") -> None:
        self.study: Study = subject if isinstance(subject, Study) else subject.study
        self.assessment = subject if isinstance(subject, Assessment) else None
        self.review = None if isinstance(subject, Study | Assessment) else subject
        self.picture: RiskPicture | None = self.review.today if self.review else self.assessment
        self.is_index = self.study.content.basis == "index"
        self.tags = tags(self.study)
        self.in_use = self.study.in_use()
        results = self.review or self.assessment
        self.warnings = len(results.warnings) if results else 0
        self.out = set(self.assessment.out_of_service if self.assessment else ())
        self.out |= set(self.review.out if self.review else ())
        edges = self.study.graph.edges(data="role")
        self.places = Counter(
            barrier
            for holder, barrier, role in edges
            if role in (LINE, "control") and holder in self.in_use
        )
        """On how many lines each barrier stands."""
        self.common_causes = {
            name: number
            for number, group in enumerate(self.study.content.common_causes.values(), 1)
            for name in group.barriers
        }
        self._doubtful = self._resting_on_warnings()
        self._written: dict[Node, Caption] = {}

    def of(self, node: Node) -> Caption:
        if node not in self._written:
            self._written[node] = self._caption(node)
        return self._written[node]

    def _caption(self, node: Node) -> Caption:
        notes = {"consequence": self._consequence, "barrier": self._barrier}.get(
            node.kind, self._occurrence
        )
        name = self.study.name(node)
        if node.kind == "escalation" and name == node.id:
            name = "Escalation factor"
        found = (*notes(node), *self._bare(node))
        return Caption(node.kind, self.tags[node], label(name), found, printable(str(node)))

    def top_event(self) -> list[Note]:
        if not self.picture:
            return []
        figure = self.picture.top_event.figure
        notes = [Note(self._result(figure))]
        if rounded(figure.lower) != rounded(figure.upper):
            notes.append(Note(f"{rounded(figure.lower)} to {rounded(figure.upper)}"))
        if self.assessment:
            bare = self.assessment.without_barriers
            words = self._figure(bare.top_event.figure, bare.exact)
            notes.append(Note(f"Without barriers: {words}"))
        return notes

    def failure(self, barrier: Node) -> TFN | None:
        """How likely a barrier is to fail, with its escalation factors."""
        importance = self.assessment and self.assessment.barriers.get(barrier.id)
        return importance.failure if importance else None

    def failure_words(self, barrier: Node) -> str:
        failure = self.failure(barrier)
        bound = "" if self.picture and self.picture.exact else "≤"
        return f"{bound}{rounded(failure.peak)}" if failure else ""

    def basis(self) -> str:
        """How the figures are to be read."""
        if not self.picture:
            return f"{self.study.content.basis.capitalize()} basis. Drawn without figures."
        words = "Probability basis: frequencies are per year."
        if self.is_index:
            words = "Index basis: the figures compare options and are not probabilities."
        words += " Figures are peaks of fuzzy numbers"
        words += "." if self.is_index else "; verdicts use the whole range."
        if self.review:
            words += f" As of {self.review.as_of}, by the records and without impaired barriers."
        if not self.picture.exact:
            words += " They are upper bounds, since the logic is too entangled to be exact."
        if self.warnings:
            words += f" Calculated with {counted(self.warnings, 'warning')}."
        return words

    def _figure(self, number: TFN, exact: bool = True) -> str:
        text = rounded(number.peak) if exact else f"≤{_JOIN}{rounded(number.peak)}"
        return f"index{_JOIN}{text}" if self.is_index else f"{text}{_JOIN}/yr"

    def _chance(self, number: TFN) -> str:
        return self._figure(number) if self.is_index else f"P{_JOIN}={_JOIN}{rounded(number.peak)}"

    def _result(self, number: TFN) -> str:
        return self._figure(number, not self.picture or self.picture.exact)

    def _occurrence(self, node: Node) -> Iterator[Note]:
        if self.assessment and node.kind == "threat":
            threat = self.assessment.threats[node.id]
            share = f"share {percent(threat.share)}".replace(" ", _JOIN)
            yield Note(f"{self._result(threat.threat.figure)} · {share}")
        elif self.assessment and (value := self.assessment.values.events.get(node)):
            if value.frequency and self.study.element(node).frequency is not None:
                yield Note(self._figure(value.frequency))
            else:
                yield Note(self._chance(value.probability))
        for same in self.study.parts(node, "event"):
            yield Note(f"Same event as {self.tags[same]}")
        yield from self._origin(node)

    def _origin(self, node: Node) -> Iterator[Note]:
        element = self.study.element(node)
        if element.gate:
            word = element.gate.upper()
            if element.gate == "atleast":
                word = f"{element.inputs_needed}-of-{len(element.inputs)}"
            dependence = element.dependence
            tied = f", dependence{_JOIN}{rounded(dependence.peak)}" if dependence else ""
            yield Note(f"{word} gate{tied}")
        elif element.tree:
            yield Note("From a fault tree")
        if self.assessment and (result := self.assessment.reliabilities.get(node)):
            sign, tone = _VERDICTS[result.verdict]
            beta = f"β{_JOIN}{'≥' if result.is_bound else '='}{_JOIN}{result.beta:.2f}"
            target = f"{_TARGETS[result.verdict]} target{_JOIN}{result.target_beta:g}"
            yield Note(f"{sign}{_JOIN}{beta}, {target}", tone)
            if result.warnings:
                yield Note(f"⚠{_JOIN}{counted(len(result.warnings), 'warning')}", "caution")
        elif node in self.study.leaves:
            yield Note("Structural analysis")
        elif node in self._doubtful:
            yield Note(f"⚠{_JOIN}An input has warnings", "caution")

    def _barrier(self, node: Node) -> Iterator[Note]:
        if node.id in self.common_causes:
            yield Note(f"Common cause{_JOIN}{self.common_causes[node.id]}")
        yield from self._origin(node)

    def _consequence(self, node: Node) -> Iterator[Note]:
        given = self.study.element(node).given
        for event in self.study.parts(node, "given"):
            name = "" if event.kind == "threat" else f": {label(self.study.name(event), 80)}"
            yield Note(f"Given {self.tags[event]}{name}")
            if event.kind == "event":
                yield from self._origin(event)
        if self.picture and isinstance(given, TFN) and given.lower < 1:
            yield Note(f"Given a condition, {self._chance(given)}")
        risk = self.picture and self.picture.consequences.get(node.id)
        if not risk:
            return
        worst = risk.outcomes[0]
        # The figure must be that of the outcome which decides the verdict.
        worst = next((o for o in risk.outcomes if o.verdict == risk.verdict), worst)
        category = f" ({worst.category})" if worst.category else ""
        yield Note(
            f"{self._result(worst.figure)} · severity{_JOIN}{worst.severity_rating}{category}"
        )
        level = f"{risk.highest.level} risk"
        if risk.verdict:
            sign, tone = _VERDICTS[risk.verdict]
            yield Note(f"{sign}{_JOIN}{risk.verdict.capitalize()} · {level}", tone)
        else:
            yield Note(level.capitalize())

    def _bare(self, node: Node) -> Iterator[Note]:
        barriers = self.study.parts(node, LINE)
        if barriers and all(barrier.id in self.out for barrier in barriers):
            yield Note(f"✕{_JOIN}No barrier in service", "bad")

    def _resting_on_warnings(self) -> set[Node]:
        """The gates over a structural leaf whose result carries warnings."""
        graph = self.study.graph
        results = self.assessment.reliabilities if self.assessment else {}
        gates = nx.subgraph_view(
            graph, filter_edge=lambda a, b: graph[a][b]["role"] in ("input", "event", "tree")
        )
        warned = (node for node, result in results.items() if result.warnings)
        return {gate for node in warned for gate in nx.ancestors(gates, node)}
