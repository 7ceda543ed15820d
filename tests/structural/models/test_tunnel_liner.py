import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, optimize

from structural.models import MODELS, tunnel_liner
from structural.models.ground_curve import ground_curve

MODEL = MODELS["tunnel_liner"]
GROUND = {"radius": 5, "in_situ_stress": 4, "poisson": 0.3, "cohesion": 0.6, "friction_angle": 30}
TUNNEL = MODEL.with_defaults(
    GROUND
    | {"ground_modulus": 1500, "dilation_angle": 5, "initial_displacement": 0.02}
    | {"liner_thickness": 0.3, "liner_modulus": 25_000, "liner_strength": 33}
    | {"convergence_limit": 0.02, "plastic_radius_limit": 2}
)


def test_unsupported_tunnel():
    # Eqs. 3.1 to 3.4 by hand: k = 3, a = 1.0392, p_cr = 1.4804.
    curve = tunnel_liner.ground(TUNNEL)
    assert (curve.displacement(0), curve.plastic_radius(0) / 5) == approx((0.027340, 1.55708), 2e-5)


def test_simplified_curve_understates_the_exact_one():
    # Without dilation, u = R (1 + nu)/E [2 (1 - nu)(s - p_cr)(r_s/R)^2 - (1 - 2 nu) s].
    moved = [ground_curve(**GROUND, modulus=1500, exact=e).displacement(0) for e in (False, True)]
    assert moved == approx([0.02647, 0.03013], abs=5e-6)


@given(st.floats(0, 20), st.floats(0.2, 0.6), st.floats(22, 30), st.floats(0, 1))
def test_exact_curve_against_integrating_equilibrium_and_flow(dilation, cohesion, friction, p):
    k, flow = (np.tan(np.radians(45 + angle / 2)) ** 2 for angle in (friction, dilation))
    strength, critical = 2 * cohesion * np.sqrt(k), (8 - 1.2 * np.sqrt(3)) / 4

    def slopes(radial, state):
        r, u = state
        hoop = k * radial + strength
        strains = 1.3 / 1500 * np.array([[0.7, -0.3], [-0.3, 0.7]]) @ [radial - 4, hoop - 4]
        dr = r / (hoop - radial)
        return [dr, (strains[0] + flow * (strains[1] - u / r)) * dr]

    edge = [1, 1.3 / 1500 * (4 - critical)]
    r, u = integrate.solve_ivp(slopes, (critical, p), edge, rtol=1e-8, atol=1e-12).y[:, -1]
    residual = {"residual_cohesion": cohesion, "residual_friction_angle": friction}
    curve = ground_curve(**GROUND, **residual, modulus=1500, dilation_angle=dilation)
    assert (curve.plastic_radius(p), curve.displacement(p)) == approx((5 / r, 5 * u / r), rel=1e-6)


def test_frictionless_ground_is_trescas():
    # r_s = R exp((s - p - c) / 2c)
    curve = ground_curve(**GROUND | {"cohesion": 2, "friction_angle": 0}, modulus=1500)
    assert curve.plastic_radius(0) == approx(5 * np.exp(0.5), rel=1e-4)


def test_three_limit_states():
    # By hand, the curves meet at u = 0.020984 m and p = 0.29533 MPa.
    used = {"convergence": 0.41969, "liner": 0.14916, "ground": 0.68702}
    assert tunnel_liner.utilisation(**TUNNEL) == approx(used, abs=6e-6)
    for mode, share in (used | {"any": 0.68702}).items():
        assert MODEL(**TUNNEL | {"mode": mode}) == approx(1 - share, abs=6e-6)


def test_elastic_ground_and_liner_are_springs_in_series():
    # u = c (s - p) with c = R (1 + nu)/E, and p = 300 (u - 0.002).
    x = TUNNEL | {"cohesion": 10, "initial_displacement": 0.002}
    c = 5 * 1.3 / 1500
    state = tunnel_liner.equilibrium(tunnel_liner.ground(x), tunnel_liner.liner(x))
    assert state.pressure == approx(300 * (4 * c - 0.002) / (1 + 300 * c), rel=1e-11)


def test_a_liner_that_is_never_reached_carries_nothing():
    x = TUNNEL | {"initial_displacement": 0.05}
    assert tunnel_liner.equilibrium(tunnel_liner.ground(x), tunnel_liner.liner(x)).pressure == 0
    assert "initial_displacement" in dict(MODEL.warnings(**x))


def test_reinforced_liner_crushes_where_its_capacity_meets_the_ground_curve():
    # At a strain of 0.003 both materials are plastic: p = (0.98 * 33 + 0.02 * 500) t/R.
    x = TUNNEL | {"liner_law": "nonlinear", "reinforcement_ratio": 0.02, "mode": "liner"}
    x |= {"in_situ_stress": 8}
    needed = optimize.brentq(lambda p: tunnel_liner.ground(x).displacement(p) - 0.035, 0, 8)
    thickness = needed * 5 / (0.98 * 33 + 0.02 * 500)
    margins = MODEL(**x | {"liner_thickness": thickness * np.array([0.99, 1, 1.01])})
    assert margins[0] < 0 < margins[2]
    assert margins[1] == approx(0, abs=1e-9)


@pytest.mark.parametrize("law", ["elastic", "nonlinear"])
@pytest.mark.parametrize("curve", ["simplified", "exact"])
@pytest.mark.parametrize(
    ("name", "low", "high"),
    [("cohesion", -0.3, 3), ("friction_angle", -5, 50), ("liner_thickness", 0.05, 1)],
)
def test_more_strength_gives_less_convergence_without_a_jump(law, curve, name, low, high):
    x = TUNNEL | {"liner_law": law, "ground_curve": curve, "mode": "convergence"}
    x |= {"liner_thickness": 0.6}
    steps = np.diff(MODEL(**x | {name: np.linspace(low, high, 1000)}))
    assert np.all((steps > -1e-8) & (steps < 0.01))
