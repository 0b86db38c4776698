"""Applying a layout to an oven's log: one channel's readings, row by row. Nothing here guesses."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from itertools import takewhile

from endurance import limits
from endurance.errors import DataError, Problem
from endurance.files import units, vocabulary
from endurance.files.cells import parse_value
from endurance.files.layout import Block, Column, column_name
from endurance.files.oven_log.clock import LogClock
from endurance.files.roles import Role
from endurance.files.sheets import Cell, Sheet, cell_at, text_of
from endurance.files.table import raise_problems

Reading = tuple[int, float]
"""Seconds since 1970, and °C."""

# What instruments write for an open or overranged thermocouple, within the range of real ovens.
_NO_READING = (-99.99, -99.9, -99, -88.8, 888.8, 888.88, 999, 999.9, 1023.75, 1370, 1372, 1999.9)
_MOST_PROBLEMS = 10_000


@dataclass
class Tally:
    """What the reading of a log has met besides its readings."""

    gaps: int = 0
    """The rows with no temperature: open-thermocouple marks, events and remarks."""


def column_after(columns: Sequence[Column], channel: Column, role: Role) -> Column | None:
    """Return a channel's column of units or qualities: the next to its right, or else the first."""
    found = [each for each in columns if each.role == role]
    return next((each for each in found if each.index > channel.index), next(iter(found), None))


class LogReader:
    """The readings of one channel in one sheet."""

    def __init__(self, sheet: Sheet, block: Block, channel: str, zone: tzinfo) -> None:
        self.sheet = sheet
        self.block = block
        self.channel = channel
        by_role = {each.role: each for each in reversed(block.columns)}
        sensors = [each for each in block.columns if each.role == Role.TEMPERATURE]
        self.names = by_role.get(Role.CHANNEL) if len(sensors) == 1 else None
        if not (found := [each for each in sensors if self.names or each.letter == channel]):
            raise DataError(sheet.note("The layout does not say which channel is the oven's."))
        self.column = found[0]
        self.clock = LogClock(block, zone, self.column)
        self.units = (
            None if self.column.stated else column_after(block.columns, self.column, Role.UNIT)
        )
        self.quality = column_after(block.columns, self.column, Role.QUALITY)
        self.no_reading = {units.converted(each, self.column.unit) for each in _NO_READING}
        if self.column.marks.get("0") == "no":
            self.no_reading.add(units.converted(0, self.column.unit))

    def readings(self, tally: Tally) -> Iterator[Reading]:
        """Yield each reading, then raise the problems of all faulty rows together."""
        block = self.block
        problems: list[Problem] = []
        head = takewhile(lambda line: line[0] < block.first_row, self.sheet.lines())
        header = [cells for number, cells in head if number in block.header_rows]
        for number, cells in self.sheet.lines():
            if not block.first_row <= number <= block.last_row or cells in header:
                continue
            if self.names and text_of(cell_at(cells, self.names.index)) != self.channel:
                continue
            try:
                if reading := self._reading(number, cells):
                    yield reading
                else:
                    tally.gaps += 1
                    self.clock.pass_over(cells)
            except DataError as error:
                problems += error.details
            if len(problems) > _MOST_PROBLEMS:
                break
        raise_problems(problems)

    def _problem(self, number: int, column: Column, message: object) -> DataError:
        place = self.sheet.place(f"row {number}, {column_name(column, across=False)}")
        return DataError(f"{place}: {message}")

    def _reading(self, number: int, cells: Sequence[Cell]) -> Reading | None:
        if (value_c := self._temperature(number, cells)) is None:
            return None
        try:
            return round(self.clock.seconds(cells)), value_c
        except DataError as error:
            # A row of means has a number under the channel, and a word in place of a time.
            has_time = re.search(r"\d", text_of(cell_at(cells, self.clock.column.index)))
            if not has_time and any(text_of(cell)[:1].isalpha() for cell in cells):
                return None
            raise self._problem(number, self.clock.column, error) from None

    def _temperature(self, number: int, cells: Sequence[Cell]) -> float | None:
        column = self.column
        cell = cell_at(cells, column.index)
        if self.quality and _is_bad(text_of(cell_at(cells, self.quality.index))):
            return None
        if self.units:
            spelled = text_of(cell_at(cells, self.units.index))
            if not (unit := units.unit_alone(spelled, units.TEMPERATURE)):
                return None
            column = column if unit == column.unit else replace(column, unit=unit)
        try:
            value_c = parse_value(cell, column)
        except DataError:
            is_header = not any(text_of(each)[:1].isdigit() for each in cells)
            if is_header and units.unit_in(text_of(cell), units.TEMPERATURE):
                message = "The log goes on under another header. Give each part a file of its own."
                raise self._problem(number, column, message) from None
            return None
        is_possible = limits.OVEN_RANGE.low <= value_c <= limits.OVEN_RANGE.high
        return value_c if is_possible and value_c not in self.no_reading else None


def _is_bad(quality: str) -> bool:
    # The qualities of OPC, which most process recorders export, begin with their class.
    return quality[:3].lower() == "bad" or "invalid" in vocabulary.concepts(quality)
