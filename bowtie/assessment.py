"""The main job: a study in, its assessment out."""

from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING

from bowtie.cautions import cautions, disputes, leaf_warning, likely_threat
from bowtie.circuit import Circuit
from bowtie.cut_sets import leading_cut_sets
from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.evaluation import Evaluation
from bowtie.logic import BudgetError
from bowtie.results import Assessment, BarrierImportance, RiskPicture, ThreatShare
from bowtie.study import Node, Study
from bowtie.values import Progress, Values, missing_values, solve_leaves, values_of

if TYPE_CHECKING:
    from structural import Result


def assess(
    study: Study,
    *,
    seed: int | None = None,
    without: Collection[str] = (),
    progress: Progress | None = None,
) -> Assessment:
    """Assess a study. Raises `InputError` if it lacks a number or a leaf does not converge.

    `seed` replaces the study's own, and the barriers in `without` are taken out of service.
    """
    without = [without] if isinstance(without, str) else list(without)
    if faults := [*missing_values(study), *unknown_barriers(study, without)]:
        raise InputError(*faults)
    seed = study.content.seed if seed is None else seed
    if seed < 0:
        raise InputError.at("", f"The seed is {seed}. Give a whole number, 0 or more.")
    reliabilities = solve_leaves(study, seed, progress)
    values = values_of(study, reliabilities)
    if progress:
        progress("evaluating the logic")
    evaluation = Evaluation(study, values, without=without)
    picture, threats = evaluation.picture, evaluation.threat_shares()

    pessimistic = None
    if any(disputes(study)):
        worst = values_of(study, reliabilities, pessimistic=True)
        pessimistic = Evaluation(study, worst, without=without).picture
    unprotected = Evaluation(study, values, without=study.content.barriers).picture

    warnings = [*_inexact(study, picture, unprotected, pessimistic), *cautions(study)]
    if without:
        message = f"these results are without the barriers {', '.join(without)}."
        warnings.insert(0, study.document.finding((), message))
    try:
        cut_sets = leading_cut_sets(Circuit(study, values, without=without))
    except BudgetError:
        cut_sets = ()
        warnings.append(study.document.finding((), "the logic is too entangled for cut sets."))
    warnings += [*_unjudged(study, picture), *_computed(study, reliabilities, threats, values)]
    return Assessment(
        picture.top_event,
        picture.outcomes,
        picture.exact,
        study=study,
        seed=seed,
        values=values,
        reliabilities=reliabilities,
        without_barriers=unprotected,
        pessimistic=pessimistic,
        threats=threats,
        barriers=_importance(study, evaluation, without, progress),
        cut_sets=cut_sets,
        warnings=tuple(dict.fromkeys(warnings)),
        out_of_service=tuple(without),
    )


def alpha_cut(assessment: Assessment, alpha: float) -> RiskPicture:
    """The results with every input narrowed to its α-cut.

    Their lower and upper ends are the results' own α-cuts, whose flanks are curved.
    """
    values = values_of(assessment.study, assessment.reliabilities, alpha=alpha)
    return Evaluation(assessment.study, values, without=assessment.out_of_service).picture


def unknown_barriers(study: Study, names: Collection[str]) -> Iterator[Finding]:
    for name in names:
        if name not in study.content.barriers:
            cure = did_you_mean(name, study.content.barriers, "Name a barrier by its id.")
            yield Finding(str(study.path), f'there is no barrier "{name}". {cure}')


def _importance(
    study: Study, evaluation: Evaluation, without: list[str], progress: Progress | None
) -> dict[str, BarrierImportance]:
    in_use = study.in_use()
    barriers = [b for b in study.nodes("barrier") if b in in_use and b.id not in without]
    found = {}
    for count, barrier in enumerate(barriers):
        if progress:
            progress(f"weighing barrier {count + 1} of {len(barriers)}")
        found[barrier.id] = evaluation.importance(barrier)
    return dict(sorted(found.items(), key=lambda item: -item[1].if_lost.total_risk))


def _inexact(study: Study, *pictures: RiskPicture | None) -> Iterator[Finding]:
    if not all(picture.exact for picture in pictures if picture):
        yield study.document.finding(
            (),
            "the logic is too entangled to evaluate exactly, so some results are guaranteed "
            "bounds: lower ends are at most the true ones, peaks and upper ends at least.",
        )


def _unjudged(study: Study, picture: RiskPicture) -> Iterator[Finding]:
    if study.content.basis == "probability" and study.content.tolerable_frequencies:
        for outcome in picture.outcomes:
            if outcome.limit is None:
                yield study.finding(
                    Node("consequence", outcome.consequence),
                    f"has the severity {outcome.severity_rating}"
                    f"{f' for {outcome.category}' if outcome.category else ''}, for which "
                    "tolerable_frequencies sets no limit, so it has no verdict.",
                    "severity",
                )


def _computed(
    study: Study,
    reliabilities: Mapping[Node, "Result"],
    threats: Mapping[str, ThreatShare],
    values: Values,
) -> Iterator[Finding]:
    """Warnings that only the calculation can give."""
    for node, result in reliabilities.items():
        for warning in result.warnings:
            yield leaf_warning(study, node, warning)
        if result.verdict != "meets":
            how = "misses" if result.verdict == "fails" else "is not proven to meet"
            message = (
                f"beta is {result.beta:.2f}, which {how} the target of {result.target_beta:g}."
            )
            yield leaf_warning(study, node, message)
    for threat in study.nodes("threat"):
        if threat not in values.events:
            yield from likely_threat(study, threat, threats[threat.id].threat.probability.upper)
