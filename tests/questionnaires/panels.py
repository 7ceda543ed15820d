"""A small study with simulated experts, and the means to answer and decide in its workbooks."""

import openpyxl

import bowtie
import questionnaires
from examples.delphi.simulate import rows

STUDY = """\
hazard: Hydrogen
top_event: Leak
experts:
  E1: {name: Firstname Lastname}
  E2: {}
  E3: {}
  E4: {}
threats:
  rust: {name: Casing rusts, category: Well, rating: 2, barriers: [valve]}  # a guess
  surge: {name: Pressure surge, frequency: 0.1}
barriers:
  valve: {name: Safety valve, probability: 0.1}
consequences:
  fire: {name: Fire, severity: 4}
"""


class Panel:
    def __init__(self, folder, text=STUDY):
        self.path = folder / "study.yaml"
        self.path.write_text(text, encoding="utf-8")

    @property
    def study(self):
        return bowtie.load(self.path)

    def issue(self, ask=(), **options):
        self.mailing = questionnaires.issue(self.study, ask=ask, **options)
        self.returns = self.mailing.returns
        return self.mailing

    def reply(self, code, answers=(), comments=(), *, edit=None, name=None):
        """Answers and comments are by reference."""
        book = openpyxl.load_workbook(self.mailing.workbooks[code])
        for row in (row for sheet in book for row in rows(sheet) if "Your answer" in row):
            row["Your answer"].value = dict(answers).get(row["Ref"].value)
            row["Your comment"].value = dict(comments).get(row["Ref"].value)
        if edit:
            edit(book)
        book.save(path := self.returns / (name or f"from {code}.xlsx"))
        return path

    def replies(self, **answers):
        """For each reference, the answers of E1, E2 and so on."""
        for place, given in enumerate(zip(*answers.values(), strict=True), start=1):
            self.reply(f"E{place}", dict(zip(answers, given, strict=True)))

    def collect(self, returns=None, **options):
        self.result = questionnaires.collect(self.study, returns, **options)
        return self.result

    def item(self, ref):
        return next(item for item in self.result.items if item.ref == ref)

    def decide(self, sheet, **by_ref):
        """For each reference (with _ for -), a decision, or the cells to set by heading."""
        book = openpyxl.load_workbook(self.result.decisions_file)
        for row in rows(book[sheet]):
            cells = by_ref.get(row["Ref"].value.replace("-", "_"), {})
            for heading, value in (
                {"Decision": cells} if isinstance(cells, str) else cells
            ).items():
                row[heading].value = value
        book.save(self.result.decisions_file)

    def apply(self):
        update = questionnaires.plan(self.study)
        questionnaires.apply(update)
        return update


def table(path, sheet):
    """A sheet's rows as plain values, by heading."""
    found = rows(openpyxl.load_workbook(path)[sheet])
    return [{heading: cell.value for heading, cell in row.items()} for row in found]


def proposing(threats=(), barriers=()):
    """An edit that proposes threats, and barriers as (reference of the line, name, rating)."""

    def edit(book):
        room = (row for row in rows(book["Threats"]) if row["Ref"].value == "Add")
        for text, row in zip(threats, room, strict=False):
            row["Item"].value = text
        for ref, text, rating in barriers:
            row = next(row for row in rows(book["New barriers"]) if row["Ref"].value == ref)
            row["Your new barrier"].value, row["Your answer"].value = text, rating

    return edit
