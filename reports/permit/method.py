"""How the numbers were worked out, and what they take for granted."""

from collections.abc import Iterator

import fuzzy
from bowtie.results import Assessment
from bowtie.rounding import rounded
from bowtie.schema.elements import CATEGORIES
from bowtie.schema.study_file import SEVERITY_NAMES, StudyFile
from bowtie.values import DISSENT
from reports.document import Block, Bullets, Heading, Paragraph, Ref, Table
from reports.permit import own_text
from reports.permit.wording import NOTHING, series, stated

_LOGIC = (
    "A bow-tie traces how threats lead to the top event, and the top event to consequences. A "
    "threat's line is open when the threat occurs and all its preventive barriers fail; any open "
    "line is the top event. A consequence needs the top event, its own condition, and the failure "
    "of all its recovery barriers. A barrier fails by itself, or when an escalation factor occurs "
    "and all the controls of that factor fail. A barrier or event that stands in several places "
    "is one event, and is never credited twice."
)
_FUZZY = (
    "An uncertain value is a triangular fuzzy number: a lower end, a most plausible value (the "
    "peak) and an upper end. The whole logic is evaluated at each of the three. A result's range "
    "thus has every input at its best, or at its worst, at once; it is not a confidence interval. "
    "Results are rounded to two significant digits. 1.2e-5 means 1.2 × 10⁻⁵."
)
_BASES = {
    "probability": "The basis is probability. The frequency of an outcome is the sum, over the "
    "threats, of the threat's frequency times the probability that the rest of the path is open, "
    "as in a layer-of-protection analysis.",
    "index": "The basis is index. Ratings enter the logic as scores from 0 to 1, without being "
    "turned into frequencies. The results compare options, and are not probabilities.",
}
_OUTCOMES = (
    "A consequence has an outcome for each category of harm, and a further one where a barrier "
    "only softens it. For the ranking, risk is likelihood times severity, both as scores from 0 "
    "to 1. The five risk levels are the five ratings' scores squared, and a risk takes the level "
    "with which it overlaps most. Levels compare outcomes; they do not accept them."
)
_POOLS = {
    "linear": "the weighted mean of their scores, over those who answered",
    "similarity": "a mean of their scores, in which each counts half by weight and half by "
    "agreement with the others (Hsu and Chen)",
}
_SCALES = {
    "threat": "Threat: times a year",
    "barrier": "Barrier: failures on demand",
    "risk": "Ranking: times a year",
}


def method_chapter(assessment: Assessment) -> Iterator[Block]:
    content = assessment.study.content
    yield Heading("Method, scales and assumptions")
    yield Heading("Method", 2)
    yield from map(Paragraph, (_LOGIC, _FUZZY, _BASES[content.basis], _OUTCOMES))
    if content.basis == "probability" and content.tolerable_frequencies:
        yield Heading("Tolerable frequencies", 2)
        yield from _criteria(content)
    yield Heading("Rating scales", 2)
    yield from _scales(content)
    yield Heading("Assumptions", 2)
    yield Heading("Of the method", 3)
    yield Bullets(list(_assumptions(assessment)))
    yield Heading("Of the study", 3)
    yield from own_text.prose(assessment.study, "assumptions")


def _criteria(content: StudyFile) -> Iterator[Block]:
    yield Paragraph(
        [
            "Each outcome is judged by itself against the limit in ",
            Ref("limits"),
            " for its severity, whose peak is rounded up to a whole rating. It is tolerable if "
            "the upper end of its frequency is within the limit, intolerable if the lower end is "
            "above it, and otherwise unproven. The overall verdict is the worst of these.",
        ]
    )
    own = [name for name in CATEGORIES if name in content.tolerable_frequencies]
    rows = []
    for rating, name in enumerate(SEVERITY_NAMES, start=1):
        limits = [content.tolerable_frequency(rating, category) for category in (*own, None)]
        rows.append([f"{rating} {name}", *(stated(v) if v else NOTHING for v in limits)])
    header = ["Severity", *map(str.capitalize, own), "Other harm" if own else "Limit"]
    caption = "Tolerable frequencies that the study sets, in times a year"
    yield Table(caption, header, rows, "limits")


def _scales(content: StudyFile) -> Iterator[Block]:
    is_index = content.basis == "index"
    mapping = (
        " The pooled score is then turned into a frequency or a probability. Between two anchors, "
        "a scale is interpolated in the logarithm. The ranking scale is read backwards, from an "
        "outcome's frequency to its likelihood score."
    )
    yield Paragraph(
        [
            "A rating from 1 to 5 stands for the score in ",
            Ref("scales"),
            ". For a barrier, 1 is highly effective and 5 is not effective. The ratings of "
            f"several raters are pooled as {_POOLS[content.pool]}.{mapping * (not is_index)} "
            f"Ratings that span {DISSENT} steps or more count as disputed.",
        ]
    )
    columns = {
        "Rating": [f"{n} {level}" for n, level in enumerate(fuzzy.LEVELS, start=1)],
        "Score: lower, peak, upper": [", ".join(map(stated, fuzzy.rating(n))) for n in range(1, 6)],
    }
    notes = []
    for key, title in {} if is_index else _SCALES.items():
        scale = getattr(content.scales, key)
        anchors = scale.anchors and map(stated, scale.anchors)
        columns[title] = [*(anchors or (rounded(scale.value(n / 4)) for n in range(5)))]
        if not anchors:
            notes.append(title.partition(":")[0].lower())
    formula = "Onisawa's: 10 to the power −K, with K = 2.301 × ∛((1 − score) / score)."
    note = f"Values are at the score's peak. The {series(notes)} scale is {formula}" * bool(notes)
    rows = list(zip(*columns.values(), strict=True))
    yield Table("Ratings and what they stand for", list(columns), rows, "scales", note)


def _assumptions(assessment: Assessment) -> Iterator[str | list[str | Ref]]:
    content = assessment.study.content
    if content.basis == "probability":
        names = {key: title.partition(":")[0].lower() for key, title in _SCALES.items()}
        own = [name for key, name in names.items() if key in content.scales.model_fields_set]
        if defaults := [name for name in names.values() if name not in own]:
            yield [
                "The program's default scales in ",
                Ref("scales"),
                f" are assumptions, and are not calibrated to this site: {series(defaults)}.",
            ]
        if own:
            yield f"Scales that the study sets itself: {series(own)}."
        yield (
            "Barriers keep their state through a year. A threat that is given as a probability or "
            "as a gate occurs at most once in it."
        )
    yield (
        "Events and barriers are independent, except where they are shared, or the study states a "
        "dependence or a common cause. A dependence d gives (1 − d) times the independent result "
        "plus d times the fully dependent one."
    )
    if assessment.reliabilities:
        yield (
            "A structural failure enters with the 95 % interval of its probability. Unless its "
            "analysis models time, the probability of the whole service life counts in one year."
        )
