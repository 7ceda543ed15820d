import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import bowtie
from bowtie.problem_file import load_problem
from bowtie.study import Node
from bowtie.template import TEMPLATES
from structural import MODELS, Problem, at_means, reliability
from structural.fem.cavern import Cavern, wall_strains
from structural.fem.outline import Outline

E, NU = 30_000.0, 0.25
SPHERE, CYLINDER, SKALLEN = Outline(18, 36, 18, 18), Outline(5, 250, 5, 5), Outline(18, 51, 9, 7)


def strains(outline, *, cover=3000, concrete=0.0, cracked=True, steel=0.0, per_quarter=4, nu=NU):
    return wall_strains(
        Cavern(outline, cover, concrete, per_quarter),
        rock_modulus=E,
        poisson=nu,
        concrete_modulus=E,
        cracked=cracked,
        steel_stiffness=steel,
    )


@given(st.floats(2, 30), st.floats(0, 3), st.floats(0.05, 1), st.floats(0.05, 1))
def test_an_outline_closes_at_its_lowest_point(radius, wall, invert, corner):
    height = radius * (1 + invert + wall)
    stations = Outline.nearest(radius, height, radius * invert, radius * invert * corner).stations(
        4
    )
    assert stations.points[1, -1] == approx(0, abs=1e-5 * radius)
    assert stations.normals[:, -1] == approx([0, -1], abs=1e-3)
    # The last node is put on the axis, so a gap would show in the last step's length.
    steps = np.hypot(*np.diff(stations.points))
    assert steps == approx(np.diff(stations.along), rel=0.01, abs=1e-5 * radius)


def test_the_sphere():
    found = strains(SPHERE)
    assert found.hoop == approx((1 + NU) / (2 * E), rel=0.002)
    assert found.meridional == approx((1 + NU) / (2 * E), rel=0.002)


def test_the_long_cylinder():
    assert strains(CYLINDER).largest.max() == approx((1 + NU) / E, rel=0.005)


def test_a_steel_shell_takes_its_share_in_the_sphere():
    # p = ε·(2E/(1 + ν) + 2·E_s·t/(R·(1 − ν_s))), with a plate thick enough to matter.
    steel = 200_000 * 0.5
    expected = 1 / (2 * E / (1 + NU) + 2 * steel / (18 * 0.7))
    assert strains(SPHERE, steel=steel).hoop == approx(expected, rel=0.002)


def test_intact_concrete_like_the_rock_changes_nothing():
    found = strains(SPHERE, concrete=2.0, cracked=False, nu=0.2)
    assert found.hoop == approx(1.2 / (2 * E), rel=0.002)


def test_cracked_concrete_only_passes_the_pressure_on():
    # Radial stress falls as (a/r)², so the layer shortens by a²·(1/a − 1/b)/E.
    a, b = 18, 20
    movement = (1 + NU) / (2 * E) * (a / b) ** 2 * b + a**2 * (1 / a - 1 / b) / E
    assert strains(SPHERE, concrete=2.0).hoop == approx(movement / a, rel=0.002)


def test_thin_cover_raises_the_strain_at_the_crown():
    assert strains(SPHERE, cover=6).largest.max() > 1.2 * strains(SPHERE).largest.max()


def test_skallen_converges_with_its_maximum_in_the_corner():
    runs = [strains(SKALLEN, cover=115, concrete=1.0, steel=2400, per_quarter=n) for n in (2, 4, 8)]
    coarse, medium, fine = (run.largest.max() for run in runs)
    assert abs(fine - medium) < min(0.01 * fine, abs(fine - coarse))
    assert {run.worst_part for run in runs} == {"corner"}


def test_a_spherical_cavern_as_a_leaf():
    inputs = {"radius": 18, "height": 36, "invert_height": 18, "corner_radius": 18, "cover": 3000}
    inputs |= {"concrete_thickness": 0, "lining_thickness": 0, "mesh": "coarse", "cycles": 2e6}
    inputs |= {"pressure_max": 25, "pressure_min": 5, "weld_category": 80, "life_reduction": 1}
    modulus = {"distribution": "normal", "mean": 51_250, "std": 5000}
    result = reliability(Problem(model="cavern_fe", inputs=inputs | {"rock_modulus": modulus}))
    # It fails when 1.25·20/(2E) > 80/200,000, below E = 31,250: four deviations.
    assert (result.method, result.converged) == ("adis", True)
    assert result.beta == approx(4, rel=0.01)
    assert result.details["strain_factor"] == approx(0.5, rel=0.002)
    assert any("mesh sensitivity" in label for label in result.details)


def test_thin_cover_points_to_uplift():
    shallow = Problem(model="cavern_fe", inputs=MODELS["cavern_fe"].example | {"cover": 20})
    assert any("uplift" in warning for warning in shallow.warnings)


def test_the_template_takes_its_strain_factor_from_the_shape():
    folder = TEMPLATES / "lined-cavern"
    computed = at_means(load_problem(folder / "cavern-shape.yaml")).results()["strain_factor"]
    fatigue = bowtie.load(folder / "study.yaml").leaves[Node("threat", "fatigue")].problem
    assert computed <= fatigue.inputs["strain_factor"].mean < computed + 0.01


@pytest.mark.parametrize("change", [{"corner_radius": 10}, {"height": 20}, {"invert_height": 19}])
def test_an_impossible_shape_is_refused(change):
    with pytest.raises(ValueError, match=f"{next(iter(change))} must be"):
        Problem(model="cavern_fe", inputs=MODELS["cavern_fe"].example | change)
