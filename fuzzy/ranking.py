"""Risk levels by overlap area."""

import itertools
import math

from fuzzy.scales import RATINGS
from fuzzy.tfn import TFN

LEVELS = ("very low", "low", "medium", "high", "very high")
LEVEL_SHAPES = tuple(rating * rating for rating in RATINGS)


def overlap(first: TFN, second: TFN) -> float:
    """The area that two membership functions have in common.

    It is summed over α, as the width that the two α-cuts share. That width is linear between the
    heights at which two flanks cross, so the trapezoidal rule is exact, also on upright flanks.

    >>> overlap(TFN(0, 1, 2), TFN(1, 2, 3))
    0.25
    """
    heights = {0.0, 1.0}
    apart_at_peak = first.peak - second.peak
    for a, b in itertools.product((first.lower, first.upper), (second.lower, second.upper)):
        if (a < b and apart_at_peak > 0) or (a > b and apart_at_peak < 0):
            heights.add((a - b) / (a - b - apart_at_peak))

    def shared_width(alpha: float) -> float:
        lefts, rights = zip(first.alpha_cut(alpha), second.alpha_cut(alpha), strict=True)
        return float(max(0.0, min(rights) - max(lefts)))

    return math.fsum(
        (top - bottom) * (shared_width(bottom) + shared_width(top)) / 2
        for bottom, top in itertools.pairwise(sorted(heights))
    )


def risk_degrees(risk: TFN) -> tuple[float, ...]:
    """Each level's share of the risk's overlap with all five.

    A crisp risk has no area, and takes each level's membership at its value.

    >>> [round(degree, 3) for degree in risk_degrees(TFN(0.1, 0.3, 0.6))]
    [0.0, 0.086, 0.616, 0.295, 0.003]
    """
    if risk.lower < 0 or risk.upper > 1:
        raise ValueError("a risk must be between 0 and 1")
    shares = [overlap(risk, shape) for shape in LEVEL_SHAPES]
    # A width that is only rounding error has an area that is only rounding error.
    if risk.upper - risk.lower <= 1e-12 * risk.upper or not any(shares):
        shares = [shape.membership(risk.peak) for shape in LEVEL_SHAPES]
    total = math.fsum(shares)
    return tuple(share / total for share in shares)


def risk_level(risk: TFN) -> str:
    """The level with the largest degree. A tie goes to the higher level."""
    degrees = risk_degrees(risk)
    return LEVELS[max(i for i, degree in enumerate(degrees) if degree >= max(degrees) - 1e-12)]
