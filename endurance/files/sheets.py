"""A file's sheets as rows of cells, and the limits on their size."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

from endurance.errors import DataError
from endurance.files.workbook_process import cell_value
from endurance.wording import capitalised

MAX_BYTES = 50_000_000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 2000
MAX_UNPACKED_BYTES = 300_000_000
MAX_CELLS = 20_000_000

_DITTOS = frozenset({'"', "”", "″", "〃", '-"-', "ditto", "dto.", "idem", "同上"})

Cell = str | float
Line = tuple[int, Sequence[Cell]]
"""A row's number and its cells."""


class FormattedCells(NamedTuple):
    """Cells of one column whose number format shows a text before or after the number."""

    column: int
    rows: range
    before: str
    after: str

    def shown(self, number: float) -> str:
        """Return a number as these cells show it."""
        return f"{self.before}{text_of(number)} {self.after}".strip()


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook, or a whole text file, as rows of cells."""

    name: str
    lines: Callable[[], Iterator[Line]]
    """A function that reads the filled rows afresh, so that a long log is never held as rows."""
    delimiter: str = ""
    remarks: tuple[str, ...] = ()
    """Sentences on what could not be seen in the sheet."""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    formats: tuple[FormattedCells, ...] = ()

    def as_shown(self) -> Self:
        """Return the sheet with the texts of its number formats written into the cells."""
        if not self.formats:
            return self
        by_row = defaultdict(list)
        for each in self.formats:
            for number in each.rows:
                by_row[number].append(each)
        lines = [(number, list(cells)) for number, cells in self.lines()]
        for number, cells in lines:
            for each in by_row[number]:
                if isinstance(value := cell_at(cells, each.column), float):
                    cells[each.column] = each.shown(value)
        return replace(self, lines=lines.__iter__, formats=())

    def without_hidden_rows(self) -> Self:
        """Return the sheet with only the rows that it shows."""
        return replace(
            self, lines=lambda: (x for x in self.lines() if x[0] not in self.hidden_rows)
        )

    def without_dittos(self) -> Self:
        """Return the sheet with the cell above in place of each ditto mark."""

        def lines() -> Iterator[Line]:
            above: Sequence[Cell] = ()
            for number, cells in self.lines():
                above = (
                    cells
                    if _DITTOS.isdisjoint(cells)
                    else [
                        cell_at(above, n) or x if x in _DITTOS else x for n, x in enumerate(cells)
                    ]
                )
                yield number, above

        return replace(self, lines=lines)

    def place(self, place: str) -> str:
        """Return a place such as "row 3" as the start of a message, with any sheet's name."""
        return f"Sheet “{self.name}”, {place}" if self.name else capitalised(place)

    def note(self, text: str) -> str:
        """Return a sentence with the name of the sheet that it is about."""
        return f"Sheet “{self.name}”: {text}" if self.name else text


def read_bytes(path: Path) -> bytes:
    """Read a file up to one byte past the size limit, so that a larger one can be refused."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise DataError(f"The file cannot be opened: {error.strerror}.") from None


def check_rows(rows: int) -> None:
    """Raise a `DataError` if a file has more than a million rows of data."""
    # The header and a title do not count.
    if rows > MAX_ROWS + 100:
        raise DataError("The file has more than a million rows.")


def json_sheet(text: str) -> Sheet:
    """Return the `data` of a study's JSON export, which is a list of objects, as a sheet."""
    try:
        rows = json.loads(text)["data"]
        names = list(dict.fromkeys(name for row in rows for name in row))
        if len(names) * len(rows) > MAX_CELLS:
            raise ValueError
        grid = [
            [*map(cell_value, names)],
            *([cell_value(row.get(name)) for name in names] for row in rows),
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise DataError("The file is JSON, but no study that was exported from here.") from None
    check_rows(len(grid))
    lines = [(n, cells) for n, cells in enumerate(grid, start=1) if cells.count("") < len(cells)]
    return Sheet("", lines.__iter__)


def text_of(cell: Cell) -> str:
    """Return a cell as text, with up to 15 significant digits for a number."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def cell_at(cells: Sequence[Cell], index: int) -> Cell:
    """Return a row's cell, which is empty beyond the row's end."""
    return cells[index] if index < len(cells) else ""


def column_letter(index: int) -> str:
    """Return a spreadsheet's letters for a column index: A for 0, and AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    """Return the index of the column with these letters."""
    before = 26 * (column_index(letters[:-1]) + 1) if letters[:-1] else 0
    return before + ord(letters[-1].upper()) - ord("A")


def transposed(lines: Sequence[Line]) -> list[Line]:
    """Return the columns of some rows as rows, so that cell n of row m becomes cell m of row n."""
    turned: dict[int, list[Cell]] = {}
    height = lines[-1][0] if lines else 0
    if height * max((len(cells) for _, cells in lines), default=0) > MAX_CELLS:
        raise DataError("The sheet is too large to be read across.")
    for number, cells in lines:
        for index, cell in enumerate(cells):
            if cell != "":
                turned.setdefault(index + 1, [""] * height)[number - 1] = cell
    return sorted(turned.items())
