"""Fatigue of the steel lining under pressure cycles (Damasceno 2022, eqs. 3.6, 3.7, 3.22)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from structural.models import site
from structural.models.model import Array, Input, Model, Values, doubts, missing, positive

_SUFFIXES = ("", "_2", "_3", "_4", "_5")
_COFFIN_MANSON = (
    "fatigue_strength",
    "fatigue_strength_exponent",
    "fatigue_ductility",
    "fatigue_ductility_exponent",
)
_EUROCODE_RANGE_LIMIT = 1.5 * 355
"""EN 1993-1-9 holds for stress ranges up to 1.5 times the yield strength, here that of S355."""


@dataclass(frozen=True)
class EurocodeCurve:
    """Δε = (weld category / E)·(2·10⁶ / N)^⅓, for a welded detail."""

    weld_category: Values
    steel_modulus: Values = 200_000.0

    def strain_range(self, cycles: Values) -> Array:
        """The strain range that the weld bears for so many cycles."""
        at_two_million = positive(self.weld_category) / positive(self.steel_modulus)
        return at_two_million * np.cbrt(2e6 / positive(cycles))

    def life(self, strain_range: Values) -> Array:
        """The cycles to failure at this strain range."""
        return (self.strain_range(1.0) / positive(strain_range)) ** 3


@dataclass(frozen=True)
class CoffinMansonCurve:
    """Δε = 2·(f′/E)·(2N)^b + 2·ε′·(2N)^c, from tests on specimens."""

    strength: Values
    strength_exponent: Values
    ductility: Values
    ductility_exponent: Values
    steel_modulus: Values = 200_000.0

    def _terms(self) -> tuple[Array, Array, Array, Array]:
        return (
            np.log(2 * positive(self.strength) / positive(self.steel_modulus)),
            np.minimum(self.strength_exponent, -1e-3),
            np.log(2 * positive(self.ductility)),
            np.minimum(self.ductility_exponent, -1e-3),
        )

    def strain_range(self, cycles: Values) -> Array:
        """The strain range that the steel bears for so many cycles."""
        elastic, b, plastic, c = self._terms()
        reversals = np.log(2 * positive(cycles))
        return np.exp(elastic + b * reversals) + np.exp(plastic + c * reversals)

    def life(self, strain_range: Values) -> Array:
        """The cycles to failure at this strain range."""
        elastic, b, plastic, c = self._terms()
        target = np.log(positive(strain_range))
        # In logarithms the curve is convex, so Newton's steps from its asymptotes never overshoot.
        reversals = np.maximum((target - elastic) / b, (target - plastic) / c)
        for _ in range(12):
            total = np.logaddexp(elastic + b * reversals, plastic + c * reversals)
            elastic_share = np.exp(elastic + b * reversals - total)
            reversals = reversals - (total - target) / (c + (b - c) * elastic_share)
        return np.exp(np.clip(reversals, -200, 200)) / 2


def wall_strain_range(*, pressure_range: Values, modulus: Values, poisson: Values) -> Array:
    """Δε = (1 + ν)·Δp / E: after the first filling the rock responds elastically."""
    return (1 + np.clip(poisson, 0, 0.5)) * np.abs(pressure_range) / positive(modulus)


def curve(x: Mapping[str, Any]) -> EurocodeCurve | CoffinMansonCurve:
    """The fatigue curve that the model's inputs describe, lowered by `weld_factor`."""
    kept = np.minimum(positive(x["weld_factor"]), 1)
    if x["fatigue_curve"] == "eurocode":
        return EurocodeCurve(kept * x["weld_category"], x["steel_modulus"])
    strength, b, ductility, c = (x[name] for name in _COFFIN_MANSON)
    return CoffinMansonCurve(kept * strength, b, kept * ductility, c, x["steel_modulus"])


def loading(x: Mapping[str, Any]) -> Iterator[tuple[Array, Array]]:
    """The strain range of each kind of cycle, and its number times `life_reduction`."""
    modulus = site.rock_modulus(x)
    for suffix in _SUFFIXES:
        if x.get(f"cycles{suffix}") is not None:
            swing = x[f"pressure_max{suffix}"] - x[f"pressure_min{suffix}"]
            strain = wall_strain_range(pressure_range=swing, modulus=modulus, poisson=x["poisson"])
            cycles = np.maximum(x[f"cycles{suffix}"], 0) * np.maximum(x["life_reduction"], 1)
            yield positive(x["strain_factor"]) * strain, cycles


def damage(**x: Any) -> Array:
    """Miner's sum Σ nᵢ/Nᵢ over the kinds of cycle."""
    life = curve(x).life
    return np.asarray(sum(cycles / life(strain) for strain, cycles in loading(x)))


def _margin(**x: Any) -> Array:
    # The cube root makes this 1 - demand/capacity for one kind of cycle on the Eurocode curve.
    return np.cbrt(x["damage_limit"]) - np.cbrt(damage(**x))


def _errors(**x: Any) -> list[tuple[str, str]]:
    found = site.stiffness_errors(x)
    if x["fatigue_curve"] == "eurocode":
        found += missing(x, ["weld_category"], "for the Eurocode curve")
        unused = "is used only with fatigue_curve: coffin_manson. Add that, or remove it."
        found += [(n, f"{n} {unused}") for n in _COFFIN_MANSON if x.get(n) is not None]
    else:
        found += missing(x, _COFFIN_MANSON, "for the Coffin-Manson curve")
    for suffix in _SUFFIXES:
        names = [f"{name}{suffix}" for name in ("cycles", "pressure_max", "pressure_min")]
        if any(x.get(name) is not None for name in names):
            found += missing(x, names, "to complete this kind of cycle")
        found += site.pressure_errors(x, suffix)
    return found


def _warnings(**x: Any) -> list[tuple[str, str]]:
    found = doubts(INPUTS, x) + site.stiffness_warnings(x)
    stress_range = max(float(strain) for strain, _ in loading(x)) * x["steel_modulus"]
    if x["fatigue_curve"] == "coffin_manson":
        message = (
            "the Coffin-Manson curve takes no account of weld_category. Unless its constants come "
            "from tests on welds, the probability may be far too low."
        )
        found.append(("fatigue_curve", message))
    elif stress_range > _EUROCODE_RANGE_LIMIT:
        message = (
            f"the stress range in the lining is {stress_range:.0f} MPa, and for S355 the Eurocode "
            f"curve holds up to {_EUROCODE_RANGE_LIMIT:.0f} MPa. Check low-cycle fatigue as well."
        )
        found.append(("pressure_max", message))
    return found


def _details(**x: Any) -> dict[str, float]:
    strain, cycles = next(loading(x))
    return {
        "rock mass modulus (MPa)": float(site.rock_modulus(x)),
        "strain range (permille)": 1000 * float(strain),
        "strain range that the lining bears (permille)": 1000
        * float(curve(x).strain_range(cycles)),
        "fatigue damage (Miner's sum)": float(damage(**x)),
    }


def _constant(name: str, meaning: str, lower: float, upper: float, unit: str = "") -> Input:
    return Input(name, f"Coffin-Manson {meaning}", unit, optional=True, lower=lower, upper=upper)


_CYCLES = Input("cycles", "number of pressure cycles in the period assessed", lower=0, upper=1e9)

INPUTS = (
    site.optional(site.GSI),
    site.optional(site.INTACT_STRENGTH),
    *site.STIFFNESS,
    site.PRESSURE_MAX,
    site.PRESSURE_MIN,
    _CYCLES,
    site.STRAIN_FACTOR,
    Input(
        "weld_category",
        "Eurocode detail category; 80 for butt welds",
        "MPa",
        optional=True,
        lower=1,
        upper=250,
    ),
    site.STEEL_MODULUS,
    Input(
        "life_reduction",
        "multiplies the cycles, for hydrogen and corrosion; from tests on welds",
        default=1.0,
        lower=1,
        upper=1e6,
        if_left_out="life_reduction is not stated, so the welds count as in air. Hydrogen and "
        "corrosion shorten their life, and the probability may be far too low.",
    ),
    Input(
        "weld_factor",
        "share of the weld category that is left in hydrogen and with corrosion",
        default=1.0,
        lower=0.01,
        upper=1,
    ),
    Input("damage_limit", "Miner's sum at failure", default=1.0, lower=0.01, upper=3),
    Input(
        "fatigue_curve",
        "the fatigue law",
        default="eurocode",
        choices=("eurocode", "coffin_manson"),
    ),
    _constant("fatigue_strength", "strength coefficient", 50, 5000, "MPa"),
    _constant("fatigue_strength_exponent", "strength exponent b", -0.5, -0.01),
    _constant("fatigue_ductility", "ductility coefficient", 0, 5),
    _constant("fatigue_ductility_exponent", "ductility exponent c", -1.5, -0.1),
    *(
        replace(
            first,
            name=first.name + suffix,
            meaning=f"{first.name} of a further kind of cycle",
            optional=True,
        )
        for suffix in _SUFFIXES[1:]
        for first in (_CYCLES, site.PRESSURE_MAX, site.PRESSURE_MIN)
    ),
)

MODEL = Model(
    name="lining_fatigue",
    summary="Pressure cycles crack a weld of the steel lining",
    inputs=INPUTS,
    margin=_margin,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    example={
        "gsi": {"distribution": "normal", "mean": 78, "std": 4},
        "intact_strength": {"distribution": "lognormal", "mean": 150, "cov": 0.25},
        "poisson": 0.25,
        "pressure_max": "25 MPa",
        "pressure_min": "3 MPa",
        "cycles": 600,
        "strain_factor": 1.2,
        "weld_category": {"distribution": "lognormal", "mean": 80, "cov": 0.1},
        "life_reduction": 10,
    },
)
