"""The axisymmetric cavern: its closed forms, its convergence, and ADIS beside sampling."""

import time

import numpy as np

from benchmarks.timing import verdict
from structural import MODELS, Problem, at_means, reliability
from structural.models import site
from structural.models.cavern_fe import strain_factor

MODEL = MODELS["cavern_fe"]
UNLINED = {"concrete_thickness": 0, "lining_thickness": 0, "cover": 3000}
SPHERE = {"radius": 18, "height": 36, "invert_height": 18, "corner_radius": 18}
CYLINDER = {"radius": 5, "height": 300, "invert_height": 5, "corner_radius": 5}
SKALLEN = {"radius": 18, "height": 51, "invert_height": 9, "cover": 115, "concrete_thickness": 1}


def factor(**inputs: object) -> float:
    rock = {"gsi": 70, "intact_strength": 190, "lining_thickness": 0.012}
    return strain_factor(**MODEL.with_defaults(rock | inputs))


def tabulated(problem: Problem) -> Problem:
    """The same problem, cheap to sample: its random inputs reach the solve through E alone."""
    means = at_means(problem).models[0].values
    moduli = np.geomspace(2e3, 2e5, 25)
    factors = [strain_factor(**means | {"rock_modulus": modulus}) for modulus in moduli]

    def margin(**random: np.ndarray) -> np.ndarray:
        x = means | random
        factor = np.interp(np.log(site.rock_modulus(x)), np.log(moduli), factors)
        return MODELS["lining_fatigue"].margin(**x, strain_factor=factor)

    return Problem(margin, {name: MODEL.example[name] for name in problem.random})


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
    results = [reliability(problem, method="adis", rng=seed) for seed in range(10)]
    seconds = (time.process_time() - start) / len(results)
    sampled = reliability(tabulated(problem), precision=0.02)
    print(f"{sampled.calls} samples: beta {sampled.beta:.3f}")
    print("ADIS:", *(f"{result.beta:.3f} in {result.calls};" for result in results))
    worst = max(abs(result.beta / sampled.beta - 1) for result in results)
    verdict("largest difference in beta, %", 100 * worst, at_most=2)
    verdict("most solves", max(result.calls for result in results), at_most=40)
    verdict("CPU seconds a run", seconds, at_most=60)


if __name__ == "__main__":
    main()
