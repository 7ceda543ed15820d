"""Finite-element solutions on scikit-fem, with meshes made from the dimensions.

The models in `structural.models` import these only when they are evaluated.
"""

from structural.faults import ProblemError


class NotConverged(ProblemError):
    """A solve found no equilibrium, so the structure must not be taken for safe."""

    def __init__(self, cause: str) -> None:
        advice = "The ground may be failing; check the inputs, or try another mesh."
        super().__init__((("inputs",), f"the solve did not converge: {cause}. {advice}"))
        self.args = (cause,)
