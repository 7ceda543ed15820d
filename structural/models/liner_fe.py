"""A shallow tunnel's liner as beams on ground springs, under Terzaghi's loads."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from structural.fem.interaction import Section
from structural.fem.outline import Outline, Stations
from structural.fem.picture import Field, Profile
from structural.models import meshed, site
from structural.models.model import TINY, Array, Input, Model, Values, missing

if TYPE_CHECKING:
    from structural.fem.frame import Equilibrium

_ELEMENTS_A_QUARTER = {"coarse": 8, "medium": 16, "fine": 32, "finer": 64}
_GRAVITY = 9.81e-6  # from kg/m³ to MN/m³
_CONCRETE_DENSITY = 2500.0
_HORSESHOE = ("height", "invert_height", "corner_radius")
_ZONES = ("roof", "wall", "floor")


def terzaghi_pressure(
    *,
    width: Values,
    height: Values,
    cover: Values,
    density: Values,
    cohesion: Values,
    friction_angle: Values,
    surcharge: Values = 0.0,
) -> Array:
    """The vertical pressure (MPa) on a roof under ground that arches, with K = 1.

    p = (b·γ − c)/tan φ · (1 − e^−a) + q·e^−a, where b = width/2 + height·tan(45° − φ/2) is half
    the width of the loosened ground and a = tan φ · cover/b. Ground cannot pull, so p ≥ 0.
    """
    friction = np.radians(np.clip(friction_angle, 1e-6, 80))
    half = width / 2 + height * np.tan(np.pi / 4 - friction / 2)
    arching = np.tan(friction) * np.maximum(cover, 0) / half
    loosened = (half * density * _GRAVITY - np.maximum(cohesion, 0)) / np.tan(friction)
    return np.maximum(-loosened * np.expm1(-arching) + surcharge * np.exp(-arching), 0)


def _outline(x: Mapping[str, Any]) -> Outline:
    radius = x["radius"]
    if x["shape"] == "circle":
        return Outline.nearest(radius, 2 * radius, radius, radius)
    return Outline.nearest(radius, *(x[name] for name in _HORSESHOE))


def _section(x: Mapping[str, Any]) -> Section:
    thickness = max(x["liner_thickness"], 1e-3)
    return Section(
        thickness,
        max(x["liner_strength"], TINY),
        x["reinforcement_ratio"],
        max(x["reinforcement_strength"], 1.0),
        min(max(x["bar_depth"], 1e-4), thickness / 2),
    )


def _roof_pressure(x: Mapping[str, Any]) -> float:
    outline, thickness = _outline(x), max(x["liner_thickness"], 0)
    names = ("cover", "density", "cohesion", "friction_angle", "surcharge")
    pressure = terzaghi_pressure(
        width=2 * outline.radius + thickness,
        height=outline.height + thickness,
        **{name: max(x[name], 0) for name in names},
    )
    return float(pressure) * max(x["load_factor"], 0)


def _traction(x: Mapping[str, Any], stations: Stations) -> Array:
    """The roof pressure on the plan, the side pressure on the elevation, and the liner's weight."""
    roof, ratio = _roof_pressure(x), x["lateral_ratio"]
    if ratio is None:
        ratio = math.tan(math.radians(45 - min(max(x["friction_angle"], 0), 80) / 2)) ** 2
    depth = stations.points[1, 0] - stations.points[1]
    side = max(ratio, 0) * (roof + max(x["density"], 0) * _GRAVITY * depth)
    weight = _CONCRETE_DENSITY * _GRAVITY * max(x["liner_thickness"], 1e-3)
    outward, upward = stations.normals
    return np.array([-side * outward, -roof * np.maximum(upward, 0) - weight])


def zone_springs(x: Mapping[str, Any], stations: Stations) -> dict[str, Array]:
    """Each zone's share of the springs' modulus at each node.

    The zones meet where the wall faces 30° above and 45° below the horizontal. They blend over
    20°, so that the result does not hang on which side of the boundary a node falls.
    """
    facing = np.degrees(np.arctan2(*stations.normals[::-1]))
    roof, floor = np.clip((facing - 20) / 20, 0, 1), np.clip((-35 - facing) / 20, 0, 1)
    shares = dict(zip(_ZONES, (roof, 1 - roof - floor, floor), strict=True))
    modulus = max(x["spring_modulus"], 1e-3)
    return {zone: modulus * max(x[f"spring_{zone}"], 1e-3) * s for zone, s in shares.items()}


def solved(x: Mapping[str, Any]) -> "Equilibrium":
    """The liner in equilibrium, for one value of each input."""
    from structural.fem.frame import Frame, equilibrium

    stations = _outline(x).stations(_ELEMENTS_A_QUARTER[x["mesh"]])
    thickness = max(x["liner_thickness"], 1e-3)
    frame = Frame(stations, modulus=max(x["liner_modulus"], 1.0), thickness=thickness)
    springs = np.sum(list(zone_springs(x, stations).values()), axis=0)
    return equilibrium(frame, springs, frame.load(_traction(x, stations)))


def _utilisations(x: Mapping[str, Any], state: "Equilibrium") -> dict[str, float]:
    found = {}
    if x["mode"] != "section":
        found["crown"] = abs(state.crown) / max(x["crown_limit"], TINY)
    if x["mode"] != "crown":
        forces = state.frame.section_forces(state.displacement)
        found["section"] = float(_section(x).utilisation(*forces).max())
    return found


def _margin(**x: Any) -> Array:
    return meshed.point_by_point(_margin_at, x)


def _margin_at(x: Mapping[str, Any]) -> float:
    # In the logarithm the margin is nearly linear, which suits a response surface.
    return -math.log(max(*_utilisations(x, solved(x)).values(), TINY))


def _errors(**x: Any) -> list[tuple[str, str]]:
    if x["shape"] == "circle":
        unused = "is used only with shape: horseshoe. Add that, or remove it."
        found = [(name, f"{name} {unused}") for name in _HORSESHOE if x[name] is not None]
    else:
        found = missing(x, _HORSESHOE, "for a horseshoe") or meshed.outline_errors(x)
    if x["mode"] != "section":
        found += missing(x, ["crown_limit"], f"for mode: {x['mode']}")
    if x["mode"] != "crown":
        found += missing(x, ["liner_strength"], f"for mode: {x['mode']}")
    if x["reinforcement_ratio"] and x["bar_depth"] >= x["liner_thickness"] / 2:
        found.append(("bar_depth", "bar_depth must be below half of liner_thickness. Check both."))
    return found


def _warnings(**x: Any) -> list[tuple[str, str]]:
    found = []
    loosened = _roof_pressure(x) / (x["density"] * _GRAVITY)
    if loosened < min(x["radius"], 0.5 * x["cover"]):
        message = (
            f"the roof carries only {loosened:.1f} m of ground, because cohesion holds the rest. "
            "If it loosens, the probability may be far too low. Try it without cohesion."
        )
        found.append(("cohesion", message))
    if x["liner_thickness"] > 0.5 * (x["corner_radius"] or x["radius"]):
        message = "liner_thickness is over half of the least radius, where beams are inaccurate."
        found.append(("liner_thickness", f"{message} Check that place with a solid model."))
    return found


def _details(**x: Any) -> dict[str, float]:
    state, finer = solved(x), solved(meshed.refined(x))
    axial, moment = state.frame.section_forces(state.displacement)
    worst = int(np.argmax(np.abs(moment)))
    details = {
        "roof pressure (MPa)": _roof_pressure(x),
        "crown displacement (mm)": 1000 * state.crown,
        "largest moment (kNm/m)": 1000 * moment[worst],
        "axial force there (kN/m)": 1000 * axial[worst],
    }
    on_finer = _utilisations(x, finer)
    for mode, used in _utilisations(x, state).items():
        details[f"{mode} utilisation"] = used
        change = 100 * (on_finer[mode] / used - 1)
        details[f"mesh sensitivity of {mode} utilisation (%)"] = change
    for zone, springs in zone_springs(x, state.frame.stations).items():
        rate = state.sensitivity(springs)
        details[f"crown displacement, % for each % of spring_{zone}"] = rate.crown / state.crown
        details[f"largest moment, % for each % of spring_{zone}"] = (
            rate.moment[worst] / moment[worst]
        )
    return details


def _pictures(**x: Any) -> list[Field | Profile]:
    state = solved(x)
    frame, (axial, moment) = state.frame, state.frame.section_forces(state.displacement)
    points, normals, along, _ = frame.stations
    radius, moved = _outline(x).radius, state.displacement[frame.dofs[:2]]
    scale = float(f"{0.1 * radius / np.hypot(*moved).max():.1g}")
    springs = np.where(state.in_contact, points + 0.08 * radius * normals, np.nan)
    shapes = {"as built": points, f"displaced, × {scale:g}": points + scale * moved}
    shapes["ground in contact"] = springs
    curves = {name: (np.r_[a, -a[::-1]], np.r_[b, b[::-1]]) for name, (a, b) in shapes.items()}
    pictures: list[Field | Profile] = [
        Profile(f"Liner of {len(moment) - 1} beams a side", "m", "m", curves, to_scale=True),
        Profile(
            "Section forces",
            "From the crown (m)",
            "kNm/m, or 10 kN/m",
            {"moment": (along[::2], 1000 * moment), "axial force / 10": (along[::2], 100 * axial)},
        ),
    ]
    if x["liner_strength"] is not None:
        n, m = _section(x).capacity()
        curves = {"capacity": (1000 * m, n), "along the liner": (1000 * np.abs(moment), axial)}
        pictures.append(Profile("Interaction", "Moment (kNm/m)", "Axial force (MN/m)", curves))
    return pictures


def _dimension(name: str, meaning: str) -> Input:
    return Input(name, f"horseshoe: {meaning}", "m", optional=True, lower=0.01, upper=100)


def _around(mean: float | str, cov: float) -> dict[str, Any]:
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


MODEL = Model(
    name="liner_fe",
    summary="A shallow tunnel's liner on ground springs sinks or breaks (finite elements)",
    inputs=(
        Input("mode", "the limit state", default="any", choices=("crown", "section", "any")),
        Input("shape", "the section's form", default="circle", choices=("circle", "horseshoe")),
        replace(site.RADIUS, meaning="radius of the roof, to the middle of the liner"),
        _dimension("height", "from the lowest point to the crown"),
        _dimension("invert_height", "depth of the dished floor"),
        _dimension("corner_radius", "rounding between wall and floor"),
        Input("cover", "ground above the crown", "m", lower=0, upper=1000),
        replace(site.DENSITY, meaning="density of the ground"),
        Input("cohesion", "cohesion of the ground", "MPa", 0.0, lower=0, upper=5),
        Input("friction_angle", "friction angle of the ground", "deg", lower=0, upper=60),
        Input("surcharge", "load on the ground surface", "MPa", 0.0, lower=0, upper=2),
        Input("load_factor", "multiplies the roof pressure", default=1.0, lower=0.1, upper=10),
        Input(
            "lateral_ratio",
            "side over vertical pressure; Rankine's active ratio if left out",
            optional=True,
            lower=0,
            upper=3,
        ),
        Input("spring_modulus", "modulus of subgrade reaction", "MPa/m", lower=0.1, upper=50_000),
        *(
            Input(
                f"spring_{zone}",
                f"factor on the springs at the {zone}",
                default=1.0,
                lower=0.01,
                upper=100,
            )
            for zone in _ZONES
        ),
        Input("liner_thickness", "thickness of the liner", "m", lower=0.01, upper=3),
        site.LINER_MODULUS,
        Input(
            "liner_strength",
            "compressive strength of the liner",
            "MPa",
            optional=True,
            lower=1,
            upper=200,
        ),
        Input("reinforcement_ratio", "steel's share of the section", "", 0.0, lower=0, upper=0.08),
        site.REINFORCEMENT_STRENGTH,
        Input("bar_depth", "from each face to its bars", "m", 0.05, lower=0.005, upper=0.5),
        Input(
            "crown_limit", "most that the crown may move", "m", optional=True, lower=1e-4, upper=1
        ),
        meshed.MESH,
    ),
    margin=_margin,
    errors=_errors,
    warnings=_warnings,
    details=_details,
    pictures=_pictures,
    costly=True,
    example={
        "shape": "horseshoe",
        "radius": "5 m",
        "height": "8 m",
        "invert_height": "2.2 m",
        "corner_radius": "1.2 m",
        "cover": "20 m",
        "density": "2100 kg/m3",
        "friction_angle": {"distribution": "normal", "mean": 35, "std": 2},
        "spring_modulus": "100 MPa/m",
        "spring_wall": _around(1, 0.25),
        "spring_floor": _around(1, 0.25),
        "liner_thickness": "400 mm",
        "liner_modulus": "30 GPa",
        "liner_strength": _around("35 MPa", 0.12),
        "reinforcement_ratio": 0.012,
        "crown_limit": "30 mm",
    },
)
