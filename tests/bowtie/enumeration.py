"""A bow-tie worked out by listing every state of the world. It shares no code with the product."""

import itertools
import math


def _at(value, vertex):
    return value[vertex] if isinstance(value, list) else value


def _states(chances):
    """Every combination of independent events, with its probability."""
    options = [[(s, w) for s, w in ((True, p), (False, 1 - p)) if w] for p in chances.values()]
    for picks in itertools.product(*options):
        yield (
            {name: state for name, (state, _) in zip(chances, picks, strict=True)},
            math.prod(weight for _, weight in picks),
        )


def _worlds(chances, members, dependence):
    for state, weight in _states(chances):
        yield state, weight * (1 - dependence)
    # Fully dependent: one uniform draw, and a member fails if the draw is below its probability.
    edges = sorted({0, 1, *(chances[name] for name in members)}) if dependence else []
    for below, above in itertools.pairwise(edges):
        drawn = {name: float(chances[name] >= above) for name in members}
        for state, weight in _states(chances | drawn):
            yield state, weight * dependence * (above - below)


def _happens(data, name, state, forced):
    if name in forced:
        return forced[name]
    element = (data.get("events", {}) | data["threats"] | data["barriers"])[name]
    if "gate" in element:
        return sum(_happens(data, i, state, forced) for i in element["inputs"]) >= element["min"]
    return state[name] or any(
        all(_happens(data, part, state, forced) for part in (factor["event"], *factor["controls"]))
        for factor in element.get("escalation", ())
    )


def enumerated(data, vertex, *, dependence=0.0, forced=None, holding=None):
    """(probability, frequency) of the top event and of consequence `c` at one vertex.

    `forced` fixes barriers as failed or not, and `holding` is a recovery barrier that must hold.
    """
    consequence = data["consequences"]["c"]
    given = consequence.get("given", 1)
    chances, rates = {}, {}
    for name, element in (data.get("events", {}) | data["threats"] | data["barriers"]).items():
        if "frequency" in element:
            rates[name] = _at(element["frequency"], vertex)
            chances[name] = -math.expm1(-rates[name])
        elif "probability" in element:
            chances[name] = _at(element["probability"], vertex)
    members = data.get("common_causes", {}).get("g", {}).get("barriers", [])

    def every(names, state):
        return all(_happens(data, name, state, forced or {}) for name in names)

    def reached(state):
        condition = every([given], state) if isinstance(given, str) else _at(given, vertex)
        failing = [name for name in consequence["barriers"] if name != holding]
        return condition * every(failing, state) * (not holding or not every([holding], state))

    lines = {name: [name, *threat["barriers"]] for name, threat in data["threats"].items()}
    top, outcome = [0.0, 0.0], [0.0, 0.0]
    for state, weight in _worlds(chances, members, dependence):
        if any(every(line, state) for line in lines.values()):
            top[0] += weight
            outcome[0] += weight * reached(state)
        for name, line in lines.items():
            # A frequency counts f times what follows once the threat is there.
            supposed = state | {name: True} if name in rates else state
            if every(line, supposed):
                top[1] += weight * rates.get(name, 1)
                outcome[1] += weight * rates.get(name, 1) * reached(supposed)
    return top, outcome
