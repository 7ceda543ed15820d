import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from structural import Problem, reliability
from structural.models import MODELS
from structural.models.cavern_stability import safety_factor
from structural.models.stability_fit import fit_safety_factor
from structural.models.vessel_buckling import collapse_pressure

STABILITY = MODELS["cavern_stability"]
CAVERN = {"width": 20, "wall_height": 10, "critical_safety_factor": 1.2}
Q = (0.1, 0.4, 1, 4, 10, 40, 100, 400)
# Zhang, table 4: safety factors from FLAC3D by width and width / wall height.
TABLE_4 = {
    (10, 1): (0.57, 1, 1.21, 1.51, 1.77, 2.08, 2.37, 2.72),
    (10, 2): (0.62, 1.08, 1.32, 1.65, 1.93, 2.27, 2.58, 2.96),
    (10, 4): (0.65, 1.14, 1.41, 1.75, 2.03, 2.39, 2.72, 3.12),
    (20, 1): (0.43, 0.76, 0.92, 1.14, 1.34, 1.58, 1.8, 2.07),
    (20, 2): (0.47, 0.82, 1.01, 1.26, 1.47, 1.73, 1.97, 2.27),
    (20, 4): (0.49, 0.87, 1.07, 1.33, 1.54, 1.82, 2.07, 2.38),
}
RESULTS = np.array(
    [(q, b, b / r, fs) for (b, r), row in TABLE_4.items() for q, fs in zip(Q, row, strict=True)]
)


def columns(rows):
    return dict(
        zip(("q", "width", "wall_height", "safety_factor"), np.transpose(rows), strict=False)
    )


def test_model_error_of_the_published_fit():
    ratio = RESULTS[:, 3] / safety_factor(**columns(RESULTS[:, :3]))
    assert (ratio.mean(), stats.variation(ratio, ddof=1)) == approx((1.04, 0.11), abs=0.005)
    assert ratio[RESULTS[:, 0] == 0.1].mean() == approx(0.81, abs=0.005)


@pytest.mark.parametrize(
    ("family", "distribution", "published"),
    [
        ("normal", stats.norm(10, 3), 0.12424),
        ("lognormal", stats.lognorm(np.log(1.09) ** 0.5, scale=10 / 1.09**0.5), 0.09665),
    ],
)
def test_probability_is_that_of_q_below_its_critical_value(family, distribution, published):
    # Q_critical = 10 (1.2 / 1.29314)^(1/0.1759) = 6.5378
    critical = optimize.brentq(lambda q: STABILITY(q=q, **CAVERN), 1, 10)
    assert distribution.cdf(critical) == approx(published, abs=1e-5)
    q = {"distribution": family, "mean": 10, "cov": 0.3}
    run = reliability(Problem(model="cavern_stability", inputs=CAVERN | {"q": q}), method="form")
    assert run.probability == approx(published, rel=1e-3)


def test_no_quality_fails_whatever_the_model_factor():
    q, factor = np.meshgrid([0, -1e-9, -5], [-2, 0, 1, 5])
    assert np.all(STABILITY(q=q, model_factor=factor, **CAVERN) < 0)


@pytest.mark.parametrize("outside", [{"q": 500}, {"wall_height": 25}, {"depth": 300}])
def test_warns_outside_the_fit(outside):
    inside = STABILITY.with_defaults(CAVERN | {"q": 10})
    assert not STABILITY.warnings(**inside)
    assert dict(STABILITY.warnings(**inside | outside)).keys() == outside.keys()


def test_refit_recovers_an_exact_power_law():
    grid = itertools.product((1, 10, 100), (5, 20), (4, 8))
    fit = fit_safety_factor(
        **columns([(q, b, h, 3 * q**0.2 / b**0.3 / h**0.1) for q, b, h in grid])
    )
    found = (
        fit.coefficient,
        fit.q_exponent,
        fit.width_exponent,
        fit.height_exponent,
        fit.r_squared,
    )
    assert found == approx((3, 0.2, -0.3, -0.1, 1))
    cavern = {"q": 7, "width": 9, "wall_height": 6}
    assert STABILITY(**cavern, **fit.inputs) == approx(3 * 7**0.2 / 9**0.3 / 6**0.1 - 1)


def test_refits_model_error_is_that_of_leaving_each_result_out():
    logs = np.column_stack([np.ones(len(RESULTS)), np.log(RESULTS)])
    ratios = []
    for index, row in enumerate(logs):
        others = np.delete(logs, index, axis=0)
        ratios.append(np.exp(row[4] - row[:4] @ np.linalg.lstsq(others[:, :4], others[:, 4])[0]))
    fit = fit_safety_factor(**columns(RESULTS))
    expected = (np.mean(ratios), stats.variation(ratios, ddof=1))
    assert (fit.model_factor_mean, fit.model_factor_cov) == approx(expected)


def test_refit_refuses_results_that_cannot_separate_width_from_height():
    with pytest.raises(ValueError, match="varies by itself"):
        fit_safety_factor(**columns(RESULTS[RESULTS[:, 1] == RESULTS[:, 2]]))


def test_collapse_of_a_round_shell_is_buckling_or_crushing():
    shell = {"outer_diameter": 1, "yield_strength": 300, "out_of_roundness": 0}
    buckling = 2 * 200_000 / 0.91 * (0.005 / 0.995) ** 3
    found = collapse_pressure(wall_thickness=np.array([0.005, 0.2]), **shell)
    assert found == approx([buckling, 2 * 300 * 0.2])


def test_an_oval_shell_collapses_when_hoop_and_bending_stress_reach_yield():
    p = collapse_pressure(
        outer_diameter=1, wall_thickness=0.02, yield_strength=300, out_of_roundness=0.01
    )
    hoop, buckling = p / (2 * 0.02), 2 * 200_000 / 0.91 * (0.02 / 0.98) ** 3
    assert hoop * (1 + 6 * 0.0049 / 0.02 / (1 - p / buckling)) == approx(300)


@pytest.mark.parametrize(
    ("time", "expected"),
    [  # Phi(-1780 / sqrt(220^2 + 50^2)); 1,000 times that; the paper's eq. 5 by quadrature.
        (None, 1.5144e-15),
        ({"kind": "independent_years", "years": 1000}, 1.5144e-12),
        ({"kind": "poisson_events", "years": 1000, "rate": 1, "load": "load"}, 1.1804e-13),
    ],
)
def test_vessel_per_event_and_over_its_life(time, expected):
    inputs = MODELS["vessel_buckling"].example
    run = reliability(Problem(model="vessel_buckling", inputs=inputs, time=time))
    assert run.probability == approx(expected, rel=0.08, abs=0)
