"""The same problems in OpenTURNS, with its compiled formulas."""

import re
from typing import Any

import openturns as ot

ot.Log.Show(ot.Log.NONE)
ot.TBB.Disable()

_FAMILIES = {
    "normal": lambda v: ot.Normal(v["mean"], v["std"]),
    "lognormal": lambda v: ot.LogNormalMuSigma(v["mean"], v["std"]).getDistribution(),
    "gumbel": lambda v: ot.GumbelMuSigma(v["mean"], v["std"]).getDistribution(),
    "uniform": lambda v: ot.Uniform(v["lower"], v["upper"]),
    "exponential": lambda v: ot.Exponential(1 / v["mean"]),
}
Outcome = tuple[float, tuple[float, float], int]
"""Probability, 95 % interval and calls."""


def _event(problem: dict[str, Any]) -> tuple[Any, Any, Any]:
    formula = re.sub(r"\bpi\b", "pi_", problem["limit_state"]).replace("**", "^")
    function = ot.SymbolicFunction(list(problem["inputs"]), [formula.replace("where(", "if(")])
    marginals = [_FAMILIES[v["distribution"]](v) for v in problem["inputs"].values()]
    joint = ot.JointDistribution(marginals)
    margin = ot.CompositeRandomVector(function, ot.RandomVector(joint))
    return ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0), function, joint


def _simulate(algorithm: Any, function: Any, samples: int, block: int, seed: int) -> Outcome:
    ot.RandomGenerator.SetSeed(seed)
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(samples // block)
    algorithm.run()
    result = algorithm.getResult()
    probability, half = result.getProbabilityEstimate(), result.getConfidenceLength(0.95) / 2
    return (
        probability,
        (probability - half, probability + half),
        function.getEvaluationCallsNumber(),
    )


def subset_simulation(problem: dict[str, Any], seed: int) -> Outcome:
    """With 100,000 samples a level."""
    event, function, _ = _event(problem)
    return _simulate(ot.SubsetSampling(event), function, 100_000, 1000, seed)


def monte_carlo(problem: dict[str, Any], samples: int, block: int) -> Outcome:
    """A fixed number of samples."""
    event, function, _ = _event(problem)
    algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    algorithm.setMaximumCoefficientOfVariation(0.0)
    return _simulate(algorithm, function, samples, block, 0)


def form(problem: dict[str, Any]) -> float | None:
    """From the mean point, with COBYLA; None if it gives up."""
    event, _, joint = _event(problem)
    solver = ot.Cobyla()
    solver.setStartingPoint(joint.getMean())
    solver.setMaximumCallsNumber(10_000)
    try:
        algorithm = ot.FORM(solver, event)
        algorithm.run()
    except (RuntimeError, TypeError):
        return None
    return algorithm.getResult().getEventProbability()
