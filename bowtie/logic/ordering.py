"""Orders of variables. The size of a decision diagram depends on little else."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import reduce
from operator import or_

from bowtie.logic.network import Network

_WIDE_GATE = 8
_NEIGHBOURHOOD = 100
_MOST_REWEIGHING = 3_000_000


def orders(network: Network) -> Iterator[list[int]]:
    """Orders worth trying, each worked out only when it is asked for."""
    yield _neighbours_together(network)
    yield _largest_first(network)
    if network.variables * sum(len(gate.inputs) for gate in network.gates) <= _MOST_REWEIGHING:
        yield _heaviest_first(network)
        yield _nearly_done_first(network)


def _depth_first(network: Network, arranged: Callable[[list[int]], list[int]]) -> list[int]:
    order, seen, stack = [], set(), [network.top]
    while stack:
        node = stack.pop()
        if node in seen:
            continue
        seen.add(node)
        if node < network.variables:
            order.append(node)
        else:
            stack.extend(reversed(arranged(network.below(node))))
    return order


def _neighbours_together(network: Network) -> list[int]:
    """Depth first, with a gate's own events first and inputs that share events side by side."""

    def arranged(nodes: list[int]) -> list[int]:
        gates = [node for node in nodes if node >= network.variables]
        if len(gates) >= _WIDE_GATE:
            gates = _by_affinity(network, gates)
        return [node for node in nodes if node < network.variables] + gates

    return _depth_first(network, arranged)


def _largest_first(network: Network) -> list[int]:
    """Depth first, into the input with the most events under it first."""
    weight = [1.0] * network.variables
    for node in range(network.variables, network.top + 1):
        weight.append(sum(weight[each] for each in network.below(node)))
    return _depth_first(network, lambda nodes: sorted(nodes, key=lambda node: -weight[node]))


def _by_affinity(network: Network, gates: list[int]) -> list[int]:
    """Take next the gate most tied to those taken. A node that n of them use ties by 1/n."""
    near = [_neighbourhood(network, gate) for gate in gates]
    users = defaultdict(list)
    for index, nodes in enumerate(near):
        for node in nodes:
            users[node].append(index)
    ties = dict.fromkeys(range(len(gates)), 0.0)
    queue = [(0.0, index) for index in ties]
    taken = []
    while ties:
        index = heapq.heappop(queue)[1]
        if ties.pop(index, None) is None:
            continue
        taken.append(gates[index])
        for node in near[index]:
            sharing = users.pop(node, [])
            for other in sharing:
                if other in ties:
                    ties[other] += 1 / len(sharing)
                    heapq.heappush(queue, (-ties[other], other))
    return taken


def _neighbourhood(network: Network, gate: int) -> list[int]:
    nodes, seen = [gate], {gate}
    for node in nodes:
        if len(nodes) > _NEIGHBOURHOOD:
            break
        fresh = [each for each in dict.fromkeys(network.below(node)) if each not in seen]
        seen.update(fresh)
        nodes.extend(fresh)
    return nodes


def _heaviest_first(network: Network) -> list[int]:
    """Minato's weights: the top's weight flows down, shared evenly among the inputs that are left.

    The heaviest variable comes next and is taken away, which favours those near it.
    """
    below = {node: network.below(node) for node in range(network.top, network.variables - 1, -1)}
    above = defaultdict(list)
    for node, inputs in below.items():
        for each in inputs:
            above[each].append(node)
    order = []
    while below:
        weight = [0.0] * network.top + [1.0]
        for node, inputs in below.items():
            share = weight[node] / len(inputs)
            for each in inputs:
                weight[each] += share
        left = (variable for variable in range(network.variables) if variable in above)
        order.append(max(left, key=weight.__getitem__))
        gone = order[-1:]
        for each in gone:
            for node in above.pop(each, []):
                below[node].remove(each)
                if not below[node]:
                    del below[node]
                    gone.append(node)
    return order


def _nearly_done_first(network: Network) -> list[int]:
    """Depth first, each time into the input with the fewest variables still to be placed."""
    under = [1 << variable for variable in range(network.variables)]
    for node in range(network.variables, network.top + 1):
        under.append(reduce(or_, (under[each] for each in network.below(node))))
    order, left, path = [], under[-1], [network.top]
    while path:
        node = path[-1]
        if not under[node] & left:
            path.pop()
        elif node < network.variables:
            order.append(node)
            left ^= under[node]
        else:
            counts = {each: (under[each] & left).bit_count() for each in network.below(node)}
            path.append(min(filter(counts.get, counts), key=counts.__getitem__))
    return order
