"""How a study's Delphi rounds are run, and the record of those applied."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bowtie.schema.fields import Fraction, Ids, Section, Text, Weight, Whole, one_of


def _majority(share: float) -> float:
    if share <= 0.5:
        raise ValueError(f"is {share:g}, but must be above 0.5, or yes and no could both win.")
    return share


def _counting(count: int) -> int:
    if count < 1:
        raise ValueError("must be 1 or more.")
    return count


def _five(texts: tuple[str, ...]) -> tuple[str, ...]:
    if len(texts) not in (0, 5):
        raise ValueError(f"has {len(texts)} texts. Give five, and quote any that has a comma.")
    return texts


Meanings = Annotated[Ids, AfterValidator(_five)]
Count = Annotated[Whole, AfterValidator(_counting)]


class Rules(Section):
    """What counts as consensus, and when to stop. A round keeps those that it was issued under."""

    agreement: Annotated[Fraction, AfterValidator(_majority)] = Field(
        0.75, description="The share that must agree on yes or on no."
    )
    max_iqr: Weight = Field(1.0, description="The widest interquartile range that is consensus.")
    min_answers: Count = Field(3, description="The fewest answers that can be a consensus.")
    split_share: Fraction = Field(0.3, description="The share in each camp of a split panel.")
    max_changed: Fraction = Field(
        0.2, description="The largest share of experts who change their answer to a stable item."
    )
    settled_by: Annotated[
        Literal["consensus", "stable consensus"], one_of("consensus", "stable consensus")
    ] = Field("consensus", description="What lets an item drop out of later rounds.")
    min_response: Fraction = Field(0.7, description="The share of experts who must reply.")
    stop_share: Fraction = Field(1.0, description="Stop when this share of the items is settled.")
    max_rounds: Count = Field(4, description="Stop after this many rounds.")

    def in_words(self) -> list[str]:
        """The rules, as experts and readers of a report are told them."""
        return [
            f"Consensus needs at least {self.min_answers} answers, and {_percent(self.agreement)} "
            f"agreeing on yes or no, or an interquartile range of at most {self.max_iqr:g}.",
            f"An item is stable if at most {_percent(self.max_changed)} of those who answered it "
            f"twice changed their answer. It is settled by {self.settled_by}.",
            f"A round needs replies from {_percent(self.min_response)} of the panel.",
            f"The panel stops when {_percent(self.stop_share)} of the items are settled, when all "
            f"open items are stable, or after {self.max_rounds} rounds.",
        ]


def _percent(share: float) -> str:
    return f"{100 * share:.4g} %"


class AppliedRound(Section):
    """What `bowtie delphi apply` notes of a round, for the permit report."""

    date: Text = Field("", description="When the returns were collected.")
    questionnaires: Ids = Field((), description="Which of identify, evaluate and barriers.")
    invited: Whole = Field(0, description="How many experts were sent a workbook.")
    replied: Ids = Field((), description="The codes of those whose return was used.")
    items: Whole = Field(0, description="How many items were asked.")
    consensus: Whole = Field(0, description="How many of them reached consensus.")
    split: Whole = Field(0, description="On how many the panel fell into two camps.")
    stable: Whole | None = Field(None, description="How many were stable since the last round.")
    still_open: Whole = Field(0, description="Items of any round so far that are not settled.")
    concordance: Text = Field("", description="Kendall's W for each scale.")
    rules: Text = Field("", description="The rules that the round was issued under.")
    advice: Text = Field("", description="What those rules advised.")
    proposals: Ids = Field((), description="Each proposal that was decided, and what came of it.")
    removed: Ids = Field((), description="What the facilitator removed after this round.")
    replaced: Ids = Field((), description="Values that the facilitator replaced by ratings.")


class DelphiRules(Rules):
    contact: Text = Field("", description="Where experts send their workbooks and questions.")
    likelihood_meanings: Meanings = Field((), description="Your own words for likelihood 1 to 5.")
    severity_meanings: Meanings = Field((), description="Your own words for severity 1 to 5.")
    open_items: Ids = Field((), description="What the last round applied has left unsettled.")
    rounds: dict[str, AppliedRound] = Field({}, description="The rounds applied, by number.")

    @property
    def rules(self) -> Rules:
        return Rules(**{name: getattr(self, name) for name in Rules.model_fields})
