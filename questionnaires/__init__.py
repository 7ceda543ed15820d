"""Delphi rounds: workbooks out, answers in, their statistics, and the changes to the study.

`issue` writes a round's workbooks and `collect` reads the returns. `plan` works out what they
change in the study, and `apply` writes that. `analyse` reads a survey tool's export.
"""

from typing import TYPE_CHECKING

from bowtie.lazy import lazily

if TYPE_CHECKING:
    from questionnaires.applying import Update, apply, plan
    from questionnaires.collecting import collect
    from questionnaires.issuing import Mailing, issue
    from questionnaires.round_result import RoundResult
    from questionnaires.survey import Survey, analyse

__all__ = [
    "Mailing",
    "RoundResult",
    "Survey",
    "Update",
    "analyse",
    "apply",
    "collect",
    "issue",
    "plan",
]

__getattr__ = lazily(
    __name__,
    {
        "applying": "Update apply plan",
        "collecting": "collect",
        "issuing": "Mailing issue",
        "round_result": "RoundResult",
        "survey": "Survey analyse",
    },
)


def __dir__() -> list[str]:
    return __all__
