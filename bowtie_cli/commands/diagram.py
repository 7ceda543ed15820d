"""`bowtie diagram`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

from bowtie.errors import InputError
from bowtie_cli.console import print_json, progress, say, warn

if TYPE_CHECKING:
    from bowtie import Assessment, Study


def command(
    study: Path,
    /,
    *,
    out: Annotated[Path, Parameter(name=["--output", "--out", "-o"])],
    paper: str | None = None,
    detail: Literal["overview", "barriers", "everything"] = "everything",
    mark: Literal["type", "owner", "criticality", "effectiveness", "state", "none"] | None = None,
    theme: str = "colour",
    no_figures: bool = False,
    without: tuple[str, ...] = (),
    records: tuple[Path, ...] = (),
    as_of: str | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    seed: int | None = None,
    json: bool = False,
    force: bool = False,
) -> None:
    """Draw a study's bow-tie.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook.
    out
        The file to write: .svg, .pdf, .png, .dot or .drawio.
    paper
        A4, A3, A2, A1 or A0, on as many sheets as it takes; or none, for one picture of any size.
        A PDF is A4 unless you say otherwise, and the other formats are one picture.
    detail
        An overview has no barrier names. Everything adds escalation factors and fault trees.
    mark
        What the barriers' codes and colours tell. By default their type, or with records their
        state.
    theme
        colour, grey, or a YAML file with your own colours.
    no_figures
        Draw the bow-tie without working out its risks.
    without
        The id of a barrier to take out of service. May be repeated.
    records
        A file or folder of barrier records, to show each barrier's state. May be repeated.
    as_of
        The day for which the records are read, as in 2025-12-31.
    dates
        How to read a date such as 01/02/2025 in the records.
    seed
        For the sampling of structural leaves, in place of the study's own.
    json
        Print the names of the files and sheets as JSON.
    force
        Replace files that exist.
    """
    import bowtie
    from reports.diagram import draw, draw_sheets, write_sheets
    from reports.diagram.files import format_of, left_over

    default_paper = "A4" if format_of(out) == ".pdf" else "none"
    paper = paper or default_paper
    if bool(records) != bool(as_of):
        raise InputError.at("", "--records and --as-of go together. Give both.")
    if sum(map(bool, (records, without, no_figures))) > 1:
        raise InputError.at("", "Give only one of --records, --without and --no-figures.")
    subject: Study | Assessment | bowtie.Review = (loaded := bowtie.load(study))
    if records and as_of:
        subject = bowtie.review_barriers(
            loaded, records, as_of, dates=dates, seed=seed, progress=progress()
        )
    elif not no_figures:
        subject = _assessed(loaded, seed, without)
    if paper.lower() == "none":
        sheets = [draw(subject, detail=detail, mark=mark, theme=theme)]
    else:
        sheets = draw_sheets(subject, paper, detail=detail, mark=mark, theme=theme)
    written = write_sheets(sheets, out, force=force, progress=progress())

    for warning in getattr(subject, "warnings", ()):
        warn(f"Warning: {warning}")
    if foreign := sorted({c for sheet in sheets for c in sheet.foreign_characters}):
        codes = ", ".join(f"U+{ord(c):04X}" for c in foreign[:8]) + ", ..." * (len(foreign) > 8)
        warn(
            f"Warning: the diagram's font lacks {codes}. They are taken from the computer's "
            "fonts, or else appear as boxes. Look at the result."
        )
    if stale := left_over(out, written):
        warn(f"Warning: not part of this diagram: {', '.join(path.name for path in stale)}.")
    if json:
        print_json({"files": list(map(str, written)), "sheets": [s.title for s in sheets]})
    for path in written:
        (warn if json else say)(f"Wrote {path}")


def _assessed(study: "Study", seed: int | None, without: tuple[str, ...]) -> "Study | Assessment":
    """The assessment; or the study itself, while it still lacks numbers."""
    import bowtie
    from bowtie.values import missing_values

    if not without and (missing := list(missing_values(study))):
        warn(f"Warning: drawn without figures. {missing[0]}")
        if len(missing) > 1:
            warn(f"`bowtie check` lists the {len(missing) - 1} other gaps.")
        return study
    return bowtie.assess(study, seed=seed, without=without, progress=progress())
