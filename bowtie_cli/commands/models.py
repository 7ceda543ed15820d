"""`bowtie models`: the physical models, their inputs, starter files, results and plots."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import App, Parameter

from bowtie.errors import InputError, did_you_mean
from bowtie.files.disk import write_file
from bowtie_cli.console import print_json, print_table, say, warn
from bowtie_cli.plot_file import check_plot_path, write_plot

if TYPE_CHECKING:
    from structural.mean_values import MeanValues
    from structural.models import Input

command = App(help="List the physical models, or start, evaluate or plot a problem with one.")
Output = Annotated[Path, Parameter(name=("--output", "-o"))]
OptionalOutput = Annotated[Path | None, Parameter(name=("--output", "-o"))]


@command.default
def listing(name: str | None = None, *, json: bool = False) -> None:
    """List the physical models, or one model's inputs with their units and defaults.

    Parameters
    ----------
    name
        The model whose inputs to list.
    json
        Print the list as JSON, with every model's inputs.
    """
    from structural.starter import catalogue, inputs_of

    entries = catalogue()
    if name:
        name = _known(name)
    if json:
        described = [
            {
                "name": each,
                "kind": kind,
                "summary": summary,
                "inputs": [*map(_plain, inputs_of(each))],
            }
            for each, (kind, summary) in entries.items()
            if name in (None, each)
        ]
        print_json({"models": described})
    elif name:
        say(f"{name}: {entries[name][1]}\n")
        print_table(
            ("Input", "Unit", "Default", "Range", "Meaning"), map(_row, inputs_of(name)), 90
        )
        if any(about.if_left_out for about in inputs_of(name)):
            say("\n! The result carries a warning if this is left out.")
    else:
        print_table(("Model", "Kind", "Summary"), [(n, *about) for n, about in entries.items()], 90)
        say("\nInputs, units and defaults:  bowtie models NAME")
        say("A starter problem file:      bowtie models new NAME -o FILE.yaml")


@command.command
def new(
    name: str,
    *,
    output: OptionalOutput = None,
    force: bool = False,
) -> None:
    """Write a problem file for a model, with example values and every input explained.

    Parameters
    ----------
    name
        The model.
    output
        The file to write. By default the model's name with .yaml.
    force
        Replace the file if it exists.
    """
    from structural.starter import catalogue, starter_text

    name = _known(name)
    path = output or Path(f"{name}.yaml")
    _write_problem(path, starter_text(name), force)
    then = "models evaluate" if catalogue()[name][0] == "calculation" else "reliability"
    say(f'Wrote {path}. Put in your own values, then run:  bowtie {then} "{path}"')


@command.command
def evaluate(problem: Path, *, json: bool = False) -> None:
    """Print what a problem's models give at the mean values of their inputs.

    Parameters
    ----------
    problem
        The problem file (YAML).
    json
        Print the results as JSON.
    """
    from structural import ProblemError

    means = _read(problem)
    try:
        if json:
            print_json(means.to_dict())
        else:
            rows = [(label, f"{value:.5g}") for label, value in means.results().items()]
            print_table(("Result", "Value"), rows, 90)
    except ProblemError as error:
        raise InputError.at(problem, str(error)) from None


@command.command
def plot(problem: Path, *, output: Output, force: bool = False) -> None:
    """Draw the curves of a problem's models at the mean values of their inputs.

    Parameters
    ----------
    problem
        The problem file (YAML).
    output
        The file to draw in (.png, .svg or .pdf).
    force
        Replace the file if it exists.
    """
    from reports.model_plots import plot_model
    from structural import ProblemError

    check_plot_path(output, force)
    means = _read(problem)
    try:
        write_plot(output, plot_model(means), force)
    except ProblemError as error:
        raise InputError.at(problem, str(error)) from None


@command.command
def refit(
    table: Path, *, output: OptionalOutput = None, json: bool = False, force: bool = False
) -> None:
    """Fit the regression of cavern_stability to your own computed safety factors.

    Parameters
    ----------
    table
        A workbook or CSV file with the columns Q, width, wall_height (or B/H) and safety_factor.
    output
        Write a problem file that uses the fit, its range and its model error.
    json
        Print the fit as JSON.
    force
        Replace the problem file if it exists.
    """
    from bowtie.stability_results import refit_stability
    from structural.starter import starter_text

    fit = refit_stability(table)
    if output:
        _write_problem(output, starter_text("cavern_stability", fit.inputs), force)
        warn(f"Wrote {output}. Put in your own q, width, wall_height and fit_depth.")
    if json:
        print_json(fit.to_dict())
        return
    say(
        f"FS = {fit.coefficient:.4g} * Q^{fit.q_exponent:.4f} * B^{fit.width_exponent:.4f} "
        f"* H^{fit.height_exponent:.4f}   ({fit.results} results, R2 {fit.r_squared:.3f})"
    )
    say(f"model_factor: mean {fit.model_factor_mean:.3f}, cov {fit.model_factor_cov:.3f}")


def _write_problem(path: Path, text: str, force: bool) -> None:
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError.at(path, "a problem file is text, and its name must end in .yaml.")
    write_file(path, text, overwrite=force)


def _read(problem: Path) -> "MeanValues":
    from bowtie.files.yaml_file import read_yaml
    from bowtie.problem_file import located
    from structural import ProblemError
    from structural.mean_values import at_means

    document = read_yaml(problem)
    document.check_format()
    if "threats" in document.data:
        raise InputError.at(problem, "this is a study. Name one of its structural problem files.")
    try:
        means = at_means(document.data)
    except ProblemError as error:
        raise located(error, document) from None
    for warning in means.warnings:
        warn(f"Warning: {warning}")
    return means


def _known(name: str) -> str:
    from structural.starter import catalogue

    spelled = name.strip().lower().replace("-", "_")
    if spelled not in catalogue():
        advice = did_you_mean(spelled, catalogue(), "bowtie models lists them.")
        raise InputError.at("", f'There is no model "{name}". {advice}')
    return spelled


def _row(about: "Input") -> tuple[str, ...]:
    default = f"{about.default:g}" if isinstance(about.default, float) else about.default
    unstated = "optional" if about.optional else "required"
    span = f"{about.lower:g} to {about.upper:g}".removesuffix(" to inf")
    span += " or more" * math.isinf(about.upper)
    return (
        about.name,
        about.unit,
        f"{unstated if default is None else default}{' !' * bool(about.if_left_out)}",
        ", ".join(about.choices) or ("any" if math.isinf(about.lower) else span),
        about.meaning,
    )


def _plain(about: "Input") -> dict[str, Any]:
    kept = ("name", "meaning", "unit", "default", "choices", "if_left_out")
    return {key: getattr(about, key) for key in kept} | {
        "required": about.default is None and not about.optional,
        "range": [end if math.isfinite(end) else None for end in (about.lower, about.upper)],
    }
