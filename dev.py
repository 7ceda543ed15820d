"""Set up and run the project with nothing but Python.

python dev.py demo              assess both examples and say where the reports are
python dev.py test [ARGUMENTS]  run every check; the arguments go to pytest
python dev.py benchmark NAME    run benchmarks/NAME.py
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def run(program: str, *arguments: object) -> None:
    """Run a program of the virtual environment, and stop if it fails."""
    code = subprocess.call([str(PROGRAMS / program), *map(str, arguments)], cwd=ROOT)
    if code:
        sys.exit(code)


def install(extra: str = "") -> None:
    """Install the product, unless this very list of dependencies is installed already."""
    stamp = ENVIRONMENT / f"installed-{extra or 'product'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Installing into .venv; the first time takes a minute or two.", flush=True)
    if not any(PROGRAMS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True)
    target = f".[{extra}]" if extra else "."
    run("python", "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", target)
    stamp.write_text(wanted, encoding="ascii")


def demo() -> None:
    install()
    reports = []
    for template in ("depleted-field", "lined-cavern"):
        folder = ROOT / "demo" / template
        if not (folder / "study.yaml").exists():
            run("bowtie", "new", folder, "--template", template)
        run("bowtie", "assess", folder / "study.yaml", "--out", folder / "results")
        print(flush=True)
        reports.append(folder / "results" / "report.html")
    print("Open the reports in a browser:", *reports, sep="\n  ")


def test(*arguments: str) -> None:
    install("test")
    # The tests run side by side, so threads inside each would only get in each other's way.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    run("ruff", "check", ".")
    run("ruff", "format", "--check", ".")
    run("mypy")
    run("lint-imports")
    run("pytest", "-q", "-n", "auto", "--maxprocesses", "4", *arguments)


def benchmark(name: str, *arguments: str) -> None:
    install("benchmark")
    run("python", "-m", f"benchmarks.{name}", *arguments)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is run before anything is checked
        sys.exit("bowtie-suite needs Python 3.11 or newer.")
    task, *rest = sys.argv[1:] or [""]
    if task == "demo" and not rest:
        demo()
    elif task == "test":
        test(*rest)
    elif task == "benchmark" and rest:
        benchmark(*rest)
    else:
        sys.exit(__doc__)
