"""From a file to a study, with all of the file's faults in one error."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from bowtie.consistency import contradictions
from bowtie.errors import Finding, InputError
from bowtie.files.document import Document, Key
from bowtie.files.yaml_file import read_yaml
from bowtie.graph import build_graph, cycles
from bowtie.schema.validation import NOUNS, validate
from bowtie.study import Leaf, Node, Study

MOST_ELEMENTS = 50_000


def load(path: str | PathLike[str]) -> Study:
    """Read and check a study. Raises `InputError` with every fault that it finds."""
    return build_study(read_document(Path(path)))


def read_document(path: Path) -> Document:
    """The plain data of a study file of any kind."""
    if path.suffix.lower() in (".yaml", ".yml"):  # spares loading the table readers
        return read_yaml(path)
    from bowtie.tables.reading import SUFFIXES
    from bowtie.workbook import read_study

    return read_study(path) if path.suffix.lower() in SUFFIXES else read_yaml(path)


def build_study(document: Document) -> Study:
    """Check a document, and read the files that it names from beside it."""
    _refuse_unfit(document)
    unread = {fault.place for fault in document.faults}
    try:
        content, invalid = validate(document)
    except InputError as error:
        raise InputError(*document.faults, *error.findings) from None
    faults = [*document.faults, *(fault for fault in invalid if fault.place not in unread)]
    graph, broken_references = build_graph(content, document)
    study = Study(content, document, graph, checksums={document.path.name: document.checksum})
    # A value that was refused is left out, which must not be reported as a second fault.
    refused = {fault.place for fault in faults}
    faults += broken_references
    faults += [fault for fault in contradictions(study) if fault.place not in refused]
    if users := [node for node, e in graph.nodes(data="element") if getattr(e, "tree", None)]:
        from bowtie.study_trees import with_trees

        study = with_trees(study, users, faults)
    faults += cycles(study.graph, document)
    study = _with_leaves(study, faults)
    if faults:
        order = {
            place: index for index, place in enumerate(dict.fromkeys(document.places.values()))
        }
        raise InputError(*sorted(faults, key=lambda fault: order.get(fault.place, len(order))))
    return study


def _refuse_unfit(document: Document) -> None:
    document.check_format()
    data = document.data
    if "inputs" in data and not {"threats", "top_event"} & set(data):
        message = "this is a structural problem, not a study. Run it with `bowtie reliability`."
        raise InputError(document.finding((), message))
    if sum(len(data[name]) for name in NOUNS if isinstance(data.get(name), dict)) > MOST_ELEMENTS:
        message = f"the study has more than the limit of {MOST_ELEMENTS:,} elements. Split it."
        raise InputError(document.finding((), message))


def _with_leaves(study: Study, faults: list[Finding]) -> Study:
    leaves: dict[Node, Leaf] = {}
    checksums = dict(study.checksums)
    for node, element in study.graph.nodes(data="element"):
        stated = getattr(element, "structural", None)
        try:
            if isinstance(stated, str):
                source = read_yaml(study.file_named(node, "structural", stated))
                checksums[stated] = source.checksum
                leaves[node] = _leaf(source, (), source.data)
            elif stated is not None:
                leaves[node] = _leaf(study.document, (*study.key(node), "structural"), stated)
        except InputError as error:
            faults += error.findings
    return replace(study, leaves=leaves, checksums=checksums)


def _leaf(document: Document, key: Key, data: dict[str, object]) -> Leaf:
    # Only studies with structural leaves pay for loading scipy.
    from bowtie.problem_file import located
    from structural import Problem, ProblemError

    try:
        return Leaf(Problem.from_mapping(data), data)
    except ProblemError as error:
        raise located(error, document, key) from None
