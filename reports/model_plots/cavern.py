"""Plots of a lined rock cavern under gas pressure. Each takes a model's mean values."""

from typing import Any

import numpy as np

from reports.model_plots.figure import Line, Panel
from structural.models import gas_operation, lining_fatigue, lining_rupture, materials
from structural.models import uplift as uplift_model
from structural.models import wall_strain as wall
from structural.models.gas_cycle import STEPS

Means = dict[str, Any]


def uplift(x: Means) -> list[Panel]:
    """Resistance against cover, for this radius and two others."""
    cover = np.linspace(0, max(1.5 * x["cover"], 50), 200)
    lines = []
    for radius in x["radius"] * np.array([1, 2 / 3, 4 / 3]):
        resistance = uplift_model.resistance(**x | {"cover": cover, "radius": radius})
        lines.append(Line(f"radius {radius:.3g} m", cover, resistance.total))
    weight, here = (
        uplift_model.resistance(**x | {"cover": cover}).weight,
        uplift_model.resistance(**x),
    )
    lines += [
        Line(f"weight alone, radius {x['radius']:.3g} m", cover, weight, "dashed"),
        Line("highest gas pressure", None, x["pressure_max"], "limit"),
        Line("this cavern", x["cover"], here.total, "point"),
    ]
    top = 1.5 * max(float(here.total), x["pressure_max"], 1)
    labels = ("Uplift against cover", "Cover (m)", "Pressure that lifts the rock (MPa)")
    return [Panel(*labels, lines, x_range=(0, cover[-1]), y_range=(0, top))]


def wall_strain(x: Means) -> list[Panel]:
    """Wall strain at the first filling, for this rock and for poorer and better."""
    pressure = np.linspace(0, 1.1 * x["pressure_max"], 600)
    lines = [
        Line(f"GSI {gsi:.3g}", pressure, 1000 * wall.response(x | {"gsi": gsi}, pressure).strain)
        for gsi in (x["gsi"], x["gsi"] - 10, x["gsi"] + 10)
        if 0 <= gsi <= 100
    ]
    here = wall.response(x, x["pressure_max"])
    lines.append(Line(f"this cavern: {here.state}", x["pressure_max"], 1000 * here.strain, "point"))
    labels = ("Wall strain of a long cylinder", "Gas pressure (MPa)", "Wall strain (‰)")
    return [Panel(*labels, lines, x_range=(0, None), y_range=(0, None))]


def rupture(x: Means) -> list[Panel]:
    """The steel's strain over a crack against the wall's, for three crack spacings."""
    here = lining_rupture.greatest_wall_strain(x)
    strain = np.linspace(0, max(0.01, 1.2 * float(here)), 600)
    lines = []
    for spacing in x["crack_spacing"] * np.array([1, 0.5, 2]):
        steel = lining_rupture.over_crack(x | {"crack_spacing": spacing}, strain)
        lines.append(Line(f"cracks {spacing:.3g} m apart", 1000 * strain, 1000 * steel.strain))
    peak = lining_rupture.over_crack(x, here).strain
    lines += [
        Line("ultimate strain", None, 1000 * x["ultimate_strain"], "limit"),
        Line("this cavern", 1000 * here, 1000 * peak, "point"),
    ]
    labels = ("Strain over a crack in the concrete", "Wall strain (‰)", "Steel strain (‰)")
    panel = Panel(*labels, lines, x_range=(0, None), y_range=(0, None))
    return [panel] if x["wall_strain"] is not None else [*wall_strain(x), panel]


def fatigue(x: Means) -> list[Panel]:
    """The lining's fatigue curve among Eurocode's, and each kind of cycle."""
    strains, counts = np.array(list(lining_fatigue.loading(x)), dtype=float).T
    cycles = np.geomspace(min(100, max(counts.min(), 1) / 2), max(5e6, 2 * counts.max()), 100)
    law = "Eurocode" if x["fatigue_curve"] == "eurocode" else "Coffin–Manson"
    own = lining_fatigue.curve(x).strain_range(cycles)
    lines = [Line(f"this lining ({law})", cycles, 1000 * own)]
    for category in (160, 80, 40):
        bears = lining_fatigue.EurocodeCurve(category, x["steel_modulus"]).strain_range(cycles)
        if not np.allclose(bears, own):
            lines.append(
                Line(f"Eurocode category {category}, in air", cycles, 1000 * bears, "dashed")
            )
    shown = (strains > 0) & (counts > 0)
    reduction = x["life_reduction"]
    label = "this cavern" + (f", its cycles × {reduction:.3g}" if reduction > 1 else "")
    lines.append(Line(label, counts[shown], 1000 * strains[shown], "point"))
    return [Panel("Fatigue curves", "Cycles to failure", "Strain range (‰)", lines, log="xy")]


def lining_materials(x: Means) -> list[Panel]:
    """The laws of steel, and of concrete in compression and across a crack."""
    strain = np.linspace(0, x["ultimate_strain"], 1000)
    steel = Line("", 100 * strain, materials.steel_stress(strain, **materials.steel(x)))
    strain = np.linspace(0, x["crushing_strain"], 100)
    concrete = Line(
        "", 1000 * strain, materials.concrete_compression(strain, **materials.concrete(x))
    )
    law = {"tensile_strength": x["concrete_tensile_strength"], "strength": x["concrete_strength"]}
    width = np.linspace(0, materials.free_crack_width(**law), 100)
    crack = Line("", 1000 * width, materials.concrete_tension(width, **law))
    return [
        Panel("Steel", "Strain (%)", "Stress (MPa)", [steel]),
        Panel("Concrete in compression", "Strain (‰)", "Stress (MPa)", [concrete]),
        Panel("Concrete in tension", "Crack width (mm)", "Stress (MPa)", [crack]),
    ]


def gas_cycle(x: Means) -> list[Panel]:
    """The store's history, and the rock's temperature at the end of each of the last stages."""
    cycle = gas_operation.history(**x)
    time, days = cycle.time, "Time (days)"
    temperatures = [
        Line("gas", time, cycle.gas_temperature),
        Line("wall", time, cycle.rock_temperature[:, 0], "dashed"),
    ]
    stages = ("filled", "after the rest when full", "emptied", "after the rest when empty")
    ends = cycle.rock_temperature[cycle.last_cycle][STEPS::STEPS]
    profiles = [Line(name, cycle.distance, end) for name, end in zip(stages, ends, strict=True)]
    reach = 3 * gas_operation.swing_depth(cycle) or None
    return [
        Panel("Gas pressure", days, "Pressure (MPa)", [Line("", time, cycle.pressure)]),
        Panel(
            "Thermal strain of the wall",
            days,
            "Strain (‰)",
            [Line("", time, 1000 * cycle.thermal_strain)],
        ),
        Panel("Gas and wall temperature", days, "Temperature (°C)", temperatures),
        Panel(
            "Rock in the last cycle",
            "Distance from the wall (m)",
            "Temperature (°C)",
            profiles,
            x_range=(0, reach),
        ),
    ]
