import math

import numpy as np
import pytest
from scipy import special, stats

from structural import Problem, distributions, form, scale_of_fluctuation
from structural.nataf import normal_correlation
from tests.structural.stated import faults, lognormal, normal, uniform


def built(stated):
    return Problem("x", {"x": stated}).random["x"]


def moments(family, peer, **more):
    return {"distribution": family, "mean": peer.mean(), "std": peer.std(), **more}, peer


# Each is checked against scipy.stats, which is given the natural parameters.
PEERS = [
    moments("normal", stats.norm(3, 2)),
    moments("lognormal", stats.lognorm(0.5, scale=7)),
    moments("gumbel", stats.gumbel_r(10, 3)),
    moments("weibull", stats.weibull_min(2.5, scale=4)),
    moments("weibull", stats.weibull_min(0.7, scale=4)),
    moments("gamma", stats.gamma(3.5, scale=2)),
    moments("beta", stats.beta(2, 5, 0, 10), lower=0, upper=10),
    ({"distribution": "exponential", "mean": 3}, stats.expon(scale=3)),
    (uniform(0, 5), stats.uniform(0, 5)),
    ({"distribution": "triangular", "lower": 0, "mode": 1, "upper": 4}, stats.triang(0.25, 0, 4)),
    ({"distribution": "triangular", "lower": 0, "mode": 0, "upper": 4}, stats.triang(0, 0, 4)),
    (normal(lower=-1, upper=2), stats.truncnorm(-1, 2)),
    (normal(lower=9, upper=11), stats.truncnorm(9, 11)),
    ({"distribution": "exponential", "mean": 1, "upper": 3}, stats.truncexpon(3)),
    (uniform(0, 9) | {"cut_above": 5}, stats.uniform(0, 5)),
    (
        {"distribution": "triangular", "lower": -3, "mode": 0, "upper": 4, "cut_below": 0},
        stats.triang(0, 0, 4),
    ),
    (stats.gamma(2), stats.gamma(2)),
    (stats.Normal(mu=1, sigma=2), stats.norm(1, 2)),
]


@pytest.mark.parametrize(("stated", "peer"), PEERS)
def test_quantiles_and_moments_agree_with_scipy(stated, peer):
    ours, z = built(stated), np.array([0.0, 0.5, 2, 5, 10])
    tail = special.ndtr(-z)
    assert ours.from_normal(-z) == pytest.approx(peer.ppf(tail), rel=1e-6, abs=1e-12)
    assert ours.from_normal(z) == pytest.approx(peer.isf(tail), rel=1e-6, abs=1e-12)
    assert (ours.mean, ours.std) == pytest.approx((peer.mean(), peer.std()), rel=1e-6)
    middle = np.array([-4.0, -1, 0.3, 4])
    assert ours.to_normal(ours.from_normal(middle)) == pytest.approx(middle, abs=1e-6)
    far = ours.from_normal(np.linspace(-60, 60, 241))
    assert np.isfinite(far).all()
    assert (np.diff(far) >= -1e-12).all()


def test_a_lognormal_mean_is_the_variables_own():
    # The median is mean / sqrt(1 + cov²).
    assert built(lognormal(10, 0.5)).from_normal(0.0) == pytest.approx(10 / 1.25**0.5)


def test_a_negative_mean_with_cov():
    assert built({"distribution": "normal", "mean": -50, "cov": 0.1}).std == 5


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("case", [PEERS[2], PEERS[3]], ids=["gumbel", "weibull"])
def test_tails_at_beta_10(case, sign):
    stated, peer = case
    limit = (peer.isf if sign > 0 else peer.ppf)(special.ndtr(-10))
    result = form(Problem(f"{sign} * (limit - x)", {"x": stated, "limit": limit}))
    assert result.converged
    assert result.beta == pytest.approx(10, abs=1e-4)


def test_nataf_closed_forms():
    z, a, b = distributions.normal(0, 1), built(lognormal(1, 0.3)), built(lognormal(5, 1))
    # Normal with lognormal: ρ·cov/ζ. Lognormals: ln(1 + ρ·cov·cov)/(ζ·ζ). Uniforms: 2·sin(πρ/6).
    assert normal_correlation(z, b, 0.5) == pytest.approx(0.5 / math.log(2) ** 0.5)
    expected = math.log(1 - 0.4 * 0.3) / math.sqrt(math.log(1.09) * math.log(2))
    assert normal_correlation(a, b, -0.4) == pytest.approx(expected)
    flat = built(uniform())
    assert normal_correlation(flat, flat, 0.7) == pytest.approx(2 * math.sin(math.pi * 0.7 / 6))


@pytest.mark.parametrize("first", [2, 4, 6, 9, 11])
def test_samples_have_the_stated_correlation(first):
    problem = Problem(
        "a-b", {"a": PEERS[first][0], "b": PEERS[5][0]}, correlations=[["a", "b", 0.6]]
    )
    values = problem.values(np.random.default_rng(1).standard_normal((20_000, 2)))
    assert np.corrcoef(values["a"], values["b"])[0, 1] == pytest.approx(0.6, abs=0.02)


def test_a_correlation_near_one():
    # ln a − ln b is normal with variance 2ζ²(1 − r), where r·ζ² = ln(1 + ρ·cov²).
    inputs = {"a": lognormal(1.02, 0.3), "b": lognormal(1, 0.3)}
    result = form(Problem("a - b", inputs, correlations=[["a", "b", 0.9999]]))
    std = math.sqrt(2 * (math.log(1.09) - math.log(1 + 0.9999 * 0.09)))
    assert result.beta == pytest.approx(math.log(1.02) / std, rel=1e-4)


def test_an_impossible_correlation_is_explained():
    inputs = {"a": lognormal(1, 1), "b": lognormal(1, 1)}
    found = faults({"limit_state": "a - b", "inputs": inputs, "correlations": [["a", "b", -0.6]]})
    assert "between -0.5 and 1" in found["correlations", 0]


def test_contradicting_correlations_name_their_inputs():
    rows = [["a", "b", 0.9], ["b", "c", 0.9]]
    inputs = dict.fromkeys("abcd", normal())
    found = faults({"limit_state": "a+b+c+d", "inputs": inputs, "correlations": rows})
    assert "among a, b, c contradict" in found["correlations",]


@pytest.mark.parametrize(("length", "std"), [(160, 2), ("16000 cm", 2), (20, 4)])
def test_averaging_reduces_the_variance_by_theta_over_length(length, std):
    averaging = {"length": length, "scale_of_fluctuation": 40}
    assert built(normal(70, 4, averaging=averaging)).std == pytest.approx(std)


def test_a_weld_is_never_averaged():
    weld = normal(80, 8, averaging={"length": 50, "scale_of_fluctuation": 1})
    found = faults({"limit_state": "weld_category", "inputs": {"weld_category": weld}})
    assert "weakest point" in found["inputs", "weld_category"]


def test_scale_of_fluctuation_from_a_log_with_a_trend():
    # The autocorrelation of a wave is a cosine, which first vanishes at a quarter of its length.
    depths = np.random.default_rng(0).permutation(np.arange(0, 800, 2.0))
    values = 60 + 0.02 * depths + 5 * np.cos(2 * np.pi * depths / 40)
    assert scale_of_fluctuation(depths, values) == pytest.approx(10, rel=0.03)
    averaging = {"length": 40, "borehole_log": np.c_[depths, values].tolist()}
    assert built(normal(70, 4, averaging=averaging)).std == pytest.approx(2, rel=0.02)
    with pytest.raises(ValueError, match="20 to 5000 readings"):
        scale_of_fluctuation(depths[:5], values[:5])
