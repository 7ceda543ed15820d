"""What a panel's answers to one item come to."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import fuzzy
from bowtie.schema.delphi import Rules
from bowtie.schema.fields import Rating
from bowtie.values import DISSENT
from fuzzy import TFN, Evidence
from questionnaires.answers import DONT_KNOW, NO, UNUSABLE, YES, Answer
from questionnaires.scales import AnswerScale

Answers = Mapping[str, Answer | None]
"""By expert. None is a blank."""

_ROUNDING = 1e-9


class Quartiles(NamedTuple):
    q1: float
    median: float
    q3: float

    @property
    def iqr(self) -> float:
        return self.q3 - self.q1


class Stability(NamedTuple):
    """How an item moved, among the experts who rated it both times."""

    pairs: int
    changed: int
    mean_change: float
    """The mean distance moved, in steps."""
    median_shift: float
    stable: bool


@dataclass(frozen=True)
class ItemStatistics:
    """One item in one round. Only ratings count in `n`, the quartiles and the shares."""

    scale: AnswerScale
    n: int
    ranges: int
    dont_know: int
    blank: int
    unusable: int
    counts: tuple[float, ...]
    """For each step. A range is shared evenly among its steps."""
    quartiles: Quartiles | None
    consensus: bool
    split: bool
    dissent: bool
    """Whether the ratings span three quarters of the scale, which even a consensus may do."""
    stability: Stability | None
    settled: bool
    pooled: TFN | None
    evidence: Evidence | None

    def share_from(self, step: int) -> float | None:
        """The share of the ratings at this step or above."""
        return sum(self.counts[step - self.scale.low :]) / self.n if self.n else None

    @property
    def majority(self) -> str | None:
        """For yes / no: the more frequent of the two."""
        if not self.scale.yes_no or self.counts[0] == self.counts[1]:
            return None
        return "no" if self.counts[0] > self.counts[1] else "yes"

    @property
    def state(self) -> str:
        if self.consensus:
            return f"consensus: {self.majority}" if self.majority else "consensus"
        return "split" if self.split else "no consensus" if self.n else "not rated"

    def to_dict(self) -> dict[str, Any]:
        quartiles, evidence, scale = self.quartiles, self.evidence, self.scale
        steps = scale.labels if scale.yes_no else map(str, scale.steps)
        return {
            "n": self.n,
            "dont_know": self.dont_know,
            "blank": self.blank,
            "unusable": self.unusable,
            "ranges": self.ranges,
            "counts": dict(zip(steps, self.counts, strict=True)),
            **(quartiles._asdict() if quartiles else dict.fromkeys(Quartiles._fields)),
            "iqr": quartiles.iqr if quartiles else None,
            "consensus": self.consensus,
            "split": self.split,
            "dissent": self.dissent,
            "settled": self.settled,
            "stability": self.stability._asdict() if self.stability else None,
            "pooled": list(self.pooled) if self.pooled else None,
            "belief": evidence.belief({"yes"}) if evidence else None,
            "plausibility": evidence.plausibility({"yes"}) if evidence else None,
        }


def summarise(
    answers: Answers,
    scale: AnswerScale,
    rules: Rules,
    *,
    before: Answers | None = None,
    weights: Mapping[str, float] | None = None,
    pool: str = "linear",
) -> ItemStatistics:
    """The statistics of an item. Weights bear on the pool and the evidence, not on consensus."""
    ratings = ratings_among(answers)
    tally = Counter(answers.values())
    counts = _counts(tally, scale)
    spread = None if scale.yes_no or not ratings else quartiles(list(ratings.values()))
    if spread:
        agreed = spread.iqr <= rules.max_iqr + _ROUNDING
    else:
        agreed = max(counts) >= rules.agreement * len(ratings) - _ROUNDING
    consensus = agreed and len(ratings) >= rules.min_answers
    moved = stability(ratings_among(before or {}), ratings, rules)
    steady = rules.settled_by == "consensus" or bool(moved and moved.stable)
    weight_of = {code: (weights or {}).get(code, 1.0) for code in answers}
    return ItemStatistics(
        scale=scale,
        n=len(ratings),
        ranges=sum(rating.low < rating.high for rating in ratings.values()),
        dont_know=tally[DONT_KNOW],
        blank=tally[None],
        unusable=tally[UNUSABLE],
        counts=counts,
        quartiles=spread,
        consensus=consensus,
        split=not consensus and _two_camps(counts, rules.split_share),
        dissent=_far_apart(ratings.values(), scale),
        stability=moved,
        settled=consensus and steady,
        pooled=None if scale.yes_no else _pooled(ratings, weight_of, scale, pool),
        evidence=_evidence(answers, weight_of) if scale.yes_no else None,
    )


def ratings_among(answers: Answers) -> dict[str, Rating]:
    return {code: answer for code, answer in answers.items() if isinstance(answer, Rating)}


def midpoint(rating: Rating) -> float:
    return (rating.low + rating.high) / 2


def quartiles(ratings: Sequence[Rating]) -> Quartiles:
    """As Excel's QUARTILE.INC.

    A range gives its lower end to the first quartile, its middle to the median and its upper end
    to the third, so that a panel which is unsure cannot pass for one that agrees.

    >>> quartiles([Rating(step, step) for step in (2, 3, 3, 4, 4, 5)])
    Quartiles(q1=3.0, median=3.5, q3=4.0)
    """
    return Quartiles(
        _quantile([rating.low for rating in ratings], 0.25),
        _quantile([midpoint(rating) for rating in ratings], 0.5),
        _quantile([rating.high for rating in ratings], 0.75),
    )


def _quantile(values: Sequence[float], share: float) -> float:
    ordered = sorted(values)
    position = share * (len(ordered) - 1)
    below, above = ordered[math.floor(position)], ordered[math.ceil(position)]
    return below + (above - below) * (position % 1)


def stability(
    before: Mapping[str, Rating], now: Mapping[str, Rating], rules: Rules
) -> Stability | None:
    """None if nobody rated the item both times."""
    pairs = [(before[code], rating) for code, rating in now.items() if code in before]
    if not pairs:
        return None
    changed = sum(old != new for old, new in pairs)
    old, new = ([midpoint(rating) for rating in side] for side in zip(*pairs, strict=True))
    few_changed = changed <= rules.max_changed * len(pairs) + _ROUNDING
    return Stability(
        len(pairs),
        changed,
        sum(abs(b - a) for a, b in zip(old, new, strict=True)) / len(pairs),
        _quantile(new, 0.5) - _quantile(old, 0.5),
        few_changed and len(pairs) >= rules.min_answers,
    )


def _counts(tally: Mapping[Answer | None, int], scale: AnswerScale) -> tuple[float, ...]:
    counts: list[float] = [0] * len(scale.steps)
    for answer, count in tally.items():
        if isinstance(answer, Rating):
            width = answer.high - answer.low + 1
            for step in range(answer.low, answer.high + 1):
                counts[step - scale.low] += count if width == 1 else count / width
    return tuple(counts)


def _two_camps(counts: Sequence[float], share: float) -> bool:
    """Whether two camps lie half the scale apart or more, each with this share of the ratings,
    at least two members and more than there are between them, where the distribution dips."""
    least, apart = max(2, share * sum(counts)) - _ROUNDING, len(counts) // 2
    for low in range(len(counts) - apart):
        camps, between = (counts[: low + 1], counts[low + apart :]), counts[low + 1 : low + apart]
        large = min(map(sum, camps)) >= max(least, sum(between) + _ROUNDING)
        if large and min(map(max, camps)) > max(between, default=0) + _ROUNDING:
            return True
    return False


def _far_apart(ratings: Iterable[Rating], scale: AnswerScale) -> bool:
    steps = [step for rating in ratings for step in rating]
    span = max(steps, default=0) - min(steps, default=0)
    return not scale.yes_no and 4 * span >= DISSENT * (scale.high - scale.low)


def _pooled(
    ratings: Mapping[str, Rating], weights: Mapping[str, float], scale: AnswerScale, pool: str
) -> TFN | None:
    if not any(weights[code] for code in ratings):
        return None
    shapes = {rating: scale.fuzzy(rating) for rating in set(ratings.values())}
    combine = fuzzy.similarity_pool if pool == "similarity" else fuzzy.linear_pool
    return combine([shapes[rating] for rating in ratings.values()], [weights[c] for c in ratings])


def _evidence(answers: Answers, weights: Mapping[str, float]) -> Evidence | None:
    """Each answer's share of the weight, where "don't know" supports yes and no alike."""
    supports = {YES: {"yes"}, NO: {"no"}, DONT_KNOW: {"yes", "no"}}
    masses = {
        frozenset(subset): math.fsum(weights[c] for c, given in answers.items() if given == answer)
        for answer, subset in supports.items()
    }
    total = math.fsum(masses.values())
    return Evidence({subset: mass / total for subset, mass in masses.items()}) if total else None
