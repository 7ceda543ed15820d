"""What each column of a flat register means. A heading such as "Owner" goes by its position."""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from bowtie.errors import Finding
from bowtie.tables import Cell, Sheet, heading_key
from bowtie.workbook.reading import has_other_unit

LINES = ("threat", "consequence", "either")
BARRIERS = ("barrier", "preventive", "recovery")


def _words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


_SUBJECTS = {
    "threat": _words("threat, cause, threat cause, initiating event"),
    "consequence": _words("consequence, outcome"),
    "either": _words("threat consequence, threat or consequence, cause consequence, item, line"),
    "barrier": _words("barrier, safeguard, control measure, measure, barrier control"),
    "preventive": _words(
        "preventive barrier, preventative barrier, prevention barrier, proactive barrier, "
        "threat barrier, preventive control, preventative control, preventive measure, prevention"
    ),
    "recovery": _words(
        "recovery barrier, mitigation barrier, mitigative barrier, mitigating barrier, reactive "
        "barrier, consequence barrier, recovery control, mitigating control, recovery measure, "
        "mitigation measure, mitigation, recovery"
    ),
    "escalation": _words("escalation factor, degradation factor, escalation"),
    "control": _words(
        "control, escalation control, escalation factor control, escalation factor barrier, "
        "escalation barrier, degradation control"
    ),
}
_KEYS = {
    "id": _words("id, code, ref, reference, no, number"),
    "description": _words("description, details"),
    "source": _words("source"),
    "category": _words("category, group"),
    "type": _words("type, kind"),
    "owner": _words("owner, responsible, accountable"),
    "criticality": _words("criticality"),
    "standard": _words("performance standard, standard"),
    "test_interval": _words("test interval"),
    "frequency": _words("frequency, frequency per year, annual frequency"),
    "likelihood": _words("likelihood, likelihood rating"),
    "severity": _words("severity, severity rating"),
    "failure": _words(
        "pfd, probability of failure, failure probability, probability of failure on demand"
    ),
    "probability": _words("probability"),
    "rating": _words("rating"),
}
_CONTROLS = (*BARRIERS, "control")
_HOLDERS = {
    "category": LINES,
    "frequency": ("threat", "either"),
    "likelihood": ("threat", "either"),
    "severity": ("consequence", "either"),
    **dict.fromkeys(
        _words("type, owner, criticality, standard, test_interval, failure"), _CONTROLS
    ),
}
_OF_ROW = {
    "hazard": "hazard",
    "topevent": "top_event",
    **dict.fromkeys(_words("side, linetype, rowtype, bowtieside"), "side"),
}
_SIDES = {
    **dict.fromkeys(
        _words("threat, cause, left, preventive, preventative, prevention, proactive"), "threat"
    ),
    **dict.fromkeys(
        _words("consequence, right, recovery, mitigation, mitigative, mitigating, reactive"),
        "consequence",
    ),
}
_NUMBERS = ("frequency", "probability", "failure")
_RATINGS = ("likelihood", "severity", "rating")
_VALUES = (*_NUMBERS, *_RATINGS)
_SCALE = re.compile(r"(\d+) *(?:[-–]|to|\.{2,3}|…) *(\d+)")
_TRAILING = re.compile(r"\s*(?:[(\[][^()\[\]]*[)\]]|\d{1,2})\W*$")


@dataclass(eq=False)
class Subject:
    """A column that names threats, barriers or the like, with the columns that describe them."""

    role: str
    column: int
    keys: dict[str, int] = field(default_factory=dict)


@dataclass
class Header:
    subjects: list[Subject] = field(default_factory=list)
    of_row: dict[str, int] = field(default_factory=dict)
    """The columns for the hazard, the top event and the side of the bow-tie."""
    faults: list[Finding] = field(default_factory=list)
    remarks: list[Finding] = field(default_factory=list)

    def having(self, *roles: str) -> list[Subject]:
        return [subject for subject in self.subjects if subject.role in roles]


def side_named(cell: Cell) -> str | None:
    """Threat or consequence, if the cell says on which side of the bow-tie its row is."""
    return _SIDES.get(heading_key(cell.value)) if isinstance(cell.value, str) else None


def is_caption(sheet: Sheet, row: int) -> bool:
    """Whether a row has only a word such as "Consequences", to announce the next table."""
    first, *others = sheet.cells(row)
    return not others and heading_key(str(first.value)) in _meanings()


def read_header(sheet: Sheet, row: int) -> Header | None:
    """The meaning of a row's cells, if it is a register's header."""
    cells = list(sheet.cells(row))
    meanings = {cell.column: meaning for cell in cells if (meaning := _meaning(cell))}
    _promote_descriptions(meanings)
    subjects = [Subject(role, at) for at, (role, key) in meanings.items() if role and not key]
    header = Header(subjects)
    if not any(subject.role == "escalation" for subject in subjects):
        for subject in header.having("control"):
            subject.role = "barrier"
    with_barriers = header.having(*LINES) and header.having(*BARRIERS)
    with_values = any(key in _VALUES for _, key in meanings.values())
    if not with_barriers and not (with_values and header.having("threat", "consequence")):
        return None
    _part_twin_barriers(header)
    both_sides = header.having("either") or len(header.having(*LINES)) > 1
    for cell in cells:
        role, key = meanings.get(cell.column, ("", ""))
        if key in _OF_ROW.values() or (key == "type" and both_sides and _names_sides(cell)):
            header.of_row.setdefault("side" if key == "type" else key, cell.column)
        elif key:
            _attach(header, cell, role, key)
        elif not role:
            _pass_over(header, cell)
    return header


@cache
def _meanings() -> dict[str, tuple[str, str]]:
    """For each heading, the role that it names and the key that it gives; either may be empty."""
    keys = {word: key for key, words in _KEYS.items() for word in words}
    known = {heading_key(word): ("", key) for word, key in (keys | _OF_ROW).items()}
    for role, words in _SUBJECTS.items():
        # Not "Current likelihood", which already allows for the barriers.
        starts = ("", "existing ", "current ") if role in _CONTROLS else ("",)
        for word in (start + word for start in starts for word in words):
            known |= {heading_key(f"{word} {rest}"): (role, key) for rest, key in keys.items()}
            known |= {heading_key(word + end): (role, "") for end in ("", "s", " name", " title")}
    return known


def _meaning(cell: Cell) -> tuple[str, str] | None:
    if not isinstance(cell.value, str) or len(cell.value) > 100:
        return None
    spellings = (cell.value, _TRAILING.sub("", cell.value))
    return next(filter(None, (_meanings().get(heading_key(text)) for text in spellings)), None)


def _promote_descriptions(meanings: dict[int, tuple[str, str]]) -> None:
    """Without a column "Threat", the column "Threat description" names the threats."""
    for wanted in ("description", "id"):
        for column, (role, key) in meanings.items():
            if role and key == wanted and (role, "") not in meanings.values():
                meanings[column] = (role, "")


def _part_twin_barriers(header: Header) -> None:
    """In Threat | Barrier | Consequence | Barrier, each barrier goes with what is on its left."""
    lines, barriers = header.having("threat", "consequence"), header.having("barrier")
    owners = [
        max((line for line in lines if line.column < each.column), key=_column, default=None)
        for each in barriers
    ]
    if None not in owners and len({owner.role for owner in owners if owner}) == 2:
        for each, owner in zip(barriers, owners, strict=True):
            each.role = "preventive" if owner and owner.role == "threat" else "recovery"
    elif header.having("preventive", "recovery") and barriers and len(lines) == 2:
        for each in barriers:
            each.role = "recovery" if header.having("preventive") else "preventive"


def _column(subject: Subject) -> int:
    return subject.column


def _names_sides(heading: Cell) -> bool:
    """Whether a column "Type" says threat or consequence, and not the type of a barrier."""
    below = (heading.sheet.cell(row, heading.column) for row in islice(heading.sheet.rows, 200))
    filled = [cell for cell in below if cell.row > heading.row and not cell.blank]
    return sum(side_named(cell) is not None for cell in filled) > len(filled) / 2


def _attach(header: Header, cell: Cell, role: str, key: str) -> None:
    kin = {"barrier": BARRIERS, "threat": (role, "either"), "consequence": (role, "either")}
    roles = kin.get(role, (role,)) if role else tuple(_SUBJECTS)
    roles = ("barrier", "control") if role == "control" else roles
    holders = [s for s in header.having(*roles) if s.role in _HOLDERS.get(key, roles)]
    if not role and key in ("probability", "rating"):
        whose = f'Call it "Threat {key}" or "Barrier {key}".'
        header.remarks.append(
            cell.finding(f"it is not clear whose {key} this is, so it is not read. {whose}")
        )
        return
    if key in _NUMBERS and has_other_unit(cell.text()):
        message = "a unit in the heading is not applied. Give fractions, and frequencies per year."
        header.faults.append(cell.finding(message))
    if key in _RATINGS and (scale := _SCALE.search(cell.text())) and scale.groups() != ("1", "5"):
        header.faults.append(
            cell.finding(
                f"this column runs from {scale[1]} to {scale[2]}, but ratings run from 1 to 5 with "
                "5 the worst. Convert it to that scale, and change its heading."
            )
        )
    if key == "id":
        # A bare "No" or "Ref" often counts the rows.
        beside = [s for s in holders if role and s.column == cell.column + 1]
        holders = beside or (holders if role else [])
    before = [subject for subject in holders if subject.column < cell.column]
    chosen = holders if key == "category" and not role else before[-1:] or holders[:1]
    free = [subject for subject in chosen if key not in subject.keys]
    for subject in free:
        subject.keys[key] = cell.column
    if chosen and not free and key in _VALUES:
        header.faults.append(cell.finding("this is a second column for one value. Rename one."))
    elif not free:
        _pass_over(header, cell)


def _pass_over(header: Header, cell: Cell) -> None:
    if cell.fault:
        header.faults.append(cell.fault)
        return
    message = f'the column "{cell.text()[:60]}" is not read.'
    if "effective" in heading_key(cell.text()):
        message += ' If 1 is best and 5 is worst, call it "Barrier rating".'
    header.remarks.append(cell.finding(message))
