"""Finite-element solutions on scikit-fem, with meshes made from the dimensions.

The models in `structural.models` import these only when they are evaluated.
"""


class NotConverged(RuntimeError):
    """A solve found no equilibrium. That says nothing about whether the structure is safe."""
