import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from structural.enclosure import enclosure
from structural.expression import FUNCTIONS, Expression


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*3 - 4/8", 6.5),
        ("8 - 2 - 1", 5),
        ("8 / 2 / 2", 2),
        ("-x**2", -9),
        ("-x^2", -9),
        ("2**3**2", 512),
        ("2**-1", 0.5),
        ("1.5e1 − x × .5", 13.5),
        ("MIN(x, 5, 4) + Max(x, 1)", 6),
        ("where(x > 2 and (x < 1 or x == 3), 1, 2)", 1),
        ("log(exp(x)) + log10(100) + sin(pi/2) + sqrt(\n 4)", 8),
        ("9**9**9**9", math.inf),
    ],
)
def test_values(text, value):
    assert Expression(text)(x=3.0) == pytest.approx(value)


def test_any_word_may_name_an_input():
    assert (
        Expression("yield - lambda*φ + self")(**{"yield": 5, "lambda": 2, "φ": 1, "self": 1}) == 4
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os').system('true')", "not a function"),
        ("x.__class__", "out of place"),
        ("[x for x in y]", "is needed"),
        ("r < s", "Write the margin"),
        ("2 * (x > 1)", "Write the margin"),
        ("where(x, 1, 2)", "comparison first"),
        ("where(1 < x < 2, 1, 2)", "chained"),
        ("2 x", "operator"),
        ("2,5 - x", "out of place"),
        ("sqrt(2,5)", "decimals take a point"),
        ("LOG(x)", "Excel"),
        ("sqr(x)", 'Did you mean "sqrt"'),
        ("(x", "closing bracket"),
        ("", "is needed"),
        ("1e999", "too large"),
        ("(" * 5000 + "x" + ")" * 5000, "nested"),
        ("-" * 5000 + "x", "nested"),
        ("x" + "**x" * 5000, "nested"),
        ("x+" * 30_000 + "x", "longer"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, cause):
    with pytest.raises(ValueError, match=cause):
        Expression(text)


def test_long_sums_and_the_deepest_nesting_work_on_a_worker():
    for text, value in [("+".join(["x"] * 3000), 6000), ("abs(1*" * 49 + "x" + "+0)" * 49, 2)]:
        assert pickle.loads(pickle.dumps(Expression(text)))(x=2.0) == value


@pytest.mark.parametrize("text", ["min(1, sqrt(x))", "max(1, log(x))", "where(sqrt(x) < 1, 1, 2)"])
def test_nan_is_not_swallowed(text):
    assert np.isnan(Expression(text)(x=np.array([-1.0]))).all()


def test_nan_in_the_branch_not_taken_is_harmless():
    assert Expression("where(x > 0 and sqrt(x) < 9, sqrt(x), 7)")(x=-1.0) == 7


WORDS = [
    *FUNCTIONS,
    *"()(),+-*/^<>.xy1",
    "**",
    "<=",
    " and ",
    " or ",
    "2.5",
    "1e",
    " ",
    "'",
    "\0",
    "²",
]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(WORDS), max_size=12).map("".join) | st.text(max_size=10))
def test_any_text_is_evaluated_or_refused(text):
    try:
        expression = Expression(text)
    except ValueError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert np.asarray(expression(**dict.fromkeys(expression.names, 0.5))).dtype.kind == "f"


def formulas(patterns):
    def grow(part):
        return st.builds(str.format, st.sampled_from(patterns), part, part, part)

    return st.recursive(st.sampled_from(["x", "y", "2.0", "0.5", "3.0"]), grow, max_leaves=10)


PLAIN = [
    "{}+{}",
    "{}-{}",
    "{}*{}",
    "-{}",
    "({}-{})",
    "{}/2.0",
    "min({},{})",
    "abs({})",
    "({})**2.0",
]


@given(formulas(PLAIN))
def test_precedence_is_pythons(text):
    expected = eval(text, {"x": 1.25, "y": -0.75})
    assert Expression(text)(x=1.25, y=-0.75) == pytest.approx(expected)


CURVED = ["({})/({})", "({})**3", "({})**-1", "({})**({})", "sqrt({})", "sin({})", "cosh({})"]
CURVED += ["where({0} < {1} or x > 1, {2}, {0})", "hypot({},{})", "log({})", "tan({})"]


@settings(max_examples=100)
@given(formulas(PLAIN + CURVED), st.floats(-3, 3), st.floats(0, 2))
def test_an_enclosure_holds_every_value(text, start, width):
    expression, rng = Expression(text), np.random.default_rng(0)
    low, high = enclosure(expression, {"x": (start, start + width), "y": (0.5, 1.5)})
    values = expression(x=start + width * rng.random(100), y=0.5 + rng.random(100))
    if np.isfinite([low, high]).all():
        play = 1e-9 * (1 + abs(low) + abs(high))
        assert np.all((values >= low - play) & (values <= high + play))
