"""Fault trees in the Open-PSA Model Exchange Format: read, solved and written."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from bowtie.openpsa.analysis import TreeAnalysis, analyse_trees
from bowtie.openpsa.model import FaultTree, read_tree

if TYPE_CHECKING:
    from bowtie.study import Study

__all__ = ["FaultTree", "TreeAnalysis", "analyse_trees", "export_study", "read_tree"]


def export_study(
    study: "Study", *, progress: Callable[[str], None] | None = None
) -> tuple[str, list[str]]:
    """The text of an Open-PSA file with a study's logic, and sentences on what it leaves out.

    Its top gates are `top-event` and `consequence-<id>`. Each has the peak of the probability
    that `assess` gives.
    """
    # Studies read trees, and a tree alone needs no study: so this is loaded only now.
    from bowtie.openpsa.export import exported

    return exported(study, progress)
