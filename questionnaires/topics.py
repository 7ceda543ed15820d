"""The three questionnaires, and the sheets that they consist of: one question and scale each."""

from collections.abc import Iterable
from dataclasses import dataclass

from bowtie.errors import InputError, did_you_mean
from bowtie.rounding import rounded
from bowtie.schema.study_file import StudyFile
from questionnaires.scales import (
    EFFECTIVENESS,
    EXPERIENCE,
    LIKELIHOOD,
    SEVERITY,
    YES_NO,
    AnswerScale,
)

QUESTIONNAIRES = ("identify", "evaluate", "barriers")


@dataclass(frozen=True)
class Topic:
    name: str
    """Also the name of its sheet."""
    questionnaire: str
    letter: str
    """What the references of its rows begin with."""
    scale: AnswerScale
    question: str
    proposes: str = ""
    """The kind of element that experts may add on its sheet."""


THREATS = Topic(
    "Threats", "identify", "T", YES_NO, "Could this threat lead to the top event?", "threat"
)
CONSEQUENCES = Topic(
    "Consequences", "identify", "C", YES_NO, "Could the top event lead to this?", "consequence"
)
THREAT_LIKELIHOOD = Topic(
    "Threat likelihood",
    "evaluate",
    "L",
    LIKELIHOOD,
    "How likely is this threat to arise, before any barrier acts?",
)
THREAT_IMPACT = Topic(
    "Threat impact", "evaluate", "I", SEVERITY, "How great is the impact if this threat arises?"
)
EVENT_LIKELIHOOD = Topic(
    "Event likelihood", "evaluate", "V", LIKELIHOOD, "How likely is this cause or condition?"
)
CONSEQUENCE_LIKELIHOOD = Topic(
    "Consequence likelihood", "evaluate", "K", LIKELIHOOD, "How likely is this consequence?"
)
CONSEQUENCE_SEVERITY = Topic(
    "Severity", "evaluate", "S", SEVERITY, "How severe is this consequence if it happens?"
)
BARRIERS = Topic(
    "Barriers", "barriers", "B", EFFECTIVENESS, "How effective is this barrier? 1 is best."
)
NEW_BARRIERS = Topic(
    "New barriers",
    "barriers",
    "N",
    EFFECTIVENESS,
    "Is a barrier missing? If so, how effective would it be?",
    "barrier",
)
TOPICS = {
    topic.name: topic
    for topic in (
        *(THREATS, CONSEQUENCES, THREAT_LIKELIHOOD, THREAT_IMPACT, EVENT_LIKELIHOOD),
        *(CONSEQUENCE_LIKELIHOOD, CONSEQUENCE_SEVERITY, BARRIERS, NEW_BARRIERS),
    )
}

_HARM = (
    "no injury, and no lasting effect or notable cost",
    "first aid; a small effect on site, soon repaired",
    "injury with lost time; a local effect or an outage of weeks",
    "permanent injury or one death; a wide effect or an outage of months",
    "several deaths; a lasting regional effect or the loss of the store",
)


def chosen_questionnaires(names: Iterable[str]) -> tuple[str, ...]:
    """The questionnaires in their own order, from names that commas may separate."""
    wanted = {word for name in names for word in name.lower().replace(",", " ").split()}
    for word in sorted(wanted - {*QUESTIONNAIRES, "all"}):
        cure = did_you_mean(word, QUESTIONNAIRES, f"Choose from: {', '.join(QUESTIONNAIRES)}.")
        raise InputError.at("", f'There is no questionnaire "{word}". {cure}')
    return tuple(name for name in QUESTIONNAIRES if wanted & {name, "all"})


def meanings(topic: Topic, study: StudyFile) -> tuple[str, ...]:
    """What each step stands for, with the number that this study will turn it into."""
    if topic.scale is YES_NO:
        return ()
    if topic.scale is SEVERITY:
        return tuple(study.delphi.severity_meanings or _HARM)
    scores = [step / 4 for step in range(5)]
    if topic.scale is EFFECTIVENESS:
        if study.basis == "index":
            return tuple(f"{how} works when needed" for how in _HOW_OFTEN)
        return tuple(_on_demand(study.scales.barrier.value(score)) for score in scores)
    words = tuple(study.delphi.likelihood_meanings or EXPERIENCE)
    if study.basis == "index" or topic is CONSEQUENCE_LIKELIHOOD:
        return words
    rates = [_yearly(study.scales.threat.value(score)) for score in scores]
    return tuple(f"{rate} at this site; {word}" for rate, word in zip(rates, words, strict=True))


_HOW_OFTEN = ("nearly always", "mostly", "often", "sometimes", "hardly ever")


def _yearly(frequency: float) -> str:
    if frequency == 0:
        return "practically never"
    if frequency > 0.7:
        return "about once a year" if frequency < 1.5 else f"about {_round(frequency)} times a year"
    return f"about once in {_round(1 / frequency)} years"


def _on_demand(probability: float) -> str:
    if probability in (0, 1):
        return f"practically {'always' if probability else 'never'} fails when needed"
    demands = 100 if probability >= 0.01 else 1 / probability
    return f"fails about {_round(probability * demands)} in {_round(demands)} demands"


def _round(number: float) -> str:
    return f"{float(rounded(number)):,.10g}"
