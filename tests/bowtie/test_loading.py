import copy
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bowtie
from bowtie.files.document import Document
from bowtie.files.yaml_file import read_yaml, yaml_text
from bowtie.loading import build_study
from bowtie.template import TEMPLATES

STUDY = """\
hazard: Wasserstoff unter Überdruck
top_event: Leak
experts: {A: {}, B: {weight: 2}}
events:
  e: {probability: 0.1}
  g: {gate: or, inputs: [e]}
barriers:
  monitoring: {probability: [0.05, 0.1, 0.2]}
  valve: {rating: 2, performance: {test_interval: 180 days}}
threats:
  packer:
    ratings: {A: 3, B: 2 to 4}
    barriers: [monitoring]
  seals: {gate: and, inputs: [g, packer]}
consequences:
  surface: {severity: {rating: 5}, barriers: [valve]}
"""


@pytest.fixture
def site(tmp_path):
    def write(*changes, encoding="utf-8"):
        text = STUDY
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "site.yaml").write_text(text, encoding=encoding)
        return tmp_path / "site.yaml"

    return write


FAULTS = [
    ("[monitoring]", "[monitorng]", 13, 'uses barrier "monitorng", .* Did you mean "monitoring"'),
    ("inputs: [e]", "inputs: [e, seals]", 14, "cycle seals -> g -> seals"),
    ("  valve:", "  monitoring:", 9, '"monitoring" is repeated from line 8'),
    ("probability: 0.1", "probability: 1.2", 5, 'event "e" is 1.2, but must be between 0 and 1'),
    ("probability: 0.1", "probability: .nan", 5, "not a number"),
    ("probability: 0.1", "probability: true", 5, "not a number"),
    ("probability: 0.1", "probability: 0,1", 5, "with a comma"),
    ("probability: 0.1", "probabilty: 0.1", 5, 'Did you mean "probability"'),
    ("probability: 0.1", "probability: 0.1, rating: 2", 5, "both probability and rating"),
    ("[0.05, 0.1, 0.2]", "[0.1, 0.05, 0.2]", 8, "out of order"),
    ("rating: 5", "rating: 6", 16, "is 6, which is not a rating"),
    ("A: 3", "A: 2.5", 12, "not a rating"),
    ("A: 3", "Z: 3", 12, 'expert "Z", who is not defined'),
    ("{A: 3, B: 2 to 4}", "{A: null}", 12, "nobody with a weight answered"),
    ("{rating: 2,", "{frequency: 2,", 9, 'unknown key "frequency"'),
    ("180 days", "180", 9, "its unit"),
    ("test_interval", "test_intervall", 9, 'Did you mean "test_interval"'),
    ("gate: and", "gate: atleast, min: 3", 14, "between 1 and its 2 inputs"),
    ("gate: and", "gate: xor", 14, 'cannot be "xor"'),
    ("gate: and,", "probability: 0.1,", 14, "has inputs but no gate"),
    ("  e: {", "  packer: {}\n  e: {", 15, "both an event and a threat"),
    ("{rating: 5}", "{rating: 5, people: 4}", 16, "both one severity and severities"),
    ("[valve]", "[], reduced_severity: {valve: 2}", 16, "not among its barriers"),
    ("{rating: 2,", "{rating: 2, escalation: [{controls: [valve]}],", 9, "cycle"),
    ("probability: 0.1}", "frequency: 2}\nbasis: index\nx:", 5, "Set `basis: probability`"),
    ("probability: 0.1", "structural: absent.yaml", 5, '"absent.yaml", which is not there'),
    ("probability: 0.1", "structural: {model: upflit, inputs: {}}", 5, "uplift"),
    ("top_event: Leak", "title: Leak", 1, "the study has no top_event"),
    ("top_event: Leak", "scales: {barrier: [1, 2, 3, 4, 5]}", 2, "five rising numbers"),
    ("top_event: Leak", "tolerable_frequencies: {4: 1e-5, 5: 1e-4}", 2, "5 is worst"),
    ("top_event: Leak", "common_causes: {g: {barriers: [valve], dependence: 1}}", 2, "from 2 to"),
    (STUDY, "", 1, "the file is empty"),
]


@pytest.mark.parametrize(("old", "new", "line", "message"), FAULTS, ids=[f[3] for f in FAULTS])
def test_a_fault_is_located_and_explained(cli, site, old, new, line, message):
    run = cli("assess", site(old, new), "--json")
    assert (run.code, run.out) == (2, "")
    assert re.search(rf"site\.yaml:{line}: .*{message}", run.err), run.err


def test_one_run_lists_every_fault_in_the_order_of_the_file(site):
    path = site("A: 3", "A: 6", "[monitoring]", "[x]", "inputs: [e]", "inputs: [g]", "0.05", "-1")
    with pytest.raises(bowtie.InputError) as error:
        bowtie.load(path)
    assert [f.place.rpartition(":")[2] for f in error.value.findings] == ["6", "8", "12", "13"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_makes_no_difference(site, encoding):
    assert bowtie.load(site(encoding=encoding)).content == bowtie.load(site()).content


def test_other_spellings_give_the_same_result(cli, site):
    clean = cli("assess", site(), "--json").json
    changes = ("0.1}", "10 %}", "gate: and", "gate: AND", "[valve]", "valve", "2 to 4", "2-4")
    assert cli("assess", site(*changes, "{rating: 5}", "5.0"), "--json").json == clean


@pytest.mark.parametrize("template", ["depleted-field", "lined-cavern"])
def test_plain_data_holds_the_whole_study(template, tmp_path):
    study = bowtie.load(TEMPLATES / template / "study.yaml")
    (tmp_path / "copy.yaml").write_text(yaml_text(study.to_data()), encoding="utf-8")
    again = bowtie.load(tmp_path / "copy.yaml")
    assert again.to_data() == study.to_data()
    assert again.content.barriers == study.content.barriers
    assert again.leaves.keys() == study.leaves.keys()


def succeeds_or_refuses(read):
    try:
        result = bowtie.assess(read())
    except bowtie.InputError as error:
        assert all(finding.place and finding.message for finding in error.findings)
    else:
        assert 0 <= result.top_event.probability.lower <= result.top_event.probability.upper <= 1


@settings(max_examples=150)
@given(
    st.integers(0, len(STUDY)),
    st.integers(0, 9),
    st.text("{}[]:,-&*!|>'\"#%\n\t 19e.\\ux?", max_size=5),
)
def test_damaged_text_is_refused_cleanly(site, start, length, junk):
    path = site(STUDY, STUDY[:start] + junk + STUDY[start + length :])
    succeeds_or_refuses(lambda: bowtie.load(path))


WORDS = ["e", "g", "valve", "packer", "A", "5", "rating", "ratings", "people", "or", "", "1e999"]
KEYS = [*WORDS, "escalation", "given", "min", "dependence", "structural", "reduced_severity"]
KEYS += [
    "scales",
    "tolerable_frequencies",
    "common_causes",
    "event",
    "controls",
    "equipment",
    "tree",
]
junk_values = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers(-1, 6) | st.sampled_from(WORDS),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner),
    max_leaves=5,
)


@settings(max_examples=250)
@given(st.data(), junk_values)
def test_any_value_anywhere_is_taken_or_refused_cleanly(site, draws, junk):
    document = read_yaml(site())
    data = holder = copy.deepcopy(document.data)
    *way, last = draws.draw(st.sampled_from([key for key in document.places if key]))
    for part in way:
        holder = holder[part]
    holder[draws.draw(st.sampled_from([last, *KEYS])) if isinstance(holder, dict) else last] = junk
    succeeds_or_refuses(lambda: build_study(Document(data, document.path, document.places)))
