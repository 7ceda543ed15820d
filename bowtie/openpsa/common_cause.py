"""Common-cause groups: how a member's total probability Q is shared among sets of members."""

import math

from bowtie.errors import InputError
from bowtie.openpsa.expressions import Quantity, factors_of
from bowtie.openpsa.xml_file import Element

_MOST_EVENTS = 5_000
_SUM_TOLERANCE = 0.01


def shares(group: Element, size: int, values: dict[Element, Quantity]) -> dict[int, float]:
    """For each k, the probability over Q of the event in which k given members fail together.

    Beta factor: 1 − β for one, and β for all n.
    MGL:         ρ₂·…·ρₖ·(1 − ρₖ₊₁) / C(n − 1, k − 1)
    Alpha:       k·αₖ / Σ i·αᵢ / C(n − 1, k − 1), as for tests that are not staggered
    """
    model = group.attributes["model"].strip()
    factors = _factors(group, model, size, values)
    if model == "beta-factor":
        return {1: 1 - factors[0], size: factors[0]}
    if model == "MGL":
        onward = [*factors, 0.0]
        parts = [math.prod(factors[:k]) * (1 - onward[k]) for k in range(len(onward))]
    else:
        if abs(sum(factors) - 1) > _SUM_TOLERANCE:
            raise _fault(group, f"has factors that add up to {sum(factors):g}. They must make 1")
        weights = [k * alpha for k, alpha in enumerate(factors, start=1)]
        parts = [weight / sum(weights) for weight in weights]
    levels = [k for k, part in enumerate(parts, start=1) if part or k == 1]
    if sum(math.comb(size, k) for k in levels[:20] if k > 1) > _MOST_EVENTS:
        cure = "Give fewer levels, or use the beta-factor model"
        raise _fault(group, f"would need over {_MOST_EVENTS:,} common-cause events. {cure}")
    return {k: parts[k - 1] / math.comb(size - 1, k - 1) for k in levels}


def _factors(group: Element, model: str, size: int, values: dict[Element, Quantity]) -> list[float]:
    """The factors in the order of their levels, which must begin at the model's first."""
    elements = factors_of(group)
    first = {"beta-factor": size, "MGL": 2, "alpha-factor": 1}[model]
    levels = [int(each.attributes.get("level", first + i)) for i, each in enumerate(elements)]
    if model == "beta-factor" and levels == [2]:  # β is also the first of the Greek letters
        levels = [size]
    if sorted(levels) != list(range(first, first + len(levels))) or max(levels) > size:
        wanted = "one factor" if model == "beta-factor" else f"levels from {first} to {size}"
        listed = ", ".join(map(str, levels[:20]))
        raise _fault(group, f"has factors of level {listed}. Its model takes {wanted}")
    factors = dict(zip(levels, (values[each].number for each in elements), strict=True))
    for factor in factors.values():
        if not 0 <= factor <= 1:
            raise _fault(group, f"has the factor {factor:g}. A factor must be from 0 to 1")
    return [factors[level] for level in sorted(factors)]


def _fault(group: Element, message: str) -> InputError:
    return InputError(group.finding(f'the common-cause group "{group.name}" {message}.'))
