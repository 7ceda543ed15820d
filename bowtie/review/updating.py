"""Bayesian updating of a fuzzy probability (beta) or a fuzzy rate (gamma).

A prior has the triangle's peak as its mean, and is worth a failures in n₀ = a/peak trials or
hours. After k failures in n, it keeps the weight w = n₀/(n₀ + n):

    peak' = (n₀·peak + k)/(n₀ + n)
    end'  = the posterior's quantile + w·(end − the prior's quantile), at 5 % and at 95 %

So with no records the triangle is unchanged, and with many it is the data's own 90 % interval.

Two priors are tried, and at each vertex the worse result counts. The firm one takes the
triangle's ends as 5 % and 95 % points, a = (peak/σ)², but is worth from ½ to 4 failures: clean
tests earn credit slowly. The weak one is worth half a failure, at the peak or at what the
records prove, whichever is higher: failures are believed quickly.
"""

from collections.abc import Callable

from scipy.special import betaincinv, gammaincinv, ndtri

from bowtie.review.statistics import DOUBT, Tally
from fuzzy import TFN

WEAK, FIRMEST = 0.5, 4.0

Quantile = Callable[[float, float, float], float]
"""From failures, trials or hours, and a level."""


def updated_fraction(prior: TFN, tally: Tally) -> TFN:
    """A probability of failure on demand after a tally of trials.

    >>> updated_fraction(TFN.crisp(0.02), Tally(200, 0)).peak  # 4 failures in 200 + 200 trials
    0.01
    """
    result = _updated(prior, tally.failures, tally.trials, tally.lower(), _beta)
    return result.map(lambda vertex: min(vertex, 1.0))


def updated_rate(prior: TFN, failures: int, hours: float) -> TFN:
    """A failure rate per hour after failures in hours of service."""
    return _updated(prior, failures, hours, proven_rate(failures, hours), _gamma)


def proven_rate(failures: int, hours: float) -> float:
    """The one-sided 95 % lower bound on a rate."""
    return _gamma(failures, hours, DOUBT) if hours else 0.0


def worse_of(one: TFN, other: TFN) -> TFN:
    return TFN(*map(max, one, other))


def _updated(prior: TFN, failures: int, size: float, proven: float, quantile: Quantile) -> TFN:
    if not size:
        return prior
    scale = prior.peak or prior.centroid
    firm = prior
    if scale:
        deviation = (prior.upper - prior.lower) / (2 * ndtri(1 - DOUBT))
        worth = FIRMEST if 2 * deviation <= scale else max(WEAK, (scale / deviation) ** 2)
        firm = _posterior(prior, worth / scale, failures, size, quantile)
    if not failures:
        return TFN(*map(min, firm, prior))
    return worse_of(firm, _posterior(prior, WEAK / max(scale, proven), failures, size, quantile))


def _posterior(prior: TFN, strength: float, failures: int, size: float, quantile: Quantile) -> TFN:
    worth, weight = strength * prior.peak, strength / (strength + size)
    lower, upper = (
        quantile(worth + failures, strength + size, level)
        + weight * (end - quantile(worth, strength, level))
        for end, level in ((prior.lower, DOUBT), (prior.upper, 1 - DOUBT))
    )
    return TFN.around(max(lower, 0.0), (worth + failures) / (strength + size), upper)


def _beta(failures: float, trials: float, level: float) -> float:
    if failures >= trials:
        return 1.0
    if trials > 1e12:  # where the beta function loses its digits, and the two agree
        return _gamma(failures, trials, level)
    return float(betaincinv(failures, trials - failures, level)) if failures > 1e-6 else 0.0


def _gamma(failures: float, hours: float, level: float) -> float:
    return float(gammaincinv(failures, level)) / hours if failures > 1e-6 else 0.0
