"""Random variables, reliability methods and physical models."""

from structural.analysis import reliability
from structural.faults import EvaluationError, ProblemError
from structural.models import MODELS
from structural.problem import Problem
from structural.result import Result

__all__ = ["MODELS", "EvaluationError", "Problem", "ProblemError", "Result", "reliability"]
