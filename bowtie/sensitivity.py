"""Which inputs' uncertainty matters: each moves across its range, the rest stay at their peaks."""

from dataclasses import replace
from itertools import chain, zip_longest
from typing import NamedTuple

from bowtie.evaluation import Evaluation
from bowtie.results import Assessment, Outcome
from bowtie.study import Node
from bowtie.values import Progress, Value
from fuzzy import TFN

_EFFORT = 8000  # inputs tried × elements of the study, which is a few seconds
_FEWEST_TRIED = 5
_NEGLIGIBLE = 0.01


class Swing(NamedTuple):
    node: Node
    is_dependence: bool
    """Whether the input is the dependence of a gate or a common cause."""
    figure: TFN
    """The outcome's frequency or index when this input alone is uncertain."""


class Sensitivity(NamedTuple):
    swings: tuple[Swing, ...]
    """Of the inputs that move the outcome by 1 % or more; first the one that raises it most."""
    tried: int
    uncertain: int
    """How many inputs have a range. In a large study only the leading ones are tried."""


def sensitivity(
    assessment: Assessment, outcome: Outcome, progress: Progress | None = None
) -> Sensitivity:
    """One evaluation for each input tried."""
    values = assessment.values
    ranges = {(node, False): value.probability for node, value in values.events.items()}
    ranges |= {(node, True): dependence for node, dependence in values.dependences.items()}
    uncertain = [key for key, number in ranges.items() if number.lower < number.upper]
    order = {node: place for place, node in enumerate(_leaders(assessment, outcome))}
    uncertain.sort(key=lambda key: order.get(key[0], len(order)))
    tried = uncertain[: max(_FEWEST_TRIED, _EFFORT // len(assessment.study.graph))]

    events = {node: _at_peak(value) for node, value in values.events.items()}
    dependences = {node: TFN.crisp(d.peak) for node, d in values.dependences.items()}
    peaks = replace(values, events=events, dependences=dependences)
    swings = []
    for count, (node, is_dependence) in enumerate(tried, start=1):
        if progress:
            progress(f"varying input {count} of {len(tried)}")
        if is_dependence:
            varied = replace(peaks, dependences=dependences | {node: values.dependences[node]})
        else:
            varied = replace(peaks, events=events | {node: values.events[node]})
        picture = Evaluation(assessment.study, varied, without=assessment.out_of_service).picture
        figure = next(other.figure for other in picture.outcomes if other.id == outcome.id)
        if figure.upper - figure.lower > _NEGLIGIBLE * figure.upper:
            swings.append(Swing(node, is_dependence, figure))
    swings.sort(key=lambda swing: (-swing.figure.upper, swing.figure.lower))
    return Sensitivity(tuple(swings), len(tried), len(uncertain))


def _at_peak(value: Value) -> Value:
    frequency = value.frequency and TFN.crisp(value.frequency.peak)
    return replace(value, probability=TFN.crisp(value.probability.peak), frequency=frequency)


def _leaders(assessment: Assessment, outcome: Outcome) -> list[Node]:
    """The outcome's condition, then in turn the threats and the barriers that bring it most."""
    consequence = Node("consequence", outcome.consequence)
    barriers = assessment.barriers
    by_gain = sorted(
        barriers, key=lambda b: barriers[b].if_perfect.outcomes[outcome.id].figure.peak
    )
    pairs = zip_longest(
        (Node("threat", name) for name in assessment.threats),
        (Node("barrier", name) for name in by_gain),
    )
    conditions = assessment.study.parts(consequence, "given") or [consequence]
    return list(dict.fromkeys([*conditions, *filter(None, chain(*pairs))]))
