"""Reads incidents from a table with a row for each barrier that an incident called on."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import networkx as nx

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.graph import logic_of
from bowtie.review.incidents import STATES, Incident, Judgement, path_of
from bowtie.review.record_table import checked_day
from bowtie.review.records import SetAside, Source
from bowtie.review.references import code_key
from bowtie.review.vocabulary import Names, Vocabulary
from bowtie.study import Node, Study
from bowtie.tables import Cell, DateOrder, Row, Table, date_order

COLUMNS = {
    "incident": ["incident id", "incident number"],
    "date": [],
    "title": ["what happened", "description"],
    "threat": [],
    "consequence": [],
    "barrier": [],
    "tag": [],
    "state": ["barrier state"],
    "immediate cause": ["immediate causes"],
    "root causes": ["root cause"],
}
REQUIRED = ("incident", "date", "barrier", "state")


@dataclass
class _Draft:
    id: str
    place: str
    facts: dict[str, Any] = field(default_factory=dict)
    judgements: dict[tuple[str, str], Judgement] = field(default_factory=dict)
    is_faulty: bool = False


class IncidentReader:
    """Gathers the incidents of all tables. An incident's own facts need stand in one row only."""

    def __init__(self, study: Study, vocabulary: Vocabulary) -> None:
        self.rows = 0
        self.set_aside: list[SetAside] = []
        self._study, self._vocabulary = study, vocabulary
        self._drafts: dict[str, _Draft] = {}

    def read(self, table: Table, dates: DateOrder | None) -> None:
        order, source = date_order(table.cells("date"), dates), Source(table.sheet.place)
        faults: list[Finding] = []
        draft = None
        for row in table:
            self.rows += 1
            try:
                if name := row["incident"].text():
                    draft = self._drafts.setdefault(code_key(name), _Draft(name, row.place))
                if draft is None:
                    raise row["incident"].error("this row names no incident. Add its number.")
                self._read_facts(draft, row, order)
                self._read_judgement(draft, row, source)
            except InputError as error:
                faults += error.findings
                if draft:
                    draft.is_faulty = True
        if faults:
            raise InputError(*faults)

    def incidents(self, as_of: date) -> list[Incident]:
        """Those up to the review, oldest first. The rows of later ones are set aside."""
        incidents, faults = [], []
        for draft in (draft for draft in self._drafts.values() if not draft.is_faulty):
            faults += self._faults(draft)
            if faults:
                continue
            facts = [draft.facts.get(name, "") for name in ("title", "threat", "consequence")]
            day, judgements = draft.facts["date"], tuple(draft.judgements.values())
            if day <= as_of:
                incidents.append(Incident(draft.id, day, facts[0], facts[1], facts[2], judgements))
            else:
                self.set_aside += [_aside("after_review", draft, each) for each in judgements]
        if faults:
            raise InputError(*faults)
        return sorted(incidents, key=lambda incident: incident.day)

    def _read_facts(self, draft: _Draft, row: Row, order: DateOrder | None) -> None:
        if title := row["title"].text():
            draft.facts.setdefault("title", title)
        for name in ("date", "threat", "consequence"):
            cell = row[name]
            if cell.blank:
                continue
            value = checked_day(cell, order).date() if name == "date" else self._line(cell, name)
            if draft.facts.setdefault(name, value) != value:
                raise cell.error(
                    f'incident "{draft.id}" has the {name} {value} here, but {draft.facts[name]} '
                    "before. Correct it, or give this incident or path a number of its own."
                )

    def _line(self, cell: Cell, kind: str) -> str:
        names = {node.id: self._study.element(node).name for node in self._study.nodes(kind)}
        if (found := Names(names).get(cell.text())) is None:
            cure = did_you_mean(cell.text(), names, "Give its id or name as the study has it.")
            raise cell.error(f'the study has no {kind} "{cell.text()[:60]}". {cure}')
        return found

    def _read_judgement(self, draft: _Draft, row: Row, source: Source) -> None:
        state, named = code_key(row["state"].text()), row["barrier"].text()
        if not named:
            raise row["barrier"].error("this row names no barrier. Add it.")
        if state not in STATES:
            cure = did_you_mean(state, STATES, f"Choose from: {', '.join(STATES)}.")
            raise row["state"].error(f'"{state[:60]}" is not the state of a barrier. {cure}')
        barrier = self._vocabulary.barrier(named)
        if barrier is None and state != "missing":
            cure = self._vocabulary.suggestion(named) or "Only a missing one may be new to it."
            raise row["barrier"].error(f'the study has no barrier "{named[:60]}". {cure}')
        causes = (cause.strip() for cause in re.split(r"[;\n]", row["root causes"].text()))
        judgement = Judgement(
            barrier or named,
            self._vocabulary.tag(row["tag"].text()),
            state,
            row["immediate cause"].text(),
            tuple(filter(None, causes)),
            source,
            row.number,
        )
        first = draft.judgements.setdefault(judgement[:2], judgement)
        if first.state != state:
            raise row["state"].error(
                f'incident "{draft.id}" finds "{named}" {state} here, but {first.state} in '
                f"{first.source.at(first.row)}. Keep one, or tell them apart by their tags."
            )
        if first is not judgement:
            merged = tuple(dict.fromkeys(first.root_causes + judgement.root_causes))
            draft.judgements[judgement[:2]] = first._replace(root_causes=merged)
            remark = f"Repeats {first.source.at(first.row)}."
            self.set_aside.append(_aside("duplicate", draft, judgement)._replace(remark=remark))

    def _faults(self, draft: _Draft) -> list[Finding]:
        threat, consequence = draft.facts.get("threat", ""), draft.facts.get("consequence", "")
        if "date" not in draft.facts:
            return [Finding(draft.place, f'incident "{draft.id}" has no date. Add it.')]
        if not threat and not consequence:
            cure = "Give its threat and, if it passed the top event, its consequence."
            return [Finding(draft.place, f'incident "{draft.id}" names no path. {cure}')]
        path, logic = path_of(self._study, threat, consequence), logic_of(self._study.graph)
        layers = nx.bfs_layers(logic, [Node("barrier", name) for name in path])
        with_controls = {node.id for layer in layers for node in layer if node.kind == "barrier"}
        return [
            Finding(
                each.source.at(each.row),
                f'barrier "{each.barrier}" is not on the path of incident "{draft.id}", which has '
                f"{', '.join(path) or 'no barriers'}. Check its threat and its consequence.",
            )
            for each in draft.judgements.values()
            if each.barrier in self._study.content.barriers and each.barrier not in with_controls
        ]


def _aside(reason: str, draft: _Draft, judgement: Judgement) -> SetAside:
    parts = (draft.id, str(draft.facts.get("date", "")), *judgement[:3])
    text = " | ".join(filter(None, parts))
    is_fault = judgement.state != "effective"
    return SetAside(reason, judgement.source, judgement.row, text, "", is_fault)
