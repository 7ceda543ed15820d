"""`bowtie convert`."""

from pathlib import Path

from bowtie_cli.console import progress, say, warn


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
    from bowtie.files.disk import refuse_existing, write_file
    from bowtie.workbook.conversion import refuse_source, save_study

    if out.suffix.lower() not in (".xlsx", ".yaml", ".yml", ".xml"):
        message = "this kind of file is not written. Use .xlsx, .yaml or .xml."
        raise bowtie.InputError.at(out, message)
    loaded = bowtie.load(study)
    for remark in loaded.document.remarks:
        warn(f"Warning: {remark}")
    if out.suffix.lower() != ".xml":
        for path in save_study(loaded, out, force=force):
            say(f"Wrote {path}")
        return

    from bowtie.openpsa import export_study

    refuse_source(loaded, out)
    if not force:
        refuse_existing(out)
    text, notes = export_study(loaded, progress=progress())
    write_file(out, text, overwrite=force)
    for line in (f"Wrote {out}", *notes):
        say(line)
