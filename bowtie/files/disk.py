"""Whole files in and out, with the operating system's refusals put in plain words."""

import secrets
from contextlib import suppress
from pathlib import Path

from bowtie.errors import InputError


def read_bytes(path: Path, *, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    if path.is_dir():
        raise InputError.at(path, "this is a folder. Name a file in it.")
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError.at(path, "there is no such file. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError.at(
            path, f"the file cannot be read ({cause}). If another program has it open, close it."
        ) from None
    if len(content) > limit:
        raise InputError.at(
            path, f"the file is larger than the limit of {limit / 1e6:g} MB. Split it."
        )
    return content


def refuse_existing(*paths: Path) -> None:
    """Stop before anything is written if one of the paths is taken."""
    for path in paths:
        if path.exists():
            raise InputError.at(
                path, "this file exists already. Choose another name, or replace it with --force."
            )


def write_file(path: Path, content: str | bytes, *, overwrite: bool) -> None:
    """Write all of the content or none of it: a failure leaves the old file whole."""
    if not overwrite:
        refuse_existing(path)
    if path.is_dir():
        raise InputError.at(path, "this is a folder. Name a file in it.")
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        draft.replace(path)
    except PermissionError:
        raise InputError.at(
            path,
            "the file cannot be written, and was left as it was. If it is open in Excel, Word or "
            "a viewer, close it and try again; otherwise choose a folder that you may write to.",
        ) from None
    except OSError as error:
        raise InputError.at(
            path, f"the file cannot be written ({error.strerror}). Choose another place."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
