from math import comb, log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bowtie.review.service import longest_interval
from bowtie.review.statistics import Tally, direction
from bowtie.review.updating import updated_fraction, updated_rate
from bowtie.schema.equipment import Equipment
from fuzzy import TFN


def at_most(k, n, p):
    return sum(comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(k + 1))


tallies = st.integers(1, 300).flatmap(lambda n: st.integers(0, n).map(lambda k: Tally(n, k)))
triangles = st.lists(
    st.sampled_from([0, 1e-15, 1e-7, 0.003, 0.02, 0.1, 0.5, 0.9, 1]), min_size=3, max_size=3
).map(lambda vertices: TFN(*sorted(vertices)))


@pytest.mark.parametrize(
    ("trials", "failures", "verdict"),
    # .98^149 = .0493 and .98^148 = .0503; P(6 or more of 100) = .0155 and P(3 or more) = .32.
    [(149, 0, "meets"), (148, 0, "unproven"), (100, 3, "unproven"), (100, 6, "fails")],
)
def test_verdicts_against_two_percent(trials, failures, verdict):
    assert Tally(trials, failures).verdict(0.02) == verdict


def test_no_trials_prove_nothing():
    assert (Tally().verdict(1.0), Tally().interval, Tally().fraction) == ("unproven", (0, 1), None)


@given(tallies)
def test_each_end_of_the_interval_leaves_a_binomial_tail_of_one_fortieth(tally):
    (n, k), (lower, upper) = tally, tally.interval
    assert 1 - at_most(k - 1, n, lower) == pytest.approx(0.025) if k else lower == 0
    assert at_most(k, n, upper) == pytest.approx(0.025) if k < n else upper == 1


@given(st.integers(0, 8), st.integers(8, 400), st.sampled_from([0.01, 0.02, 0.2]))
def test_the_clean_tests_needed_are_the_fewest(k, n, standard):
    more = Tally(n, k).clean_tests_needed(standard)
    assert at_most(k, n + more, standard) <= 0.05
    assert more == 0 or at_most(k, n + more - 1, standard) > 0.05


def test_no_number_of_tests_proves_perfection():
    assert Tally().clean_tests_needed(0.02) == 149
    assert Tally(10, 0).clean_tests_needed(0) is None


def test_direction():
    # Four failures in the last four of 20 days: z = 32 / sqrt(4·16/380 · 665) = 3.0.
    days, late = list(range(20)), [day >= 16 for day in range(20)]
    assert direction(days, late) == "worsening"
    assert direction(days, late[::-1]) == "improving"
    assert direction(days, [day in (2, 8, 11, 17) for day in days]) == "none"
    assert direction(days, [day >= 18 for day in days]) is None


def test_a_slight_slope_is_no_trend_however_sure():
    # 20 % then 22 % of 10,000 each: z = .02 / sqrt(.21·.79·2/10,000) = 3.5.
    failed = [n < 2000 for n in range(10_000)] + [n < 2200 for n in range(10_000)]
    assert direction([0] * 10_000 + [1] * 10_000, failed) == "none"


def equipment(**keys):
    stated = {"failure_rate_per_hour": 2.5e-6, "test_interval": "1 year", "repair_time": "8 h"}
    return Equipment.model_validate(stated | keys)


@pytest.mark.parametrize(
    ("voting", "expected"),
    # λ·4388; and 2 or 6 times (.9λ)²·4388·2928, plus .1λ·4388.
    [("1oo1", 1.097e-2), ("1oo2", 1.227e-3), ("2oo3", 1.487e-3)],
)
def test_failure_on_demand(voting, expected):
    assert equipment(voting=voting).failure_on_demand().peak == pytest.approx(expected, rel=3e-4)


def test_diagnostics():
    # DC = .9: t_CE = .1·4388 + .9·8 = 446, t_GE = .1·2928 + .9·8 = 300.
    keys = {"diagnostic_coverage": 0.9, "beta_detected": 0.05}
    alone = 0.95 * 2.25e-6 + 0.9 * 2.5e-7
    pair = 2 * alone**2 * 446 * 300 + 0.05 * 2.25e-6 * 8 + 0.1 * 2.5e-7 * 4388
    assert equipment(**keys).failure_on_demand().peak == pytest.approx(2.5e-6 * 446)
    assert equipment(voting="1oo2", **keys).failure_on_demand().peak == pytest.approx(pair)


def test_the_longest_interval_of_one_channel():
    # λ(T/2 + 8) = .02 at T = 15,984 hours. Repairs alone exceed 1e-5.
    assert longest_interval(equipment(), 2.5e-6, 0.02) == pytest.approx(15984 / 24)
    assert longest_interval(equipment(), 2.5e-6, 1e-5) == 0


@given(triangles)
def test_no_records_leave_the_value_unchanged(prior):
    assert updated_fraction(prior, Tally()) == prior == updated_rate(prior, 0, 0)


@given(triangles.filter(lambda t: t.peak >= 0.003), st.sampled_from([0.001, 0.05, 0.6]))
def test_many_records_give_the_data_and_their_own_interval(prior, fraction):
    tally = Tally(10**9, int(fraction * 10**9))
    expected = (tally.lower(), fraction, tally.upper())
    assert tuple(updated_fraction(prior, tally)) == pytest.approx(expected, rel=3e-4)


@given(triangles, tallies)
def test_the_peak_lies_between_prior_and_data_and_never_below_what_is_proven(prior, tally):
    low, high = sorted((prior.peak, tally.fraction))
    peak = updated_fraction(prior, tally).peak
    assert max(low, tally.lower()) * (1 - 1e-9) <= peak <= high * (1 + 1e-9)


@given(triangles, tallies.filter(lambda tally: tally.failures))
def test_a_failure_in_place_of_a_pass_never_helps(prior, tally):
    better = updated_fraction(prior, tally._replace(failures=tally.failures - 1))
    worse = updated_fraction(prior, tally)
    assert better.peak <= worse.peak
    assert better.upper <= worse.upper * (1 + 1e-9)


def test_the_conjugate_means():
    # Clean tests meet the firm prior: σ = .27/3.29, so a = (.1/σ)² = 1.4845 in 14.845 trials.
    assert updated_fraction(TFN(0.03, 0.1, 0.3), Tally(20, 0)).peak == pytest.approx(
        1.4845 / 34.845, rel=1e-4
    )
    # Failures meet the weak one: half a failure in 25 trials, or in 5e4 hours.
    assert updated_fraction(TFN.crisp(0.02), Tally(50, 2)).peak == pytest.approx(2.5 / 75)
    assert updated_rate(TFN.crisp(1e-5), 2, 1e5).peak == pytest.approx(2.5 / 1.5e5)


def test_one_failure_overrules_a_tiny_rate():
    # One failure in 1,000 hours proves −ln(.95)/1,000, so the prior is worth ½ / that in hours.
    hours = 0.5 * 1000 / -log(0.95)
    assert updated_rate(TFN.crisp(1e-12), 1, 1000).peak == pytest.approx(1 / (hours + 1000))
