"""Ten times the threats may cost a report at most twelve times the time."""

import sys
import tempfile
from pathlib import Path

from benchmarks.assess import large_study
from benchmarks.timing import process, verdict

SIZES = (200, 2000)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for threats in SIZES:
            (folder / f"{threats}.yaml").write_text(large_study(threats), encoding="utf-8")
        for extension in ("html", "pdf", "docx"):
            report, seconds = folder / f"report.{extension}", []
            for threats in SIZES:
                arguments = ["report", folder / f"{threats}.yaml", "-o", report, "--force"]
                cpu, memory = process([sys.executable, "-m", "bowtie_cli", *arguments])
                seconds.append(cpu)
                print(
                    f"{extension}, {threats} threats: {cpu:.1f} s, {memory:.0f} MB of memory, "
                    f"a file of {report.stat().st_size / 1e6:.1f} MB"
                )
            verdict(f"{extension}: 2,000 threats / 200", seconds[1] / seconds[0], at_most=12)


if __name__ == "__main__":
    main()
