"""Taking a shared input outside brackets: (A ∧ B) ∨ (A ∧ C) becomes A ∧ (B ∨ C), and its dual.

Redundant trains are often written in the first form. Its parts can be far larger than their sum,
and in the second form they are never built.
"""

from collections import Counter

from bowtie.logic.network import Gate, Network, node_of

_WIDEST_GATE = 8


def bracketed(network: Network) -> Network:
    """The same function of the same variables."""
    uses = Counter(node_of(each) for gate in network.gates for each in gate.inputs)
    gates: list[Gate] = []
    place = list(range(network.variables))
    single_use: dict[int, Gate] = {}

    def add(gate: Gate) -> int:
        gates.append(gate)
        return network.variables + len(gates) - 1

    for node, old in enumerate(network.gates, start=network.variables):
        gate = old.renumbered(place)
        while shared := _shared_input(gate, single_use, network.variables):
            common, terms = shared
            inner = [single_use[term] for term in terms]
            rests = [add(each.alike([i for i in each.inputs if i != common])) for each in inner]
            bracket = add(inner[0].alike([common, add(gate.alike(rests))]))
            gate = gate.alike([*(each for each in gate.inputs if each not in terms), bracket])
        place.append(add(gate))
        if uses[node] == 1 and len(gate.inputs) > 1 and not gate.is_vote:
            single_use[place[-1]] = gate
    return _pruned(Network(network.variables, tuple(gates)))


def _shared_input(
    gate: Gate, single_use: dict[int, Gate], variables: int
) -> tuple[int, list[int]] | None:
    """The gate that feeds most of this gate's terms, if two or more, and those terms."""
    if gate.is_vote or len(gate.inputs) > _WIDEST_GATE:
        return None
    terms = [i for i in gate.inputs if i in single_use and single_use[i].is_and != gate.is_and]
    counts = Counter(
        i for term in terms for i in single_use[term].inputs if node_of(i) >= variables
    )
    common, count = max(counts.items(), key=lambda item: item[1], default=(0, 0))
    if count < 2:
        return None
    return common, [term for term in terms if common in single_use[term].inputs]


def _pruned(network: Network) -> Network:
    needed = {network.top}
    for node in range(network.top, network.variables - 1, -1):
        if node in needed:
            needed.update(network.below(node))
    gates: list[Gate] = []
    place = list(range(network.variables))
    for node, gate in enumerate(network.gates, start=network.variables):
        place.append(network.variables + len(gates))
        if node in needed:
            gates.append(gate.renumbered(place))
    return Network(network.variables, tuple(gates))
