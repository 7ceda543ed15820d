"""What a reader of a study's numbers must know, as far as it can be told without assessing it."""

from collections import Counter
from collections.abc import Iterator

from bowtie.errors import Finding
from bowtie.outcomes import severity_rating
from bowtie.schema.elements import Consequence
from bowtie.study import Node, Study
from bowtie.values import is_disputed, pooled
from fuzzy import TFN

ONCE_A_YEAR_UP_TO = 0.1
"""Above this probability, counting a threat at most once a year understates its frequency."""
_LOOKS_LIKE_SUCCESS = 0.9


def cautions(study: Study) -> Iterator[Finding]:
    """Warnings about the study as it is written."""
    yield from study.document.remarks
    yield from _limits(study)
    for node, leaf in study.leaves.items():
        for warning in leaf.problem.warnings:
            yield leaf_warning(study, node, warning)
    yield from _twice_used_problems(study)
    yield from _trees(study)
    yield from disputes(study)
    in_use = study.in_use()
    for node, element in study.graph.nodes(data="element"):
        if node not in in_use and node.kind != "escalation":
            yield study.finding(node, "is not used anywhere, so it has no effect on the result.")
        for key in ("barriers", "controls"):
            for name, count in Counter(getattr(element, key, ())).items():
                if count > 1:
                    yield study.finding(node, f'lists "{name}" twice. It counts once.', key)
        if node in in_use:
            yield from _implausible(study, node, element)
        if node.kind == "consequence":
            yield from _idle_softeners(study, node, element)
        elif node.kind == "threat" and element.probability is not None:
            yield from likely_threat(study, node, element.probability.upper)


def leaf_warning(study: Study, node: Node, warning: str) -> Finding:
    return study.document.finding((*study.key(node), "structural"), f"{node.words}: {warning}")


def likely_threat(study: Study, threat: Node, probability: float) -> Iterator[Finding]:
    """For a threat that is given as a probability or a gate."""
    if probability > ONCE_A_YEAR_UP_TO and study.content.basis == "probability":
        yield study.finding(
            threat,
            f"has a probability of up to {probability:.2g} and counts at most once a year. "
            "If it can recur, state its frequency.",
        )


def disputes(study: Study) -> Iterator[Finding]:
    """The items that bear on the result and whose ratings lie far apart."""
    in_use = study.in_use()
    for node, key, rated in study.opinions():
        on_record_only = key in (("impact",), ("likelihood",))
        if node in in_use and not on_record_only and is_disputed(study, rated):
            answers = ", ".join(map(str, sorted(rated.answers.values()))) or rated.rating
            what = " ".join([*map(str, key), "ratings"]).replace("_", " ")
            yield study.finding(
                node,
                f"has {what} far apart ({answers}), which pooling hides. "
                "See the pessimistic result, and take the item back to the panel.",
                *key,
            )


def _limits(study: Study) -> Iterator[Finding]:
    content = study.content
    if not content.consequences:
        yield study.document.finding((), "the study has no consequences, so no risk is judged.")
    elif content.basis == "index":
        yield study.document.finding(
            ("basis",),
            "the basis is index: the results compare options, are not probabilities, "
            "and are not judged against tolerable frequencies.",
        )
    elif not content.tolerable_frequencies:
        yield study.document.finding(
            (),
            "the study sets no tolerable_frequencies, so there is no verdict. "
            "Risk levels only compare: a catastrophe can come out as low.",
        )


def _implausible(study: Study, node: Node, element: object) -> Iterator[Finding]:
    for key in ("probability", "frequency", "given"):
        value = getattr(element, key, None)
        if not isinstance(value, TFN):
            continue
        if value.upper == 0:
            claim = "never fails" if node.kind == "barrier" else "never happens"
            cure = "Unless that is certain, give a small value."
            yield study.finding(node, f"{claim}, since `{key}` is 0. {cure}", key)
        elif node.kind == "barrier" and _LOOKS_LIKE_SUCCESS <= value.peak < 1:
            yield study.finding(
                node,
                f"fails on {100 * value.peak:.6g} % of demands. If that is how often it works, "
                f"write {1 - value.peak:.3g}.",
                key,
            )


def _twice_used_problems(study: Study) -> Iterator[Finding]:
    first_user: dict[str, Node] = {}
    for node, leaf in study.leaves.items():
        first = first_user.setdefault(repr(leaf.data), node)
        if first != node:
            yield study.finding(
                node,
                f"has the same structural problem as {first.words}, but counts as independent of "
                "it. If they are one failure, make it an event that both refer to.",
                "structural",
            )


def _trees(study: Study) -> Iterator[Finding]:
    for node, tree in study.trees.items():
        yield from tree.notes
        for name in tree.labels:
            if name in study.content.barriers and node != Node("barrier", name):
                yield study.finding(
                    node,
                    f'has a tree whose event "{name}" counts as independent of the barrier of that '
                    f'name. If they are one, define "{name}" under events, and give the barrier '
                    f"`gate: or` with it as the input.",
                    "tree",
                )


def _idle_softeners(study: Study, node: Node, consequence: Consequence) -> Iterator[Finding]:
    full = consequence.severity.by_category if consequence.severity else {}
    for barrier, reduced in consequence.reduced_severity.items():
        for category, rated in reduced.by_category.items():
            if category not in full:
                continue
            before, after = (severity_rating(pooled(study, r)) for r in (full[category], rated))
            if after >= before:
                yield study.finding(
                    node,
                    f"has a {category or 'full'} severity of {before}, and {after} when "
                    f'"{barrier}" holds. That is no lower, so the barrier gets no credit there.',
                    "reduced_severity",
                    barrier,
                )
