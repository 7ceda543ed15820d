"""A study and its records in, the review out."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path

from bowtie.assessment import unknown_barriers
from bowtie.cautions import cautions as study_cautions
from bowtie.cautions import leaf_warning
from bowtie.errors import Finding, InputError
from bowtie.evaluation import Evaluation
from bowtie.review import cautions
from bowtie.review.actions import action_list, by_id
from bowtie.review.alarp import comparisons
from bowtie.review.carried import carry_faults
from bowtie.review.evidence import with_evidence
from bowtie.review.history import STATES
from bowtie.review.incidents import gaps_in
from bowtie.review.needs import BarrierNeeds, Need, incident_needs, proposal_needs
from bowtie.review.performance import Performance, Window, performance_of, records_by_tag
from bowtie.review.reading import Intake, day_option, read_files
from bowtie.review.references import review_faults
from bowtie.review.results import Review
from bowtie.review.risk import outage
from bowtie.review.trend import usual_period
from bowtie.review.variant import Variant
from bowtie.study import Node, Study
from bowtie.tables import DateOrder
from bowtie.values import Progress, missing_values, solve_leaves, values_of

File = str | PathLike[str]


def review_barriers(
    study: Study,
    records: File | Iterable[File],
    as_of: date | str,
    *,
    actions: File | None = None,
    since: date | str | None = None,
    without: Collection[str] = (),
    dates: DateOrder | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
) -> Review:
    """Judge a study's barriers by their records, and assess the study again with that evidence.

    `records` are files or folders with tables of records and incidents, and `actions` is the list
    of the last review. Trials before `since` are not counted. `without` names barriers that
    someone wants to take out of service. Raises `InputError` with every fault that it finds.
    """
    without = list(dict.fromkeys([without] if isinstance(without, str) else without))
    if faults := [*missing_values(study), *review_faults(study), *unknown_barriers(study, without)]:
        raise InputError(*faults)
    last, first = day_option(as_of, "--as-of"), day_option(since, "--since") if since else None
    if first and first > last:
        raise InputError.at(
            "--since", f"{first} is after the day of the review. Give an earlier one."
        )
    seed = study.content.seed if seed is None else seed
    if seed < 0:
        raise InputError.at("--seed", f"the seed is {seed}. Give a whole number, 0 or more.")
    paths = [Path(records)] if isinstance(records, str | PathLike) else list(map(Path, records))
    listed = None if actions is None else Path(actions)
    intake = read_files(study, paths, last, actions=listed, dates=dates, progress=progress)

    first = first or min((record.day for record in intake.records), default=last)
    window = Window(first, last, study.content.review.period or usual_period(first, last))
    reliabilities = solve_leaves(study, seed, progress)
    for node, result in reliabilities.items():
        intake.warnings += [leaf_warning(study, node, warning) for warning in result.warnings]
    designed = Variant(study, values_of(study, reliabilities))
    return _review(designed, intake, window, without, progress or (lambda message: None))


def _review(
    designed: Variant, intake: Intake, window: Window, without: list[str], progress: Progress
) -> Review:
    study, as_of = designed.study, window.last
    progress("judging the barriers")
    tags = records_by_tag(study, intake.records)
    intake.warnings += carry_faults(tags, by_id(intake.actions, as_of).values(), as_of)
    barriers = {name: performance_of(study, name, tags[name], window) for name in tags}
    evidenced, updates = with_evidence(designed, barriers, tags, window.first)
    for name, update in updates.items():
        barriers[name] = replace(barriers[name], worse_than_designed=update.worse_than_designed)

    progress("evaluating the logic")
    out = {name for name, barrier in barriers.items() if barrier.state == "impaired"}
    as_designed, as_evidenced = designed.picture(), evidenced.picture()
    today = Evaluation(evidenced.study, evidenced.values, without=out)
    total = today.picture.total_risk
    weigh = BarrierNeeds(evidenced, updates, out, total, as_of)
    needs: list[Need] = []
    if_lost = dict.fromkeys(out & updates.keys(), total)
    for count, (name, barrier) in enumerate(barriers.items(), start=1):
        progress(f"weighing barrier {count} of {len(barriers)}")
        needs += weigh.of(barrier)
        if name in updates and name not in out:
            if_lost[name] = today.importance(Node("barrier", name)).if_lost.total_risk
    proposals = sorted(comparisons(evidenced, as_evidenced), key=lambda each: -each.risk_removed)
    needs += [*proposal_needs(proposals), *incident_needs(study, intake.incidents)]

    review = Review(
        study,
        window,
        _worst_first(barriers, if_lost),
        updates,
        as_designed,
        as_evidenced,
        today.picture,
        if_lost,
        outage(evidenced, barriers, without) if without else None,
        action_list(needs, intake.actions, barriers, if_lost, as_of),
        tuple(proposals),
        tuple(intake.incidents),
        intake.rows,
        tuple(intake.set_aside),
        intake.checksums,
        warnings=(),
    )
    return replace(review, warnings=tuple(dict.fromkeys(_warnings(review, intake))))


def _worst_first(
    barriers: Mapping[str, Performance], risk_if_lost: Mapping[str, float]
) -> dict[str, Performance]:
    def order(each: Performance) -> tuple[object, ...]:
        urgency = (each.state != "impaired", not each.is_failing, STATES.index(each.state))
        return *urgency, -risk_if_lost.get(each.id, 0.0)

    return {each.id: each for each in sorted(barriers.values(), key=order)}


def _warnings(review: Review, intake: Intake) -> list[Finding]:
    study = review.study
    warnings = list(cautions.of_rows(review.set_aside))
    if not intake.records:
        warnings.append(Finding("", "No record counts, so nothing is known of any barrier."))
    for name, barrier in review.barriers.items():
        warnings += cautions.of_barrier(study, barrier, review.updates.get(name))
    warnings += cautions.of_actions(review.actions, review.barriers)
    warnings += [*gaps_in(study, review.incidents), *cautions.of_proposals(study, review.proposals)]
    if not all(picture.exact for picture in review.pictures.values()):
        message = "the logic is too entangled to evaluate exactly, so some risks are upper bounds."
        warnings.append(study.document.finding((), message))
    return [*warnings, *intake.warnings, *study_cautions(study)]
