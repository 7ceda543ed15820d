"""How large a table may be. Each limit is far above real use."""

from bowtie.errors import InputError

MOST_FILE_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 600_000_000
MOST_CELLS = 25_000_000
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
MOST_SHEETS = 1_000
MOST_CHARACTERS = 1_000_000
"""In one cell."""


class Allowance:
    """The cells that one file may still fill, counting the gaps to the left of a value."""

    def __init__(self, place: object) -> None:
        self.place = place
        self.left = MOST_CELLS

    def spend(self, cells: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise InputError.at(
                self.place, f"the file has more than the limit of {MOST_CELLS:,} cells. Split it."
            )
