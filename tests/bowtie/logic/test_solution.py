import itertools
import math

import pytest
from hypothesis import given, settings

from bowtie.logic import all_of, any_of, at_least, event, events_of, negation, solve
from tests.bowtie.logic.enumeration import (
    minimal,
    probabilities,
    probability,
    random_logic,
    randoms,
)

logic = randoms.map(random_logic)


def close(value):
    return pytest.approx(value, rel=1e-11, abs=1e-300)


@settings(max_examples=60)
@given(logic, probabilities)
def test_probability_and_cofactors_match_enumeration(case, values):
    formula, states = case
    solution = solve(formula)
    assert solution.exact
    assert solution.probability(values) == close(probability(states, values))
    found = solution.influences(values)
    assert set(found) == events_of(formula)
    for name, (without, with_it, slope) in found.items():
        assert without == close(probability(states, values | {name: 0}))
        assert with_it == close(probability(states, values | {name: 1}))
        assert slope == pytest.approx(with_it - without, abs=1e-13)


@settings(max_examples=60)
@given(logic, probabilities)
def test_cut_sets_match_enumeration(case, values):
    formula, states = case
    solution = solve(formula)
    listed = list(solution.cut_sets(values))
    assert {frozenset(names) for _, names in listed} == minimal(states)
    assert solution.cut_set_count() == len(listed) == len(minimal(states))
    expected = [math.prod(values[name] for name in names) for names in minimal(states)]
    assert [value for value, _ in listed] == close(sorted(expected, reverse=True))


@settings(max_examples=25)
@given(logic, probabilities, probabilities)
def test_bounds_are_the_extremes_over_the_corners(case, first, second):
    formula, states = case
    ends = {name: sorted([first[name], second[name]]) for name in first}
    corners = [
        probability(states, dict(zip(ends, corner, strict=True)))
        for corner in itertools.product(*ends.values())
    ]
    low, high = ({name: pair[side] for name, pair in ends.items()} for side in (0, 1))
    assert solve(formula).bounds(low, high) == (close(min(corners)), close(max(corners)), True)


def test_small_values_survive_gates_and_negations():
    events = [event(name) for name in "abc"]
    values = dict.fromkeys("abc", 1e-5)
    assert solve(at_least(3, events)).probability(values) == close(1e-15)
    # De Morgan: the same event, by way of a probability of 1 − 1e-15.
    assert solve(negation(any_of(map(negation, events)))).probability(values) == close(1e-15)
    top = solve(any_of([all_of(events), event("likely")]))
    assert top.cofactors(values | {"likely": 0.5})["likely"] == (close(1e-15), 1)


def test_a_missing_or_impossible_probability_is_an_error():
    solution = solve(all_of([event("a"), event("b")]))
    with pytest.raises(KeyError):
        solution.probability({"a": 0.1})
    for bad in (1.5, -0.1, math.nan):
        with pytest.raises(ValueError, match='"b"'):
            solution.bounds({"a": 0.1, "b": 0.1}, {"a": 0.1, "b": bad})
