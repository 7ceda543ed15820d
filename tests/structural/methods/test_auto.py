import json

import pytest
from scipy import special

from benchmarks.hard_problems import hard_problems
from structural import EvaluationError, Problem, reliability
from tests.structural.stated import normal, standard, synthetic, uniform

Phi = special.ndtr
HARD = {case.name: case for case in hard_problems()}
QUICK = ["RP53", "RP57", "RP77", "RP111", "cliff-10", "steep-rival", "unmarked-island", "needle"]
QUICK += ["core", "comb", "step", "sphere-10", "box-20", "corner-8", "beta-30"]


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (standard("x - 5000"), 1),
        (standard("x"), 0.5),
        (Problem("x - 0.8", {"x": uniform()}), 0.8),
        (standard("3 - x*y"), 9.8193e-3),  # the integral of K0(t)/π from 3 up
        (standard("min(1, 4 - x)"), 3.1671e-5),  # Φ(−4)
        (standard("max(0, 4 - x)"), 3.1671e-5),  # a margin of exactly zero fails
        (synthetic(), 3.5987e-6),  # E[Φ(−(x + 10)³/100)]
    ],
)
def test_cases_on_which_other_libraries_go_wrong(problem, expected):
    result = reliability(problem)
    assert result.confirmed
    assert result.probability == pytest.approx(expected, rel=0.07)
    assert (
        result.interval[0] <= result.probability <= result.interval[1] < 1.06 * result.probability
    )
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("name", QUICK)
def test_hidden_regions_in_a_function(name):
    case = HARD[name]
    formula = Problem.from_mapping(case.problem).modes[0].function
    result = reliability(Problem(lambda **inputs: formula(**inputs), case.problem["inputs"]))
    assert result.converged
    assert result.probability == pytest.approx(case.probability, rel=0.1, abs=0)


def test_the_challenge(shared):
    entries = json.loads((shared / "data/reliability-problems.json").read_text(encoding="utf-8"))
    for entry in (entry for entry in entries if len(entry["problem"]["inputs"]) <= 20):
        result = reliability(Problem.from_mapping(entry["problem"]))
        assert result.probability == pytest.approx(entry["probability"], rel=0.1), entry["name"]


def test_the_seed_fixes_the_numbers():
    first, again, other = (reliability(synthetic(), rng=seed) for seed in (1, 1, 2))
    assert first == again
    assert first.probability != other.probability


def test_a_finer_precision_is_reached():
    result = reliability(synthetic(), precision=0.01)
    assert result.interval[1] / result.probability < 1.0101
    assert result.probability == pytest.approx(3.5987e-6, rel=0.015)


def test_too_few_calls_is_no_convergence():
    result = reliability(synthetic(), precision=0.001, max_calls=20_000)
    assert not result.converged
    assert "Allow more calls" in result.message
    assert result.calls <= 20_000
    assert result.verdict == "unproven"


@pytest.mark.parametrize(("formula", "edge"), [("sqrt(x + 2) - 0.5", -2), ("log(x + 5) + 20", -5)])
def test_nan_is_an_error_that_shows_a_point(formula, edge):
    with pytest.raises(EvaluationError, match="no value at x = -") as raised:
        reliability(standard(formula))
    assert edge - 0.5 < raised.value.point["x"] < edge


def test_nan_too_remote_to_matter_counts_as_failure():
    result = reliability(standard("sqrt(x + 9) + 1"))
    assert result.probability == pytest.approx(Phi(-9), rel=0.1, abs=0)
    assert "counted as failure" in result.warnings[0]


@pytest.mark.parametrize(
    "problem",
    [
        standard("x + 5000"),
        standard("x + 40"),
        standard("x**2 - 2*x + 1.1"),
        standard("min(1, 50 - x)"),
        Problem(lambda r, s: r - s, {"r": uniform(5, 6), "s": uniform(1, 4)}),
    ],
)
def test_a_structure_that_cannot_fail_gets_a_bound(problem):
    result = reliability(problem)
    assert result.converged
    assert result.is_bound
    assert result.annual == (0, 1e-15, 1e-15)


def test_a_flat_margin_with_a_hidden_gap_gets_no_small_bound():
    # The gap has a probability of 2e-8·φ(3.1) = 6.5e-11, which no search can find.
    result = reliability(standard("where(abs(x - 3.1) < 1e-8, -1, 1)"))
    assert not result.converged
    assert result.interval[1] > 6.5e-11


def test_importance_does_not_depend_on_the_order_of_correlated_inputs():
    # The slopes in standard deviations are 3 and 4.
    inputs = {"r": normal(30, 3), "s": normal(10, 4)}
    for ordered in (inputs, dict(reversed(inputs.items()))):
        result = reliability(Problem("r - s", ordered, correlations=[["r", "s", 0.5]]))
        assert result.importance == pytest.approx({"r": 0.36, "s": 0.64}, abs=1e-4)
        assert result.beta == pytest.approx(20 / 13**0.5, abs=0.02)
