"""An assessment's files."""

import json
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from bowtie.diff import compare
from bowtie.files.disk import refuse_existing, write_file
from bowtie.files.output_folder import write_outputs
from bowtie.results import Assessment
from bowtie.study import Study
from bowtie.values import Progress
from reports.document import format_of, render
from reports.permit.chapters import permit_report
from reports.permit.diagrams import paper_diagrams, screen_diagram
from reports.permit.explorer import explorer_html

if TYPE_CHECKING:
    from bowtie.review.results import Review


def write_results(
    assessment: Assessment,
    folder: str | PathLike[str],
    *,
    force: bool = False,
    progress: Progress | None = None,
) -> list[Path]:
    """Write the diagram, the HTML report, the workbook and the JSON, and return their paths.

    Files from an earlier run are replaced. One that a user made or changed needs `force`.
    """
    from reports.results_workbook import results_workbook

    diagram = screen_diagram(assessment)
    report = permit_report(assessment, [diagram], progress=progress)
    files: dict[str, str | bytes] = {
        "bowtie.svg": diagram.svg,
        "report.html": explorer_html(report, assessment),
        "results.json": json.dumps(assessment.to_dict(), indent=1, allow_nan=False) + "\n",
        "results.xlsx": results_workbook(assessment),
    }
    return write_outputs(Path(folder), files, force=force)


def write_report(
    assessment: Assessment,
    path: str | PathLike[str],
    *,
    previous: Study | None = None,
    review: "Review | None" = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Path:
    """Write the permit report as PDF, Word or HTML, by the extension of `path`.

    A `previous` revision adds a chapter on the changes, and a `review` one on the barriers.
    """
    path = Path(path)
    format = format_of(path)
    if not force:
        refuse_existing(path)
    diagrams = [screen_diagram(assessment)] if format == "html" else paper_diagrams(assessment)
    comparison = compare(previous, assessment, progress=progress) if previous else None
    report = permit_report(assessment, diagrams, comparison, review, progress)
    if progress:
        progress("setting the pages")
    content = explorer_html(report, assessment) if format == "html" else render(report, format)
    write_file(path, content, overwrite=force)
    return path
