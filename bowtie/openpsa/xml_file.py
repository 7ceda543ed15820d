"""An XML file as elements that know their lines. Nothing is expanded, and nothing fetched."""

import codecs
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar
from xml.parsers import expat

from bowtie.errors import Finding, InputError
from bowtie.files.encoding import decode

Value = TypeVar("Value")

_MOST_ELEMENTS = 2_000_000
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_ENTITY = re.compile(r"&(?!(?:lt|gt|amp|quot|apos);)[\w.:-]+;")


@dataclass(slots=True, eq=False, repr=False)
class Element:
    """A tag with its attributes, what is inside it, and where it is."""

    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    @property
    def name(self) -> str:
        return self.attributes.get("name", "").strip()

    @property
    def label(self) -> str:
        texts = [child.text for child in self.children if child.tag == "label"]
        return " ".join(" ".join(texts).split())

    @property
    def body(self) -> list["Element"]:
        """The children that do more than describe."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def finding(self, message: str) -> Finding:
        return Finding(self.place, message)


def parse(content: bytes, file: str) -> Element:
    """The root element of a file's content."""
    whole = _text(content, file)
    text = whole.lstrip()
    if not text:
        raise InputError.at(file, "the file is empty. Export the fault tree again.")
    skipped = whole.count("\n", 0, len(whole) - len(text))
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements = [Element("", {}, file, 0)]
    count = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if count > _MOST_ELEMENTS:
            raise InputError.at(file, f"the file has over {_MOST_ELEMENTS:,} elements. Split it.")
        element = Element(tag, attributes, file, parser.CurrentLineNumber + skipped)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def characters(data: str) -> None:
        if open_elements[-1].text or not data.isspace():
            open_elements[-1].text += data

    def document_type(name: str, system: str | None, public: str | None, internal: bool) -> None:
        # Once a definition outside is named, the parser drops unknown entities without a word.
        if internal or (system and _ENTITY.search(text)):
            raise InputError.at(
                f"{file}:{parser.CurrentLineNumber + skipped}",
                "the DOCTYPE brings entities or other declarations, which are never expanded or "
                "fetched. Remove it, and write out the text of each entity.",
            )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = characters
    parser.StartDoctypeDeclHandler = document_type
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        inside = open_elements[-1]
        hint = f", inside <{inside.tag}> of line {inside.line}" if inside.tag else ""
        raise InputError.at(
            f"{file}:{error.lineno + skipped}",
            f"this is not well-formed XML: {expat.ErrorString(error.code)}{hint}. Mend it, or "
            "export the fault tree again in Open-PSA format.",
        ) from None
    return open_elements[0].children[0]


def _text(content: bytes, file: str) -> str:
    """A declared code page is believed, unless an editor has since saved the file as Unicode."""
    declared = _DECLARED_ENCODING.match(content)
    if declared and content.decode(errors="ignore").encode() != content:
        try:
            encoding = codecs.lookup(declared[1].decode()).name
            if not encoding.startswith(("utf", "unicode", "raw", "puny", "idna")):
                return content.decode(encoding)
        except (LookupError, UnicodeError):
            pass
    return decode(content, file)


def work_out(
    roots: Iterable[Element],
    needs: Callable[[Element], list[Element]],
    value_of: Callable[[Element, list[Value]], Value],
) -> dict[Element, Value]:
    """The value of each root and of all it needs, at any depth. A loop is an error."""
    values: dict[Element, Value] = {}
    for root in roots:
        path: dict[Element, list[Element]] = {}
        stack = [root]
        while stack:
            element = stack[-1]
            if element in values:
                stack.pop()
            elif element in path:
                values[element] = value_of(element, [values[each] for each in path.pop(element)])
            else:
                path[element] = needed = needs(element)
                for each in reversed(needed):
                    if each in path:
                        raise _loop(list(path), each)
                    stack.append(each)
    return values


def _loop(path: list[Element], start: Element) -> InputError:
    names = [each.name for each in path[path.index(start) :] if each.tag.startswith("define-")]
    shown = names if len(names) <= 12 else [*names[:6], "...", *names[-5:]]
    return InputError(
        path[-1].finding(
            f'"{start.name}" depends on itself: {" -> ".join([*shown, start.name])}. '
            "Remove one of these references."
        )
    )
