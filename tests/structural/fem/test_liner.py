import math

import numpy as np
import pytest
from pytest import approx

from structural import MODELS, Problem, ProblemError, at_means, reliability
from structural.fem import frame as frame_module
from structural.fem.frame import Frame, equilibrium
from structural.fem.interaction import Section
from structural.fem.outline import Outline
from structural.models import liner_fe

R, T, E = 5.0, 0.25, 30_000.0
EA, EI = E * T, E * T**3 / 12
MODEL = MODELS["liner_fe"]


@pytest.fixture(scope="module")
def ring():
    return Frame(Outline(R, 2 * R, R, R).stations(16), modulus=E, thickness=T)


def settle(ring, spring, traction):
    return equilibrium(ring, np.full(len(ring.tributary), spring), ring.load(traction))


def test_the_free_ring_under_unequal_pressures(ring):
    vertical, side = 0.3, 0.1
    state = settle(ring, 1e-7, -np.array([[side], [vertical]]) * ring.stations.normals)
    axial, moment = ring.section_forces(state.displacement)
    cos_2 = np.cos(2 * ring.stations.along[::2] / R)
    peak = (vertical - side) * R**2 / 4
    assert moment == approx(peak * cos_2, abs=0.005 * peak)
    assert axial == approx(R * (0.2 - 0.1 * cos_2), rel=0.005)
    closure = np.diff(state.displacement[ring.dofs[1, [0, -1]]])[0]
    bending = (vertical - side) * R**4 / (12 * EI)
    assert closure / 2 == approx(bending + 0.2 * R**2 / EA, rel=0.005)


def test_springs_resist_swelling_but_do_not_pull(ring):
    spring, normals = 200.0, ring.stations.normals
    swelling = ring.outward @ settle(ring, spring, normals).displacement
    assert swelling == approx(1 / (spring + EA / R**2), rel=0.001)
    shrunk = settle(ring, spring, -normals)
    assert ring.section_forces(shrunk.displacement)[0] == approx(R, rel=0.001)


def test_the_bedded_ring_in_its_oval_mode(ring):
    # A pressure q·cos 2θ gives w = q·R⁴/(9EI + kR⁴); a uniform one keeps every spring pressed.
    spring, cos_2 = 1.0, np.cos(2 * ring.stations.along / R)
    state = settle(ring, spring, (50 + 0.1 * cos_2) * ring.stations.normals)
    w = ring.outward @ state.displacement
    assert state.in_contact.all()
    assert (w[0] - w[np.argmin(cos_2)]) / 2 == approx(
        0.1 * R**4 / (9 * EI + spring * R**4), rel=0.01
    )


@pytest.fixture
def means():
    return at_means({"model": "liner_fe", "inputs": MODEL.example}).models[0].values


def test_the_ground_carries_the_whole_load(means):
    state = liner_fe.solved(means)
    frame, pressing = state.frame, state.frame.outward @ state.displacement
    lift = -np.sum(100 * np.maximum(pressing, 0) * frame.tributary * frame.stations.normals[1])
    weight = 2500 * 9.81e-6 * 0.4 * frame.stations.along[-1]
    assert lift == approx(MODEL.details(**means)["roof pressure (MPa)"] * 5 + weight, rel=1e-4)
    assert not state.in_contact[0] and state.in_contact.any()


@pytest.mark.parametrize("zone", ["roof", "wall", "floor"])
def test_sensitivities_agree_with_finite_differences(means, zone):
    state, step = liner_fe.solved(means), 1e-5
    rate = state.sensitivity(liner_fe.zone_springs(means, state.frame.stations)[zone])
    up, down = (liner_fe.solved(means | {f"spring_{zone}": 1 + s}) for s in (step, -step))
    assert rate.crown == approx((up.crown - down.crown) / (2 * step), rel=1e-3, abs=1e-8)
    _, moment = state.frame.section_forces((up.displacement - down.displacement) / (2 * step))
    assert rate.moment == approx(moment, rel=1e-3, abs=1e-6)


def test_terzaghi_pressure_between_its_limits():
    ground = {"width": 10, "height": 8, "density": 2000, "cohesion": 0}
    weight, tan = 2000 * 9.81e-6, math.tan(math.radians(30))
    deep = liner_fe.terzaghi_pressure(cover=1e4, friction_angle=30, **ground)
    assert deep == approx((5 + 8 * tan) * weight / tan)
    fluid = liner_fe.terzaghi_pressure(cover=20, friction_angle=0, surcharge=0.1, **ground)
    assert fluid == approx(20 * weight + 0.1)


@pytest.mark.parametrize(
    ("ratio", "axial", "moment", "used"),
    [
        (0.01, 0.4 * 30 + 0.004 * 500, 0, 1),  # squashed
        (0.01, -1.0, 0, 0.5),  # pulled: the steel bears 2 MN
        (0, 3.0, 3.0 * (0.4 - 0.1) / 2, 1),  # plain, with a block .1 m deep
        (0, 1.5, -1.5 * (0.4 - 0.1) / 2, 0.5),
        # Balanced at x = .18 m: the block is .144 m deep, the far bars yield (strain .00283), and
        # the near ones carry 600·(1 − .05/.18) = 433.3 MPa.
        (0.01, 4.32 - 0.002 * 66.67, 4.32 * 0.128 + 0.002 * 933.33 * 0.15, 1),
    ],
)
def test_the_interaction_curve(ratio, axial, moment, used):
    section = Section(0.4, 30, ratio, 500, 0.05)
    assert section.utilisation(np.array([axial]), np.array([moment])) == approx(used, rel=1e-3)


def test_plain_concrete_fails_once_the_thrust_leaves_it():
    assert Section(0.4, 30, 0, 500, 0.05).utilisation(np.array([0.1]), np.array([0.021])) > 1


def test_as_a_leaf_with_a_random_spring(means):
    # The crown sinks less on stiffer ground, so it fails just when the modulus is below 60.
    inputs = {name: value for name, value in means.items() if value is not None}
    inputs |= {
        "mode": "crown",
        "crown_limit": liner_fe.solved(means | {"spring_modulus": 60}).crown,
    }
    inputs["spring_modulus"] = {"distribution": "normal", "mean": "100 MN/m3", "std": 10}
    result = reliability(Problem(model="liner_fe", inputs=inputs))
    assert (result.method, result.converged, result.beta) == ("adis", True, approx(4, rel=0.01))


def test_a_solve_that_does_not_settle_is_never_safe(monkeypatch):
    problem = Problem(model="liner_fe", inputs=MODEL.example)
    monkeypatch.setattr(frame_module, "_MOST_ITERATIONS", 1)
    with pytest.raises(ProblemError, match="did not settle"):
        reliability(problem)
