"""What cycle logs and bench sheets share: a set's cycles, with their hours and test dates."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from endurance import limits
from endurance.files.cells import BLANKS, Row
from endurance.files.roles import Role
from endurance.files.table import Table, read_all
from endurance.files.timestamps import as_datetime
from endurance.lives import Cycle
from endurance.wording import celsius


def rows_by_set(table: Table) -> dict[tuple[float, str], list[Row]]:
    """Return the records of each temperature and set name, in the order of the file."""

    def with_key(row: Row) -> tuple[tuple[float, str], Row]:
        return (row.number(Role.TEMPERATURE, limits.AGEING_TEMPERATURE), row.text(Role.SET)), row

    found = defaultdict(list)
    for key, row in table.read_each(with_key):
        found[key].append(row)
    return found


def cycles_of(table: Table, rows: Sequence[Row], failed: Sequence[Sequence[int]]) -> list[Cycle]:
    """Return a set's cycles, from a record of each and the positions that failed in each."""
    hours = read_all(rows, _hours)
    if table.block.cycle_hours == "total" and table.has(Role.TIME):
        hours = [round(b - a, 9) for a, b in zip([0, *hours], hours, strict=False)]
    cycles = [
        Cycle(
            hours=row.checked(Role.TIME, h, limits.CYCLE_HOURS),
            failed=tuple(positions),
            room_temperature_c=row.optional("room_temperature_c", limits.ROOM_TEMPERATURE),
            oven_temperature_c=row.optional("oven_temperature_c", limits.AGEING_TEMPERATURE),
            note=row.text(Role.NOTE),
            tested_at=None if row.text(Role.DATE) in BLANKS else row.moment(Role.DATE),
        )
        for row, h, positions in zip(rows, hours, failed, strict=True)
    ]
    if _dates_fit(cycles):
        return cycles
    temperature = celsius(rows[0].number(Role.TEMPERATURE, limits.AGEING_TEMPERATURE))
    table.notes.append(f"The dates at {temperature} leave too few hours, and are not kept.")
    return [replace(each, tested_at=None) for each in cycles]


def _hours(row: Row) -> float:
    for role in (Role.TIME, Role.CYCLE_LENGTH):
        if role in row.cells:
            return row.number(role, limits.LIFE_HOURS)
    return row.hours_between_dates(limits.CYCLE_HOURS)


def _dates_fit(cycles: Sequence[Cycle]) -> bool:
    """Return whether each test can have come after the one before, with its hours between."""
    earliest = None
    for cycle in cycles:
        earliest = earliest and earliest + timedelta(hours=cycle.hours)
        if cycle.tested_at:
            first, last = _period(cycle.tested_at)
            if earliest and earliest > last:
                return False
            earliest = max(earliest or first, first)
    return True


def _period(tested_at: datetime | date) -> tuple[datetime, datetime]:
    first = as_datetime(tested_at).replace(tzinfo=None)
    # An hour allows for a change of the clocks.
    return first, first + timedelta(hours=1 if isinstance(tested_at, datetime) else 25)
