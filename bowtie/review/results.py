"""What a review finds. It is frozen, and a report only reads it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from bowtie.errors import Finding
from bowtie.results import RiskPicture
from bowtie.review.action_list import Action
from bowtie.review.alarp import Comparison
from bowtie.review.evidence import Update
from bowtie.review.incidents import Incident, RootCause, root_causes
from bowtie.review.performance import Performance, Window
from bowtie.review.records import REASONS, SetAside
from bowtie.review.risk import BareLine, Outage, bare_lines
from bowtie.study import Study


@dataclass(frozen=True, repr=False)
class Review:
    """The barriers of a study on one day, by their records."""

    study: Study
    window: Window
    barriers: Mapping[str, Performance]
    """Every barrier of the study, first those that need attention."""
    updates: Mapping[str, Update]
    """For the barriers in use."""
    designed: RiskPicture
    evidenced: RiskPicture
    today: RiskPicture
    """As evidenced, with the impaired barriers out."""
    risk_if_lost: Mapping[str, float]
    """Today's total risk with each barrier out as well."""
    outage: Outage | None
    actions: tuple[Action, ...]
    proposals: tuple[Comparison, ...]
    incidents: tuple[Incident, ...]
    rows: int
    set_aside: tuple[SetAside, ...]
    checksums: Mapping[str, str]
    """SHA-256 of each file of records, incidents or actions."""
    warnings: tuple[Finding, ...]

    @property
    def as_of(self) -> date:
        return self.window.last

    @property
    def out(self) -> tuple[str, ...]:
        """The barriers that are impaired today."""
        return tuple(name for name, each in self.barriers.items() if each.state == "impaired")

    @property
    def bare_lines(self) -> tuple[BareLine, ...]:
        return bare_lines(self.study, self.out)

    @property
    def pictures(self) -> dict[str, RiskPicture]:
        """`designed`, `evidenced`, `today` and, if it was asked for, `without`."""
        asked = {"without": self.outage.picture} if self.outage else {}
        return {"designed": self.designed, "evidenced": self.evidenced, "today": self.today} | asked

    def share_removed(self, risk_removed: float | None) -> float | None:
        """As a share of today's total risk."""
        today = self.today.total_risk
        return risk_removed / today if today and risk_removed is not None else None

    @property
    def root_causes(self) -> list[RootCause]:
        return root_causes(self.incidents)

    @property
    def row_counts(self) -> dict[str, int]:
        """The rows `read` are those `used` and those set aside for each reason."""
        reasons = Counter(row.reason for row in self.set_aside)
        counts = {"read": self.rows, "used": self.rows - len(self.set_aside)}
        return counts | {reason: reasons[reason] for reason in REASONS}

    @property
    def critical_faults(self) -> dict[str, list[str]]:
        """The critical barriers that are impaired, overdue or failing, and which of these."""
        return {n: b.faults for n, b in self.barriers.items() if b.is_critical and b.faults}

    def to_dict(self) -> dict[str, Any]:
        """The document that `bowtie review --json` prints."""
        from bowtie.review.results_json import review_json

        return review_json(self)

    def __repr__(self) -> str:
        return f"<Review of {self.study.title!r} as of {self.as_of}>"
