"""The wording of the experts' workbooks. Returns are read by these headings and this stamp."""

import re
from collections.abc import Mapping, Sequence

from questionnaires.rounds import Issued, Question
from questionnaires.topics import NEW_BARRIERS, TOPICS, Topic

START, COMMENTS, SETTLED = "Start", "Panel comments", "Settled"
REF, CATEGORY, ITEM = "Ref", "Category", "Item"
LINE, NEW_BARRIER = "Threat or consequence", "Your new barrier"
ANSWER, COMMENT, REMARKS = "Your answer", "Your comment", "Your general comments"
ADD = "Add"
FORM_NUMBER = re.compile(r"\bForm ((\d+)-[0-9A-F]{10})\b")


def stamp(issued: Issued, expert: str) -> str:
    """On every sheet, so that a return is known whatever its file is called."""
    return (
        f"Form {issued.forms[expert]}: round {issued.number}, expert {expert}. "
        f"Top event: {issued.top_event}"
    )


def legend(topic: Topic, issued: Issued) -> list[str]:
    """The lines above a sheet's questions."""
    if topic.scale.yes_no:
        return [
            "Answer yes, no or don't know. Say yes if it is possible here, however unlikely.",
            f'Is a {topic.proposes} missing? Write it in a row marked "{ADD}": under its category, '
            "or at the end.",
        ]
    steps = zip(topic.scale.steps, issued.meanings[topic.name], strict=True)
    lines = [f"{topic.scale.choice(step)}:  {meaning}" for step, meaning in steps]
    return [*lines, 'If you are unsure, give a range such as "2 to 4", or answer "don\'t know".']


def instructions(
    issued: Issued, expert: str, asked: Mapping[str, Sequence[Question]], has_feedback: bool
) -> list[str]:
    """The first sheet, which ends with the heading of the box for general comments."""
    to = f" to {issued.contact}" if issued.contact else " to the facilitator"
    by = f" by {issued.due}" if issued.due else ""
    lines = [
        stamp(issued, expert),
        f"Hazard: {issued.hazard}",
        *([f"Note from the facilitator: {issued.note}"] if issued.note else []),
        "# What to do",
        f"Fill in the yellow cells on these sheets, save the workbook, and send it{to}{by}.",
        *(_about(TOPICS[name], len(questions)) for name, questions in asked.items()),
        *([f'What has dropped out is listed on "{SETTLED}".'] if issued.settled else []),
        "# How to answer",
        'Choose from the drop-down, or type: "4", "4 - major" and "major" all count the same.',
        'If you are unsure, give a range such as "2 to 4". If the item is outside your field, '
        'answer "don\'t know": that is more useful than a guess.',
        "Give your reasons in the comment, above all where you expect others to differ.",
    ]
    if has_feedback:
        lines += [
            "# What the panel said last time",
            "Beside each item you see how many gave each answer, their comments, and your own last "
            "answer. Half of the ratings lie between the quartiles, and the median is the middle "
            "one. A range is shared among its steps. An item without figures is new.",
            "You need not move towards the others. Answer again even if your view is the same: an "
            "empty cell does not count in this round, and your last answer then stays on record.",
        ]
    return [
        *lines,
        "# Who sees your answers",
        "Only the facilitator knows who you are. The other experts see totals, and your comments "
        "without your name or code. This workbook is yours alone: please do not pass it on.",
        "# The rules, fixed beforehand",
        " ".join(issued.rules.in_words()),
        f"# {REMARKS}",
    ]


def _about(topic: Topic, count: int) -> str:
    if topic is NEW_BARRIERS:
        return (
            f"•  {topic.name}: propose any that are missing. If two rows are too few, use those "
            f'marked "{ADD}" at the end, and give the Ref of the threat or consequence.'
        )
    if not count:
        return f"•  {topic.name}: add any that are missing."
    room = ", with room for additions" if topic.proposes else ""
    return f"•  {topic.name} ({count} item{'s' * (count != 1)}{room}): {topic.question}"
