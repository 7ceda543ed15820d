"""Fault trees in the Open-PSA Model Exchange Format: read, solved and written."""

from bowtie.openpsa.analysis import TreeAnalysis, analyse_trees
from bowtie.openpsa.model import FaultTree, read_tree

__all__ = ["FaultTree", "TreeAnalysis", "analyse_trees", "read_tree"]
