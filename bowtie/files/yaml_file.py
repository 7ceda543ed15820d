"""YAML 1.2 files as documents.

The data is put together from the parser's events. That keeps each value's line, builds no object
that a tag might ask for, and refuses a repeated key or an alias explosion as soon as it appears.
"""

import hashlib
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError
from ruamel.yaml.representer import SafeRepresenter

from bowtie.errors import Finding, InputError
from bowtie.files.disk import read_bytes
from bowtie.files.document import Document, Key
from bowtie.files.encoding import decode

MOST_BYTES = 5_000_000
MOST_DEPTH = 40
MOST_VALUES_FROM_ALIASES = 200_000

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_DECIMAL = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_RISKY = re.compile(r"^[?:]|[\x85\u2028\u2029]")
_NUMBER_SIGN = re.compile(r"[\w -]+: +[^\W\d][^#]* (#\d+)")
_TEXT_TAG = "tag:yaml.org,2002:str"


class _Spelt:
    """A number that remembers its spelling, since the id 1.10 is not the id 1.1."""

    spelling: str

    def __str__(self) -> str:
        return self.spelling


class _SpeltFloat(_Spelt, float):
    pass


class _SpeltInteger(_Spelt, int):
    pass


def read_yaml(path: Path) -> Document:
    """The mapping that a YAML file holds."""
    content = read_bytes(path, limit=MOST_BYTES)
    # Text pasted from Word or a web page brings non-breaking spaces, which YAML takes as letters.
    text = decode(content, path).replace("\xa0", " ")
    composer = _Composer(path, YAML(typ="safe", pure=True).parse(text))
    try:
        data = composer.document()
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(*composer.faults, _syntax_fault(error, path, text)) from None
    if composer.faults:
        raise InputError(*composer.faults)
    if data is None:
        raise InputError.at(
            f"{path}:1", "the file is empty. `bowtie new` writes one to start from."
        )
    if not isinstance(data, dict):
        raise InputError.at(f"{path}:1", "the file must consist of lines like `key: value`.")
    checksum, remarks = hashlib.sha256(content).hexdigest(), tuple(_cut_short(text, path))
    document = Document(data, path, composer.places, checksum, remarks=remarks)
    document.check_format()
    return document


def _cut_short(text: str, path: Path) -> Iterator[Finding]:
    """In `name: Well #3 leaks`, YAML takes all from the # for a comment."""
    for number, line in enumerate(text.split("\n"), 1):
        if found := _NUMBER_SIGN.match(line):
            message = (
                f'the text ends before "{found[1]}", since # starts a comment. Put it in quotes.'
            )
            yield Finding(f"{path}:{number}", message)


def _syntax_fault(error: Exception, path: Path, text: str) -> Finding:
    if isinstance(error, ReaderError):
        line = text.count("\n", 0, error.position) + 1
        return Finding(f"{path}:{line}", "there is a control character on this line. Delete it.")
    if not isinstance(error, MarkedYAMLError) or error.problem_mark is None:
        return Finding(f"{path}:1", f"this is not valid YAML ({error}).")
    cause = str(error.problem)
    if "'\\t'" in cause:
        cause, cure = "a tab is used", "Indent with spaces."
    elif error.context_mark is not None and "flow" in str(error.context):
        cure = f"Close the bracket opened on line {error.context_mark.line + 1}, or quote the text."
    else:
        cure = "Check the indentation, and put quotes round text with a colon or another sign."
    return Finding(f"{path}:{error.problem_mark.line + 1}", f"not valid YAML: {cause}. {cure}")


def _scalar(event: events.ScalarEvent) -> Any:
    text = str(event.value)
    if event.style or event.tag:
        return text
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    for pattern, plain, spelt in ((_INTEGER, int, _SpeltInteger), (_DECIMAL, float, _SpeltFloat)):
        if pattern.fullmatch(text):
            if str(plain(text)) == text:
                return plain(text)
            number = spelt(text)
            number.spelling = text
            return number
    return text


class _Composer:
    def __init__(self, path: Path, stream: Iterator[Any]) -> None:
        self.path, self.stream = path, stream
        self.places: dict[Key, str] = {(): f"{path}:1"}
        self.faults: list[Finding] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0
        self.values_from_aliases = 0

    def document(self) -> Any:
        data = None
        for event in self.stream:
            if isinstance(event, events.NodeEvent):
                found = self._node(event, ())
                if data is not None and found is not None:
                    raise InputError.at(
                        self._place(event), "a second document starts here. Remove the `---`."
                    )
                data = data if found is None else found
        return data

    def _place(self, event: Any) -> str:
        return f"{self.path}:{event.start_mark.line + 1}"

    def _node(self, event: Any, key: Key) -> Any:
        if isinstance(event, events.AliasEvent):
            return self._alias(event)
        if len(key) > MOST_DEPTH:
            raise InputError.at(
                self._place(event),
                f"this is nested deeper than the limit of {MOST_DEPTH} levels. Check the brackets.",
            )
        if event.tag not in (None, _TEXT_TAG):
            raise InputError.at(
                self._place(event), "tags (!) are not read. Remove it, or put the text in quotes."
            )
        before = self.values
        self.values += 1
        if isinstance(event, events.ScalarEvent):
            value = _scalar(event)
        elif isinstance(event, events.SequenceStartEvent):
            value = self._sequence(key)
        else:
            value = self._mapping(key)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.values - before)
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise InputError.at(
                self._place(event),
                f"the alias *{event.anchor} has no complete &{event.anchor} above it. "
                "Define it first, or put the text in quotes.",
            )
        value, size = self.anchors[event.anchor]
        self.values += size
        self.values_from_aliases += size
        if self.values_from_aliases > MOST_VALUES_FROM_ALIASES:
            raise InputError.at(
                self._place(event),
                f"aliases expand to more than the limit of {MOST_VALUES_FROM_ALIASES:,} values. "
                "Remove the aliases that refer to other aliases.",
            )
        return value

    def _sequence(self, key: Key) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.stream), events.SequenceEndEvent):
            self.places[*key, len(items)] = self._place(event)
            items.append(self._node(event, (*key, len(items))))
        return items

    def _mapping(self, key: Key) -> dict[str, Any]:
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise InputError.at(self._place(event), "a key must be plain text. Quote it.")
            name = str(event.value).strip()
            if name in own:
                message = f'"{name}" is repeated from line {lines[name]}. Rename or remove one.'
                self.faults.append(Finding(self._place(event), message))
            lines[name] = event.start_mark.line + 1
            self.places[*key, name] = self._place(event)
            own[name] = self._node(next(self.stream), (*key, name))
        return self._merged(own, key) if "<<" in own else own

    def _merged(self, own: dict[str, Any], key: Key) -> dict[str, Any]:
        sources = own.pop("<<")
        for source in sources if isinstance(sources, list) else [sources]:
            if not isinstance(source, dict):
                raise InputError.at(self.places[*key, "<<"], "`<<` takes the alias of a mapping.")
            own |= {name: value for name, value in source.items() if name not in own}
        return own


class _Representer(SafeRepresenter):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_spelt(self, number: _Spelt) -> Any:
        kind = "float" if isinstance(number, float) else "int"
        return self.represent_scalar(f"tag:yaml.org,2002:{kind}", number.spelling)

    def represent_text(self, text: str) -> Any:
        # Quotes keep a word such as "1e5" or "NULL" from being read back as something else.
        unplain = text.lower() in _WORDS or _DECIMAL.fullmatch(text) or _RISKY.search(text)
        return self.represent_scalar(_TEXT_TAG, text, style='"' if unplain else None)


_Representer.add_representer(str, _Representer.represent_text)
_Representer.add_representer(_SpeltFloat, _Representer.represent_spelt)
_Representer.add_representer(_SpeltInteger, _Representer.represent_spelt)


def yaml_text(data: dict[str, Any]) -> str:
    """Plain data as YAML that `read_yaml` reads back the same, with the keys in their order."""
    yaml = YAML(typ="safe", pure=True)
    yaml.Representer = _Representer
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.default_flow_style = None
    yaml.width = 100
    yaml.indent(mapping=2, sequence=4, offset=2)
    text = io.StringIO()
    yaml.dump(data, text)
    return text.getvalue()
