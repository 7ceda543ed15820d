"""An action, and the table in which users keep theirs from one review to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.review.records import Source
from bowtie.review.references import code_key
from bowtie.tables import DateOrder, Row, Table, date_order

STAGES = {"open": "plan", "in progress": "do", "done": "check", "closed": "act", "rejected": "act"}
"""Each status, and its stage in the cycle of plan, do, check and act."""

HEADINGS = (
    "Rank",
    "Action",
    "Risk removed",
    "Owner",
    "Due",
    "Status",
    "Done on",
    "Notes",
    "Remark of the review",
    "Barrier",
    "Tags",
    "Raised",
    "Last seen",
    "Id",
)
"""Users store lists with these headings, so each must be read for ever."""
COLUMNS: dict[str, list[str]] = {heading.lower(): [] for heading in HEADINGS}
COLUMNS |= {"due": ["due date"], "notes": ["note"]}
REQUIRED = ("action", "status")
NO_TAG = "(no tag)"

_STATUSES = {
    **{status: status for status in STAGES},
    **{"": "open", "plan": "open", "do": "in progress", "check": "done", "act": "closed"},
    **{"planned": "open", "started": "in progress", "completed": "done", "cancelled": "rejected"},
}
_DATES = ("due", "done on", "raised", "last seen")


@dataclass(frozen=True)
class Action:
    id: str
    """Its kind and subject, such as `restore:valve`, by which the next review knows it."""
    text: str
    barrier: str = ""
    tags: tuple[str, ...] = ()
    risk_removed: float | None = None
    """In the unit of the total risk. None where that cannot be worked out."""
    owner: str = ""
    due: date | None = None
    status: str = "open"
    done_on: date | None = None
    notes: str = ""
    remark: str = ""
    """What this review has to say about an action that it took over."""
    raised: date | None = None
    last_seen: date | None = None
    """The last review that found its cause."""
    other_columns: Mapping[str, str] = field(default_factory=dict)
    origin: tuple[Source, int] = field(default=(Source(""), 0), compare=False)
    """The table and the row that it was read from."""

    @property
    def kind(self) -> str:
        return self.id.partition(":")[0]

    @property
    def stage(self) -> str:
        return STAGES[self.status]

    @property
    def is_open(self) -> bool:
        return self.stage in ("plan", "do")

    def is_late(self, as_of: date) -> bool:
        return self.is_open and self.due is not None and self.due < as_of


def read_actions(table: Table, dates: DateOrder | None) -> list[Action]:
    """The actions of a list. One that a user added has no id yet."""
    order = date_order((row[name] for row in table for name in _DATES), dates)
    actions, rows_by_id = [], dict[str, int]()
    faults: list[Finding] = []
    for row in table:
        try:
            action = _action(row, order)
            if action.id and rows_by_id.setdefault(action.id, row.number) != row.number:
                raise row["id"].error(
                    f'the id "{action.id}" is also that of row {rows_by_id[action.id]}. '
                    "Leave it empty for an action of your own."
                )
            actions.append(action)
        except InputError as error:
            faults += error.findings
    if faults:
        raise InputError(*faults)
    return actions


def _action(row: Row, order: DateOrder | None) -> Action:
    if row["action"].blank:
        raise row["action"].error("this row has no action. Say what is to be done, or remove it.")
    status = code_key(row["status"].text())
    if status not in _STATUSES:
        cure = did_you_mean(status, STAGES, f"Choose from: {', '.join(STAGES)}.")
        raise row["status"].error(f'"{status[:60]}" is not a status. {cure}')
    tags = [tag.strip() for tag in row["tags"].text().split(";") if tag.strip()]
    return Action(
        row["id"].text(),
        row["action"].text(),
        barrier=row["barrier"].text(),
        tags=tuple("" if tag == NO_TAG else tag for tag in tags),
        owner=row["owner"].text(),
        due=row["due"].date(order),
        status=_STATUSES[status],
        done_on=row["done on"].date(order),
        notes=row["notes"].text(),
        raised=row["raised"].date(order),
        last_seen=row["last seen"].date(order),
        other_columns={c.text(): row.at(c.column).text() for c in row.table.other_headings},
        origin=(Source(row.table.sheet.place), row.number),
    )
