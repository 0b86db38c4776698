"""The cells whose times the user has named as survivors', written as a spreadsheet names them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from endurance.errors import DataError
from endurance.files.sheets import Sheet, column_index, column_letter, text_of

MAX_LENGTH = 1500
"""The most characters in a list of cells, which has to fit in a page's address."""

NONE = "none"
"""The answer that names no cells, since every specimen has failed."""

_CELL = r"([A-Z]{1,3})(\d{1,7})"
_RANGE = re.compile(
    rf"(?:(\w+)!|'((?:[^']|'')+)'!)?{_CELL}(?::{_CELL})?(?:[,;\s]+|$)", re.IGNORECASE
)


class _Range(NamedTuple):
    text: str
    sheet: str
    columns: range
    rows: range


def with_survivors(sheets: Sequence[Sheet], cells: str | None) -> list[Sheet]:
    """Return the sheets with a survivor's sign before each number in cells such as B10:B12."""
    if not (named := list(named_cells(sheets, cells or NONE))):
        return list(sheets)
    copies = {x.name: {number: list(row) for number, row in x.lines()} for x in sheets}
    for name, index, number in named:
        row = copies[name][number]
        row[index] = f">{text_of(row[index]).lstrip('>')}"
    return [replace(each, lines=list(copies[each.name].items()).__iter__) for each in sheets]


def named_cells(sheets: Sequence[Sheet], cells: str) -> Iterator[tuple[str, int, int]]:
    """Yield the sheet's name, column's index and row's number of each number in some ranges."""
    for named in _ranges(cells) if cells.lower() != NONE else ():
        meant = (each for each in sheets if named.sheet in {each.name, ""})
        holding = {x.name: found for x in meant if (found := list(_numbers(x, named)))}
        if not holding:
            raise DataError(f"There is no survivor's time in {named.text}.")
        name, *others = holding
        if others:
            raise DataError(f"Say in which sheet {named.text} is, as in '{name}'!{named.text}.")
        yield from ((name, *each) for each in holding[name])


def cell_ranges(sheet: str, cells: Iterable[tuple[int, int]]) -> str:
    """Return some cells, each a column's index and a row's number, as ranges such as B10:B12."""
    runs: list[list[int]] = []
    for index, number in sorted(cells):
        if runs and (runs[-1][0], runs[-1][2]) == (index, number - 1):
            runs[-1][2] = number
        else:
            runs.append([index, number, number])
    quoted = sheet if sheet.isalnum() else "'{}'".format(sheet.replace("'", "''"))
    prefix = f"{quoted}!" if sheet else ""
    ends = (dict.fromkeys(f"{column_letter(index)}{n}" for n in rows) for index, *rows in runs)
    return ", ".join(prefix + ":".join(each) for each in ends)


def _ranges(cells: str) -> list[_Range]:
    found = list(_RANGE.finditer(cells.strip()[:MAX_LENGTH]))
    if "".join(each[0] for each in found) != cells.strip():
        raise DataError("Name the survivors' cells as in B10:B12, C12, or write none.")
    ranges = []
    for each in found:
        plain, quoted, left, top, right, bottom = each.groups("")
        columns = range(column_index(left), column_index(right or left) + 1)
        rows = range(int(top), int(bottom or top) + 1)
        ranges.append(
            _Range(each[0].strip(",; "), plain or quoted.replace("''", "'"), columns, rows)
        )
    return ranges


def _numbers(sheet: Sheet, named: _Range) -> Iterator[tuple[int, int]]:
    for number, cells in takewhile(lambda line: line[0] < named.rows.stop, sheet.lines()):
        within = range(named.columns.start, min(named.columns.stop, len(cells)))
        if number in named.rows:
            yield from ((x, number) for x in within if re.match(r">?\d", text_of(cells[x])))
