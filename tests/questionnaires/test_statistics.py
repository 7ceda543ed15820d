import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import friedmanchisquare

from bowtie.schema.delphi import Rules
from bowtie.schema.fields import Rating
from questionnaires.answers import read_answer
from questionnaires.concordance import concordance
from questionnaires.scales import SEVERITY, YES_NO
from questionnaires.statistics import quartiles, summarise


def answers(cells, scale=SEVERITY):
    return {f"E{n}": read_answer(cell, scale) for n, cell in enumerate(cells)}


def summary(cells, scale=SEVERITY, rules=None, **options):
    return summarise(answers(cells, scale), scale, rules or Rules(), **options)


@given(st.lists(st.integers(1, 9), min_size=1, max_size=30))
def test_quartiles_are_numpys_linear_ones(steps):
    # numpy's default method is Excel's QUARTILE.INC.
    found = quartiles([Rating(step, step) for step in steps])
    assert found == pytest.approx(np.percentile(steps, [25, 50, 75]))


def test_consensus_leaves_dont_know_and_blanks_out():
    item = summary([2, 3, 3, 4, 4, 5, "?", None])
    assert (item.n, item.dont_know, item.blank, item.quartiles.iqr) == (6, 1, 1, 1)
    assert item.consensus and item.dissent
    assert not summary([4, 4, "?", "?"]).consensus  # two answers are too few
    assert summary(["yes", "yes", "yes", "no", "?", "?"], YES_NO).state == "consensus: yes"
    assert not summary(["yes", "yes", "no"], YES_NO).consensus


def test_a_panel_that_is_unsure_does_not_agree():
    item = summary(["1 to 5"] * 5)
    assert item.quartiles == (1, 3, 5)
    assert item.counts == pytest.approx([1] * 5)
    assert item.state == "no consensus"


def test_a_split_needs_two_camps():
    assert summary([1, 1, 1, 5, 5, 5]).split
    assert summary([1, 1, 1, 1, 3, 3, 3]).split
    assert summary(["yes", "yes", "no", "no"], YES_NO).split
    assert not summary([1, 2, 2, 3, 3, 3, 4, 4, 5]).split  # merely spread
    assert not summary([1, 3, 5]).split


def test_belief_and_plausibility():
    # 5 yes, 1 no, 2 don't know: belief 5/8, plausibility 7/8. The blank is no evidence.
    found = summary(["yes"] * 5 + ["no", "?", "?", None], YES_NO).to_dict()
    assert (found["belief"], found["plausibility"]) == (0.625, 0.875)


def test_the_pool_is_weighted():
    # .2·(0, .25, .5) + .3·(.25, .5, .75) + .5·(.75, 1, 1)
    item = summary([2, 3, 5, "?"], weights={"E0": 0.2, "E1": 0.3, "E2": 0.5, "E3": 9})
    assert list(item.pooled) == pytest.approx([0.45, 0.7, 0.825])


def test_stability_is_apart_from_consensus_and_needs_both_answers():
    stubborn = summary([1, 1, 5, 5, 3], before=answers([1, 1, 5, 5, None]))
    assert stubborn.stability == (4, 0, 0, 0, True) and not stubborn.consensus
    # Two of four moved, by 3 and 1 steps; the median went from 3.5 to 4.
    before = answers([1, 3, 4, 4])
    swung = summary([4, 4, 4, 4], before=before)
    assert swung.stability == (4, 2, 1, 0.5, False) and swung.settled
    assert not summary([4] * 4, rules=Rules(settled_by="stable consensus"), before=before).settled


@given(st.lists(st.lists(st.integers(1, 5), min_size=4, max_size=4), min_size=2, max_size=8))
def test_kendalls_w_is_friedmans_statistic_rescaled(table):
    found = concordance([answers(column) for column in zip(*table, strict=True)])
    if all(len(set(row)) == 1 for row in table):
        assert found is None
    else:
        friedman = friedmanchisquare(*zip(*table, strict=True))
        assert found.w == pytest.approx(friedman.statistic / (len(table) * 3), abs=1e-12)
        assert found.p_value == pytest.approx(friedman.pvalue, abs=1e-6)


def test_kendalls_w_rests_on_a_table_without_gaps():
    # Three complete experts in the same order: W = 1, whatever the fourth says.
    found = concordance([answers(c) for c in ([1, 1, 1, 5], [2, 2, 3, "?"], [4, 3, 5, 1])])
    assert found[:3] == (1, 3, 3)
    # Nobody is complete, so the two items that all three rated are used.
    columns = ([1, 1, 1], [2, 3, 4], ["?", "?", 1], [1, 1, None])
    assert concordance([answers(column) for column in columns])[:3] == (1, 3, 2)
