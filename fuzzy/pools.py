"""Several experts' opinions as one fuzzy number. `None` stands for no answer."""

import math
from collections import Counter
from collections.abc import Sequence

from fuzzy.tfn import TFN


def linear_pool(opinions: Sequence[TFN | None], weights: Sequence[float] | None = None) -> TFN:
    """The weighted mean, with the weights renormalised over those who answered.

    >>> linear_pool([TFN(0, 0.25, 0.5), None, TFN(0.5, 0.75, 1)])
    TFN(lower=0.25, peak=0.5, upper=0.75)
    """
    return _weighted_mean(*_answered(opinions, weights))


def similarity_pool(opinions: Sequence[TFN | None], weights: Sequence[float] | None = None) -> TFN:
    """Hsu and Chen's pool, which gives less say to an expert who stands alone.

    Two opinions have the similarity 1 − mean|aᵢ − bᵢ|. An expert's coefficient is half their
    weight plus half their share of the mean agreement with the others.
    """
    answers, shares = _answered(opinions, weights)
    counts = Counter(answers)
    with_others = {  # less 1 for the expert's similarity to themselves
        own: math.fsum(count * _similarity(own, other) for other, count in counts.items()) - 1
        for own in counts
    }
    agreements = [with_others[own] for own in answers]
    total = math.fsum(agreements)
    if total > 0:
        shares = [(s + a / total) / 2 for s, a in zip(shares, agreements, strict=True)]
    return _weighted_mean(answers, shares)


def _similarity(first: TFN, second: TFN) -> float:
    return 1 - sum(abs(a - b) for a, b in zip(first, second, strict=True)) / 3


def _answered(
    opinions: Sequence[TFN | None], weights: Sequence[float] | None
) -> tuple[list[TFN], list[float]]:
    weights = [1.0] * len(opinions) if weights is None else weights
    if not all(0 <= weight < math.inf for weight in weights):
        raise ValueError("an expert's weight must be zero or more")
    pairs = [(o, w) for o, w in zip(opinions, weights, strict=True) if o is not None and w > 0]
    if not pairs:
        raise ValueError("nobody with a weight answered, so there is nothing to pool")
    total = math.fsum(weight for _, weight in pairs)
    return [opinion for opinion, _ in pairs], [weight / total for _, weight in pairs]


def _weighted_mean(answers: Sequence[TFN], shares: Sequence[float]) -> TFN:
    def mean(values: Sequence[float]) -> float:
        # Rounding must not carry the mean past the answers: a unanimous 5 stays exactly 1.
        total = math.fsum(share * value for share, value in zip(shares, values, strict=True))
        return min(max(total, min(values)), max(values))

    return TFN.around(*(mean(vertex) for vertex in zip(*answers, strict=True)))
