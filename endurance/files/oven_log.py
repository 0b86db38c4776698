"""An oven's log: a row for each reading, with its time and temperature."""

from collections.abc import Iterator
from datetime import datetime, tzinfo
from functools import cached_property
from pathlib import Path

from endurance import limits
from endurance.errors import DataError
from endurance.files import find_tables, units
from endurance.files.cells import Row
from endurance.files.columns import Role
from endurance.files.layout import open_sheets, resolve_duplicate_columns
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.sheets import read_bytes
from endurance.files.table import Table
from endurance.files.timestamps import DateOrderUnknownError, date_order_of, parse_timestamp

_SET_POINT = {"set", "setpoint", "sp", "soll", "sollwert", "consigne", "target"}


def read_log(
    path: Path, zone: tzinfo, options: ReadOptions | None = None
) -> Iterator[tuple[int, float]]:
    """Yield each reading of an oven's log as seconds since 1970 and °C.

    Times without an offset are taken to be those of `zone`.
    """
    tables = find_tables(open_sheets(read_bytes(path)), options or ReadOptions())
    if not (logs := [table for table in tables if _is_log(table)]):
        names = ", ".join(column.name for column in tables[0].columns)
        raise DataError(
            f"The columns are {names[:200]!r}. An oven's log needs a time and a temperature."
        )
    for table in logs:
        yield from table.stream(_Reader(table, zone).reading)


def _is_log(table: Table) -> bool:
    for column in list(table.columns):
        if column.role == "oven_temperature_c":
            table.set_role(column, Role.TEMPERATURE)
        elif set(units.words(column.name)) & _SET_POINT and not column.stated:
            table.set_role(column, Role.IGNORE)
    if table.has(Role.TIME) and not table.has(Role.DATE):
        table.set_role(table.column(Role.TIME), Role.DATE)
    resolve_duplicate_columns(table)
    return table.has(Role.DATE, Role.TEMPERATURE)


class _Reader:
    def __init__(self, table: Table, zone: tzinfo) -> None:
        self.table = table
        self.zone = zone
        self.previous_s = 0.0

    def reading(self, row: Row) -> tuple[int, float]:
        self.previous_s = self._seconds(row)
        return round(self.previous_s), row.number(Role.TEMPERATURE, limits.OVEN_RANGE)

    @cached_property
    def order(self) -> str | None:
        if self.table.options.dates:
            return self.table.options.dates
        shown = set(map(date_order_of, self.table.sample(self.table.column(Role.DATE), None))) - {
            None
        }
        return shown.pop() if len(shown) == 1 else None

    def _timestamp(self, row: Row) -> datetime:
        text = row.text(Role.DATE)
        if ":" in row.text(Role.TIME):
            text = f"{text.removesuffix('T00:00:00')} {row.text(Role.TIME)}"
        try:
            return parse_timestamp(text, None if text[:4].isdecimal() else self.order)
        except DateOrderUnknownError:
            question = (
                f"{self.table.place(row.line)}: in {text[:40]!r}, does the day or the month come "
                "first?"
            )
            raise AmbiguityError(question, "dates", "day-first", "month-first") from None
        except DataError as error:
            raise row.problem(Role.DATE, str(error)) from None

    def _seconds(self, row: Row) -> float:
        if not 1970 < (timestamp := self._timestamp(row)).year < 3000:
            raise row.problem(Role.DATE, f"The year {timestamp.year} cannot be right.")
        if timestamp.tzinfo:
            return timestamp.timestamp()
        first, second = (
            timestamp.replace(tzinfo=self.zone, fold=fold).timestamp() for fold in (0, 1)
        )
        if first > second:
            raise row.problem(
                Role.DATE,
                "The clocks skipped that time. Does the logger keep to another time zone?",
            )
        # The hour that comes twice in autumn is told apart by the order of the rows.
        return second if first <= self.previous_s < second else first
