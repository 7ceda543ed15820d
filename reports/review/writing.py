"""Writes all the results of a review into a folder."""

import json
from os import PathLike
from pathlib import Path

from bowtie.files.output_folder import write_outputs
from bowtie.review.results import Review
from reports.document import Report
from reports.document.html import html_text
from reports.review.chapter import review_blocks
from reports.review.workbook import review_workbook


def write_review(review: Review, folder: str | PathLike[str], *, force: bool = False) -> list[Path]:
    """Write review.html, review.xlsx and review.json. A file that a user changed needs `force`."""
    study = review.study
    report = Report(
        f"Barrier review as of {review.as_of}",
        review_blocks(review, standalone=True),
        subtitle=study.title,
        facts=[("Hazard", study.content.hazard), ("Top event", study.content.top_event)],
    )
    files: dict[str, str | bytes] = {
        "review.html": html_text(report, template="review/page.html"),
        "review.xlsx": review_workbook(review),
        "review.json": json.dumps(review.to_dict(), allow_nan=False),
    }
    return write_outputs(Path(folder), files, force=force)
