"""A design search against one reliability run, and each design against an independent method."""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import openturns as ot

from benchmarks.timing import cpu_seconds, verdict
from bowtie.problem_file import load_problem
from structural import MODELS, Problem, reliability
from structural.design import design

CAVERN = Path(__file__).parents[1] / "examples" / "cavern-design" / "cavern.yaml"
CASES = (
    ("uplift", "cover"),
    ("uplift", "radius"),
    ("lining_fatigue", "gsi"),
    ("lining_fatigue", "pressure_max"),
    ("lining_rupture", "lining_thickness"),
    ("tunnel_liner", "liner_thickness"),
    ("cavern_stability", "width"),
    ("vessel_buckling", "load"),
)


def independent_beta(problem: Problem) -> float:
    """By OpenTURNS's subset simulation, which shares only the limit state with the product."""

    def margin(u: ot.Sample) -> np.ndarray:
        values = problem.values(np.asarray(u))
        return np.min([m.function(**m.keywords(values)) for m in problem.modes], axis=0)[:, None]

    size = len(problem.random)
    function = ot.PythonFunction(size, 1, func_sample=margin)
    output = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(size)))
    ot.RandomGenerator.SetSeed(0)
    algorithm = ot.SubsetSampling(ot.ThresholdEvent(output, ot.LessOrEqual(), 0.0))
    algorithm.setBlockSize(5000)
    algorithm.setMaximumOuterSampling(40)
    algorithm.run()
    return -ot.Normal().computeQuantile(algorithm.getResult().getProbabilityEstimate())[0]


def main() -> int:
    problems = [(f"{m}, {v}", Problem(model=m, inputs=MODELS[m].example), v) for m, v in CASES]
    problems.append(("worked example, pressure_max", load_problem(CAVERN), "pressure_max"))
    met = []
    for label, problem, vary in problems:
        found = design(problem, vary)
        assert found.value is not None, found.message
        one_run = cpu_seconds(partial(reliability, problem), repeats=2)
        search = cpu_seconds(partial(design, problem, vary), repeats=1)
        miss = abs(independent_beta(problem.with_value(vary, found.value)) - found.target_beta)
        print(f"{label} = {found.value:g}")
        met += [
            verdict("  CPU time / one run's", search / one_run, at_most=10),
            verdict("  calls / one run's", found.calls / reliability(problem).calls, at_most=10),
            verdict("  independent beta's distance from the target", miss, at_most=0.05),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
