import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from bowtie.errors import InputError
from bowtie.openpsa import analyse_trees, read_tree
from tests.bowtie.openpsa.mef import TIME, define, events, needs_scram, refs, scram, tag, write

RATE = '<parameter name="rate"/>'
FALSE = '<bool value="false"/>'
# Each value is the specification's formula, at a mission time of 1000 h.
CASES = [
    (tag("exponential", 1e-4, TIME), 1 - math.exp(-0.1)),
    (tag("exponential", 1e-20, TIME), 1e-17),
    (tag("GLM", 0.1, 1e-3, 2e-3, TIME), 1 / 3 - (1e-3 - 0.1 * 3e-3) / 3e-3 * math.exp(-3)),
    (tag("Weibull", 2000, 2, 200, TIME), 1 - math.exp(-0.16)),
    (tag("Weibull", 2000, 2, 1200, TIME), 0),
    (tag("periodic-test", 1e-4, 300, 50, TIME), 1 - math.exp(-1e-4 * 50)),
    (tag("periodic-test", 1e-4, 300, 2000, TIME), 1 - math.exp(-0.1)),
    (tag("periodic-test", 1e-4, 250, 0, TIME), 1 - math.exp(-1e-4 * 250)),
    (tag("uniform-deviate", 0.1, 0.3), 0.2),
    (tag("normal-deviate", 0.1, 0.01), 0.1),
    (tag("lognormal-deviate", 1e-3, 3, 0.95), 1e-3),
    (tag("lognormal-deviate", -5, 1), math.exp(-4.5)),
    (tag("gamma-deviate", 2, 0.01), 0.02),
    (tag("sub", 1, 0.5, tag("div", 1, 2, 4), tag("neg", tag("mul", 0.1, 0.2))), 0.395),
    (tag("add", tag("pow", 0.5, 3), tag("min", 0.3, 0.1), tag("mean", 0.1, 0.3)), 0.425),
    (tag("div", tag("mod", 7, 4), tag("ceil", tag("pi"))), 0.75),
    (tag("switch", tag("case", FALSE, 0.1), tag("case", tag("lt", 1, 2), 0.2), 0.3), 0.2),
]
# SCRAM refuses the first two, and reads the third in its own way.
OURS_ALONE = [
    (tag("beta-deviate", 2, 8), 0.2),
    (tag("ite", tag("df", 0, 0), tag("div", 1, 0), 0.4), 0.4),
    (tag("histogram", 100, tag("bin", 170, 0.1), tag("bin", 200, 0.2)), 0.13),
]


def value_of(folder, expression, *more):
    path = write(folder, define("gate", "top", refs("a")), events(a=expression), *more)
    return read_tree(path, mission_time=1000).probabilities["a"]


def test_expressions_follow_the_specification(tmp_path):
    for expression, expected in CASES + OURS_ALONE:
        assert value_of(tmp_path, expression) == approx(expected, rel=1e-12, abs=0), expression


@pytest.mark.parametrize("repair", [0.05, 1e-3, 2e-4, 0])
def test_a_periodic_test_with_repair_matches_its_markov_chain(tmp_path, repair):
    rates = np.array([[-1e-3, 1e-3, 0], [0, 0, 0], [repair, 0, -repair]])  # up, failed, in repair
    test = np.array([[1, 0, 0], [0, 0, 1], [0, 0, 1]])
    state = expm(rates * 130)[0]
    for hours in (200, 200, 200, 200, 70):
        state = state @ test @ expm(rates * hours)
    expression = tag("periodic-test", 1e-3, repair, 200, 130, TIME)
    assert value_of(tmp_path, expression) == approx(1 - state[0], rel=1e-10)


@needs_scram
def test_expressions_match_scram(tmp_path):
    expressions = [each for each, value in CASES if value > 1e-9]
    expressions.append(tag("periodic-test", 1e-3, 0.05, 200, 130, TIME))
    gates = [define("gate", f"g{i}", refs(f"e{i}")) for i in range(len(expressions))]
    path = write(tmp_path, *gates, events(**{f"e{i}": e for i, e in enumerate(expressions)}))
    ours = {top.tree.name: top.probability for top in analyse_trees(path, mission_time=1000).tops}
    assert ours == approx(scram(path, "--mission-time", "1000")[1], rel=1e-5)


def test_units_are_converted_or_refused(tmp_path):
    law = tag("exponential", RATE, TIME)
    yearly = define("parameter", "rate", 0.876, unit="years-1")
    expected = approx(1 - math.exp(-0.1))
    assert value_of(tmp_path, law, yearly) == expected
    assert value_of(tmp_path, law, define("parameter", "rate", 1e5, unit="fit")) == expected
    in_years = tag("exponential", RATE, '<system-mission-time unit="years"/>')
    assert value_of(tmp_path, in_years, yearly) == expected
    by_hand = tag("exponential", tag("div", RATE, 8760), TIME)
    assert value_of(tmp_path, by_hand, yearly) == expected
    assert "check that it converts" in read_tree(tmp_path / "tree.xml").notes[0].message
    with pytest.raises(InputError, match="argument 2 must be a parameter whose unit is hours"):
        value_of(tmp_path, tag("periodic-test", RATE, 0.5, 0, TIME), yearly)
    with pytest.raises(InputError, match="years-1 as its probability"):
        value_of(tmp_path, RATE, yearly)


def group(model, factors, members="abc"):
    listed = tag("members", *(f'<basic-event name="{name}"/>' for name in members))
    levels = tag("factors", *(tag("factor", value, level=k) for k, value in factors.items()))
    return define("CCF-group", "G", listed, tag("distribution", 0.1), levels, model=model)


# The share of Q for one, a given two, and all three, by the specification's formulas.
GROUPS = [
    (group("beta-factor", {3: 0.2}), (0.8, 0, 0.2)),
    (group("MGL", {2: 0.2, 3: 0.3}), (0.8, 0.2 * 0.7 / 2, 0.2 * 0.3)),
    (group("alpha-factor", {1: 0.7, 2: 0.2, 3: 0.1}), (0.7 / 1.4, 0.2 / 1.4, 0.3 / 1.4)),
]
VOTE = define("gate", "top", tag("atleast", refs(*"abc"), min=2))


@pytest.mark.parametrize(("definition", "shares"), GROUPS)
def test_common_cause_groups(tmp_path, definition, shares):
    one, two, three = (0.1 * share for share in shares)
    # Two of three survive only with no common cause, and at most one failure of a member alone.
    survives = (1 - three) * (1 - two) ** 3 * ((1 - one) ** 3 + 3 * one * (1 - one) ** 2)
    assert analyse_trees(write(tmp_path, VOTE, definition)).tops[0].probability == approx(
        1 - survives
    )


@needs_scram
def test_common_cause_groups_match_scram(tmp_path):
    for definition, _ in GROUPS:
        path = write(tmp_path, VOTE, definition)
        assert analyse_trees(path).tops[0].probability == approx(scram(path)[1]["top"], rel=1e-5)


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        ([group("phi-factor", {1: 1})], "phi-factor"),
        ([group("MGL", {3: 0.1})], "levels from 2 to 3"),
        ([group("beta-factor", {3: 1.2})], "factor 1.2"),
        ([group("alpha-factor", {1: 0.5, 2: 0.1})], "add up to 0.6"),
        ([group("MGL", {2: 0.1}), events(a=0.1)], "a definition of its own"),
        ([group("MGL", {2: 0.1}, "abca")], "already"),
        ([group("MGL", dict.fromkeys(range(2, 21), 0.5), "abcdefghijklmnopqrst")], "over 5,000"),
    ],
)
def test_a_faulty_group_is_refused(tmp_path, definitions, message):
    with pytest.raises(InputError, match=rf"tree.xml:3: .*{message}"):
        read_tree(write(tmp_path, VOTE, *definitions))
