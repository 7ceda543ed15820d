"""A study as Boolean formulas, in which whatever appears twice is one event."""

from collections.abc import Collection, Iterable

import networkx as nx

import fuzzy
from bowtie.chance import BasicEvents, Chance, Coupling
from bowtie.errors import InputError
from bowtie.graph import logic_of
from bowtie.logic import (
    TRUE,
    Budget,
    Formula,
    all_of,
    any_of,
    at_least,
    event,
    negation,
    substitute,
)
from bowtie.study import LINE, TREE, Node, Study
from bowtie.values import Values
from fuzzy import TFN

_INDUSTRIAL_BUDGET = Budget(nodes=20_000_000, megabytes=4000)


class Circuit:
    """The formulas of a study's elements, and the basic events that they are made of.

    Barriers in `without` have failed. With `switches`, each barrier has an event that decides
    whether it is lost and one that decides whether it is perfect: see `switch`.
    """

    def __init__(
        self, study: Study, values: Values, *, without: Collection[str] = (), switches: bool = False
    ) -> None:
        self.study, self.values = study, values
        self.basics = BasicEvents(_INDUSTRIAL_BUDGET if study.trees else Budget())
        self.elements: dict[str, Node] = {}
        """The element that each basic event stands for."""
        self.formulas: dict[Node, Formula] = {}
        """When each event or threat occurs, each barrier fails, and each condition holds."""
        self.exact = True
        self._without, self._switches = frozenset(without), switches
        self._switched: set[Node] = set()
        self._logic = logic_of(study.graph)
        self._in_use = study.in_use()

        for name, group in study.content.common_causes.items():
            self._couple(Node("common cause", name), [Node("barrier", b) for b in group.barriers])
        for node in reversed(list(nx.topological_sort(self._logic))):
            if node in self._in_use:
                self.formulas[node] = self._formula(node)
        self.lines = {
            threat.id: all_of(self.formulas[n] for n in (threat, *study.parts(threat, LINE)))
            for threat in study.nodes("threat")
        }
        """A line is open when its threat occurs and all its barriers fail."""
        self.top = any_of(self.lines.values())

    def path(
        self, consequence: str, failed: Iterable[str], holding: Collection[str] = ()
    ) -> Formula:
        """From the top event to an outcome: its condition, barriers that all fail, and, if any
        are named, softening barriers of which at least one holds."""
        steps = [self.formulas[Node("consequence", consequence)]]
        steps += [self.formulas[Node("barrier", name)] for name in failed]
        if holding:
            steps.append(negation(all_of(self.formulas[Node("barrier", name)] for name in holding)))
        return all_of(steps)

    def chance(self, formula: Formula) -> Chance:
        return Chance(formula, self.basics)

    def switch(self, barrier: Node, lost: bool) -> str:
        """The event whose occurrence loses a barrier, or whose absence makes it perfect."""
        if barrier not in self._switched:
            return str(barrier)
        return f"{'lost' if lost else 'fallible'}:{barrier.id}"

    def _formula(self, node: Node) -> Formula:
        if node.kind == "barrier":
            return TRUE if node.id in self._without else self._barrier(node)
        if node.kind == "consequence" and node not in self.values.events:
            return all_of(self.formulas[part] for part in self.study.parts(node, "given"))
        return self._occurrence(node)

    def _barrier(self, node: Node) -> Formula:
        """A barrier fails itself, or an escalation factor occurs and all its controls fail."""
        defeats = [
            all_of(self.formulas[part] for part in (factor, *self.study.parts(factor, "control")))
            for factor in self.study.parts(node, "escalation")
        ]
        failure = any_of([self._occurrence(node), *defeats])
        if not self._switches or (failure.name == str(node) and not self._is_coupled(node)):
            return failure
        self._switched.add(node)
        lost, fallible = self.switch(node, lost=True), self.switch(node, lost=False)
        self.basics.probabilities |= {lost: TFN.crisp(0.0), fallible: TFN.crisp(1.0)}
        return any_of([event(lost), all_of([event(fallible), failure])])

    def _occurrence(self, node: Node) -> Formula:
        if node in self.values.events:
            return self._basic(node, self.values.events[node].probability)
        if node in self.study.trees:
            parts = {part.id: self.formulas[part] for part in self.study.parts(node, TREE)}
            return substitute(self.study.trees[node].formula, parts.__getitem__)
        if same := self.study.parts(node, "event"):
            return self.formulas[same[0]]
        inputs, needed = self.study.parts(node, "input"), self.study.element(node).inputs_needed
        dependence = self.values.dependences.get(node, TFN.crisp(0.0))
        if dependence.upper > 0 and len(inputs) > 1:
            if self._stands_alone(node):
                chances = [self.chance(self.formulas[part]) for part in inputs]
                self.exact &= all(chance.exact for chance in chances)
                probabilities = [chance.value for chance in chances]
                return self._basic(
                    node, fuzzy.at_least(needed, probabilities, dependence=dependence)
                )
            self._couple(node, inputs)
        return at_least(needed, (self.formulas[part] for part in inputs))

    def _basic(self, node: Node, probability: TFN) -> Formula:
        self.basics.probabilities[str(node)] = probability
        self.elements[str(node)] = node
        return event(str(node))

    def _stands_alone(self, gate: Node) -> bool:
        """Whether what lies under each input of a gate appears nowhere else.

        Such a gate is one event to the rest of the study, however it is worked out inside.
        """
        branch_of: dict[Node, Node] = {gate: gate}
        for branch in self._logic[gate]:
            stack = [branch]
            while stack:
                node = stack.pop()
                if branch_of.get(node) == branch:
                    continue
                if node in branch_of or node.kind == "threat":
                    return False
                branch_of[node] = branch
                if str(node) not in self.elements:  # else it is basic, or stands alone itself
                    stack += self._logic[node]
        users = (user for node in branch_of if node != gate for user in self._logic.pred[node])
        return all(user in branch_of for user in users if user in self._in_use)

    def _is_coupled(self, node: Node) -> bool:
        return str(node) in self.basics.couplings

    def _couple(self, owner: Node, members: list[Node]) -> None:
        is_gate = owner in self.study.graph
        key = (*self.study.key(owner), "dependence") if is_gate else ("common_causes", owner.id)
        refusal = self.study.document.finding(
            key,
            f"{owner.words} has a dependence among inputs that are shared with other parts of the "
            "study in a way that cannot be evaluated exactly. Remove the dependence, and model "
            "its cause as an event that is an input of each.",
        )
        if is_gate and any(str(m) not in self.elements or self._is_coupled(m) for m in members):
            raise InputError(refusal)
        coupling = Coupling(f"together:{owner}", self.values.dependences[owner], refusal)
        self.basics.couplings |= {str(member): coupling for member in members}
