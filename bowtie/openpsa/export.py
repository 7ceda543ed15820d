"""A study's logic at its peak values, as a fault tree that another engine can check."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from bowtie.chance import BasicEvents, Coupling
from bowtie.circuit import Circuit
from bowtie.errors import InputError
from bowtie.logic import Formula, all_of, any_of, event, negation
from bowtie.logic.formula import substitutions
from bowtie.openpsa.writing import Title, tree_text
from bowtie.outcomes import Harm, harms
from bowtie.study import Node, Study
from bowtie.values import Progress, missing_values, solve_leaves, values_of


def exported(study: Study, progress: Progress | None) -> tuple[str, list[str]]:
    """The file's text, and the notes."""
    if faults := list(missing_values(study)):
        raise InputError(*faults)
    values = values_of(study, solve_leaves(study, study.content.seed, progress))
    circuit = Circuit(study, values)
    events = {
        name: (_event_title(circuit, name), value.peak)
        for name, value in circuit.basics.probabilities.items()
    }
    tops = [(Title("top-event", study.content.top_event), circuit.top), *_outcomes(circuit)]
    gates = {circuit.top: Title("any-line", "Some line is open")}
    for threat, line in circuit.lines.items():
        label = f"{study.name(Node('threat', threat))}, with all its barriers failed"
        gates.setdefault(line, Title(f"line-{threat}", label))
    for node, formula in reversed(circuit.formulas.items()):
        gates[formula] = _title(study, node, "gate" if str(node) in events else "")

    mixtures = _mixtures(circuit.basics, events)
    new = substitutions(
        [formula for _, formula in tops], lambda name: mixtures.get(name) or event(name)
    )
    gates = {new[part]: title for part, title in gates.items() if part in new}
    for name, mixture in mixtures.items():
        gates[mixture] = Title(f"{events[name][0].name}-coupled", events[name][0].label)
    notes = list(_left_out(circuit))
    tops = [(title, new[formula]) for title, formula in tops]
    return tree_text(Title("bow-tie", study.title), tops, gates, events, notes), notes


def _title(study: Study, node: Node, ending: str = "") -> Title:
    if node.kind == "consequence":
        return Title(f"condition-{node.id}-{ending}", f"Condition for: {study.name(node)}")
    prefix = "Failure of: " if node.kind == "barrier" else ""
    return Title(f"{node.kind}-{node.id}-{ending}", prefix + study.name(node))


def _event_title(circuit: Circuit, name: str) -> Title:
    node = circuit.elements.get(name)
    return _title(circuit.study, node) if node else Title(name, "")


def _outcomes(circuit: Circuit) -> Iterator[tuple[Title, Formula]]:
    """One gate for each way to a consequence, however many categories of harm it has."""
    by_path: dict[tuple[str, tuple[str, ...], tuple[str, ...]], list[Harm]] = defaultdict(list)
    for harm in harms(circuit.study, circuit.values):
        by_path[harm.consequence, harm.failed, harm.softened_by].append(harm)
    namesakes = Counter((consequence, softening) for consequence, _, softening in by_path)
    for path, alike in by_path.items():
        consequence, _, softening = path
        name = f"consequence-{consequence}"
        if namesakes[consequence, softening] > 1:
            name += "".join(f"-{harm.category}" for harm in alike)
        if softening:
            name += f"-softened-by-{'-or-'.join(softening)}"
        title = Title(name, "; ".join(harm.label for harm in alike))
        yield title, all_of([circuit.top, circuit.path(*path)])


def _mixtures(basics: BasicEvents, events: dict[str, tuple[Title, float]]) -> dict[str, Formula]:
    """Each coupled event in terms of independent ones, which are added to `events`.

    With the probability of the dependence, all members follow one draw: the likeliest occurs, and
    each next one occurs, given the one before, with the ratio of their probabilities.
    """
    groups: dict[Coupling, list[str]] = defaultdict(list)
    for name, coupling in basics.couplings.items():
        if name in events:
            groups[coupling].append(name)
    mixtures = {}
    for coupling, members in groups.items():
        label = "The members of the group fail together"
        events[coupling.name] = Title(coupling.name, label), coupling.dependence.peak
        drawn, apart, likelier = event(coupling.name), negation(event(coupling.name)), 1.0
        for name in sorted(members, key=lambda member: -events[member][1]):
            title, probability = events[name]
            link = f"{coupling.name} {name}"
            events[link] = (
                Title(f"{title.name}-in-group", f"{title.label}, given any likelier member"),
                probability / likelier if likelier else 0.0,
            )
            drawn, likelier = all_of([drawn, event(link)]), probability
            mixtures[name] = any_of([drawn, all_of([apart, event(name)])])
    return mixtures


def _left_out(circuit: Circuit) -> Iterator[str]:
    study, values = circuit.study, circuit.values

    def listed(nodes: list[Node]) -> str:
        more = f" and {len(nodes) - 8} more" if len(nodes) > 8 else ""
        return ", ".join(node.id for node in nodes[:8]) + more

    yield "Fuzzy numbers are written at their peaks. Their lower and upper ends are left out."
    yield (
        "Severities, risk levels, tolerable frequencies, experts' ratings, and the barriers' "
        "types, owners and performance standards are left out."
    )
    if study.content.basis == "index":
        yield "The study is on the index basis: the numbers are indices, and not probabilities."
    if any(value.frequency for value in values.events.values()):
        yield (
            "A frequency f is written as the probability 1 - exp(-f) in a year. Compare the "
            "results with the assessment's probabilities, not with its frequencies."
        )
    if computed := [node for node, value in values.events.items() if value.origin == "computed"]:
        yield f"These are written as their results, without their models: {listed(computed)}."
    if merged := [node for node in values.dependences if str(node) in circuit.elements]:
        yield (
            "The format has no gate with a dependence. These are written as single events with "
            f"their results, without their inputs: {listed(merged)}."
        )
    if study.trees:
        yield "Fault trees keep their logic and their values, but not their gates' names or laws."
    if not circuit.exact:
        yield "Some of those results are upper bounds, since their logic is too entangled."
    if circuit.basics.couplings:
        yield (
            "Common causes are written out exactly, with extra events and NOT gates. Solve the "
            "file with a decision diagram: sums of cut sets are only approximate."
        )
