"""Whether the day or the month comes first in a column of dates."""

from collections.abc import Iterable
from datetime import datetime

from bowtie.tables.dates import DateOrder, readings
from bowtie.tables.sheet import Cell

_FEWEST_TO_SUSPECT = 3


def date_order(
    cells: Iterable[Cell], stated: DateOrder | None = None, *, option: str = "--dates"
) -> DateOrder | None:
    """The order to give `Cell.date`, or None if no date depends on it.

    One date such as 25/03/2025 settles its column. If none does, or two disagree, the column is
    refused, and the message offers `option`, by which the user supplies `stated`.
    """
    if stated is not None:
        return stated
    cure = f"Say which with {option} day-first or {option} month-first."
    proofs: dict[DateOrder, Cell] = {}
    doubtful = None
    stored: set[tuple[int, int]] = set()
    for cell in cells:
        if isinstance(cell.value, datetime):
            stored.add((cell.value.day, cell.value.month))
        elif isinstance(cell.value, str):
            day_first, month_first = readings(cell.text())
            if day_first and month_first:
                doubtful = doubtful or (cell if day_first != month_first else None)
            elif day_first or month_first:
                proofs.setdefault("day-first" if day_first else "month-first", cell)
    if len(proofs) > 1:
        one, other = proofs["day-first"], proofs["month-first"]
        raise other.error(
            f'"{other.text()}" has the month first, but "{one.text()}" in {one.address} has the '
            "day first. Write all dates one way, best as year-month-day."
        )
    if doubtful and not proofs:
        raise doubtful.error(
            f'day and month cannot be told apart in "{doubtful.text()}", nor from the rest of its '
            f"column. {cure}"
        )
    if proofs and not doubtful and _half_converted(stored):
        raise next(iter(proofs.values())).error(
            "dates after the 12th are text in this column, and all others are Excel dates. Excel "
            "does that when it swaps day and month on opening a foreign export. Use the export "
            f"itself or, if the dates are right as shown, add {option} {next(iter(proofs))}."
        )
    return next(iter(proofs), None)


def _half_converted(stored: set[tuple[int, int]]) -> bool:
    swappable = [day for day, month in stored if day != month]
    return len(swappable) >= _FEWEST_TO_SUSPECT and max(swappable) <= 12
