"""Incidents analysed barrier by barrier (BSCAT), and the root causes that recur in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from bowtie.errors import Finding
from bowtie.review.duplicates import repeat_of
from bowtie.review.records import Record, SetAside, Source
from bowtie.review.references import code_key
from bowtie.study import Study

STATES = ("effective", "failed", "inadequate", "unreliable", "missing")


class Judgement(NamedTuple):
    """How one barrier behaved in one incident."""

    barrier: str
    """Its id; for a missing barrier that the study lacks, the words that name it."""
    tag: str
    state: str
    immediate_cause: str
    root_causes: tuple[str, ...]
    source: Source
    row: int


@dataclass(frozen=True)
class Incident:
    id: str
    day: date
    title: str
    threat: str
    consequence: str
    """Empty if the incident was stopped before the top event."""
    judgements: tuple[Judgement, ...]


class RootCause(NamedTuple):
    text: str
    incidents: tuple[str, ...]
    barriers: tuple[str, ...]
    latest: date

    @property
    def recurs(self) -> bool:
        return len(self.incidents) > 1 or len(self.barriers) > 1


def path_of(study: Study, threat: str, consequence: str) -> list[str]:
    """The barriers from a threat to a consequence, in order and each once."""
    content = study.content
    left = content.threats[threat].barriers if threat else ()
    right = content.consequences[consequence].barriers if consequence else ()
    return list(dict.fromkeys((*left, *right)))


def demands_of(
    study: Study, incidents: Iterable[Incident], records: Iterable[Record]
) -> tuple[list[Record], list[SetAside]]:
    """Each judgement as a demand, which only an effective barrier has passed.

    A demand that the records hold already is not counted again. Nor is one that stands in two
    incidents of one day, as it does when an incident has a number for each of its paths.
    """
    recorded = defaultdict(list)
    for record in records:
        if record.kind == "demand":
            recorded[record.barrier, record.day, record.passed].append(record)
    demands, repeats = [], []
    judged: dict[tuple[object, ...], Record] = {}
    for incident in incidents:
        for barrier, tag, state, _, _, source, row in incident.judgements:
            if barrier not in study.content.barriers:
                continue
            passed, note = state == "effective", f"{state} in incident {incident.id}"
            demand = Record(barrier, tag, incident.day, "demand", passed, source, row, note=note)
            alike = recorded[barrier, incident.day, passed]
            same = [r for r in alike if r.tag == tag] or [r for r in alike if not (r.tag and tag)]
            first = judged.setdefault((barrier, tag, incident.day, passed), demand)
            if first is not demand:
                repeats.append(repeat_of(first.place, demand))
            elif same:
                alike.remove(same[0])
                repeats.append(repeat_of(same[0].place, demand))
            else:
                demands.append(demand)
    return demands, repeats


def root_causes(incidents: Iterable[Incident]) -> list[RootCause]:
    """Every root cause, first the one behind the most incidents. Case and spacing do not count."""
    cases = defaultdict(list)
    for incident in incidents:
        for judgement in incident.judgements:
            for text in judgement.root_causes:
                cases[code_key(text)].append((text, incident, judgement.barrier))
    causes = [
        RootCause(
            found[0][0],
            tuple(dict.fromkeys(incident.id for _, incident, _ in found)),
            tuple(dict.fromkeys(barrier for _, _, barrier in found)),
            max(incident.day for _, incident, _ in found),
        )
        for found in cases.values()
    ]
    return sorted(causes, key=lambda cause: (-len(cause.incidents), -len(cause.barriers)))


def gaps_in(study: Study, incidents: Sequence[Incident]) -> Iterator[Finding]:
    """Barriers that an incident called on but its analysis passes over, and causes not given."""
    for incident in incidents:
        first = incident.judgements[0]
        if skipped := _skipped(study, incident):
            yield Finding(
                first.source.at(first.row),
                f'incident "{incident.id}" passed {", ".join(skipped)} on its path, but does not '
                "judge them, so they have no demand from it. Add a row for each.",
            )
        for judgement in incident.judgements:
            if judgement.state != "effective" and not judgement.root_causes:
                yield Finding(
                    judgement.source.at(judgement.row),
                    f'incident "{incident.id}" finds "{judgement.barrier}" {judgement.state}, but '
                    "gives no root cause. Add what in the management system let it happen.",
                )


def _skipped(study: Study, incident: Incident) -> list[str]:
    """Those before the last barrier judged; all that remain if nothing stopped the incident."""
    path = path_of(study, incident.threat, incident.consequence)
    judged = {judgement.barrier for judgement in incident.judgements}
    if any(j.state == "effective" and j.barrier in path for j in incident.judgements):
        path = path[: max(index for index, name in enumerate(path) if name in judged)]
    return [name for name in path if name not in judged]
