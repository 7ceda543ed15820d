"""Collecting 50 workbooks of 300 items, against openpyxl merely loading them.

The study has 100 threats, 50 barriers and 25 consequences. The answers are simulated.
"""

import random
import sys
import tempfile
from pathlib import Path

import openpyxl

import bowtie
import questionnaires
from benchmarks.timing import cpu_seconds, process, verdict
from bowtie.files.yaml_file import yaml_text
from examples.delphi.simulate import rows

EXPERTS, TARGET = 50, 2.5
LOAD = (
    "import sys, pathlib, openpyxl\n"
    "for path in pathlib.Path(sys.argv[1]).iterdir(): openpyxl.load_workbook(path)"
)


def write_study(path: Path) -> None:
    def line(number: int) -> list[str]:
        return [f"b{number % 50}", f"b{(number + 1) % 50}"]

    data = {
        "hazard": "Hydrogen",
        "top_event": "Loss of containment",
        "experts": {f"E{n:02}": {"role": "simulated"} for n in range(1, EXPERTS + 1)},
        "threats": {
            f"t{n}": {
                "name": f"Threat {n}",
                "category": f"Part {n // 10}",
                "barriers": line(n // 5 * 2),
            }
            for n in range(100)
        },
        "barriers": {f"b{n}": {"name": f"Barrier {n}"} for n in range(50)},
        "consequences": {
            f"c{n}": {"name": f"Consequence {n}", "barriers": line(40 + n % 5 * 2)}
            for n in range(25)
        },
    }
    path.write_text(yaml_text(data), encoding="utf-8")


def answer(mailing: questionnaires.Mailing) -> None:
    chance = random.Random(1)
    choices = ["1", 2, "3", 4, "5", "2 to 4", "don't know"]
    for form in mailing.workbooks.values():
        book = openpyxl.load_workbook(form)
        for row in (row for sheet in book for row in rows(sheet) if "Item" in row):
            row["Your answer"].value = chance.choice(choices)
            if chance.random() < 0.01:
                row["Your comment"].value = f"Simulated comment {chance.random()}"
        book.save(mailing.returns / form.name)


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        write_study(path := Path(folder) / "study.yaml")
        study = bowtie.load(path)
        mailing = questionnaires.issue(study, ask=["evaluate", "barriers"])
        answer(mailing)
        files = sorted(mailing.returns.iterdir())
        result = questionnaires.collect(study, ranking=False)
        assert (len(result.files), len(result.items), result.problems) == (EXPERTS, 300, [])

        def load() -> None:
            for file in files:
                openpyxl.load_workbook(file)

        loading = cpu_seconds(load)
        collecting = cpu_seconds(lambda: questionnaires.collect(study, ranking=False))
        print(f"openpyxl {loading:.2f} s; collecting {collecting:.2f} s")
        loader, _ = process([sys.executable, "-c", LOAD, mailing.returns])
        command, _ = process([sys.executable, "-m", "bowtie_cli", "delphi", "collect", path])
        print(f"as processes: openpyxl {loader:.2f} s; the command {command:.2f} s")
    return all(
        [
            verdict(
                "reading, statistics and storing / loading", collecting / loading, at_most=TARGET
            ),
            verdict(
                "the command with rankings and reports / loading", command / loader, at_most=TARGET
            ),
        ]
    )


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
