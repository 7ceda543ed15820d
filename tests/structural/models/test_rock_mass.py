import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from structural.models import rock_mass as rock


def test_skallen_stresses():
    # Damasceno 2022, section 2.4: 3.7, 8.1 and 4.1 MPa, with a mean of 5.3.
    stresses = rock.in_situ_stresses(depth=140.5, density=2700, major_ratio=2.2, minor_ratio=1.1)
    assert stresses == approx((3.7, 8.1, 4.1, 5.3), abs=0.09)


def test_hoeks_worked_example():
    # Hoek et al. 2002 print 0.58 MPa and 47.16 degrees for a tunnel at 100 m.
    fit = rock.mohr_coulomb(gsi=45, intact_strength=50, mi=10, confinement=2.7)
    assert fit == approx((0.5834, 47.155), rel=1e-4)


def test_moduli():
    # 70,000 (0.02 + 1/(1 + exp(-10/11))), and 1000 * 10^1.5 with or without sqrt(1.9).
    assert rock.modulus_from_intact(gsi=70, intact_modulus=70_000) == approx(51_297, abs=0.5)
    assert rock.modulus_from_strength(gsi=70, intact_strength=190) == approx(31_623, abs=0.5)
    uncapped = rock.modulus_from_strength(gsi=70, intact_strength=190, capped=False)
    assert uncapped == approx(43_589, abs=0.5)


def test_tensile_strength_is_where_the_envelope_meets_equal_tension():
    mb, s, _ = rock.hoek_brown(gsi=70, mi=25)
    tension = rock.tensile_strength(gsi=70, intact_strength=190, mi=25)
    assert tension > 0
    assert mb * -tension / 190 + s == approx(0, abs=1e-12)


def test_residual_and_dilation():
    assert rock.residual_gsi(70) == approx(27.399, abs=1e-3)  # 70 exp(-0.938)
    # 45 log10(100/10) / (1 + 2)
    assert rock.dilation_angle(friction_angle=45, intact_strength=100, confinement=9.9) == approx(
        15
    )
    assert rock.dilation_angle(friction_angle=45, intact_strength=10, confinement=25) == 0


@pytest.mark.parametrize(
    ("q", "cohesion", "friction", "gigapascals"),
    [  # Zhang, table 2. Its row for Q = 0.1 does not follow from his table 1.
        (0.4, 0.14, 19.29, 3.09),
        (1, 0.18, 22.50, 4.47),
        (4, 0.22, 27.35, 7.81),
        (10, 0.26, 30.56, 11.30),
        (40, 0.30, 35.41, 19.75),
        (100, 0.34, 38.62, 28.57),
        (400, 0.38, 43.47, 49.95),
    ],
)
def test_properties_from_q(q, cohesion, friction, gigapascals):
    found = rock.properties_from_rmr(rock.rmr_from_q(q))
    expected = (cohesion, friction, gigapascals)
    assert (*found[:2], found.modulus / 1000) == approx(expected, abs=0.0051)


def test_linear_modulus_above_rmr_50():
    assert rock.properties_from_rmr(75, linear_above_50=True).modulus == approx(50_000)


@given(st.floats(1, 400), st.floats(2, 40), st.floats(0.1, 60), st.floats(0, 1))
def test_strength_is_ordered(strength, mi, confinement, disturbance):
    gsi = np.linspace(-20, 130, 76)
    intact = {"intact_strength": strength, "disturbance": disturbance}
    found = rock.rock_strength(gsi=gsi, mi=mi, confinement=confinement, **intact)
    assert np.all(found.residual.compressive_strength <= found.peak.compressive_strength)
    assert np.all((found.dilation_angle >= 0) & (found.dilation_angle <= found.peak.friction_angle))
    for rising in (found.tensile_strength, rock.modulus_from_strength(gsi=gsi, **intact)):
        assert np.all(np.diff(rising) >= 0)
        assert rising[-1] == rising[gsi == 100]
