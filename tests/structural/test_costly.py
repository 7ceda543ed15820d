import json
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from scipy import special

from bowtie.problem_file import load_problem
from structural import EvaluationError, Problem, ProblemError, Program, adis, form, reliability
from structural.workers import executor_for
from tests.structural.stated import normal, standard, synthetic

Phi = special.ndtr


class Solver:
    """The thesis's synthetic function, as a model that can be interrupted."""

    def __init__(self, lasts=None, error=KeyboardInterrupt):
        self.points, self.lasts, self.error = [], lasts, error

    def __call__(self, x, y, c):
        if len(self.points) == self.lasts:
            raise self.error("no equilibrium")
        self.points.append((x, y))
        return (x + c) ** 3 + 100 * y

    def problem(self, mean=0, c=10):
        return Problem(self, {"x": normal(), "y": normal(mean), "c": c}, costly=True)


@pytest.fixture(scope="module")
def serial():
    return reliability(Solver().problem())


def test_auto_takes_adis_for_a_costly_model(serial):
    assert (serial.method, serial.confirmed, serial.warnings) == ("adis", True, ())
    assert serial.beta == pytest.approx(4.4878, rel=0.005)
    assert serial.interval[0] < 3.5987e-6 < serial.interval[1]
    assert serial.calls <= 40


def test_adis_on_the_fatigue_case(shared):
    result = adis(load_problem(shared / "cases/lining-fatigue.yaml"))
    assert result.beta == pytest.approx(-special.ndtri(5.43e-6), rel=0.01)
    assert result.calls <= 40


def test_adis_finds_two_regions():
    result = adis(standard("3 - x*y"))
    assert result.probability == pytest.approx(9.8193e-3, rel=0.05)
    assert len(result.design_points) == 2


def test_adis_warns_of_a_cliff():
    result = adis(standard("where(y > 4.5, -1, 5 - x)"), max_calls=40)
    assert not result.converged
    assert "departed sharply" in result.warnings[0]


def test_adis_does_not_step_over_the_failures_next_to_a_zero_divisor():
    # A strain p/E fails for E from 0 to 1/6 of its mean, and is "safe" again below that.
    result = adis(standard("6 - 1/(1 + 0.2*x)"), max_calls=40)
    assert result.verdict != "meets"
    assert result.interval[0] < Phi(-25 / 6) - Phi(-5) < result.interval[1]


def test_adis_gives_a_bound_where_a_dip_stays_safe():
    result = adis(standard("1 + (x - 2)**2"))
    assert (result.is_bound, result.verdict) == (True, "meets")
    assert result.calls <= 40


def test_a_killed_run_resumes_without_repeating_an_evaluation(tmp_path, serial):
    journal, first, second = tmp_path / "runs.jsonl", Solver(lasts=9), Solver()
    with pytest.raises(KeyboardInterrupt):
        reliability(first.problem(), journal=journal)
    with journal.open("a", encoding="ascii") as file:
        file.write('{"inputs": {"x": 0.12')  # a line that the kill cut short
    resumed = reliability(second.problem(), journal=journal)
    assert resumed == replace(serial, reused=9)
    assert (
        len(set(first.points + second.points)) == len(first.points + second.points) == serial.calls
    )
    assert all(json.loads(line) for line in journal.read_text(encoding="ascii").splitlines())


def test_recorded_points_serve_new_distributions_but_not_new_fixed_values(tmp_path, serial):
    journal, shifted = tmp_path / "runs.jsonl", Solver()
    reliability(Solver().problem(), journal=journal)
    result = reliability(shifted.problem(mean=0.3), journal=journal)
    assert len(shifted.points) < 0.6 * serial.calls
    assert result.beta == pytest.approx(reliability(standard("(x+10)**3 + 100*(y+0.3)")).beta, 0.01)
    other = reliability(Solver().problem(c=9), journal=journal)
    assert other == reliability(Solver().problem(c=9))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("my notes", "not a journal"),
        ('{"format": 2, "kind": "bowtie evaluations"}\n', "has format 2"),
        ('{"format": 1, "kind": "bowtie evaluations", "model": "other"}\n', "another model"),
        ('{"format": 1, "kind": "bowtie evaluations", "model": "Solver"}\n[1]\n', ":2: this line"),
    ],
)
def test_a_wrong_journal_is_refused_and_left_alone(tmp_path, content, cause):
    journal = tmp_path / "runs.jsonl"
    journal.write_text(content, encoding="ascii")
    with pytest.raises(ProblemError, match=cause):
        reliability(Solver().problem(), journal=journal)
    assert journal.read_text(encoding="ascii") == content


def test_a_failed_evaluation_stops_the_run():
    with pytest.raises(EvaluationError, match=r"no value at x = .*RuntimeError: no equilibrium"):
        reliability(Solver(lasts=3, error=RuntimeError).problem())


def test_threads_give_the_serial_numbers(serial):
    with ThreadPoolExecutor(3) as threads:
        assert reliability(Solver().problem(), executor=threads) == serial
        assert reliability(synthetic(), executor=threads) == reliability(synthetic())


def test_processes_give_the_serial_numbers():
    problem = standard("(x + 10)**3 + 100*y", costly=True)
    with executor_for(problem, workers=2, scheduler=None) as processes:
        assert form(problem, executor=processes) == form(problem)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("print(1); raise SystemExit('mesh failed')", "exit code 1: mesh failed"),
        ("print('nan')", "not a finite number"),
        ("print(1); print('done')", '"done"'),
        ("import time; time.sleep(60)", "timed out"),
    ],
)
def test_a_program_that_gives_no_margin(code, cause):
    program = Program([sys.executable, "-S", "-c", code], timeout=0.2 if "sleep" in code else None)
    with pytest.raises(EvaluationError, match=cause):
        reliability(Problem(program, {"x": normal()}, costly=True))
