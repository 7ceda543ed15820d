"""Importance sampling about FORM's design points."""

from dataclasses import replace

import numpy as np

from structural.distributions import Array
from structural.methods.design_point import design_points
from structural.methods.estimate import Estimate, Settings
from structural.methods.form import plane_shares, relevant
from structural.methods.mixture import Blend, Mixture
from structural.methods.tally import sample_to_precision
from structural.standard_space import StandardSpace


def importance_sampling(space: StandardSpace, settings: Settings) -> Estimate:
    """Importance sampling: unit normal densities at the design points, weighted by φ(u)/h(u).

    It corrects FORM for curvature, but is blind to a region that FORM did not find.
    """
    points, message = relevant(design_points(space, settings))
    if not points:
        return Estimate(1.0, message=message, is_bound=True)
    centres = np.array([point.u * (point.beta > 0) for point in points])
    blend = Blend([Mixture.round(centres, 1.0, plane_shares(points))], np.ones(1))

    def draw(count: int) -> Array:
        u = blend.sample(settings.rng, count)
        return blend.log_weights(u[space.margin(u) <= 0])

    return replace(
        sample_to_precision(space, settings, draw, first=100 if space.costly else 2000),
        points=tuple(point.u for point in points),
        direction=points[0].alpha,
        warnings=("Only the failure regions that FORM found were sampled; auto looks for others.",),
    )
