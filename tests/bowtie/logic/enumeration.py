"""Random formulas, and their answers by going through every state of their events."""

import itertools
import math
from random import Random

from hypothesis import strategies as st

from bowtie.logic import FALSE, TRUE, all_of, any_of, at_least, event, negation

NAMES = "abcdefg"
STATES = [
    frozenset(chosen) for n in range(len(NAMES) + 1) for chosen in itertools.combinations(NAMES, n)
]
randoms = st.integers(0, 10**9).map(Random)
probabilities = randoms.map(
    lambda r: {name: r.choice([0.0, 1.0, 1e-9, *(r.random() for _ in range(9))]) for name in NAMES}
)


def random_logic(random):
    """A formula with shared parts, and the set of the states in which it is true."""
    everything = frozenset(STATES)
    parts = [(event(name), frozenset(s for s in STATES if name in s)) for name in NAMES]
    parts += random.choice([[], [], [(TRUE, everything), (FALSE, frozenset())]])
    for _ in range(random.randint(1, 9)):
        chosen = random.choices(parts + parts[-2:], k=random.randint(1, 4))
        chosen = [
            (negation(f), everything - t) if random.random() < 0.2 else (f, t) for f, t in chosen
        ]
        inputs, n = [f for f, _ in chosen], len(chosen)
        k = random.choice([1, n, random.randint(1, n)])
        formula = all_of(inputs) if k == n else any_of(inputs) if k == 1 else at_least(k, inputs)
        parts.append((formula, frozenset(s for s in STATES if sum(s in t for _, t in chosen) >= k)))
    return parts[-1]


def probability(true_states, values):
    return math.fsum(
        math.prod(values[name] if name in state else 1 - values[name] for name in NAMES)
        for state in true_states
    )


def minimal(true_states):
    return {state for state in true_states if not any(other < state for other in true_states)}
