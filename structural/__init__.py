"""Random variables, reliability methods and physical models."""

from structural.analysis import as_function, reliability
from structural.design import design
from structural.design_sweep import sweep
from structural.faults import EvaluationError, ProblemError
from structural.mean_values import at_means
from structural.models import CALCULATIONS, MODELS
from structural.problem import Problem
from structural.program import Program
from structural.result import Result
from structural.spatial import scale_of_fluctuation, variance_reduction

adis = as_function("adis")
directional_simulation = as_function("directional_simulation")
form = as_function("form")
importance_sampling = as_function("importance_sampling")
latin_hypercube = as_function("latin_hypercube")
monte_carlo = as_function("monte_carlo")
response_surface = as_function("response_surface")
rosenblueth = as_function("rosenblueth")
sorm = as_function("sorm")
subset_simulation = as_function("subset_simulation")

__all__ = [
    "CALCULATIONS",
    "MODELS",
    "EvaluationError",
    "Problem",
    "ProblemError",
    "Program",
    "Result",
    "adis",
    "at_means",
    "design",
    "directional_simulation",
    "form",
    "importance_sampling",
    "latin_hypercube",
    "monte_carlo",
    "reliability",
    "response_surface",
    "rosenblueth",
    "scale_of_fluctuation",
    "sorm",
    "subset_simulation",
    "sweep",
    "variance_reduction",
]
