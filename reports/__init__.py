"""Diagrams, plots and documents.

`write_results` fills a folder as `bowtie assess --out` does; `write_report` writes the report.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reports.writing import write_report, write_results

__all__ = ["write_report", "write_results"]

# Loaded on first use, so that a diagram does not pay for a report's libraries.
_MODULES = {"write_report": "writing", "write_results": "writing"}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'reports' has no attribute {name!r}")
    return getattr(importlib.import_module(f"reports.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
