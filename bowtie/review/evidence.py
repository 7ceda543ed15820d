"""Brings each barrier's records to bear on its value in the study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import networkx as nx

from bowtie.barrier_rules import barrier_target
from bowtie.graph import logic_of
from bowtie.review import service
from bowtie.review.performance import Performance
from bowtie.review.records import Record
from bowtie.review.statistics import Tally
from bowtie.review.updating import proven_rate, updated_fraction, updated_rate, worse_of
from bowtie.review.variant import Variant, either, remainder
from bowtie.schema.equipment import Equipment
from bowtie.schema.fields import HOURS_A_DAY
from bowtie.study import Node
from fuzzy import TFN

Tags = Mapping[str, Sequence[Record]]


class Testing(NamedTuple):
    """For a barrier given by its failure rate. The intervals are in days."""

    rate: TFN
    """Per hour, as evidenced."""
    interval_kept: float
    longest_as_designed: float | None = None
    """The longest interval that meets the standard at the rate's upper end; None without one."""
    longest_as_evidenced: float | None = None


@dataclass(frozen=True)
class Update:
    """A barrier's own probability of failure, without its escalation factors."""

    designed: TFN
    evidenced: TFN
    method: str
    """`none`, `beta`, `gamma`, or `beta, upward only`."""
    worse_than_designed: bool = False
    testing: Testing | None = None


def with_evidence(
    designed: Variant, barriers: Mapping[str, Performance], tags: Mapping[str, Tags], first: date
) -> tuple[Variant, dict[str, Update]]:
    """The study as evidenced, and the update of each barrier in use."""
    study, totals = designed.study, designed.failures()
    evidenced, updates = designed, {}
    # Controls come before the barriers that they protect.
    for node in reversed(list(nx.topological_sort(logic_of(study.graph)))):
        if node.kind != "barrier" or node.id not in totals:
            continue
        name, tally = node.id, barriers[node.id].tally
        if equipment := study.element(node).equipment:
            update = _of_equipment(equipment, tally, tags[name], first)
            update = _with_longest_intervals(update, designed, evidenced, name)
        else:
            update = _of_fraction(designed, evidenced, node, tally, totals[name])
        if update.evidenced != update.designed:
            evidenced = evidenced.with_own_failure(name, update.evidenced)
        updates[name] = update
    return evidenced, updates


def _of_fraction(
    designed: Variant, evidenced: Variant, node: Node, tally: Tally, total: TFN
) -> Update:
    study, own = designed.study, designed.own_failure(node.id)
    if not tally.trials:
        return Update(own, own, "none")
    value, is_worse = designed.values.events.get(node), tally.lower() > total.upper
    if value is None or node in study.leaves:
        # Passes say neither which input of the logic is better, nor that a structure will last.
        raised = worse_of(own, updated_fraction(own, tally))
        return Update(own, raised, "beta, upward only", is_worse)
    if study.content.basis == "index" and value.score:
        scale = study.content.scales.barrier
        prior = own.map(scale.value)
        score = updated_fraction(prior, tally).map(scale.score)
        return Update(own, score, "beta", tally.lower() > prior.upper)
    if node.id in study.content.review.escalation_in_records:
        whole = updated_fraction(either(own, designed.escalation(node.id)), tally)
        return Update(own, remainder(whole, evidenced.escalation(node.id)), "beta", is_worse)
    # Tests may never meet an escalation factor, such as a fire. So every failure is charged to
    # the barrier itself, and the factors still count on top.
    return Update(own, updated_fraction(own, tally), "beta", is_worse)


def _of_equipment(equipment: Equipment, tally: Tally, tags: Tags, first: date) -> Update:
    own, rate = equipment.failure_on_demand(), equipment.failure_rate_per_hour
    if not tally.trials:
        return Update(own, own, "none", testing=Testing(rate, equipment.test_interval.days))
    kept = service.interval_kept(tags.values(), equipment, first)
    hidden = 1 - equipment.diagnostic_coverage
    if hidden and (equipment.voting == "1oo1" or equipment.records_of == "channel"):
        # Trials find only the failures that diagnostics miss.
        hours = max(service.hours_watched(tags.values(), equipment, first), HOURS_A_DAY) * hidden
        method, is_worse = "gamma", proven_rate(tally.failures, hours) > rate.upper
        rate = updated_rate(rate, tally.failures, hours)
        failure = rate.map(lambda vertex: equipment.average(vertex, kept))
    else:
        prior = rate.map(lambda vertex: equipment.average(vertex, kept))
        method, is_worse = "beta", tally.lower() > prior.upper
        failure = updated_fraction(prior, tally)
        rate = failure.map(lambda vertex: service.rate_for(equipment, vertex, kept))
    return Update(own, failure, method, is_worse, Testing(rate, kept / HOURS_A_DAY))


def _with_longest_intervals(
    update: Update, designed: Variant, evidenced: Variant, name: str
) -> Update:
    barrier = designed.study.content.barriers[name]
    equipment, target, testing = barrier.equipment, barrier_target(barrier), update.testing
    if equipment is None or target is None or testing is None:
        return update

    def longest(variant: Variant, rate: TFN) -> float:
        left = remainder(TFN.crisp(target), TFN.crisp(variant.escalation(name).upper))
        return service.longest_interval(equipment, rate.upper, left.peak)

    testing = testing._replace(
        longest_as_designed=longest(designed, equipment.failure_rate_per_hour),
        longest_as_evidenced=longest(evidenced, testing.rate),
    )
    return replace(update, testing=testing)
