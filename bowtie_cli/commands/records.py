"""`bowtie records`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from bowtie_cli.console import say


def command(
    study: Path,
    /,
    *,
    output: Annotated[Path, Parameter(name=("--output", "-o"))] = Path("records.xlsx"),
    force: bool = False,
) -> None:
    """Make a blank workbook for a study's barrier records and incidents.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook.
    output
        The workbook to write.
    force
        Replace the file if it exists.
    """
    import bowtie
    from reports.review.records_form import write_records_form

    say(f"Wrote {write_records_form(bowtie.load(study), output, force=force)}")
