import math
import tracemalloc

import pytest
from scipy import special

import structural
from structural import EvaluationError, Problem, ProblemError
from tests.structural.stated import normal, standard, synthetic

Phi = special.ndtr
SAMPLING = ["monte_carlo", "latin_hypercube", "importance_sampling", "directional_simulation"]
SAMPLING += ["subset_simulation"]
APPROXIMATE = ["form", "sorm", "response_surface", "rosenblueth"]


@pytest.mark.parametrize("method", SAMPLING)
@pytest.mark.parametrize(("formula", "expected"), [("3 - x*y", 9.8193e-3), ("x - 1", Phi(1))])
def test_sampling_methods(method, formula, expected):
    result = getattr(structural, method)(standard(formula))
    assert (result.method, result.confirmed) == (method, True)
    assert result.probability == pytest.approx(expected, rel=0.08)


@pytest.mark.parametrize("method", ["importance_sampling", "directional", "subset", "sorm"])
def test_the_synthetic_function(method):
    result = structural.reliability(synthetic(), method=method)
    assert result.beta == pytest.approx(4.4878, abs=0.03)


@pytest.mark.parametrize("method", APPROXIMATE)
def test_an_approximation_is_exact_for_a_plane_but_never_confirmed(method):
    result = getattr(structural, method)(standard("25 - 3*x - 4*y"))
    assert result.beta == pytest.approx(5, abs=0.01)
    assert result.converged
    assert (result.confirmed, result.interval, result.verdict) == (False, (0, 1), "unproven")
    assert "Not confirmed" in result.warnings[0]


def test_form_on_the_synthetic_function():
    # The least distance to y = −(x + 10)³/100.
    assert structural.form(synthetic()).beta == pytest.approx(4.4488, abs=1e-4)


def test_form_finds_both_design_points_without_a_gradient_at_the_origin():
    result = structural.form(standard("3 - x*y"))
    found = sorted(point["x"] for point in result.design_points)
    assert found == pytest.approx([-(3**0.5), 3**0.5], abs=1e-2)
    assert result.probability == pytest.approx(2 * Phi(-(6**0.5)), rel=1e-3)


def test_form_leaves_a_saddle():
    # On y = 8 − x² the distance is stationary at x = 0, but least at x² = 7.5.
    result = structural.form(standard("8 - x**2 - y"))
    assert [abs(p["x"]) for p in result.design_points] == pytest.approx([7.5**0.5] * 2, abs=1e-2)


def test_form_from_a_start_makes_one_search():
    result = structural.form(standard("3 - x*y"), start={"x": -1, "y": -2})
    assert [point["x"] for point in result.design_points] == pytest.approx([-(3**0.5)], abs=1e-2)
    assert result.calls < 100


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (standard("1 + x**2"), {}),
        (standard("where(x > 3, -1, 4 - x)"), {}),
        (synthetic(), {"max_calls": 5}),
    ],
)
def test_form_off_the_surface_is_not_converged_and_sorm_refuses(problem, options):
    assert not structural.form(problem, **options).converged
    result = structural.sorm(problem, **options)
    assert not result.converged
    assert "SORM gives no result" in result.message


def test_sorm_on_a_paraboloid():
    # The curvature is 0.2: P = Φ(−β)/sqrt(1 + 0.2·φ(β)/Φ(−β)).
    hazard = math.exp(-8) / math.sqrt(2 * math.pi) / Phi(-4)
    result = structural.sorm(standard("4 - (x + y)/sqrt(2) + 0.05*(x - y)**2"))
    assert result.probability == pytest.approx(Phi(-4) / math.sqrt(1 + 0.2 * hazard), rel=1e-3)


def test_rosenblueths_plane():
    # At z = ±1 the square adds 1 to a0 and the product adds nothing: β = 11/5.
    result = structural.rosenblueth(standard("10 + 3*x - 4*y + x**2 + x*y"))
    assert (result.beta, result.calls) == pytest.approx((2.2, 4))


@pytest.mark.parametrize("method", ["form", "rosenblueth"])
def test_the_tunnel_papers_partial_factor(method):
    # 1 − α·β·cov with α = 0.765, β = 3.3453 and cov = 0.25 is 0.360.
    inputs = {"r": normal(4, 1), "y": normal()}
    problem = Problem("3.3453 + 0.765*(r - 4) + sqrt(1 - 0.765**2)*y", inputs)
    result = structural.reliability(problem, method=method)
    assert result.partial_factors == pytest.approx({"r": 0.360}, abs=5e-4)
    assert result.importance["r"] == pytest.approx(0.765**2)


@pytest.mark.parametrize("method", SAMPLING)
def test_no_failed_sample_gives_a_bound_never_zero(method):
    result = structural.reliability(standard("5000 - x"), method=method, max_calls=10_000)
    assert (result.is_bound, result.converged) == (True, False)
    assert 0 < result.probability == result.interval[1]


def test_the_bound_of_monte_carlo_is_clopper_and_pearsons():
    result = structural.monte_carlo(standard("9 - x"), max_calls=10_000)
    assert result.probability == pytest.approx(1 - 0.025 ** (1 / 10_000))


@pytest.mark.parametrize("method", [*SAMPLING, "form", "sorm", "response_surface", "adis"])
def test_nan_is_never_safe(method):
    with pytest.raises(EvaluationError):
        structural.reliability(standard("sqrt(x + 2) - 0.5"), method=method)


def test_a_latin_hypercube_hits_every_stratum():
    assert structural.latin_hypercube(standard("x")).probability == 0.5


def test_monte_carlo_keeps_no_samples():
    tracemalloc.start()
    result = structural.monte_carlo(standard("1 - x"), precision=0, max_calls=2e6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.calls == 2_000_000
    assert peak < 2_000_000  # less than a byte a sample


@pytest.mark.parametrize(
    "options", [{"method": "from"}, {"precision": 5}, {"max_calls": 0}, {"rng": -1}]
)
def test_bad_options(options):
    with pytest.raises(ProblemError):
        structural.reliability(synthetic(), **options)
