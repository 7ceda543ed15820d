"""Small studies for tests, written as plain data."""

from pathlib import Path

from hypothesis import strategies as st

from bowtie.files.document import Document
from bowtie.loading import build_study


def study_of(**data):
    """A study with one consequence of severity 5, unless the data has its own."""
    frame = {"hazard": "Hydrogen", "top_event": "Leak", "consequences": {"c": {"severity": 5}}}
    return build_study(Document(frame | data, Path("site.yaml")))


def _triples(values):
    return st.lists(st.sampled_from(values), min_size=3, max_size=3).map(sorted)


probabilities = _triples([0, 1e-6, 0.02, 0.1, 0.3, 0.5, 0.9, 1])
frequencies = _triples([0, 1e-3, 0.2, 1, 7])


def _some(names, least=0, most=3):
    return st.lists(st.sampled_from(names), min_size=least, max_size=most, unique=True)


@st.composite
def random_studies(draw):
    """Shared barriers and events, gates, an escalation factor, a condition and a common cause."""
    barriers = {f"b{n}": {"probability": draw(probabilities)} for n in range(4)}
    events = {f"e{n}": {"probability": draw(probabilities)} for n in range(2)}
    threats = {
        "t0": {"frequency": draw(frequencies)},
        "t1": {"probability": draw(probabilities)},
    }
    inputs = draw(_some(["e0", "e1", "t0", "t1"], least=2))
    threats["t2"] = {"gate": "atleast", "inputs": inputs, "min": draw(st.integers(1, len(inputs)))}
    for threat in threats.values():
        threat["barriers"] = draw(_some(list(barriers)))
    barriers["b0"]["escalation"] = [
        {
            "event": draw(st.sampled_from(["e0", "t0", "t2"])),
            "controls": draw(_some(["b1", "b2"], most=2)),
        }
    ]
    consequence = {
        "severity": 5,
        "given": draw(st.just("e1") | probabilities),
        "barriers": draw(_some(list(barriers))),
    }
    data = {
        "events": events,
        "barriers": barriers,
        "threats": threats,
        "consequences": {"c": consequence},
    }
    if draw(st.booleans()):
        group = {"barriers": draw(_some(list(barriers), 2)), "dependence": draw(probabilities)}
        data["common_causes"] = {"g": group}
    return data
