import pytest

from fuzzy import Evidence, dempster, yager

YES, NO, EITHER = frozenset({"yes"}), frozenset({"no"}), frozenset({"yes", "no"})
# Products: yes .6·.5 = .3, no .4·.5 = .2, either .4·.5 = .2, conflict .6·.5 = .3.
SOURCES = [Evidence({YES: 0.6, EITHER: 0.4}), Evidence({NO: 0.5, EITHER: 0.5})]


def test_dempster_scales_the_conflict_away():
    result = dempster(SOURCES)
    assert (result.belief(YES), result.plausibility(YES), result.conflict) == pytest.approx(
        (3 / 7, 5 / 7, 0.3)
    )


def test_yager_counts_the_conflict_as_ignorance():
    result = yager(SOURCES, answers=EITHER)
    assert (result.belief(YES), result.plausibility(YES), result.conflict) == pytest.approx(
        (0.3, 0.8, 0.3)
    )


def test_total_conflict_is_refused():
    with pytest.raises(ValueError, match="contradict"):
        dempster([Evidence({YES: 1}), Evidence({NO: 1})])
