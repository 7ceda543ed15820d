"""Diagrams, plots and documents.

`write_results` fills a folder as `bowtie assess --out` does; `write_report` writes the report.
"""

from typing import TYPE_CHECKING

from bowtie.lazy import lazily

if TYPE_CHECKING:
    from reports.delphi.round_report import write_round_report
    from reports.review.records_form import write_records_form
    from reports.review.writing import write_review
    from reports.writing import write_report, write_results

__all__ = [
    "write_records_form",
    "write_report",
    "write_results",
    "write_review",
    "write_round_report",
]

__getattr__ = lazily(
    __name__,
    {
        "delphi.round_report": "write_round_report",
        "review.records_form": "write_records_form",
        "review.writing": "write_review",
        "writing": "write_report write_results",
    },
)


def __dir__() -> list[str]:
    return __all__
