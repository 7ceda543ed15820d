import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special

from structural import MODELS, Problem, ProblemError, reliability
from structural.design import design
from structural.design_search import Search
from structural.design_sweep import design_curve, spaced, sweep


def normal(mean, std):
    return {"distribution": "normal", "mean": mean, "std": std}


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


# beta = (r - 5) / 2
LINEAR = Problem("r - s", {"r": 12, "s": normal(5, 2)})
STABILITY = {"q": lognormal(40, 0.3), "width": 20, "wall_height": 10}
STABILITY |= {"model_factor": lognormal(1.04, 0.11)}


def stability_beta(q=40, width=20, cov=0.3):
    """The safety factor is a product of lognormals, so its logarithm is normal."""
    spreads = np.log1p(np.array([cov, 0.11]) ** 2)
    median = 2.469 * q**0.1759 * width**-0.2763 * 10**-0.0973 * 1.04
    return (np.log(median) - spreads @ [0.1759, 1] / 2) / np.sqrt(spreads @ [0.1759**2, 1])


@pytest.mark.parametrize(
    ("vary", "key", "target", "bound"),
    [
        ("width", "width", 5.2, "greatest"),
        ("q", "q", 5.2, "least"),
        ("q.cov", "cov", 3, "greatest"),
        ("q", "q", 1, "least"),
    ],
)
def test_design_meets_the_target_by_the_closed_form(vary, key, target, bound):
    found = design(Problem(model="cavern_stability", inputs=STABILITY), vary, target_beta=target)
    assert (found.status, found.bound, found.result.verdict) == ("found", bound, "meets")
    assert target <= stability_beta(**{key: found.value}) < target + 0.05


def test_designed_cover_by_quadrature():
    inputs = dict(MODELS["uplift"].example) | {"intact_strength": 150}
    found = design(Problem(model="uplift", inputs=inputs), "cover")
    # For each GSI, bisect for the cone angle at which the rock lifts, and sum the normal tails.
    z = np.linspace(-8, 8, 1601)
    fixed = {"radius": 18, "density": 2700, "intact_strength": 150, "mi": 25, "pressure_max": 25}
    fixed |= {"water_table": 10, "tension_factor": 0.5, "cover": found.value, "gsi": 70 + 5 * z}
    spread, u = np.sqrt(np.log(1.01)), np.zeros_like(z)
    for step in 16 / 2.0 ** np.arange(40):
        u -= step * np.sign(
            MODELS["uplift"](cone_angle=35 * np.exp(spread * (u - spread / 2)), **fixed)
        )
    probability = np.trapezoid(special.ndtr(u) * np.exp(-(z**2) / 2), z) / np.sqrt(2 * np.pi)
    assert -special.ndtri(probability) == approx(5.2, abs=0.05)
    assert found.calls < 10 * found.result.calls


def test_running_the_design_again_meets_the_target():
    found = design(LINEAR, "r")
    assert reliability(LINEAR.with_value("r", found.value)).verdict == "meets"


def test_says_when_nothing_or_everything_in_the_range_meets_the_target():
    nothing = design(LINEAR, "r", between=(6, 13))
    assert (nothing.status, nothing.value, nothing.beta) == ("none", None, None)
    assert "The best tried is 13," in nothing.message
    everything = design(LINEAR, "r", between=(17, 30))
    assert (everything.status, everything.value) == ("all", 17)


def test_another_mode_just_above_the_target_does_not_hide_the_least_value():
    # The second mode holds beta at 5.22 however large r is; the first adds to it below r = 17.
    modes = {"a": {"limit_state": "r - s"}, "b": {"limit_state": "5.22 - t"}}
    problem = Problem(series=modes, inputs={"r": 40, "s": normal(5, 2), "t": normal(0, 1)})
    found = design(problem, "r")
    assert found.value < 18
    beta = -special.ndtri(special.ndtr(-5.22) + special.ndtr((5 - found.value) / 2))
    assert beta == approx(5.2, abs=0.05)


def test_the_range_stops_where_the_model_refuses():
    problem = Problem(model="lining_fatigue", inputs=MODELS["lining_fatigue"].example)
    assert design(problem, "pressure_max", method="form").between == approx((3, 150), rel=0.01)


def test_runs_that_find_no_failure_prove_nothing():
    problem = Problem("r + 0 * s", {"r": 30, "s": normal(5, 2)})
    assert design(problem, "r", method="form", between=(29, 31)).status == "unproven"


@given(st.floats(0.01, 900), st.floats(0.01, 900), st.floats(0.3, 2), st.booleans())
def test_search_finds_the_zero_of_a_saturating_curve(zero, start, power, rising):
    def excess(x):
        return float(np.clip((1 if rising else -1) * 5 * ((x / zero) ** power - 1), -13, 30))

    search = Search(excess, 0.001, 1000, 0.02)
    search.run(start)
    assert 0 <= excess(search.hit()) <= 0.02
    assert search.rising() is rising


def test_search_closes_in_on_a_jump():
    search = Search(lambda x: 1.0 if x > 7 else -1.0, 1, 100, 0.02)
    search.run(20)
    assert search.hit() is None
    assert search.bracket() == approx((7, 7), rel=1e-3)


def test_sweep_over_two_inputs():
    problem = Problem(model="cavern_stability", inputs=STABILITY)
    grid = sweep(problem, {"q.cov": [0.5, 0.1], "width": ["1000 cm", 20]}, method="form")
    expected = {(c, w): stability_beta(cov=c, width=w) for c in (0.1, 0.5) for w in (10, 20)}
    assert {point: run.beta for point, run in grid.results.items()} == approx(expected, abs=1e-3)


def test_design_curve():
    curve = design_curve(LINEAR, "r", by="s.std", values=[3, 1], target_beta=4, method="form")
    assert {at: each.value for at, each in curve.designs.items()} == approx({1: 9, 3: 17}, abs=0.07)


def test_spacing():
    assert spaced(LINEAR, "r", 3) == [7.2, 12, 16.8]
    assert spaced(LINEAR, "r", 3, (1, 100)) == [1, 10, 100]


@pytest.mark.parametrize(
    ("vary", "options", "cause"),
    [
        ("widht", {}, 'Did you mean "width"'),
        ("span", {}, 'Did you mean "width"'),
        ("depth", {}, "first value"),
        ("width.cov", {}, "no std or cov"),
        ("width", {"between": ("5 MPa", 9)}, "a length is needed"),
        ("width", {"between": (9, 9)}, "two different ends"),
        ("width", {"between": (9, 900)}, "physical limit"),
        ("width", {"target_beta": 1e-7}, "reliability index"),
    ],
)
def test_refusals(vary, options, cause):
    with pytest.raises(ProblemError, match=cause):
        design(Problem(model="cavern_stability", inputs=STABILITY), vary, **options)


def test_fuzzy_inputs_are_designed_at_their_worst():
    problem = Problem("r - s", {"r": 14, "s": normal([4, 5, 6], 2)})
    assert design(problem, "r", target_beta=4).value == approx(6 + 2 * 4, abs=0.1)


def test_a_value_at_which_the_model_fails_is_named():
    problem = Problem("sqrt(r) - s", {"r": 100, "s": normal(5, 1)})
    with pytest.raises(ProblemError, match="at r -4, the limit state has no value"):
        sweep(problem, {"r": [-4, 100]})
    with pytest.raises(ProblemError, match="at r -4, the limit state has no value"):
        design(problem, "r", between=(-9, -4))
