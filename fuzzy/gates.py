"""AND, OR and k-of-n gates on fuzzy probabilities of distinct events."""

from collections.abc import Sequence

from fuzzy.tfn import TFN


def at_least(k: int, inputs: Sequence[TFN], *, dependence: TFN | float = 0.0) -> TFN:
    """The probability that at least `k` of the inputs occur.

    With dependence d it is (1 − d)·independent + d·fully dependent, where fully dependent is the
    k-th largest input. Each bound takes the end of d that widens it.
    """
    d = dependence if isinstance(dependence, TFN) else TFN.crisp(dependence)
    if not 1 <= k <= len(inputs):
        raise ValueError(f"k must be between 1 and the number of inputs, {len(inputs)}, not {k}")
    if any(value.lower < 0 or value.upper > 1 for value in (*inputs, d)):
        raise ValueError("probabilities and dependence must be between 0 and 1")
    lowers, peaks, uppers = zip(*inputs, strict=True)
    return TFN.around(
        min(_mixture(k, lowers, (d.lower, d.upper))),
        _mixture(k, peaks, (d.peak,))[0],
        max(_mixture(k, uppers, (d.lower, d.upper))),
    )


def and_gate(inputs: Sequence[TFN], *, dependence: TFN | float = 0.0) -> TFN:
    """The probability that all inputs occur."""
    return at_least(len(inputs), inputs, dependence=dependence)


def or_gate(inputs: Sequence[TFN], *, dependence: TFN | float = 0.0) -> TFN:
    """The probability that any input occurs.

    >>> or_gate([TFN.crisp(0.5), TFN.crisp(0.5)]).peak
    0.75
    """
    return at_least(1, inputs, dependence=dependence)


def _mixture(k: int, probabilities: Sequence[float], dependences: Sequence[float]) -> list[float]:
    independent, dependent = _independent(k, probabilities), sorted(probabilities)[-k]
    return [min(1.0, (1 - d) * independent + d * dependent) for d in dependences]


def _independent(k: int, probabilities: Sequence[float]) -> float:
    """Sums of products only, so that a tiny result is never the difference of two large ones."""
    reached = [1.0] + [0.0] * k  # reached[j]: at least j of the inputs so far
    for seen, p in enumerate(probabilities, 1):
        still_to_come = len(probabilities) - seen
        for j in range(min(k, seen), max(0, k - still_to_come - 1), -1):
            reached[j] = p * reached[j - 1] + (1 - p) * reached[j]
    return reached[k]
