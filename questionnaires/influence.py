"""How the risk ranking moves if any one expert is left out."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from bowtie.errors import InputError
from bowtie.evaluation import Evaluation
from bowtie.schema.elements import Expert
from bowtie.study import Node, Study
from bowtie.values import Progress, missing_values, solve_leaves, values_of
from fuzzy import TFN
from questionnaires.draft import Draft

if TYPE_CHECKING:
    from structural import Result

_TIE = 1e-9


class Ranking(NamedTuple):
    top_event: TFN
    """Times a year, or the index."""
    verdict: str | None
    consequences: Mapping[str, int]
    """Ranks by risk, by id. Equal risks share a rank."""
    threats: Mapping[str, int]
    """Ranks by the share in the top event."""

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"top_event": list(self.top_event)}


@dataclass(frozen=True)
class Influence:
    """The study with the panel's ratings in it: with every expert, and without each in turn."""

    study: Study
    everyone: Ranking | None = None
    without: Mapping[str, Ranking] | None = None
    sole_ratings: int = 0
    """Items with a single rater. They keep that rating, for want of another."""
    obstacle: str = ""
    """Why there is no ranking, if there is none."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "everyone": self.everyone.to_dict() if self.everyone else None,
            "without": {code: ranking.to_dict() for code, ranking in (self.without or {}).items()},
            "sole_ratings": self.sole_ratings,
            "obstacle": self.obstacle,
        }


def leave_one_out(study: Study, codes: Collection[str], progress: Progress | None) -> Influence:
    """Leaving an expert out is giving them no weight. Structural leaves are solved once."""
    if lacking := list(missing_values(study)):
        more = f" ({len(lacking) - 1} more values are missing.)" if lacking[1:] else ""
        return Influence(study, obstacle=f"It cannot be assessed yet: {lacking[0].message}{more}")
    experts = study.content.experts
    try:
        fixed, sole_ratings = _with_sole_ratings_fixed(study)
        leaves = solve_leaves(fixed, study.content.seed, progress)
        without = {}
        for code in (code for code in codes if code in experts):
            if progress:
                progress(f"ranking the risks without {code}")
            others = fixed.content.model_copy(
                update={"experts": experts | {code: Expert(weight=0)}}
            )
            without[code] = _ranking(replace(fixed, content=others), leaves)
        return Influence(study, _ranking(fixed, leaves), without, sole_ratings)
    except InputError as error:
        return Influence(study, obstacle=f"It cannot be assessed: {error.findings[0].message}")


def rankings(studies: Iterable[Study], progress: Progress | None) -> Iterator[Ranking | None]:
    """For versions of one study, which share their leaves. None where one cannot be assessed."""
    leaves: dict[Node, Result] = {}
    for study in studies:
        try:
            unsolved = {node: leaf for node, leaf in study.leaves.items() if node not in leaves}
            if not (lacking := any(missing_values(study))):
                leaves |= solve_leaves(
                    replace(study, leaves=unsolved), study.content.seed, progress
                )
            yield None if lacking else _ranking(study, leaves)
        except InputError:
            yield None


def _with_sole_ratings_fixed(study: Study) -> tuple[Study, int]:
    draft, count = Draft(study), 0
    for node, key, rated in study.opinions():
        counted = [r for code, r in rated.answers.items() if study.content.experts[code].weight]
        if len(counted) == 1 and key not in (("impact",), ("likelihood",)):
            draft.at((*study.key(node), *key)).update(rating=str(counted[0]), ratings=None)
            count += 1
    return draft.built() if count else study, count


def _ranking(study: Study, leaves: Mapping[Node, "Result"]) -> Ranking:
    evaluation = Evaluation(study, values_of(study, leaves))
    picture = evaluation.picture
    risks = {name: risk.highest.risk.centroid for name, risk in picture.consequences.items()}
    shares = {name: threat.share for name, threat in evaluation.threat_shares().items()}
    return Ranking(picture.top_event.figure, picture.verdict, _ranks(risks), _ranks(shares))


def _ranks(sizes: Mapping[str, float]) -> dict[str, int]:
    """Largest first. Sizes that differ only by rounding share a rank."""
    ranks: dict[str, int] = {}
    rank, level = 1, None
    for place, name in enumerate(sorted(sizes, key=lambda name: -sizes[name]), start=1):
        if level is None or sizes[name] < level * (1 - _TIE):
            rank, level = place, sizes[name]
        ranks[name] = rank
    return ranks
