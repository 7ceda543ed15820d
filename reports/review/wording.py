"""A review's findings in words, the same on the terminal, in the report and in the workbook."""

import heapq

from bowtie.review.action_list import Action
from bowtie.review.alarp import Comparison
from bowtie.review.performance import Performance
from bowtie.review.records import REASONS, SetAside
from bowtie.review.results import Review
from bowtie.review.risk import BareLine
from bowtie.review.service import LONGEST_INTERVAL_DAYS
from bowtie.review.statistics import Tally
from bowtie.rounding import rounded

PICTURES = {
    "designed": "As designed",
    "evidenced": "As evidenced",
    "today": "Today",
    "without": "If taken out",
}
DIRECTIONS = {"worsening": "worsening", "improving": "improving", "none": "no clear trend"}
_ALARP = {
    "justified": "justified",
    "borderline": "borderline",
    "disproportionate": "disproportionate",
    "risk_intolerable": "cost is no argument: the risk is above its limit",
    None: "not judged",
}


def state(word: str) -> str:
    return word.replace("_", " ")


def verdict(barrier: Performance) -> str:
    if barrier.verdict:
        return barrier.verdict
    return "worse than designed" if barrier.is_failing else "no limit for trials"


def percent(share: float | None) -> str:
    """
    >>> [percent(share) for share in (None, 0, 0.00004, 0.0123, 0.9996, 1)]
    ['', '0%', '<0.1%', '1.2%', '>99%', '100%']
    """
    if share is None:
        return ""
    if 0 < share < 0.001 or 0.995 <= share < 1:
        return "<0.1%" if share < 0.5 else ">99%"
    return f"{rounded(100 * share)}%"


def interval(tally: Tally) -> str:
    return " to ".join(map(percent, tally.interval)) if tally.trials else ""


def money(amount: float | None) -> str:
    return "" if amount is None else f"{float(f'{amount:.3g}'):,.0f}"


def longest(days: float | None) -> str:
    """A test interval, rounded down."""
    if days is None:
        return "no standard"
    if days >= LONGEST_INTERVAL_DAYS:
        return "over 100 years"
    return f"{int(days):,} days" if days >= 1 else "none is short enough"


def bare_line(bare: BareLine) -> str:
    return f"{bare.name} ({bare.line.kind}; out: {', '.join(bare.barriers)})"


def critical_faults(review: Review) -> list[str]:
    faults = review.critical_faults.items()
    return [f"{review.barriers[name].name} is {' and '.join(words)}." for name, words in faults]


def outage_question(review: Review) -> str:
    names = [
        review.barriers[name].name for name in (review.outage.barriers if review.outage else ())
    ]
    return f"May {' and '.join(names)} be taken out of service?"


def growth(review: Review, total: float) -> str:
    """A total risk as a multiple of the design's."""
    designed = review.designed.total_risk
    return f"x {rounded(total / designed, 3)}" if designed else ""


def status(review: Review, action: Action) -> str:
    return f"{action.status}, late" if action.is_late(review.as_of) else action.status


def alarp(proposal: Comparison) -> str:
    return _ALARP[proposal.verdict]


def cost_ratio(proposal: Comparison) -> str:
    return f"costs {rounded(proposal.ratio)} times the harm averted" if proposal.ratio else ""


def worst_set_aside(review: Review, most: int) -> list[SetAside]:
    """Failures and impairments first, and last the rows that the study means to ignore."""
    reasons = list(REASONS)

    def order(row: SetAside) -> tuple[bool, int, bool]:
        return not row.is_fault, reasons.index(row.reason), not row.remark

    return heapq.nsmallest(most, review.set_aside, key=order)


def uncounted_faults(review: Review) -> str:
    """Of failures and impairments that are in no figure; empty if there are none."""
    reasons = [row.reason for row in review.set_aside if row.is_fault]
    counts = [
        f"{reasons.count(key):,} {words}"
        for key, words in REASONS.items()
        if key in reasons and key != "duplicate"
    ]
    return ", ".join(counts)


def rows(review: Review) -> str:
    counts = review.row_counts
    aside = [f"{counts[key]:,} {words}" for key, words in REASONS.items() if counts[key]]
    rest = f"Set aside: {', '.join(aside)}." if aside else "None is set aside."
    return f"Of {counts['read']:,} rows read, {counts['used']:,} are used. {rest}"


def basis(review: Review) -> str:
    if review.study.content.basis == "index":
        return "Basis: index. The figures compare options and are not probabilities."
    return "Basis: probability. Frequencies are times a year."
