import json
import sys

import pytest
from scipy import special

INPUTS = """inputs:
  r: {distribution: normal, mean: 30, std: 3}
  s: {distribution: normal, mean: 10, std: 4}
"""
PLANE = "limit_state: r - s\n" + INPUTS  # β = 20/5


@pytest.fixture
def problem(tmp_path):
    def write(text=PLANE, encoding="utf-8"):
        path = tmp_path / "problem.yaml"
        path.write_text(text, encoding=encoding)
        return path

    return write


@pytest.mark.parametrize(
    "case", ["cavern-stability", "lining-fatigue", "tunnel-liner", "uplift", "vessel"]
)
def test_the_reference_cases(cli, shared, case):
    expected = json.loads((shared / f"cases/{case}.expected.json").read_text(encoding="utf-8"))
    result = cli("reliability", shared / f"cases/{case}.yaml", "--json").json
    assert result["converged"]
    assert result["probability"] == pytest.approx(expected["probability"], rel=0.1, abs=0)


def test_the_summary(cli, problem):
    run = cli("reliability", problem("title: Tank\n" + PLANE, "utf-16"))
    words = " ".join(run.out.split())
    assert run.code == 0
    assert "Tank Probability of failure 3.17e-05 Beta 4.00" in words
    assert "s 10 22.8 2.280 64 %" in words  # 10 + 0.8·4·4


def test_strict_judges_the_target(cli, problem):
    assert cli("reliability", problem(), "--strict").code == 1
    easier = problem(PLANE + "target_beta: 3.8")
    assert cli("reliability", easier, "--strict").code == 0
    run = cli("reliability", easier, "--strict", "--method", "FORM")
    assert run.code == 1
    assert "not confirmed" in run.out


def test_every_fault_has_its_line(cli, problem):
    run = cli("reliability", problem(PLANE.replace("r - s", "r - t").replace("std: 4", "sd: 4")))
    assert run.code == 2
    assert 'problem.yaml:1: limit_state uses "t"' in run.err
    assert 'problem.yaml:4: "sd" is not a key' in run.err


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("format: 2\n" + PLANE, [], "has format 2"),
        ("top_event: Leak\n", [], "bowtie assess"),
        (PLANE.replace("r - s", "sqrt(s - 5)"), [], "problem.yaml:1: the limit state has no value"),
        ("program: solver\n" + INPUTS, [], "is not a key"),
        (PLANE, ["--program", "solver"], "takes the place of limit_state"),
        (INPUTS, ["--program", "no-such-solver"], "not a program"),
        (PLANE, ["--method", "from"], 'Did you mean "form"'),
        (PLANE, ["--workers", "0"], "number of workers"),
    ],
)
def test_refusals(cli, problem, text, options, cause):
    run = cli("reliability", problem(text), *options)
    assert (run.code, run.out) == (2, "")
    assert cause in run.err


def test_an_outside_program_with_a_journal(cli, problem, tmp_path):
    script = tmp_path / "my model.py"
    code = "import json, sys; x = json.load(sys.stdin); print('solving'); print(x['r'] - x['s'])"
    script.write_text(code, encoding="ascii")
    options = ["--program", f'"{sys.executable}" -S "{script}"', "--journal", tmp_path / "j.jsonl"]
    first = cli("reliability", problem(INPUTS), *options, "--workers", 2, "--json").json
    assert first["probability"] == pytest.approx(special.ndtr(-4), rel=0.02)
    script.unlink()
    again = cli("reliability", problem(INPUTS), *options, "--json").json
    assert again == first | {"reused": first["calls"]}


def test_a_dask_cluster_gives_the_serial_numbers(cli, problem):
    distributed = pytest.importorskip("distributed")
    path = problem(PLANE + "costly: true")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        spread = cli("reliability", path, "--scheduler", cluster.scheduler_address, "--json").json
        executed = sum(worker.state.executed_count for worker in cluster.workers.values())
    assert spread == cli("reliability", path, "--json").json
    assert executed == spread["calls"]
