import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, optimize

from structural.models import CALCULATIONS, MODELS, materials, uplift, wall_strain
from structural.models.lining_fatigue import CoffinMansonCurve, EurocodeCurve, damage
from structural.models.lining_rupture import crack_concentration

UPLIFT, FATIGUE, RUPTURE = MODELS["uplift"], MODELS["lining_fatigue"], MODELS["lining_rupture"]
SKALLEN = UPLIFT.with_defaults(
    {"radius": 18, "cover": 115, "density": 2700, "cone_angle": 30, "pressure_max": 25}
    | {"gsi": 70, "intact_strength": 190, "mi": 25}
)
CYCLES = FATIGUE.with_defaults(
    {"rock_modulus": 25_000, "pressure_max": 23, "pressure_min": 3, "cycles": 2000}
    | {"weld_category": 80}
)
S355 = {"yield_strength": 355, "ultimate_strength": 490}
LINING = S355 | {"friction": 0.35, "pressure": 25, "thickness": 0.012}


def test_uplift_of_skallen():
    # Eqs. 3.8 and 3.9 by hand: the cone is 84.395 m wide at the top, and f_t = 0.79155 MPa.
    parts = uplift.resistance(**SKALLEN)
    assert (parts.total, parts.weight) == approx((44.706, 28.096), abs=5e-4)
    assert UPLIFT(**SKALLEN | {"tension_factor": 0}) == approx(28.096 - 25, abs=5e-4)


@pytest.mark.parametrize("water_table", [0, 40, 115, 300])
def test_buoyant_weight_by_integrating_the_cones_slices(water_table):
    def slice_weight(depth):
        radius = 18 + (115 - depth) * np.tan(np.radians(30))
        return 9.81e-6 * (2700 - 1000 * (depth > water_table)) * (radius / 18) ** 2

    expected = integrate.quad(slice_weight, 0, 115, points=[min(water_table, 115)])[0]
    assert uplift.resistance(**SKALLEN | {"water_table": water_table}).weight == approx(expected)


@pytest.mark.parametrize(
    ("gsi", "strength", "expected"),
    [  # Eqs. 3.11 to 3.21, evaluated apart from this code. At 10 MPa, (1 + nu) p / E.
        (70, 190, [(0.39528, "elastic"), (0.88833, "tensile"), (1.19723, "tensile")]),
        (50, 100, [(1.25, "elastic"), (2.99577, "shear"), (4.35654, "shear")]),
        (40, 50, [(3.14358, "elastic"), (8.84685, "shear"), (13.99449, "shear")]),
    ],
)
def test_wall_strain(gsi, strength, expected):
    wall = _wall(gsi, strength, np.array([10, 20, 25]))
    assert 1000 * wall.strain == approx([strain for strain, _ in expected], abs=6e-6)
    assert list(wall.state) == [state for _, state in expected]


def _wall(gsi, strength, pressure, stress=5.3):
    rock = {"gsi": gsi, "intact_strength": strength, "mi": 25, "in_situ_stress": stress}
    x = CALCULATIONS["wall_strain"].with_defaults(rock | {"pressure_max": 25})
    return wall_strain.response(x, pressure)


@given(st.floats(20, 95), st.floats(20, 250), st.floats(1, 20))
def test_wall_strain_rises_with_pressure_and_jumps_only_where_the_rock_breaks(
    gsi, strength, stress
):
    wall = _wall(gsi, strength, np.linspace(5, 40, 3501), stress)
    growth = np.diff(np.log(wall.strain))
    assert np.all(growth > 0)
    assert np.all(growth[wall.state[1:] == wall.state[:-1]] < 0.02)


def test_second_yield_path_shears_without_cracking_first():
    wall = _wall(30, 20, np.linspace(0, 40, 401), stress=15)
    assert set(wall.state) == {"elastic", "shear"}
    assert wall.yield_pressure < 30


@pytest.mark.parametrize(
    ("wall", "spacing", "percent"),
    # Damasceno 2022, 5.3.2, reads 8 % and 2 to 3 % off his figure; the last is eq. 3.23.
    [(0.01, 1, 8.264), (0.006, 0.15, 2.982), (0.001, 0.3, 0.12734)],
)
def test_strain_over_a_crack(wall, spacing, percent):
    steel = crack_concentration(wall_strain=wall, crack_spacing=spacing, **LINING)
    assert 100 * steel.strain == approx(percent, rel=2e-4)


@given(st.floats(0.0005, 0.09), st.floats(0.05, 0.5))
def test_strain_integrates_to_the_walls_on_every_branch(wall, spacing):
    steel = crack_concentration(wall_strain=wall, crack_spacing=spacing, **LINING)
    distance = (np.arange(200_000) + 0.5) / 200_000 * spacing / 2
    stress = steel.stress - 0.35 * 25 / 0.012 * distance
    strain = np.where(stress > 355, 0.02 + (stress - 355) * 0.13 / 135, stress / 200_000)
    assert strain.mean() == approx(wall, rel=1e-3)
    assert strain[0] == approx(steel.strain, rel=1e-3)


def test_fully_yielded_branch_joins_the_partly_yielded_one():
    steel = crack_concentration(
        wall_strain=np.linspace(0.01, 0.1, 901), crack_spacing=0.15, **LINING
    )
    assert steel.yielded_share[0] < 1 == steel.yielded_share[-1]
    assert np.all((np.diff(steel.strain) > 0) & (np.diff(steel.strain) < 3e-4))


def test_rupture_fails_just_when_the_strain_is_ultimate():
    rng = np.random.default_rng(1)
    sampled = {
        "wall_strain": rng.uniform(0, 0.06, 5000),
        "crack_spacing": rng.uniform(0.05, 2, 5000),
        "ultimate_strain": rng.uniform(0.0005, 0.2, 5000),
        "ultimate_strength": rng.uniform(300, 600, 5000),
    }
    torn = crack_concentration(**LINING | sampled).strain >= sampled["ultimate_strain"]
    fixed = {"mode": "strain", "pressure_max": 25, "friction": 0.35, "lining_thickness": 0.012}
    assert 0.2 < torn.mean() < 0.8
    assert np.array_equal(RUPTURE(**S355 | fixed | sampled) <= 0, torn)


def test_rupture_by_yielding_in_every_cycle():
    # 1.25 * 22 / E equals 2 * 355 / 200,000 = 3.55 permille.
    lining = S355 | {"crack_spacing": 0.3, "friction": 0.35, "lining_thickness": 0.012}
    cycle = {"pressure_max": 25, "pressure_min": 3, "rock_modulus": 27.5 / 0.00355}
    assert RUPTURE(mode="range", **lining, **cycle) == approx(0, abs=1e-12)


def test_eurocode_fatigue():
    # Demand 1.25 * 20 / 25,000 = 0.001; capacity 80/200,000 * 1000^(1/3) = 0.004.
    assert EurocodeCurve(80).strain_range(2000) == approx(0.004)
    assert FATIGUE(**CYCLES) == approx(1 - 1 / 4)
    for halved in ({"life_reduction": 8}, {"weld_factor": 0.5}, {"strain_factor": 2}):
        assert FATIGUE(**CYCLES | halved) == approx(1 - 2 / 4)


def test_miners_rule():
    # Lives of 2000 * 4^3 at the full range, and 8 times that at half of it.
    mix = CYCLES | {"cycles_3": 16_000, "pressure_max_3": 23, "pressure_min_3": 13}
    assert damage(**mix) == approx(2000 / 128_000 + 16_000 / 1_024_000)
    assert FATIGUE(**mix | {"damage_limit": 1 / 32}) == approx(0, abs=1e-12)


@given(st.floats(0, 9), st.floats(-0.2, -0.05), st.floats(-0.9, -0.4))
def test_coffin_manson_and_its_inverse(decades, b, c):
    cycles, curve = 10**decades, CoffinMansonCurve(950, b, 0.7, c)
    strain = 2 * 950 / 200_000 * (2 * cycles) ** b + 2 * 0.7 * (2 * cycles) ** c
    assert curve.strain_range(cycles) == approx(strain)
    assert curve.life(strain) == approx(cycles)


def test_coffin_manson_in_the_model():
    law = {"fatigue_strength": 950, "fatigue_strength_exponent": -0.1, "fatigue_ductility": 0.7}
    law |= {"fatigue_ductility_exponent": -0.6, "fatigue_curve": "coffin_manson"}
    reversals = optimize.brentq(lambda n: 0.0095 * n**-0.1 + 1.4 * n**-0.6 - 0.004, 1, 1e9)
    assert damage(**CYCLES | law | {"strain_factor": 4}) == approx(2000 / (reversals / 2))


def test_steel_law():
    strains = np.array([0.001, 0.01, 0.085, 0.15, -0.01])
    assert materials.steel_stress(strains, **S355) == approx([200, 355, 422.5, 490, -355])


def test_concrete_laws():
    law = {"strength": 38, "modulus": 33_000}
    assert materials.concrete_compression(0.0022, **law) == approx(38)
    assert materials.concrete_compression(1e-8, **law) == approx(1.05 * 33_000e-8, rel=1e-4)
    assert materials.concrete_compression(np.array([-1, 0.02]), **law) == approx([0, 0])
    # The area under the softening curve is the fracture energy, 73 * 38^0.18 = 140.5 N/m.
    width = np.linspace(0, 3e-4, 3001)
    stress = materials.concrete_tension(width, tensile_strength=2.9, strength=38)
    assert (stress[0], 1e6 * np.trapezoid(stress, width)) == approx((2.9, 140.5), rel=2e-3)


def test_contact_slips_at_friction_times_normal_stress_plus_cohesion():
    assert materials.contact_strength(10, friction=0.35, cohesion=1.62) == approx(5.12)
