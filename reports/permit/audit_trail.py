"""The last chapters: what is still open, and what is needed to get the same numbers again."""

import os
import platform
import re
from collections.abc import Iterable, Iterator, Mapping
from importlib.metadata import version

from bowtie.errors import Finding
from bowtie.results import Assessment
from bowtie.rounding import counted
from bowtie.study import Study
from reports.document import Block, Facts, Heading, Paragraph, Ref, Table
from reports.permit import own_text
from reports.permit.wording import Words, capitalised


def program() -> str:
    return f"bowtie-suite {version('bowtie-suite')}"


def open_points_line(study: Study, warnings: list[Finding]) -> Words:
    """For the summary."""
    missing = len(own_text.missing(study))
    text = f"Open points: {counted(len(warnings), 'warning')}"
    return [
        text,
        f"; {counted(missing, 'text')} not supplied" * bool(missing),
        " (",
        Ref("open"),
        ").",
    ]


def open_points_chapter(study: Study, warnings: list[Finding]) -> Iterator[Block]:
    yield Heading("Open points", key="open")
    yield Heading("Warnings", 2)
    rows = [
        [str(count), capitalised(_within(study, warning.message)), _within(study, warning.place)]
        for count, warning in enumerate(warnings, start=1)
    ]
    if rows:
        yield Table(
            "Warnings of the quality check and the calculation", ["No.", "Warning", "Place"], rows
        )
    else:
        yield Paragraph("Neither the quality check nor the calculation gave a warning.")
    if missing := own_text.missing(study):
        yield Heading("Missing text", 2)
        rows = [[title, f"document: {key}"] for key, title in missing.items()]
        yield Table(
            "Text that the study does not supply", ["What is missing", "Key in the study"], rows
        )


def _within(study: Study, text: str) -> str:
    """Without the study's folder, which means nothing to a reader."""
    return re.sub(r"(?<!\S)" + re.escape(f"{study.path.parent}{os.sep}"), "", text)


def traceability_chapter(assessment: Assessment, checksums: Mapping[str, str]) -> Iterator[Block]:
    yield Heading("Traceability")
    yield Paragraph(
        "The same files, program and seed give the same numbers. The command below prints the "
        "assessment unrounded."
    )
    options = [f"--without {_quoted(name)}" for name in assessment.out_of_service]
    command = ["bowtie assess", _quoted(assessment.study.path.name), *options]
    libraries = _versions(["numpy", "scipy"])
    yield Facts(
        [
            ("Program", program()),
            ("Environment", f"Python {platform.python_version()}, {libraries}"),
            ("Basis", assessment.basis),
            ("Logic", "evaluated exactly" if assessment.exact else "guaranteed bounds"),
            ("Seed", str(assessment.seed)),
            ("Command", " ".join([*command, f"--seed {assessment.seed} --json"])),
        ]
    )
    rows = [
        [_within(assessment.study, name), digest or "not read from a file"]
        for name, digest in checksums.items()
    ]
    yield Table("Input files", ["File", "SHA-256"], rows)


def _versions(names: Iterable[str]) -> str:
    return ", ".join(f"{name} {version(name)}" for name in names)


def _quoted(word: str) -> str:
    return f'"{word}"' if " " in word else word
