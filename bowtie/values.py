"""The numbers of a study: ratings pooled and scaled, and structural leaves computed."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import fuzzy
from bowtie.errors import Finding, InputError
from bowtie.schema.elements import Rated, Uncertain
from bowtie.schema.fields import Rating
from bowtie.study import Node, Study
from fuzzy import TFN

if TYPE_CHECKING:
    from structural import Result

DISSENT = 3
"""Ratings that span this many steps are flagged, since pooling hides the disagreement."""

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Value:
    """How likely one basic event is."""

    probability: TFN
    """In a year, or on demand; on the index basis, the index."""
    origin: str
    """`stated`, `rated` or `computed`."""
    frequency: TFN | None = None
    score: TFN | None = None
    """The pooled rating, from 0 to 1."""


@dataclass(frozen=True)
class Values:
    """Everything that the logic is evaluated with."""

    events: Mapping[Node, Value]
    """A barrier's value is that of its own failure; a consequence's, that of its condition."""
    severities: Mapping[tuple[str, str | None], Mapping[str | None, TFN]]
    """By consequence and softening barrier (None for the full severity), then by category."""
    dependences: Mapping[Node, TFN]
    """Of gates, and of groups of the kind `common cause`."""


def missing_values(study: Study) -> Iterator[Finding]:
    """What a study lacks before it can be assessed."""
    if not study.content.threats:
        yield study.document.finding(("threats",), "the study has no threats. Add one.")
    in_use = study.in_use()
    for node, element in study.graph.nodes(data="element"):
        if node.kind == "consequence" and not (element.severity and element.severity.by_category):
            yield study.finding(node, "has no severity. Rate it from 1 to 5.")
        elif isinstance(element, Uncertain) and node in in_use and not element.ways:
            ways = "a probability, a frequency" if "frequency" in element.WAYS else "a probability"
            yield study.finding(node, f"has no value. Give it {ways} or a rating.")


def solve_leaves(study: Study, seed: int, progress: Progress | None) -> dict[Node, "Result"]:
    """The reliability of each structural leaf in use. One that does not converge stops the work."""
    in_use = study.in_use()
    results, faults = {}, []
    for node, leaf in study.leaves.items():
        if node not in in_use:
            continue
        from structural import ProblemError, reliability

        if progress:
            progress(f"computing {node.words}")
        try:
            results[node] = reliability(leaf.problem, rng=seed, progress=progress)
        except ProblemError as error:
            faults.append(study.finding(node, f"cannot be computed: {error}", "structural"))
            continue
        if not results[node].converged:
            message = f"did not converge: {results[node].message} Try it with `bowtie reliability`."
            faults.append(study.finding(node, message, "structural"))
    if faults:
        raise InputError(*faults)
    return results


def is_disputed(study: Study, rated: Rated) -> bool:
    """Whether the experts' ratings lie so far apart that their pool misleads."""
    steps = [step for answer in _counted(study, rated).values() for step in answer]
    return bool(steps) and max(steps) - min(steps) >= DISSENT


def pooled(study: Study, rated: Rated, *, pessimistic: bool = False) -> TFN:
    """The score of a rated item, from 0 to 1."""
    answers = _counted(study, rated)
    if pessimistic and is_disputed(study, rated):
        return fuzzy.rating(max(answer.high for answer in answers.values()))
    if rated.rating is not None:
        return fuzzy.rating(*rated.rating)
    pool = fuzzy.similarity_pool if study.content.pool == "similarity" else fuzzy.linear_pool
    weights = [study.content.experts[code].weight for code in answers]
    return pool([fuzzy.rating(*answer) for answer in answers.values()], weights)


def _counted(study: Study, rated: Rated) -> dict[str, Rating]:
    if rated.rating is not None:
        return {"": rated.rating}
    experts = study.content.experts
    return {code: step for code, step in rated.answers.items() if experts[code].weight > 0}


def values_of(
    study: Study,
    reliabilities: Mapping[Node, "Result"],
    *,
    pessimistic: bool = False,
    alpha: float = 0.0,
) -> Values:
    """The study's numbers.

    With `pessimistic`, each disputed item takes its highest rating. With `alpha`, every fuzzy
    number is narrowed to that α-cut.
    """
    reader = _Reader(study, reliabilities, pessimistic, alpha)
    events, severities = {}, {}
    dependences = {
        Node("common cause", name): reader.cut(group.dependence)
        for name, group in study.content.common_causes.items()
    }
    in_use = study.in_use()
    for node, element in study.graph.nodes(data="element"):
        if node.kind == "consequence":
            for barrier, stated in {None: element.severity, **element.reduced_severity}.items():
                severities[node.id, barrier] = {
                    category: reader.score(rated) for category, rated in stated.by_category.items()
                }
            if isinstance(element.given, TFN):
                events[node] = Value(reader.cut(element.given), "stated")
        elif node in in_use and element.dependence is not None:
            dependences[node] = reader.cut(element.dependence)
        elif node in in_use and not element.is_logic:
            events[node] = reader.value(node)
    return Values(events, severities, dependences)


@dataclass(frozen=True)
class _Reader:
    study: Study
    reliabilities: Mapping[Node, "Result"]
    pessimistic: bool
    alpha: float

    def cut(self, number: TFN) -> TFN:
        lower, upper = number.alpha_cut(self.alpha)
        return TFN(lower, number.peak, upper)

    def score(self, rated: Rated) -> TFN:
        return self.cut(pooled(self.study, rated, pessimistic=self.pessimistic))

    def value(self, node: Node) -> Value:
        element, content = self.study.element(node), self.study.content
        if element.probability is not None:
            return Value(self.cut(element.probability), "stated")
        if element.structural is not None:
            return Value(self.cut(TFN.around(*self.reliabilities[node].annual)), "computed")
        if getattr(element, "equipment", None):
            return Value(self.cut(element.equipment.failure_on_demand()), "computed")
        if not element.is_rated:
            return _yearly(self.cut(element.frequency), "stated")
        score = self.score(element)
        if content.basis == "index":
            return Value(score, "rated", score=score)
        if node.kind == "barrier":
            return Value(score.map(content.scales.barrier.value), "rated", score=score)
        return _yearly(score.map(content.scales.threat.value), "rated", score)


def _yearly(frequency: TFN, origin: str, score: TFN | None = None) -> Value:
    """What happens f times a year happens in a given year with the probability 1 − e^−f."""
    return Value(frequency.map(lambda f: -math.expm1(-f)), origin, frequency, score)
