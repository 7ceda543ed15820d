"""`bowtie reliability`: the probability that one structure fails."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from bowtie_cli.console import print_json, print_table, progress, say, warn

if TYPE_CHECKING:
    from structural import Problem, Result

_VERDICTS = {"meets": "met", "fails": "NOT met", "unproven": "not proven"}
_MOST_ROWS = 20


def command(
    problem: Path,
    *,
    method: str = "auto",
    seed: int = 0,
    precision: float | None = None,
    max_calls: float | None = None,
    program: str | None = None,
    timeout: float | None = None,
    journal: Path | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    strict: bool = False,
    json: bool = False,
) -> int:
    """Compute the probability that a structure fails.

    Parameters
    ----------
    problem
        The problem file (YAML).
    method
        auto, adis, form, sorm, monte_carlo, latin_hypercube, importance_sampling,
        directional_simulation, subset_simulation, response_surface or rosenblueth.
    seed
        The same seed gives the same numbers.
    precision
        Half the width of the 95 % interval, as a share of the probability. 0.05 for auto.
    max_calls
        About how many evaluations of the limit state are allowed.
    program
        A command, in quotes, that reads the inputs as JSON and prints the margin.
    timeout
        Seconds after which one run of the program counts as failed.
    journal
        A file that records each evaluation, so that none is repeated.
    workers
        How many evaluations of a costly model run at once on this machine.
    scheduler
        The address of a Dask scheduler on which evaluations run.
    strict
        Exit with 1 unless the target beta is shown to be met.
    json
        Print the result as JSON.
    """
    from bowtie.errors import InputError
    from bowtie.files.yaml_file import read_yaml
    from bowtie.problem_file import located, problem_in
    from structural import ProblemError, Program, reliability
    from structural.workers import executor_for

    document = read_yaml(problem)
    if timeout is not None and program is None:
        raise InputError.at("--timeout", "this applies to an outside program. Add --program.")
    try:
        stated = problem_in(
            document, None if program is None else Program(program, timeout=timeout)
        )
        with executor_for(stated, workers=workers, scheduler=scheduler) as executor:
            result = reliability(
                stated,
                method=method,
                rng=seed,
                precision=precision,
                max_calls=max_calls,
                executor=executor,
                journal=journal,
                progress=progress(),
            )
    except ProblemError as error:
        raise located(error, document) from None
    if json:
        inputs = [variable.to_dict() for variable in stated.inputs.values()]
        print_json({**result.to_dict(), "title": stated.title, "seed": seed, "inputs": inputs})
    else:
        _print_summary(stated, result)
        _print_parts(stated, result)
    for warning in result.warnings:
        warn(f"Warning: {warning}")
    if not result.converged:
        warn(f"Not converged: {result.message}")
    return int(strict and result.verdict != "meets")


def _print_summary(problem: "Problem", result: "Result") -> None:
    say(problem.title or problem.description[:200])
    state = "confirmed" if result.confirmed else "not confirmed"
    state = state if result.converged else "NOT CONVERGED"
    lower, upper = result.interval
    rows = {"Probability of failure": f"{result.probability:.3g}", "Beta": f"{result.beta:.2f}"}
    if result.is_bound and result.probability == 1:
        rows = {"Probability of failure": "unknown"}
    elif result.is_bound:
        rows = dict(zip(rows, (f"below {upper:.2g}", f"above {result.beta:.2f}"), strict=True))
    elif upper - lower < 1:
        label = "Range with fuzzy inputs" if result.alpha_cuts else "95 % interval"
        rows[label] = f"{lower:.3g} to {upper:.3g}"
    if problem.time.kind != "correlated_years":
        rows["In one year"] = (
            f"{result.annual[1]:.3g} (the above is for {problem.time.years:g} years)"
        )
    rows["Target beta"] = f"{result.target_beta:g}, {_VERDICTS[result.verdict]}"
    reused = f" ({result.reused:,} from the journal)" if result.reused else ""
    rows["Method"] = f"{result.method}, {result.calls:,} calls{reused}, {state}"
    for label, text in rows.items():
        say(f"  {label:<25}{text}")


def _print_parts(problem: "Problem", result: "Result") -> None:
    def number(value: float | None, style: str = ".4g") -> str:
        return "" if value is None else format(value, style)

    inputs = [
        (
            name,
            problem.inputs[name].unit,
            number(problem.random[name].mean),
            number(result.design_point.get(name)),
            number(result.partial_factors.get(name), ".3f"),
            f"{100 * share:.0f} %",
        )
        for name, share in sorted(result.importance.items(), key=lambda item: -item[1])
    ]
    tables: dict[tuple[str, ...], Sequence[Sequence[str]]] = {
        ("Input", "Unit", "Mean", "Design value", "Partial factor", "Importance"): inputs,
        ("Failure mode", "Part in failures"): [
            (name, f"{100 * share:.0f} %") for name, share in result.modes.items()
        ],
        ("Membership", "Lowest", "Highest"): [
            (f"{alpha:g}", f"{low:.3g}", f"{high:.3g}") for alpha, low, high in result.alpha_cuts
        ],
        ("At the mean values", ""): [(label, number(v)) for label, v in result.details.items()],
    }
    for header, rows in tables.items():
        if rows:
            say()
            print_table(header, rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            say(f"... and {len(rows) - _MOST_ROWS} more, which --json gives.")
    if len(result.design_points) > 1:
        say(f"\nThere are {len(result.design_points)} design points; --json gives them all.")
