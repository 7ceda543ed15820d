"""A YAML file with changed data, in which every other byte is as it was."""

import codecs
import tempfile
from pathlib import Path
from typing import Any

from bowtie.errors import InputError
from bowtie.files.disk import read_bytes
from bowtie.files.document import Document
from bowtie.files.encoding import decode
from bowtie.files.yaml_file import MOST_BYTES, read_yaml
from questionnaires.yaml_editor import Editor, same_data

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UNMARKED = (
    *("utf-8", "utf-16-le", "utf-16-be", "cp1252", "cp1250", "cp850", "cp1251", "cp1253"),
    *("cp1255", "cp1256", "cp932", "cp949", "cp950", "gb18030"),
)


def updated_yaml(document: Document, data: dict[str, Any]) -> bytes:
    """The document's file with this data, in its own encoding, and checked by reading it again."""
    content = read_bytes(document.path, limit=MOST_BYTES)
    text = decode(content, document.path)
    mark, encoding = _encoding(content, text, document.path)
    # A code page may lack a letter, or be taken for another once it has it: then escapes serve.
    for escaped in (False, True):
        try:
            updated = mark + Editor(text, escaped).edited(document.data, data).encode(encoding)
        except UnicodeEncodeError:
            continue
        if _reads_as(updated, data):
            return updated
    raise InputError.at(
        document.path,
        "the changes cannot be written into this file's layout, so it was left as it was. "
        "Write out its anchors (&) and aliases (*), or convert it with `bowtie convert`.",
    )


def _encoding(content: bytes, text: str, path: Path) -> tuple[bytes, str]:
    marked = [(mark, name) for mark, name in _MARKS.items() if content.startswith(mark)]
    for mark, name in marked[:1] or [(b"", name) for name in _UNMARKED]:
        if content.endswith(body := text.encode(name, "replace")) and content.startswith(mark):
            before = content[: len(content) - len(body)]
            if not before.replace(mark, b""):
                return before, name
    raise InputError.at(path, "the file's encoding cannot be kept. Save it again as UTF-8.")


def _reads_as(content: bytes, data: dict[str, Any]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / "draft.yaml"
        draft.write_bytes(content)
        try:
            return same_data(read_yaml(draft).data, data)
        except InputError:
            return False
