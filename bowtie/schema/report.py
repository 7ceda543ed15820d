"""What the study itself says in a report and on a diagram's title block."""

from pydantic import Field

from bowtie.schema.fields import Section, Text


class ReportText(Section):
    site: Text = Field("", description="The name of the site.")
    number: Text = Field("", description="The document number.")
    revision: Text = Field("", description="The document's revision.")
    date: Text = Field("", description="The date of this revision.")
