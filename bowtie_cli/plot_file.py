"""The file that a command draws a plot in."""

from pathlib import Path
from typing import Any

from bowtie.errors import InputError
from bowtie.files.disk import refuse_existing, write_file
from bowtie_cli.console import warn


def check_plot_path(path: Path, force: bool) -> None:
    """Refuse a path that cannot be used, before the work is done."""
    from reports.model_plots.figure import FORMATS

    if path.suffix.lower()[1:] not in FORMATS:
        raise InputError.at(path, "a plot's name must end in .png, .svg or .pdf. Rename it.")
    if not force:
        refuse_existing(path)


def write_plot(path: Path, figure: Any, force: bool) -> None:
    """Save the figure in the format that the name asks for."""
    from reports.model_plots import figure_bytes

    write_file(path, figure_bytes(figure, path.suffix.lower()[1:]), overwrite=force)
    warn(f"Wrote {path}")
