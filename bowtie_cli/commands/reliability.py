"""`bowtie reliability`: one structural problem."""

from pathlib import Path

from bowtie_cli.console import print_json, progress, say, warn


def command(problem: Path, *, method: str = "auto", seed: int = 0, json: bool = False) -> None:
    """Compute the probability that a structure fails.

    Parameters
    ----------
    problem
        The problem file (YAML).
    method
        How to compute it.
    seed
        The seed of the random numbers.
    json
        Print the result as JSON.
    """
    from bowtie.files.yaml_file import read_yaml
    from bowtie.problem_file import located, problem_in
    from structural import ProblemError, reliability

    document = read_yaml(problem)
    try:
        result = reliability(problem_in(document), method=method, rng=seed, progress=progress())
    except ProblemError as error:
        raise located(error, document) from None
    for warning in result.warnings:
        warn(f"Warning: {warning}")
    if json:
        print_json(result.to_dict())
    else:
        say(f"Probability of failure {result.probability:.3g}, beta {result.beta:.2f}")
