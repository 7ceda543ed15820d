"""The short ids that a diagram prints, and the order in which it draws."""

from bowtie.study import Node, Study

_LETTERS = {"threat": "T", "consequence": "C", "barrier": "B", "escalation": "EF", "event": "E"}


def by_category(study: Study, kind: str) -> dict[str, list[Node]]:
    """Threats or consequences under their categories, in the file's order; those without last."""
    groups: dict[str, list[Node]] = {}
    spelling: dict[str, str] = {}
    for node in study.nodes(kind):
        category = study.element(node).category
        groups.setdefault(spelling.setdefault(category.casefold(), category), []).append(node)
    return dict(sorted(groups.items(), key=lambda group: not group[0]))


def tags(study: Study) -> dict[Node, str]:
    """T1, T2... for threats, C for consequences, B for barriers, EF for escalation factors and E
    for events. A shared barrier has the same one wherever it stands."""
    found: dict[Node, str] = {}
    for kind, letter in _LETTERS.items():
        nodes = study.nodes(kind)
        if kind in ("threat", "consequence"):
            nodes = [node for group in by_category(study, kind).values() for node in group]
        found |= {node: f"{letter}{number}" for number, node in enumerate(nodes, 1)}
    return found


def span(names: list[str]) -> str:
    """Consecutive ids, in short.

    >>> span(["T1"]), span(["T1", "T2"]), span(["T1", "T2", "T3"])
    ('T1', 'T1, T2', 'T1 to T3')
    """
    return ", ".join(names) if len(names) < 3 else f"{names[0]} to {names[-1]}"
