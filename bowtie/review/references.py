"""Faults in a study's `review` section that only the rest of the study reveals."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator

from bowtie.errors import Finding, did_you_mean
from bowtie.files.document import Key
from bowtie.schema.review import Proposal
from bowtie.study import Study

_MOST_SUGGESTIONS = 30  # each one compares with every id


def review_faults(study: Study) -> Iterator[Finding]:
    """References that lead nowhere, and keys that contradict one another."""
    settings, barriers = study.content.review, study.content.barriers
    strays = [tag for tag, names in settings.tags.items() if not set(names) <= barriers.keys()]
    for tag in strays[:_MOST_SUGGESTIONS]:
        yield from _unknown(study, ("tags", tag), "barrier", settings.tags[tag], barriers)
    key = ("escalation_in_records",)
    yield from _unknown(study, key, "barrier", settings.escalation_in_records, barriers)
    for section in ("kinds", "results", "tags"):
        yield from _two_meanings(study, section)
    if settings.disproportion_factor is not None and settings.disproportion_factor < 1:
        message = "disproportion_factor is below 1, which would favour cost over safety. Raise it."
        yield study.document.finding(("review", "disproportion_factor"), message)
    for name, proposal in settings.proposals.items():
        yield from _proposal(study, name, proposal)


def code_key(text: str) -> str:
    """A code, tag or name without its case, spacing and last full stop. Signs count."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".") or text


def _two_meanings(study: Study, section: str) -> Iterator[Finding]:
    first: dict[str, str] = {}
    meanings = getattr(study.content.review, section)
    for code, meaning in meanings.items():
        other = first.setdefault(code_key(code), code)
        if meanings[other] != meaning:
            yield study.document.finding(
                ("review", section, code),
                f'review {section} gives "{other}" and "{code}" different meanings, but case and '
                "spacing are not told apart. Keep one.",
            )


def _proposal(study: Study, name: str, proposal: Proposal) -> Iterator[Finding]:
    content, key = study.content, ("proposals", name)
    replaced = [proposal.replaces] if proposal.replaces else []
    yield from _unknown(study, (*key, "threats"), "threat", proposal.threats, content.threats)
    yield from _unknown(
        study, (*key, "consequences"), "consequence", proposal.consequences, content.consequences
    )
    yield from _unknown(study, (*key, "replaces"), "barrier", replaced, content.barriers)
    messages = []
    if (proposal.probability is None) == (proposal.equipment is None):
        messages.append("needs either a probability of failure or its equipment. Give one.")
    if bool(replaced) == bool(proposal.threats or proposal.consequences):
        messages.append(
            "must name either the threats and consequences on whose lines it would stand, or the "
            "barrier that it replaces."
        )
    elif any(content.barriers[b].is_logic for b in replaced if b in content.barriers):
        messages.append(
            f'replaces "{proposal.replaces}", which is given by logic. Change that logic in a copy '
            "of the study, or propose an added barrier."
        )
    for message in messages:
        yield study.document.finding(("review", *key), f'proposal "{name}" {message}')


def _unknown(
    study: Study, key: Key, noun: str, names: Iterable[str], known: Collection[str]
) -> Iterator[Finding]:
    for name in names:
        if name not in known:
            cure = did_you_mean(name, known, f"Name a {noun} by its id.")
            where = " ".join(map(str, ("review", *key)))
            yield study.document.finding(
                ("review", *key), f'{where} uses {noun} "{name}", which is not defined. {cure}'
            )
