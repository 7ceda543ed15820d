"""Delphi rounds: workbooks out, answers in, their statistics, and the changes to the study.

`issue` writes a round's workbooks and `collect` reads the returns. `plan` works out what they
change in the study, and `apply` writes that. `analyse` reads a survey tool's export.
"""

import importlib
from typing import TYPE_CHECKING, Any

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

# Loaded on first use, so that each step pays only for its own libraries.
_MODULES = {
    **dict.fromkeys(("Update", "apply", "plan"), "applying"),
    **dict.fromkeys(("Mailing", "issue"), "issuing"),
    **dict.fromkeys(("Survey", "analyse"), "survey"),
    "RoundResult": "round_result",
    "collect": "collecting",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'questionnaires' has no attribute {name!r}")
    return getattr(importlib.import_module(f"questionnaires.{_MODULES[name]}"), name)
