"""The response surfaces of a costly problem, and directional sampling on them."""

from dataclasses import dataclass

import numpy as np

from structural.distributions import Array
from structural.methods import rays
from structural.methods.kriging import Kriging, Sites
from structural.methods.tally import Z95
from structural.result import reliability_index
from structural.standard_space import StandardSpace

FLOOR = 1e-20
"""Smaller probabilities are not worth a costly evaluation; they get this as a bound."""
_STEPS = 24
_FINEST = 27 * _STEPS
STARTLING = 5.0


@dataclass(frozen=True)
class Survey:
    """What directional sampling finds on the surfaces."""

    probability: float
    low: float
    high: float
    """`low` and `high` are for surfaces moved by their 95 % error to either side."""
    half_width: float
    """The relative sampling error."""
    spots: Array
    """In each step of each ray, the point nearest to the limit state."""
    insides: Array
    """The end of each step at which the margin is lower."""
    mass: Array
    doubt: Array
    """For each spot, the probability that fails, and that may or may not fail."""
    on_surface: np.ndarray

    @property
    def spread(self) -> float:
        """Half the distance from low to high, relative to the probability."""
        return (self.high - self.low) / 2 / max(self.probability, FLOOR)


class Surrogate:
    """All evaluations so far, with one surface for each branch of the limit state."""

    def __init__(self, space: StandardSpace, u: Array, margins: Array) -> None:
        self._space = space
        self.u, self.margins = u, margins
        self.surprises: list[float] = []
        self.ambushed = False
        self._surfaces = [Kriging(self._sites(u), row) for row in margins]
        self._axes = rays.unit(self._slopes(np.zeros((1, space.dimension))))
        self._probability = FLOOR
        self._steps = _FINEST if space.dimension == 1 else _STEPS

    def _sites(self, u: Array) -> Sites:
        problem = self._space.problem
        values, middle = problem.values(u), np.array([-1.0, 0.0, 1.0])
        x = np.empty_like(u)
        for i, (name, distribution) in enumerate(problem.random.items()):
            low, median, high = distribution.from_normal(middle)
            x[:, i] = (values[name] - median) / ((high - low) / 2 or 1.0)
        return Sites(u, np.clip(x, -50, 50))

    def learn(self, u: Array) -> Array:
        """Evaluate these points and refit. Returns the failures that were firmly thought safe."""
        margins, sites = self._space.margins(u), self._sites(u)
        surprises = [s.surprise(sites, g) for s, g in zip(self._surfaces, margins, strict=True)]
        expected = self.predict(u)[0]
        governing = np.array(surprises)[expected.argmin(axis=0), np.arange(len(u))]
        # A modest error far on the safe side says little about the error at the limit state.
        far = (expected.min(axis=0) > 0.1) & (margins.min(axis=0) > 0) & (governing < STARTLING)
        self.surprises += np.where(far, np.minimum(governing, 1), governing).tolist()
        sudden = (margins <= 0) & (expected > 0.1) & (np.array(surprises) > STARTLING)
        self.u, self.margins = np.vstack([self.u, u]), np.hstack([self.margins, margins])
        sites = self._sites(self.u)
        self._surfaces = [
            Kriging(sites, g, before)
            for g, before in zip(self.margins, self._surfaces, strict=True)
        ]
        return u[sudden.any(axis=0)]

    def predict(self, u: Array, *, error: bool = False) -> tuple[Array, Array]:
        """Means and standard deviations, a row for each branch."""
        sites = self._sites(u)
        means, stds = zip(*(s.predict(sites, error=error) for s in self._surfaces), strict=True)
        return np.array(means), np.array(stds)

    def _slopes(self, u: Array) -> Array:
        """The direction in which the predicted margin falls."""
        steps = 0.05 * np.eye(u.shape[1])
        around = u[:, None] + np.vstack([-steps, steps])
        margins = self.predict(around.reshape(-1, u.shape[1]))[0].min(axis=0)
        slopes = np.subtract(*np.split(margins.reshape(len(u), -1), 2, axis=1))
        return slopes[np.abs(slopes).max(axis=1) > 0]

    def survey(self, rng: np.random.Generator, count: int, *, error: bool = True) -> Survey:
        """Directional importance sampling about the directions that mattered last time."""
        dimension = self._space.dimension
        stretch = max(reliability_index(self._probability), 1.5)
        directions, weights = rays.directions(rng, count, dimension, self._axes, stretch)
        radii = np.linspace(0, rays.reach(dimension, 1e-3 * self._probability), self._steps + 1)
        grid = (directions[:, None] * radii[:, None]).reshape(-1, dimension)
        mean, std = self.predict(grid, error=error)
        # Errors that were larger than the surfaces claimed make their claims count for less.
        std *= Z95 * np.clip(np.sqrt(np.mean(np.square(self.surprises[-6:] or [1.0]))), 1, 3)
        low, mass, high = (
            weights[:, None] * self._mass(radii, margins.reshape(len(mean), len(weights), -1))
            for margins in (mean + std, mean, mean - std)
        )
        least = mean.min(axis=0).reshape(len(weights), -1)
        spots = directions[:, None] * rays.crossings(radii, least)[:, :, None]
        lower_end = np.where(least[:, :-1] < least[:, 1:], radii[:-1], radii[1:])
        by_ray = mass.sum(axis=1)
        scatter = by_ray.std() * len(by_ray) ** 0.5 / max(by_ray.sum(), FLOOR)
        survey = Survey(
            probability=float(mass.sum()),
            low=float(low.sum()),
            high=float(high.sum()),
            half_width=Z95 * float(scatter) if dimension > 2 else 0.01,
            spots=spots.reshape(-1, dimension),
            insides=(directions[:, None] * lower_end[:, :, None]).reshape(-1, dimension),
            mass=mass.ravel(),
            doubt=np.maximum(high - low, 0).ravel(),
            on_surface=((least[:, :-1] > 0) != (least[:, 1:] > 0)).ravel(),
        )
        if error:
            self._steer(rng, survey)
        return survey

    def resolves(self, rng: np.random.Generator, precision: float) -> bool:
        """Whether finer steps along the rays would change nothing. If they would, they stay."""
        seed = rng.integers(2**32)
        coarse = self.survey(np.random.default_rng(seed), 300, error=False).probability
        self._steps *= 3
        fine = self.survey(np.random.default_rng(seed), 300, error=False).probability
        enough = abs(fine - coarse) <= precision / 4 * fine + FLOOR
        if enough or self._steps > _FINEST:
            self._steps //= 3
        return enough

    def contradicted(self) -> bool:
        """Whether the surfaces smooth away a clear failure that was really seen."""
        seen = np.array([s.warp(g) for s, g in zip(self._surfaces, self.margins, strict=True)])
        return bool(((seen < -0.05) & (self.predict(self.u)[0] > 0)).any())

    def _mass(self, radii: Array, margins: Array) -> Array:
        """Each branch is interpolated by itself, since their least has kinks."""
        masses = [
            rays.failed_mass(self._space.dimension, radii, g <= 0, rays.crossings(radii, g))
            for g in margins
        ]
        return np.max(masses, axis=0)

    def _steer(self, rng: np.random.Generator, survey: Survey) -> None:
        self._probability = min(max(survey.probability, 1e-4 * survey.high, FLOOR), 0.1)
        if not survey.high > 0:
            return
        interest = survey.doubt / (survey.doubt.sum() or 1) + 2 * survey.mass / (
            survey.mass.sum() or 1
        )
        spots = survey.spots[rng.choice(len(interest), 12, p=interest / interest.sum())]
        axes = np.vstack([self._slopes(spots), spots[:6], interest @ survey.spots])
        self._axes = rays.unit(axes[np.abs(axes).max(axis=1) > 0])

    def most_telling(self, rng: np.random.Generator, survey: Survey, count: int) -> Array:
        """Points in doubt, each chosen for how much it would tell about all the others."""
        interest = survey.doubt + survey.mass * (1e-6 * survey.on_surface + 1e-9)
        if not interest.sum() > 0:
            return survey.spots[:0]
        drawn = rng.choice(len(interest), 200, p=interest / interest.sum())
        drawn, times = np.unique(drawn, return_counts=True)
        spots = survey.spots[drawn]
        mean, std = self.predict(spots, error=True)
        governing = (mean / (std + 1e-12)).argmin(axis=0)
        covariance, sites = np.zeros((len(spots), len(spots))), self._sites(spots)
        for branch in np.unique(governing):
            own = np.flatnonzero(governing == branch)
            covariance[np.ix_(own, own)] = self._surfaces[branch].covariance(sites[own])
        scale = np.sqrt(np.maximum(np.diag(covariance), 1e-14))
        left, chosen = covariance / np.outer(scale, scale), list[int]()
        for _ in range(min(count, len(spots))):
            gain = times @ left**2 / (np.abs(np.diag(left)) + 1e-3)
            gain[chosen] = -1
            chosen.append(best := int(np.argmax(gain)))
            left = left - np.outer(left[best], left[best]) / (abs(left[best, best]) + 1e-3)
        return spots[chosen]
