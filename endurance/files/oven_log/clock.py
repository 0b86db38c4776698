"""The time of each row of a log, from whichever columns its layout names."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta, tzinfo

from endurance.errors import DataError
from endurance.files import units
from endurance.files.cells import parse_value
from endurance.files.layout import Block, Column
from endurance.files.oven_log.zones import zone_in, zone_named
from endurance.files.roles import Role
from endurance.files.sheets import Cell, cell_at, text_of
from endurance.files.timestamps import (
    as_datetime,
    compact_timestamp,
    numeric_timestamp,
    parse_clock,
    parse_timestamp,
)

_LAST_YEAR = 2200
# A clock that goes back further than at the end of summer time has passed midnight.
_LONGEST_STEP_BACK = timedelta(hours=2)


def own_columns(columns: Sequence[Column], channel: Column) -> dict[str | None, Column]:
    """Return a channel's column for each role: the nearest to its left, or else the first."""
    left = [each for each in columns if each.index < channel.index]
    return {each.role: each for each in (*reversed(columns), *left)}


class LogClock:
    """The rows' times, read in the file's order, which tells apart an hour that comes twice."""

    def __init__(self, block: Block, zone: tzinfo, channel: Column) -> None:
        self.block = block
        self.by_role = own_columns(block.columns, channel)
        self.zone = self.usual_zone = zone_named(block.offset, zone) if block.offset else zone
        timed = (Role.DATE, Role.DATE_PART, *((Role.ELAPSED, Role.CLOCK) if block.start else ()))
        if not (found := [self.by_role[each] for each in timed if each in self.by_role]):
            raise DataError("The layout does not say where the log's times are.")
        self.column = found[0]
        self.start = as_datetime(parse_timestamp(block.start or "1970-01-01", None))
        self.previous_s = 0.0
        self.is_falling = False

    def seconds(self, cells: Sequence[Cell]) -> float:
        """Return a row's time in seconds since 1970."""
        if Role.OFFSET in self.by_role:
            name = zone_in(self._text(cells, Role.OFFSET))
            self.zone = zone_named(name, self.usual_zone) if name else self.usual_zone
        if self.column.role == Role.ELAPSED:
            hours = parse_value(cell_at(cells, self.column.index), self.column)
            return self.start.replace(tzinfo=self.start.tzinfo or self.zone).timestamp() + round(
                min(max(hours, -1e7), 1e7) * 3600, 3
            )
        if self.column.role == Role.DATE_PART:
            return self._in_zone(self._from_parts(cells))
        if self.column.role == Role.DATE and not self.column.filled_down:
            return self._in_zone(self._from_date(cells))
        has_date = self.column.role == Role.DATE and self._text(cells, Role.DATE)
        moment = self._from_date(cells) if has_date else self._at_clock(self.start, cells)
        back = self.start.replace(tzinfo=None) - moment.replace(tzinfo=None)
        if not has_date and back > _LONGEST_STEP_BACK and moment.year < _LAST_YEAR:
            moment += timedelta(days=1)
        self.start = moment
        return self._in_zone(moment)

    def pass_over(self, cells: Sequence[Cell]) -> None:
        """Take note of a row that has no reading, since later rows may rely on its date."""
        if self.column.filled_down:
            with suppress(DataError):
                self.seconds(cells)

    def _text(self, cells: Sequence[Cell], role: Role) -> str:
        column = self.by_role.get(role)
        return text_of(cell_at(cells, column.index)) if column else ""

    def _from_date(self, cells: Sequence[Cell]) -> datetime:
        text = self._text(cells, Role.DATE)
        has_clock = Role.CLOCK in self.by_role
        if not has_clock and Role.AM_PM in self.by_role:
            text = f"{text} {self._text(cells, Role.AM_PM)}"
        numeric = compact_timestamp(text) if self.block.dates == "year-first" else None
        numeric = numeric or numeric_timestamp(text)
        moment = numeric or as_datetime(parse_timestamp(text, self.block.dates))
        return self._at_clock(moment, cells) if has_clock else moment

    def _from_parts(self, cells: Sequence[Cell]) -> datetime:
        parts = {
            x.unit: text_of(cell_at(cells, x.index))
            for x in self.block.columns
            if x.role == Role.DATE_PART
        }
        year, month, day, hour, minute, second = (parts.get(each, "0") for each in units.DATE_PARTS)
        text = f"{year}-{month}-{day} {hour}:{minute}:{second}"
        return as_datetime(parse_timestamp(text, "year-first"))

    def _at_clock(self, day: datetime, cells: Sequence[Cell]) -> datetime:
        text = self._text(cells, Role.CLOCK)
        if not text or (clock := parse_clock(text, self._text(cells, Role.AM_PM))) is None:
            raise DataError(f"{text[:40]!r} is not a time of day like 14:05.")
        return datetime.combine(day, clock)

    def _in_zone(self, moment: datetime) -> float:
        if not 1970 < moment.year < _LAST_YEAR:
            raise DataError(f"The year {moment.year} cannot be right.")
        if moment.tzinfo:
            return moment.timestamp()
        first, second = (moment.replace(tzinfo=self.zone, fold=x).timestamp() for x in (0, 1))
        if first > second:
            raise DataError(
                "The clocks skipped that time. Does the logger keep to another time zone?"
            )
        if first == second:
            self.is_falling = first < self.previous_s
        is_second = (
            second < self.previous_s if self.is_falling else first <= self.previous_s < second
        )
        self.previous_s = second if is_second else first
        return self.previous_s
