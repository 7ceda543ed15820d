"""A design search against one reliability run, and each design against an independent method."""

import sys
from functools import partial
from pathlib import Path

import numpy as np
from scipy import special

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


def independent_beta(problem: Problem, batches: int = 40, widening: float = 2.2) -> float:
    """By sampling a widened normal density about the origin and weighting back.

    It needs no design point and so can miss no failure region. With 4 million samples its
    standard error is below 0.01 in beta.
    """
    rng, size, shares = np.random.default_rng(1), len(problem.random), []
    for _ in range(batches):
        u = widening * rng.standard_normal((100_000, size))
        values = problem.values(u)
        failed = np.min([m.function(**m.keywords(values)) for m in problem.modes], axis=0) <= 0
        weights = widening**size * np.exp((u**2).sum(axis=1) * (widening**-2 - 1) / 2)
        shares.append(np.mean(weights * failed))
    return -float(special.ndtri(np.mean(shares)))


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
