"""Changes the data of a YAML text by splicing it, which keeps comments, layout and spelling."""

import json
import re
from typing import Any

from questionnaires.yaml_layout import Part, after_colon, comments, layout

_PLAIN = re.compile(r"(?!(?i:null|true|false)$)(?:[^\W\d]|[1-5] to )[\w ()./'%+;-]*(?<! )")
_UNPRINTABLE = re.compile("[\x7f-\xa0\u2028\u2029\ufeff\ufffe\uffff]")
_LONGEST_LIST = 70
_ON_ONE_LINE = ("ratings", "rounds", "severity", "impact", "likelihood")


def same_data(first: Any, second: Any) -> bool:
    """A key left empty is as if absent, and the id 1.10 is not 1.1."""
    return _meaning(first) == _meaning(second)


def _meaning(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _meaning(item) for key, item in value.items() if item is not None}
    return [_meaning(item) for item in value] if isinstance(value, list) else str(value)


class Editor:
    """Walks the old data, the new data and the text together, and splices where they part."""

    def __init__(self, text: str, escaped: bool) -> None:
        self.text, self.escaped = text, escaped
        self.newline = next(iter(re.findall(r"\r\n|\r|\n", text[:5000])), "\n")
        self.root = layout(text)
        nested = (v.keys[0].column for v in self.root.values if v.keys and not v.flow)
        self.indent = max(1, next(nested, self.root.column + 2) - self.root.column)
        self.splices: list[tuple[int, int, str]] = []
        self.altered: set[str | None] = set()
        """Anchors whose aliases would no longer mean what they did."""
        self.anchored: dict[str | None, Any] = {}

    def edited(self, old: dict[str, Any], new: dict[str, Any]) -> str:
        self._update(self.root, old, new)
        pieces, done = [], 0
        for start, end, text in sorted(self.splices, key=lambda splice: splice[:2]):
            pieces += [self.text[done:start], text.replace("\n", self.newline)]
            done = max(done, end)
        return "".join(pieces) + self.text[done:]

    def _update(self, part: Part, old: Any, new: Any, key: Part | None = None) -> None:
        same = same_data(old, new)
        if part.kind == "alias":
            if not same or part.anchor in self.altered:
                self._replace(part, old, new, key)
            return
        if part.anchor:
            self.anchored[part.anchor] = old
            (self.altered.discard if same else self.altered.add)(part.anchor)
        if part.kind == "mapping" and isinstance(new, dict) and (same or (old and new)):
            self._mapping(part, old, new)
        elif part.kind == "list" and isinstance(new, list) and (same or 0 < len(old) <= len(new)):
            self._list(part, old, new)
        elif not same:
            self._replace(part, old, new, key)

    def _mapping(self, part: Part, old: dict[str, Any], new: dict[str, Any]) -> None:
        own = {key.text for key in part.keys}
        added = {k: v for k, v in new.items() if k not in own and (k not in old or old[k] != v)}
        if "<<" in own:  # an inherited key can only be blanked
            added |= {name: None for name in old if name not in new}
        gone = [k.text for k in part.keys if k.text not in new and k.text != "<<"]
        staying = {}
        for index, (key, value) in enumerate(zip(part.keys, part.values, strict=True)):
            if key.text == "<<":
                self._inheritance(value)
            elif key.text in new or key.text in added:
                self._update(value, old[key.text], new.get(key.text), key)
                added.pop(key.text, None)
                staying[key.text] = value
            elif key.text == "rating" and "ratings" in added:  # keeps its place and its comment
                self.splices.append((key.start, key.end, "ratings"))
                self._replace(value, old[key.text], added.pop("ratings"), None)
                gone.remove(key.text)
                staying["ratings"] = value
            else:
                self._delete(part, index, old[key.text], gone)
        follows = len(gone) < len(part.keys)
        after = part.values[-1] if added else part
        for name in new | added:  # a new key goes behind the one before it
            after = staying.get(name, after)
            if name in added and part.flow:
                entry = f"{self._key(name)}: {self._flow(added[name])}"
                self.splices.append((after.end, after.end, ", " * follows + entry))
                follows = True
            elif name in added:
                self._add_lines(after.end, self._block({name: added[name]}, part.keys[-1].column))

    def _inheritance(self, sources: Part) -> None:
        for alias in sources.walk():
            if alias.kind == "alias" and alias.anchor in self.altered:
                self.splices.append(
                    (alias.start, alias.end, self._flow(self.anchored[alias.anchor]))
                )

    def _list(self, part: Part, old: list[Any], new: list[Any]) -> None:
        for item, before, after in zip(part.values, old, new, strict=False):
            self._update(item, before, after)
        entries = [self._flow(item) for item in new[len(old) :]]
        if entries and part.flow:
            at = part.values[-1].end
            self.splices.append((at, at, "".join(f", {entry}" for entry in entries)))
        elif entries:
            dash = self.text.rindex("-", 0, part.values[0].start)
            margin = " " * (dash - self._line_start(dash))
            self._add_lines(part.end, [f"{margin}- {entry}" for entry in entries])

    def _add_lines(self, after: int, lines: list[str]) -> None:
        at = self._line_end(after)
        self.splices.append((at, at, "".join(f"\n{line}" for line in lines)))

    def _replace(self, part: Part, old: Any, new: Any, key: Part | None) -> None:
        self._forget(part, old)
        in_block = key is not None and self._starts_line(key) and not self._in_brackets(key)
        start = after_colon(key, self.text) if key else part.start
        kept = comments(self.text, start, part.end, [part])
        margin = " " * ((key or part).column + self.indent)
        if key and in_block and self._takes_lines(key.text, new):
            self.splices.append((start, part.end, ""))
            lines = [margin + comment for comment in kept]
            self._add_lines(part.end, lines + self._block(new, len(margin)))
            return
        colon = ":" if key and start == key.end else ""
        gap = self.text[start : part.start]
        lead = "".join(f" {comment}\n{margin}" for comment in kept)
        lead = lead or (gap if gap and not gap.strip(" ") else " " * bool(key))
        self.splices.append((start, part.end, colon + lead + self._flow(new)))

    def _delete(self, mapping: Part, index: int, old: Any, gone: list[str]) -> None:
        """Takes out an entry, but not its comments."""
        key, value = mapping.keys[index], mapping.values[index]
        self._forget(value, old)
        start, end = key.start, value.end
        if mapping.flow and any(k.text not in gone for k in mapping.keys[:index]):
            start = mapping.values[index - 1].end
        elif mapping.flow:
            end = mapping.keys[index + 1].start if index + 1 < len(mapping.keys) else end
        else:
            end = self._line_end(end)
        kept, margin = comments(self.text, start, end, [key, value]), " " * key.column
        if mapping.flow:
            text = "".join(f" {comment}\n{margin}" for comment in kept)
        elif self._starts_line(key):
            start = max(0, self._line_start(start) - len(self.newline))
            text = "".join(f"\n{margin}{comment}" for comment in kept)
        else:  # the first key of a list's item, whose dash stays
            text = f"\n{margin}".join(kept)
        self.splices.append((start, end, text))

    def _forget(self, part: Part, old: Any) -> None:
        """Notes the anchors that go with a part."""
        if part.anchor and part.kind != "alias":
            self.altered.add(part.anchor)
            self.anchored[part.anchor] = old
        names = [key.text for key in part.keys] or range(len(part.values))
        for name, value in zip(names, part.values, strict=True):
            if name != "<<":
                self._forget(value, old[name])

    def _block(self, data: dict[str, Any] | list[Any], column: int) -> list[str]:
        if isinstance(data, list):
            return [f"{' ' * column}- {self._flow(item)}" for item in data]
        lines = []
        for key, value in data.items():
            start = f"{' ' * column}{self._key(key)}:"
            if self._takes_lines(key, value):
                lines += [start, *self._block(value, column + self.indent)]
            else:
                lines.append(f"{start} {self._flow(value)}")
        return lines

    def _takes_lines(self, key: str, value: Any) -> bool:
        if isinstance(value, list):
            return len(self._flow(value)) > _LONGEST_LIST
        if not isinstance(value, dict) or not value:
            return False
        return key not in _ON_ONE_LINE or any(isinstance(item, dict) for item in value.values())

    def _flow(self, value: Any) -> str:
        if isinstance(value, dict):
            return f"{{{', '.join(f'{self._key(k)}: {self._flow(v)}' for k, v in value.items())}}}"
        if isinstance(value, list):
            return f"[{', '.join(map(self._flow, value))}]"
        if not isinstance(value, str):
            return json.dumps(value) if value is None or isinstance(value, bool) else str(value)
        if _PLAIN.fullmatch(value) and (value.isascii() or not self.escaped):
            return value
        quoted = json.dumps(value, ensure_ascii=False)
        special = re.compile(r"[^ -~]") if self.escaped else _UNPRINTABLE
        return special.sub(lambda letter: _escape(ord(letter[0])), quoted)

    def _key(self, key: str) -> str:
        return key if re.fullmatch(r"[0-9]+", key) else self._flow(key)

    def _in_brackets(self, key: Part) -> bool:
        part: Part | None = self.root
        while part and not part.flow:
            part = next((v for v in part.values if v.start <= key.start < v.end), None)
        return part is not None

    def _starts_line(self, part: Part) -> bool:
        return not self.text[self._line_start(part.start) : part.start].strip()

    def _line_start(self, position: int) -> int:
        return self.text.rfind(self.newline[-1], 0, position) + 1

    def _line_end(self, position: int) -> int:
        end = re.compile(r"[\r\n]").search(self.text, position)
        return end.start() if end else len(self.text)


def _escape(code: int) -> str:
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
