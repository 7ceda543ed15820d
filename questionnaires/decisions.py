"""The facilitator's workbook: proposals, removals, values to replace, and comments to pass on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from bowtie.errors import InputError, did_you_mean
from bowtie.files.disk import read_bytes, write_file
from bowtie.study import Study
from bowtie.tables import Row, read_sheets
from bowtie.tables.limits import MOST_FILE_BYTES
from bowtie.tables.table import best_header
from questionnaires.anonymity import anonymiser
from questionnaires.answers import plain
from questionnaires.proposals import numbered
from questionnaires.rounds import Round

GENERAL = "General"
REF, DECISION = "Ref", "Decision"
ACCEPT, ACCEPT_RATED, MERGE, REJECT = "accept", "accept with ratings", "merge", "reject"
KEEP, REMOVE, REPLACE = "keep", "remove", "replace"

Entry = dict[str, str]
"""A row, by heading."""


@dataclass(frozen=True, eq=False)
class Page:
    """One sheet of the workbook."""

    name: str
    title: str
    notes: tuple[str, ...]
    widths: Mapping[str, float]
    key: tuple[str, ...]
    """The columns by which a row is known."""
    entries: tuple[str, ...]
    """The columns that the facilitator may change."""
    choices: tuple[str, ...] = ()
    mark: str = ""
    """A heading that no other sheet has."""

    def key_of(self, entry: Entry) -> tuple[str, ...]:
        return tuple(plain(entry[column]) for column in self.key)


PROPOSALS = Page(
    "Proposals",
    "What the experts propose to add",
    (
        "accept: add it to the study under this wording, which you may change; the next round "
        "rates it.   reject: leave it out.   No decision: it waits.",
        'merge: it is the same as the proposal or element under "Merge into", where a near-'
        "duplicate is already suggested. A merged barrier is put on this row's line too.",
        "accept with ratings: for a barrier, also take over its proposers' own ratings.",
    ),
    {REF: 7, "Group": 7, "Kind": 13, "Proposal": 34, "Category": 13, "For": 26, DECISION: 18}
    | {"Merge into": 18, "Expert": 8, "Rating": 8, "Their comment": 28},
    (REF,),
    ("Proposal", "Category", "For", DECISION, "Merge into"),
    (ACCEPT, ACCEPT_RATED, MERGE, REJECT),
    mark="Merge into",
)
REMOVALS = Page(
    "Removals",
    "What at least half of the panel would leave out",
    ("Nothing leaves the study unless you choose remove. Give the reason for the record.",),
    {REF: 7, "Kind": 13, "Item": 40, "The panel said": 34, DECISION: 11, "Reason": 40},
    (REF,),
    (DECISION, "Reason"),
    (KEEP, REMOVE),
    mark="The panel said",
)
VALUES = Page(
    "Values",
    "Ratings of items that have a computed or measured value",
    ("The study keeps its value unless you choose replace. Give the reason for the record.",),
    {REF: 7, "Item": 36, "The study has": 32, "The ratings mean": 32, DECISION: 11, "Reason": 30},
    (REF, "The study has"),
    (DECISION, "Reason"),
    (KEEP, REPLACE),
    mark="The study has",
)
COMMENTS = Page(
    "Comments",
    "What the next round will show of the comments",
    (
        "Names, codes and e-mail addresses are taken out. If a comment still gives its author "
        'away, change it under "Shown as". Empty that cell to withhold it.',
    ),
    {REF: 9, "Item": 30, "Expert": 8, "Comment": 50, "Shown as": 50},
    (REF, "Expert", "Comment"),
    ("Shown as",),
    mark="Shown as",
)
PAGES = (PROPOSALS, REMOVALS, VALUES, COMMENTS)


def read_decisions(path: Path) -> dict[Page, list[Row]]:
    """The rows of each sheet that is there. Nothing, if the workbook is not."""
    pages: dict[Page, list[Row]] = {}
    for sheet in read_sheets(path) if path.exists() else ():
        for page in PAGES:
            needed = {*page.key, *page.entries, page.mark}
            table = best_header(sheet, dict.fromkeys(page.widths, ()), needed)
            if table and table.columns.keys() >= needed:
                pages.setdefault(page, []).extend(table)
            elif sheet.name == page.name:
                lost = sorted(needed - set(table.columns if table else ()))
                raise InputError.at(sheet.place, f'the heading "{lost[0]}" is gone. Put it back.')
    return pages


def entry_of(row: Row, page: Page) -> Entry:
    return {column: row[column].text() for column in page.widths}


def decision_of(row: Row, page: Page) -> str:
    """One of the page's choices, or nothing. Raises `InputError` for any other word."""
    typed = plain(row[DECISION].text()).rstrip(".")
    for choice in ("", *page.choices):
        if typed in (choice, f"{choice}d", f"{choice}ed"):
            return choice
    cure = did_you_mean(typed, page.choices, f"Choose from: {', '.join(page.choices)}.")
    raise row[DECISION].error(f'"{row[DECISION].text()[:60]}" is not a decision. {cure}')


def write_decisions(path: Path, wanted: Mapping[Page, list[Entry]]) -> None:
    """Bring the workbook's rows up to date, with all that the facilitator has entered.

    If the rows are the same, the file is not touched. Otherwise the old one is kept beside it.
    """
    present = {
        page: {page.key_of(entry): entry for entry in (entry_of(row, page) for row in rows)}
        for page, rows in read_decisions(path).items()
    }
    if path.exists():
        if all(_is_current(present.get(page, {}), wanted[page], page) for page in PAGES):
            return
        keep_previous(path, "before")
    merged = {
        page: [_with_entries(entry, present.get(page, {}), page) for entry in wanted[page]]
        for page in PAGES
    }
    write_file(path, _workbook(merged), overwrite=True)


def _is_current(present: Mapping[tuple[str, ...], Entry], wanted: list[Entry], page: Page) -> bool:
    def facts(entry: Entry) -> tuple[str, ...]:
        return tuple(plain(entry[column]) for column in page.widths if column not in page.entries)

    has, needs = {facts(e) for e in present.values() if e[REF]}, set(map(facts, wanted))
    # What has been removed or replaced is no longer listed, which is no reason to write again.
    return has >= needs if page in (REMOVALS, VALUES) else has == needs


def _with_entries(entry: Entry, present: Mapping[tuple[str, ...], Entry], page: Page) -> Entry:
    old = present.get(page.key_of(entry), entry)
    return entry | {column: old[column] for column in page.entries}


def keep_previous(path: Path, label: str) -> Path:
    """Copy a file to a free name beside it, such as `site.before-round-2.yaml`."""
    copy, count = path.with_name(f"{path.stem}.{label}{path.suffix}"), 1
    while copy.exists():
        count += 1
        copy = path.with_name(f"{path.stem}.{label}-{count}{path.suffix}")
    write_file(copy, read_bytes(path, limit=MOST_FILE_BYTES), overwrite=False)
    return copy


def _workbook(entries: Mapping[Page, list[Entry]]) -> bytes:
    from bowtie.tables import writing

    book = writing.new_workbook("The facilitator's decisions")
    for page in PAGES:
        columns = [
            writing.Column(
                heading,
                width,
                writing.TEXT,
                page.choices if heading == DECISION else (),
                entry=heading in page.entries,
            )
            for heading, width in page.widths.items()
        ]
        rows = [[entry[heading] for heading in page.widths] for entry in entries[page]]
        notes = page.notes if rows else ("There is nothing of this kind in this round.",)
        writing.add_table(book, page.name, columns, rows, title=page.title, notes=notes)
    return writing.workbook_bytes(book)


def comment_entries(round: Round, study: Study) -> Iterator[Entry]:
    hide = anonymiser(study, round.issued.forms)
    texts = {question.ref: question.text for question in round.issued.rated} | {GENERAL: ""}
    for ref, text in texts.items():
        for code, reply in round.replies.items():
            if comment := reply.remarks if ref == GENERAL else reply.comments.get(ref):
                row = (ref, text, code, comment, hide(comment))
                yield dict(zip(COMMENTS.widths, row, strict=True))


def shared_comments(round: Round, study: Study) -> dict[str, list[str]]:
    """By reference, as the panel may see them: in alphabetical order, which names nobody."""
    hide = anonymiser(study, round.issued.forms)
    entries = list(comment_entries(round, study))
    rows = read_decisions(round.decisions_file).get(COMMENTS)
    if rows is not None:
        edited = {COMMENTS.key_of(entry_of(row, COMMENTS)): row["Shown as"].text() for row in rows}
        entries = [e | {"Shown as": hide(edited.get(COMMENTS.key_of(e), ""))} for e in entries]
    comments = defaultdict(set)
    for entry in entries:
        if entry["Shown as"]:
            comments[entry[REF]].add(" ".join(entry["Shown as"].split()))
    return {ref: sorted(texts, key=lambda t: (t.casefold(), t)) for ref, texts in comments.items()}


def outcomes(round: Round, study: Study) -> dict[str, str]:
    """What the study records of each proposal that has been applied, such as "added as quake"."""
    record = study.content.delphi.rounds.get(str(round.number))
    return dict(text.partition(" ")[::2] for text in (record.proposals if record else ()))


def pending_proposals(round: Round, study: Study) -> list[str]:
    done = outcomes(round, study)
    return [entry.ref for entry in numbered(round) if entry.ref not in done]
