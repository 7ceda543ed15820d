"""The scales on which experts answer, with the words for each step."""

import re
from dataclasses import dataclass

from bowtie.errors import InputError
from bowtie.schema.fields import Rating
from bowtie.schema.study_file import SEVERITY_NAMES
from fuzzy import TFN

MOST_STEPS = 101


@dataclass(frozen=True)
class AnswerScale:
    """The whole numbers from `low` to `high`. Yes / no is the scale from 0 (no) to 1 (yes)."""

    low: int
    high: int
    labels: tuple[str, ...] = ()
    synonyms: tuple[tuple[str, ...], ...] = ()
    """Further sets of labels, each with a word for every step."""
    yes_no: bool = False

    @property
    def steps(self) -> range:
        return range(self.low, self.high + 1)

    def choice(self, step: int) -> str:
        """A step as a drop-down offers it.

        >>> SEVERITY.choice(4), YES_NO.choice(1)
        ('4 - major', 'yes')
        """
        if not self.labels:
            return str(step)
        label = self.labels[step - self.low]
        return label if self.yes_no else f"{step} - {label}"

    def fuzzy(self, rating: Rating) -> TFN:
        """On 0 to 1, with flanks that reach the neighbouring steps. For 1 to 5, `fuzzy.rating`.

        >>> AnswerScale(0, 10).fuzzy(Rating(10, 10))
        TFN(lower=0.9, peak=1.0, upper=1.0)
        """
        span = self.high - self.low
        low, high = rating.low - self.low, rating.high - self.low
        return TFN(max(low - 1, 0) / span, (low + high) / 2 / span, min(high + 1, span) / span)


LEVELS = ("very low", "low", "medium", "high", "very high")
EXPERIENCE = (
    "never heard of in the industry",
    "heard of in the industry",
    "has happened in the organisation, or more than yearly in the industry",
    "has happened at a storage site, or more than yearly in the organisation",
    "has happened more than yearly at a storage site",
)
"""The steps of likelihood after Tucker et al. (2013)."""

YES_NO = AnswerScale(0, 1, ("no", "yes"), yes_no=True)
LIKELIHOOD = AnswerScale(
    1,
    5,
    ("very unlikely", "unlikely", "possible", "likely", "very likely"),
    (LEVELS, EXPERIENCE),
)
SEVERITY = AnswerScale(1, 5, SEVERITY_NAMES, (LEVELS,))
# "High" could mean the effectiveness or the chance of failure, so it is no synonym here.
EFFECTIVENESS = AnswerScale(
    1,
    5,
    (
        "highly effective",
        "effective",
        "moderately effective",
        "slightly effective",
        "not effective",
    ),
    (("very effective", "effective", "partly effective", "hardly effective", "ineffective"),),
)


def named_scale(text: str, labels: tuple[str, ...] = ()) -> AnswerScale:
    """A scale as it is typed: `1-7`, `-3 to 3` or `yes/no`.

    >>> named_scale("-3 to 3").steps
    range(-3, 4)
    """
    if re.fullmatch(r"yes\W*no", text.strip().lower()):
        return YES_NO
    match = re.fullmatch(r"([-+]?\d{1,6})\s*(?:-|–|to|\.\.|:)\s*([-+]?\d{1,6})", text.strip())
    if not match or not 0 < int(match[2]) - int(match[1]) < MOST_STEPS:
        raise InputError.at(
            "",
            f'The scale "{text}" cannot be used. Give its lowest and highest step, like 1-7 or '
            f'"-3 to 3", with at most {MOST_STEPS} steps, or yes/no.',
        )
    scale = AnswerScale(int(match[1]), int(match[2]), labels)
    if labels and not len(labels) == len(set(labels)) == len(scale.steps):
        raise InputError.at(
            "",
            f"The scale has {len(scale.steps)} steps, but {len(set(labels))} different labels are "
            "given. Give one for each step, lowest first, with commas between them.",
        )
    return scale
