"""Each structural analysis: its inputs, its method, and its reliability against the target."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from bowtie.results import Assessment
from bowtie.rounding import rounded
from bowtie.study import Node
from fuzzy import TFN
from reports.document import Block, Facts, Figure, Heading, Note, Paragraph, Ref, Table
from reports.permit.wording import NOTHING, Words, below, capitalised, inline, stated, verdict_cell
from reports.plots_ranges import percent, shares_plot

if TYPE_CHECKING:
    from structural import Problem, Result
    from structural.variable import Variable

_INPUTS_PLOTTED = 12
_METHODS = {
    "auto": "A search for every region of failure, then importance sampling of them all",
    "adis": "Adaptive directional importance sampling on a response surface",
}
_UNITS = {"kg/m3": "kg/m³", "deg": "degrees", "degC": "°C"}


def structural_chapter(assessment: Assessment) -> Iterator[Block]:
    if not assessment.reliabilities:
        return
    study = assessment.study
    yield Heading("Structural reliability", key="structures")
    yield Paragraph(
        "These probabilities are computed from a limit state and the scatter of its inputs. The "
        "reliability index is β\u00a0=\u00a0−Φ⁻¹(P), where P is the probability of failure in "
        "the service life. "
        "An analysis meets its target, or fails it, if its whole 95 % interval does; "
        "otherwise it is unproven. The interval covers the error of sampling and any fuzzy "
        "inputs, not the error of the model."
    )
    rows: list[list] = [
        [
            [study.name(node), "\n", Ref(f"structure:{node}")],
            _probability(result),
            _beta(result),
            stated(result.target_beta),
            verdict_cell(result.verdict),
        ]
        for node, result in assessment.reliabilities.items()
    ]
    header = ["Failure", "Probability, with its interval", "β", "Target", "Verdict"]
    yield Table("Structural analyses against their targets", header, rows)
    for node in assessment.reliabilities:
        yield from _analysis(assessment, node)


def _probability(result: "Result") -> Words:
    if result.is_bound:
        return [f"< {rounded(result.probability)}", *below("upper bound")]
    return [rounded(result.probability), *below(" to ".join(map(rounded, result.interval)))]


def _beta(result: "Result") -> str:
    return f"{'> ' * result.is_bound}{result.beta:.2f}"


def _analysis(assessment: Assessment, node: Node) -> Iterator[Block]:
    study, result = assessment.study, assessment.reliabilities[node]
    problem, name = study.leaves[node].problem, study.name(node)
    source = study.element(node).structural
    yield Heading(name, 2, f"structure:{node}")
    calls = f"{result.calls:,} evaluations, seed {assessment.seed}"
    confirmed = "" if result.confirmed else " Not confirmed by sampling."
    facts = {
        "Analysis": [problem.title or name, *below(source if isinstance(source, str) else "")],
        "Limit state": "\n".join(_limit_states(problem, result)),
        "Method": f"{_METHODS.get(result.method, result.method)} ({calls}).{confirmed}",
        "Time": _time(problem),
        "Probability of failure": _probability(result),
        "Reliability index": f"β {'>' if result.is_bound else '='} {result.beta:.2f} against a "
        f"target of {stated(result.target_beta)}: {result.verdict}",
    }
    if problem.time.kind != "correlated_years":
        annual = inline(TFN.around(*result.annual))
        facts["In one year"] = f"< {rounded(result.annual[2])}" if result.is_bound else annual
    if problem.correlations:
        pairs = (f"{a} with {b}: {rho:g}" for a, b, rho in problem.correlations)
        facts["Correlations"] = "\n".join(pairs)
    yield Facts(list(facts.items()))
    if result.warnings:
        yield Note("Warnings", "\n".join(map(capitalised, result.warnings)), "caution")
    yield _inputs(problem, name)
    if result.design_point:
        yield _design_point(problem, result, name)
    if result.importance:
        shares = sorted(result.importance.items(), key=lambda item: -item[1])[:_INPUTS_PLOTTED]
        yield Figure(f"Importance of the random inputs: {name}", shares_plot(shares))
    if result.details:
        rows = [[capitalised(label), _figure(value)] for label, value in result.details.items()]
        yield Table(f"Results at the mean values: {name}", ["Quantity", "Value"], rows)
    yield from _fields(problem, name)


def _fields(problem: "Problem", name: str) -> Iterator[Figure]:
    """Of the finite-element models."""
    if not any(mode.model and mode.model.pictures for mode in problem.modes):
        return
    from reports.fem_plots import pictures_plot
    from structural import at_means

    for each in at_means(problem).models:
        if each.model.pictures:
            caption = f"Mesh and fields at the mean values: {name}" + f", {each.name}" * bool(
                each.name
            )
            yield Figure(caption, pictures_plot(each.model.pictures(**each.values)))


def _limit_states(problem: "Problem", result: "Result") -> Iterator[str]:
    models = [mode.model for mode in problem.modes if mode.model]
    if len(models) < len(problem.modes) or len(models) > 1:
        yield f"{problem.description} (a margin of zero or less is failure)"
    yield from dict.fromkeys(f"Model {model.name}: {model.summary}" for model in models)
    if len(result.modes) > 1:
        shares = ", ".join(f"{name} {percent(share)}" for name, share in result.modes.items())
        yield f"Share of the failures: {shares}"


def _time(problem: "Problem") -> str:
    time = problem.time
    if time.kind == "independent_years":
        return f"{time.years:g} independent years; the bow-tie takes one of them"
    if time.kind == "poisson_events":
        return (
            f"{time.years:g} years, with {time.load} drawn anew {time.rate:g} times a year; "
            "the bow-tie takes one year"
        )
    return "The whole probability counts in one year"


def _inputs(problem: "Problem", name: str) -> Table:
    variables = sorted(problem.inputs.values(), key=lambda v: (v.random is None, v.defaulted))
    rows = [[v.name, v.meaning or NOTHING, _mean(v), _scatter(v)] for v in variables]
    return Table(f"Inputs: {name}", ["Input", "Meaning", "Value or mean", "Scatter"], rows)


def _mean(variable: "Variable") -> Words:
    mean = variable.mean if isinstance(variable.mean, str) else stated(variable.mean)
    ranges = (f"{key} {stated(a)} to {stated(b)}" for key, (a, _, b) in variable.fuzzy.items())
    return [f"{mean} {_UNITS.get(variable.unit, variable.unit)}".strip(), *below(*ranges)]


def _scatter(variable: "Variable") -> Words:
    from structural.variable import POSITIONS

    if variable.random is None:
        return ["fixed, by default" if variable.defaulted else "fixed"]
    lines = [f"std. dev. {_figure(variable.std)}"]
    typed = variable.stated if isinstance(variable.stated, dict) else {}
    lines += [f"{key.replace('_', ' ')} {stated(typed[key])}" for key in POSITIONS if key in typed]
    if variable.variance_reduction < 1:
        lines.append(f"variance × {rounded(variable.variance_reduction)} by averaging")
    return [variable.distribution, *below(*lines)]


def _design_point(problem: "Problem", result: "Result", name: str) -> Table:
    rows = []
    for key, value in result.design_point.items():
        variable, factor = problem.inputs[key], result.partial_factors.get(key)
        rows.append(
            [
                key,
                _UNITS.get(variable.unit, variable.unit) or NOTHING,
                _figure(float(variable.mean), 4),
                _figure(value),
                NOTHING if factor is None else f"{factor:.2f}",
                percent(result.importance[key]) if key in result.importance else NOTHING,
            ]
        )
    note = "The design point is the likeliest failure. A partial factor is design value / mean."
    if len(result.design_points) > 1:
        note += f" The search found {len(result.design_points)} design points."
    header = ["Input", "Unit", "Mean", "Design value", "Partial factor", "Importance"]
    return Table(f"Design point: {name}", header, rows, note=note)


def _figure(value: float, digits: int = 3) -> str:
    return rounded(value, digits) if math.isfinite(value) else NOTHING
