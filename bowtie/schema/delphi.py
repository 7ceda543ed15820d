"""How a study's Delphi rounds are run, and the record of those applied."""

from bowtie.schema.fields import Section


class DelphiRules(Section):
    pass
