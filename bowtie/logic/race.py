"""Finding a workable order of variables by letting several compete."""

from bowtie.logic.bdd import Construction
from bowtie.logic.brackets import bracketed
from bowtie.logic.diagram import Diagram
from bowtie.logic.network import Network
from bowtie.logic.ordering import orders

_EARLY_LEAD = 4
_LATE_LEAD = 32
_LATE_NODES = 250_000


def diagram_of(network: Network, nodes: float, careful: bool) -> tuple[Diagram | None, int]:
    """The network's diagram, or None if it takes more than `nodes`; and the nodes made.

    No one rule gives a good order for every tree. So in each round every order may make a number
    of nodes, the one that gets furthest with them may make several times as many, and the number
    doubles. The lead grows late in the race, when it is better founded. The first to finish wins.
    """
    allowance = 2 * network.easy_nodes
    to_build = bracketed(network)
    entrants: list[Construction] = []

    def spent() -> int:
        return sum(entrant.nodes for entrant in entrants)

    def finishes(entrant: Construction, share: int) -> bool:
        return entrant.advance(min(share, nodes - spent() + entrant.nodes))

    for order in orders(network):
        entrants.append(Construction(to_build, order, careful))
        if finishes(entrants[-1], allowance):
            return entrants[-1].diagram(), spent()
        if spent() > nodes:
            break
    while spent() <= nodes:
        entrants.sort(key=lambda entrant: entrant.standing(allowance), reverse=True)
        lead = _EARLY_LEAD if allowance < _LATE_NODES else _LATE_LEAD
        shares = [lead * allowance] + [2 * allowance] * (len(entrants) - 1)
        for entrant, share in zip(entrants, shares, strict=True):
            if finishes(entrant, share):
                return entrant.diagram(), spent()
        allowance *= 2
    return None, spent()
