"""The time of each row of a log, from whichever columns its layout names."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo

from endurance.errors import DataError
from endurance.files import units
from endurance.files.cells import parse_value
from endurance.files.layout import Block
from endurance.files.roles import Role
from endurance.files.sheets import Cell, cell_at, text_of
from endurance.files.timestamps import as_datetime, numeric_timestamp, parse_clock, parse_timestamp


class LogClock:
    """The rows' times, read in the file's order, which tells apart an hour that comes twice."""

    def __init__(self, block: Block, zone: tzinfo) -> None:
        self.block = block
        self.by_role = {each.role: each for each in reversed(block.columns)}
        offset = parse_clock(f"00:00 {block.offset}") if block.offset else None
        self.zone = (offset and offset.tzinfo) or zone
        timed = (Role.DATE, Role.DATE_PART, *((Role.ELAPSED, Role.CLOCK) if block.start else ()))
        if not (found := [self.by_role[each] for each in timed if each in self.by_role]):
            raise DataError("The layout does not say where the log's times are.")
        self.column = found[0]
        self.start = as_datetime(parse_timestamp(block.start or "1970-01-01", None))
        self.previous_s = 0.0
        self.is_falling = False

    def seconds(self, cells: Sequence[Cell]) -> float:
        """Return a row's time in seconds since 1970."""
        if self.column.role == Role.ELAPSED:
            hours = parse_value(cell_at(cells, self.column.index), self.column)
            return self.start.replace(tzinfo=self.start.tzinfo or self.zone).timestamp() + round(
                min(max(hours, -1e7), 1e7) * 3600, 3
            )
        if self.column.role == Role.DATE_PART:
            return self._in_zone(self._from_parts(cells))
        if self.column.role == Role.DATE:
            return self._in_zone(self._from_date(cells))
        # Without dates, a clock that goes far back has passed midnight.
        moment = self._at_clock(self.start, cells)
        if self.start.replace(tzinfo=None) - moment.replace(tzinfo=None) > timedelta(hours=2):
            moment += timedelta(days=1 if moment.year < 3000 else 0)
        self.start = moment
        return self._in_zone(moment)

    def _text(self, cells: Sequence[Cell], role: Role) -> str:
        column = self.by_role.get(role)
        return text_of(cell_at(cells, column.index)) if column else ""

    def _from_date(self, cells: Sequence[Cell]) -> datetime:
        text = self._text(cells, Role.DATE)
        has_clock = Role.CLOCK in self.by_role
        if not has_clock and Role.AM_PM in self.by_role:
            text = f"{text} {self._text(cells, Role.AM_PM)}"
        moment = numeric_timestamp(text) or as_datetime(parse_timestamp(text, self.block.dates))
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
        if not 1970 < moment.year < 3000:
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
