"""The classical response surface: a quadratic without mixed terms, moved to the design point."""

from dataclasses import replace

import numpy as np

from structural.distributions import Array
from structural.evaluation import Evaluator
from structural.methods.auto import auto
from structural.methods.design_point import design_points
from structural.methods.estimate import NO_INTERVAL, Estimate, Settings
from structural.methods.form import unconfirmed
from structural.problem import Problem
from structural.standard_space import StandardSpace

_MOST_MOVES = 10
_SETTLED = 0.05


def _fitted(space: StandardSpace, centre: Array) -> StandardSpace:
    """G = b₀ + Σ bᵢ·vᵢ + Σ cᵢ·vᵢ², v = u − centre, through the centre and a step to each side."""
    steps = np.eye(space.dimension)
    margins = space.margins(centre + np.vstack([0 * centre, steps, -steps]))
    middle, (ahead, behind) = margins[:, :1], np.split(margins[:, 1:], 2, axis=1)
    slopes, bends = (ahead - behind) / 2, (ahead + behind) / 2 - middle

    def branch(i: int) -> dict[str, object]:
        def surface(**u: Array) -> Array:
            v = np.array(list(u.values())).T - centre
            return middle[i] + v @ slopes[i] + v**2 @ bends[i]

        return {"limit_state": surface}

    inputs = {f"u{i}": {"distribution": "normal", "mean": 0, "std": 1} for i in range(len(centre))}
    series = {f"branch {i}": branch(i) for i in range(len(margins))}
    return StandardSpace(Problem(series=series, inputs=inputs), Evaluator())


def response_surface(space: StandardSpace, settings: Settings) -> Estimate:
    """A quadratic response surface, refitted about its own design point until that stays put."""
    centre, free = np.zeros(space.dimension), Settings(settings.rng, settings.precision, 10**6)
    message = "the response surface's design point did not settle. Use the method adis."
    for _ in range(_MOST_MOVES):
        surface = _fitted(space, centre)
        found = design_points(surface, replace(free, start=centre))
        if not found:
            message = "the response surface has no slope towards failure. Use the method adis."
            return Estimate(1.0, message=message, sampled=False, is_bound=True)
        move = found[0].u - centre
        if found[0].converged and np.linalg.norm(move) < _SETTLED:
            message = ""
            break
        if space.calls + 2 * space.dimension + 1 > settings.max_calls:
            break
        centre = centre + move * min(1.0, 4 / (float(np.linalg.norm(move)) or 1.0))
    estimate = auto(surface, free)
    return replace(
        estimate,
        interval=NO_INTERVAL,
        message=message or estimate.message,
        sampled=False,
        warnings=(unconfirmed("the limit state was replaced by a quadratic surface"),),
        mode_shares=None,
    )
