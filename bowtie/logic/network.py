"""A formula as numbered gates: the form in which the engine takes it apart."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bowtie.logic.formula import Formula, parts_of

PLAIN, NEGATED, BOTH = 1, 2, 3


class Gate(NamedTuple):
    """True when at least `k` inputs are. An input is a node's number, or `~number` for NOT."""

    k: int
    inputs: tuple[int, ...]

    @property
    def is_and(self) -> bool:
        return self.k == len(self.inputs)

    @property
    def is_vote(self) -> bool:
        return 1 < self.k < len(self.inputs)

    def negated(self) -> "Gate":
        """De Morgan: fewer than k of n are true when n − k + 1 or more are false."""
        return Gate(len(self.inputs) - self.k + 1, tuple(~each for each in self.inputs))

    def renumbered(self, place: Sequence[int] | Mapping[int, int]) -> "Gate":
        """The gate with each input's node moved to its new place."""
        return Gate(self.k, tuple([place[i] if i >= 0 else ~place[~i] for i in self.inputs]))

    def alike(self, inputs: list[int]) -> "Gate":
        """An AND like this AND, or an OR like this OR, over other inputs."""
        return Gate(len(inputs) if self.is_and else 1, tuple(inputs))


def node_of(literal: int) -> int:
    """The node that an input refers to, negated or not."""
    return literal if literal >= 0 else ~literal


class Network(NamedTuple):
    """Nodes below `variables` are independent inputs. The gates follow, the top gate last."""

    variables: int
    gates: tuple[Gate, ...]

    @property
    def top(self) -> int:
        return self.variables + len(self.gates) - 1

    @property
    def is_chain(self) -> bool:
        """Whether it is a single AND or OR in which no variable appears twice."""
        if len(self.gates) != 1:
            return False
        return not self.gates[0].is_vote and len(self.gates[0].inputs) == self.variables

    @property
    def is_tiny(self) -> bool:
        return self.variables <= 5 and sum(len(gate.inputs) for gate in self.gates) <= 20

    @property
    def easy_nodes(self) -> int:
        """The nodes that a diagram may take and still count as growing in step with its network."""
        return 5_000 + 10 * sum(len(gate.inputs) for gate in self.gates)

    def value(self, states: Sequence[bool]) -> bool:
        """The top gate's state when the variables are in these."""
        values = list(states)
        for k, inputs in self.gates:
            values.append(sum(values[node_of(each)] == (each >= 0) for each in inputs) >= k)
        return values[-1]

    def below(self, node: int) -> list[int]:
        """The nodes that feed a node."""
        if node < self.variables:
            return []
        return [node_of(each) for each in self.gates[node - self.variables].inputs]

    def polarities(self) -> list[int]:
        """For each variable: PLAIN if it only raises the top, NEGATED if it lowers it, or BOTH."""
        found = [0] * self.top + [PLAIN]
        for node in range(self.top, self.variables - 1, -1):
            same = found[node]
            opposite = same if same == BOTH else BOTH - same
            for each in self.gates[node - self.variables].inputs:
                found[node_of(each)] |= same if each >= 0 else opposite
        return found[: self.variables]


def numbered(formula: Formula) -> tuple[dict[int, str], dict[int, Gate], int]:
    """The events and gates of a formula that is not constant, by number, and its top.

    Equal gates become one, and an AND that feeds only another AND joins it; likewise OR.
    """
    names: dict[int, str] = {}
    gates: dict[int, Gate] = {}
    numbers: dict[object, int] = {}
    literals: dict[Formula, int] = {}
    for part in parts_of(formula):
        if part.name is not None:
            literals[part] = number = numbers.setdefault(part.name, len(numbers))
            names[number] = part.name
        elif part.is_negation:
            literals[part] = ~literals[part.inputs[0]]
        else:
            gate = Gate(part.k, tuple([literals[each] for each in part.inputs]))
            if not gate.is_vote:
                gate = gate.alike(list(dict.fromkeys(gate.inputs)))
            if len(gate.inputs) == 1:
                literals[part] = gate.inputs[0]
                continue
            key = (gate.k, *sorted(gate.inputs))
            literals[part] = number = numbers.setdefault(key, len(numbers))
            gates.setdefault(number, gate)
    return names, _joined(gates), literals[formula]


def _joined(gates: dict[int, Gate]) -> dict[int, Gate]:
    uses = Counter(node_of(each) for gate in gates.values() for each in gate.inputs)
    for number in reversed(list(gates)):
        gate = gates.get(number)
        if gate is None or gate.is_vote:
            continue
        inputs, pending = {}, list(reversed(gate.inputs))
        while pending:
            literal = pending.pop()
            node = node_of(literal)
            if node in gates and uses[node] == 1:
                inner = gates[node] if literal >= 0 else gates[node].negated()
                if not inner.is_vote and inner.is_and == gate.is_and:
                    pending.extend(reversed(inner.inputs))
                    del gates[node]
                    continue
            inputs[literal] = True
        gates[number] = gate.alike(list(inputs))
    return gates
