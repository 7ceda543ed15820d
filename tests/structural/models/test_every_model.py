import numpy as np
import pytest

from structural import ProblemError
from structural.mean_values import at_means
from structural.models import MODELS

ANALYTICAL = [name for name, model in MODELS.items() if not model.costly]
SHELL = {"load": 20, "outer_diameter": 0.94, "wall_thickness": 0.25, "yield_strength": 250}
COFFIN_MANSON = {
    "fatigue_curve": "coffin_manson",
    "fatigue_strength": 950,
    "fatigue_strength_exponent": -0.1,
    "fatigue_ductility": 0.7,
    "fatigue_ductility_exponent": -0.6,
}


def means(name, **changes):
    inputs = {k: v for k, v in {**MODELS[name].example, **changes}.items() if v is not None}
    return at_means({"model": name, "inputs": inputs})


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        *((name, {}) for name in ANALYTICAL),
        ("tunnel_liner", {"liner_law": "nonlinear", "residual_cohesion": 0.3}),
        ("lining_fatigue", COFFIN_MANSON),
        ("vessel_buckling", SHELL | {"resistance": None}),
    ],
)
def test_wild_samples_give_numbers_and_the_same_as_one_by_one(name, changes):
    x, rng = means(name, **changes).models[0].values, np.random.default_rng(0)
    wild = {k: v * rng.normal(1, 1.5, 3000) for k, v in x.items() if isinstance(v, float)}
    with np.errstate(invalid="raise", divide="raise"):
        margins = MODELS[name](**x | wild)
    assert not np.isnan(margins).any()
    alone = [MODELS[name](**x | {k: v[row] for k, v in wild.items()}) for row in range(10)]
    assert alone == pytest.approx(margins[:10], rel=1e-6)


@pytest.mark.parametrize(
    ("name", "resisting"),
    [
        ("uplift", ["cover", "density", "gsi", "cone_angle", "intact_strength", "water_table"]),
        ("lining_fatigue", ["gsi", "intact_strength", "weld_category", "weld_factor"]),
        ("lining_rupture", ["gsi", "ultimate_strength", "ultimate_strain", "lining_thickness"]),
        ("tunnel_liner", ["cohesion", "friction_angle", "liner_strength", "convergence_limit"]),
        ("cavern_stability", ["q", "model_factor"]),
        ("vessel_buckling", ["resistance"]),
    ],
)
def test_less_resistance_is_never_safer_even_below_zero(name, resisting):
    x = means(name).models[0].values
    for key in resisting:
        margins = MODELS[name](**x | {key: x[key] * np.linspace(-1, 1, 201)})
        assert np.all(np.diff(margins) >= -1e-9 * np.abs(margins[1:])), key


@pytest.mark.parametrize(
    ("name", "omitted"),
    [
        ("uplift", "water_table"),
        ("uplift", "tension_factor"),
        ("lining_fatigue", "life_reduction"),
        ("lining_fatigue", "strain_factor"),
        ("lining_rupture", "ultimate_strain"),
        ("cavern_stability", "model_factor"),
        ("tunnel_liner", "ground_curve"),
    ],
)
def test_leaving_out_an_effect_draws_a_warning(name, omitted):
    assert means(name).warnings == ()
    (warning,) = means(name, **{omitted: None}).warnings
    assert warning.startswith(omitted)


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("lining_fatigue", "steel_modulus", 200),
        ("lining_fatigue", "intact_modulus", 70),
        ("lining_rupture", "rock_modulus", 30),
        ("tunnel_liner", "liner_modulus", 25),
        ("tunnel_liner", "ground_modulus", 0.5),
        ("tunnel_liner", "ground_modulus", 30),
    ],
)
def test_a_modulus_in_gigapascals_without_its_unit_draws_a_message(name, key, value):
    try:
        said = " ".join(means(name, **{key: value}).warnings)
    except ProblemError as error:
        said = str(error)
    assert f'write "{value} GPa"' in said


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("lining_fatigue", {"pressure_min": 30}, "is above pressure_max"),
        ("lining_fatigue", {"life_reduction": 0.1}, "limit of 1"),
        ("lining_fatigue", {"cycles_2": 100}, "pressure_max_2 is needed"),
        ("lining_fatigue", {"fatigue_curve": "coffin_manson"}, "fatigue_strength is needed"),
        ("lining_rupture", {"ultimate_strength": 300}, "must be above yield_strength"),
        ("lining_rupture", {"lining_thickness": 12}, 'write "12 mm"'),
        ("tunnel_liner", {"residual_cohesion": 1}, "is above cohesion"),
        ("tunnel_liner", {"convergence_limit": 2}, 'write "2 %"'),
        ("tunnel_liner", {"convergence_limit": None}, "needed for mode: any"),
        ("uplift", {"pressure_max": 250}, 'write "250 bar"'),
        ("vessel_buckling", SHELL, "not used when resistance is given"),
    ],
)
def test_contradictions_are_refused(name, changes, cause):
    with pytest.raises(ProblemError, match=cause):
        means(name, **changes)


def test_calling_a_model_with_a_misspelt_input_is_an_error():
    with pytest.raises(TypeError, match="model_facter"):
        MODELS["cavern_stability"](q=10, width=20, wall_height=10, model_facter=0.8)
