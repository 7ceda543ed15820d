"""`bowtie new`."""

from pathlib import Path

from bowtie_cli.console import say


def command(folder: Path, /, *, template: str = "minimal", force: bool = False) -> None:
    """Start a study from a template.

    Parameters
    ----------
    folder
        Where to put it.
    template
        minimal, depleted-field or lined-cavern.
    force
        Replace files that are there already.
    """
    import bowtie

    study = bowtie.new(folder, template=template, force=force)
    say(f"Wrote {study}")
    say(f'Edit it, then run: bowtie assess "{study}" --out "{folder / "results"}"')
