"""A small study and its records, written as plain data."""

from datetime import date, timedelta

from bowtie.review.reviewing import review_barriers
from tests.bowtie.studies import study_of

HEADER = "date,barrier,kind,result,tag,note"
AS_OF = date(2025, 12, 31)
STANDARD = {"max_failure_fraction": 0.02, "test_interval": "180 days"}


def site(valve=None, **data):
    """Once a year, behind the alarm (.1) and the valve (.02); then the deluge (.5): 1e-3 a year."""
    frame = {
        "tolerable_frequencies": {"5": 1e-2},
        "threats": {"surge": {"frequency": 1, "barriers": ["alarm", "valve"]}},
        "consequences": {"fire": {"severity": 5, "barriers": ["deluge"]}},
        "barriers": {
            "alarm": {"probability": 0.1},
            "valve": valve
            or {"name": "Safety valve", "owner": "Wells", "probability": 0.02}
            | {"performance": STANDARD},
            "deluge": {"probability": 0.5},
        },
    }
    return study_of(**frame | data)


def trials(count, failures=0, *, barrier="valve", last=AS_OF, step=1, tag=""):
    """Tests every `step` days up to `last`, of which the oldest fail."""
    return [
        f"{last - timedelta(step * (count - 1 - n))},{barrier},test,"
        f"{'fail' if n < failures else 'pass'},{tag}"
        for n in range(count)
    ]


def write(folder, rows, header=HEADER, name="records.csv"):
    path = folder / name
    path.write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
    return path


def reviewed(folder, rows, study=None, *, header=HEADER, as_of=AS_OF, more=(), **options):
    files = [write(folder, rows, header), *more]
    return review_barriers(study or site(), files, as_of, **options)


def said(findings):
    return "\n".join(map(str, findings))
