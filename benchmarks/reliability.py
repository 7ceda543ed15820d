"""The reliability methods on the TNO challenge's problems, beside OpenTURNS.

python -m benchmarks.reliability [auto] [hard] [adis] [monte_carlo] [--seeds N] [--peer-seeds N]
"""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from scipy import special

from benchmarks.hard_problems import Case, hard_problems, normal
from benchmarks.timing import cpu_seconds, process, verdict
from bowtie.problem_file import load_problem
from structural import Problem, monte_carlo, reliability

SHARED = Path(__file__).resolve().parents[2] / "shared"
SEEDS = 20
HEADER = "within 10 %  covered  median calls  CPU s a run"


@dataclass(frozen=True)
class Run:
    """One solution, measured against the reference."""

    ratio: float
    covered: bool
    calls: int
    converged: bool
    warned: bool
    seconds: float


def _challenge() -> list[Case]:
    entries = json.loads((SHARED / "data/reliability-problems.json").read_text(encoding="utf-8"))
    return [Case(entry["name"], entry["problem"], entry["probability"]) for entry in entries]


def _black_box(case: Case) -> Problem:
    """The formula behind a Python function, so that no method can see the branches of a min."""
    formula = Problem.from_mapping(case.problem).modes[0].function
    return Problem(lambda **inputs: formula(**inputs), case.problem["inputs"])


def _as_typed(case: Case) -> Problem:
    return Problem.from_mapping(case.problem)


def _ours(case: Case, build: Callable[[Case], Problem], method: str, seeds: int) -> list[Run]:
    runs = []
    for seed in range(seeds):
        start = time.process_time()
        result = reliability(build(case), method=method, rng=seed)
        seconds = time.process_time() - start
        covered = result.interval[0] <= case.probability <= result.interval[1]
        ratio, warned = result.probability / case.probability, bool(result.warnings)
        runs.append(Run(ratio, covered, result.calls, result.converged, warned, seconds))
    return runs


def _theirs(case: Case, seeds: int) -> list[Run]:
    from benchmarks.openturns_peer import subset_simulation

    runs = []
    for seed in range(seeds):
        start = time.process_time()
        probability, (lower, upper), calls = subset_simulation(case.problem, seed)
        seconds, covered = time.process_time() - start, lower <= case.probability <= upper
        runs.append(Run(probability / case.probability, covered, calls, True, False, seconds))
    return runs


def _within(runs: Iterable[Run], share: float) -> float:
    return mean(abs(run.ratio - 1) <= share for run in runs)


def _row(runs: list[Run]) -> str:
    return (
        f"{_within(runs, 0.1):11.1%}{mean(run.covered for run in runs):9.1%}"
        f"{median(run.calls for run in runs):14,.0f}{mean(run.seconds for run in runs):13.3f}"
    )


def _accuracy(runs: list[Run]) -> list[bool]:
    wrong = sum(run.converged and not 0.5 < run.ratio < 2 for run in runs)
    return [
        verdict("share of runs within 10 %", _within(runs, 0.1), at_least=0.95),
        verdict("share of intervals that cover", mean(r.covered for r in runs), at_least=0.9),
        verdict("runs off twofold that claim convergence", wrong, at_most=0),
    ]


def auto(seeds: int, peer_seeds: int) -> list[bool]:
    """The default method beside OpenTURNS's subset simulation and FORM."""
    from benchmarks.openturns_peer import form

    print(f"{'':14}{'auto':^47} | {'OpenTURNS subset simulation':^47} | its FORM")
    print(f"{'':14}{HEADER} | {HEADER} | / truth")
    ours, theirs, ratios = list[Run](), list[Run](), list[float]()
    for case in _challenge():
        a, b = _ours(case, _as_typed, "auto", seeds), _theirs(case, peer_seeds)
        ours, theirs = ours + a, theirs + b
        ratios.append(mean(run.seconds for run in a) / mean(run.seconds for run in b))
        first_order = (
            "gives up" if (p := form(case.problem)) is None else f"{p / case.probability:.3g}"
        )
        print(f"{case.name:14}{_row(a)} | {_row(b)} | {first_order}", flush=True)
    print(f"{'all':14}{_row(ours)} | {_row(theirs)}")
    hidden = [run for case in _challenge() for run in _ours(case, _black_box, "auto", seeds)]
    print(f"{'as functions':14}{_row(hidden)}")
    print(
        f"CPU time over OpenTURNS's by problem: median {median(ratios):.3f}, most {max(ratios):.3f}"
    )
    ratio = mean(run.seconds for run in ours) / mean(run.seconds for run in theirs)
    return [
        *_accuracy(ours),
        verdict("median calls", median(run.calls for run in ours), at_most=30_000),
        verdict("CPU time over OpenTURNS's", ratio, at_most=1 / 3),
    ]


def hard(seeds: int) -> list[bool]:
    """The default method on problems that hide their failure regions, given as functions."""
    print(f"{'':18}{HEADER}")
    everything = []
    for case in hard_problems():
        everything += (runs := _ours(case, _black_box, "auto", seeds))
        print(f"{case.name:18}{_row(runs)}", flush=True)
    print(f"{'all':18}{_row(everything)}")
    return _accuracy(everything)


def _few_calls(name: str, problem: Problem, probability: float) -> list[bool]:
    results = [reliability(problem, method="adis", rng=seed) for seed in range(SEEDS)]
    error = max(abs(result.beta / -special.ndtri(probability) - 1) for result in results)
    print(f"{name}: median calls {median(result.calls for result in results):g}")
    return [
        verdict(f"{name}: largest error in beta", error, at_most=0.02),
        verdict(f"{name}: most calls", max(result.calls for result in results), at_most=40),
    ]


def adis(seeds: int) -> list[bool]:
    """ADIS on the thesis's two problems, and on the challenge as functions."""
    synthetic = Problem("(u1 + 10)**3 + 100*u2", {"u1": normal(), "u2": normal()})
    expected = (SHARED / "cases/lining-fatigue.expected.json").read_text(encoding="utf-8")
    fatigue = load_problem(SHARED / "cases/lining-fatigue.yaml")
    met = _few_calls("synthetic", synthetic, 3.5987e-6)
    met += _few_calls("lining fatigue", fatigue, json.loads(expected)["probability"])
    print(f"{'':14}{HEADER}  within 20 %  converged  warned")
    by_problem = []
    for case in _challenge():
        by_problem.append(runs := _ours(case, _black_box, "adis", seeds))
        converged, warned = mean(r.converged for r in runs), mean(r.warned for r in runs)
        shares = f"{_within(runs, 0.2):13.0%}{converged:11.0%}{warned:8.0%}"
        print(f"{case.name:14}{_row(runs)}{shares}", flush=True)
    runs = [run for each in by_problem for run in each]
    print(f"{'all':14}{_row(runs)}{_within(runs, 0.2):13.1%}")
    fewest = min(
        sum(abs(r.ratio - 1) <= 0.2 for r in of_seed) for of_seed in zip(*by_problem, strict=True)
    )
    silent = sum(r.converged and not r.warned and abs(r.ratio - 1) > 0.2 for r in runs)
    return [
        *met,
        verdict("problems within 20 %, with the worst seed", fewest, at_least=12),
        verdict("median calls", median(run.calls for run in runs), at_most=300),
        verdict("runs beyond 20 % without a warning", silent, at_most=0),
    ]


def _memory(case: Case, samples: int) -> float:
    code = (
        "from structural import Problem, monte_carlo;"
        f"monte_carlo(Problem.from_mapping({case.problem!r}), precision=0, max_calls={samples})"
    )
    return process([sys.executable, "-c", code])[1]


def plain_sampling() -> list[bool]:
    """Samples a second on RP8, with OpenTURNS at its best block size, and memory."""
    case, samples = next(case for case in _challenge() if case.name == "RP8"), 2_000_000
    # First, because a child's peak memory starts at its parent's.
    few, many = _memory(case, 10**6), _memory(case, 10**8)
    from benchmarks import openturns_peer

    ours = cpu_seconds(lambda: monte_carlo(_as_typed(case), precision=0, max_calls=samples))
    theirs = min(
        cpu_seconds(lambda block=block: openturns_peer.monte_carlo(case.problem, samples, block))
        for block in (1000, 10_000, 100_000)
    )
    print(f"samples a second: {samples / ours:,.0f}; OpenTURNS {samples / theirs:,.0f}")
    print(f"peak memory: {few:.0f} MB for 1e6 samples, {many:.0f} MB for 1e8")
    return [
        verdict("samples a second over OpenTURNS's", theirs / ours, at_least=2),
        verdict("memory for 1e8 samples over that for 1e6", many / few, at_most=1.1),
    ]


def main() -> int:
    """Run the parts that are named, or all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--seeds", type=int, default=SEEDS)
    parser.add_argument("--peer-seeds", type=int, help="fewer for OpenTURNS, which takes longest")
    arguments = parser.parse_args()
    parts = {
        "monte_carlo": plain_sampling,
        "auto": lambda: auto(arguments.seeds, arguments.peer_seeds or arguments.seeds),
        "hard": lambda: hard(arguments.seeds),
        "adis": lambda: adis(arguments.seeds),
    }
    met = []
    for name in arguments.parts or parts:
        print(f"\n{name}")
        if name != "hard" and not SHARED.is_dir():
            print("skipped: there is no reference data beside the checkout")
            continue
        met += parts[name]()
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
