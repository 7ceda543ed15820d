"""A study from one kind of file into another."""

from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Any

from bowtie.errors import InputError
from bowtie.files.disk import read_bytes, refuse_existing, write_file
from bowtie.files.yaml_file import yaml_text
from bowtie.study import Study
from bowtie.tables.limits import MOST_FILE_BYTES

_PROSE = ("name", "description", "source", "title")


def save_study(study: Study, path: Path, *, force: bool = False) -> list[Path]:
    """Write a study as .yaml or .xlsx, and return the paths written.

    Problem files go into it. Other files that it names are copied to beside it.
    """
    if path.suffix.lower() not in (".yaml", ".yml", ".xlsx"):
        raise InputError.at(path, "a study is written as .xlsx or .yaml. Choose one of the two.")
    refuse_source(study, path)
    data = study.to_data()
    files = dict(_carried_files(study, data, path.parent))
    if not force:
        refuse_existing(path, *files)
    if path.suffix.lower() == ".xlsx":
        from bowtie.workbook.study_writer import study_workbook

        files[path] = study_workbook(data)
    else:
        files[path] = yaml_text(data).encode("utf-8")
    for target, content in files.items():
        write_file(target, content, overwrite=True)
    return list(reversed(files))


def refuse_source(study: Study, path: Path) -> None:
    """Even --force must not replace a file that is being converted."""
    sources = [_named(study, name) for name in study.checksums]
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InputError.at(path, "the study is read from this file. Choose another name.")


def _named(study: Study, name: str) -> Path:
    return study.path.parent / name.replace("\\", "/")


def _carried_files(study: Study, data: Any, folder: Path) -> Iterator[tuple[Path, bytes]]:
    """The copies that the study needs in `folder`. A name that leads out of it is changed."""
    if folder.resolve() == study.path.parent.resolve():
        return
    names: dict[str, str] = {}
    for holder, key in list(_mentions(data, set(study.checksums) - {study.path.name})):
        stated = holder[key]
        if stated not in names:
            parts = PureWindowsPath(stated)
            name = parts.name if parts.anchor or ".." in parts.parts else parts.as_posix()
            while name in names.values():
                name = f"other-{name.replace('/', '-')}"
            names[stated] = name
        holder[key] = names[stated]
    for stated, name in names.items():
        content = read_bytes(_named(study, stated), limit=MOST_FILE_BYTES)
        target = folder / name
        if not (target.is_file() and read_bytes(target, limit=MOST_FILE_BYTES) == content):
            yield target, content


def _mentions(data: Any, names: set[str]) -> Iterator[tuple[Any, Any]]:
    """Each place in the data whose value is one of the names."""
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        if isinstance(data[key], dict | list):
            yield from _mentions(data[key], names)
        elif data[key] in names and key not in _PROSE:
            yield data, key
