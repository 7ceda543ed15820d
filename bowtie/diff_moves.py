"""How each outcome moved from one revision to another."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

from bowtie.diff_edits import number_text
from bowtie.results import Outcome, RiskPicture
from bowtie.rounding import rounded

_OUTCOMES_NAMED = 3


class Move(NamedTuple):
    """An outcome in two revisions. None stands for the one that lacks it."""

    old: Outcome | None
    new: Outcome | None

    @property
    def outcome(self) -> Outcome:
        return next(outcome for outcome in (self.new, self.old) if outcome)

    @property
    def factor(self) -> float | None:
        """The new peak over the old one, if both are frequencies or both are indices."""
        if not (self.old and self.new) or (self.old.frequency is None) != (
            self.new.frequency is None
        ):
            return None
        factor = self.new.figure.peak / (self.old.figure.peak or math.nan)
        return factor if math.isfinite(factor) else None

    @property
    def words(self) -> str:
        """What happened to it, or "" if nothing did."""
        old, new = self
        if old is None or new is None:
            return "new" if new else "gone"
        parts = []
        if not _same([old.figure.peak], [new.figure.peak]):
            parts.append(_peak_moved(self.factor))
        elif not _same(old.figure, new.figure):
            parts.append("range changed")
        if old.severity_rating != new.severity_rating:
            parts.append(f"severity {old.severity_rating} to {new.severity_rating}")
        elif not _same(old.severity, new.severity):
            parts.append("severity score changed")
        if old.limit != new.limit:
            parts.append(f"limit now {number_text(new.limit) if new.limit else 'none'}")
        if old.verdict != new.verdict:
            parts.append(f"now {new.verdict or 'without a verdict'}")
        if not parts and not _same(old.risk, new.risk):
            parts.append("risk score changed")
        return ", ".join(parts)


def moves_between(before: RiskPicture, after: RiskPicture) -> tuple[Move, ...]:
    old, new = ({outcome.id: outcome for outcome in p.outcomes} for p in (before, after))
    return tuple(Move(old.get(name), new.get(name)) for name in new | old)


def in_words(moves: tuple[Move, ...]) -> str:
    groups = defaultdict(list)
    for move in moves:
        if move.words:
            groups[move.words].append(move.outcome.label)
    lines = []
    for words, labels in groups.items():
        rest = len(labels) - _OUTCOMES_NAMED
        which = "; ".join(labels[:_OUTCOMES_NAMED]) + f"; and {rest} more" * (rest > 0)
        lines.append(f"{words}: {'every outcome' if len(labels) == len(moves) > 1 else which}")
    return "\n".join(lines) or "none"


def _same(first: Any, second: Any) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-9) for a, b in zip(first, second, strict=True))


def _peak_moved(factor: float | None) -> str:
    """With enough digits to tell the factor from 1.

    >>> [_peak_moved(factor) for factor in (2.34, 1.04, 1.001)]
    ['peak x 2.3', 'peak x 1.04', 'peak within 0.5 %']
    """
    if factor is None:
        return "peak changed"
    if abs(factor - 1) <= 0.005:
        return "peak within 0.5 %"
    return f"peak x {rounded(factor, 3 if 1 < factor < 1.1 else 2)}"


def moves_json(moves: tuple[Move, ...]) -> dict[str, Any]:
    def side(outcome: Outcome | None) -> dict[str, Any] | None:
        if outcome is None:
            return None
        return {
            "figure": list(outcome.figure),
            "severity_rating": outcome.severity_rating,
            "level": outcome.level,
            "verdict": outcome.verdict,
        }

    return {
        move.outcome.id: {"old": side(move.old), "new": side(move.new), "factor": move.factor}
        for move in moves
    }
