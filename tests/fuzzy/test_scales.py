import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzy import Scale, onisawa, rating

THREAT = Scale((1e-4, 1e-3, 1e-2, 1e-1, 1))


def test_the_five_ratings():
    assert [tuple(rating(step)) for step in range(1, 6)] == [
        (0, 0, 0.25),
        (0, 0.25, 0.5),
        (0.25, 0.5, 0.75),
        (0.5, 0.75, 1),
        (0.75, 1, 1),
    ]


@pytest.mark.parametrize("steps", [(0,), (6,), (2.5,), (4, 2)])
def test_other_ratings_are_refused(steps):
    with pytest.raises(ValueError, match="1 to 5"):
        rating(*steps)


@pytest.mark.parametrize(
    ("score", "probability"), [(0, 0), (0.1, 1.6358e-5), (0.5, 5.0003e-3), (0.9, 7.8306e-2), (1, 1)]
)
def test_onisawa(score, probability):
    assert onisawa(score) == pytest.approx(probability, rel=5e-5)


def test_onisawa_inverted():
    assert Scale().score(1e-7) == pytest.approx(0.0343, abs=5e-5)


def test_anchors_are_interpolated_in_the_logarithm():
    barrier = Scale((0.01, 0.03, 0.1, 0.3, 1))
    assert barrier.value(0.75) == 0.3
    assert barrier.value(0.125) == pytest.approx((0.01 * 0.03) ** 0.5)
    assert (THREAT.score(1e-9), THREAT.score(3)) == (0, 1)


@given(st.floats(0.01, 1), st.sampled_from([Scale(), THREAT]))
def test_score_undoes_value(score, scale):
    assert scale.score(scale.value(score)) == pytest.approx(score)


@pytest.mark.parametrize("anchors", [(1, 2, 3, 4), (0, 1, 2, 3, 4), (1, 2, 2, 3, 4)])
def test_bad_anchors_are_refused(anchors):
    with pytest.raises(ValueError, match="five positive"):
        Scale(anchors)
