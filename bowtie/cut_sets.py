"""The likeliest ways to the top event."""

import itertools

from bowtie import logic
from bowtie.circuit import Circuit
from bowtie.results import CutSet

LEADING = 20
_CANDIDATES_WITH_COMMON_CAUSE = 500
_KINDS = ("threat", "event", "escalation", "barrier")


def leading_cut_sets(circuit: Circuit) -> tuple[CutSet, ...]:
    """The minimal cut sets with the highest peak probability, highest first.

    Raises `logic.BudgetError` if the logic is too entangled to give them.
    """
    solution = logic.solve(circuit.top, budget=circuit.basics.budget)
    couplings = circuit.basics.couplings
    peaks = {name: value.peak for name, value in circuit.basics.probabilities.items()}
    listings = [itertools.islice(solution.cut_sets(peaks), LEADING)]
    if couplings:
        # A common cause lifts a set far above the product of its members, so look further down,
        # both as if the coupled events were independent and as if they were certain.
        certain = peaks | dict.fromkeys(couplings, 1.0)
        listings = [
            itertools.islice(solution.cut_sets(values), _CANDIDATES_WITH_COMMON_CAUSE)
            for values in (peaks, certain)
        ]
    found = []
    for names in dict.fromkeys(tuple(sorted(names)) for _, names in itertools.chain(*listings)):
        members = [circuit.elements[name] for name in names]
        members.sort(key=lambda node: _KINDS.index(node.kind))
        probability = circuit.chance(logic.all_of(map(logic.event, names))).value
        found.append(CutSet(tuple(members), probability))
    found.sort(key=lambda cut: (-cut.probability.peak, -cut.probability.upper))
    return tuple(found[:LEADING])
