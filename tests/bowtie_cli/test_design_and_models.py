import itertools
import re
from pathlib import Path

import pytest
from pytest import approx

from bowtie.files.yaml_file import read_yaml
from structural.mean_values import at_means
from structural.starter import catalogue

EXAMPLE = Path(__file__).parents[2] / "examples" / "cavern-design"
# beta = (r - 5) / 2
LINEAR = "limit_state: r - s\ninputs:\n  r: 12\n  s: {distribution: normal, mean: 5, std: 2}\n"


@pytest.fixture
def linear(tmp_path):
    path = tmp_path / "linear.yaml"
    path.write_text(LINEAR, encoding="utf-8")
    return path


def test_design_prints_the_value_and_its_beta(cli, linear):
    found = cli("design", linear, "--vary", "r", "--target-beta", 4, "--json").json
    assert 13 <= found["value"] < 13.1
    assert found["beta"] == approx(4, abs=0.05)


def test_no_design_is_said_and_fails_only_if_strict(cli, linear):
    arguments = ("design", linear, "--vary", "r", "--between", -5, 13, "--method", "form")
    assert "No r from -5 to 13 meets the target" in cli(*arguments).out
    assert (cli(*arguments).code, cli(*arguments, "--strict").code) == (0, 1)


def test_sweep_draws_a_chart_and_never_replaces_one_unasked(cli, linear, tmp_path):
    chart = tmp_path / "chart.svg"
    arguments = ("design", linear, "--vary", "r", "--between", 9, 13, "--sweep", 3, "-o", chart)
    arguments += ("--by", "s", "--values", 5, 7, "--method", "form", "--json")
    betas = [point["beta"] for point in cli(*arguments).json["points"]]
    assert betas == approx([2, 1, 3, 2, 4, 3], abs=1e-3)
    assert "mean of s 7" in chart.read_text(encoding="utf-8")
    assert "--force" in cli(*arguments).err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--vary", "rr"), "linear.yaml:2"),
        (("--vary", "r", "--by", "s"), "--values"),
        (("--vary", "r", "--by", "s", "--values", "10,20"), "with spaces"),
        (("--vary", "r", "--sweep", 1), "2 to 1000 points"),
        (("--vary", "r", "-o", "chart.doc"), ".png"),
        (("--vary", "r", "--method", "best"), "best"),
    ],
)
def test_bad_options(cli, linear, arguments, cause):
    run = cli("design", linear, *arguments)
    assert run.code == 2
    assert cause in run.err


def test_models_lists_units_and_defaults(cli):
    assert re.search(r"steel_modulus +MPa +200000", cli("models", "lining-fatigue").out)
    listed = {model["name"] for model in cli("models", "--json").json["models"]}
    assert {"uplift", "vessel_buckling", "gas_cycle", "lined_cavern"} <= listed
    assert 'Did you mean "uplift"' in cli("models", "uplfit").err


@pytest.mark.parametrize("name", catalogue())
def test_every_starter_is_valid_and_leaves_no_effect_out(cli, tmp_path, name):
    path = tmp_path / "starter.yaml"
    assert cli("models", "new", name, "-o", path).code == 0
    assert not [w for w in at_means(read_yaml(path).data).warnings if "not stated" in w]
    assert cli("models", "new", name, "-o", path).code == 2


def test_evaluate_needs_nothing_random_and_locates_errors(cli, tmp_path):
    path = tmp_path / "rock.yaml"
    path.write_text("model: rock_mass\ninputs:\n  q: 1\n", encoding="utf-8")
    # RMR = 7 ln Q + 36
    assert cli("models", "evaluate", path, "--json").json["results"]["RMR"] == 36
    path.write_text("model: rock_mass\ninputs:\n  q: 1\n  depth: 3 MPa\n", encoding="utf-8")
    assert "rock.yaml:4" in cli("models", "evaluate", path).err


def test_refit_writes_a_problem_that_uses_the_fit(cli, tmp_path):
    grid = itertools.product((1, 10, 100), (500, 2000), (1, 4))
    rows = [f"{q};{b};{r};{3 * q**0.2 * (b / 100) ** -0.4 * r**0.1:.8f}" for q, b, r in grid]
    table, problem = tmp_path / "results.csv", tmp_path / "fit.yaml"
    table.write_text("\n".join(["Q;B (cm);B/H;FS", *rows]).replace(".", ","), encoding="utf-16")
    assert cli("models", "refit", table, "-o", problem).code == 0
    results = cli("models", "evaluate", problem, "--json").json["results"]
    assert results["fitted safety factor"] == approx(3 * 40**0.2 * 20**-0.3 * 10**-0.1, rel=1e-5)

    table.write_text("Q,B,H,FS\n1,5,5,0\n2,,5,x\n", encoding="utf-8")
    assert len(cli("models", "refit", table).err.splitlines()) == 3


def test_the_worked_example_states_every_effect(cli):
    assert cli("models", "evaluate", EXAMPLE / "cavern.yaml", "--json").json["warnings"] == []


@pytest.mark.parametrize(
    "command", [("models", "evaluate"), ("reliability",), ("design", "--vary", "pressure_max")]
)
def test_a_solve_that_fails_is_a_message(cli, tmp_path, command):
    path = tmp_path / "soft.yaml"
    path.write_text(
        "model: section_fe\n"
        "inputs: {radius: 5, concrete_thickness: 0, cohesion: 0.01, friction_angle: 0,\n"
        "  major_stress: 9, minor_stress: 9, axial_stress: 9, pressure_max: 20, mesh: coarse,\n"
        "  strain_limit: 0.01, rock_modulus: {distribution: lognormal, mean: 9000, cov: 0.2}}\n",
        encoding="utf-8",
    )
    run = cli(*command, path)
    assert run.code == 2
    assert re.search(r"soft\.yaml.*did not converge", run.err)
