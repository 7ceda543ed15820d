"""The ways in which a consequence can turn out, and what each of them is judged by."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from bowtie.study import Node, Study
from bowtie.values import Values
from fuzzy import TFN

VERDICTS = ("tolerable", "unproven", "intolerable")
_ROUNDING = 1e-9  # .1 × .1 × .01 is within a limit of 1e-4, whatever floating point says


@dataclass(frozen=True)
class Harm:
    """A consequence at one severity, in one category."""

    consequence: str
    name: str
    category: str | None
    """None if the consequence has a single severity."""
    severity: TFN
    limit: float | None
    """The tolerable frequency, if the study sets one."""
    weight: float | None
    """What its frequency is multiplied by in the total risk; None on the index basis."""
    failed: tuple[str, ...]
    """The recovery barriers that have all failed."""
    softened_by: tuple[str, ...]
    """The barriers of which at least one has held. Empty for the full severity."""

    @property
    def id(self) -> str:
        """`fire`, `fire/people`, or `fire/people/deluge` if the deluge softens it."""
        return "/".join(filter(None, (self.consequence, self.category, "+".join(self.softened_by))))

    @property
    def label(self) -> str:
        """The name, with what tells this outcome from the consequence's others."""
        softened = f"softened by {' or '.join(self.softened_by)}" if self.softened_by else ""
        notes = ", ".join(filter(None, (self.category, softened)))
        return f"{self.name} ({notes})" if notes else self.name

    @property
    def severity_rating(self) -> int:
        return severity_rating(self.severity)

    def verdict_on(self, frequency: TFN | None) -> str | None:
        """Tolerable if even the upper end is within the limit, intolerable if even the lower end
        is above it, else unproven. None if there is no limit."""
        if frequency is None or self.limit is None:
            return None
        limit = self.limit * (1 + _ROUNDING)
        return VERDICTS[(frequency.upper > limit) + (frequency.lower > limit)]


def severity_rating(severity: TFN) -> int:
    """The severity's peak, rounded up to a rating from 1 to 5."""
    return math.ceil(4 * severity.peak - _ROUNDING) + 1


def harms(study: Study, values: Values, without: Collection[str] = ()) -> Iterator[Harm]:
    """Each consequence at its full severity, and at each severity that a barrier reduces it to.

    If several softening barriers hold, the mildest of their severities applies.
    """
    content = study.content
    all_have_limits = all(
        content.tolerable_frequency(severity_rating(severity), category)
        for by_category in values.severities.values()
        for category, severity in by_category.items()
    )
    for name, consequence in content.consequences.items():
        title = study.name(Node("consequence", name))
        softening = [b for b in consequence.reduced_severity if b not in without]
        for category, full in values.severities[name, None].items():
            failed = tuple(b for b in consequence.barriers if b not in consequence.reduced_severity)
            reduced = {b: values.severities[name, b].get(category, full) for b in softening}
            for holding, severity in _levels(full, reduced):
                limit = weight = None
                if content.basis == "probability":
                    rating = severity_rating(severity)
                    limit = content.tolerable_frequency(rating, category)
                    weight = 1 / limit if limit and all_have_limits else 10.0 ** (rating - 5)
                yield Harm(name, title, category, severity, limit, weight, failed, holding)
                failed += holding


def _levels(full: TFN, reduced: dict[str, TFN]) -> Iterator[tuple[tuple[str, ...], TFN]]:
    """The barriers that bring about each lower severity, mildest first, then the full one.

    Outcomes of one rating share one limit, so they are one outcome, with the worse severity.
    """
    for rating in range(1, severity_rating(full)):
        group = {
            b: severity for b, severity in reduced.items() if severity_rating(severity) == rating
        }
        if group:
            yield tuple(group), TFN(*map(max, zip(*group.values(), strict=True)))
    yield (), full
