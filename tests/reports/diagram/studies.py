"""Random studies to draw, and what a sheet shows."""

import random

from tests.bowtie.studies import study_of

WORDS = ["H₂", "≥", "Überdruck", "valve", "of", "the", "cement", "a", "leak", "<b>&amp;", "25"]
WORDS += ["Wasserstoffversprödungsüberwachungseinrichtung", "WWWWWWWWWWWWMMMMMMMM", "blow-out"]


def random_study(seed, threats, barriers_a_line, letters):
    """With shared barriers, nested escalation factors, gates, categories and a title block."""
    rng = random.Random(seed)

    def text():
        length = rng.choice([letters, rng.randint(1, letters)])
        return " ".join(rng.choices(WORDS, k=length // 2 + 1))[:length].strip()

    def some(names, most):
        return rng.sample(names, min(len(names), rng.choice([most, rng.randint(0, most)])))

    def element(**more):
        return {"name": text(), "probability": [0.001, 0.002, 0.03]} | more

    owners, categories = ([text() for _ in range(rng.choice([1, 4, 20]))] for _ in range(2))
    names = [f"b{n}" for n in range(max(barriers_a_line, threats * barriers_a_line // 2) + 3)]
    barriers = {name: element(type=rng.choice(owners), owner=rng.choice(owners)) for name in names}
    for number in rng.sample(range(len(names)), min(len(names) // 2, 6)):
        barriers[names[number]]["escalation"] = [
            element(controls=some(names[number + 1 : number + 5], rng.choice([1, 4])))
            for _ in range(rng.randint(1, 3))
        ]
    events = {f"e{n}": element() for n in range(12)}
    for n in range(4):
        inputs = rng.sample(list(events), rng.choice([2, 3, 11]))
        events[f"g{n}"] = {"name": text(), "gate": "atleast", "min": 2, "inputs": inputs}
    lines = {
        f"t{n}": element(category=rng.choice(categories), barriers=some(names, barriers_a_line))
        for n in range(threats)
    }
    if rng.random() < 0.7:
        lines["t0"] |= {"probability": None, "gate": "or", "inputs": ["g3", "g2", "e0"]}
    consequences = {
        f"c{n}": {
            "name": text(),
            "severity": rng.randint(1, 5),
            "given": rng.choice([0.1, "e1", None]),
            "category": rng.choice(categories),
            "barriers": some(names, barriers_a_line),
        }
        for n in range(rng.randint(0, min(threats + 1, 12)))
    }
    return study_of(
        title=text(),
        hazard=text(),
        top_event=text(),
        document={key: text() for key in ("site", "number", "revision", "date")},
        tolerable_frequencies={4: 1e-4, 5: 1e-9},
        events=events,
        barriers=barriers,
        threats=lines,
        consequences=consequences,
    )


def boxes(sheets, node):
    return [box for sheet in sheets for box in sheet._scene.boxes if box.node == node]


def words(*shown):
    """The text of some boxes with their parts."""
    parts = (part for box in shown for part, _, _ in box.placed())
    return " | ".join(p.text for part in parts for p in part.paragraphs).replace("\xa0", " ")


def all_words(*sheets):
    return words(*(box for sheet in sheets for box in sheet._scene.boxes))
