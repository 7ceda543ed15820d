"""Whether a proposed barrier's cost is grossly out of proportion to the risk that it removes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from bowtie.results import RiskPicture
from bowtie.review.risk import changed_outcomes
from bowtie.review.variant import Variant
from bowtie.schema.fields import DAYS_A_YEAR
from bowtie.schema.review import Proposal, ReviewSettings
from fuzzy import TFN


@dataclass(frozen=True)
class Comparison:
    """One proposal against the study as evidenced. Sums of money cover its whole life."""

    id: str
    name: str
    owner: str
    risk_removed: float
    cost: float
    benefit: float | None
    """The harm that it averts, at the peaks. None if an outcome has no cost_of_harm."""
    most_benefit: float | None
    """The same with the risk at its upper end, and the proposal at its best."""
    factor: float | None
    lowers_intolerable: bool

    @property
    def ratio(self) -> float | None:
        """How many times its benefit it costs."""
        return self.cost / self.benefit if self.benefit else None

    @property
    def verdict(self) -> str | None:
        """`justified`, `borderline` or `disproportionate`; `risk_intolerable` where cost is no
        argument; None if the study lacks the figures."""
        known = self.benefit is not None and self.factor is not None
        factor = self.factor or 0.0
        if known and self.benefit and self.cost <= factor * self.benefit:
            return "justified"
        if self.lowers_intolerable:
            return "risk_intolerable"
        if not known:
            return None
        in_reach = self.most_benefit and self.cost <= factor * self.most_benefit
        return "borderline" if in_reach else "disproportionate"


def comparisons(evidenced: Variant, before: RiskPicture) -> Iterator[Comparison]:
    """Each proposal on its own. Neither costs nor benefits are discounted."""
    settings = evidenced.study.content.review
    for name, proposal in settings.proposals.items():
        failure = proposal.equipment.failure_on_demand() if proposal.equipment else None
        failure = failure or proposal.probability or TFN.crisp(1.0)
        after = _with(evidenced, name, proposal, failure).picture()
        at_best = _with(evidenced, name, proposal, TFN.crisp(failure.lower)).picture()
        years = proposal.life.days / DAYS_A_YEAR
        was, likely, best = (_yearly_harm(settings, p) for p in (before, after, at_best))
        benefit = most = None
        if was and likely and best:
            benefit = max(0.0, was.peak - likely.peak) * years
            most = max(benefit, (was.upper - best.upper) * years)
        yield Comparison(
            name,
            proposal.name or name,
            proposal.owner,
            before.total_risk - after.total_risk,
            proposal.cost + proposal.yearly_cost * years,
            benefit,
            most,
            settings.disproportion_factor,
            any((o.over_limit or 0) > 1 for o in changed_outcomes(after, before)),
        )


def _with(evidenced: Variant, name: str, proposal: Proposal, failure: TFN) -> Variant:
    if proposal.replaces:
        return evidenced.with_own_failure(proposal.replaces, failure)
    while name in evidenced.study.content.barriers:
        name += "+"
    return evidenced.with_barrier(name, failure, proposal.threats, proposal.consequences)


def _yearly_harm(settings: ReviewSettings, picture: RiskPicture) -> TFN | None:
    """Σ frequency × cost over the outcomes."""
    terms = []
    for outcome in picture.outcomes:
        cost = settings.harm_cost(outcome.severity_rating, outcome.category)
        if cost is None or outcome.frequency is None:
            return None
        terms.append(outcome.frequency * cost)
    return TFN.around(*map(math.fsum, zip(*terms, strict=True))) if terms else None
