"""A buried vessel collapses under outside pressure."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural.models import site
from structural.models.model import Array, Input, Model, Values, missing, positive

_SHELL = ("outer_diameter", "wall_thickness", "yield_strength")


def collapse_pressure(
    *,
    outer_diameter: Values,
    wall_thickness: Values,
    yield_strength: Values,
    out_of_roundness: Values = 0.005,
    modulus: Values = 200_000.0,
    poisson: Values = 0.3,
) -> Array:
    """Outside pressure (MPa) at which a long, slightly oval cylinder first yields (Timoshenko).

    It is the lesser root of (p − p_y)·(p − p_e) = 6·(w/t)·p·p_e, where p_y = 2·f_y·t/D crushes a
    round shell, p_e = E·(t/r)³ / (4·(1 − ν²)) buckles it, r is the mean radius and w the radial
    deviation, `out_of_roundness` times r.
    """
    diameter = positive(outer_diameter)
    thickness = np.minimum(positive(wall_thickness), diameter / 2)
    slenderness = (diameter - thickness) / (2 * thickness)
    crushing = 2 * positive(yield_strength) * thickness / diameter
    buckling = positive(modulus) / (4 * (1 - np.clip(poisson, 0, 0.5) ** 2) * slenderness**3)
    total = crushing + (1 + 6 * np.abs(out_of_roundness) * slenderness) * buckling
    product = crushing * buckling
    return 2 * product / (total + np.sqrt(np.maximum(total**2 - 4 * product, 0)))


def resistance(x: Mapping[str, Any]) -> Array:
    """The stated collapse pressure, or that of the shell after corrosion."""
    if x.get("resistance") is not None:
        return np.asarray(x["resistance"], dtype=float)
    return collapse_pressure(
        outer_diameter=x["outer_diameter"],
        wall_thickness=x["wall_thickness"] - np.maximum(x["corrosion_loss"], 0),
        yield_strength=x["yield_strength"],
        out_of_roundness=x["out_of_roundness"],
        modulus=x["steel_modulus"],
        poisson=x["poisson"],
    )


def _margin(**x: Any) -> Array:
    return resistance(x) - x["load"]


def _errors(**x: Any) -> list[tuple[str, str]]:
    if x.get("resistance") is not None:
        both = "is not used when resistance is given. Remove one of them."
        found = [(name, f"{name} {both}") for name in _SHELL if x.get(name) is not None]
        return found + [("corrosion_loss", f"corrosion_loss {both}")] * bool(x["corrosion_loss"])
    if found := missing(x, _SHELL, "to compute the resistance, unless resistance is given"):
        return found
    if 2 * x["wall_thickness"] >= x["outer_diameter"]:
        return [
            ("wall_thickness", "the wall fills the whole vessel. Check its thickness and unit.")
        ]
    return []


def _warnings(**x: Any) -> list[tuple[str, str]]:
    if x.get("resistance") is None and x["corrosion_loss"] >= x["wall_thickness"]:
        return [("corrosion_loss", "corrosion takes the whole wall. Check both, and their units.")]
    return []


def _details(**x: Any) -> dict[str, float]:
    held = float(resistance(x))
    factor = {"safety factor": held / x["load"]} if x["load"] > 0 else {}
    return {"resistance (MPa)": held} | factor


MODEL = Model(
    name="vessel_buckling",
    summary="A buried vessel collapses under outside pressure",
    inputs=(
        Input("load", "outside pressure in one event", "MPa", lower=0, upper=10_000),
        Input(
            "resistance",
            "collapse pressure; computed from the shell if left out",
            "MPa",
            optional=True,
            lower=0,
            upper=10_000,
        ),
        Input("outer_diameter", "diameter of the shell", "m", optional=True, lower=0.01, upper=30),
        Input(
            "wall_thickness", "shell thickness when new", "m", optional=True, lower=1e-4, upper=1
        ),
        Input("corrosion_loss", "thickness lost in service", "m", 0.0, lower=0, upper=1),
        Input(
            "yield_strength",
            "yield stress of the shell",
            "MPa",
            optional=True,
            lower=50,
            upper=2000,
        ),
        Input("out_of_roundness", "radial deviation / radius", default=0.005, lower=0, upper=0.1),
        site.STEEL_MODULUS,
        Input("poisson", "Poisson's ratio of the shell", default=0.3, lower=0, upper=0.5),
    ),
    margin=_margin,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    example={
        "load": {"distribution": "normal", "mean": "220 bar", "std": "50 bar"},
        "resistance": {"distribution": "normal", "mean": "2000 bar", "std": "220 bar"},
    },
)
