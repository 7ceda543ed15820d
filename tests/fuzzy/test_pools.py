import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzy import linear_pool, rating, similarity_pool

POOLS = [linear_pool, similarity_pool]


def test_the_worked_panel():
    opinions, weights = [rating(2), rating(3), rating(5)], [0.2, 0.3, 0.5]
    assert tuple(linear_pool(opinions, weights)) == pytest.approx((0.45, 0.7, 0.825))
    assert tuple(similarity_pool(opinions, weights)) == pytest.approx((0.378125, 0.628125, 0.78125))


def test_weights_are_renormalised_over_those_who_answered():
    assert linear_pool([rating(1), None, rating(5)], [1, 50, 3]).peak == 0.75


@pytest.mark.parametrize("pool", POOLS)
def test_no_answer_is_never_zero(pool):
    with pytest.raises(ValueError, match="nobody"):
        pool([None, rating(3)], [1, 0])


@given(st.integers(1, 5), st.lists(st.floats(0.1, 9), min_size=1), st.sampled_from(POOLS))
def test_a_unanimous_panel_gives_exactly_its_rating(step, weights, pool):
    assert pool([rating(step)] * len(weights), weights) == rating(step)
