"""Importance sampling from a mixture that is fitted to the failures, then frozen and checked."""

from dataclasses import dataclass, field

import numpy as np

from structural.distributions import Array
from structural.methods.design_point import DesignPoint
from structural.methods.estimate import Settings
from structural.methods.exploration import walk
from structural.methods.form import plane_shares
from structural.methods.mixture import Blend, Mixture, fit, log_sum
from structural.methods.tally import Tally, batch_limit
from structural.standard_space import StandardSpace, nearest_to_origin

REMOTE = 1e-22
"""A probability so small that a rough estimate justifies a bound far above it."""
_PILOT = 2000
_MOST_ROUNDS = 10
_MOST_KEPT = 2500


def _effective(weights: Array) -> float:
    return float(weights.sum() ** 2 / (weights @ weights))


def _tempered(log_weights: Array, wanted: float) -> Array:
    """Weights, raised to a power below 1 if too few points would otherwise count."""
    for power in (1.0, 0.7, 0.5, 0.35, 0.2, 0.1):
        weights = np.exp(power * (log_weights - log_weights.max()))
        if _effective(weights) >= min(wanted, len(weights) / 3):
            break
    return weights / weights.sum()


@dataclass
class Run:
    """Samples from one blend, with what is known of the failures among them."""

    blend: Blend
    tally: Tally = field(default_factory=Tally)
    undefined: Tally = field(default_factory=Tally)
    undefined_points: list[Array] = field(default_factory=list)
    by_mode: list[Tally] = field(default_factory=list)
    failures: list[tuple[Array, Array]] = field(default_factory=list)
    """The weightiest failures of each batch, thinned without bias, and their log-weights."""
    off_plane: int = 0
    """Samples whose outcome the first design point's plane gets wrong."""


class AdaptiveSampler:
    """Holds the densities that never change, and refits the one that does."""

    def __init__(
        self, space: StandardSpace, settings: Settings, points: list[DesignPoint], walked: Array
    ) -> None:
        self._space, self._settings, self._rng = space, settings, settings.rng
        self._plane = points[0] if points else None
        self._walked = walked
        dimension, u = space.dimension, walked.reshape(-1, space.dimension)
        scouts = fit(self._rng, u, np.ones(len(u)), repeats=1.0 if dimension <= 3 else 3.0)
        spread = np.sqrt(np.quantile((u**2).mean(axis=1), 0.3))
        self._fixed = [
            Mixture.round(np.zeros((2, dimension)), np.array([1.0, 1.25]) * max(spread, 1.0)),
            scouts.widened(),
        ]
        if points:
            centres = np.array([point.u for point in points])
            self._fixed.append(Mixture.round(centres, 1.0, plane_shares(points)))
        self._first = Blend([scouts, *self._fixed], np.full(n := len(self._fixed) + 1, 1 / n))
        self._runs: list[Run] = []

    def _extend(self, run: Run, count: int) -> None:
        space = self._space
        while (size := min(count, batch_limit(space.dimension))) > 0:
            count -= size
            u = run.blend.sample(self._rng, size)
            margins = space.margins(u, searching=True)
            least = margins.min(axis=0)
            failed = ~(least > 0)
            if self._plane:
                run.off_plane += int((failed != (u @ self._plane.alpha >= self._plane.beta)).sum())
            u, undefined = u[failed], np.isnan(least[failed])
            log_weights = run.blend.log_weights(u)
            run.tally.add(log_weights, size)
            run.undefined.add(log_weights[undefined], size)
            run.undefined_points.append(nearest_to_origin(u[undefined]))
            modes = space.failed_modes(margins[:, failed])
            run.by_mode = run.by_mode or [Tally() for _ in modes]
            for tally, takes_part in zip(run.by_mode, modes, strict=True):
                tally.add(log_weights[takes_part], size)
            run.failures.append(_thinned(self._rng, u, log_weights))
            space.report(f"sampling: probability about {run.tally.mean:.2g}")

    def training_set(self) -> tuple[Array, Array]:
        """The failures of the last runs, each run counting by its effective number of them."""
        points, weights = [], []
        for run in [run for run in self._runs if run.tally.failures][-3:]:
            u, log_weights = map(np.concatenate, zip(*run.failures, strict=True))
            plain = _effective(np.exp(log_weights - log_weights.max()))
            points.append(u)
            weights.append(plain * _tempered(log_weights, 20 + 5 * self._space.dimension))
        u = np.vstack(points or [self._walked[-1]])
        logs = np.log(np.concatenate(weights) + 1e-300) if weights else np.zeros(len(u))
        u, logs = _thinned(self._rng, u, logs)
        return u, np.exp(logs - log_sum(logs[:, None]))

    def _refitted(self) -> Blend:
        """Fit to most of the failures; the rest tell how much each mixture is worth."""
        u, weights = self.training_set()
        held = (np.arange(len(u)) % 4 == 3) | (len(u) < 8)
        used = ~held | (len(u) < 8)
        fitted = fit(self._rng, u[used], weights[used])
        mixtures = [fitted, fitted.widened(), *self._fixed]
        shares = np.full(len(mixtures), 1 / len(mixtures))
        parts = Blend(mixtures, shares).log_parts(u[held])
        for _ in range(10):
            logs = parts + np.log(shares + 1e-12)[:, None]
            shares = np.exp(logs - log_sum(logs)) @ weights[held] / weights[held].sum()
        return Blend(mixtures, 0.5 * shares / shares.sum() + 0.5 / len(mixtures))

    def _left_out(self, run: Run) -> Array:
        """Chains that ended where the blend hardly goes, although failure there is likely enough.

        One sample in such a place would make up a large part of the whole estimate.
        """
        if not run.tally.failures:
            return self._walked[-1]
        states, chains, dimension = self._walked.shape
        weights = run.blend.log_weights(self._walked.reshape(-1, dimension)).reshape(states, chains)
        heavy = np.median(weights, axis=0) > run.tally.log_sum + np.log(0.05)
        return self._walked[-1, heavy]

    def _covering(self, failures: Array) -> Mixture:
        """A mixture for the region about these failures, which many new chains first map out."""
        dimension = self._space.dimension
        starts = np.resize(failures, (min(60 + 10 * dimension, 400), dimension))
        u = walk(self._space, self._settings, starts, fewest_strides=5).reshape(-1, dimension)
        return fit(self._rng, u, np.ones(len(u)), repeats=3.0)

    def run(self) -> tuple[Run, bool]:
        """Adapt, then sample afresh to the precision; and whether all regions were covered."""
        space, precision = self._space, self._settings.precision
        size, blend = _PILOT + 20 * space.dimension, self._first
        while True:
            left = self._settings.max_calls - space.calls
            run = Run(blend)
            self._extend(run, max(min(size, left), 1))
            last = len(self._runs) >= _MOST_ROUNDS or left < 8 * size
            remote = len(self._runs) >= 3 and run.tally.failures > 0 and run.tally.mean < REMOTE
            if self._runs or last:
                self._complete(run, self._settings.max_calls if last else 6 * size)
            missed = self._left_out(run)
            covered = len(missed) <= 0.01 * self._walked.shape[1]
            repair = len(missed) > 0 and (len(self._runs) < 5 or not covered)
            if last or (self._runs and not repair and (remote or run.tally.precise(precision))):
                return run, covered
            self._runs.append(run)
            if self._runs[1:] and repair:
                self._fixed.append(self._covering(missed))
            blend, size = self._refitted(), int(size * 1.5)

    def _complete(self, run: Run, patience: int) -> None:
        """Sample on while the precision is within reach of `patience` samples."""
        tally, precision = run.tally, self._settings.precision
        while not tally.precise(precision):
            left = self._settings.max_calls - self._space.calls
            hopeless = tally.samples * tally.half_width**2 > patience * precision**2
            if left <= 0 or (hopeless and patience < left and tally.half_width > 0.05):
                return
            self._extend(run, min(tally.next_batch(precision, _PILOT), left, 200_000))
            run.failures[:] = [
                _thinned(self._rng, *map(np.concatenate, zip(*run.failures, strict=True)))
            ]


def _thinned(rng: np.random.Generator, u: Array, log_weights: Array) -> tuple[Array, Array]:
    """Light points are dropped at random, and those that stay take on their weight."""
    most = _MOST_KEPT + 50 * u.shape[1]
    if len(u) <= most:
        return u, log_weights
    level = log_sum(log_weights[:, None])[0] - np.log(most)
    kept = np.log(rng.random(len(u)) + 1e-300) < log_weights - level
    return u[kept], np.maximum(log_weights[kept], level)
