"""Puts the chapters of the permit report in order."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from bowtie.diff import Comparison
from bowtie.quality import check
from bowtie.results import Assessment
from bowtie.values import Progress
from reports.delphi.chapter import delphi_chapter
from reports.document import Block, Figure, Heading, Report
from reports.permit import audit_trail, own_text
from reports.permit.changes import changes_chapter, changes_line
from reports.permit.diagrams import diagram_chapter
from reports.permit.drivers import sensitivity_chapter
from reports.permit.inputs import Inputs
from reports.permit.method import method_chapter
from reports.permit.registers import register_chapter
from reports.permit.risk import risk_chapter
from reports.permit.structures import structural_chapter
from reports.permit.summary import summary_chapter
from reports.plots import label

if TYPE_CHECKING:
    from bowtie.review.results import Review


def permit_report(
    assessment: Assessment,
    diagrams: Sequence[Figure],
    comparison: Comparison | None = None,
    review: "Review | None" = None,
    progress: Progress | None = None,
) -> Report:
    study = assessment.study
    warnings = [*assessment.warnings, *check(study), *(review.warnings if review else ())]
    warnings = list(dict.fromkeys(warnings))
    checksums = {**study.checksums, **(review.checksums if review else {})}
    points = [audit_trail.open_points_line(study, warnings)]
    if comparison:
        checksums |= {f"{name} (earlier)": sum_ for name, sum_ in comparison.old.checksums.items()}
        points.insert(0, changes_line(comparison))
    blocks = [
        *summary_chapter(assessment, review, points),
        *own_text.site_chapter(study),
        *method_chapter(assessment),
        *diagram_chapter(assessment, diagrams),
        *register_chapter(Inputs(assessment)),
        *risk_chapter(assessment),
        *sensitivity_chapter(assessment, progress),
        *structural_chapter(assessment),
        *_chapter("Delphi record", "delphi", delphi_chapter(study)),
        *_chapter("Barrier review", "review", _review_blocks(review)),
        *(changes_chapter(comparison) if comparison else ()),
        *audit_trail.open_points_chapter(study, warnings),
        *audit_trail.traceability_chapter(assessment, checksums),
    ]
    facts = [*own_text.cover(study), ("Basis", assessment.basis)]
    return Report(study.title, blocks, "Bow-tie risk assessment", facts, _footer(assessment))


def _chapter(title: str, key: str, blocks: Sequence[Block]) -> Iterator[Block]:
    if blocks:
        yield Heading(title, key=key)
        yield from blocks


def _review_blocks(review: "Review | None") -> list[Block]:
    if review is None:
        return []
    from reports.review import review_blocks

    return review_blocks(review)


def _footer(assessment: Assessment) -> str:
    text = assessment.study.content.document
    parts = [
        label(text.number or assessment.study.title, 45, 1),
        text.revision and f"Revision {label(text.revision, 15, 1)}",
        f"Basis: {assessment.basis}",
    ]
    return "  ·  ".join(filter(None, parts))
