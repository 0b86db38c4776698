"""A table as its shape shows it, before its parts have roles."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from endurance.files.sheets import Cell, Line, Sheet


@dataclass
class Segment:
    """A table with the lines above it. If it runs across, its header and body are turned."""

    sheet: Sheet
    above: list[Line]
    header: list[Line]
    names: list[str]
    body: list[Line] = field(default_factory=list)
    across: bool = False
    first_column: int = 0
    level_row: Line | None = None
    """A row of temperatures or voltages, each over several columns."""

    def cells_in(self, number: int) -> Sequence[Cell]:
        """Return the cells of one of the table's rows, or of a row above it."""
        lines = chain(filter(None, [self.level_row]), self.header, self.above, self.body)
        return next((cells for n, cells in lines if n == number), ())
