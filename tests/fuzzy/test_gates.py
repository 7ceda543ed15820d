import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzy import TFN, and_gate, at_least, or_gate
from tests.fuzzy.strategies import fractions, unit_tfns


def test_two_dependent_inputs():
    inputs, d = [TFN(0.4, 0.5, 0.6)] * 2, TFN(0.6, 0.7, 0.8)
    assert tuple(and_gate(inputs, dependence=d)) == pytest.approx((0.304, 0.425, 0.552))
    assert tuple(or_gate(inputs, dependence=d)) == pytest.approx((0.448, 0.575, 0.696))


def test_small_values_are_kept():
    assert at_least(3, [TFN.crisp(1e-5)] * 3).peak == pytest.approx(1e-15, rel=1e-12, abs=0)
    assert or_gate([TFN.crisp(1e-20)] * 3).peak == pytest.approx(3e-20, rel=1e-12, abs=0)


@given(st.lists(fractions, min_size=1, max_size=6), st.data())
def test_independent_gates_agree_with_enumeration(probabilities, data):
    k = data.draw(st.integers(1, len(probabilities)))
    expected = sum(
        math.prod(p if occurs else 1 - p for p, occurs in zip(probabilities, state, strict=True))
        for state in itertools.product([0, 1], repeat=len(probabilities))
        if sum(state) >= k
    )
    assert at_least(k, [TFN.crisp(p) for p in probabilities]).peak == pytest.approx(expected)


@given(st.lists(unit_tfns, min_size=1, max_size=4), unit_tfns)
def test_and_never_exceeds_an_input_and_or_never_falls_short(inputs, d):
    assert and_gate(inputs, dependence=d).upper <= min(x.upper for x in inputs) + 1e-15
    assert or_gate(inputs, dependence=d).lower >= max(x.lower for x in inputs) - 1e-15
