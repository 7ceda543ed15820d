"""An assessment as a workbook, with unrounded numbers in the cells."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill

import fuzzy
from bowtie.results import Assessment, RiskPicture
from bowtie.rounding import counted
from bowtie.study import LINE, Node
from bowtie.tables.writing import Column, add_table, new_workbook, workbook_bytes

_SCIENTIFIC, _SCORE, _SHARE = "0.00E+00", "0.000", "0.0%"
_RATIO = "[<0.01]0.0E+00;[<100]0.00;#,##0"
_TINTS = {
    **dict.fromkeys(("tolerable", "meets"), "C6E0B4"),
    "unproven": "FFE699",
    **dict.fromkeys(("intolerable", "fails"), "F4B0A8"),
}
_NAME, _ID, _WIDEST_FIGURE = 40, 24, 22


def results_workbook(assessment: Assessment) -> bytes:
    """The .xlsx file. Every sheet names the basis, and says if there are warnings."""
    sheets = _Sheets(assessment, new_workbook(f"Results: {assessment.study.title}"))
    sheets.summary()
    sheets.ranking()
    sheets.outcomes()
    sheets.threats()
    sheets.barriers()
    sheets.cut_sets()
    if assessment.reliabilities:
        sheets.structural()
    sheets.warnings()
    return workbook_bytes(sheets.book)


def _three(heading: str, number_format: str = _SCIENTIFIC) -> list[Column]:
    return [Column(f"{heading} {end}", 13, number_format) for end in ("lower", "peak", "upper")]


class _Sheets:
    def __init__(self, assessment: Assessment, book: Workbook) -> None:
        self.assessment, self.study, self.book = assessment, assessment.study, book
        self.is_index = assessment.basis == "index"
        self.figure = "Index" if self.is_index else "Frequency"
        self.chance = "Index" if self.is_index else "Probability"
        self.number = "0.0000" if self.is_index else _SCIENTIFIC

    def summary(self) -> None:
        assessment, content = self.assessment, self.study.content
        facts: list[Sequence[object]] = [
            ("Study", self.study.title),
            ("Hazard", content.hazard),
            ("Top event", content.top_event),
            ("Basis", assessment.basis),
            ("Verdict", assessment.verdict or "none"),
            ("Logic", "exact" if assessment.exact else "bounded, not exact: see Warnings"),
            ("Out of service", ", ".join(assessment.out_of_service) or "no barrier"),
            ("Warnings", len(assessment.warnings)),
            ("Seed", assessment.seed),
        ]
        pictures: dict[str, RiskPicture | None] = {
            "with barriers": assessment,
            "without barriers": assessment.without_barriers,
            "with disputed items at their highest rating": assessment.pessimistic,
        }
        for words, picture in pictures.items():
            if picture is not None:
                label = f"Top event's {self.figure.lower()} {words}"
                facts.append((label, None, *picture.top_event.figure))
        facts += [(f"SHA-256 of {name}", digest) for name, digest in self.study.checksums.items()]
        ends = [Column(end, 12, self.number) for end in ("Lower", "Peak", "Upper")]
        self._add("Summary", [Column("Item", 44), Column("Value", 70), *ends], facts)
        for cell in self.book["Summary"]["B"]:
            cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)

    def ranking(self) -> None:
        columns = [
            Column("Rank", 8),
            *self._identity("Consequence"),
            Column("Level", 12),
            Column("Verdict", 13),
            *_three(self.figure, self.number),
            *_three("Risk", _SCORE),
            Column("Risk centroid", 11, _SCORE),
            *(Column(f"Degree: {level}", 12, _SCORE) for level in fuzzy.LEVELS),
        ]
        ranked = sorted(self.assessment.consequences.items(), key=lambda pair: pair[1].rank)
        rows = [
            (
                *(each.rank, name, each.highest.label, each.highest.level, each.verdict),
                *(*each.highest.figure, *each.highest.risk, each.highest.risk.centroid),
                *each.highest.degrees,
            )
            for name, each in ranked
        ]
        note = (
            "Each consequence by its outcome of highest risk; its verdict is its worst outcome's."
        )
        self._add("Ranking", columns, rows, note, frozen=3)

    def outcomes(self) -> None:
        columns = [
            *self._identity("Outcome"),
            Column("Severity", 11),
            Column("Verdict", 13),
            *_three(self.figure, self.number),
            Column("Limit", 11, _SCIENTIFIC),
            Column("Peak over limit", 12, _RATIO),
            Column("Level", 12),
            *_three("Risk", _SCORE),
        ]
        rows = [
            (
                *(each.id, each.label, each.severity_rating, each.verdict, *each.figure),
                *(each.limit, each.over_limit, each.level, *each.risk),
            )
            for each in self.assessment.outcomes
        ]
        self._add(
            "Outcomes", columns, rows, "Each way a consequence can turn out, worst first.", frozen=2
        )

    def threats(self) -> None:
        columns = [
            *self._identity("Threat"),
            Column("Category", _ID),
            Column("Share", 10, _SHARE),
            *_three(self.figure, self.number),
            *_three("Past barriers", self.number),
            Column("Barriers", 44),
        ]
        rows = []
        for name, each in self.assessment.threats.items():
            node = Node("threat", name)
            barriers = ", ".join(part.id for part in self.study.parts(node, LINE))
            identity = (name, self.study.name(node), self.study.element(node).category)
            rows.append((*identity, each.share, *each.threat.figure, *each.line.figure, barriers))
        note = (
            "Largest share of the top event first. Past barriers: it occurs and all of them fail."
        )
        self._add("Threats", columns, rows, note, frozen=2)

    def barriers(self) -> None:
        figure = self.figure.lower()
        columns = [
            *self._identity("Barrier"),
            Column("Owner", 24),
            Column("Criticality", 13),
            *_three(f"Failure {self.chance.lower()}", self.number),
            Column("Verdict if lost", 13),
            Column("Total risk if lost", 13, _RATIO),
            Column("Total risk if perfect", 13, _RATIO),
            Column(f"Top event's peak {figure} if lost", 19, self.number),
            Column(f"Top event's peak {figure} if perfect", 22, self.number),
        ]
        rows = []
        for name, each in self.assessment.barriers.items():
            node, lost, perfect = Node("barrier", name), each.if_lost, each.if_perfect
            barrier = self.study.element(node)
            rows.append(
                (
                    *(name, self.study.name(node), barrier.owner, barrier.criticality),
                    *(*each.failure, lost.verdict, lost.total_risk, perfect.total_risk),
                    *(lost.top_event.peak, perfect.top_event.peak),
                )
            )
        note = (
            f"The barrier whose loss matters most comes first. Total risk is "
            f"{self.assessment.total_risk_meaning}; it is now {self.assessment.total_risk:.3g}."
        )
        self._add("Barriers", columns, rows, note, frozen=2)

    def cut_sets(self) -> None:
        columns = [
            Column("Rank", 8),
            Column("Order", 9),
            *_three(self.chance, self.number),
            Column("What must happen", 66),
            Column("Members", 40),
        ]
        rows = [
            (
                *(rank, len(cut.members), *cut.probability),
                "\n".join(map(self._happening, cut.members)),
                "\n".join(map(str, cut.members)),
            )
            for rank, cut in enumerate(self.assessment.cut_sets, start=1)
        ]
        note = "The likeliest of the least sets of events that bring about the top event."
        self._add("Cut sets", columns, rows, note)

    def structural(self) -> None:
        columns = [
            *self._identity("Item"),
            Column("Verdict", 12),
            Column("Beta", 9, "0.00"),
            Column("Target beta", 9, "0.00"),
            Column("Probability over life", 14, _SCIENTIFIC),
            Column("Only an upper bound", 13),
            *_three("In one year"),
            Column("Method", 22),
            Column("Calls", 11, "#,##0"),
        ]
        rows = [
            (
                *(str(node), self.study.name(node), each.verdict, each.beta, each.target_beta),
                *(each.probability, "yes" if each.is_bound else "no", *each.annual),
                *(each.method, each.calls),
            )
            for node, each in self.assessment.reliabilities.items()
        ]
        self._add(
            "Structural", columns, rows, "The values that come from reliability analysis.", frozen=2
        )

    def warnings(self) -> None:
        folder = self.study.path.parent
        rows = [
            (each.message, each.place.removeprefix(str(folder)).lstrip("/\\"))
            for each in self.assessment.warnings
        ]
        self._add("Warnings", [Column("Warning", 110), Column("Where", 34)], rows or [("None.",)])

    def _identity(self, noun: str) -> list[Column]:
        return [Column("ID", _ID), Column(noun, _NAME)]

    def _happening(self, node: Node) -> str:
        name = self.study.name(node) if node in self.study.graph else node.words
        return f"{name} fails" if node.kind == "barrier" else name

    def _add(
        self,
        name: str,
        columns: Sequence[Column],
        rows: Iterable[Sequence[object]],
        note: str = "",
        *,
        frozen: int = 0,
    ) -> None:
        columns = [
            replace(column, centred=(column.width or 0) <= _WIDEST_FIGURE) for column in columns
        ]
        sheet = add_table(
            self.book,
            name,
            columns,
            rows,
            title=f"{name}: {self.study.title}"[:120],
            notes=[f"{note} {self._caution()}".strip()],
            frozen_columns=frozen,
            filtered=name not in ("Summary", "Warnings"),
        )
        for row in sheet.iter_rows(min_row=4):
            for cell, column in zip(row, columns, strict=True):
                if column.heading.startswith(("Verdict", "Value")) and cell.value in _TINTS:
                    cell.fill = PatternFill("solid", start_color=_TINTS[cell.value])
                    cell.font = Font(name="Calibri", size=11, bold=True)

    def _caution(self) -> str:
        assessment = self.assessment
        if self.is_index:
            parts = ["Basis: index. The numbers only compare options; they are not probabilities."]
        else:
            parts = ["Basis: probability. Frequencies are per year."]
        if assessment.out_of_service:
            parts.append(f"Out of service: {', '.join(assessment.out_of_service)}.")
        if not assessment.exact:
            parts.append("The numbers are bounds, not exact.")
        if assessment.warnings:
            parts.append(f"The sheet Warnings has {counted(len(assessment.warnings), 'warning')}.")
        return " ".join(parts)
