"""An oven's log: a row for each reading, with its time and temperature."""

from collections.abc import Iterator
from datetime import datetime, tzinfo
from pathlib import Path

from endurance import limits
from endurance.errors import DataError
from endurance.files.table import Row, read_table

COLUMNS = ("time", "temperature_c")


def read_log(path: Path, zone: tzinfo) -> Iterator[tuple[int, float]]:
    """Seconds since 1970, and °C. Times without an offset are those of `zone`."""
    table = read_table(path)
    if not table.has(COLUMNS):
        raise DataError(
            f"The first row names the columns {', '.join(table.columns)[:200]}. "
            f"An oven's log needs {' and '.join(COLUMNS)}."
        )
    previous_s = 0.0

    def reading(row: Row) -> tuple[int, float]:
        nonlocal previous_s
        previous_s = _seconds(row, zone, previous_s)
        return round(previous_s), row.number("temperature_c", limits.OVEN_RANGE)

    return table.stream(reading)


def _seconds(row: Row, zone: tzinfo, previous_s: float) -> float:
    try:
        moment = datetime.fromisoformat(row.cells["time"])
    except ValueError:
        message = f"“{row.cells['time'][:40]}” is not a time like 2030-01-31 14:05."
        raise DataError(row.problem("time", message)) from None
    if moment.tzinfo:
        return moment.timestamp()
    first, second = (moment.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1))
    if first > second:
        raise DataError(
            row.problem(
                "time", "The clocks skipped that time. Does the logger keep to another time zone?"
            )
        )
    # The hour that comes twice in autumn is told apart by the order of the rows.
    return second if first <= previous_s < second else first
