"""What differs between two studies, element by element. Spelling, layout and file type do not."""

import hashlib
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import getitem
from typing import Any, NamedTuple

from bowtie.files.document import Key
from bowtie.logic.formula import Formula, parts_of
from bowtie.schema.validation import NOUNS
from bowtie.study import Leaf, Study

_EMPTY: tuple[Any, ...] = (None, "", [], {})
_WORDS_ONLY = {"name", "description", "source", "category", "type", "owner", "criticality", "role"}
_WORDS_ONLY |= {"detect", "decide", "act", "performance", "impact", "likelihood", "rounds"}
_NO_INPUT = {"title", "description", "hazard", "top_event", "document", "delphi", "review"}


class Edit(NamedTuple):
    """One value, by its key within an element. None stands for a value that is absent."""

    key: Key
    old: Any
    new: Any

    def words(self, arrow: str = "->") -> str:
        """
        >>> Edit(("ratings", "A"), 2, None).words()
        'ratings.A: 2 -> (none)'
        """
        return self._headed(f"{_shown(self.old)} {arrow} {_shown(self.new)}")

    def alone(self) -> str:
        """For an element that is in one revision only."""
        return self._headed(_shown(self.new if self.old is None else self.old))

    def _headed(self, text: str) -> str:
        name = ".".join(str(part + 1 if isinstance(part, int) else part) for part in self.key)
        return f"{name}: {text}" if name else text


class Difference(NamedTuple):
    """An element, such as `("threats", "packer")`, or a setting, such as `("basis",)`."""

    key: tuple[str, ...]
    kind: str
    """`added`, `removed` or `changed`."""
    edits: tuple[Edit, ...]

    @property
    def is_input(self) -> bool:
        """False if the calculation reads none of what changed."""
        if self.key[0] in NOUNS:
            return self.kind != "changed" or any(e.key[0] not in _WORDS_ONLY for e in self.edits)
        return self.key[0] not in _NO_INPUT


def differences(old: Study, new: Study) -> Iterator[Difference]:
    """In the order of the new study, each section's removed elements last."""
    before, after = _plain(old), _plain(new)
    _shorten_rounds(before["delphi"]["rounds"], after["delphi"]["rounds"])
    for section in after:
        if section not in NOUNS:
            if edits := _edits(before[section], after[section]):
                yield Difference((section,), "changed", edits)
            continue
        was, now = before[section], after[section]
        for name in now | was:
            kind = "added" if name not in was else "removed" if name not in now else "changed"
            edits = _edits(was.get(name), now.get(name))
            if edits or kind != "changed":
                yield Difference((section, name), kind, edits)


def _shorten_rounds(was: dict[str, Any], now: dict[str, Any]) -> None:
    """A Delphi round that only one revision has is one edit, and not its whole record."""
    for rounds, others in ((was, now), (now, was)):
        for number in rounds.keys() - others.keys():
            rounds[number] = f"applied on {rounds[number]['date']}"


def by_panel(edits: Iterable[Edit]) -> list[Edit]:
    """With the raters of one item on one line.

    >>> edits = [Edit(("ratings", "A"), 2, 3), Edit(("ratings", "B"), None, 4)]
    >>> [edit.words() for edit in by_panel(edits)]
    ['ratings: {A: 2} -> {A: 3, B: 4}']
    """
    groups: dict[Key, list[Edit]] = {}
    for edit in edits:
        is_by_rater = edit.key[-2:-1] in (("ratings",), ("rounds",))
        groups.setdefault(edit.key[:-1] if is_by_rater else edit.key, []).append(edit)
    joined = []
    for key, group in groups.items():
        old = {e.key[-1]: e.old for e in group if e.old is not None}
        new = {e.key[-1]: e.new for e in group if e.new is not None}
        joined.append(Edit(key, old or None, new or None) if len(group) > 1 else group[0])
    return joined


def number_text(value: float) -> str:
    """
    >>> number_text(5e-06), number_text(0.25)
    ('5e-6', '0.25')
    """
    return f"{value:.12g}".replace("e-0", "e-")


def _plain(study: Study) -> dict[str, Any]:
    """With every default written out, so that stating one is no change."""
    data = study.content.model_dump(mode="json")
    for node, leaf in study.leaves.items():
        element_in(data, study.key(node))["structural"] = _problem(leaf)
    for node, tree in study.trees.items():
        content = {"logic": _fingerprint(tree.formula), "events": dict(tree.probabilities)}
        element_in(data, study.key(node))["tree"] |= content
    return data


def element_in(data: Any, key: Key) -> Any:
    return reduce(getitem, key, data)


def _fingerprint(formula: Formula) -> str:
    """The same for the same gates, in whatever order their inputs are written."""
    digests: dict[Formula, str] = {}
    for part in parts_of(formula):
        inputs = sorted(digests[each] for each in part.inputs)
        text = repr((part.name, part.k, part.is_negation, inputs))
        digests[part] = hashlib.sha256(text.encode()).hexdigest()[:12]
    return digests[formula]


def _problem(leaf: Leaf) -> dict[str, Any]:
    """With its inputs in the model's units, so that 250 bar is 25 MPa."""
    data = {key: value for key, value in leaf.data.items() if key != "format"}
    if isinstance(data.get("series"), dict):
        data["series"] = {name: mode | {"inputs": None} for name, mode in data["series"].items()}
    inputs: dict[str, Any] = {}
    for name, variable in leaf.problem.inputs.items():
        ranges = {key: list(ends) for key, ends in variable.fuzzy.items()}
        if isinstance(variable.stated, dict):
            inputs[name] = variable.stated | ranges
        else:
            inputs[name] = ranges.get("value", variable.mean)
    return data | {"inputs": inputs, "target_beta": leaf.problem.target_beta}


def _edits(old: Any, new: Any) -> tuple[Edit, ...]:
    before, after = dict(_values(old, ())), dict(_values(new, ()))
    edits = (Edit(key, before.get(key), after.get(key)) for key in after | before)
    return tuple(edit for edit in edits if edit.old != edit.new)


def _values(data: Any, key: Key) -> Iterator[tuple[Key, Any]]:
    if isinstance(data, dict):
        for name, value in data.items():
            yield from _values(value, (*key, str(name)))
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        for index, item in enumerate(data):
            yield from _values(item, (*key, index))
    elif data not in _EMPTY:
        # A change of unit may leave a difference in the last digit.
        yield key, float(f"{data:.12g}") if isinstance(data, float) else data


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_shown(part)}" for key, part in value.items()) + "}"
    if isinstance(value, float):
        return number_text(value)
    return "(none)" if value is None else str(value)
