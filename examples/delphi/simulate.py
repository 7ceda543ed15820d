"""Three Delphi rounds with eight simulated experts, from the first workbooks to a new assessment.

    python examples/delphi/simulate.py FOLDER

The experts are a few lines of arithmetic, not people, and their answers are illustrative. If
LibreOffice is installed, some of the returns pass through it.
"""

import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import openpyxl

from bowtie_cli.main import main

Resave = Callable[[list[Path], str], list[Path]]

# What the simulated experts believe on average, by sheet and by a word of the item.
BELIEFS = {
    "Threat likelihood": {"embrittles": 3, "Cement": 4, "creep": 3, "Filling": 3, "Earthquake": 1},
    "Threat impact": {"embrittles": 4, "Cement": 3, "creep": 3, "Filling": 4, "Earthquake": 5},
    "Consequence likelihood": {"fire": 2, "aquifer": 2},
    "Severity": {"fire": 4, "environment": 3, "reputation": 3},
    "Barriers": {"Steel": 2, "logging": 3, "trips": 1, "valve": 1, "Annulus": 2},
}
NEW_THREATS = {
    "E02": "Earthquake shears the well",
    "E08": "Well sheared by earthquakes",
    "E03": "Embrittlement of casing by hydrogen",
    "E06": "Aircraft crash",
}
NEW_BARRIERS = {"E01": "Annulus pressure monitoring", "E07": "Monitor the annulus pressure"}
# The facilitator's decisions after round 1, by a word of the row.
DECISIONS = {
    "Proposals": {
        "Earthquake shears": "accept",
        "sheared": "merge",
        "Embrittlement": "merge",
        "Aircraft": "reject",
        "Annulus": "accept",
        "Monitor the": "merge",
    },
    "Removals": {"dissolves": "remove"},
    "Values": {"Filling": "keep", "valve": "keep"},
}


def rows(sheet) -> Iterator[dict]:
    """The cells of each row of a sheet's table, by heading."""
    header = None
    for row in sheet.iter_rows():
        if header:
            yield dict(zip(header, row, strict=True))
        elif row[0].value == "Ref":
            header = [cell.value for cell in row]


def looked_up(table: dict, text: str):
    return next((value for word, value in table.items() if word in (text or "")), None)


def rating(code: str, sheet: str, row: dict, number: int) -> str:
    """An own view at first. Later most move towards the median, but on creep two camps stay."""
    item, place = row["Item"].value.split("\n")[0], int(code[1:])
    if sheet == "Threat likelihood" and "creep" in item:
        row["Your comment"].value = (
            f"Bedded salt creeps fast. {code}"
            if place == 2
            else "It is slow."
            if place == 5
            else None
        )
        return "4" if place <= 4 else "2"
    chance = random.Random(f"{code} {sheet} {item} {number}")
    last = row["Your last answer"].value if "Median" in row else None
    if last and last[0].isdigit():
        own, median = int(last[0]), row["Median"].value
        return str(
            own + (median > own + 0.5) - (median < own - 0.5) if chance.random() < 0.8 else own
        )
    if chance.random() < 0.05:
        return "don't know"
    step = min(5, max(1, round(chance.gauss(looked_up(BELIEFS[sheet], item) or 2, 0.9))))
    return f"{step} to {step + 1}" if step < 5 and chance.random() < 0.1 else str(step)


def answer(form: Path, code: str, number: int, returned: Path) -> None:
    """Fill in a workbook as one simulated expert."""
    book = openpyxl.load_workbook(form)
    threat, barrier = (NEW_THREATS.get(code), NEW_BARRIERS.get(code)) if number == 1 else ("", "")
    for sheet in book:
        for row in rows(sheet):
            if "Your new barrier" in row:
                if barrier and "Cement" in (row["Threat or consequence"].value or ""):
                    row["Your new barrier"].value, row["Your answer"].value = barrier, "effective"
                    barrier = ""
            elif row["Ref"].value == "Add":
                if threat and row["Category"].value == "Well":
                    row["Item"].value, threat = threat, ""
            elif sheet.title in BELIEFS:
                row["Your answer"].value = rating(code, sheet.title, row, number)
            elif "Your answer" in row:
                word = "No" if "dissolves" in row["Item"].value else "Yes"
                unsure = code == "E05" and "Cement" in row["Item"].value
                row["Your answer"].value = "don't know" if unsure else word
    book.save(returned)


def decide(path: Path) -> None:
    """Fill in the decisions as the facilitator."""
    book = openpyxl.load_workbook(path)
    for name, decisions in DECISIONS.items():
        for row in rows(book[name]):
            row["Decision"].value = looked_up(decisions, row.get("Proposal", row.get("Item")).value)
    book.save(path)


def bowtie(*arguments: object) -> None:
    print("\n> bowtie", *arguments)
    if main([str(argument) for argument in arguments]):
        raise SystemExit("The command failed.")


def simulate(folder: Path, resave: Resave | None = None) -> Path:
    """Run the three rounds in a new folder, and return the updated study."""
    folder.mkdir(parents=True)
    study = Path(shutil.copy(Path(__file__).with_name("study.yaml"), folder))
    bowtie("assess", study)
    for number in (1, 2, 3):
        bowtie("delphi", "issue", study, "--note", "This is a simulation.")
        here = folder / "study-delphi" / f"round-{number}"
        returned = []
        for form in sorted((here / "send").iterdir()):
            code = form.stem[-3:]
            if (number, code) != (2, "E06"):  # who misses one round
                returned.append(here / "returns" / f"simulated reply {len(returned) + 1}.xlsx")
                answer(form, code, number, returned[-1])
        if resave:
            copies = resave(returned[:3], ("xlsx", "ods", "xls")[number - 1])
            for original, copy in zip(returned, copies, strict=False):
                original.unlink()
                shutil.move(copy, here / "returns")
        bowtie("delphi", "collect", study)
        decide(here / "decisions.xlsx")
        bowtie("delphi", "apply", study, "--yes")
    bowtie("assess", study)
    return study


def with_libreoffice(scratch: Path, files: list[Path], extension: str) -> list[Path]:
    profile = f"-env:UserInstallation={(scratch / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", scratch]
    subprocess.run([*command, *files], check=True, capture_output=True)
    return [scratch / f"{file.stem}.{extension}" for file in files]


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).exists():
        raise SystemExit("Name a folder that does not exist yet.")
    with tempfile.TemporaryDirectory() as scratch:
        resave = partial(with_libreoffice, Path(scratch)) if shutil.which("soffice") else None
        simulate(Path(sys.argv[1]), resave)
