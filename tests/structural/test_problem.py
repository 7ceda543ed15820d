import json
import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from structural import Problem, ProblemError, form, reliability
from structural.models import Input, Model
from tests.structural.stated import faults, lognormal, normal, standard, uniform

Phi = special.ndtr
PIPE = Model(
    name="pipe",
    summary="A pipe under pressure.",
    inputs=(
        Input("strength", "Bursting pressure", "MPa", lower=0),
        Input("pressure", "Gas pressure", "MPa", lower=0, upper=100),
        Input("factor", "Loss of strength", default=1.0, if_left_out="factor is not stated."),
        Input("grade", "Steel", default="mild", choices=("mild", "high")),
        Input("heat", "Temperature", "degC", optional=True),
    ),
    margin=lambda strength, pressure, factor, **_: factor * strength - pressure,
    example={},
    errors=lambda pressure, **_: [("pressure", "13 is not allowed.")] * (pressure == 13),
    warnings=lambda pressure, **_: [("pressure", "That is high.")] * (pressure > 30),
    details=lambda strength, pressure, **_: {"safety factor": strength / pressure},
)


def pipe(**inputs):
    return {"model": PIPE, "inputs": {"strength": normal(50, 5), "pressure": 25} | inputs}


def test_units_apply_to_every_number_of_an_input():
    stated = pipe(
        strength=normal("500 bar", "5000 kPa", lower="0 bar", upper="1 GPa"),
        pressure="250 bar",
        heat=normal("300 K", "5 K"),
    )
    problem = Problem.from_mapping(stated)
    assert form(problem).beta == pytest.approx(5, abs=1e-4)
    assert (problem.inputs["heat"].mean, problem.inputs["heat"].std) == pytest.approx((26.85, 5))


def test_a_formula_refuses_units_even_beside_a_model():
    found = faults({"limit_state": "r - 3", "inputs": {"r": normal("50 bar", 1)}})
    assert "knows no units" in found["inputs", "r", "mean"]
    series = {"a": {"model": PIPE}, "b": {"limit_state": "300 - pressure"}}
    found = faults({"series": series, "inputs": pipe(pressure="250 bar")["inputs"]})
    assert "knows no units" in found["inputs", "pressure"]


def test_a_models_defaults_warnings_and_details_reach_the_result():
    problem = Problem.from_mapping(pipe(pressure=40))
    result = reliability(problem)
    assert result.warnings == ("factor is not stated.", "That is high.")
    assert result.details == {"safety factor": 1.25}
    assert [name for name, v in problem.inputs.items() if v.defaulted] == ["factor", "grade"]
    assert not Problem.from_mapping(pipe(factor=1)).warnings


def test_one_run_lists_every_fault():
    stated = pipe(strength=normal(50, -1), pressure=250, grade="hihg", presure=1)
    stated |= {"titel": "", "target_beta": 1e-7, "correlations": [["strength", "pressure", 0.1]]}
    found = faults(stated)
    assert set(found) == {
        ("titel",),
        ("target_beta",),
        *(("inputs", name) for name in ("strength", "pressure", "grade", "presure")),
    }
    assert 'Did you mean "pressure"' in found["inputs", "presure"]
    assert faults(pipe(pressure=13)) == {("inputs", "pressure"): "13 is not allowed."}


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        (normal(cov=0.1), "both std and cov"),
        ({"distribution": "normal", "mean": 0, "cov": 0.1}, "mean is 0"),
        ({"distribution": "normal", "mean": 1}, "Add std"),
        ({"mean": 1, "std": 1}, "no distribution"),
        (lognormal(-1, 0.1), "above zero"),
        (uniform(2, 1), "below upper"),
        (uniform() | {"mean": 0.5}, "Remove mean"),
        (normal(lower=50), "leave nothing"),
        (normal(0.5, 0.6, lower=0, upper=1) | {"distribution": "beta"}, "std must be below 0.5"),
        (normal([3, 2, 1]), "out of order"),
        (normal(math.nan), "finite"),
        (normal(True), "number is needed"),
        (stats.poisson(3), "continuous"),
        (5, "no input is random"),
    ],
)
def test_a_bad_input_is_explained(stated, cause):
    assert cause in "".join(faults({"limit_state": "x", "inputs": {"x": stated}}).values())


def test_likely_slips_are_warned_of():
    inputs = {"x": lognormal(5, 15), "y": normal(lower=0), "z": normal()}
    warnings = " ".join(Problem("x - y", inputs).warnings)
    assert "write 0.15" in warnings
    assert "from 0 to 0.7979" in warnings  # the half-normal mean, sqrt(2/π)
    assert 'does not use the input "z"' in warnings


def test_with_value_keeps_the_scatter_as_it_was_stated():
    inputs = {"a": normal(10, 1), "b": lognormal(10, 0.1), "c": uniform(0, 2), "d": 1}
    problem = Problem("a + b + c + d", inputs)
    for name, std in {"a": 1, "b": 2, "c": 3**-0.5, "d": 0}.items():
        changed = problem.with_value(name, 20).inputs[name]
        assert (changed.mean, changed.std) == pytest.approx((20, std))
    assert problem.inputs["a"].mean == 10
    assert form(Problem.from_mapping(pipe()).with_value("factor", 2)).beta == pytest.approx(7.5)


def test_a_problem_can_be_sent_to_another_process():
    problem = pickle.loads(pickle.dumps(standard("3 - x", title="Roof")))
    assert (problem.title, form(problem).beta) == ("Roof", pytest.approx(3))


def test_a_series_counts_shared_inputs_once():
    # The second pipe fails only if the first does: P = Φ(−4), not the sum with Φ(−4.2).
    series = {"a": {"model": PIPE}, "b": {"model": PIPE, "inputs": {"pressure": 29}}}
    problem = Problem(series=series, inputs={"strength": normal(50, 5), "pressure": 30})
    result = reliability(problem)
    assert result.probability == pytest.approx(Phi(-4), rel=0.08)
    assert result.modes == pytest.approx({"a": 1, "b": Phi(-4.2) / Phi(-4)}, rel=0.1)
    assert form(problem).probability == pytest.approx(Phi(-4), rel=0.002)
    assert form(problem.with_value("b.factor", 0.9)).beta == pytest.approx((45 - 29) / 4.5, 1e-3)


def test_a_series_of_margins_in_unlike_units():
    series = {
        "strain": {"limit_state": "1e-4 * (6 - x)"},
        "force": {"limit_state": "1e6 * (5 - y)"},
    }
    problem = Problem(series=series, inputs={"x": normal(), "y": normal()})
    assert reliability(problem).probability == pytest.approx(Phi(-5) + Phi(-6), rel=0.08)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x: math.sqrt(x), "vectorised=False"),
        (lambda x: np.min([x, 3 - x]), "vectorised=False"),
        (lambda x: x < 3, "not True, False"),
    ],
)
def test_a_function_that_is_no_vectorised_margin_is_refused(function, cause):
    with pytest.raises(ProblemError, match=cause):
        reliability(Problem(function, {"x": normal()}))


def test_a_function_of_one_point():
    problem = Problem(lambda x: 20 - math.exp(x), {"x": stats.norm()}, vectorised=False)
    assert form(problem).beta == pytest.approx(math.log(20), abs=1e-4)


def test_importing_is_light():
    code = "import sys, structural; print({'scipy.stats', 'scipy.optimize'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


VESSEL = {"resistance": normal(2000, 220), "load": normal(220, 50)}


def vessel(**time):
    return reliability(Problem("resistance - load", VESSEL, time=time or None))


def test_the_vessel_over_time():
    # β = 1780/sqrt(220² + 50²). The Poisson figure is the paper's eq. 5, integrated numerically.
    once = vessel()
    assert (once.beta, once.probability) == pytest.approx((7.8897, 1.5144e-15), rel=1e-4, abs=0)
    assert vessel(kind="correlated_years", years=1000).annual == once.annual
    independent = vessel(kind="independent_years", years=1000)
    assert independent.probability == pytest.approx(1.5144e-12, rel=1e-4, abs=0)
    assert independent.annual == once.annual
    events = vessel(kind="poisson_events", years=1000, rate=1, load="load")
    assert events.probability == pytest.approx(1.1804e-13, rel=0.06, abs=0)
    assert 0.6 * 1.5144e-15 < events.annual[1] < 1.05 * 1.5144e-15


@pytest.mark.parametrize("formula", ["3 - x", "3 + x"])
@pytest.mark.parametrize("rate", [0.001, 10])
def test_poisson_events_against_a_fixed_resistance(formula, rate):
    # Failing events are themselves Poisson: P = 1 − exp(−νt·Φ(−3)).
    time = {"kind": "poisson_events", "years": 50, "rate": rate, "load": "x"}
    result = form(standard(formula, time=time))
    assert result.probability == pytest.approx(-math.expm1(-50 * rate * Phi(-3)), rel=1e-3)
    assert result.annual[1] == pytest.approx(-math.expm1(-rate * Phi(-3)), rel=1e-3)


def test_a_load_that_harms_at_both_ends_is_refused():
    time = {"kind": "poisson_events", "years": 50, "rate": 1, "load": "x"}
    for formula in ("4 - abs(x)", "min(4 - x, 6.5 + x)"):
        with pytest.raises(ProblemError, match="fall steadily"):
            reliability(standard(formula, time=time))


def test_fuzzy_inputs_give_alpha_cuts():
    # β = mean/std at each corner.
    result = reliability(Problem("r", {"r": normal([4, 5, 6], [0.9, 1, 1.2])}))
    expected = [(0, Phi(-6 / 0.9), Phi(-4 / 1.2)), (0.5, Phi(-5.5 / 0.95), Phi(-4.5 / 1.1))]
    expected.append((1, Phi(-5), Phi(-5)))
    assert np.array(result.alpha_cuts) == pytest.approx(np.array(expected), rel=0.08, abs=0)
    assert result.annual == pytest.approx((Phi(-6 / 0.9), Phi(-5), Phi(-4 / 1.2)), rel=0.12, abs=0)
    assert result.verdict == "unproven"


def test_a_fuzzy_value_that_is_safest_at_its_peak():
    result = form(Problem("4 - abs(c) - x", {"x": normal(), "c": [-1, 0, 1]}))
    assert result.alpha_cuts[0] == pytest.approx((0, Phi(-4), Phi(-3)), rel=1e-3)


KEYS = ["distribution", "mean", "std", "cov", "lower", "upper", "mode", "averaging", "length"]
KEYS += ["kind", "years", "x", "model", "limit_state", "inputs", "scale_of_fluctuation"]
FAMILIES = ["normal", "lognormal", "uniform", "gumbel", "weibull", "gamma", "beta", "triangular"]
NUMBERS = st.floats() | st.integers(-2, 5) | st.sampled_from([1e-300, 1e99, 10**400])
JUNK = st.recursive(
    NUMBERS
    | st.sampled_from([None, True, "", "x", "5 bar", "uplift", "poisson_events", *FAMILIES]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from([*KEYS, 1, None]), inner, max_size=3)
    ),
    max_leaves=6,
)
PLACES = ["format", "title", "model", "limit_state", "series", "inputs", "correlations", "time"]


def accepted_or_refused(mapping):
    try:
        problem = Problem.from_mapping(mapping)
    except ProblemError as error:
        assert error.faults
        assert all(isinstance(key, tuple) and message for key, message in error.faults)
    else:
        json.dumps([variable.to_dict() for variable in problem.inputs.values()], allow_nan=False)
        for distribution in problem.random.values():
            assert not np.isnan(distribution.from_normal(np.array([-5.0, 0, 5]))).any()


@settings(max_examples=100)
@given(st.sampled_from([*PLACES, "target_beta", "costly"]), JUNK, st.booleans())
def test_junk_in_any_place_is_refused_with_a_message(place, junk, as_input):
    good = {"limit_state": "x", "inputs": {"x": normal()}}
    accepted_or_refused(good | ({"inputs": {"x": junk}} if as_input else {place: junk}))


@settings(max_examples=100)
@given(st.sampled_from(FAMILIES), st.lists(NUMBERS, min_size=5, max_size=5), st.integers(0, 4))
def test_extreme_parameters_are_refused_or_usable(family, numbers, shape):
    keys = ["mean std", "mean cov", "lower upper", "mean std lower upper", "lower mode upper"][
        shape
    ]
    stated = {"distribution": family, **dict(zip(keys.split(), numbers, strict=False))}
    inputs = {"x": stated, "y": normal()}
    accepted_or_refused({"limit_state": "x", "inputs": inputs, "correlations": [["x", "y", 0.3]]})
