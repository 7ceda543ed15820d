"""Whether a barrier review's time and memory grow in step with its records.

The records are an export for the example's study: 2,000 tags over ten years, with failures,
restorations, and 2 % each of repeated and unmatched rows. Each run is the whole command, with its
report, workbook and JSON. A run on 500 records gives what does not depend on their number.
"""

import csv
import random
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook

from benchmarks.timing import process, verdict

STUDY = Path(__file__).resolve().parents[1] / "examples" / "barrier-review" / "study.yaml"
SIZES = (500, 50_000, 500_000)
HEADER = ("Order", "Finish date", "Functional location", "Order type", "Finding", "Short text")


def export(count: int) -> Iterator[list[object]]:
    draw, row = random.Random(0), list[object]()
    for number in range(count):
        if row and draw.random() < 0.02:
            yield row
            continue
        family = "HV-" if draw.random() < 0.02 else draw.choice(("SSSV-", "PT-A", "GD-"))
        tag, day = (
            f"{family}{draw.randrange(667)}",
            date(2016, 1, 1) + timedelta(draw.randrange(3650)),
        )
        kind = "PM02" if draw.random() < 0.05 else "PM01"
        finding = "LEAK" if kind == "PM01" and draw.random() < 0.02 else "OK"
        row = [4_000_000 + number, day, tag, kind, finding, f"Work order text number {number}"]
        yield row


def write_export(path: Path, count: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(HEADER)
            writer.writerows(export(count))
        return
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(HEADER)
    for row in export(count):
        sheet.append(row)
    book.save(path)


def measure(folder: Path, suffix: str) -> bool:
    runs = []
    for count in SIZES:
        records, out = folder / f"{count}{suffix}", folder / f"{count}{suffix}.out"
        write_export(records, count)
        options = ["--as-of", "2025-12-31", "--out", out]
        runs.append(
            process([sys.executable, "-m", "bowtie_cli", "review", STUDY, records, *options])
        )
        print(f"{suffix}, {count:,} records: {runs[-1][0]:.1f} CPU seconds, {runs[-1][1]:.0f} MB")
    base, small, large = runs
    checks = [
        verdict(f"{suffix}, ten times the records: time", large[0] / small[0], at_most=10),
        verdict(f"{suffix}, ten times the records: memory", large[1] / small[1], at_most=10),
        verdict(
            f"{suffix}, the same for the time beyond start-up",
            (large[0] - base[0]) / (small[0] - base[0]),
            at_most=13,
        ),
        verdict(f"{suffix}, MB for {SIZES[-1]:,} records", large[1], at_most=1000),
    ]
    return all(checks)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        met = [measure(Path(folder), suffix) for suffix in (".csv", ".xlsx")]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
