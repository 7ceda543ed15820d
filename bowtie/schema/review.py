"""How a study's barrier records are read and judged."""

from bowtie.schema.fields import Section


class ReviewSettings(Section):
    pass
