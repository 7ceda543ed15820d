"""The reference cases, run as a user would run them."""

import json

import pytest

STUDIES = ["shared-barrier", "dependent-gates", "published-draft", "computed-leaf"]


def assert_contains(found, expected, tolerance):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_contains(found[key], value, {"abs": 1e-4} if key == "degrees" else tolerance)
    elif isinstance(expected, list):
        for pair in zip(found, expected, strict=True):
            assert_contains(*pair, tolerance)
    elif expected is not None:
        assert found == pytest.approx(expected, **tolerance)


@pytest.mark.parametrize("name", STUDIES)
def test_case(cli, shared, name):
    expected = json.loads((shared / "cases" / f"{name}.expected.json").read_text(encoding="utf-8"))
    found = cli("assess", shared / "cases" / f"{name}.yaml", "--json").json
    assert_contains(found, expected, {"rel": 0.1 if name == "computed-leaf" else 1e-5, "abs": 0})
