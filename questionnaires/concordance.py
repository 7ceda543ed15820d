"""Kendall's W: how far the experts put the items in the same order."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from questionnaires.statistics import Answers, midpoint, ratings_among

_FEWEST_COMPLETE = 3


class Concordance(NamedTuple):
    """W from 0 to 1, the table that it rests on, and the χ² test against no concordance."""

    w: float
    experts: int
    items: int
    chi_squared: float
    p_value: float


def kendall_w(table: Sequence[Sequence[float]]) -> float | None:
    """For m experts (rows) and n items: W = 12·S / (m²(n³ − n) − m·Σ(t³ − t)).

    S is the sum of squares of the items' rank sums about their mean, and t the size of each group
    of ties. None if there is no order to compare.

    >>> round(kendall_w([(1, 5, 7, 2, 8), (1, 6, 8, 3, 6), (2, 5, 4, 2, 5)]), 6)
    0.836257
    """
    if len(table) < 2:
        return None
    m, n = len(table), len(table[0])
    rank_sums = map(sum, zip(*map(_ranks, table), strict=True))
    squares = sum((total - m * (n + 1) / 2) ** 2 for total in rank_sums)
    ties = sum(t**3 - t for row in table for t in Counter(row).values())
    most = m * m * (n**3 - n) - m * ties
    return 12 * squares / most if most else None


def _ranks(row: Sequence[float]) -> list[float]:
    rank_of, below = {}, 0
    for value, count in sorted(Counter(row).items()):
        rank_of[value] = below + (count + 1) / 2
        below += count
    return [rank_of[value] for value in row]


def concordance(items: Sequence[Answers]) -> Concordance | None:
    """W needs a table without gaps. It is that of the experts who rated every item; if they are
    fewer than three, that of the items which every expert rated, if this table is larger."""
    rated = [ratings for ratings in map(ratings_among, items) if ratings]
    experts = list(dict.fromkeys(code for ratings in rated for code in ratings))
    complete = [code for code in experts if all(code in ratings for ratings in rated)]
    by_all = [ratings for ratings in rated if len(ratings) == len(experts)]
    choices = [(complete, rated)]
    if len(complete) < _FEWEST_COMPLETE:
        choices.append((experts, by_all))
    for codes, columns in sorted(choices, key=lambda choice: -len(choice[0]) * len(choice[1])):
        w = kendall_w([[midpoint(ratings[code]) for ratings in columns] for code in codes])
        if w is not None:
            from scipy.special import chdtrc

            freedom = len(columns) - 1
            chi_squared = len(codes) * freedom * w
            p_value = float(chdtrc(freedom, chi_squared))
            return Concordance(w, len(codes), len(columns), chi_squared, p_value)
    return None
