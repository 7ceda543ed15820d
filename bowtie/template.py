"""Studies to start from."""

from os import PathLike
from pathlib import Path

from bowtie.errors import InputError, did_you_mean
from bowtie.files.disk import refuse_existing, write_file

TEMPLATES = Path(__file__).parent / "templates"
STUDY = "study.yaml"
WORKBOOK = "study.xlsx"


def template_folder(template: str) -> Path:
    names = sorted(folder.name for folder in TEMPLATES.iterdir() if (folder / STUDY).exists())
    if template not in names:
        cure = did_you_mean(template, names, f"Choose from: {', '.join(names)}.")
        raise InputError.at("", f'There is no template "{template}". {cure}')
    return TEMPLATES / template


def new(
    folder: str | PathLike[str],
    *,
    template: str = "minimal",
    excel: bool = False,
    force: bool = False,
) -> Path:
    """Copy a template into a folder, as YAML or as one workbook. Returns the study's path."""
    if excel:
        from bowtie.loading import load
        from bowtie.workbook import save_study

        study = load(template_folder(template) / STUDY)
        return save_study(study, Path(folder) / WORKBOOK, force=force)[0]
    files = {Path(folder) / file.name: file for file in template_folder(template).glob("*.yaml")}
    if not force:
        refuse_existing(*sorted(files))
    for target, source in files.items():
        write_file(target, source.read_bytes(), overwrite=True)
    return Path(folder) / STUDY
