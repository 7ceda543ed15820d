"""`bowtie convert`."""

from pathlib import Path

from bowtie_cli.console import say


def command(study: Path, out: Path, /, *, force: bool = False) -> None:
    """Turn a study or a flat register into a workbook, into YAML, or into Open-PSA.

    Parameters
    ----------
    study
        The study as YAML or as a workbook, or a register as .xlsx, .xls, .ods, CSV or TSV.
    out
        The file to write: .xlsx, .yaml, or .xml for Open-PSA.
    force
        Replace the file if it is there already.
    """
    import bowtie
    from bowtie.workbook import save_study

    if out.suffix.lower() not in (".xlsx", ".yaml", ".yml", ".xml"):
        raise bowtie.InputError.at(
            out, "this kind of file is not written. Use .xlsx, .yaml or .xml."
        )
    loaded = bowtie.load(study)
    for path in save_study(loaded, out, force=force):
        say(f"Wrote {path}")
