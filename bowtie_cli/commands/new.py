"""`bowtie new`."""

from pathlib import Path

from bowtie_cli.console import say


def command(
    folder: Path, /, *, template: str = "minimal", excel: bool = False, force: bool = False
) -> None:
    """Start a study from a template.

    Parameters
    ----------
    folder
        Where to put it.
    template
        minimal, depleted-field or lined-cavern.
    excel
        Write one Excel workbook in place of YAML files.
    force
        Replace files that are there already.
    """
    import bowtie

    study = bowtie.new(folder, template=template, excel=excel, force=force)
    say(f"Wrote {study}")
    say(f'Edit it, then run: bowtie assess "{study}" --out "{folder / "results"}"')
