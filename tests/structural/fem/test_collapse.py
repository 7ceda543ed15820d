import math

import numpy as np
import pytest
from pytest import approx

from structural import MODELS, Problem, ProblemError, at_means
from structural.fem import NotConverged, strength_reduction
from structural.fem.collapse import Opening, collapse, ground
from structural.fem.equilibrium import State, loaded
from structural.fem.outline import Outline
from structural.fem.plasticity import Material
from structural.fem.strength_reduction import Strength, reduce_strength, with_dilation
from tests.structural.fem.collapses import ring, strip_footing, vertical_cut

MODEL = MODELS["collapse_fe"]
CAVERN = {"width": 20, "wall_height": 10, "cover": 90, "density": 2700, "mesh": "coarse"}


def factor(**inputs):
    return float(MODEL(**CAVERN | inputs)) + 1


@pytest.mark.parametrize("friction_angle", [0, 20, 40])
def test_a_thick_ring_under_outer_pressure(friction_angle):
    assert ring(friction_angle, factor=1.5, count=6) == approx(1.5, rel=0.002)


@pytest.mark.parametrize("friction_angle", [0, 30])
def test_prandtls_strip_footing(friction_angle):
    assert strip_footing(friction_angle, factor=1.5, count=12) == approx(1.5, rel=0.02)


def test_the_vertical_cut():
    assert vertical_cut(factor=1.5, count=16) == approx(1.5, rel=0.02)


def test_the_plastic_model_stands_just_below_the_factor_and_not_above():
    opening = Opening(Outline(5, 10, 5, 5), 10, 4)
    found = collapse(opening, Strength(0.1, 25), 0.025, 0).factor
    body = ground(opening)

    def weakened(by):
        angle = math.degrees(math.atan(math.tan(math.radians(25)) / by))
        zones = [(np.ones(len(body.areas), bool), Material(1000, 0.3, 0.1 / by, angle, angle))]
        stress = -np.outer(0.025 * (opening.surface - body.points[1]), [1, 1, 0, 1])
        release = 0.025 * body.weight - body.forces(stress)
        return loaded(body, zones, State.at_rest(body, stress), release, 8, "the excavation")

    assert weakened(0.97 * found).sheared.any()
    with pytest.raises(NotConverged):
        weakened(1.03 * found)


def test_the_factor_is_that_by_which_strength_can_be_divided():
    steep = math.degrees(math.atan(2 * math.tan(math.radians(25))))
    weak = factor(cohesion=0.3, friction_angle=25, dilation_angle=70)
    assert factor(cohesion=0.6, friction_angle=steep, dilation_angle=70) == approx(
        2 * weak, rel=1e-3
    )


def test_only_cohesion_over_weight_and_size_matters():
    twice = {name: 2 * CAVERN[name] for name in ("width", "wall_height", "cover")}
    small = factor(cohesion=0.3, friction_angle=30)
    assert factor(cohesion=0.6, friction_angle=30, **twice) == approx(small, rel=1e-3)


def test_better_rock_and_support_help_and_a_wider_span_does_not():
    plain = factor(q=4)
    assert factor(q=4, width=30) < plain < min(factor(q=10), factor(q=4, support_pressure=0.1))


def test_ground_without_cohesion_falls():
    assert factor(cohesion=-1, friction_angle=35) < 0.5


def test_davis_rule():
    # Without dilation the strength is multiplied by cos φ_F, so F_a² = F² + tan²φ.
    assert with_dilation(2, 45, 0) == approx(math.sqrt(3))
    assert with_dilation(2, 45, 45) == approx(2)
    assert with_dilation(2, 0, 0) == approx(2)


def test_a_search_that_ends_early_is_no_safety_factor(monkeypatch):
    monkeypatch.setattr(strength_reduction, "_ITERATIONS", 3)
    body = ground(Opening(Outline(5, 10, 5, 5), 10, 4))
    with pytest.raises(NotConverged):
        reduce_strength(body, Strength(1, 30), load=body.weight, pressure=np.ones(len(body.areas)))


def test_a_result_states_its_mesh_sensitivity():
    results = at_means({"model": "collapse_fe", "inputs": CAVERN | {"q": 10}}).results()
    # Zhang's table 2.
    assert results["cohesion (MPa)"] == approx(0.26, abs=0.005)
    assert results["friction angle (deg)"] == approx(30.56, abs=0.005)
    assert -3 < results["mesh sensitivity of the safety factor (%)"] < 0


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"q": 4}, "follows from q"),
        ({"corner_radius": 11}, "corner_radius"),
        ({"cover": 0.5}, "thin"),
    ],
)
def test_contradictions_are_refused(changes, cause):
    with pytest.raises(ProblemError, match=cause):
        Problem.from_mapping({"model": "collapse_fe", "inputs": MODEL.example | changes})
