"""What a finite-element model has to show, as numbers. Drawing them is not its job."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Field(NamedTuple):
    """A mesh whose cells are coloured by a value."""

    title: str
    cells: Array
    """The outline of each cell: (cell, point, horizontal or vertical), in metres."""
    values: Array
    """One for each cell."""
    quantity: str
    """What the values are, with their unit."""
    window: tuple[float, float, float, float]
    """Left, right, bottom and top of the part worth showing."""


class Profile(NamedTuple):
    """Curves over one axis."""

    title: str
    x_label: str
    y_label: str
    curves: Mapping[str, tuple[Array, Array]]
    to_scale: bool = False
    """Whether both axes are lengths, so that the curves are shapes."""
