"""Reliability problems that hide their failure regions, with probabilities found without sampling.

Each reference is a closed form or a one-dimensional integral. Those named RP follow the TNO
reliability challenge; the others are this project's own.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special, stats

Phi = special.ndtr


@dataclass(frozen=True)
class Case:
    """A problem file's data, and its true probability."""

    name: str
    problem: dict[str, Any]
    probability: float


def normal(mean: float = 0, std: float = 1) -> dict[str, Any]:
    """A normal input."""
    return {"distribution": "normal", "mean": mean, "std": std}


def _case(name: str, formula: str, inputs: int | list[dict[str, Any]], probability: Any) -> Case:
    listed = [normal()] * inputs if isinstance(inputs, int) else inputs
    named = {f"x{i}": stated for i, stated in enumerate(listed, start=1)}
    return Case(name, {"limit_state": formula, "inputs": named}, float(probability))


def _each(pattern: str, last: int, between: str = " + ", first: int = 1) -> str:
    return between.join(pattern.replace("#", f"x{i}") for i in range(first, last + 1))


def _mean(function: Callable[[Any], Any]) -> float:
    """E[f(z)] for a standard normal z, by the midpoint rule."""
    step = 1e-4
    z = np.arange(-14 + step / 2, 14, step)
    return float(step * stats.norm.pdf(z) @ function(z))


def _either(*independent: float) -> float:
    return -math.expm1(sum(math.log1p(-p) for p in independent))


def _rp57(x: Any) -> Any:
    """P(failure | x1): a wedge below two curves, and a disc that lies clear of it."""
    half_chord = np.sqrt(np.maximum(4 - (x + 3) ** 2, 0))
    wedge = Phi(np.cbrt(x**2 - 3)) - Phi((2 - x) / 8)
    return np.maximum(wedge, 0) + Phi(half_chord - 3) - Phi(-half_chord - 3)


def _challenge() -> list[Case]:
    orthant = _mean(lambda z: (z > 3) * Phi((z / 3**0.5 - 3) / (2 / 3) ** 0.5))
    rp77 = _mean(lambda z: np.where(z <= 1, Phi((z - 6) / 1.25**0.5), Phi(-4 - z)))
    return [
        # (x1 - x2) and (x1 + x2) are independent, each with variance 18.
        _case(
            "RP24",
            "2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)**4",
            [normal(10, 3)] * 2,
            _mean(lambda z: Phi(-(2.5 + 0.00463 * 324 * z**4) / (0.2357 * 18**0.5))),
        ),
        _case("RP33", "min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)", 3, 2 * Phi(-3) - orthant),
        _case(
            "RP53",
            "sin(5*x1/2) + 2 - (x1**2 + 4)*(x2 - 1)/20",
            [normal(1.5), normal(2.5)],
            _mean(lambda z: Phi(1.5 - 20 * (np.sin(2.5 * (z + 1.5)) + 2) / ((z + 1.5) ** 2 + 4))),
        ),
        _case(
            "RP57",
            "min(max(-x1**2 + x2**3 + 3, 2 - x1 - 8*x2), (x1 + 3)**2 + (x2 + 3)**2 - 4)",
            2,
            _mean(_rp57),
        ),
        _case(
            "RP77",
            "where(x3 <= 5, x1 - x2 - x3, x3 - x2)",
            [normal(10, 0.5), normal(), normal(4)],
            rp77,
        ),
        _case("RP111", "12.5 - abs(x1*x2)", 2, _mean(lambda z: 2 * Phi(-12.5 / abs(z)))),
    ]


def _hidden_regions() -> list[Case]:
    disc = stats.ncx2.cdf
    return [
        _case("cliff", "where(x2 > 4.5, -1, 5 - x1)", 2, _either(Phi(-4.5), Phi(-5))),
        _case(
            "cliff-10",
            "where(x7 + x8 < -7, -1, 5.2 - x1)",
            10,
            _either(Phi(-7 / 2**0.5), Phi(-5.2)),
        ),
        _case("cliff-50", "where(x9 > 5, -1, 5 - x1)", 50, _either(Phi(-5), Phi(-5))),
        _case(
            "slanted-cliff-30",
            f"where({_each('#', 30, first=6)} > 25, -1, 5 - x1)",
            30,
            _either(Phi(-5), Phi(-5)),
        ),
        _case("steep-rival", "min(0.01*(6 - x1), 1000*(4.5 + x2))", 2, _either(Phi(-6), Phi(-4.5))),
        _case("island", "(x1 - 3)**2 + (x2 - 3)**2 - 0.04", 2, disc(0.04, 2, 18)),
        _case("island-6", f"{_each('(# - 2)**2', 6)} - 1", 6, disc(1, 6, 24)),
        _case(
            "island-and-plane",
            "min((x1 + 3)**2 + (x2 - 2)**2 - 0.09, 4.3 - x1)",
            2,
            disc(0.09, 2, 13) + Phi(-4.3),
        ),
        _case(
            "unmarked-island",
            "where((x1 + 3)**2 + (x2 - 2)**2 < 0.09, -1, 4.3 - x1)",
            2,
            disc(0.09, 2, 13) + Phi(-4.3),
        ),
        _case("slab", "abs(x1 + x2 - 4) - 0.001", 4, Phi(-3.999 / 2**0.5) - Phi(-4.001 / 2**0.5)),
        _case("needle", "max(abs(x1) - 0.001, 3 - x2)", 2, (1 - 2 * Phi(-0.001)) * Phi(-3)),
        _case("ring", "abs(x1**2 + x2**2 - 25) - 0.5", 2, math.exp(-12.25) - math.exp(-12.75)),
        _case("core", "x1**2 + x2**2 + x3**2 - 0.001", 3, stats.chi2.cdf(0.001, 3)),
        _case(
            "comb",
            "max(4 - x1, 0.9 - cos(6*x2))",
            2,
            Phi(-4) * _mean(lambda z: np.cos(6 * z) >= 0.9),
        ),
        _case("step", "where(x1 + x2 + x3 > 9, -1, 1)", 3, Phi(-9 / 3**0.5)),
        _case("step-40", f"where({_each('#', 40)} > 30, -1, 1)", 40, Phi(-30 / 40**0.5)),
        _case("stairs", "5 - floor(x1) + 0*x2", 2, Phi(-5)),
        _case("plateau", "min(1, 4 - x1)", 1, Phi(-4)),
    ]


def _many_inputs() -> list[Case]:
    exponential = {"distribution": "exponential", "mean": 1}
    uniform = {"distribution": "uniform", "lower": 0, "upper": 1}
    lognormal = {"distribution": "lognormal", "mean": 1, "cov": 0.3}
    zeta = math.sqrt(math.log(1.09))
    return [
        _case("sphere-10", f"50 - ({_each('#**2', 10)})", 10, stats.chi2.sf(50, 10)),
        _case("sphere-100", f"180 - ({_each('#**2', 100)})", 100, stats.chi2.sf(180, 100)),
        _case("box-20", f"5 - max({_each('abs(#)', 20, ', ')})", 20, _either(*[2 * Phi(-5)] * 20)),
        _case("worst-of-100", f"5 - max({_each('#', 100, ', ')})", 100, _either(*[Phi(-5)] * 100)),
        _case("all-of-5", f"max({_each('1.5 - #', 5, ', ')})", 5, Phi(-1.5) ** 5),
        _case("all-of-15", f"max({_each('0.3 - #', 15, ', ')})", 15, Phi(-0.3) ** 15),
        _case("plane-100", f"52 - ({_each('#', 100)})", 100, Phi(-5.2)),
        _case("two-planes-100", f"50 - abs({_each('#', 100)})", 100, 2 * Phi(-5)),
        _case(
            "upper-gamma-50", f"95 - ({_each('#', 50)})", [exponential] * 50, stats.gamma.sf(95, 50)
        ),
        _case("corner-8", f"{_each('#', 8)} - 0.5", [uniform] * 8, 0.5**8 / math.factorial(8)),
        _case(
            "product-12",
            f"{_each('#', 12, '*')} - 0.003",
            [lognormal] * 12,
            Phi((math.log(0.003) + 6 * zeta**2) / (zeta * 12**0.5)),
        ),
        _case(
            "bowl-20",
            f"7 - x1 - 0.08*({_each('#**2', 20, first=2)})",
            20,
            _mean(lambda z: stats.chi2.sf((7 - z) / 0.08, 19)),
        ),
    ]


def _extremes() -> list[Case]:
    gumbel = {"distribution": "gumbel", "mean": np.euler_gamma, "std": math.pi / 6**0.5}
    return [
        _case("beta-15", "15*sqrt(2) - x1 - x2", 2, Phi(-15)),
        _case("beta-30", "30 - abs(x1) + 0*x2", 2, 2 * Phi(-30)),
        _case("curved-1e-24", "10 - x1 + 0.5*x2**2", 2, _mean(lambda z: Phi(-10 - z**2 / 2))),
        _case("gumbel-tail", "50 - x1", [gumbel], math.exp(-50)),
        _case("nearly-certain", "x1 + x2 - 5", 2, Phi(5 / 2**0.5)),
        _case(
            "noisy",
            "4.5 - x1 + 0.01*sin(1000*x2)",
            2,
            _mean(lambda z: Phi(-4.5 - 0.01 * np.sin(1000 * z))),
        ),
    ]


def hard_problems() -> list[Case]:
    """All the cases."""
    return [*_challenge(), *_hidden_regions(), *_many_inputs(), *_extremes()]
