"""A folder of results that can be written again, without ever losing what a user put there."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

from bowtie.errors import Finding, InputError
from bowtie.files.disk import read_bytes, write_file

RECEIPT = ".bowtie-written"
_MOST_BYTES = 2_000_000_000


def write_outputs(folder: Path, files: Mapping[str, str | bytes], *, force: bool) -> list[Path]:
    """Write the files by name. One that exists is replaced only if it is still as we wrote it."""
    if folder.exists() and not folder.is_dir():
        raise InputError.at(folder, "this is a file. Name a folder for the results.")
    receipt = folder / RECEIPT
    written = read_bytes(receipt, limit=_MOST_BYTES).split() if receipt.exists() else []
    paths = [folder / name for name in files]
    found = {p: _digest(read_bytes(p, limit=_MOST_BYTES)) for p in paths if p.exists()}
    message = "this file is yours, or you changed it. Move it away, or replace it with --force."
    theirs = [Finding(str(path), message) for path in found if found[path] not in written]
    if theirs and not force:
        raise InputError(*theirs)

    contents = [c.encode("utf-8") if isinstance(c, str) else c for c in files.values()]
    # The receipt goes first and keeps the old entries, so that a run cut short can be repeated.
    entries = dict.fromkeys([*written[-200:], *found.values(), *map(_digest, contents)])
    write_file(receipt, b"\n".join(entries), overwrite=True)
    for path, content in zip(paths, contents, strict=True):
        write_file(path, content, overwrite=True)
    return paths


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode("ascii")
