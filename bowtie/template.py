"""Studies to start from."""

from os import PathLike
from pathlib import Path

from bowtie.errors import InputError, did_you_mean
from bowtie.files.disk import refuse_existing, write_file

TEMPLATES = Path(__file__).parent / "templates"
STUDY = "study.yaml"


def template_folder(template: str) -> Path:
    names = sorted(folder.name for folder in TEMPLATES.iterdir() if (folder / STUDY).exists())
    if template not in names:
        cure = did_you_mean(template, names, f"Choose from: {', '.join(names)}.")
        raise InputError.at("", f'There is no template "{template}". {cure}')
    return TEMPLATES / template


def new(folder: str | PathLike[str], *, template: str = "minimal", force: bool = False) -> Path:
    """Copy a template into a folder, and return the path of its study."""
    files = {Path(folder) / file.name: file for file in template_folder(template).glob("*.yaml")}
    if not force:
        refuse_existing(*sorted(files))
    for target, source in files.items():
        write_file(target, source.read_bytes(), overwrite=True)
    return Path(folder) / STUDY
