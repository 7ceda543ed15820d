"""A tunnel's liner in equilibrium with the ground, and its three limit states (Fraile et al.)."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from structural.models import materials, site
from structural.models.ground_curve import GroundCurve, ground_curve
from structural.models.model import Array, Input, Model, doubts, missing, positive, weakest
from structural.models.roots import bracketed_root

_LIMITS = {
    "convergence": "convergence_limit",
    "liner": "liner_strength",
    "ground": "plastic_radius_limit",
}


class Equilibrium(NamedTuple):
    pressure: Array
    displacement: Array
    plastic_radius: Array


def equilibrium(ground: GroundCurve, support: Callable[[Array], Array]) -> Equilibrium:
    """Where the ground curve meets `support`, a pressure that never falls as the wall moves in."""

    def excess(pressure: Array) -> Array:
        return support(ground.displacement(pressure)) - pressure

    pressure = bracketed_root(excess, np.zeros_like(ground.in_situ_stress), ground.in_situ_stress)
    return Equilibrium(pressure, ground.displacement(pressure), ground.plastic_radius(pressure))


def ground(x: Mapping[str, Any]) -> GroundCurve:
    """The ground curve that the model's inputs describe."""
    same = ("radius", "in_situ_stress", "poisson", "cohesion", "friction_angle", "dilation_angle")
    return ground_curve(
        **{name: x[name] for name in same},
        modulus=x["ground_modulus"],
        residual_cohesion=x.get("residual_cohesion"),
        residual_friction_angle=x.get("residual_friction_angle"),
        exact=x["ground_curve"] == "exact",
    )


def liner(x: Mapping[str, Any]) -> Callable[[Array], Array]:
    """The liner's pressure at a wall displacement: p = σ·t/R at the hoop strain (u − u₀)/R.

    σ is the mean over concrete and steel. Non-linear concrete holds its peak stress until it
    crushes, and the steel its yield stress.
    """
    radius, start = positive(x["radius"]), np.maximum(x["initial_displacement"], 0)
    section = positive(x["liner_thickness"]) / radius
    steel = section * np.clip(x["reinforcement_ratio"], 0, 1)
    concrete, modulus = section - steel, positive(x["liner_modulus"])
    if x["liner_law"] == "elastic":
        stiffness = (concrete * modulus + steel * positive(x["steel_modulus"])) / radius
        return lambda displacement: stiffness * np.maximum(displacement - start, 0)
    law = {"strength": x["liner_strength"], "modulus": modulus, "peak_strain": x["peak_strain"]}
    peak = materials.concrete_peak_strain(**law)

    def pressure(displacement: Array) -> Array:
        strain = np.maximum(displacement - start, 0) / radius
        bars = np.minimum(
            positive(x["steel_modulus"]) * strain, positive(x["reinforcement_strength"])
        )
        return (
            concrete * materials.concrete_compression(np.minimum(strain, peak), **law)
            + steel * bars
        )

    return pressure


def utilisation(**x: Any) -> dict[str, Array]:
    """Demand over capacity at equilibrium, for each limit state whose limit is given.

    An unloaded liner counts its gap as negative strain, and elastic ground its reserve of
    pressure, so that a search still sees which way failure lies.
    """
    curve = ground(x)
    state = equilibrium(curve, liner(x))
    strain = (state.displacement - np.maximum(x["initial_displacement"], 0)) / curve.radius
    reserve = np.maximum(state.pressure - curve.critical_pressure, 0) / curve.in_situ_stress
    demands = {
        "convergence": 2 * state.displacement / curve.radius,
        "liner": positive(x["liner_modulus"]) * strain,
        "ground": state.plastic_radius / curve.radius - reserve,
    }
    limits = dict(_LIMITS)
    if x["liner_law"] == "nonlinear":
        demands["liner"], limits["liner"] = strain, "crushing_strain"
    stated = [mode for mode in limits if x.get(limits[mode]) is not None]
    return {mode: demands[mode] / positive(x[limits[mode]]) for mode in stated}


def _modes(x: Mapping[str, Any]) -> list[str]:
    return list(_LIMITS) if x["mode"] == "any" else [x["mode"]]


def _margins(**x: Any) -> dict[str, Array]:
    used = utilisation(**x)
    return {mode: 1 - used[mode] for mode in _modes(x)}


def _margin(**x: Any) -> Array:
    return weakest(_margins(**x))


def _errors(**x: Any) -> list[tuple[str, str]]:
    found = missing(x, [_LIMITS[mode] for mode in _modes(x)], f"for mode: {x['mode']}")
    if x["liner_law"] == "nonlinear" and "liner" not in _modes(x):
        found += missing(x, ["liner_strength"], "for liner_law: nonlinear")
    for name, bound in (
        ("residual_cohesion", "cohesion"),
        ("residual_friction_angle", "friction_angle"),
        ("dilation_angle", "friction_angle"),
        ("liner_thickness", "radius"),
    ):
        if x.get(name) is not None and x[name] > x[bound]:
            message = (
                f"{name} ({x[name]:g}) is above {bound} ({x[bound]:g}). Check both, and units."
            )
            found.append((name, message))
    return found


def _warnings(**x: Any) -> list[tuple[str, str]]:
    found = doubts(INPUTS, x)
    if x["liner_thickness"] > 0.2 * x["radius"]:
        message = "the liner is thicker than a fifth of the radius, beyond the thin-ring formula."
        found.append(("liner_thickness", f"{message} Check it with a thick-ring analysis."))
    state = equilibrium(ground(x), liner(x))
    found += ground(x).warnings(state.pressure)
    if state.pressure <= 0:
        message = "at the mean values the ground stops before it reaches the liner, which then"
        found.append(("initial_displacement", f"{message} carries nothing. Check this value."))
    return found


def _details(**x: Any) -> dict[str, float]:
    curve = ground(x)
    state = equilibrium(curve, liner(x))
    return {
        "pressure on the liner (MPa)": float(state.pressure),
        "wall displacement (m)": float(state.displacement),
        "plastic radius (m)": float(state.plastic_radius),
        "wall displacement without a liner (m)": float(curve.displacement(0.0)),
        "plastic radius without a liner (m)": float(curve.plastic_radius(0.0)),
    } | {f"utilisation: {mode}": max(float(used), 0) for mode, used in utilisation(**x).items()}


INPUTS = (
    Input("mode", "the limit state", default="any", choices=(*_LIMITS, "any")),
    site.RADIUS,
    site.IN_SITU_STRESS,
    Input("cohesion", "peak cohesion of the ground", "MPa", lower=0, upper=60, usual=(0, 20)),
    Input("friction_angle", "peak friction angle", "deg", lower=0, upper=75),
    Input("dilation_angle", "dilation angle", "deg", 0.0, lower=0, upper=75),
    Input(
        "residual_cohesion",
        "cohesion after yield; the peak value if left out",
        "MPa",
        optional=True,
        lower=0,
    ),
    Input(
        "residual_friction_angle",
        "friction angle after yield; the peak value if left out",
        "deg",
        optional=True,
        lower=0,
    ),
    Input(
        "ground_modulus",
        "Young's modulus of the ground",
        "MPa",
        lower=1,
        upper=200_000,
        usual=(150, 200_000),
    ),
    site.POISSON,
    Input(
        "ground_curve",
        "the exact Mohr-Coulomb curve, or the thesis's simplified one",
        default="simplified",
        choices=("simplified", "exact"),
        if_left_out="ground_curve is not stated, so the simplified curve is used. It understates "
        "displacement, and the probability may be far too low. Write ground_curve: exact.",
    ),
    Input("liner_thickness", "thickness of the liner", "m", lower=0, upper=3),
    site.LINER_MODULUS,
    Input("liner_strength", "compressive strength", "MPa", optional=True, lower=1, upper=1000),
    Input("initial_displacement", "wall movement before the liner acts", "m", lower=0, upper=2),
    Input("convergence_limit", "greatest 2u/R allowed", optional=True, lower=1e-5, upper=0.4),
    Input("plastic_radius_limit", "greatest plastic radius / R", optional=True, lower=1, upper=50),
    Input(
        "liner_law",
        "elastic up to liner_strength, or non-linear concrete up to crushing_strain",
        default="elastic",
        choices=("elastic", "nonlinear"),
    ),
    Input("reinforcement_ratio", "steel's share of the section", default=0.0, lower=0, upper=0.15),
    site.REINFORCEMENT_STRENGTH,
    site.STEEL_MODULUS,
    *materials.CONCRETE_STRAINS,
)

MODEL = Model(
    name="tunnel_liner",
    summary="A lined tunnel closes too far, crushes its liner or yields too deep",
    inputs=INPUTS,
    margin=_margin,
    margins=_margins,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    example={
        "mode": "any",
        "radius": "5 m",
        "in_situ_stress": "4 MPa",
        "cohesion": {"distribution": "lognormal", "mean": 0.6, "cov": 0.2},
        "friction_angle": {"distribution": "normal", "mean": 30, "std": 2},
        "dilation_angle": "5 deg",
        "ground_modulus": {"distribution": "lognormal", "mean": 1500, "cov": 0.15},
        "poisson": 0.3,
        "ground_curve": "exact",
        "liner_thickness": "300 mm",
        "liner_modulus": "25 GPa",
        "liner_strength": {"distribution": "lognormal", "mean": 33, "cov": 0.12},
        "initial_displacement": "20 mm",
        "convergence_limit": 0.02,
        "plastic_radius_limit": 2,
    },
)
