"""The axisymmetric cavern: its closed forms, its convergence, and ADIS beside real sampling."""

import time

from benchmarks.timing import verdict
from structural import MODELS, Problem, reliability
from structural.models.cavern_fe import strain_factor

MODEL = MODELS["cavern_fe"]
UNLINED = {"concrete_thickness": 0, "lining_thickness": 0, "cover": 3000}
SPHERE = {"radius": 18, "height": 36, "invert_height": 18, "corner_radius": 18}
CYLINDER = {"radius": 5, "height": 300, "invert_height": 5, "corner_radius": 5}
SKALLEN = {"radius": 18, "height": 51, "invert_height": 9, "cover": 115, "concrete_thickness": 1}


def factor(**inputs: object) -> float:
    rock = {"gsi": 70, "intact_strength": 190, "lining_thickness": 0.012}
    return strain_factor(**MODEL.with_defaults(rock | inputs))


def main() -> None:
    for name, shape, exact in (("sphere", SPHERE, 0.5), ("long cylinder", CYLINDER, 1)):
        verdict(f"{name}, error in %", 100 * abs(factor(**shape, **UNLINED) / exact - 1), at_most=1)
    for corner in (3, 5, 7, 9):
        shape = SKALLEN | {"corner_radius": corner}
        found = [factor(**shape, mesh=mesh) for mesh in ("coarse", "medium", "fine")]
        found.append(factor(**shape, concrete="intact"))
        print(f"corner {corner} m, coarse/medium/fine/intact:", *(f"{f:.3f}" for f in found))

    problem = Problem(model=MODEL.name, inputs=MODEL.example)
    start = time.process_time()
    result = reliability(problem, method="adis")
    seconds = time.process_time() - start
    sampled = reliability(problem, method="importance_sampling", precision=0.1, max_calls=5000)
    print(f"ADIS: beta {result.beta:.3f}; {sampled.calls} sampled solves: {sampled.beta:.3f}")
    verdict("difference in beta, %", 100 * abs(result.beta / sampled.beta - 1), at_most=2)
    verdict("solves", result.calls, at_most=40)
    verdict("CPU seconds", seconds, at_most=60)


if __name__ == "__main__":
    main()
