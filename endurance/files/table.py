"""Applying a layout to a sheet: a block's cells as records. Nothing here guesses."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from endurance import limits
from endurance.errors import DataError, Problem
from endurance.files import units
from endurance.files.cells import BLANKS, CLOCK_DURATION, QUANTITY, CellsByRole, Row
from endurance.files.layout import Block, Column, LabelledRow, Part, Title, column_name, row_name
from endurance.files.quantities import quantity_of
from endurance.files.roles import FAILURE_COUNTS, ROW_ONLY, TIMES, UNITS, Role
from endurance.files.sheets import Cell, Line, Sheet, cell_at, transposed
from endurance.wording import celsius

MAX_PROBLEMS = 20
_SAME_SET_K = 0.1
_RESULTS = {*TIMES, *FAILURE_COUNTS, Role.CYCLE, Role.VALUE, Role.MARK}

_Item = TypeVar("_Item")
_Record = TypeVar("_Record")


def is_used(part: Part) -> bool:
    """Return whether a column, row or title gives a value to the records."""
    return part.role not in {None, Role.IGNORE, *ROW_ONLY}


def column_groups(columns: Sequence[Column]) -> list[list[Column]]:
    """Divide the columns whose roles repeat into groups, each of which makes a record in a row."""
    roles = [Role.TIME if each.role == Role.CENSORED_TIME else each.role for each in columns]
    groups: list[dict[str | None, Column]] = []
    for role, column in zip(roles, columns, strict=True):
        if roles.count(role) > 1 and is_used(column):
            if not groups or role in groups[-1]:
                groups.append({})
            groups[-1][role] = column
    return [list(each.values()) for each in groups if each.keys() & _RESULTS]


@dataclass
class Table:
    """A block of a sheet, as records.

    A record has the block's titles and a row's cells. Where columns repeat, each group of them
    makes its own record, which also has the cells that the labelled rows hold above that group.
    """

    sheet: Sheet
    block: Block
    notes: list[str] = field(default_factory=list)
    value_unit: str = ""

    def has(self, *roles: str) -> bool:
        """Return whether the block has every one of these roles."""
        return set(roles) <= {each.role for each in self.block.parts}

    def place(self, line: int, part: Part | None = None) -> str:
        """Return the sheet, row and column in words, for a message."""
        if isinstance(part, Title):
            return self.sheet.place(part.place)
        row = row_name(line, across=self.block.across)
        if isinstance(part, Column):
            return self.sheet.place(f"{row}, {column_name(part, across=self.block.across)}")
        return self.sheet.place(row)

    def note_value_unit(self, unit: str) -> None:
        """Record a measured value's unit, and refuse one that differs from an earlier one."""
        if unit != (self.value_unit or unit):
            raise DataError(
                f"Its unit is “{unit[:20]}”, and an earlier value's is “{self.value_unit[:20]}”."
            )
        self.value_unit = unit

    @cached_property
    def first_row(self) -> Row:
        """The first record, which holds what an export repeats in every row."""
        if row := next(self.rows(), None):
            return row
        header = min(self.block.header_rows, default=self.block.first_row)
        raise DataError(f"{self.place(header)} names the columns, but no data follows.")

    def read_each(self, read_row: Callable[[Row], _Record]) -> list[_Record]:
        """Return what `read_row` makes of every record, or raise all their problems together."""
        return read_all(self.rows(), read_row)

    def rows(self) -> Iterator[Row]:
        """Yield the records, row by row."""
        of_sets = [x for x in self.block.titles if is_used(x) and x.temperature_c is not None]
        for row in self._records():
            if of_sets:
                self._add_values_of_set(row, of_sets)
            yield row

    def _add_values_of_set(self, row: Row, titles: Sequence[Title]) -> None:
        temperature_c = row.number(Role.TEMPERATURE, limits.OVEN_RANGE)
        for title in titles:
            if abs((title.temperature_c or 0) - temperature_c) < _SAME_SET_K:
                row.cells[title.role or ""] = (title, title.value)
        if self.has(Role.CYCLE_LENGTH) and Role.CYCLE_LENGTH not in row.cells:
            lacking = f"Nothing gives the cycle length at {celsius(temperature_c)}."
            raise DataError(self.sheet.note(lacking))

    def _records(self) -> Iterator[Row]:
        block = self.block
        groups = column_groups(block.columns)
        shared = [x for x in block.columns if is_used(x) and not any(x in g for g in groups)]
        keys = self._keys(groups)
        for line, cells in self._data():
            common = {x.role or "": (x, cells[x.index]) for x in shared}
            if not groups:
                yield Row(self, line, keys[0] | common)
            for number, group in enumerate(groups):
                if any(
                    x.role == Role.MARK or cells[x.index] not in BLANKS for x in _results(group)
                ):
                    own = {x.role or "": (x, cells[x.index]) for x in group}
                    yield Row(self, line, keys[number] | common | own, number)

    def _lines(self) -> Iterable[Line]:
        if not self.block.across:
            return self.sheet.lines()
        numbers = {each.index + 1 for each in self.block.columns}
        return transposed([line for line in self.sheet.lines() if line[0] in numbers])

    def _data(self) -> Iterator[Line]:
        block = self.block
        labelled = {each.number for each in block.rows if each.role != Role.DATA}
        indexes = [each.index for each in block.columns]
        width = max(indexes) + 1
        above: dict[int, Cell] = {each.index: "" for each in block.columns if each.filled_down}
        for line, cells in self._lines():
            if line > block.last_row:
                break
            if line < block.first_row or line in labelled:
                continue
            padded = [*cells, *[""] * (width - len(cells))]
            if any(padded[n] != "" for n in indexes):
                for n in above:
                    padded[n] = above[n] = above[n] if padded[n] == "" else padded[n]
                yield line, padded

    def _keys(self, groups: list[list[Column]]) -> list[CellsByRole]:
        """Return what the titles and the labelled rows say of each group of columns."""
        of_block = (x for x in self.block.titles if is_used(x) and x.temperature_c is None)
        titles: CellsByRole = {x.role or "": (x, x.value) for x in of_block}
        used = [each for each in self.block.columns if is_used(each)]
        keys = [dict(titles) for _ in groups or [used]]
        rows = {each.number: each for each in self.block.rows if is_used(each)}
        for line, cells in self._lines() if rows else ():
            if row := rows.get(line):
                for found, group in zip(keys, groups or [used[::-1]], strict=True):
                    found[row.role or ""] = self._key_cell(row, cells, group)
        return keys

    def _key_cell(
        self, row: LabelledRow, cells: Sequence[Cell], group: list[Column]
    ) -> tuple[Part, Cell]:
        indexes = [each.index for each in group]
        if row.role in {Role.TEMPERATURE, Role.VOLTAGE, Role.SET}:
            # A merged cell has its text in its first column.
            indexes += range(min(indexes, default=0) - 1, -1, -1)
        index = next((n for n in indexes if cell_at(cells, n) != ""), min(indexes, default=0))
        column = column_name(Column(index=index), across=self.block.across)
        part = Title(
            role=row.role,
            unit=row.unit,
            decimal=row.decimal,
            value="",
            place=f"{row_name(row.number, across=self.block.across)}, {column}",
        )
        return part, _number_in(cell_at(cells, index), row.role or "")


def read_all(items: Iterable[_Item], read: Callable[[_Item], _Record]) -> list[_Record]:
    """Return what `read` makes of each item, or raise a `DataError` with all their problems."""
    records = []
    problems: list[Problem] = []
    for item in items:
        try:
            records.append(read(item))
        except DataError as error:
            problems += error.details
    raise_problems(problems)
    return records


def raise_problems(problems: Sequence[str | Problem]) -> None:
    """Raise a `DataError` with the first 20 different problems, if there are any."""
    problems = list(dict.fromkeys(problems))
    if len(problems) > MAX_PROBLEMS:
        raise DataError(*problems[:MAX_PROBLEMS], f"… and {len(problems) - MAX_PROBLEMS} more.")
    if problems:
        raise DataError(*problems)


def _results(group: list[Column]) -> list[Column]:
    """Return the columns that show whether a group has a record, as a printed number does not."""
    return [each for each in group if each.role in _RESULTS]


def _number_in(cell: Cell, role: str) -> Cell:
    """Return the number of a header such as "C200" or "Cycle 3", with any unit that is certain."""
    if role not in {*UNITS, Role.CYCLE, Role.SPECIMENS} or isinstance(cell, float):
        return cell
    known = UNITS.get(role, ())
    is_quantity = (written := QUANTITY.fullmatch(cell)) and units.unit_alone(written[2], known)
    if role != Role.TEMPERATURE and known and (is_quantity or (written and not written[2])):
        return cell
    if CLOCK_DURATION.fullmatch(cell) or not (found := quantity_of(cell, known)):
        return cell
    certain = found.has_degree_sign if role == Role.TEMPERATURE else found.unit in known
    return f"{found.digits} {found.unit}" if certain else found.digits
