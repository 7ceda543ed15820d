"""`bowtie tree`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from bowtie.files.disk import refuse_existing
from bowtie_cli.console import print_json, print_table, progress, say, warn

if TYPE_CHECKING:
    from bowtie.openpsa.analysis import TopEvent


def command(
    file: Path,
    /,
    *more_files: Path,
    top: str | None = None,
    mission_time: float | None = None,
    cut_sets: bool = False,
    rows: int = 10,
    diagram: Path | None = None,
    gates: int = 100,
    force: bool = False,
    seconds: float = 60,
    megabytes: float = 3500,
    json: bool = False,
) -> None:
    """Solve a fault tree in Open-PSA format exactly.

    Parameters
    ----------
    file
        The fault tree, as an .xml file.
    more_files
        Other files of the same model, such as one with its probabilities.
    top
        The gate to solve. Without it, every gate that no other gate uses is solved.
    mission_time
        In hours, for probabilities that depend on time. The default is 8760, a year.
    cut_sets
        Count the minimal cut sets, and list the likeliest.
    rows
        How many cut sets to list and events to show. JSON always has all the events.
    diagram
        Draw the tree with its probabilities: .svg, .png, .pdf (A4 sheets), .dot or .drawio.
    gates
        How many gates to draw, from the top down. Those below become transfer symbols.
    force
        Replace the diagram if it is there already.
    seconds
        Give up after this time.
    megabytes
        Give up when the decision diagrams take this much memory.
    json
        Print all the results as JSON.
    """
    from bowtie.openpsa import analyse_trees

    if diagram:
        from reports.diagram.files import format_of

        format_of(diagram)
        if not force:
            refuse_existing(diagram)
    analysis = analyse_trees(
        [file, *more_files],
        top=top,
        mission_time=mission_time,
        cut_sets=rows if cut_sets else None,
        seconds=seconds,
        megabytes=megabytes,
        progress=progress(),
    )
    for note in analysis.tops[0].tree.notes:
        warn(f"Warning: {note}")
    if diagram:
        _draw(analysis.tops, diagram, gates, force, seconds, megabytes)
    if json:
        print_json(analysis.to_dict())
        return
    for index, result in enumerate(analysis.tops):
        if index:
            say()
        _summarise(result, max(0, rows))


def _draw(
    results: "tuple[TopEvent, ...]",
    path: Path,
    gates: int,
    force: bool,
    seconds: float,
    megabytes: float,
) -> None:
    from bowtie.logic import Budget
    from bowtie.openpsa.outline import outline
    from reports.diagram import Sheet, TreeNode, draw_fault_tree, write_sheets

    budget = Budget(math.inf, megabytes, seconds, progress())
    paper = "A4" if path.suffix.lower() == ".pdf" else None
    sheets: list[Sheet] = []
    nodes: list[TreeNode] = []
    for result in results:
        parts = {name: TreeNode(*part) for name, part in outline(result, gates, budget).items()}
        sheets += draw_fault_tree(parts, result.tree.name, paper=paper)
        nodes += parts.values()
    for written in write_sheets(sheets, path, force=force, progress=progress()):
        warn(f"Wrote {written}")
    if closed := sum(node.kind == "transfer" for node in nodes):
        warn(f"{closed} gate(s) are drawn without their inputs. See more with --gates or --top.")
    if blank := sum(node.probability is None for node in nodes):
        warn(f"{blank} box(es) have no probability: the budget ran out, or an event has none.")


def _summarise(result: "TopEvent", rows: int) -> None:
    tree = result.tree
    say(f"Top event: {tree.name}" + (f" ({tree.label})" if tree.label else ""))
    when = "" if tree.mission_time is None else f", at a mission time of {tree.mission_time:g} h"
    say(f"Probability: {result.probability:.6g} (exact{when})")
    if result.importance and rows:
        shown = result.importance[:rows]
        say(f"\nImportance ({len(shown)} of {len(result.importance):,} basic events)")
        header = ["Event", "Probability", "Fussell-Vesely", "Birnbaum", "Achievement", "Reduction"]
        table = []
        for row in shown:
            worths = (row.achievement_worth, row.reduction_worth)
            numbers = (row.probability, row.fussell_vesely, row.birnbaum, *worths)
            table.append([row.event, *map(_figure, numbers)])
        print_table(header, table)
    if result.minimal_cut_sets is not None:
        say(f"\nMinimal cut sets: {result.minimal_cut_sets:,}")
        if not result.monotone:
            say("The tree has negations: each set causes the top event if no other event occurs.")
        listed = [
            (_figure(each.probability), ", ".join(each.events) or "(no event is needed)")
            for each in result.cut_sets
        ]
        if listed:
            print_table(["Probability", "Events"], listed, widest=10_000)


def _figure(value: float | None) -> str:
    return "-" if value is None else "infinite" if value == math.inf else f"{value:.4g}"
