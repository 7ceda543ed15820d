"""`bowtie assess`."""

from pathlib import Path

from bowtie_cli.console import print_json, progress, say, warn


def command(
    study: Path,
    /,
    *,
    out: Path | None = None,
    json: bool = False,
    without: tuple[str, ...] = (),
    seed: int | None = None,
    strict: bool = False,
    force: bool = False,
) -> int:
    """Work out a study's risks, and rank and judge them.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook.
    out
        A folder for the diagram, the HTML report, the results workbook and the JSON.
    json
        Print all results as JSON in place of the summary.
    without
        The id of a barrier to take out of service. May be repeated.
    seed
        For the sampling of structural leaves, in place of the study's own.
    strict
        Exit with 1 unless the verdict is tolerable.
    force
        Replace files in the folder even if you changed them.
    """
    import bowtie
    from bowtie_cli.summary import print_summary

    assessment = bowtie.assess(bowtie.load(study), seed=seed, without=without, progress=progress())
    written = []
    if out is not None:
        import reports

        written = reports.write_results(assessment, out, force=force, progress=progress())
    if json:
        print_json(assessment.to_dict())
    else:
        print_summary(assessment)
    for warning in assessment.warnings:
        warn(f"Warning: {warning}")
    for path in written:
        (warn if json else say)(f"Wrote {path}")
    return int(strict and assessment.verdict != "tolerable")
