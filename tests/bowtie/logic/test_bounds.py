"""Beyond the budget, the bounds must hold. The truth comes from the exact solution, which
test_solution.py holds against enumeration."""

from random import Random

import pytest
from hypothesis import given, settings

from bowtie.logic import (
    Budget,
    BudgetError,
    all_of,
    any_of,
    at_least,
    event,
    events_of,
    negation,
    solve,
)
from tests.bowtie.logic.enumeration import randoms


def tangle(random, lines, pool, *, negations=False):
    """Lines that draw three barriers each from a pool, and then a recovery barrier."""
    barriers = [event(f"b{index}") for index in range(pool)]
    if negations:
        together, shock = event("together"), event("shock")
        for index in range(3):
            apart = all_of([negation(together), barriers[index]])
            barriers[index] = any_of([all_of([together, shock]), apart])
        barriers[3] = at_least(2, [barriers[4], negation(barriers[5]), barriers[6]])
    top = any_of(all_of([event(f"t{i}"), *random.sample(barriers, 3)]) for i in range(lines))
    return all_of([top, random.choice([event("own"), barriers[0], any_of(barriers[2:4])])])


@settings(max_examples=30)
@given(randoms)
def test_the_bounds_hold_for_any_logic_and_any_box(random):
    formula = tangle(random, 8, 8, negations=random.random() < 0.5)
    formula = random.choice([formula, formula, negation(formula)])
    scale = random.choice([1e-6, 0.1, 1])
    low = {name: scale * random.random() for name in sorted(events_of(formula))}
    high = {name: random.choice([p, p + (1 - p) * scale / 2]) for name, p in low.items()}
    exact, rough = solve(formula), solve(formula, budget=Budget(nodes=0))
    assert not rough.exact
    for box in ((low, high), (low, None)):
        truth, bounds = exact.bounds(*box), rough.bounds(*box)
        assert 0 <= bounds.lower <= truth.lower <= truth.upper <= bounds.upper <= 1
        assert not bounds.exact
    assert {names for _, names in rough.cut_sets(low)} == {n for _, n in exact.cut_sets(low)}


def test_a_hopeless_bow_tie_gets_tight_bounds_and_its_cut_sets():
    formula = tangle(Random(1), 300, 100)
    solution = solve(formula, budget=Budget(nodes=20_000))
    values = {name: 0.01 if name[0] == "t" else 0.1 for name in events_of(formula)}
    lower, upper, exact = solution.bounds(values)
    assert not exact
    assert "20,000 nodes" in solution.shortfall
    assert 0 < lower <= upper <= 1.02 * lower
    assert solution.cut_set_count() >= 300  # each line has a threat of its own
    with pytest.raises(BudgetError):
        solution.probability(values)


def test_lines_that_share_in_groups_stay_exact_in_any_order():
    def line(i):
        return all_of([event(f"t{i}"), event(f"group{i % 30}"), event("everywhere")])

    formula = any_of(map(line, range(600)))
    solution = solve(formula, budget=Budget(nodes=50_000))
    # 30 independent groups of 20 threats, each behind its barrier, and all behind one more.
    expected = 0.1 * (1 - (1 - 0.1 * (1 - 0.9**20)) ** 30)
    assert solution.probability(dict.fromkeys(events_of(formula), 0.1)) == pytest.approx(expected)
