import pytest

from bowtie import check
from tests.bowtie.studies import study_of

SOUND = {"probability": 0.1, "owner": "Wells", "performance": {"standard": "Closes"}}
ACTIVE = SOUND | {"type": "Active hardware", "detect": "Sensor", "decide": "Logic", "act": "Valve"}
EQUIPMENT = {"failure_rate_per_hour": 1e-5, "test_interval": "1 year", "repair_time": "8 h"}


def warnings(barriers=None, threat=("a", "b"), consequence=("b", "c"), **data):
    study = study_of(
        tolerable_frequencies={"5": 1e-5},
        barriers=dict.fromkeys({*threat, *consequence}, SOUND) | (barriers or {}),
        threats={"t": {"frequency": 1, "barriers": list(threat)}},
        consequences={"fire": {"severity": 5, "barriers": list(consequence)}},
        **data,
    )
    return [finding.message for finding in check(study)]


def rated(*ratings):
    return {
        name: SOUND | {"probability": None, "rating": r}
        for name, r in zip("abc", ratings, strict=False)
    }


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"threat": ()}, 'threat "t" has no barrier'),
        ({"consequence": ()}, 'consequence "fire" has no barrier'),
        ({"threat": "a", "consequence": "a"}, "is the only defence of 2 lines (t, fire)"),
        ({"barriers": {"a": SOUND | {"owner": None}}}, 'barrier "a" has no owner'),
        (
            {"barriers": {"a": SOUND | {"performance": {"test_interval": "1 y"}}}},
            "no performance standard",
        ),
        ({"barriers": {"a": ACTIVE | {"decide": None}}}, "is active, but has no decide."),
        ({"barriers": {"a": SOUND | {"escalation": [{"probability": 0.1}]}}}, "has no control"),
        # .01 × .01 × .3
        ({"barriers": rated(1, 1, 4), "threat": "abc"}, "claim a factor of 33000"),
    ],
)
def test_each_rule_alone(keys, message):
    assert [message in warning for warning in warnings(**keys)] == [True]


def test_what_breaks_no_rule():
    assert warnings({"a": ACTIVE}) == []
    assert warnings(threat="a", consequence="b") == []
    assert warnings(rated(1, 1)) == []  # exactly 10,000
    assert warnings({name: SOUND | {"probability": 1e-3} for name in "ab"}) == []
    together = {"job": {"barriers": ["a", "b"], "dependence": 0.5}}
    assert warnings(rated(1, 1, 4), threat="abc", common_causes=together) == []


def test_equipment_against_its_standard():
    standard = {"max_failure_fraction": 0.02, "test_interval": "2 years"}
    above, disagree = warnings(
        {"a": {"owner": "Wells", "equipment": EQUIPMENT, "performance": standard}}
    )
    assert "fails on up to 0.044 of demands" in above  # 1e-5 × 4388
    assert "may go 2 years between tests, but its value assumes 1 year" in disagree
