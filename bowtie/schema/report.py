"""What the study itself says in a report and on a diagram's title block."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from bowtie.schema.fields import Section, Text


def _joined(value: Any) -> Any:
    is_plain = isinstance(value, list) and not any(isinstance(v, list | dict) for v in value)
    return "\n".join(str(line) for line in value if line is not None) if is_plain else value


Lines = Annotated[Text, BeforeValidator(_joined)]
"""Text, which may also be given as a list of its lines."""


class ReportText(Section):
    site: Text = Field("", description="The name of the site.")
    operator: Text = Field("", description="Who operates the store.")
    number: Text = Field("", description="The document number.")
    revision: Text = Field("", description="The document's revision.")
    date: Text = Field("", description="The date of this revision.")
    authors: Lines = Field("", description="Who prepared the assessment.")
    checked_by: Text = Field("", description="Who checked it.")
    approved_by: Text = Field("", description="Who approved it.")
    site_description: Lines = Field("", description="Location, geology, plant and surroundings.")
    scope: Lines = Field("", description="What the assessment covers, and what it leaves out.")
    substance: Lines = Field("", description="What is stored, how much, and its dangers.")
    assumptions: Lines = Field("", description="The study's own assumptions, one a line.")
    conclusions: Lines = Field("", description="What the authors conclude and will do.")
