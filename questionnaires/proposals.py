"""What experts propose to add, numbered, with near-duplicates side by side."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from bowtie.study import Node, Study
from questionnaires.answers import plain
from questionnaires.rounds import Proposal, Reply, Round

_FILLER = re.compile(
    r"a|an|and|as|at|by|due|during|for|from|in|into|is|of|on|or|the|through|to|via|with"
    r"|der|die|das|des|durch|und|von"
)
_ENDING = re.compile(r"(?<=\w{3})(?:ings?|ed|e?s|e)$")
_ALIKE = 0.6


class Numbered(NamedTuple):
    ref: str
    """Such as P1-03: the third proposal of round 1."""
    expert: str
    proposal: Proposal


class Group(NamedTuple):
    """Proposals that seem to say the same, and the element of the study that does too."""

    members: list[Numbered]
    like: Node | None


def fingerprints(replies: Mapping[str, Reply]) -> dict[str, tuple[str, Proposal]]:
    """Each proposal and its expert, by what it is known again in a corrected return."""
    return {
        "|".join((code, proposal.kind, proposal.line, plain(proposal.text))): (code, proposal)
        for code, reply in replies.items()
        for proposal in reply.proposals
    }


def numbered(round: Round) -> list[Numbered]:
    present = fingerprints(round.replies)
    seen = round.collected.proposals_seen if round.collected else ()
    return [
        Numbered(f"P{round.number}-{number:02}", *present[fingerprint])
        for number, fingerprint in enumerate(seen, start=1)
        if fingerprint in present
    ]


def grouped(proposals: Iterable[Numbered], study: Study) -> list[Group]:
    """Each proposal joins the group whose first member it is most like.

    Comparing with the first member alone keeps a chain of small differences from joining
    unrelated things.
    """
    stems = _Stems()
    proposals = list(proposals)
    groups: list[Group] = []
    for kind in ("threat", "consequence", "barrier"):
        own = [entry for entry in proposals if entry.proposal.kind == kind]
        known = {node: stems.of(study.name(node)) for node in study.nodes(kind) if own}
        leaders: list[tuple[frozenset[str], Group]] = []
        for entry in own:
            words = stems.of(entry.proposal.text)
            nearest = max(leaders, key=lambda leader: likeness(words, leader[0]), default=None)
            if nearest and likeness(words, nearest[0]) >= _ALIKE:
                nearest[1].members.append(entry)
                continue
            like = max(known, key=lambda node: likeness(words, known[node]), default=None)
            close = like is not None and likeness(words, known[like]) >= _ALIKE
            leaders.append((words, Group([entry], like if close else None)))
        groups += sorted((group for _, group in leaders), key=lambda group: -len(group.members))
    return groups


def likeness(first: frozenset[str], second: frozenset[str]) -> float:
    """Dice's coefficient of two sets of words. A short text within a longer one counts more."""
    shared = len(first & second)
    if not shared:
        return 0.0
    dice = 2 * shared / (len(first) + len(second))
    return min(1.0, dice + 0.1) if shared == min(len(first), len(second)) else dice


class _Stems:
    """Gives one spelling to words that differ only by their ending or a slip of the finger."""

    def __init__(self) -> None:
        self._stem_of: dict[str, str] = {}
        self._by_start: dict[str, list[str]] = defaultdict(list)

    def of(self, text: str) -> frozenset[str]:
        words = re.findall(r"\w{1,40}", plain(text))[:40]
        roots = (_ENDING.sub("", word) for word in words if not _FILLER.fullmatch(word))
        return frozenset(map(self._stem, roots))

    def _stem(self, word: str) -> str:
        if word not in self._stem_of:
            known = self._by_start[word[:2]]
            stem = next((other for other in known if _same_word(word, other)), word)
            if stem == word:
                known.append(word)
            self._stem_of[word] = stem
        return self._stem_of[word]


def _same_word(first: str, second: str) -> bool:
    short, long = sorted((first, second), key=len)
    if len(short) < 4 or not (short + long).isalpha():
        return False
    if long.startswith(short[: max(4 + (len(short) > 4), len(short) - 3)]):
        return len(long) - len(short) <= 4
    return bool(difflib.get_close_matches(short, [long], cutoff=0.82))
