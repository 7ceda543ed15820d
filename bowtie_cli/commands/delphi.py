"""`bowtie delphi`."""

import sys
from pathlib import Path

from cyclopts import App

from bowtie_cli.console import print_json, progress, say, warn

command = App(name="delphi", help="Run Delphi rounds with a panel, by e-mailing workbooks.")


@command.command(sort_key=1)
def issue(
    study: Path,
    /,
    *,
    ask: tuple[str, ...] = (),
    due: str = "",
    note: str = "",
    include: tuple[str, ...] = (),
    folder: Path | None = None,
    round: int | None = None,
    json: bool = False,
    force: bool = False,
) -> None:
    """Write the next round's workbooks, one for each of the study's experts.

    Parameters
    ----------
    study
        The study, as YAML or as a workbook. It need not have numbers yet.
    ask
        identify, evaluate or barriers, or several with commas between them. By default those of
        the last round, and at first all three.
    due
        When the workbooks are wanted back, in your own words.
    note
        A message to the experts, for the first sheet.
    include
        Ask a settled item again: its Ref, its id, or all.
    folder
        The panel's folder. By default it is beside the study: site-delphi for site.yaml.
    round
        A round that is issued already, to write a lost workbook or a new expert's.
    json
        Print the outcome as JSON.
    force
        Draw up afresh the round that is not yet collected, and replace its workbooks.
    """
    import bowtie
    import questionnaires
    from bowtie_cli.delphi_summary import print_mailing

    loaded = bowtie.load(study)
    mailing = questionnaires.issue(
        loaded,
        ask=ask,
        folder=folder,
        round=round,
        include=include,
        due=due,
        note=note,
        force=force,
        progress=progress(),
    )
    if json:
        print_json(mailing.to_dict())
    else:
        print_mailing(mailing, loaded)
        say(f"then run: {_step('collect', study, folder)}")
    for warning in mailing.warnings:
        warn(f"Warning: {warning}")


@command.command(sort_key=2)
def collect(
    study: Path,
    returns: Path | None = None,
    /,
    *,
    folder: Path | None = None,
    round: int | None = None,
    fresh: bool = False,
    no_ranking: bool = False,
    json: bool = False,
    strict: bool = False,
    force: bool = False,
) -> int:
    """Read the returned workbooks, and write the round's report and your sheet of decisions.

    Parameters
    ----------
    study
        The study that the round was issued from.
    returns
        The folder of returned workbooks. By default the round's own folder "returns".
    folder
        The panel's folder, if it is not beside the study.
    round
        The round to collect. By default the latest.
    fresh
        Forget returns that were collected before and are no longer in the folder.
    no_ranking
        Skip the risk ranking without each expert, which takes time for a large study.
    json
        Print all statistics as JSON in place of the summary.
    strict
        Exit with 1 if an expert is missing, or a file or cell could not be used.
    force
        Replace the report even if you changed it.
    """
    import bowtie
    import questionnaires
    from bowtie_cli.delphi_summary import print_round
    from reports.delphi.round_report import write_round_report

    loaded = bowtie.load(study)
    result = questionnaires.collect(
        loaded,
        returns,
        folder=folder,
        round=round,
        fresh=fresh,
        ranking=not no_ranking,
        progress=progress(),
    )
    for problem in result.problems:
        warn(f"Not used: {problem}")
    for note in result.notes:
        warn(f"Note: {note}")
    written = write_round_report(result, force=force)
    if json:
        print_json(result.to_dict())
    else:
        print_round(result, loaded)
        say("\n".join(f"Wrote {path}" for path in written))
        say(f"Enter your decisions in {result.decisions_file}")
        say(f"then run: {_step('apply', study, folder)}")
    return int(strict and bool(result.problems or result.missing))


@command.command(sort_key=3)
def apply(
    study: Path,
    /,
    *,
    folder: Path | None = None,
    dry_run: bool = False,
    yes: bool = False,
    json: bool = False,
) -> None:
    """Show what the collected rounds change, then update the study, keeping its previous version.

    Parameters
    ----------
    study
        The study to update, as YAML or as a workbook.
    folder
        The panel's folder, if it is not beside the study.
    dry_run
        Only show the changes.
    yes
        Do not ask before writing. A script is never asked.
    json
        Print the changes as JSON.
    """
    import bowtie
    import questionnaires
    from bowtie_cli.delphi_summary import print_update

    update = questionnaires.plan(bowtie.load(study), folder=folder, progress=progress())
    if not json:
        print_update(update)
    is_empty = update.content is None
    wanted = not dry_run and not is_empty and (yes or json or _confirmed(study))
    previous = questionnaires.apply(update) if wanted else None
    if json:
        print_json(update.to_dict() | {"applied": wanted, "previous": previous and str(previous)})
    elif previous:
        say(f"Updated {update.path}. The previous version is {previous}.")
    else:
        say("The study is up to date." if is_empty else "The study was not changed.")


@command.command(sort_key=4)
def analyse(
    file: Path,
    /,
    *,
    scale: str,
    previous: Path | None = None,
    labels: str = "",
    dont_know: tuple[str, ...] = (),
    sheet: str | None = None,
    columns: str | None = None,
    high: int | None = None,
    study: Path | None = None,
    out: Path | None = None,
    json: bool = False,
    force: bool = False,
) -> None:
    """Give the statistics of a survey tool's export, with one row for each expert.

    Parameters
    ----------
    file
        The export, as a workbook or as CSV.
    scale
        The lowest and highest rating, like 1-7 or --scale="-3 to 3"; or yes/no.
    previous
        The last round's export, for stability.
    labels
        If the answers are words alone: the words, lowest first, with commas between them.
    dont_know
        A further word or number that means no opinion, such as 99. May be repeated.
    sheet
        The sheet to read, if several hold ratings.
    columns
        The items' columns, like C:H,K. By default all that hold ratings.
    high
        The rating from which an item counts as rated high. By default the first above the middle.
    study
        A study whose rules of consensus apply, in place of the default ones.
    out
        A folder for the report, as HTML and as a workbook.
    json
        Print all statistics as JSON in place of the summary.
    force
        Replace the report even if you changed it.
    """
    import bowtie
    import questionnaires
    from bowtie_cli.delphi_summary import print_survey

    survey = questionnaires.analyse(
        file,
        scale,
        previous=previous,
        labels=[label.strip() for label in labels.split(",")] if labels else (),
        dont_know=dont_know,
        sheet=sheet,
        columns=columns,
        high=high,
        study=bowtie.load(study) if study else None,
    )
    written = []
    if out is not None:
        from reports.delphi.round_report import write_survey_report

        written = write_survey_report(survey, out, force=force)
    if json:
        print_json(survey.to_dict())
    else:
        print_survey(survey)
    for problem in survey.problems:
        warn(f"Not used: {problem}")
    for letters, heading in survey.skipped:
        warn(f'Note: column {letters} ("{heading[:60]}") is not taken for an item.')
    for path in written:
        (warn if json else say)(f"Wrote {path}")


def _step(name: str, study: Path, folder: Path | None) -> str:
    return f'bowtie delphi {name} "{study}"' + (f' --folder "{folder}"' if folder else "")


def _confirmed(study: Path) -> bool:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        return True
    try:
        return input(f"Update {study}? [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        return False
