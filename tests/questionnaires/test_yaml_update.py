import copy
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bowtie.files.yaml_file import read_yaml
from questionnaires.yaml_update import updated_yaml

TEXT = """\
# head
title:   "Prüfung #1"   # after the title
base: &base {rating: 2, name: shared}
threats:   # after threats
    1.10:
        name: >-
            folded # no comment

        rating: 3  # after the rating
        barriers:
        - a   # after a
        - b

    # above two
    two: {name: x,   # inside two
          frequency: 1.0e-3, barriers: [a, ]}
    empty:
    alias: *base
    merged:
        <<: *base
        escalation:
            - probability: 0.1  # after the probability
              name: first
            - {}
    bare: {name}
last: 007  # the end"""


def updated(tmp_path, content, change):
    path = tmp_path / "study.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    document = read_yaml(path)
    data = _apart(document.data)
    change(data)
    return updated_yaml(document, data), data


def _apart(value):
    if isinstance(value, dict):
        return {key: _apart(item) for key, item in value.items()}
    return [_apart(item) for item in value] if isinstance(value, list) else copy.copy(value)


def rate(data):
    threat = data["threats"]["1.10"]
    data["threats"]["1.10"] = {
        "name": threat["name"],
        "ratings": {"A": 2, "1.10": "2 to 4"},
        "rounds": {"A": 1},
        "barriers": [*threat["barriers"], "größe"],
    }


RATED = TEXT.replace(
    "rating: 3  # after the rating",
    'ratings: {A: 2, "1.10": 2 to 4}  # after the rating\n        rounds: {A: 1}',
).replace("        - b\n", "        - b\n        - größe\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_what_changes_is_touched(tmp_path, encoding, newline):
    before, after = (text.replace("\n", newline).encode(encoding) for text in (TEXT, RATED))
    assert updated(tmp_path, before, rate)[0] == after


def test_a_letter_that_the_code_page_lacks_is_escaped(tmp_path):
    content, _ = updated(tmp_path, TEXT.encode("cp1252"), lambda data: data.update(new="H₂S"))
    assert content == TEXT.encode("cp1252") + b'\nnew: "H\\u2082S"'


def test_changing_an_anchor_leaves_its_aliases_as_they_were(tmp_path):
    content, _ = updated(tmp_path, TEXT, lambda data: data["base"].update(rating=5))
    assert b"alias:\n        rating: 2\n        name: shared\n" in content
    assert b"<<: {rating: 2, name: shared}" in content


def holders(value):
    if isinstance(value, dict | list):
        yield value
        for item in value.values() if isinstance(value, dict) else value:
            yield from holders(item)


words = st.text("ab1.: #'\"\\\n-[{,ü\xa0\x85😀", max_size=6) | st.sampled_from(
    ["null", "No", "1e5"]
)
keys = st.sampled_from(["ratings", "rating", "x", "2.50", "a b", "k: #"])
values = st.recursive(
    st.integers(0, 5) | words,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(keys, inner, max_size=2),
    max_leaves=4,
)


@settings(max_examples=20)
@given(st.data())
def test_any_change_reads_back_and_keeps_every_comment(tmp_path, data):
    def change(study):
        for _ in range(data.draw(st.integers(1, 4))):
            found = list(holders(study))
            holder = found[data.draw(st.integers(0, len(found) - 1))]
            if isinstance(holder, list):
                holder.append(data.draw(words))
            elif (key := data.draw(st.sampled_from([*holder, "new"]) | keys)) in holder and (
                len(study) > 1 and data.draw(st.booleans())
            ):
                del holder[key]
            else:
                holder[key] = data.draw(values)

    content, wanted = updated(tmp_path, TEXT, change)
    (tmp_path / "new.yaml").write_bytes(content)
    assert _filled(read_yaml(tmp_path / "new.yaml").data) == _filled(wanted)
    for comment in re.findall(r"# (?:head|after|above|inside|the end).*", TEXT):
        assert comment in content.decode()


def _filled(data):
    def without_empty_keys(pairs):
        return {key: value for key, value in pairs if value is not None}

    return json.loads(json.dumps(data), object_pairs_hook=without_empty_keys)
