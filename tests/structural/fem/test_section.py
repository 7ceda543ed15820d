import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from structural import MODELS, Problem, ProblemError, at_means, reliability
from structural.fem import NotConverged
from structural.fem.plasticity import Material
from structural.fem.section import Section, solve
from structural.models.ground_curve import ground_curve

E, NU, RADIUS = 10_000.0, 0.25, 5.0
ELASTIC = Material(E, NU, 1e4, 30, 0, 1e4)
MODEL = MODELS["section_fe"]
strains = st.lists(st.floats(-0.01, 0.01), min_size=3, max_size=3).map(np.array)


def principal(stress):
    xx, yy, xy, zz = stress
    return np.linalg.eigvalsh([[xx, xy, 0], [xy, yy, 0], [0, 0, zz]])


@given(strains, st.floats(0, 55), st.floats(0, 1), st.floats(0, 3))
def test_no_stress_leaves_the_envelope(strain, friction, dilating, tensile):
    rock = Material(E, NU, 1.0, friction, dilating * friction, tensile)
    low, _, high = principal(rock.respond(np.array([[-1.0, -1, 0, -1]]), strain[None]).stress[0])
    sin, cos = math.sin(math.radians(friction)), math.cos(math.radians(friction))
    assert (high - low) / 2 + (high + low) / 2 * sin <= cos + 1e-7
    assert high <= tensile + 1e-7


def test_the_tangent_is_the_derivative_of_the_stress():
    rock, rng = Material(E, NU, 1.0, 35, 10, 0.5), np.random.default_rng(0)
    start, strain = np.tile([-2.0, -1, 0, -1], (300, 1)), rng.normal(0, 5e-4, (300, 3))
    response = rock.respond(start, strain)
    assert response.shearing.any()
    assert response.cracking.any()
    for column, step in enumerate(1e-9 * np.eye(3)):
        change = (
            rock.respond(start, strain + step).stress - rock.respond(start, strain - step).stress
        )
        assert change[:, :3] / 2e-9 == approx(response.tangent[:, :, column], abs=1e-4 * E)


def test_kirsch():
    found = solve(Section(RADIUS, ELASTIC, 10, 4, 5))
    mean, half, x = 7, 3, found.radii**-2
    twice = 2 * np.arctan2(*found.body.points[::-1])
    hoop = mean * (1 + x) - half * (1 + 3 * x**2) * np.cos(twice)
    assert found.hoop_stress(found.empty) == approx(hoop, rel=0.02)
    cosine = np.cos(2 * np.radians(found.angles))
    inward = RADIUS * (1 + NU) / E * (mean + half * (3 - 4 * NU) * cosine)
    assert found.inward(found.empty) == approx(inward, rel=0.02)


@pytest.mark.parametrize("dilation", [0, 15, 30])
@pytest.mark.parametrize("release", [0.6, 0.85, 1])
def test_the_exact_ground_curve(dilation, release):
    # With ν near a half the axial stress stays between the others, as the closed form assumes.
    rock = Material(E, 0.45, 1.0, 30, dilation, 0)
    found = solve(Section(RADIUS, rock, 10, 10, 10, 0.1, stress_release=release))
    given = {"radius": RADIUS, "in_situ_stress": 10, "modulus": E, "poisson": 0.45}
    curve = ground_curve(cohesion=1, friction_angle=30, dilation_angle=dilation, **given)
    support = 10 * (1 - release)
    assert found.inward(found.bare) == approx(float(curve.displacement(support)), rel=0.01)
    extent = float(curve.plastic_radius(support)) / RADIUS
    assert found.yielded_extent(found.bare) == approx(extent, rel=0.08)


def test_the_lining_takes_its_share_of_the_stress_released_after_it():
    # Lamé: a ring from b to a stands k = E/(1 + ν)·(a² − b²)/((1 − 2ν)·a² + b²) per unit strain.
    found = solve(Section(RADIUS, ELASTIC, 10, 10, 10, 0.5, 30_000, stress_release=0.6))
    ground, ring = E / (1 + NU), 30_000 / 1.2 * (25 - 4.5**2) / (0.6 * 25 + 4.5**2)
    assert found.inward(found.empty) == approx(
        RADIUS * (6 / ground + 4 / (ground + ring)), rel=2e-3
    )


def test_cracked_concrete_spreads_the_pressure():
    # The rock gets p·b/a, and the cracked ring shortens by (1 − ν²)·p·b/E·ln(a/b).
    found = solve(Section(RADIUS, ELASTIC, 10, 10, 10, 0.5, 30_000, pressure=20))
    expected = 20 * (1 + NU) / E + (1 - 0.2**2) * 20 / 30_000 * math.log(5 / 4.5)
    assert found.wall_strains == approx(expected, rel=2e-3)


def test_rock_that_cracks_under_the_gas():
    # Cracks reach c = a·p/2σ₀. With the axial strain held, the rock within them shortens by
    # ((1 − ν²)·p·a·ln(c/a) − (1 + ν)(1 − 2ν)·σ₀·(c − a))/E, and beyond them it moves by
    # (1 + ν)·σ₀·c/E. The filling also takes back the excavation's (1 + ν)·σ₀·a/E.
    found = solve(Section(RADIUS, Material(E, NU, 100, 40, 0, 0), 5, 5, 20, pressure=25))
    within = (1 - NU) * 25 * math.log(2.5) - (1 - 2 * NU) * 5 * 1.5
    assert found.wall_strains == approx((1 + NU) / E * (within + 5 * 2.5 + 5), rel=0.01)


def test_a_gauge_finds_the_most_stretched_arc():
    found = solve(Section(RADIUS, Material(E, NU, 3, 40, 10, 0), 8, 4, 4, pressure=20))
    each = found.wall_strains
    assert each.argmax() == 0
    assert found.gauged_strain(45) == approx(each[:2].mean())
    assert found.gauged_strain(10) == approx(each[0])
    assert found.gauged_strain(360) == approx(each.mean())


def test_ground_that_cannot_stand_does_not_converge():
    with pytest.raises(NotConverged, match="of the excavation"):
        solve(Section(RADIUS, Material(E, NU, 0.01, 0, 0, 0), 10, 10, 10, per_quarter=4))


def problem(**changes):
    inputs = {
        k: v for k, v in (MODEL.example | {"mesh": "coarse"} | changes).items() if v is not None
    }
    return Problem.from_mapping({"model": "section_fe", "inputs": inputs})


GIVEN = {"gsi": None, "intact_strength": None, "mi": None, "concrete_thickness": 0}
GIVEN |= {"major_stress": 15, "minor_stress": 15, "axial_stress": 15, "pressure_max": 20}


def test_adis_on_elastic_rock_gives_the_closed_form():
    # The strain is (1 + ν)·p/E, so failure is E ≤ 12,500 MPa.
    modulus = {"distribution": "lognormal", "mean": 30_000, "cov": 0.2}
    rock = {"cohesion": 50, "friction_angle": 40, "rock_modulus": modulus}
    result = reliability(problem(**GIVEN, **rock, strain_limit=0.002))
    zeta = math.sqrt(math.log(1.04))
    assert (result.method, result.confirmed) == ("adis", True)
    assert result.beta == approx((math.log(30_000 / 12_500) - zeta**2 / 2) / zeta, rel=0.005)
    assert abs(result.details["mesh sensitivity of that strain (%)"]) < 0.5


def test_stresses_that_the_rock_cannot_bear_count_as_failure():
    # The margin of the ground is zero where (σ₁ − σ₃)/2 = 0.9·(c·cos φ + (σ₁ + σ₃)/2·sin φ).
    limit = (1.8 * 2 * math.cos(math.pi / 6) + 4 * 1.45) / 0.55
    x = {"radius": 10, "concrete_thickness": 0, "minor_stress": 4, "axial_stress": 6}
    x |= {"cohesion": 2, "friction_angle": 30, "dilation_angle": 30, "rock_modulus": 30_000}
    x |= {"pressure_max": 5, "strain_limit": 0.05, "mesh": "coarse"}
    at_limit, beyond = MODEL(**x, major_stress=np.array([limit, 3 * limit]))
    assert at_limit == approx(0, abs=1e-9)
    assert beyond < 0


def test_a_sample_without_equilibrium_stops_the_analysis_and_is_shown():
    stress = {"distribution": "normal", "mean": 6, "std": 2.5}
    with pytest.raises(ProblemError, match=r"minor_stress = -1.5 \(the solve did not converge"):
        reliability(problem(gsi=70, minor_stress=stress))


def test_a_solve_that_fails_stops_the_analysis():
    modulus = {"distribution": "lognormal", "mean": 30_000, "cov": 0.2}
    weak = problem(**GIVEN, cohesion=0.01, friction_angle=0, rock_modulus=modulus)
    for run in (reliability, lambda p: at_means(p).results()):
        with pytest.raises(ProblemError, match="did not converge"):
            run(weak)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"minor_stress": 9}, "above major_stress"),
        ({"cohesion": 2}, "friction_angle is needed"),
        ({"mi": None}, "mi is needed"),
        ({"major_stress": 150}, "already exceed"),
    ],
)
def test_contradictions_are_refused(changes, cause):
    with pytest.raises(ProblemError, match=cause):
        problem(**changes)


def test_what_could_make_the_strain_too_low_is_warned_of():
    assert problem(minor_stress=8.2).warnings == ()
    assert "splits along the major stress" in problem().warnings[0]
    assert "peak strength" in problem(minor_stress=8.2, strength="peak").warnings[0]
    assert "tensile_strength" in problem(minor_stress=8.2, tensile_strength=1).warnings[0]
