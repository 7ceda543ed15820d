"""The usual rules of a good bow-tie. Breaking one is a warning, since a study may have reasons."""

import math
from collections import defaultdict
from collections.abc import Iterator

import fuzzy
from bowtie.errors import Finding
from bowtie.rounding import rounded
from bowtie.schema.elements import Barrier
from bowtie.study import LINE, Node, Study
from bowtie.values import pooled
from fuzzy import TFN

MOST_RATED_CREDIT = 10_000
_ROUNDING = 1e-9  # .01 × .01 claims no more than 10,000, whatever floating point says
_NAMES_SHOWN = 8


def broken_rules(study: Study) -> Iterator[Finding]:
    """Weak lines first, then barriers that are not fully described."""
    in_use = study.in_use()
    lines = {n: study.parts(n, LINE) for n in study.nodes("threat") + study.nodes("consequence")}
    alone_on = defaultdict(list)
    for line, barriers in lines.items():
        if not barriers:
            yield study.finding(line, "has no barrier. Add one, or record why none is needed.")
        elif len(barriers) == 1:
            alone_on[barriers[0]].append(line.id)
        yield from _rated_credit(study, line, barriers)
    for factor in study.nodes("escalation"):
        if factor in in_use and not study.parts(factor, "control"):
            message = "has no control. Add one, or record why none is needed."
            yield study.finding(factor, message)
    for barrier, names in alone_on.items():
        if len(names) > 1:
            yield study.finding(
                barrier,
                f"is the only defence of {len(names)} lines ({_listed(names)}), so one failure "
                "opens them all. Add an independent barrier.",
            )
    for barrier in study.nodes("barrier"):
        if barrier in in_use:
            for message in _gaps(study.element(barrier)):
                yield study.finding(barrier, message)


def _gaps(barrier: Barrier) -> Iterator[str]:
    performance, equipment = barrier.performance, barrier.equipment
    if not barrier.owner:
        yield "has no owner. Name the role that answers for it."
    if barrier_target(barrier) is None and not (performance and performance.standard):
        yield (
            "has no performance standard. Under performance, give its standard in words, or its "
            "max_failure_fraction."
        )
    lacking = [part for part in ("detect", "decide", "act") if not getattr(barrier, part)]
    if lacking and barrier.type.casefold().startswith("active"):
        yield (
            f"is active, but has no {' and no '.join(lacking)}. An active barrier must detect, "
            "decide and act: name what does each."
        )
    if equipment is None:
        return
    target, failure = barrier_target(barrier), equipment.failure_on_demand().upper
    if target is not None and failure > target:
        yield (
            f"fails on up to {rounded(failure)} of demands by its equipment data, above its "
            f"standard of {target:g}. Test it more often, or add a channel."
        )
    allowed = performance.test_interval if performance else None
    if allowed and allowed.days > equipment.test_interval.days:
        yield (
            f"may go {allowed.text} between tests, but its value assumes "
            f"{equipment.test_interval.text}. Make the two intervals agree."
        )


def barrier_target(barrier: Barrier) -> float | None:
    """The largest probability of failure on demand that a barrier's standard allows."""
    if barrier.equipment and barrier.equipment.max_failure_on_demand is not None:
        return barrier.equipment.max_failure_on_demand
    return barrier.performance.max_failure_fraction if barrier.performance else None


def _rated_credit(study: Study, line: Node, barriers: list[Node]) -> Iterator[Finding]:
    """The peaks of a line's rated barriers, multiplied with their common causes allowed for."""
    scale = study.content.scales.barrier
    rated = {
        node.id: pooled(study, study.element(node)).map(scale.value)
        for node in barriers
        if study.element(node).is_rated
    }
    apart: dict[str, TFN] = dict(rated)
    failures = []
    for group in study.content.common_causes.values():
        if members := [apart.pop(name) for name in group.barriers if name in apart]:
            failures.append(fuzzy.and_gate(members, dependence=group.dependence))
    failure = math.prod(each.peak for each in (*failures, *apart.values()))
    if failure * MOST_RATED_CREDIT < 1 - _ROUNDING:
        claim = f"a factor of {rounded(1 / failure)}" if failure > 1e-300 else "to be perfect"
        yield study.finding(
            line,
            f"has rated barriers ({_listed(list(rated))}) that together claim {claim}. Opinion "
            f"cannot support more than {MOST_RATED_CREDIT:,}: give them a common cause, or values "
            "from records or calculation.",
            "barriers",
        )


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN] + ["..."] * (len(names) > _NAMES_SHOWN))
