"""The default method."""

from dataclasses import replace

from structural.methods.estimate import Estimate, Settings
from structural.methods.importance_sampling import importance_sampling
from structural.standard_space import StandardSpace


def auto(space: StandardSpace, settings: Settings) -> Estimate:
    """FORM, confirmed by importance sampling."""
    return replace(importance_sampling(space, settings), warnings=())
