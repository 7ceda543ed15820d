"""Deep and wide formulas, and the process that large diagrams are built in."""

import math
from random import Random

import pytest

from bowtie.logic import (
    Budget,
    BudgetError,
    all_of,
    any_of,
    at_least,
    bdd,
    event,
    events_of,
    solve,
    worker,
)
from tests.bowtie.logic.enumeration import probability, random_logic


def test_a_deep_chain_with_shared_events():
    """Some two neighbours among n events both occur: a recurrence on the last event's state."""
    n, p = 2_200, 0.01
    formula = all_of([event("0"), event("1")])
    for i in range(2, n):
        formula = any_of([formula, all_of([event(str(i - 1)), event(str(i))])])
    ends_false, ends_true = 1.0, 0.0
    for _ in range(n):
        ends_false, ends_true = (ends_false + ends_true) * (1 - p), ends_false * p
    solution = solve(formula)
    values = dict.fromkeys(events_of(formula), p)
    assert solution.probability(values) == pytest.approx(1 - ends_false - ends_true)
    assert solution.cut_set_count() == n - 1


def test_a_deep_chain_of_modules():
    formula, expected = event("0"), 0.5
    for i in range(1, 2_000):
        formula = (any_of if i % 2 else all_of)([event(str(i)), formula])
        expected = 0.5 * expected + 0.5 * (i % 2)
    values = dict.fromkeys(events_of(formula), 0.5)
    solution = solve(formula)
    assert solution.probability(values) == pytest.approx(expected)
    assert next(solution.cut_sets(values)) == (0.5, ("1999",))


def test_the_likeliest_of_very_many_cut_sets():
    solution = solve(at_least(20, [event(f"e{i:02}") for i in range(60)]))
    values = {f"e{i:02}": 0.9 - i / 100 for i in range(60)}
    assert solution.cut_set_count() == math.comb(60, 20)
    ranked = solution.cut_sets(values)
    assert next(ranked)[1] == tuple(values)[:20]
    assert next(ranked)[1] == (*tuple(values)[:19], "e20")


def test_diagrams_in_layers_match_enumeration(monkeypatch):
    monkeypatch.setattr(bdd, "_WIDE_NODES", 1)
    monkeypatch.setattr(bdd, "_WIDE_LEVEL", 0)
    random, layered = Random(3), 0
    for _ in range(60):
        formula, states = random_logic(random)
        values = {name: random.random() for name in "abcdefg"}
        solution = solve(formula)
        if not any(diagram.in_layers for diagram in solution._solved):
            continue
        layered += 1
        assert solution.probability(values) == pytest.approx(probability(states, values))
        for name, found in solution.influences(values).items():
            without, given = (probability(states, values | {name: end}) for end in (0, 1))
            assert found == pytest.approx((without, given, given - without))
    assert layered >= 5


def test_the_other_process_is_stopped_at_its_limits_and_replaced():
    with pytest.raises(BudgetError, match="time budget"):
        worker.run(sum, range(10**12), budget=Budget(seconds=0.3))
    with pytest.raises(BudgetError, match="memory budget of 1 MB"):
        worker.run(sum, range(10**12), budget=Budget(megabytes=1))
    with pytest.raises(ValueError, match="domain"):
        worker.run(math.log, -1, budget=Budget())
    assert worker.run(math.sqrt, 4, budget=Budget()) == 2
