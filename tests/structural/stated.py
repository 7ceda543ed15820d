"""Short ways to state problems in tests."""

from structural import Problem, ProblemError


def normal(mean=0, std=1, **more):
    return {"distribution": "normal", "mean": mean, "std": std, **more}


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


def uniform(lower=0, upper=1):
    return {"distribution": "uniform", "lower": lower, "upper": upper}


def standard(formula, **more):
    """A formula of the standard normal x, and of y if it has one."""
    names = "xy" if "y" in formula else "x"
    return Problem(formula, {name: normal() for name in names}, **more)


def synthetic():
    """The thesis's test function, with P = 3.5987e-6."""
    return standard("(x + 10)**3 + 100*y")


def faults(mapping):
    """The messages of a problem that must be refused, by key path."""
    try:
        Problem.from_mapping(mapping)
    except ProblemError as error:
        found = {}
        for key, message in error.faults:
            found[key] = found.get(key, "") + message
        return found
    raise AssertionError("the problem was accepted")
