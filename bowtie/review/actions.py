"""Joins what a review finds with the action list of the last one: plan, do, check, act."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import count

from bowtie.review.action_list import Action
from bowtie.review.needs import Need
from bowtie.review.performance import Performance
from bowtie.review.references import code_key

DAYS_ALLOWED = {
    "restore": 7,
    "test": 30,
    "finding": 30,
    "records": 90,
    "improve": 90,
    "interval": 90,
}
"""The due date that a new action starts with, by its kind."""
USUAL_DAYS_ALLOWED = 180
UNCONFIRMED = "These records do not show that it was done."

_CONDITIONS = ("restore", "test", "records", "finding")
"""Kinds of action whose cause, if it is found at all, still holds on the day of the review."""
_ORDER = {"plan": 0, "do": 0, "check": 1, "act": 2}


def action_list(
    needs: Iterable[Need],
    earlier: Sequence[Action],
    barriers: Mapping[str, Performance],
    risk_if_lost: Mapping[str, float],
    as_of: date,
) -> tuple[Action, ...]:
    """Open actions first, by the risk that they remove. Where that is unknown, by the risk that
    rests on their barrier. No earlier action is ever dropped."""
    carried = by_id(earlier, as_of)
    actions = [_found(need, carried.pop(need.action.id, None), as_of) for need in needs]
    actions += [_not_found(action, barriers.get(action.barrier)) for action in carried.values()]
    return tuple(
        sorted(
            actions,
            key=lambda a: (
                _ORDER[a.stage],
                -(a.risk_removed or 0),
                -risk_if_lost.get(a.barrier, 0),
            ),
        )
    )


def by_id(actions: Sequence[Action], as_of: date) -> dict[str, Action]:
    """Of several lists, the later one counts. A user's own action gets its id here."""
    found = {a.id: a for a in sorted(actions, key=lambda a: a.last_seen or date.min) if a.id}
    ids_by_text = {action.text: name for name, action in found.items()}
    free_ids = (name for number in count(1) if (name := f"own:{number}") not in found)
    for action in (action for action in actions if not action.id):
        name = ids_by_text.pop(action.text, "") or next(free_ids)
        found.setdefault(name, replace(action, id=name, raised=action.raised or as_of))
    return found


def _found(need: Need, earlier: Action | None, as_of: date) -> Action:
    days = DAYS_ALLOWED.get(need.action.kind, USUAL_DAYS_ALLOWED)
    new = replace(need.action, due=as_of + timedelta(days), raised=as_of, last_seen=as_of)
    if earlier is None:
        return new
    new = replace(
        new,
        owner=earlier.owner or new.owner,
        notes=earlier.notes,
        other_columns=earlier.other_columns,
    )
    finished = earlier.done_on or earlier.last_seen or as_of
    persists = need.latest is not None and need.latest > finished
    if earlier.status == "closed" and (persists or new.kind in _CONDITIONS):
        return replace(new, remark="Opened again: it was closed, but the records show it anew.")
    before, now = (set(map(code_key, action.tags)) for action in (earlier, new))
    if before and now - before and (earlier.status == "rejected" or now.isdisjoint(before)):
        return replace(new, remark="Opened anew: it now concerns other tags.")
    new = replace(new, due=earlier.due or new.due, raised=earlier.raised or as_of)
    if earlier.status == "done" and persists:
        return replace(
            new, remark="Opened again: it was marked done, but the records still show it."
        )
    remark = "It was rejected, and its cause remains." if earlier.status == "rejected" else ""
    return replace(new, status=earlier.status, done_on=earlier.done_on, remark=remark)


def _not_found(action: Action, barrier: Performance | None) -> Action:
    """Only records close an action. Its cause also vanishes when a file is left out."""
    if action.stage == "act" or action.kind not in DAYS_ALLOWED:
        return action
    if barrier and _is_confirmed(action, barrier):
        return replace(action, status="closed", remark="Closed: the records confirm it.")
    return replace(action, remark=UNCONFIRMED)


def _is_confirmed(action: Action, barrier: Performance) -> bool:
    seen = action.last_seen or action.raised or date.min
    if action.kind == "records":
        return barrier.last_record is not None
    if action.kind in ("improve", "interval"):
        # A few passes do not outweigh the failures in a file that was left out.
        reaches_back = barrier.first_trial is not None and barrier.first_trial <= seen
        is_newer = barrier.last_record is not None and barrier.last_record > seen
        return is_newer and (reaches_back or barrier.verdict == "meets")
    histories = {code_key(tag): history for tag, history in barrier.tags.items()}
    for tag in action.tags or ("",):
        history = histories.get(code_key(tag))
        if history is None:
            return False
        # A test is recent enough, or the tag would be overdue. The others may be old ones.
        day, earliest = {
            "restore": (history.last_restored, seen),
            "finding": (history.last_answer, seen),
            "test": (history.last_test, date.min),
        }[action.kind]
        if history.state != "retired" and not (day and day >= earliest):
            return False
    return True
