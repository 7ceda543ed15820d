import pytest
from hypothesis import given
from hypothesis import strategies as st

from bowtie.errors import InputError
from bowtie.files.yaml_file import read_yaml, yaml_text


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        path = tmp_path / "site.yaml"
        path.write_text(text, encoding="utf-8")
        return read_yaml(path)

    return from_text


def test_values_follow_yaml_1_2(read):
    data = read("a: 1e-7\nb: NO\nc: '3'\nd:\ne: 2026-01-02\nf: 010\n").data
    assert data == {"a": 1e-7, "b": "NO", "c": "3", "d": None, "e": "2026-01-02", "f": 10}


def test_a_number_used_as_a_name_keeps_its_spelling(read):
    data = read("1.10: [1.10, 007]").data
    assert [str(name) for name in data["1.10"]] == ["1.10", "007"]


def test_each_value_knows_its_line(read):
    document = read("a:\n  b:\n    - 1\n    - 2\n")
    assert document.place(("a", "b", 1)).endswith("site.yaml:4")
    assert document.place(("a", "absent")).endswith("site.yaml:1")


def test_non_breaking_spaces_are_spaces(read):
    assert read("a:\n\xa0\xa0b:\xa01").data == {"a": {"b": 1}}


def test_aliases_and_merges(read):
    assert read("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}").data["b"] == {"x": 1, "y": 3}


EXPLOSION = "a0: &a0 [x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 30)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", r"yaml:1: the file is empty"),
        ("- a\n", r"yaml:1: .*key: value"),
        ("a: 1\nb: 2\na: 3\n", r'yaml:3: "a" is repeated from line 1'),
        ("a:\n\tb: 1\n", r"yaml:2: .*Indent with spaces"),
        ("a: [1, 2\nb: 3\n", r"bracket opened on line 1"),
        ("a: !!python/object/apply:print [1]", r"yaml:1: tags"),
        ("a: &a [*a]", r"yaml:1: the alias"),
        ("a: " + "[" * 100_000, r"yaml:1: .*deeper than the limit"),
        ("a: 1\nb: \x07", r"yaml:2: .*control character"),
        ("a: 1\n---\nb: 2", r"yaml:3: a second document"),
        ("a: 1\nformat: 2", r"yaml:2: this file has format 2"),
        (EXPLOSION, r"yaml:\d+: aliases expand"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


scalars = (
    st.text().filter(lambda text: "\xa0" not in text)
    | st.sampled_from(["1e5", "NULL", "True", "1.", "a: b", "<<", "? a", "2026-01-01"])
    | st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.none()
)


@given(st.lists(scalars), scalars)
def test_what_is_written_reads_back_the_same(read, items, value):
    data = {"z": items, "a": {"value": value}}
    assert list(read(yaml_text(data)).data.items()) == list(data.items())


def test_a_name_cut_short_by_a_number_sign_is_warned_of(read):
    document = read("a: 'Well #1'\nb: Well #3 leaks\nc: text  # 2 remarks\nd: 0.1 #2\n")
    (remark,) = document.remarks
    assert str(remark).endswith(
        'site.yaml:2: the text ends before "#3", since # starts a comment. Put it in quotes.'
    )
