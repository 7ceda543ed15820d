"""What the permit report says of the Delphi rounds, from the study's own record."""

from collections import Counter
from collections.abc import Iterator, Mapping

from bowtie.schema.delphi import AppliedRound
from bowtie.study import Study
from reports.document import Block, Bullets, Heading, Note, Paragraph, Table


def delphi_chapter(study: Study) -> list[Block]:
    """The chapter below its heading; empty if no round has been applied. It names no expert."""
    rounds = study.content.delphi.rounds
    if not rounds:
        return []
    return [
        *_course(rounds),
        *_open_items(study),
        *_panel(study),
        *_rules(rounds),
        *_decisions(rounds),
    ]


def _course(rounds: Mapping[str, AppliedRound]) -> Iterator[Block]:
    yield Paragraph(
        f"A panel was asked in {len(rounds)} round{'s' * (len(rounds) > 1)}, each expert alone and "
        "in writing. Whenever an item was asked again, the experts saw the panel's answers and "
        "comments without names. The study holds each expert's latest rating with its round."
    )
    rows = [
        [
            f"{number}\n{record.date}",
            ", ".join(record.questionnaires),
            f"{len(record.replied)} of {record.invited}",
            *map(str, (record.items, record.consensus, record.split)),
            "" if record.stable is None else str(record.stable),
        ]
        for number, record in rounds.items()
    ]
    header = ["Round", "Questionnaires", "Replies", "Items", "Consensus", "Split", "Stable"]
    yield Table("The Delphi rounds", header, rows, key="delphi-rounds")
    if orders := [f"Round {n}: {r.concordance}." for n, r in rounds.items() if r.concordance]:
        yield Paragraph("Kendall's W shows how far the experts rank the items alike, from 0 to 1.")
        yield Bullets(orders)
    number, last = list(rounds.items())[-1]
    if last.advice:
        unfinished = last.still_open or not last.advice.startswith("Stop")
        title = f"What the rules advised after round {number}"
        yield Note(title, last.advice, "caution" if unfinished else "plain")


def _open_items(study: Study) -> Iterator[Block]:
    if texts := study.content.delphi.open_items:
        rows = [text.partition(" - ")[::2] for text in texts]
        yield Table("What the panel has not settled", ["Question", "Item"], rows, key="delphi-open")


def _panel(study: Study) -> Iterator[Block]:
    rounds = study.content.delphi.rounds
    traced = Counter(
        code for _, _, rated in study.opinions() for code in rated.answers if code in rated.rounds
    )
    rows = [
        [code, expert.role, f"{expert.weight:g}", ", ".join(took_part), str(traced[code])]
        for code, expert in study.content.experts.items()
        if (took_part := [number for number, record in rounds.items() if code in record.replied])
    ]
    yield Heading("The panel", 2)
    header = ["Code", "Field", "Weight", "Rounds", "Ratings in the study"]
    yield Table("The experts who replied", header, rows, key="delphi-panel")


def _rules(rounds: Mapping[str, AppliedRound]) -> Iterator[Block]:
    versions: dict[str, list[str]] = {}
    for number, record in rounds.items():
        versions.setdefault(record.rules, []).append(number)
    yield Heading("The rules stated beforehand", 2)
    if len(versions) > 1:
        yield Note(
            "The rules changed", "Each round was judged by those it was issued under.", "caution"
        )
    for text, numbers in versions.items():
        yield Paragraph(f"Round {', '.join(numbers)}: {text}" if len(versions) > 1 else text)


def _decisions(rounds: Mapping[str, AppliedRound]) -> Iterator[Block]:
    rows = [
        [number, kind, text]
        for number, record in rounds.items()
        for kind, texts in (
            ("Proposal", record.proposals),
            ("Removed", record.removed),
            ("Value replaced by ratings", record.replaced),
        )
        for text in texts
    ]
    if rows:
        yield Heading("The facilitator's decisions", 2)
        yield Table("What was decided after each round", ["Round", "Kind", "Decision"], rows)
