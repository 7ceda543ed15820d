"""The plastic section and strength reduction: known solutions, the papers, and the time taken."""

import math
import time

import numpy as np

from benchmarks.timing import verdict
from structural import MODELS, at_means
from structural.fem.plasticity import Material
from structural.fem.section import Section, solve
from structural.fem.strength_reduction import with_dilation
from structural.models.ground_curve import ground_curve
from structural.models.section_fe import solved
from tests.structural.fem.collapses import ring, strip_footing, vertical_cut

# Zhang's table 2 (Q: c, φ), and his table 4 ((B, B/H): FS for each Q).
ROCKS = {
    0.1: (0.07, 12.23), 0.4: (0.14, 19.29), 1: (0.18, 22.5), 4: (0.22, 27.35),
    10: (0.26, 30.56), 40: (0.3, 35.41), 100: (0.34, 38.62), 400: (0.38, 43.47),
}  # fmt: skip
TABLE_4 = {
    (10, 1): (0.57, 1.0, 1.21, 1.51, 1.77, 2.08, 2.37, 2.72),
    (10, 2): (0.62, 1.08, 1.32, 1.65, 1.93, 2.27, 2.58, 2.96),
    (10, 4): (0.65, 1.14, 1.41, 1.75, 2.03, 2.39, 2.72, 3.12),
    (20, 1): (0.43, 0.76, 0.92, 1.14, 1.34, 1.58, 1.8, 2.07),
    (20, 2): (0.47, 0.82, 1.01, 1.26, 1.47, 1.73, 1.97, 2.27),
    (20, 4): (0.49, 0.87, 1.07, 1.33, 1.54, 1.82, 2.07, 2.38),
}


def error(found: object, exact: object) -> float:
    return 100 * float(np.abs(np.divide(found, exact) - 1).max())


def closed_forms() -> None:
    found = solve(Section(5, Material(1e4, 0.25, 1e4, 30, 0, 1e4), 10, 4, 5))
    x, twice = found.radii**-2, 2 * np.arctan2(*found.body.points[::-1])
    hoop = 7 * (1 + x) - 3 * (1 + 3 * x**2) * np.cos(twice)
    inward = 5 * 1.25e-4 * (7 + 6 * np.cos(2 * np.radians(found.angles)))
    verdict("Kirsch's hoop stress, %", error(found.hoop_stress(found.empty), hoop), at_most=2)
    verdict("Kirsch's displacement, %", error(found.inward(found.empty), inward), at_most=2)
    for poisson in (0.45, 0.25):
        errors = []
        for dilation in (0, 15, 30):
            rock = {"cohesion": 1, "friction_angle": 30, "dilation_angle": dilation}
            rock |= {"modulus": 1e4, "poisson": poisson}
            curve = ground_curve(radius=5, in_situ_stress=10, **rock)
            for release in (0.6, 0.85, 1):
                found = solve(Section(5, Material(**rock), 10, 10, 10, 0.1, stress_release=release))
                errors += [error(found.inward(found.bare), curve.displacement(10 - 10 * release))]
        verdict(f"ground curve with nu = {poisson}, %", max(errors), at_most=3)


def wall_strains() -> None:
    print("GSI, strength, p: analytical | peak, residual | residual at 2:1, mean and over 45 deg")
    for gsi, strength in ((70, 190), (50, 100), (40, 50)):
        for pressure in (10, 20, 25):
            rock = {"gsi": gsi, "intact_strength": strength, "mi": 25, "confinement": 25}
            rock |= {"pressure_max": pressure}
            wall = at_means({"model": "wall_strain", "inputs": rock | {"in_situ_stress": 5.3}})
            x = rock | {"radius": 18, "concrete_thickness": 0, "axial_stress": 5.3}
            x = MODELS["section_fe"].with_defaults(x | {"major_stress": 5.3, "minor_stress": 5.3})
            unequal = solved(**x | {"major_stress": 5.3 * 4 / 3, "minor_stress": 5.3 * 2 / 3})
            sections = solved(**x | {"strength": "peak"}), solved(**x), unequal
            strains = [each.wall_strains.mean() for each in sections] + [unequal.gauged_strain(45)]
            analytical = wall.results()["wall strain (permille)"]
            print(
                gsi, strength, pressure, f"{analytical:.2f}", *(f"{1e3 * e:.2f}" for e in strains)
            )


def known_collapses() -> None:
    cases = {
        "thick ring": max(
            (ring(angle, 1.5, 12) for angle in (0, 20, 40)), key=lambda f: abs(f - 1.5)
        ),
        "strip footing in clay": strip_footing(0, 1.5, 24),
        "strip footing at 30 degrees": strip_footing(30, 1.5, 24),
        "vertical cut": vertical_cut(1.5, 24),
    }
    for name, factor in cases.items():
        print(f"{name}: {100 * (factor / 1.5 - 1):+.2f} %")


def associated(width: float, ratio: float, q: float, **changes: object) -> float:
    inputs = {"width": width, "wall_height": width / ratio, "cover": 100 - width / 2}
    inputs |= dict(zip(("cohesion", "friction_angle"), ROCKS[q], strict=True))
    return 1 + float(
        MODELS["collapse_fe"](**{"density": 2700, "dilation_angle": 70} | inputs | changes)
    )


def table_4() -> None:
    print("B, B/H: Zhang / associated flow / no dilation, for each Q")
    ratios, longest = [], 0.0
    for (width, ratio), row in TABLE_4.items():
        cells = []
        for q, published in zip(ROCKS, row, strict=True):
            start = time.process_time()
            factor = associated(width, ratio, q)
            longest = max(longest, time.process_time() - start)
            lower = with_dilation(factor, ROCKS[q][1], 0)
            ratios.append((factor / published, lower / published))
            cells.append(f"{published:.2f}/{factor:.2f}/{lower:.2f}")
        print(width, ratio, *cells, flush=True)
    for name, each in zip(("associated", "no dilation"), np.transpose(ratios), strict=True):
        print(f"{name} over Zhang: {each.min():.3f} to {each.max():.3f}, mean {each.mean():.3f}")
    base = associated(20, 2, 10)
    others = {"density": 2400, "tensile_strength": math.inf}
    for name, value in (*others.items(), ("mesh", "coarse"), ("mesh", "fine")):
        print(f"{name} {value}: {100 * (associated(20, 2, 10, **{name: value}) / base - 1):+.1f} %")
    verdict("CPU seconds for one safety factor", longest, at_most=120)


if __name__ == "__main__":
    closed_forms()
    wall_strains()
    known_collapses()
    table_4()
