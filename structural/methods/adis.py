"""Adaptive directional importance sampling, for limit states that are costly to evaluate."""

import math

import numpy as np

from structural.distributions import Array
from structural.methods import rays
from structural.methods.estimate import Estimate, Settings
from structural.methods.surrogate import FLOOR, STARTLING, Surrogate, Survey
from structural.methods.tally import interval_about
from structural.result import reliability_index
from structural.standard_space import StandardSpace

_FIRST_RADIUS = 3.0
_MOST_INHERITED = 300
_SEARCHABLE_DIMENSION = 6
_HALVINGS = 4
_DIP_STEPS = 12


def _first_points(space: StandardSpace) -> tuple[Array, Array]:
    """The origin and two points on each axis, except where recorded points lie near."""
    axes = _FIRST_RADIUS * np.eye(space.dimension)
    wanted = np.vstack([np.zeros(space.dimension), axes, -axes])
    known, margins = space.recorded()
    radius = np.linalg.norm(known, axis=1)
    nearest = np.argsort(radius)[: min(_MOST_INHERITED, (radius < 12 + space.dimension).sum())]
    known, margins = known[nearest], margins[:, nearest]
    if len(known) > 2 * space.dimension:
        wanted = wanted[np.linalg.norm(wanted[:, None] - known, axis=2).min(axis=1) > 1.5]
    return np.vstack([wanted, known]), np.hstack([space.margins(wanted), margins])


def _lookouts(surrogate: Surrogate, rng: np.random.Generator, radius: float) -> Array:
    """Points that are thought safe, a little beyond the design point and far from any evaluation.

    A failure region that the surfaces know nothing of shows up here or not at all.
    """
    dimension = surrogate.u.shape[1]
    axes = np.eye(dimension)
    # With many inputs, a typical point lies at a distance of their number's root.
    random = max(radius, dimension**0.5) * rays.unit(rng.standard_normal((400, dimension)))
    spots = np.vstack([radius * axes, -radius * axes, random])
    margins = surrogate.predict(spots)[0].min(axis=0)
    on_axis = (np.arange(len(spots)) < 2 * dimension)[margins > 0]
    spots, margins = spots[margins > 0], margins[margins > 0]
    gaps = np.linalg.norm(spots[:, None] - surrogate.u, axis=2).min(axis=1)
    # A change of regime tends to follow one input, so the axes come first.
    gaps[on_axis] *= np.where(gaps[on_axis] > 1, 10, 1)
    chosen: list[int] = []
    while len(spots) and len(chosen) < min(2 * dimension + 3, 24) and gaps.max() > 1:
        chosen.append(int(np.argmax(gaps)))
        apart = np.linalg.norm(spots - spots[chosen[-1]], axis=1)
        gaps = np.minimum(gaps, np.where(on_axis, 10, 1) * apart)
    return spots[chosen]


def _design_points(survey: Survey) -> tuple[Array, ...]:
    """The nearest points of the surface, in directions well apart."""
    spots, points = survey.spots[survey.on_surface], list[Array]()
    spots = spots[np.argsort(np.linalg.norm(spots, axis=1))]
    while len(spots) and len(points) < 8:
        points.append(spots[0])
        apart = rays.unit(spots) @ rays.unit(spots[0]) < 0.5
        spots = spots[apart & ((spots**2).sum(axis=1) < points[0] @ points[0] + 4)]
    return tuple(points)


def _doubts(space: StandardSpace, surrogate: Surrogate) -> tuple[str, ...]:
    doubts = []
    if space.dimension > _SEARCHABLE_DIMENSION:
        doubts.append(
            f"With {space.dimension} random inputs, {len(surrogate.u)} evaluations cannot rule out "
            "a failure region elsewhere. Fix the inputs of least importance, and run it again."
        )
    later = surrogate.surprises[len(surrogate.surprises) // 2 :]
    if surrogate.ambushed or max(later, default=0) > STARTLING:
        doubts.append(
            "The model departed sharply from its response surface, as at a kink, a jump or a "
            "second way to fail. The interval may be too narrow; ask for more precision."
        )
    return tuple(doubts)


def _conclusion(
    space: StandardSpace, settings: Settings, surrogate: Surrogate, last: Survey, message: str
) -> Estimate:
    warnings = _doubts(space, surrogate)
    if not (surrogate.margins <= 0).any() and np.ptp(surrogate.margins, axis=1).max() == 0:
        message = "the margin was the same in every evaluation, so nothing points to failure."
        return Estimate(1.0, message=message, is_bound=True)
    if last.probability <= FLOOR:
        failures = surrogate.u[(surrogate.margins <= 0).any(axis=0)]
        if (np.linalg.norm(failures, axis=1) < reliability_index(FLOOR)).any():
            message = "an evaluation failed in a region too narrow for the response surface."
            return Estimate(1.0, message=message, is_bound=True)
        bound = max(last.high, 2 * FLOOR if message else FLOOR)
        note = "The response surface shows no failure within reach; the probability is a bound."
        return Estimate(bound, (0, bound), message, is_bound=True, warnings=(*warnings, note))
    surveys = [surrogate.survey(settings.rng, 2000, error=False)]
    while (
        len(surveys) < 20 and surveys[0].half_width > settings.precision / 3 * len(surveys) ** 0.5
    ):
        surveys.append(surrogate.survey(settings.rng, 2000, error=False))
    probability = min(1.0, float(np.mean([survey.probability for survey in surveys])))
    sampling = math.hypot(*(survey.half_width for survey in surveys)) / len(surveys)
    if not message and sampling > 2 * settings.precision:
        message = "sampling on the response surface did not settle: there are too many inputs."
    lower, upper = interval_about(probability, math.hypot(sampling, settings.precision / 3))
    interval = (lower * last.low / last.probability, upper * last.high / last.probability)
    points = _design_points(surveys[0])
    return Estimate(probability, interval, message, warnings=warnings, points=points)


def _typical_failure(rng: np.random.Generator, survey: Survey) -> Array:
    """A point inside the predicted failure region, which ought to fail."""
    if not survey.probability > FLOOR:
        return survey.spots[:0]
    return survey.insides[[rng.choice(len(survey.mass), p=survey.mass / survey.mass.sum())]]


def _trace(space: StandardSpace, surrogate: Surrogate, failure: Array, settings: Settings) -> None:
    """Find by halving where the ray to an unexpected failure leaves safety."""
    step, surrogate.ambushed = failure / 4, True
    for _ in range(min(_HALVINGS, settings.max_calls - space.calls)):
        surrogate.learn((failure - step)[None])
        failure = failure - step * (surrogate.margins[:, -1].min() <= 0)
        step = step / 2


def _dip_fails(space: StandardSpace, surrogate: Surrogate, settings: Settings) -> bool:
    """Whether a margin that has never failed does so where it falls and then rises again.

    Dividing by an input that can pass zero leaves a thin shell of failure, which steps jump over.
    """
    radii, margins = np.linalg.norm(surrogate.u, axis=1), surrogate.margins.min(axis=0)
    lowest = np.lexsort((-radii, margins))[0]
    inner, best, outer, least = 0.0, radii[lowest], reliability_index(FLOOR), margins[lowest]
    if least <= 0 or not inner < best < outer:
        return False
    direction = surrogate.u[lowest] / best
    for _ in range(min(_DIP_STEPS, settings.max_calls - space.calls)):
        end = outer if outer - best > best - inner else inner
        trial = best + 0.382 * (end - best)  # golden section
        surrogate.learn(trial * direction[None])
        if (margin := surrogate.margins[:, -1].min()) <= 0:
            return True
        if margin < least:
            best, trial, least = trial, best, margin
        inner, outer = (trial, outer) if trial < best else (inner, trial)
    return False


def adis(space: StandardSpace, settings: Settings) -> Estimate:
    """Adaptive directional importance sampling: tens of evaluations, for a costly model.

    Directions are sampled on a response surface, and the model is evaluated where the surface's
    error leaves the most probability in doubt. It ends when that doubt is within the precision
    before and after further evaluations, some of them far from all the others.
    """
    rng, surrogate = settings.rng, Surrogate(space, *_first_points(space))
    count = 360 if space.dimension <= 2 else 900
    surrogate.survey(rng, count)
    calm, looked_at = 0, -math.inf
    while True:
        survey = surrogate.survey(rng, count)
        beta = reliability_index(max(survey.probability, FLOOR))
        space.report(f"beta about {beta:.2f}, probability {survey.low:.2g} to {survey.high:.2g}")
        calm = calm + 1 if survey.spread <= settings.precision or survey.high <= FLOOR else 0
        looked = abs(beta - looked_at) < 0.7
        if calm >= 2 and looked:
            if surrogate.resolves(rng, settings.precision) and not surrogate.contradicted():
                if not _dip_fails(space, surrogate, settings):
                    return _conclusion(space, settings, surrogate, survey, "")
                surrogate.ambushed, calm, looked_at = True, 0, -math.inf
                continue
            calm = 0
        if (left := settings.max_calls - space.calls) <= 0:
            message = (
                f"after {space.calls} evaluations the response surface is not yet shown to be "
                f"within +/-{100 * settings.precision:g} %. Allow more calls; with a journal, "
                "those already made are used again."
            )
            return _conclusion(space, settings, surrogate, survey, message)
        points = surrogate.most_telling(rng, survey, max(2, len(surrogate.u) // 8))
        if calm and not looked:
            lookouts = _lookouts(surrogate, rng, max(beta + 1, _FIRST_RADIUS + 0.5))
            points = np.vstack([points, _typical_failure(rng, survey), lookouts])
            looked_at = beta if len(points) <= left else -math.inf
        if len(points):
            sudden = surrogate.learn(points[:left])
            for failure in sudden[: 2 if calm else 0]:
                _trace(space, surrogate, failure, settings)
                calm, looked_at = 0, -math.inf
        elif not calm:
            return _conclusion(space, settings, surrogate, survey, "no point was left to try.")
