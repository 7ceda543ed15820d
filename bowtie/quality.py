"""Everything that is worth a second look in a study that has no errors."""

from bowtie.barrier_rules import broken_rules
from bowtie.cautions import cautions
from bowtie.errors import Finding
from bowtie.study import Study
from bowtie.values import missing_values


def check(study: Study) -> list[Finding]:
    """The study's warnings, beginning with what it lacks before it can be assessed."""
    return [*missing_values(study), *cautions(study), *broken_rules(study)]
