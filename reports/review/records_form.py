"""The blank workbook in which a study's barrier records and incidents are kept."""

from os import PathLike
from pathlib import Path

from bowtie.errors import InputError
from bowtie.files.disk import write_file
from bowtie.review.incidents import STATES
from bowtie.review.performance import required_interval
from bowtie.review.reading import FORM_MARK, GUIDE_MARK
from bowtie.review.record_table import record_columns
from bowtie.schema.review import KINDS, RESULTS
from bowtie.study import Node, Study
from bowtie.tables.writing import TEXT, Column, add_table, add_text, new_workbook, workbook_bytes

_RECORD_ROWS, _INCIDENT_ROWS = 1000, 100
_DATE = "yyyy-mm-dd"

_INSTRUCTIONS = (
    GUIDE_MARK,
    "Enter one row on the sheet Records for each thing that happened to a barrier. The order of "
    "the rows does not matter. The sheet Barriers says what each id stands for.",
    "# Kinds of record",
    "test: a planned proof that the barrier works. Record what you found, before any repair.",
    "demand: the barrier was really needed. It passes if it did its job.",
    "impairment: the barrier is bypassed, broken or switched off. It needs no result.",
    "restoration: it is back in service. Nothing else ends an impairment.",
    "inspection, audit: a look at the barrier or at its management. A fail becomes an action. "
    "If the barrier no longer works, add an impairment as well.",
    "# Tags and times",
    "If a barrier is several pieces of equipment, give each row its tag. A failure is ended only "
    "by a restoration, or a later pass, with the same tag.",
    "If one tag fails and passes on the same day, give both rows their time.",
    "# Incidents",
    "Enter one row for each barrier that the incident called on. The incident's number, date, "
    "threat and consequence are needed in its first row only. Leave the consequence empty if a "
    "barrier stopped it before the top event. Separate root causes with semicolons, and use the "
    "same words for the same cause.",
    "effective: it did its job. failed: it was there, but did not work. inadequate: it worked as "
    "designed, but that was not enough. unreliable: it may have helped, but cannot be counted on. "
    "missing: it should have been there, but was not.",
    "Each of these rows counts as a demand, and only an effective barrier has passed.",
    "# The review",
    "bowtie review STUDY THIS-FILE --as-of 2025-12-31 --out review",
)


def write_records_form(study: Study, path: str | PathLike[str], *, force: bool = False) -> Path:
    """Write a blank records workbook, whose drop-downs hold the study's barriers and tags."""
    path = Path(path)
    if path.suffix.lower() != ".xlsx":
        raise InputError.at(path, "the records form is a workbook. End its name with .xlsx.")
    book, title = new_workbook(f"Barrier records of {study.title}"), study.title
    for name, columns, rows in (
        ("Records", _record_columns(study), _RECORD_ROWS),
        ("Incidents", _incident_columns(study), _INCIDENT_ROWS),
    ):
        notes = [f"The sheet Instructions explains the columns. {FORM_MARK}"]
        add_table(book, name, columns, [], title=f"{name}: {title}", notes=notes, spare_rows=rows)
    header = ["Id", "Barrier", "Owner", "Standard", "Test interval", "Tags"]
    add_table(book, "Barriers", header, _barriers(study), title="Barriers", notes=[GUIDE_MARK])
    add_text(book, "Instructions", "How to keep barrier records", _INSTRUCTIONS)
    write_file(path, workbook_bytes(book), overwrite=force)
    return path


def _record_columns(study: Study) -> list[Column]:
    headings = record_columns(study.content.review)

    def column(name: str, width: float, number_format: str = TEXT, **options: object) -> Column:
        # The study may have given a standard heading to another column.
        known = headings[f"{name} column"]
        heading = name.capitalize() if name in known or not known else known[0]
        return Column(heading, width, number_format, entry=True, **options)  # type: ignore[arg-type]

    return [
        column("date", 13, _DATE, help="As in 2025-03-31."),
        column("barrier", 24, choices=list(study.content.barriers)),
        column("tag", 18, choices=_tags(study), only_choices=False, help="The equipment."),
        column("kind", 14, choices=KINDS),
        column("result", 10, choices=RESULTS, help="Empty for an impairment or a restoration."),
        column("time", 9, "hh:mm", help="Only if a tag has several rows on one day."),
        column("reference", 16, help="The work order, if there is one."),
        column("note", 50),
    ]


def _incident_columns(study: Study) -> list[Column]:
    content = study.content
    return [
        Column("Incident", 12, TEXT, entry=True, help="Its number."),
        Column("Date", 13, _DATE, entry=True),
        Column("Title", 28, TEXT, entry=True),
        Column("Threat", 18, TEXT, list(content.threats), entry=True),
        Column("Consequence", 18, TEXT, list(content.consequences), entry=True),
        Column("Barrier", 20, TEXT, list(content.barriers), only_choices=False, entry=True),
        Column("Tag", 14, TEXT, _tags(study), only_choices=False, entry=True),
        Column("State", 13, TEXT, STATES, entry=True),
        Column("Immediate cause", 30, TEXT, entry=True),
        Column("Root causes", 30, TEXT, entry=True, help="Separate them with semicolons."),
    ]


def _tags(study: Study) -> list[str]:
    return [tag for tag in study.content.review.tags if "*" not in tag]


def _barriers(study: Study) -> list[list[str]]:
    tags, rows = study.content.review.tags, []
    for name, barrier in study.content.barriers.items():
        performance = barrier.performance
        standard = [performance.standard] if performance else []
        if performance and performance.max_failure_fraction is not None:
            standard.append(f"Fails at most {100 * performance.max_failure_fraction:g}% of trials")
        interval = required_interval(barrier)
        rows.append(
            [
                *(name, study.name(Node("barrier", name)), barrier.owner),
                "\n".join(filter(None, standard)),
                interval.text if interval else "",
                ", ".join(tag for tag in tags if name in tags[tag]),
            ]
        )
    return rows
