"""Bow-tie diagrams and fault trees, as SVG, PDF, PNG, DOT and draw.io.

`draw` gives one picture, `draw_sheets` fits it to paper, and `write_sheets` makes the files.
"""

from reports.diagram.drawing import draw, draw_sheets
from reports.diagram.files import write_sheets
from reports.diagram.sheet import Sheet
from reports.diagram.tagging import tags
from reports.diagram.tree_drawing import TreeNode, draw_fault_tree

__all__ = ["Sheet", "TreeNode", "draw", "draw_fault_tree", "draw_sheets", "tags", "write_sheets"]
