import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzy import TFN, overlap, risk_degrees, risk_level
from tests.fuzzy.strategies import unit_tfns

on_a_grid = st.lists(st.integers(0, 8), min_size=3, max_size=3).map(
    lambda steps: TFN(*(step / 8 for step in sorted(steps)))
)


def test_worked_degrees():
    assert risk_degrees(TFN(0.1, 0.3, 0.6)) == pytest.approx(
        (0, 0.085723, 0.616193, 0.295269, 0.002815), abs=1e-6
    )
    assert risk_degrees(TFN.crisp(0.2)) == pytest.approx((0, 0.266667, 0.733333, 0, 0), abs=1e-6)


def test_the_ends_of_the_range():
    assert (risk_level(TFN.crisp(0)), risk_level(TFN.crisp(1))) == ("very low", "very high")


def test_a_tie_goes_upward():
    # Midway between the peaks of "low" (1/16) and "medium" (1/4).
    assert risk_level(TFN.crisp(5 / 32)) == "medium"


@given(on_a_grid, on_a_grid)
def test_overlap_agrees_with_the_midpoint_rule(first, second):
    points = (np.arange(800) + 0.5) / 800
    expected = np.mean([min(first.membership(x), second.membership(x)) for x in points])
    assert overlap(first, second) == pytest.approx(expected, abs=1e-5)


@given(unit_tfns)
def test_degrees_add_up_to_one(risk):
    assert sum(risk_degrees(risk)) == pytest.approx(1)
