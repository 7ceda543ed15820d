import itertools
import math
from random import Random

import pytest
from pytest import approx

from bowtie.errors import InputError
from bowtie.logic import solve
from bowtie.openpsa import analyse_trees, read_tree
from tests.bowtie.openpsa.mef import define, events, needs_scram, refs, scram, tag, write

# The specification's table of connectives, on the number of true inputs.
MEANINGS = {
    "and": all,
    "or": any,
    "nand": lambda states: not all(states),
    "nor": lambda states: not any(states),
    "xor": lambda states: sum(states) % 2 == 1,
    "not": lambda states: not states[0],
    'atleast min="2"': lambda states: sum(states) >= 2,
    "iff": lambda states: (len(states) - sum(states)) % 2 == 0,
    "imply": lambda states: not states[0] or states[1],
    'cardinality min="1" max="2"': lambda states: 1 <= sum(states) <= 2,
}


def random_model(random, connectives, *, size, gates, plain=False):
    """Gates as (connective, inputs), and distinct probabilities. `plain` suits SCRAM."""
    values = {f"e{i}": round(random.uniform(0.01, 0.6), 4) for i in range(size)}
    logic = {}
    for index in range(gates):
        connective = random.choice(connectives)
        count = {"not": 1, "imply": 2, "xor": 2 if plain else 3}.get(connective, 3)
        pool = [*values, *logic]
        inputs = random.sample(pool, count) if plain else random.choices(pool, k=count)
        logic[f"g{index}"] = connective, inputs
    lines = [
        define("gate", name, f"<{connective}>{refs(*inputs)}</{connective.split()[0]}>")
        for name, (connective, inputs) in logic.items()
    ]
    return logic, values, [*lines, events(**values)]


@pytest.mark.parametrize("seed", range(10))
def test_random_trees_match_enumeration(tmp_path, seed):
    logic, values, lines = random_model(Random(seed), list(MEANINGS), size=6, gates=12)
    totals = dict.fromkeys(logic, 0.0)
    for chosen in itertools.product([False, True], repeat=len(values)):
        states = dict(zip(values, chosen, strict=True))
        weight = math.prod(p if states[name] else 1 - p for name, p in values.items())
        for name, (connective, inputs) in logic.items():
            states[name] = MEANINGS[connective]([states[each] for each in inputs])
            totals[name] += weight * states[name]
    tops = analyse_trees(write(tmp_path, *lines)).tops
    used = {each for _, inputs in logic.values() for each in inputs}
    assert {top.tree.name: top.probability for top in tops} == approx(
        {name: total for name, total in totals.items() if name not in used}
    )


@needs_scram
@pytest.mark.parametrize("connectives", [list(MEANINGS)[:7], ["and", "or", 'atleast min="2"']])
def test_random_trees_match_scram(tmp_path, connectives):
    *_, lines = random_model(Random(5), connectives, size=20, gates=60, plain=True)
    path = write(tmp_path, *lines)
    report, expected = scram(path, "--importance", "true")
    tops = {top.tree.name: top for top in analyse_trees(path, cut_sets=0).tops}
    assert {name: top.probability for name, top in tops.items()} == approx(expected, rel=1e-5)
    for each in report.iter("sum-of-products"):
        assert tops[each.get("name")].minimal_cut_sets == int(each.get("products"))
    for each in report.iterfind("results/importance"):
        top = tops[each.get("name")]
        rows = {row.event: row for row in top.importance}
        for theirs in each if top.monotone else ():
            row = rows[theirs.get("name")]
            ours = (row.birnbaum, row.fussell_vesely, row.achievement_worth)
            assert ours == approx([float(theirs.get(k)) for k in ("MIF", "CIF", "RAW")], rel=1e-5)


def test_house_events_constants_and_nested_formulas(tmp_path):
    on = define("house-event", "on", '<constant value="true"/>')
    inner = tag("and", refs("a", "a", "on"), tag("not", refs("off")))
    top = tag("or", inner, tag("and", refs("b", "off")), '<constant value="false"/>')
    path = write(tmp_path, define("gate", "top", top), on, define("house-event", "off"))
    with pytest.raises(InputError, match='"a" has no probability'):
        read_tree(path)
    assert solve(read_tree(path, given=["a"]).formula).probability({"a": 0.3}) == 0.3


def test_private_names_and_paths(tmp_path):
    def part(name, value):
        inside = define("gate", "fails", refs("pump")) + events(pump=value)
        return define("component", name, inside, role="private")

    top = define("gate", "top", tag("and", refs("A.fails", "T.B.fails", "pump")))
    path = write(tmp_path, top, part("A", 0.1), part("B", 0.2), events(pump=0.3))
    assert read_tree(path).probabilities == {"T.A.pump": 0.1, "T.B.pump": 0.2, "pump": 0.3}
    assert read_tree(path, top="T.B.fails").probabilities == {"T.B.pump": 0.2}


TOP = define("gate", "top", refs("a"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (events(a=1.2), 'probability of "a" comes to 1.2'),
        (events(a='<float value="0,1"/>'), "point and not a comma"),
        (events(a='<float value="nan"/>'), "a number such as"),
        (events(a=tag("div", 1, 0)), "<div> of 1, 0 cannot be used"),
        (events(a=tag("pow", 10, 1000)), "too large"),
        (events(a=tag("exponential", -1, 5)), "must not be negative"),
        (events(a=tag("exponential", 1)), "takes 2"),
        (events(a=tag("periodic-test", *[0.5] * 11)), "11 arguments is not supported"),
        (events(a=tag("lognormal-deviate", 1e-3, 3)), "confidence level"),
        (events(a='<extern-function name="f"/>'), "<extern-function> is not supported"),
        (events(a='<parameter name="rate"/>'), 'parameter "rate" is not defined'),
        (events(a="0.1"), "loose text"),
        (define("parameter", "p", '<parameter name="p"/>'), "p -> p"),
        (define("gate", "a", refs("top")), "top -> a -> top"),
        (define("gate", "a", '<gate name="topp"/>'), 'Did you mean "top"'),
        (define("gate", "a", '<basic-event name="top"/>'), "is a gate"),
        (define("gate", "a", tag("pand", refs("b", "c"))), "<pand> is not supported"),
        (define("gate", "a", tag("or", refs("b"), negated="true")), '"negated"'),
        (define("gate", "a", tag("atleast", refs("b", "c"))), "min="),
        (define("gate", "a", refs("b", "c")), "takes 1"),
        (TOP, "defined already, at .*tree.xml:2"),
        ("<define-substitution/>", "<define-substitution> is not supported"),
        ("<define-gate></and>", "not well-formed"),
    ],
)
def test_a_fault_is_refused_by_name_and_line(tmp_path, line, message):
    with pytest.raises(InputError, match=rf"tree.xml:3: .*{message}"):
        read_tree(write(tmp_path, TOP, line))


def test_all_faults_of_a_kind_are_listed_at_once(tmp_path):
    with pytest.raises(InputError) as error:
        read_tree(write(tmp_path, TOP, events(a=2), events(b=tag("log", 0))))
    assert sorted(finding.place[-2:] for finding in error.value.findings) == [":3", ":4"]


def test_entities_are_never_expanded_or_fetched(tmp_path):
    secret = tmp_path / "secret.dtd"
    secret.write_text('<!ENTITY x "hidden">', encoding="utf-8")
    path = write(tmp_path, define("gate", "top", "<label>&x;</label>", refs("a")), events(a=0.1))
    body, uri = path.read_text(encoding="utf-8"), secret.as_uri()
    for rest in ('[<!ENTITY x "y">]', f'[<!ENTITY x SYSTEM "{uri}">]', f'SYSTEM "{uri}"'):
        path.write_text(f"<!DOCTYPE opsa-mef {rest}>{body}", encoding="utf-8")
        with pytest.raises(InputError, match="never expanded or fetched"):
            read_tree(path)
    path.write_text("<!DOCTYPE opsa-mef>" + body.replace("&x;", "A &amp; B"), encoding="utf-8")
    assert read_tree(path).label == "A & B"


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16"), ("UTF-8", "cp1252"), ("ISO-8859-2", "iso8859-2")],
)
def test_encodings(tmp_path, declared, saved):
    path = write(tmp_path, define("gate", "top", "<label>Tür š</label>", refs("a")), events(a=0.1))
    text = f'\n<?xml version="1.0" encoding="{declared}"?>\n' + path.read_text(encoding="utf-8")
    path.write_bytes(text.encode(saved))
    assert read_tree(path).label == "Tür š"


def test_nesting_deeper_than_pythons_stack(tmp_path):
    formula = "<not>" * 3001 + refs("a") + "</not>" * 3001
    value = "<neg>" * 3000 + '<float value="0.25"/>' + "</neg>" * 3000
    path = write(tmp_path, define("gate", "top", formula), events(a=value))
    assert analyse_trees(path).tops[0].probability == 0.75
