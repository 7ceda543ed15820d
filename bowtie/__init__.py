"""Bow-tie studies and their assessment.

`load` reads a study, `check` lists its warnings, and `assess` works out its risks.
"""

from typing import TYPE_CHECKING

from bowtie.errors import Finding, InputError
from bowtie.lazy import lazily

if TYPE_CHECKING:
    from bowtie.assessment import assess
    from bowtie.diff import Comparison, compare
    from bowtie.loading import load
    from bowtie.problem_file import load_problem
    from bowtie.quality import check
    from bowtie.results import Assessment
    from bowtie.review.results import Review
    from bowtie.review.reviewing import review_barriers
    from bowtie.study import Study
    from bowtie.template import new

__all__ = [
    "Assessment",
    "Comparison",
    "Finding",
    "InputError",
    "Review",
    "Study",
    "assess",
    "check",
    "compare",
    "load",
    "load_problem",
    "new",
    "review_barriers",
]

__getattr__ = lazily(
    __name__,
    {
        "assessment": "assess",
        "diff": "Comparison compare",
        "loading": "load",
        "problem_file": "load_problem",
        "quality": "check",
        "results": "Assessment",
        "review.results": "Review",
        "review.reviewing": "review_barriers",
        "study": "Study",
        "template": "new",
    },
)


def __dir__() -> list[str]:
    return __all__
