"""What the files of a model define, and what each reference refers to."""

from bowtie.errors import Finding, did_you_mean
from bowtie.openpsa.xml_file import Element

_DEEPEST_COMPONENT = 100
_MOST_SUGGESTIONS = 20


class Names:
    """Events share one space of names, and parameters and common-cause groups have one each.

    A name is looked for in the container of the reference, then among the public names, then
    as a full path. A private element is known in results by its path.
    """

    def __init__(self, roots: list[Element], findings: list[Finding]) -> None:
        self.definitions: list[Element] = []
        self.ids: dict[Element, str] = {}
        self.targets: dict[Element, Element] = {}
        """The definition that each reference means."""
        self.groups: dict[Element, Element] = {}
        """The common-cause group of each basic event that is in one."""
        self._findings = findings
        self._scopes: dict[Element, str] = {}
        self._paths: dict[tuple[str, str], Element] = {}
        self._public: dict[tuple[str, str], Element] = {}
        for root in roots:
            self._collect(root, "", private=False, depth=0)
        for definition in list(self.definitions):
            if definition.tag == "define-CCF-group":
                self._enrol(definition)
        self._link()

    def of_kind(self, kind: str) -> list[Element]:
        return [each for each in self.definitions if each.tag == f"define-{kind}"]

    def event_called(self, name: str) -> Element | None:
        """A gate or an event, by its public name or its full path."""
        return self._public.get(("event", name)) or self._paths.get(("event", name))

    def _collect(self, container: Element, scope: str, private: bool, depth: int) -> None:
        if depth > _DEEPEST_COMPONENT:
            message = f"components are nested over {_DEEPEST_COMPONENT} deep. Flatten them."
            self._findings.append(container.finding(message))
            return
        for element in container.body:
            role = element.attributes.get("role", "").strip()
            hidden = role == "private" if role else private
            if element.tag == "model-data":
                self._collect(element, scope, hidden, depth + 1)
            elif element.tag in ("define-fault-tree", "define-component"):
                self._collect(element, f"{scope}{element.name}.", hidden, depth + 1)
            else:
                self._define(element, scope, hidden)

    def _define(self, element: Element, scope: str, private: bool) -> None:
        space, path = _space(element.tag), scope + element.name
        self.ids[element] = path if private else element.name
        # Ids and paths are kept apart together, since a name may itself have a dot in it.
        first = self._paths.setdefault((space, path), element)
        if first is element:
            first = self._public.setdefault((space, self.ids[element]), element)
        if first is not element:
            message = f'"{element.name}" is defined already, at {first.place}. Keep one of the two.'
            self._findings.append(element.finding(message))
        self._scopes[element] = scope
        self.definitions.append(element)

    def _find(self, reference: Element, scope: str) -> Element | None:
        space, name = _space(reference.tag), reference.name
        return (
            self._paths.get((space, scope + name))
            or self._public.get((space, name))
            or self._paths.get((space, name))
        )

    def _declare(self, reference: Element, scope: str = "", private: bool = False) -> Element:
        """The format lets a basic event be used without a definition."""
        implied = Element(
            "define-basic-event", {"name": reference.name}, reference.file, reference.line
        )
        self._define(implied, scope, private)
        return implied

    def _enrol(self, group: Element) -> None:
        scope, private = self._scopes[group], self.ids[group] != group.name
        for reference in members_of(group):
            if private and "." not in reference.name:
                found = self._paths.get(("event", scope + reference.name))
            else:
                found = self._find(reference, scope)
            member = self.targets[reference] = found or self._declare(reference, scope, private)
            if member in self.groups:
                cause = f'is in the group "{self.groups[member].name}" already'
            elif member.tag != "define-basic-event" or member.body:
                cause = f"has a definition of its own, at {member.place}"
            else:
                self.groups[member] = group
                continue
            self._findings.append(
                reference.finding(
                    f'the member "{reference.name}" of the common-cause group "{group.name}" '
                    f"{cause}. A member takes its probability from one group alone."
                )
            )

    def _link(self) -> None:
        for definition in list(self.definitions):
            stack = definition.body[::-1]
            while stack:
                element = stack.pop()
                stack.extend(reversed(element.children))
                if element.name and element not in self.targets:
                    self._refer(element, self._scopes[definition])

    def _refer(self, reference: Element, scope: str) -> None:
        kind = reference.attributes.get("type", reference.tag).strip()
        target = self._find(reference, scope)
        if target is None and kind in ("event", "basic-event"):
            target = self._declare(reference)
        if target is None:
            cure = "Define it, or name the file that does as well."
            if len(self._findings) < _MOST_SUGGESTIONS:
                known = [self.ids[each] for each in self.of_kind(kind)]
                cure = did_you_mean(reference.name, known, cure)
            message = f'the {_words(kind)} "{reference.name}" is not defined. {cure}'
        elif kind not in ("event", target.tag.removeprefix("define-")):
            message = (
                f'"{reference.name}" is used as a {_words(kind)}, but is a {_words(target.tag)} '
                f"at {target.place}. Make the two agree."
            )
        else:
            self.targets[reference] = target
            return
        self._findings.append(reference.finding(message))


def members_of(group: Element) -> list[Element]:
    """The references in a common-cause group's list of members."""
    return [member for part in group.body if part.tag == "members" for member in part.children]


def _space(tag: str) -> str:
    kind = tag.removeprefix("define-")
    return kind if kind in ("parameter", "CCF-group") else "event"


def _words(tag: str) -> str:
    return tag.removeprefix("define-").replace("-", " ")
