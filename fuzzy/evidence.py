"""Evidence theory: support for sets of answers, in which "don't know" supports them all."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Evidence:
    """Masses on sets of answers that add up to 1, and the conflict met in combining them.

    >>> panel = Evidence({frozenset({"yes"}): 0.75, frozenset({"yes", "no"}): 0.25})
    >>> panel.belief({"yes"}), panel.plausibility({"no"})
    (0.75, 0.25)
    """

    masses: Mapping[frozenset[str], float]
    conflict: float = 0.0

    def __post_init__(self) -> None:
        masses = self.masses.values()
        if not all(mass >= 0 for mass in masses) or not math.isclose(math.fsum(masses), 1):
            raise ValueError("masses must be zero or more and add up to 1")
        if self.masses.get(frozenset()):
            raise ValueError("the empty set cannot have a mass")

    def belief(self, answers: Iterable[str]) -> float:
        """The mass that supports these answers and no other."""
        wanted = frozenset(answers)
        return math.fsum(mass for subset, mass in self.masses.items() if subset <= wanted)

    def plausibility(self, answers: Iterable[str]) -> float:
        """The mass that does not speak against these answers."""
        wanted = frozenset(answers)
        return math.fsum(mass for subset, mass in self.masses.items() if subset & wanted)


def dempster(sources: Sequence[Evidence]) -> Evidence:
    """Dempster's rule: what the sources agree on, scaled up to make good the conflict."""
    masses, conflict = _intersections(sources)
    agreed = math.fsum(masses.values())
    if agreed == 0:
        raise ValueError("the sources contradict each other wholly; use Yager's rule")
    return Evidence({subset: mass / agreed for subset, mass in masses.items()}, conflict)


def yager(sources: Sequence[Evidence], *, answers: Iterable[str]) -> Evidence:
    """Yager's rule: the conflict counts as ignorance among all possible `answers`."""
    masses, conflict = _intersections(sources)
    everything = frozenset(answers)
    return Evidence(masses | {everything: masses.get(everything, 0.0) + conflict}, conflict)


def _intersections(sources: Sequence[Evidence]) -> tuple[dict[frozenset[str], float], float]:
    if not sources:
        raise ValueError("there is no evidence to combine")
    masses = dict(sources[0].masses)
    for source in sources[1:]:
        combined: dict[frozenset[str], float] = defaultdict(float)
        for (first, a), (second, b) in itertools.product(masses.items(), source.masses.items()):
            combined[first & second] += a * b
        masses = dict(combined)
    conflict = masses.pop(frozenset(), 0.0)
    return masses, conflict
