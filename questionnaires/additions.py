"""Carries out the facilitator's decisions on proposals."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.schema.fields import Rating
from bowtie.study import Node, Study
from bowtie.tables import Cell, Row
from questionnaires import decisions
from questionnaires.anonymity import anonymiser
from questionnaires.answers import plain, stored_answer
from questionnaires.decisions import ACCEPT, ACCEPT_RATED, MERGE, PROPOSALS, REF, REJECT, Entry
from questionnaires.draft import Change, Draft, listed
from questionnaires.proposals import Group, Numbered, numbered
from questionnaires.ratings import Traced, in_words, put_ratings
from questionnaires.rounds import Round
from questionnaires.topics import NEW_BARRIERS

_LINE = re.compile(r"(threat|consequence) (.+?)(?:: .*)?", re.DOTALL | re.IGNORECASE)
_OUTCOME = re.compile(r"(?:added as|merged into) (threat|consequence|barrier) (.+)")
_LONGEST_ID = 32


def proposal_entries(round: Round, groups: list[Group], study: Study) -> Iterator[Entry]:
    """The rows of the facilitator's sheet."""
    hide = anonymiser(study, round.issued.forms)
    lines = {q.ref: q for q in round.issued.questions if q.topic is NEW_BARRIERS}
    for number, (members, like) in enumerate(groups, start=1):
        for ref, expert, proposal in members:
            line = lines.get(proposal.line)
            first = members[0].ref
            yield {
                REF: ref,
                "Group": str(number),
                "Kind": proposal.kind,
                "Proposal": hide(proposal.text),
                "Category": hide(proposal.category),
                "For": f"{' '.join(line.item.split('/', 2)[1:])}: {line.text}" if line else "",
                decisions.DECISION: "",
                "Merge into": like.id if like else first if ref != first else "",
                "Expert": expert,
                "Rating": proposal.rating,
                "Their comment": proposal.comment,
            }


class _Decided(NamedTuple):
    round: int
    entry: Numbered
    decision: str
    row: Row

    @property
    def kind(self) -> str:
        return self.entry.proposal.kind


class Additions:
    """Accepts first and merges after, so that the order of the rows does not matter."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.faults: list[Finding] = []
        self.decided: dict[str, _Decided] = {}
        self.became: dict[str, Node] = {}
        self.sources: dict[Node, list[_Decided]] = defaultdict(list)
        """For each element that is added now, the proposals that it comes from."""

    def read(self, round: Round, rows: list[Row]) -> None:
        proposals = {entry.ref: entry for entry in numbered(round)}
        done = decisions.outcomes(round, self.draft.study)
        for ref, outcome in done.items():
            if match := _OUTCOME.fullmatch(outcome):
                self.became[ref] = Node(match[1], match[2])
        for row in rows:
            try:
                self._read_row(round.number, row, proposals, done)
            except InputError as error:
                self.faults += error.findings
        if waiting := [ref for ref in proposals if ref not in done and ref not in self.decided]:
            self.draft.notes.append(
                f"{', '.join(waiting[:6])}{' and others' * (len(waiting) > 6)}: proposals that "
                f"wait for your decision in {round.decisions_file}."
            )

    def _read_row(
        self, round: int, row: Row, proposals: dict[str, Numbered], done: dict[str, str]
    ) -> None:
        ref, decision = row[REF].text().upper(), decisions.decision_of(row, PROPOSALS)
        if not decision:
            return
        if ref not in proposals:
            raise row[REF].error(f'"{ref}" is no proposal of this round. Restore its Ref.')
        if ref in self.decided:
            raise row[REF].error(f"{ref} is decided in two rows. Delete one.")
        if ref in self.became and decision == REJECT:
            self.draft.notes.append(f"{ref} was {done[ref]} earlier. To undo that, edit the study.")
        elif ref not in self.became and not (ref in done and decision == REJECT):
            self.decided[ref] = _Decided(round, proposals[ref], decision, row)

    def carry_out(self) -> None:
        steps = {ACCEPT: self._add, ACCEPT_RATED: self._add, MERGE: self._merge}
        # Threats and consequences come first, since a barrier may be meant for a new one.
        order = sorted(self.decided.values(), key=lambda d: (d.kind == "barrier", d.decision))
        for decided in order:
            try:
                self._note(decided, steps.get(decided.decision, self._reject)(decided))
            except InputError as error:
                self.faults += error.findings
        for node, sources in self.sources.items():
            self._credit(node, sources)

    def _note(self, decided: _Decided, outcome: str) -> None:
        ref, record = decided.entry.ref, listed(self.draft.record(decided.round), "proposals")
        record[:] = [text for text in record if str(text).split(" ")[0] != ref]
        record.append(f"{ref} {outcome}")

    def _reject(self, decided: _Decided) -> str:
        return f"rejected: {' '.join(decided.row['Proposal'].text().split())}"

    def _add(self, decided: _Decided) -> str:
        kind, cell = decided.kind, decided.row["Proposal"]
        name = " ".join(cell.text().split())
        if not name:
            raise cell.error("an accepted proposal needs its wording. Type it, or reject it.")
        category = decided.row["Category"].text()
        if twins := self._named(kind, name, category):
            raise cell.error(
                f'{kind} "{twins[0]}" has this name already. Merge the proposal into it, or '
                "reword it."
            )
        node = Node(kind, self._free_id(name, decided.entry.ref))
        element = self._elements(kind)[node.id] = {"name": name}
        if category:
            element["type" if kind == "barrier" else "category"] = category
        self.draft.changes.append(Change(node.words, "added", "", name, decided.entry.ref))
        self._become(decided, node)
        return f"added as {kind} {node.id}"

    def _merge(self, decided: _Decided) -> str:
        node = self._merge_target(decided)
        self._become(decided, node)
        return f"merged into {node.kind} {node.id}"

    def _merge_target(self, decided: _Decided) -> Node:
        cell, followed = decided.row["Merge into"], {decided.entry.ref}
        while (ref := cell.text().upper()) in self.decided and ref not in self.became:
            if self.decided[ref].decision != MERGE or ref in followed:
                break
            followed.add(ref)
            cell = self.decided[ref].row["Merge into"]
        if re.fullmatch(r"P\d+-\d+", ref):
            node = self.became.get(ref)
            if node and node.kind == decided.kind and node.id in self._elements(node.kind):
                return node
            raise cell.error(
                f"{ref} is not an accepted {decided.kind}, so nothing can be merged into it. "
                "Accept it, or name another."
            )
        return self._element_in(cell, cell.text(), (decided.kind,))

    def _become(self, decided: _Decided, node: Node) -> None:
        self.became[decided.entry.ref] = node
        if decided.decision != MERGE or node in self.sources:
            self.sources[node].append(decided)
        if node.kind != "barrier":
            return
        cell = decided.row["For"]
        match = _LINE.fullmatch(cell.text())
        kinds = (match[1].lower(),) if match else ("threat", "consequence")
        line = self._element_in(cell, match[2] if match else cell.text(), kinds)
        barriers = listed(self.draft.at((f"{line.kind}s", line.id)), "barriers")
        if node.id not in map(str, barriers):
            barriers.append(node.id)
            change = Change(line.words, "barrier added", "", node.id, decided.entry.ref)
            self.draft.changes.append(change)

    def _credit(self, node: Node, sources: list[_Decided]) -> None:
        element = self._elements(node.kind)[node.id]
        credits = [f"{d.entry.ref} ({d.entry.expert})" for d in sources]
        element["source"] = f"Delphi proposal {', '.join(credits)}"
        if sources[0].decision != ACCEPT_RATED:
            return
        traced: Traced = {}
        experts = self.draft.study.content.experts
        for round, (_, code, proposal), _, _ in sources:
            rating = stored_answer(proposal.rating, NEW_BARRIERS.scale)
            if isinstance(rating, Rating) and code in experts and experts[code].weight:
                # One barrier, rated differently on two lines, takes the span of both.
                other = traced.get(code, (rating, round))[0]
                span = Rating(min(rating.low, other.low), max(rating.high, other.high))
                traced[code] = (span, round)
        if traced:
            put_ratings(element, traced)
            note = "rated only by its proposers"
            self.draft.changes.append(
                Change(node.words, "effectiveness", "", in_words(traced), note)
            )

    def _elements(self, kind: str) -> dict[str, dict[str, object]]:
        return self.draft.at((f"{kind}s",))

    def _named(self, kind: str, name: str, category: str = "") -> list[str]:
        """The ids of the elements with this name, unless they are in another category."""
        return [
            key
            for key, element in (self.draft.data.get(f"{kind}s") or {}).items()
            if plain((element or {}).get("name") or key) == plain(name)
            and (
                not category
                or plain((element or {}).get("category") or "") in ("", plain(category))
            )
        ]

    def _element_in(self, cell: Cell, text: str, kinds: tuple[str, ...]) -> Node:
        """The element that a cell gives by its id, its name or its proposal."""
        known = [Node(kind, key) for kind in kinds for key in self.draft.data.get(f"{kind}s") or {}]
        found = [node for node in known if node.id == text or node == self.became.get(text.upper())]
        found = found or [Node(kind, key) for kind in kinds for key in self._named(kind, text)]
        if len(found) == 1:
            return found[0]
        what = " or ".join(kinds)
        if not text:
            raise cell.error(f"this decision needs a {what} here. Give its id or its name.")
        study = self.draft.study
        for node in study.graph:
            gone = node.kind in kinds and node not in known
            if gone and plain(text) in (plain(node.id), plain(study.name(node))):
                raise cell.error(
                    f"{node.words} goes by your decision on the sheet {decisions.REMOVALS.name}. "
                    "Keep it, or reject this proposal."
                )
        cure = did_you_mean(
            text, [node.id for node in known], "Give an id, or reject the proposal."
        )
        raise cell.error(f'"{text[:60]}" is not one {what} of the study. {cure}')

    def _free_id(self, name: str, ref: str) -> str:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        words = re.findall(r"[a-z0-9]+", letters)
        while len(words) > 1 and len("_".join(words)) > _LONGEST_ID:
            words.pop()
        stem = "_".join(words)[:_LONGEST_ID]
        stem = stem if stem[:1].isalpha() else "_".join([*re.findall(r"\w+", ref.lower()), *words])
        sections = ("threats", "events", "barriers", "consequences")
        taken = {key.lower() for section in sections for key in self.draft.data.get(section) or {}}
        names = (f"{stem}_{count}" for count in range(2, len(taken) + 3))
        return next(free for free in (stem, *names) if free not in taken)
