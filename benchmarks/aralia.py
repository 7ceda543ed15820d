"""The 43 Aralia fault trees, against their known answers and beside SCRAM.

Needs ../shared/data/aralia and the `scram` program. Names on the command line select trees.
"""

import csv
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.timing import verdict
from bowtie.logic import Budget, BudgetError, solve, worker
from bowtie.openpsa import read_tree

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "aralia"
SECONDS, MEGABYTES = 20, 4000
PATIENCE = 120  # on the wall clock, which other work slows


class Run(NamedTuple):
    seconds: float
    megabytes: float
    probability: float | None
    cut_sets: int | None


def cpu() -> float:
    """The CPU time of this process and of its children, ended or not."""
    living = psutil.Process().children(recursive=True)
    return sum(os.times()[:4]) + sum(sum(child.cpu_times()[:2]) for child in living)


def ours(path: Path, count_cut_sets: bool) -> Run:
    """Time and memory from reading to probability, and then the number of cut sets."""
    peak, family = 0, [psutil.Process()]

    def note_memory(_: str = "") -> None:
        nonlocal peak
        if len(family) == 1:  # looking for children is slow, and would count as our time
            family.extend(family[0].children(recursive=True))
        peak = max(peak, sum(each.memory_info().rss for each in family if each.is_running()))

    start = cpu()
    tree = read_tree(path)
    budget = Budget(nodes=math.inf, megabytes=MEGABYTES, seconds=PATIENCE, progress=note_memory)
    solution = solve(tree.formula, budget=budget)
    probability = solution.probability(tree.probabilities) if solution.exact else None
    seconds = cpu() - start
    note_memory()
    megabytes, count = peak / 1e6, None
    if count_cut_sets and solution.exact:
        try:
            count = solution.cut_set_count()
        except BudgetError as error:
            print(f"{path.stem}: {error}")
    if megabytes > 500:
        worker.dismiss()  # or the next tree would be charged for memory that this one left
    return Run(seconds, megabytes, probability, count)


def scram(path: Path) -> float | None:
    """CPU seconds, or None if it fails or takes too long."""
    start = cpu()
    try:
        command = ["scram", "--bdd", "--probability", "true", "-l", "1", str(path)]
        subprocess.run(command, check=True, capture_output=True, timeout=PATIENCE)
    except subprocess.SubprocessError:
        return None
    return cpu() - start


def main() -> int:
    if not FOLDER.is_dir() or not shutil.which("scram"):
        print(f"Skipped: this needs {FOLDER} and the scram program.")
        return 0
    with (FOLDER / "expected.csv").open(encoding="utf-8") as file:
        rows = [
            row for row in csv.DictReader(file) if row["name"] in (sys.argv[1:] or row.values())
        ]
    print(f"{'tree':10}{'probability':>13}{'cut sets':>13}{'ours s':>8}{'MB':>6}{'scram s':>9}")
    runs, pairs, wrong = [], [], []
    for row in rows:
        path = FOLDER / f"{row['name']}.xml"
        run, peer = ours(path, bool(row["minimal_cut_sets"])), scram(path)
        shown = "unsolved" if run.probability is None else f"{run.probability:.6g}"
        print(
            f"{row['name']:10}{shown:>13}{run.cut_sets or '':>13}{run.seconds:8.2f}"
            f"{run.megabytes:6.0f}{'unsolved' if peer is None else f'{peer:.2f}':>9}",
            flush=True,
        )
        if not row["probability"]:
            continue
        runs.append(run)
        agrees = math.isclose(run.probability or 0, float(row["probability"]), rel_tol=1e-5)
        if not agrees or str(run.cut_sets or "") != row["minimal_cut_sets"]:
            wrong.append(row["name"])
        elif peer is not None:
            pairs.append((run.seconds, peer))
    met = [
        verdict(f"Trees that differ from expected.csv, of {len(runs)}", len(wrong), at_most=0),
        verdict("Longest time, s", max(run.seconds for run in runs), at_most=SECONDS),
        verdict("Most memory, MB", max(run.megabytes for run in runs), at_most=MEGABYTES),
    ]
    # The slowest tree would otherwise decide the ratio alone.
    for chosen in (pairs, sorted(pairs, key=lambda pair: pair[1])[:-1] or pairs):
        own, peer = map(sum, zip(*chosen, strict=True))
        label = f"Time over scram's on {len(chosen)} trees ({own:.1f} s, {peer:.1f} s)"
        met.append(verdict(label, own / peer, at_most=1.5))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
