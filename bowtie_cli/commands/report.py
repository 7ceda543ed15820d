"""`bowtie report`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from bowtie_cli.console import progress, say, warn


def command(
    study: Path,
    /,
    *,
    output: Annotated[tuple[Path, ...], Parameter(name=["--output", "-o"])],
    previous: Path | None = None,
    records: tuple[Path, ...] = (),
    as_of: str | None = None,
    actions: Path | None = None,
    since: str | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    seed: int | None = None,
    force: bool = False,
) -> None:
    """Write the report for a permit application, as PDF, Word or HTML.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook.
    output
        The file to write: .pdf, .docx or .html. May be repeated.
    previous
        An earlier revision of the study. Adds a chapter on what changed.
    records
        A file or folder of barrier records. Adds the barrier review. May be repeated.
    as_of
        The day of that review, as in 2025-12-31.
    actions
        The workbook of the last review, whose actions are carried on.
    since
        Count only the trials from this day on.
    dates
        How to read a date such as 01/02/2025 in the records.
    seed
        For the sampling of structural leaves, in place of the study's own.
    force
        Replace the file if it exists.
    """
    import bowtie
    import reports
    from bowtie.files.disk import refuse_existing
    from reports.document import format_of

    if bool(records) != bool(as_of) or (not records and (actions or since or dates)):
        message = "A barrier review needs both --records FILE and --as-of DATE. Give both, or none."
        raise bowtie.InputError.at("", message)
    for path in output:
        format_of(path)
    if not force:
        refuse_existing(*output)
    current, review = bowtie.load(study), None
    earlier = bowtie.load(previous) if previous else None
    if as_of:
        from bowtie.review.reviewing import review_barriers

        review = review_barriers(
            current,
            records,
            as_of,
            actions=actions,
            since=since,
            dates=dates,
            seed=seed,
            progress=progress(),
        )
    assessment = bowtie.assess(current, seed=seed, progress=progress())
    for warning in dict.fromkeys([*assessment.warnings, *(review.warnings if review else ())]):
        warn(f"Warning: {warning}")
    for path in dict.fromkeys(output):
        reports.write_report(
            assessment, path, previous=earlier, review=review, force=force, progress=progress()
        )
        say(f"Wrote {path}")
