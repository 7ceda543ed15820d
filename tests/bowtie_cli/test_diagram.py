import pytest

from bowtie.files.yaml_file import yaml_text
from bowtie.template import TEMPLATES

MINIMAL = TEMPLATES / "minimal" / "study.yaml"


@pytest.fixture
def study(tmp_path):
    def write(**data):
        path = tmp_path / "site.yaml"
        path.write_text(yaml_text({"hazard": "H", "top_event": "Leak"} | data), encoding="utf-8")
        return path

    return write


def test_a_file_is_replaced_only_with_force(cli, tmp_path):
    out = tmp_path / "a.DOT"
    out.write_text("mine", encoding="utf-8")
    assert cli("diagram", MINIMAL, "-o", out).code == 2
    assert out.read_text(encoding="utf-8") == "mine"
    run = cli("diagram", MINIMAL, "-o", out, "--force", "--json")
    assert run.json == {"files": [str(out)], "sheets": ["Bow-tie"]}
    assert "Tubing corrodes" in out.read_text(encoding="utf-8")


def test_an_unfinished_study_is_drawn_with_warnings(cli, study, tmp_path):
    (tmp_path / "a-2.dot").touch()
    run = cli("diagram", study(threats={"t": {"name": "氢"}}), "-o", tmp_path / "a.dot")
    assert run.code == 0
    assert all(words in run.err for words in ("without figures", "U+6C22", "a-2.dot"))


def test_records_mark_the_state(cli, study, tmp_path):
    records, out = tmp_path / "log.csv", tmp_path / "a.dot"
    records.write_text("date,barrier,kind,result\n2025-03-01,b,impairment,\n", encoding="utf-8")
    path = study(barriers={"b": {"rating": 2}}, threats={"t": {"rating": 2, "barriers": ["b"]}})
    assert cli("diagram", path, "-o", out, "--records", records, "--as-of", "2025-12-31").code == 0
    assert "No barrier in service" in out.read_text(encoding="utf-8").replace("\\l", " ")


def test_a_theme_file(cli, tmp_path):
    theme, out = tmp_path / "house.yaml", tmp_path / "a.dot"
    theme.write_text('thret: "#123456"\ninK: 1\nbad: #ff0000\n', encoding="utf-8")
    run = cli("diagram", MINIMAL, "-o", out, "--theme", theme)
    assert run.code == 2 and 'Did you mean "threat"' in run.err and "house.yaml:3" in run.err
    theme.write_text('format: 1\nthreat: "#123456"\nseries: ["#abcdef"]\n', encoding="utf-8")
    assert cli("diagram", MINIMAL, "-o", out, "--theme", theme).code == 0
    assert all(colour in out.read_text(encoding="utf-8") for colour in ("#123456", "#abcdef"))


@pytest.mark.parametrize(
    ("name", "options", "cure"),
    [
        ("a.jpg", [], ".drawio"),
        ("a.svg", ["--paper", "B5"], "A4, A3"),
        ("a.svg", ["--theme", "pink"], "colour, grey"),
        ("a.svg", ["--mark", "state"], "--records"),
        ("a.svg", ["--as-of", "2025-01-01"], "--records"),
        ("a.svg", ["--mark", "effectiveness", "--no-figures"], "figures"),
        ("a.svg", ["--without", "nothing"], "no barrier"),
    ],
)
def test_refusals(cli, tmp_path, name, options, cure):
    run = cli("diagram", MINIMAL, "-o", tmp_path / name, *options)
    assert run.code == 2 and cure in run.err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a.png", "a.pdf"])
def test_a_picture_too_large_for_its_format(cli, study, tmp_path, name):
    barriers = {f"b{n}": {} for n in range(250)}
    threats = {f"t{n}": {} for n in range(120)} | {"long": {"barriers": list(barriers)}}
    path = study(barriers=barriers, threats=threats)
    run = cli("diagram", path, "-o", tmp_path / name, "--paper", "none")
    assert run.code == 2 and "--paper A3" in run.err
