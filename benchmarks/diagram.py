"""How the time to draw a bow-tie grows with its threats."""

import tempfile
from functools import partial
from pathlib import Path
from statistics import median

import bowtie
from benchmarks.assess import large_study
from benchmarks.timing import cpu_seconds, verdict
from reports.diagram import draw, draw_sheets, write_sheets
from reports.diagram.lettering import paragraph

SIZES = (200, 2000)
CASES = (("svg", None), ("drawio", None), ("dot", None), ("pdf", "A4"), ("pdf", "A3"))


def drawn(assessment: bowtie.Assessment, paper: str | None, path: Path) -> None:
    paragraph.cache_clear()  # else a repeat of the small study finds all its text measured
    sheets = draw_sheets(assessment, paper) if paper else [draw(assessment)]
    write_sheets(sheets, path, force=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, assessments = Path(name), []
        for threats in SIZES:
            (folder / "study.yaml").write_text(large_study(threats), encoding="utf-8")
            assessments.append(bowtie.assess(bowtie.load(folder / "study.yaml")))
        for format, paper in CASES:
            # The sizes take turns, since the machine's pace drifts. Typst remembers pages that it
            # has set, so a PDF is made only once.
            repeats, path = 1 if format == "pdf" else 7, folder / f"diagram.{format}"
            works = [partial(drawn, assessment, paper, path) for assessment in assessments]
            turns = [[cpu_seconds(work, repeats=1) for work in works] for _ in range(repeats)]
            small, large = map(median, zip(*turns, strict=True))
            what = f"{format} on {paper}" if paper else format
            label = f"{what}: 2,000 threats ({large:.1f} s) / 200 threats ({small:.2f} s)"
            verdict(label, large / small, at_most=12)


if __name__ == "__main__":
    main()
