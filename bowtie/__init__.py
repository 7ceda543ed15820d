"""Bow-tie studies and their assessment.

`load` reads a study, `check` lists its warnings, and `assess` works out its risks.
"""

import importlib
from typing import TYPE_CHECKING, Any

from bowtie.errors import Finding, InputError

if TYPE_CHECKING:
    from bowtie.assessment import assess
    from bowtie.diff import Comparison, compare
    from bowtie.loading import load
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
    "new",
    "review_barriers",
]

# Loaded on first use, so that a command which needs no study starts quickly.
_MODULES = {
    "Assessment": "results",
    "Comparison": "diff",
    "Review": "review.results",
    "Study": "study",
    "assess": "assessment",
    "check": "quality",
    "compare": "diff",
    "load": "loading",
    "new": "template",
    "review_barriers": "review.reviewing",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'bowtie' has no attribute {name!r}")
    return getattr(importlib.import_module(f"bowtie.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
