"""`bowtie design`: the value of an input that meets a target reliability, and design charts."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from bowtie.errors import InputError
from bowtie_cli.console import print_json, print_table, progress, say, warn
from bowtie_cli.plot_file import check_plot_path, write_plot

if TYPE_CHECKING:
    from structural import Problem
    from structural.design import Design
    from structural.design_sweep import DesignCurve, Sweep


def command(
    problem: Path,
    *,
    vary: str,
    target_beta: float | None = None,
    between: tuple[str, str] | None = None,
    sweep: int | None = None,
    by: str | None = None,
    values: Annotated[list[str] | None, Parameter(consume_multiple=True)] = None,
    output: Annotated[Path | None, Parameter(name=("--output", "-o"))] = None,
    method: str = "auto",
    seed: int = 0,
    json: bool = False,
    strict: bool = False,
    force: bool = False,
) -> int:
    """Find the value of an input that just meets a target reliability, or draw a design chart.

    Parameters
    ----------
    problem
        The problem file (YAML).
    vary
        The input to design, such as cover. For a random input its mean is varied; write gsi.std
        or q.cov to vary its scatter.
    target_beta
        The reliability index to meet. By default the problem's own, which is 5.2 unless stated.
    between
        The two ends of the range, such as 50 300 or "200 mm" "600 mm". By default a search takes
        the physical range, and a sweep 40 % to either side of the stated value.
    sweep
        Do not search, but compute the reliability at this many points of the range.
    by
        A second input: repeat the search or the sweep for each of its --values.
    values
        The values of the second input, such as 12 18 24.
    output
        Draw the chart in this file (.png, .svg or .pdf).
    method
        The reliability method, as for bowtie reliability.
    seed
        The seed of the random numbers.
    json
        Print the result as JSON.
    strict
        Exit with 1 if a search finds no value that meets the target.
    force
        Replace the chart if it exists.
    """
    from bowtie.files.yaml_file import read_yaml
    from bowtie.problem_file import located, problem_in
    from structural import ProblemError

    _check_options(vary, by, values, between, target_beta, seed)
    if output:
        check_plot_path(output, force)
    document = read_yaml(problem)
    stated = problem_in(document)
    options = {"target_beta": target_beta, "method": method, "rng": seed, "progress": progress()}
    try:
        found = _solve(stated, vary, between, sweep, {by: values} if by and values else {}, options)
        for warning in found.warnings:
            warn(f"Warning: {warning}")
        if json:
            print_json(found.to_dict())
        else:
            _show(found)
        if output:  # last, so that a chart which fails does not cost the answer
            write_plot(output, _chart(stated, found, between, options), force)
    except ProblemError as error:
        raise located(error, document) from None
    searches = getattr(found, "designs", {0: found}).values() if sweep is None else []
    return int(strict and any(each.status not in ("found", "all") for each in searches))


def _check_options(
    vary: str,
    by: str | None,
    values: list[str] | None,
    between: tuple[str, str] | None,
    target_beta: float | None,
    seed: int,
) -> None:
    if bool(by) != bool(values) or by == vary:
        message = "name a second input and its values together, as in --by radius --values 12 18."
        raise InputError.at("--by", message)
    if listed := [text for text in (*(values or ()), *(between or ())) if "," in text]:
        message = "separate values with spaces, and write decimals with a point."
        raise InputError.at(f'"{listed[0]}"', message)
    if target_beta is not None and not 0.1 <= target_beta <= 20:
        message = "give a reliability index from 0.1 to 20, such as 5.2, and not a probability."
        raise InputError.at("--target-beta", message)
    if seed < 0:
        raise InputError.at("--seed", "the seed must be a whole number from 0 up.")


def _solve(
    problem: "Problem",
    vary: str,
    between: tuple[str, str] | None,
    points: int | None,
    second: dict[str, list[str]],
    options: dict[str, Any],
) -> "Design | DesignCurve | Sweep":
    from structural.design import design
    from structural.design_sweep import design_curve, spaced, sweep

    if points is not None:
        return sweep(problem, {vary: spaced(problem, vary, points, between), **second}, **options)
    for by, values in second.items():
        return design_curve(problem, vary, by=by, values=values, between=between, **options)
    return design(problem, vary, between=between, **options)


def _chart(
    problem: "Problem",
    found: "Design | DesignCurve | Sweep",
    between: tuple[str, str] | None,
    options: dict[str, Any],
) -> Any:
    from reports.model_plots import plot_designs, plot_sweep
    from structural.design_sweep import DesignCurve, Sweep, sweep_around

    if isinstance(found, Sweep):
        return plot_sweep(found, title=problem.title)
    if isinstance(found, DesignCurve):
        return plot_designs(found, title=problem.title)
    curve = sweep_around(problem, found, between=between, **options)
    return plot_sweep(curve, title=problem.title, design=found)


def _show(found: "Design | DesignCurve | Sweep") -> None:
    from structural.design_sweep import DesignCurve, Sweep

    if isinstance(found, Sweep):
        say(f"Target beta {found.target_beta:g}")
        rows = [
            [
                *(each.shown(value) for each, value in zip(found.inputs, point, strict=True)),
                f"{'< ' * run.is_bound}{run.probability:.2e}",
                f"{'> ' * run.is_bound}{run.beta:.2f}",
                run.verdict,
            ]
            for point, run in found.results.items()
        ]
        print_table([*(each.label for each in found.inputs), "probability", "beta", "target"], rows)
    elif isinstance(found, DesignCurve):
        say(f"Target beta {next(iter(found.designs.values())).target_beta:g}")
        for value, each in found.designs.items():
            say(f"{found.by.label} {found.by.shown(value)}: {each.message}")
    else:
        say(f"Target beta {found.target_beta:g}")
        say(found.message)
        if found.result and found.status == "found":
            say(f"Probability of failure there: {found.result.probability:.3g}")
