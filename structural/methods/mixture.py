"""Mixtures of normal densities to sample from, and how they are fitted to failures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from structural.distributions import Array

_MOST_COMPONENTS = 12
_POINTS_PER_INPUT = 25
_ROUNDS = 4


def log_sum(logs: Array) -> Array:
    """The logarithm of the sum of each column."""
    largest = logs.max(axis=0)
    return largest + np.log(np.exp(logs - largest).sum(axis=0))


def log_normal(u: Array) -> Array:
    """The standard normal density, without the constant that every density here leaves out."""
    return -np.einsum("ij,ij->i", u, u) / 2


@dataclass(frozen=True)
class Mixture:
    """Normal components, each with its standard deviations along its own axes."""

    shares: Array
    means: Array
    stds: Array
    """A row for each component; a single column if all are round."""
    axes: Array | None = None
    """For each component, its axes as columns; None if all are round."""

    @classmethod
    def round(cls, means: Array, stds: Array | float, shares: Array | None = None) -> "Mixture":
        """Components that are equally wide in all directions."""
        shares = np.ones(len(means)) if shares is None else shares
        return cls(shares / shares.sum(), means, np.broadcast_to(stds, len(means))[:, None])

    def widened(self) -> "Mixture":
        """The same, but nowhere narrower than the inputs' own density: no weight is unbounded."""
        return replace(self, stds=np.maximum(self.stds * (1 + 1 / self.means.shape[1]), 1.0))

    def sample(self, rng: np.random.Generator, count: int) -> Array:
        """Rows of u."""
        counts = rng.multinomial(count, self.shares)
        u = rng.standard_normal((count, self.means.shape[1])) * self.stds.repeat(counts, axis=0)
        if self.axes is not None:
            for rows, axes in zip(np.split(u, counts.cumsum()[:-1]), self.axes, strict=True):
                rows[:] = rows @ axes.T
        return u + self.means.repeat(counts, axis=0)

    def log_components(self, u: Array) -> Array:
        """For each component, its share times its density at each point, as a logarithm."""
        if self.axes is None:
            squares = (self.means**2).sum(axis=1)[:, None] - 2 * (self.means @ u.T + log_normal(u))
            squares /= self.stds**2
            volumes = u.shape[1] * np.log(self.stds[:, 0])
        else:
            squares = np.empty((len(self.means), len(u)))
            for row, mean, stds, axes in zip(
                squares, self.means, self.stds, self.axes, strict=True
            ):
                scaled = (axes / stds).T @ (u.T - mean[:, None])
                np.einsum("ij,ij->j", scaled, scaled, out=row)
            volumes = np.log(self.stds).sum(axis=1)
        return (np.log(self.shares) - volumes)[:, None] - squares / 2


@dataclass(frozen=True)
class Blend:
    """Several mixtures, each drawn from with its own share."""

    mixtures: Sequence[Mixture]
    shares: Array

    def sample(self, rng: np.random.Generator, count: int) -> Array:
        """Rows of u."""
        counts = rng.multinomial(count, self.shares)
        return np.vstack([m.sample(rng, n) for m, n in zip(self.mixtures, counts, strict=True)])

    def log_parts(self, u: Array) -> Array:
        """Each mixture's density at each point."""
        return np.array([log_sum(mixture.log_components(u)) for mixture in self.mixtures])

    def log_weights(self, u: Array) -> Array:
        """The importance weights φ(u)/h(u)."""
        return log_normal(u) - log_sum(self.log_parts(u) + np.log(self.shares)[:, None])


def _component(u: Array, weights: Array, effective: float) -> tuple[Array, Array, Array]:
    """Mean, standard deviations and axes, less what is only the noise of so few points.

    Noise in each of n directions would multiply the weights' variance by about e^(n²/points).
    So variances within the Marchenko–Pastur range are made equal, and so is a mean near zero.
    """
    dimension = u.shape[1]
    mean = weights @ u
    covariance = (u - mean).T * weights @ (u - mean)
    variances, axes = np.linalg.eigh(covariance)
    variances = np.maximum(variances, 1e-14)
    if dimension > 3:
        mean = np.where(mean**2 * effective > 4 * np.diag(covariance), mean, 0.0)
        level, play = np.median(variances), np.sqrt(dimension / effective)
        level = variances.mean() if play > 0.5 else level / (1 - play**2 / 3)
        least, most = max(1 - 1.3 * play, 0) ** 2 * level, (1 + 1.5 * play) ** 2 * level
        bulk = (variances >= least) & (variances <= most)
        variances[bulk] = variances[bulk].mean() if bulk.any() else level
    few = dimension / (dimension + effective)
    variances = (1 - few**2) * variances + few**2
    return mean, np.sqrt(variances * (1 + 0.4 / dimension)), axes


def _clusters(rng: np.random.Generator, u: Array, weights: Array, count: int) -> Array:
    """Memberships by k-means, from centres that are chosen far apart."""
    gaps, centres = np.ones(len(u)), []
    for _ in range(count):
        odds = np.sqrt(weights) * gaps**2 + 1e-300
        centres.append(u[np.searchsorted(odds.cumsum(), rng.random() * odds.sum() * (1 - 1e-9))])
        apart = ((u - centres[-1]) ** 2).sum(axis=1)
        gaps = np.minimum(gaps, apart) if len(centres) > 1 else apart
    means = np.array(centres)
    for _ in range(4):
        nearest = (means @ u.T + log_normal(means)[:, None]).argmax(axis=0)
        members = (np.unique(nearest)[:, None] == nearest).astype(float)
        means = (members * weights) @ u / (members @ weights)[:, None]
    return members


def fit(rng: np.random.Generator, u: Array, weights: Array, repeats: float = 1.0) -> Mixture:
    """A mixture for weighted points by expectation and maximisation, as rich as they allow.

    `repeats` is how many of the points count for one, if they come from Markov chains.
    """
    weights = np.maximum(weights / weights.sum(), 1e-30)
    room = 1 / (weights @ weights) / repeats / (_POINTS_PER_INPUT * u.shape[1])
    members = _clusters(rng, u, weights, int(np.clip(room + 1, 1, _MOST_COMPONENTS)))
    for _ in range(_ROUNDS if len(members) > 1 else 1):
        parts = members * weights
        parts = parts[parts.sum(axis=1) > 1e-9]
        shares = parts.sum(axis=1)
        parts /= shares[:, None]
        components = [_component(u, part, max(1 / (part @ part) / repeats, 1)) for part in parts]
        shares = 0.9 * shares / shares.sum() + 0.1 / len(shares)
        mixture = Mixture(shares, *map(np.array, zip(*components, strict=True)))
        logs = mixture.log_components(u)
        members = np.exp(logs - log_sum(logs))
    return mixture
