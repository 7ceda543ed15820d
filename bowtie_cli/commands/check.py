"""`bowtie check`."""

from dataclasses import asdict
from pathlib import Path

from bowtie.rounding import counted
from bowtie_cli.console import print_json, say, warn


def command(study: Path, /, *, json: bool = False, strict: bool = False) -> int:
    """List a study's errors and quality warnings, without assessing it.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook.
    json
        Print the warnings as JSON.
    strict
        Exit with 1 if there is a warning.
    """
    import bowtie

    loaded = bowtie.load(study)
    warnings, content = bowtie.check(loaded), loaded.content
    if json:
        print_json({"basis": content.basis, "warnings": [asdict(w) for w in warnings]})
    else:
        for warning in warnings:
            warn(f"Warning: {warning}")
        say(
            f"{study}: no errors, {counted(len(warnings), 'warning')}. "
            f"{counted(len(content.threats), 'threat')}, "
            f"{counted(len(content.barriers), 'barrier')}, "
            f"{counted(len(content.consequences), 'consequence')}; "
            f"basis {content.basis}."
        )
    return int(strict and bool(warnings))
