"""What this review finds to be done, and how much risk each of those things would remove."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from bowtie.review.action_list import NO_TAG, Action
from bowtie.review.alarp import Comparison
from bowtie.review.evidence import Update
from bowtie.review.incidents import Incident, root_causes
from bowtie.review.performance import Performance
from bowtie.review.references import code_key
from bowtie.review.variant import Variant
from bowtie.rounding import counted
from bowtie.schema.fields import HOURS_A_DAY
from bowtie.study import Study
from fuzzy import TFN

_TAGS_NAMED = 4


class Need(NamedTuple):
    action: Action
    latest: date | None
    """The last day on which its cause showed itself. Work finished before then did not help."""


def tag_list(tags: Sequence[str], most: int = _TAGS_NAMED) -> str:
    """
    >>> tag_list(["A", "", "C"], 2), tag_list([""])
    ('A, (no tag) and 1 more', '')
    """
    if not any(tags):
        return ""
    named = ", ".join(tag or NO_TAG for tag in tags[:most])
    return f"{named} and {len(tags) - most} more" if len(tags) > most else named


@dataclass(frozen=True)
class BarrierNeeds:
    """Each action is weighed with its own barrier in service, and the other impaired ones out."""

    evidenced: Variant
    updates: Mapping[str, Update]
    out: Collection[str]
    today: float
    as_of: date

    def of(self, barrier: Performance) -> Iterator[Need]:
        removed: float | None
        if tags := barrier.impaired_tags:
            removed = self._difference(barrier, None, None)
            yield self._need("restore", barrier, "Restore {}.", tags, removed)
        if tags := barrier.overdue_tags:
            removed = self._overdue_risk(barrier)
            yield self._need("test", barrier, "Carry out the overdue test of {}.", tags, removed)
        if (tags := barrier.silent_tags) and barrier.id in self.updates:
            verb = "Test" if barrier.test_interval else "Inspect or audit"
            text = f"{verb} {{}}, or find its records: there are none."
            yield self._need("records", barrier, text, tags, None)
        if findings := {t: h.open_finding for t, h in barrier.tags.items() if h.open_finding}:
            last = max(findings.values(), key=lambda record: record.day)
            text = f"Answer the failed {last.kind} of {{}} on {last.day}."
            yield self._need("finding", barrier, text, list(findings), None)
        if reason := _weakness(barrier, self.updates.get(barrier.id)):
            text = f"Find and remove the cause of the failures of {{}}: {reason}."
            need = self._need("improve", barrier, text, [], self._improvement(barrier))
            yield need._replace(latest=barrier.last_failure)
        yield from self._shorter_interval(barrier)

    def _shorter_interval(self, barrier: Performance) -> Iterator[Need]:
        update = self.updates.get(barrier.id)
        testing = update.testing if update else None
        equipment = self.evidenced.study.content.barriers[barrier.id].equipment
        if update and testing and equipment and testing.longest_as_evidenced is not None:
            days = math.floor(testing.longest_as_evidenced)
            if testing.longest_as_evidenced < testing.interval_kept:
                text = f"Test {{}} at least every {days} days, to meet its standard."
                if not days:
                    text = "Redesign {}: no test interval is short enough to meet its standard."
                tested = testing.rate.map(lambda r: equipment.average(r, days * HOURS_A_DAY))
                removed = self._difference(barrier, update.evidenced, tested) if days else None
                yield self._need("interval", barrier, text, [], removed)._replace(latest=None)

    def _need(
        self, kind: str, barrier: Performance, text: str, tags: list[str], removed: float | None
    ) -> Need:
        subject = f"{barrier.name} ({tag_list(tags)})" if any(tags) else barrier.name
        owner = self.evidenced.study.content.barriers[barrier.id].owner
        name, text = f"{kind}:{barrier.id}", text.replace("{}", subject)
        return Need(Action(name, text, barrier.id, tuple(tags), removed, owner), self.as_of)

    def _overdue_risk(self, barrier: Performance) -> float | None:
        """Hidden failures gather in step with the time since the last test."""
        tested = [barrier.tags[tag].last_test for tag in barrier.overdue_tags]
        update, oldest = self.updates.get(barrier.id), min(filter(None, tested), default=None)
        if update is None or oldest is None or barrier.test_interval is None:
            return None
        intervals = max(1.0, (self.as_of - oldest).days / barrier.test_interval.days)
        aged = update.evidenced.map(lambda vertex: min(1.0, vertex * intervals))
        return self._difference(barrier, aged, None)

    def _improvement(self, barrier: Performance) -> float | None:
        """From its evidenced value to the better of its design and its standard."""
        if (update := self.updates.get(barrier.id)) is None:
            return None
        standard = TFN.crisp(1.0 if barrier.standard is None else barrier.standard)
        target = TFN(*map(min, update.evidenced, update.designed, standard))
        return self._difference(barrier, update.evidenced, target)

    def _difference(self, barrier: Performance, worse: TFN | None, better: TFN | None) -> float:
        """None is, for `worse`, the barrier as it stands today, and for `better`, as evidenced."""
        if barrier.id not in self.updates:
            return 0.0
        before = self.today if worse is None else self._total(barrier.id, worse)
        return max(0.0, before - self._total(barrier.id, better))

    def _total(self, name: str, failure: TFN | None) -> float:
        variant = self.evidenced.with_own_failure(name, failure) if failure else self.evidenced
        return variant.picture(set(self.out) - {name}).total_risk


def _weakness(barrier: Performance, update: Update | None) -> str:
    count = f"{barrier.failures} in {counted(barrier.trials, 'trial')}"
    fraction = barrier.tally.fraction or 0
    if barrier.verdict == "fails":
        return f"{count} is above its standard of {barrier.standard:g}"
    if barrier.worse_than_designed:
        return f"{count} is more than the study assumes"
    if barrier.direction == "worsening":
        return f"{count}, and they are becoming more frequent"
    if barrier.standard is not None and fraction > barrier.standard:
        return f"{count} suggests, but does not prove, that it misses its standard"
    if barrier.failures and update and update.evidenced.peak > update.designed.upper:
        return f"{count} suggests, but does not prove, that it is worse than the study assumes"
    return ""


def incident_needs(study: Study, incidents: Sequence[Incident]) -> Iterator[Need]:
    """One for each barrier that was not effective, and one for each root cause that recurs."""
    barriers = study.content.barriers
    for incident in incidents:
        for each in {j.barrier: j for j in incident.judgements if j.state != "effective"}.values():
            known = barriers.get(each.barrier)
            name = (known and known.name) or each.barrier
            cause = "; ".join(each.root_causes) or "its root cause is still to be found"
            text = f"Follow up incident {incident.id}, in which {name} was {each.state}: {cause}."
            text = text.replace(f"{name} was failed", f"{name} failed").replace("..", ".")
            action = Action(
                f"incident:{incident.id}:{each.barrier}",
                text,
                each.barrier if known else "",
                owner=known.owner if known else "",
            )
            yield Need(action, incident.day)
    for root in root_causes(incidents):
        if root.recurs:
            text = (
                f'Remove the root cause "{root.text}", found behind '
                f"{counted(len(root.barriers), 'barrier')} in "
                f"{counted(len(root.incidents), 'incident')}."
            )
            yield Need(Action(f"cause:{code_key(root.text)}", text), root.latest)


def proposal_needs(proposals: Iterable[Comparison]) -> Iterator[Need]:
    """The proposals that remove risk, unless their cost is shown to be disproportionate."""
    for each in proposals:
        if each.verdict != "disproportionate" and each.risk_removed > 0:
            verb = "Put in place" if each.verdict == "justified" else "Decide on"
            text = f"{verb} the proposal: {each.name}."
            action = Action(f"proposal:{each.id}", text, "", (), each.risk_removed, each.owner)
            yield Need(action, None)
