"""A whole study in one workbook, and the flat registers that people already have."""

from bowtie.workbook.conversion import save_study
from bowtie.workbook.study_reader import read_study

__all__ = ["read_study", "save_study"]
