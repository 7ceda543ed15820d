"""What a physical model tells the rest of the product about itself."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Input:
    """One input of a model, in the model's own unit."""

    name: str
    meaning: str
    unit: str = ""
    default: float | str | None = None
    optional: bool = False
    """True if it may be left out although it has no default."""
    lower: float = -math.inf
    upper: float = math.inf
    """The physical range. A fixed value or a mean outside it is refused."""
    choices: tuple[str, ...] = ()
    """The words that it may be, for an input that is not a number."""
    if_left_out: str = ""
    """The warning that a result carries when this input is not stated."""


def _no_findings(**_: Any) -> list[tuple[str, str]]:
    return []


def _no_details(**_: Any) -> dict[str, float]:
    return {}


@dataclass(frozen=True)
class Model:
    """A limit state and its inputs. Each function takes the inputs as keywords."""

    name: str
    summary: str
    inputs: tuple[Input, ...]
    margin: Callable[..., Array]
    """Vectorised; failure is a margin of zero or less."""
    example: Mapping[str, Any]
    """The `inputs` of a starter problem file."""
    errors: Callable[..., list[tuple[str, str]]] = _no_findings
    """(input, message) for each contradiction among the mean values."""
    warnings: Callable[..., list[tuple[str, str]]] = _no_findings
    """(input, message) for each mean value outside the range of validity."""
    details: Callable[..., dict[str, float]] = _no_details
    """Intermediate results at the mean values, by a label that includes the unit."""
    costly: bool = False
    """True if one evaluation takes so long that sampling is out of the question."""
