import math

import pytest
from hypothesis import given

from fuzzy import TFN
from tests.fuzzy.strategies import fractions, unit_tfns


def test_arithmetic_goes_by_the_vertices():
    a, b = TFN(1, 2, 4), TFN(2, 3, 7)
    assert a + b == TFN(3, 5, 11)
    assert a * b == TFN(2, 6, 28)
    assert a - b == TFN(1 - 7, 2 - 3, 4 - 2)
    assert 1 - a == TFN(-3, -1, 0)
    assert -2 * a == TFN(-8, -4, -2)


def test_the_flanks_of_a_product_are_curved():
    # At α = .5 the cuts are [1.5, 3] and [2.5, 5]; the triangle (2, 6, 28) would give [4, 17].
    assert TFN(1, 2, 4).product_cut(TFN(2, 3, 7), 0.5) == (3.75, 15)


@pytest.mark.parametrize(
    ("number", "centroid"), [(TFN(0, 0, 0.75), 0.25), (TFN.crisp(0.1), 0.1), (TFN(1, 2, 6), 3)]
)
def test_centroid(number, centroid):
    assert number.centroid == centroid


@pytest.mark.parametrize("vertices", [(2, 1, 3), (0, math.nan, 1), (0, 1, math.inf)])
def test_what_is_no_triangle_is_refused(vertices):
    with pytest.raises(ValueError, match="lower, peak, upper"):
        TFN(*vertices)


@given(unit_tfns, fractions)
def test_cuts_are_nested_and_hold_the_peak(number, alpha):
    left, right = number.alpha_cut(alpha)
    assert number.lower - 1e-15 <= left <= number.peak <= right <= number.upper + 1e-15
