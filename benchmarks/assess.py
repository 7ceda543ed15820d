"""How long `bowtie assess --json` takes, beside importing scipy.stats and pandas."""

import random
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import process, verdict
from bowtie.files.yaml_file import yaml_text
from bowtie.template import TEMPLATES

GROUP = 20


def large_study(threats: int) -> str:
    """Each threat has three of the six barriers of its group of twenty, and one of its own."""
    chooser = random.Random(0)
    barriers, lines = {}, {}
    for number in range(threats):
        shared = [f"g{number // GROUP}b{n}" for n in chooser.sample(range(6), 3)]
        names = [*shared, f"own{number}"]
        barriers |= {name: {"probability": [0.05, 0.1, 0.2]} for name in names}
        lines[f"t{number}"] = {"rating": chooser.randint(1, 4), "barriers": names}
    consequences = {
        f"c{n}": {"severity": n + 1, "given": 0.1, "barriers": [f"g{n}b0"]} for n in range(5)
    }
    frame = {"hazard": "Hydrogen", "top_event": "Loss of containment"}
    return yaml_text(frame | {"barriers": barriers, "threats": lines, "consequences": consequences})


def best(*arguments: object, repeats: int = 5) -> tuple[float, float]:
    return min(process([sys.executable, *arguments]) for _ in range(repeats))


def assess(study: Path, repeats: int = 5) -> tuple[float, float]:
    return best("-m", "bowtie_cli", "assess", study, "--json", repeats=repeats)


def main() -> None:
    peer, _ = best("-c", "import scipy.stats, pandas")
    print(f"import scipy.stats, pandas: {peer:.2f} s")
    for template, target in (("depleted-field", 1), ("lined-cavern", 3)):
        seconds, _ = assess(TEMPLATES / template / "study.yaml")
        verdict(f"{template} ({seconds:.2f} s) / the imports", seconds / peer, at_most=target)
    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for threats in (200, 2000):
            study = Path(folder) / f"{threats}.yaml"
            study.write_text(large_study(threats), encoding="utf-8")
            runs.append(assess(study, repeats=2))
    (small, _), (large, memory) = runs
    verdict(f"2,000 threats ({large:.1f} s) / 200 threats", large / small, at_most=12)
    verdict("MB for 2,000 threats", memory, at_most=500)


if __name__ == "__main__":
    main()
