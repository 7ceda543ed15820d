"""Fits the safety factor's power law to a user's own numerical results."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

LEAST_RESULTS = 8


@dataclass(frozen=True)
class StabilityFit:
    """FS = coefficient·Q^q_exponent·B^width_exponent·H^height_exponent, and how good it is."""

    coefficient: float
    q_exponent: float
    width_exponent: float
    height_exponent: float
    r_squared: float
    model_factor_mean: float
    model_factor_cov: float
    """Of numerical over fitted, each result predicted by a fit to the others."""
    results: int
    ranges: dict[str, tuple[float, float]]

    @property
    def inputs(self) -> dict[str, Any]:
        """The inputs of `cavern_stability` that put this fit in place of the published one."""
        names = ("coefficient", "q_exponent", "width_exponent", "height_exponent")
        inputs: dict[str, Any] = {name: float(f"{getattr(self, name):.6g}") for name in names}
        mean, cov = round(self.model_factor_mean, 4), round(self.model_factor_cov, 4)
        scatter = {"distribution": "lognormal", "mean": mean, "cov": cov}
        inputs["model_factor"] = scatter if cov else mean
        for name, (low, high) in self.ranges.items():
            inputs |= {f"fit_{name}_min": low, f"fit_{name}_max": high}
        return inputs

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def fit_safety_factor(
    *, q: ArrayLike, width: ArrayLike, wall_height: ArrayLike, safety_factor: ArrayLike
) -> StabilityFit:
    """Least squares on ln FS = ln a + b·ln Q + c·ln B + d·ln H.

    The model error comes from leave-one-out residuals, e/(1 − leverage): a fit's own residuals
    understate it, the more so the fewer the results.
    """
    table = np.array([q, width, wall_height, safety_factor], dtype=float)
    if table.ndim != 2 or table.shape[1] < LEAST_RESULTS:
        raise ValueError(f"a fit of four constants needs at least {LEAST_RESULTS} results.")
    if not np.all((table > 0) & np.isfinite(table)):
        raise ValueError("Q, width, wall height and safety factor must all be above zero.")
    logs = np.log(table)
    terms = np.column_stack([np.ones(table.shape[1]), *logs[:3]])
    basis, spread, _ = np.linalg.svd(terms - [0, *logs[:3].mean(axis=1)], full_matrices=False)
    leverage = (basis**2).sum(axis=1)
    # Rounded heights that are all one share of the width would pass an exact test of rank.
    if spread[-1] < 0.02 * np.sqrt(len(terms)) or leverage.max() > 1 - 1e-6:
        raise ValueError(
            "these results cannot tell the effects of Q, width and wall height apart. "
            "Add results in which each of the three varies by itself."
        )
    constants = np.linalg.lstsq(terms, logs[3])[0]
    if constants[1] < 1e-3:
        raise ValueError("in these results better rock is no safer. Check the columns' order.")
    fitted = terms @ constants
    ratios = np.exp((logs[3] - fitted) / (1 - leverage))
    spans = {"q": table[0], "width": table[1], "ratio": table[1] / table[2]}
    return StabilityFit(
        coefficient=float(np.exp(constants[0])),
        q_exponent=float(constants[1]),
        width_exponent=float(constants[2]),
        height_exponent=float(constants[3]),
        r_squared=float(1 - np.mean((table[3] - np.exp(fitted)) ** 2) / table[3].var()),
        model_factor_mean=float(ratios.mean()),
        model_factor_cov=float(ratios.std(ddof=1) / ratios.mean()),
        results=len(terms),
        ranges={name: (float(v.min()), float(v.max())) for name, v in spans.items()},
    )
