"""How the permit report writes numbers, names and verdicts."""

from collections.abc import Iterable, Sequence

from bowtie.outcomes import Harm
from bowtie.results import Assessment
from bowtie.rounding import rounded
from bowtie.schema.study_file import SEVERITY_NAMES
from bowtie.study import Node, Study
from fuzzy import TFN
from reports.document import Cell, Ref, Span, Tone

Words = list[str | Span | Ref]

NOTHING = "–"
TONES: dict[str | None, Tone] = {
    "tolerable": "good",
    "meets": "good",
    "unproven": "caution",
    "intolerable": "bad",
    "fails": "bad",
}
_MOST_DIGITS = 6


def stated(value: float) -> str:
    """A number that the study gives, with the digits that it has.

    >>> [stated(value) for value in (1e-5, 0.0125, 2700, 1 / 3)]
    ['1e-5', '0.0125', '2700', '0.333333']
    """
    texts = [rounded(value, digits) for digits in range(1, _MOST_DIGITS + 1)]
    return next((text for text in texts if float(text) == value), texts[-1])


def beside(value: float, limit: float | None) -> str:
    """Two digits, or more if two would put the number on the wrong side of its limit.

    >>> beside(1.04e-5, 1e-5), beside(1.04e-5, 1e-4)
    ('1.04e-5', '1.0e-5')
    """
    texts = (rounded(value, digits) for digits in range(2, _MOST_DIGITS + 1))
    fitting = (text for text in texts if not limit or (float(text) > limit) == (value > limit))
    return next(fitting, rounded(value))


def ranged(number: TFN, *, exact: bool = True, limit: float | None = None) -> Words:
    """A result for a table: the peak, and below it the range."""
    return _two_lines(*_vertices(number, exact, limit))


def inline(number: TFN, *, exact: bool = True, limit: float | None = None) -> str:
    """A result for a sentence.

    >>> inline(TFN(0.1, 0.2, 0.4)), inline(TFN(0.1, 0.2, 0.4), exact=False)
    ('0.2 (0.1 to 0.4)', '≤ 0.2 (≥ 0.1 to ≤ 0.4)')
    """
    lower, peak, upper = _vertices(number, exact, limit)
    return peak if lower == upper else f"{peak} ({lower} to {upper})"


def ranged_as_stated(number: TFN) -> Words:
    return _two_lines(*map(stated, number))


def _vertices(number: TFN, exact: bool, limit: float | None) -> list[str]:
    signs = ("", "", "") if exact else ("≥ ", "≤ ", "≤ ")
    return [sign + beside(vertex, limit) for sign, vertex in zip(signs, number, strict=True)]


def _two_lines(*vertices: str) -> Words:
    lower, peak, upper = vertices
    return [peak] if lower == upper else [peak, *below(f"{lower} to {upper}")]


def factor(ratio: float) -> str:
    """With a third digit where two would read as no change."""
    return f"×\u00a0{rounded(ratio, 3 if 1 < ratio < 1.1 else 2)}"


def below(*lines: str) -> Words:
    """Lesser lines of a cell."""
    return [Span(f"\n{line}", "muted") for line in lines if line]


def verdict_cell(verdict: str | None) -> Cell:
    return Cell(verdict, TONES[verdict]) if verdict else Cell("no limit")


def severity(harm: Harm) -> str:
    return f"{harm.severity_rating} {SEVERITY_NAMES[harm.severity_rating - 1]}"


def unit(assessment: Assessment) -> str:
    """The heading of a column of the figures that are judged."""
    return "Index" if assessment.basis == "index" else "Times a year"


def outcome_codes(assessment: Assessment) -> dict[str, str]:
    """O1 is the worst."""
    return {outcome.id: f"O{place}" for place, outcome in enumerate(assessment.outcomes, start=1)}


def outcome_name(study: Study, harm: Harm) -> str:
    holding = " or ".join(study.name(Node("barrier", name)) for name in harm.softened_by)
    notes = "; ".join(filter(None, (harm.category, holding and f"softened by: {holding}")))
    return f"{harm.name} ({notes})" if notes else harm.name


def named(study: Study, node: Node) -> Span:
    """An element's name, which leads to its row in a register."""
    return Span(study.name(node), link=str(node))


def listed(parts: Iterable[str | Span], between: str = ", ") -> Words:
    words: Words = [word for part in parts for word in (between, part)]
    return words[1:] or [NOTHING]


def capitalised(text: str) -> str:
    """Unless it begins with an id.

    >>> capitalised("the rock splits"), capitalised("strain_factor")
    ('The rock splits', 'strain_factor')
    """
    return text if "_" in text.partition(" ")[0] else text[:1].upper() + text[1:]


def series(words: Sequence[str]) -> str:
    """
    >>> series(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
