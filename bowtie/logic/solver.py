"""From a formula to its solution: a diagram for each module, or an estimate where none fits."""

import math
from functools import lru_cache

from bowtie.logic.bdd import Construction
from bowtie.logic.budget import Budget, BudgetError
from bowtie.logic.diagram import Diagram, chain, constant
from bowtie.logic.estimate import Estimate
from bowtie.logic.formula import TRUE, Formula
from bowtie.logic.modules import Module, modules_of
from bowtie.logic.network import Gate, Network
from bowtie.logic.race import diagram_of
from bowtie.logic.solution import Solution

_FREE_SHARE = 4
_DEEPEST_ESTIMATE = 2
_MOST_REMEMBERED = 4

_Outcome = tuple[Diagram | None, int, str]

# The consequences of one bow-tie often hold the same hard module.
_remembered: dict[tuple[Network, float, float, float], _Outcome] = {}


def solve(formula: Formula, *, budget: Budget | None = None) -> Solution:
    """Solve a formula exactly or, if that is beyond the budget, prepare guaranteed bounds.

    >>> from bowtie.logic import all_of, any_of, event
    >>> a, b, shared = event("a"), event("b"), event("shared")
    >>> top = solve(any_of([all_of([a, shared]), all_of([b, shared])]))
    >>> top.probability({"a": 0.5, "b": 0.5, "shared": 0.25})
    0.1875
    """
    return _Solver(budget or Budget(), depth=0).solve(formula)


class _Solver:
    """Shares one budget among modules. Diagrams that grow in step with their network are free."""

    def __init__(self, budget: Budget, depth: int) -> None:
        self.budget, self.depth, self.nodes_left = budget, depth, budget.nodes
        self.for_parts: _Solver | None = None

    def solve(self, formula: Formula) -> Solution:
        if formula.name is None and not formula.inputs:
            truth = formula is TRUE
            network = Network(0, (Gate(0 if truth else 1, ()),))
            return Solution([Module([], network)], [constant(truth)], self.budget)
        modules = _single_gate(formula) or modules_of(formula)
        return Solution(modules, [self._solved(each.network) for each in modules], self.budget)

    def _solved(self, network: Network) -> Diagram | Estimate:
        if network.is_tiny:
            return _tiny_diagram(network)
        if network.is_chain:
            return chain(network.gates[0])
        diagram, reason = self._attempt(network)
        if diagram:
            return diagram
        if self.for_parts is None:
            nodes, seconds = min(self.budget.nodes, Budget.nodes) / 4, self.budget.seconds / 10
            self.for_parts = _Solver(Budget(nodes=nodes, seconds=seconds), self.depth + 1)
        if self.depth == _DEEPEST_ESTIMATE or self.for_parts.budget.time_is_up:
            return Estimate(network, reason, None)
        return Estimate(network, reason, self.for_parts.solve)

    def _attempt(self, network: Network) -> tuple[Diagram | None, str]:
        """A diagram, or None and the reason."""
        free = min(_FREE_SHARE * network.easy_nodes, self.budget.nodes)
        allowed = max(free, self.nodes_left)
        key = (network, allowed, self.budget.nodes, self.budget.megabytes)
        diagram, spent, reason = _remembered.get(key) or self._race(network, allowed)
        if spent > free or not diagram:
            self.nodes_left = max(0, self.nodes_left - spent) if diagram else 0
            if self.depth == 0 and self.budget.seconds == math.inf:
                if len(_remembered) == _MOST_REMEMBERED:
                    _remembered.clear()
                _remembered[key] = diagram, spent, reason
        return diagram, reason

    def _race(self, network: Network, allowed: float) -> _Outcome:
        try:
            diagram, spent = self.budget.spend_on(diagram_of, network, allowed)
        except BudgetError as error:
            return None, 0, str(error)
        return diagram, spent, f"the budget of {self.budget.nodes:,.0f} nodes ran out"


@lru_cache(maxsize=1024)
def _tiny_diagram(network: Network) -> Diagram:
    """Tiny modules come in thousands but in few shapes, and need no budget."""
    if network.is_chain:
        return chain(network.gates[0])
    construction = Construction(network, list(range(network.variables)), careful=False)
    construction.advance(math.inf)
    return construction.diagram()


def _single_gate(formula: Formula) -> list[Module]:
    """A short cut for the commonest question: an event, or one gate over distinct events."""
    names = [part.name for part in formula.inputs or [formula] if part.name is not None]
    if formula.is_negation or len(set(names)) < max(1, len(formula.inputs)):
        return []
    gate = Gate(max(1, formula.k), tuple(range(len(names))))
    return [Module(list(names), Network(len(names), (gate,)))]
