"""The logic engine at its limits: a bow-tie too entangled to solve, and very deep chains."""

import sys
import tempfile
from pathlib import Path
from random import Random

from benchmarks.timing import process, verdict
from bowtie.logic import all_of, any_of, event, events_of, solve

DEPTH = 100_000


def width_of_bounds(lines: int, pool: int, threat: float, barrier: float) -> float:
    """Upper over lower bound, less one, in per cent, with three random barriers on each line."""
    random, barriers = Random(1), [event(f"barrier {index}") for index in range(pool)]
    top = any_of(all_of([event(f"threat {i}"), *random.sample(barriers, 3)]) for i in range(lines))
    values = {name: threat if name.startswith("threat") else barrier for name in events_of(top)}
    lower, upper, _ = solve(top).bounds(values)
    return 100 * (upper / lower - 1)


def chain(shared: bool) -> str:
    """Gates that are OR and AND in turn. With `shared`, each has an event of a later one too."""
    lines = ['<opsa-mef><define-fault-tree name="chain">']
    for i in range(DEPTH):
        kind, below = "and" if i % 2 else "or", f"g{i + 1}" if i + 1 < DEPTH else f"e{DEPTH}"
        names = [f"e{i}", below, *([f"e{i + 2}"] if shared else [])]
        inputs = "".join(f'<event name="{name}"/>' for name in names)
        lines.append(f'<define-gate name="g{i}"><{kind}>{inputs}</{kind}></define-gate>')
    value = '<float value="0.01"/>'
    for i in range(DEPTH + 2):
        lines.append(f'<define-basic-event name="e{i}">{value}</define-basic-event>')
    return "\n".join([*lines, "</define-fault-tree></opsa-mef>"])


def main() -> int:
    met = [
        verdict(
            f"Width of the bounds in %, {lines} lines, {pool} barriers at {barrier}",
            width_of_bounds(lines, pool, threat, barrier),
            at_most=10,
        )
        for lines, pool, threat, barrier in [(300, 100, 0.01, 0.1), (2000, 500, 0.15, 0.15)]
    ]
    with tempfile.TemporaryDirectory() as folder:
        for shared in (False, True):
            path = Path(folder) / "chain.xml"
            path.write_text(chain(shared), encoding="utf-8")
            command = [sys.executable, "-m", "bowtie_cli", "tree", path, "--seconds", 600]
            seconds, megabytes = process(command)
            label = f"Seconds for {DEPTH:,} gates deep{', shared' * shared} ({megabytes:.0f} MB)"
            met.append(verdict(label, seconds, at_most=60))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
