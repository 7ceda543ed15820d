"""What barriers that are out of service do to the risk."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bowtie.results import Outcome, RiskPicture
from bowtie.review.performance import Performance
from bowtie.review.variant import Variant
from bowtie.study import LINE, Node, Study

_ROUNDING = 1e-9


class BareLine(NamedTuple):
    """A threat or consequence that has barriers, none of which works."""

    line: Node
    name: str
    barriers: tuple[str, ...]


@dataclass(frozen=True)
class Outage:
    """The answer to "may we take these barriers out of service today?"."""

    barriers: tuple[str, ...]
    answer: str
    """`yes`, `no` or `unproven`."""
    reasons: tuple[str, ...]
    picture: RiskPicture
    bare_lines: tuple[BareLine, ...]


def bare_lines(study: Study, out: Collection[str]) -> tuple[BareLine, ...]:
    lines = study.nodes("threat") + study.nodes("consequence")
    barriers = {line: tuple(node.id for node in study.parts(line, LINE)) for line in lines}
    return tuple(
        BareLine(line, study.name(line), names)
        for line, names in barriers.items()
        if names and all(name in out for name in names)
    )


def changed_outcomes(before: RiskPicture, after: RiskPicture) -> list[Outcome]:
    """The outcomes of `after` that are likelier than they were, or new."""
    was = {outcome.id: outcome.figure for outcome in before.outcomes}
    return [
        outcome
        for outcome in after.outcomes
        if outcome.id not in was
        or any(
            a > b * (1 + _ROUNDING) for a, b in zip(outcome.figure, was[outcome.id], strict=True)
        )
    ]


def outage(
    evidenced: Variant,
    barriers: Mapping[str, Performance],
    wanted: Collection[str],
) -> Outage:
    """No if a line loses its last barrier, or an outcome that gets likelier peaks above its
    limit. Yes only if all of those are tolerable, and the stand-ins are known to work."""
    study = evidenced.study
    out = {name for name, barrier in barriers.items() if barrier.state == "impaired"} | set(wanted)
    picture, bare = evidenced.picture(out), bare_lines(study, out)
    # A barrier that is impaired already changes nothing today, but its absence is the question.
    affected = changed_outcomes(evidenced.picture(out - set(wanted)), picture)
    against = [
        f"{line.name} would have no working barrier."
        for line in bare
        if not set(wanted).isdisjoint(line.barriers)
    ]
    doubts = []
    for outcome in affected:
        if outcome.verdict == "intolerable":
            against.append(f"{outcome.label} would be intolerable.")
        elif (outcome.over_limit or 0) > 1 + _ROUNDING:
            against.append(f"{outcome.label} would most plausibly be above its limit.")
        elif outcome.verdict == "unproven":
            doubts.append(f"{outcome.label} might be above its limit.")
    if any(outcome.verdict is None for outcome in affected) or not picture.outcomes:
        doubts.append("The study sets no tolerable frequency by which to judge it.")
    for name in _stand_ins(study, wanted, out):
        barrier = barriers[name]
        if faults := barrier.faults or (["without records"] if barrier.silent_tags else []):
            doubts.append(f"{barrier.name} would have to stand in, but is {' and '.join(faults)}.")
    answer = "no" if against else "unproven" if doubts else "yes"
    reasons = against + doubts or [_all_clear(picture, affected)]
    return Outage(tuple(wanted), answer, tuple(reasons), picture, bare)


def _stand_ins(study: Study, wanted: Collection[str], out: Collection[str]) -> list[str]:
    """The working barriers that share a line, or an escalation factor, with a wanted one."""
    guarded = [node for name in wanted for node in study.graph.pred[Node("barrier", name)]]
    others = (
        n.id for node in guarded for role in (LINE, "control") for n in study.parts(node, role)
    )
    return [name for name in dict.fromkeys(others) if name not in out]


def _all_clear(picture: RiskPicture, affected: list[Outcome]) -> str:
    text = "Every outcome that it affects stays tolerable." if affected else "It affects nothing."
    verdict = picture.verdict
    if verdict in (None, "tolerable"):
        return text
    return f"{text} The study as a whole is {verdict} for other reasons."
