import csv
from pathlib import Path
from random import Random

import pytest
from pytest import approx

from tests.bowtie.openpsa.mef import define, events, refs, tag, write

EXAMPLE = Path(__file__).parents[2] / "examples" / "fault-tree" / "shutdown.xml"
TOP = define("gate", "top", tag("and", refs("a"), tag("or", refs("b", "c"))))


def test_importance_and_cut_sets_from_two_files(cli, tmp_path):
    files = write(tmp_path, TOP), write(tmp_path, events(a=0.1, b=0.2, c=0.3), name="data.xml")
    result = cli("tree", *files, "--cut-sets", "--json").json
    # P = a(b + c − bc). Without b it is ac, and with b it is a.
    assert (result["probability"], result["minimal_cut_sets"]) == (approx(0.044), 2)
    (top,) = result["tops"]
    assert [each["events"] for each in top["cut_sets"]] == [["a", "c"], ["a", "b"]]
    a, _, b = top["importance"]
    keys = ("birnbaum", "fussell_vesely", "achievement_worth", "reduction_worth")
    assert [b[key] for key in keys] == approx([0.07, 0.014 / 0.044, 0.1 / 0.044, 0.044 / 0.03])
    assert (a["reduction_worth"], a["reduction_worth_infinite"]) == (None, True)
    assert "infinite" in cli("tree", *files).out


def test_several_tops_and_constant_gates(cli, tmp_path):
    both = refs("a") + tag("not", refs("a"))
    gates = define("gate", "always", tag("or", both)), define("gate", "never", tag("and", both))
    sure = define("gate", "sure", '<constant value="true"/>')
    path = write(tmp_path, *gates, sure, events(a=0.1))
    result = cli("tree", path, "--cut-sets", "--json").json
    assert result["probability"] is None
    found = [(top["top"], top["probability"], top["minimal_cut_sets"]) for top in result["tops"]]
    assert found == [("always", 1, 1), ("never", 0, 0), ("sure", 1, 1)]
    assert cli("tree", path, "--top", "never", "--json").json["probability"] == 0
    assert "(no event is needed)" in cli("tree", path, "--cut-sets").out
    assert 'Did you mean "never"?' in cli("tree", path, "--top", "nevr").err


def test_the_end_of_the_budget_is_a_message_with_bounds(cli, tmp_path):
    random, names = Random(1), [f"e{i}" for i in range(150)]
    lines = (tag("and", refs(*random.sample(names, 3))) for _ in range(300))
    path = write(
        tmp_path, define("gate", "top", tag("or", *lines)), events(**dict.fromkeys(names, 0.01))
    )
    run = cli("tree", path, "--seconds", "0.3", "--json")
    assert (run.code, run.out) == (2, "")
    assert "tree.xml:2: " in run.err
    assert "time budget of 0.3 s" in run.err
    assert "at most 0.0003." in run.err  # 300 lines of 1e-6


def test_the_diagram_shows_probabilities_and_is_not_replaced_unasked(cli, tmp_path):
    out = tmp_path / "tree.svg"
    assert cli("tree", EXAMPLE, "--diagram", out).code == 0
    # Neither valve closes: 2e-4 + (1 − 2e-4) × .01 × .03
    assert "5.00e-4" in out.read_text(encoding="utf-8")
    assert cli("tree", EXAMPLE, "--diagram", out).code == 2
    assert "2 gate(s)" in cli("tree", EXAMPLE, "--diagram", out, "--force", "--gates", "1").err


@pytest.mark.parametrize("name", ["chinese", "das9209", "isp9605", "baobab2"])
def test_published_trees(cli, shared, name):
    folder = shared / "data" / "aralia"
    rows = csv.DictReader((folder / "expected.csv").read_text(encoding="utf-8").splitlines())
    expected = next(row for row in rows if row["name"] == name)
    result = cli("tree", folder / f"{name}.xml", "--cut-sets", "--json").json
    assert result["probability"] == approx(float(expected["probability"]), rel=1e-5, abs=0)
    assert result["minimal_cut_sets"] == int(expected["minimal_cut_sets"])
