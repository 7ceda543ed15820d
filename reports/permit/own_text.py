"""The study's own words. What it does not say is marked as missing, never made up."""

import re
from collections.abc import Iterator

from bowtie.study import Study
from reports.document import Block, Bullets, Facts, Heading, Paragraph, Span

NOT_SUPPLIED = "Not supplied"

_COVER = {
    "site": "Site",
    "operator": "Operator",
    "number": "Document number",
    "revision": "Revision",
    "date": "Date",
    "authors": "Prepared by",
    "checked_by": "Checked by",
    "approved_by": "Approved by",
}
_PROSE = {
    "site_description": "Description of the site",
    "scope": "Scope",
    "substance": "Substance",
    "assumptions": "The study's own assumptions",
    "conclusions": "The authors' conclusions",
}


def cover(study: Study) -> list[tuple[str, str]]:
    text = study.content.document
    return [(title, getattr(text, key) or NOT_SUPPLIED) for key, title in _COVER.items()]


def missing(study: Study) -> dict[str, str]:
    """What each key of `document` that the study leaves empty would say."""
    text = study.content.document
    return {key: title for key, title in (_COVER | _PROSE).items() if not getattr(text, key)}


def prose(study: Study, key: str) -> list[Block]:
    text = getattr(study.content.document, key)
    if not text:
        return [Paragraph(Span(f"{NOT_SUPPLIED} by the study.", "emphasis"))]
    return [Bullets(_parts(text))] if key == "assumptions" else [*map(Paragraph, _parts(text))]


def _parts(text: str) -> list[str]:
    """Empty lines part the paragraphs; in a text that has none, each line is one."""
    parts = re.split(r"\n\s*\n", text)
    return parts if len(parts) > 1 else text.split("\n")


def site_chapter(study: Study) -> Iterator[Block]:
    content = study.content
    yield Heading("Site, scope and substance")
    yield from map(Paragraph, filter(None, _parts(content.description)))
    yield Facts([("Hazard", content.hazard), ("Top event", content.top_event)])
    for key, title in (
        ("site_description", "Site"),
        ("scope", "Scope"),
        ("substance", "Substance"),
    ):
        yield Heading(title, 2)
        yield from prose(study, key)
