"""Every element of the study with its value, so that each result can be worked out again."""

from collections.abc import Callable, Iterator, Sequence

from bowtie.outcomes import severity_rating
from bowtie.schema.elements import Barrier, Severity
from bowtie.schema.study_file import SEVERITY_NAMES
from bowtie.study import LINE, Node, Study
from bowtie.values import is_disputed, pooled
from reports.document import Block, Cell, Heading, Paragraph, Ref, Span, Table, Text
from reports.permit import wording
from reports.permit.inputs import Inputs, ratings_of
from reports.permit.wording import NOTHING, Words, below, ranged, stated

Row = Sequence[Text | Cell]


def register_chapter(inputs: Inputs) -> Iterator[Block]:
    yield Heading("Registers")
    yield Paragraph(
        "The registers hold the inputs of the calculation. Each element has the number that it has "
        "in the diagram and, below its name, its id in the study and any category."
    )
    sections = {
        "Threats and events": [_threats(inputs), _events(inputs)],
        "Consequences": [_consequences(inputs)],
        "Barriers": [
            _barriers(inputs),
            _standards(inputs),
            _escalation(inputs),
            _common_causes(inputs),
        ],
        "Ratings": [_raters(inputs.study), _ratings(inputs)],
    }
    for title, tables in sections.items():
        if filled := [table for table in tables if table.rows]:
            yield Heading(title, 2)
            yield from filled


def _register(
    inputs: Inputs,
    kind: str,
    caption: str,
    header: Sequence[str],
    cells: Callable[[Node], Row],
    note: str = "",
) -> Table:
    """A row for each element of a kind, which links lead to. The table's key is the kind."""
    nodes = inputs.nodes(kind)
    rows = [[inputs.tags[node], inputs.identity(node), *cells(node)] for node in nodes]
    return Table(caption, ["No.", *header], rows, kind, note, [str(node) for node in nodes])


def _threats(inputs: Inputs) -> Table:
    assessment, exact = inputs.assessment, inputs.assessment.exact

    def cells(node: Node) -> Row:
        share = assessment.threats[node.id]
        return [
            inputs.origin(node),
            inputs.value(node) or ranged(share.threat.figure, exact=exact),
            inputs.tagged(inputs.study.parts(node, LINE)),
            ranged(share.line.figure, exact=exact),
        ]

    header = ["Threat", "Origin of value", wording.unit(assessment), "Barriers", "After barriers"]
    return _register(inputs, "threat", "Threat register", header, cells)


def _events(inputs: Inputs) -> Table:
    def cells(node: Node) -> Row:
        return [inputs.origin(node), _occurrence(inputs, node), inputs.tagged(inputs.users(node))]

    header = ["Event", "Origin of value", "Value", "Used by"]
    return _register(inputs, "event", "Events and gates", header, cells)


def _occurrence(inputs: Inputs, node: Node) -> Words:
    value = inputs.assessment.values.events.get(node)
    if value is None:
        return ["from its inputs" if node in inputs.in_use else "not in use"]
    peak, *ends = inputs.value(node)
    return [peak, " a year" * (value.frequency is not None), *ends]


def _consequences(inputs: Inputs) -> Table:
    study = inputs.study

    def cells(node: Node) -> Row:
        element, given = study.element(node), study.parts(node, "given")
        severities: Words = [_severities(study, element.severity)]
        for name, reduced in element.reduced_severity.items():
            tag = inputs.tags[Node("barrier", name)]
            severities += below(f"if {tag} holds:", _severities(study, reduced))
        return [
            inputs.tagged(given) if given else inputs.value(node) or "always",
            inputs.tagged(study.parts(node, LINE)),
            severities,
        ]

    header = ["Consequence", "Condition", "Barriers", "Severity"]
    note = "A condition is an event that must also occur, or the chance of this course of events."
    return _register(inputs, "consequence", "Consequence register", header, cells, note)


def _severities(study: Study, severity: Severity) -> str:
    steps = {name: severity_rating(pooled(study, r)) for name, r in severity.by_category.items()}
    return "\n".join(
        f"{f'{name}: ' if name else ''}{step} {SEVERITY_NAMES[step - 1]}"
        for name, step in steps.items()
    )


def _barriers(inputs: Inputs) -> Table:
    def cells(node: Node) -> Row:
        return [inputs.origin(node), _failure(inputs, node), inputs.tagged(inputs.users(node))]

    value = "Index of failure" if inputs.assessment.basis == "index" else "Failure on demand"
    header = ["Barrier", "Origin of value", value, "Stands on"]
    return _register(inputs, "barrier", "Barrier register", header, cells)


def _failure(inputs: Inputs, node: Node) -> Words:
    assessment = inputs.assessment
    if node.id in assessment.out_of_service:
        return [Span("out of service", "strong")]
    if node.id not in assessment.barriers:
        return ["not in use"]
    own = inputs.value(node)
    whole = ranged(assessment.barriers[node.id].failure, exact=assessment.exact)
    if own and inputs.study.element(node).escalation:
        return [*own, "\n", whole[0], " with escalation", *whole[1:]]
    return own or whole


def _standards(inputs: Inputs) -> Table:
    facts = {
        node: [barrier.type, barrier.owner, barrier.criticality, standard_of(barrier)]
        for node in inputs.nodes("barrier")
        for barrier in [inputs.study.element(node)]
    }
    rows = [
        [inputs.tagged([node]), inputs.study.name(node), *(fact or NOTHING for fact in found)]
        for node, found in facts.items()
    ]
    header = ["No.", "Barrier", "Type", "Owner", "Criticality", "Performance standard"]
    return Table(
        "Management of the barriers", header, rows if any(map(any, facts.values())) else []
    )


def standard_of(barrier: Barrier) -> str:
    """What a barrier must do, a line for each requirement."""
    lines = []
    if performance := barrier.performance:
        lines.append(performance.standard)
        if (most := performance.max_failure_fraction) is not None:
            lines.append(f"Fails at most {100 * most:.6g}\u00a0% of trials")
    if (equipment := barrier.equipment) and equipment.max_failure_on_demand is not None:
        lines.append(f"Failure on demand at most {stated(equipment.max_failure_on_demand)}")
    tested = (part.test_interval for part in (performance, equipment) if part)
    if interval := next(filter(None, tested), None):
        lines.append(f"Test interval: {interval.text}")
    parts = {"Detects": barrier.detect, "Decides": barrier.decide, "Acts": barrier.act}
    lines += [f"{title}: {text}" for title, text in parts.items() if text]
    return "\n".join(filter(None, lines))


def _escalation(inputs: Inputs) -> Table:
    def cells(node: Node) -> Row:
        return [
            inputs.tagged(inputs.users(node)),
            inputs.origin(node),
            _occurrence(inputs, node),
            inputs.tagged(inputs.study.parts(node, "control")),
        ]

    header = ["Escalation factor", "Defeats", "Origin of value", "Value", "Controls"]
    return _register(inputs, "escalation", "Escalation factors", header, cells)


def _common_causes(inputs: Inputs) -> Table:
    rows = [
        [
            str(number),
            [group.name or name, *below(name * bool(group.name), group.description, group.source)],
            inputs.tagged(Node("barrier", barrier) for barrier in group.barriers),
            wording.ranged_as_stated(group.dependence),
        ]
        for number, (name, group) in enumerate(inputs.study.content.common_causes.items(), start=1)
    ]
    return Table("Common causes of failure", ["No.", "Cause", "Barriers", "Dependence"], rows)


def _raters(study: Study) -> Table:
    experts = study.content.experts.items()
    rows = [[code, expert.role or NOTHING, stated(expert.weight)] for code, expert in experts]
    return Table("Raters", ["Code", "Field", "Weight"], rows)


def _ratings(inputs: Inputs) -> Table:
    study, order = inputs.study, {node: place for place, node in enumerate(inputs.tags)}
    rows: list[Row] = []
    for node, key, rated in sorted(study.opinions(), key=lambda opinion: order[opinion[0]]):
        if not rated.is_rated:
            continue
        aspect = list(map(str, key)) or ["failure" if node.kind == "barrier" else "occurrence"]
        if aspect[0] == "reduced_severity":
            aspect[:2] = [f"severity if {inputs.tags[Node('barrier', aspect[1])]} holds"]
        on_record, answers = aspect[0] in ("impact", "likelihood"), ratings_of(rated)
        rows.append(
            [
                inputs.tagged([node]),
                study.name(node),
                [", ".join(aspect), *below("for the record only" * on_record)],
                Cell(f"{answers}\ndisputed", "caution") if is_disputed(study, rated) else answers,
                ", ".join(f"{vertex:.3f}" for vertex in pooled(study, rated)),
            ]
        )
    note: Words = ["A score is given as lower end, peak, upper end; see ", Ref("scales"), "."]
    header = ["No.", "Item", "Rated for", "Ratings", "Pooled score"]
    return Table("Ratings and their pooled scores", header, rows, "ratings", note)
