"""`bowtie review`."""

from pathlib import Path
from typing import Literal

from bowtie.errors import InputError
from bowtie_cli.console import print_json, progress, say, warn


def command(
    study: Path,
    /,
    *records: Path,
    as_of: str,
    out: Path | None = None,
    json: bool = False,
    actions: Path | None = None,
    since: str | None = None,
    without: tuple[str, ...] = (),
    dates: Literal["day-first", "month-first"] | None = None,
    seed: int | None = None,
    strict: bool = False,
    force: bool = False,
) -> int:
    """Judge the barriers by their records, and show what that does to the risk.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook.
    records
        Workbooks or CSV files of records and incidents, or folders of them.
    as_of
        The day of the review, as in 2025-12-31.
    out
        A folder for the HTML report, the workbook and the JSON.
    json
        Print all results as JSON in place of the summary.
    actions
        The workbook of the last review, whose actions are carried on.
    since
        Count only the trials from this day on. Earlier records still decide the state.
    without
        The id of a barrier that you want to take out of service. May be repeated.
    dates
        How to read a date such as 01/02/2025.
    seed
        For the sampling of structural leaves, in place of the study's own.
    strict
        Exit with 1 if a critical barrier is impaired, overdue or failing, or if the answer to
        --without is no.
    force
        Replace files in the folder even if you changed them.
    """
    import bowtie
    from bowtie.review.reviewing import review_barriers
    from bowtie_cli.review_summary import print_review

    if not records:
        message = "Name a file of records after the study. `bowtie records` makes a blank one."
        raise InputError.at("", message)
    review = review_barriers(
        bowtie.load(study),
        records,
        as_of,
        actions=actions,
        since=since,
        without=without,
        dates=dates,
        seed=seed,
        progress=progress(),
    )
    written = []
    if out is not None:
        from reports.review.writing import write_review

        written = write_review(review, out, force=force)
    if json:
        print_json(review.to_dict())
    else:
        print_review(review)
    for warning in review.warnings:
        warn(f"Warning: {warning}")
    for path in written:
        (warn if json else say)(f"Wrote {path}")
    refused = review.outage is not None and review.outage.answer == "no"
    return int(strict and (bool(review.critical_faults) or refused))
