"""A cycle log: a row for each cycle of each set, with its hours and its count of failures."""

from collections import defaultdict
from dataclasses import dataclass, replace

from endurance import limits
from endurance.errors import DataError
from endurance.files.table import Row, Table, refuse
from endurance.lives import AgedSet, Cycle
from endurance.wording import celsius

COLUMNS = ("temperature_c", "specimens", "cycle", "hours", "failed")

_FAILURES = limits.Limit("The number of failures", 0, limits.SPECIMENS.high)


@dataclass(frozen=True)
class _Entry:
    row: Row
    temperature_c: float
    specimens: int
    number: int
    hours: float
    failed: int


def read(table: Table) -> list[AgedSet]:
    table.allow_only([*COLUMNS, "set", "note"])
    by_set: dict[tuple[float, str], list[_Entry]] = defaultdict(list)
    for entry in table.read_each(_entry):
        by_set[entry.temperature_c, entry.row.cells.get("set", "")].append(entry)
    sets, problems = [], list[str]()
    for _, entries in sorted(by_set.items()):
        try:
            sets.append(_aged_set(sorted(entries, key=lambda entry: entry.number)))
        except DataError as error:
            problems += error.problems
    refuse(problems)
    return sets


def _entry(row: Row) -> _Entry:
    return _Entry(
        row=row,
        temperature_c=row.number("temperature_c", limits.AGEING_TEMPERATURE),
        specimens=row.whole_number("specimens", limits.SPECIMENS),
        number=row.whole_number("cycle", limits.CYCLE_NUMBER),
        hours=row.number("hours", limits.CYCLE_HOURS),
        failed=row.whole_number("failed", _FAILURES),
    )


def _aged_set(entries: list[_Entry]) -> AgedSet:
    first = entries[0]
    cycles: list[Cycle] = []
    failed = 0
    for expected, entry in enumerate(entries, start=1):
        _check(entry, expected, specimens=first.specimens, failed_before=failed)
        positions = tuple(range(failed + 1, failed + entry.failed + 1))
        cycles.append(Cycle(hours=entry.hours, failed=positions))
        failed += entry.failed
    aged = AgedSet.from_cycles(
        temperature_c=first.temperature_c, specimens=first.specimens, cycles=cycles
    )
    # The log only counts failures, so the positions above are made up and must not be reported.
    lives = tuple(replace(life, position=None) for life in aged.lives)
    return replace(aged, lives=lives)


def _check(entry: _Entry, expected: int, *, specimens: int, failed_before: int) -> None:
    at = celsius(entry.temperature_c)
    if entry.number < expected:
        column = "cycle"
        message = (
            f"{at} has cycle {entry.number} twice. "
            "If two sets share a temperature, tell them apart in a column named set."
        )
    elif entry.number > expected:
        column, message = "cycle", f"{at} has no cycle {expected}."
    elif entry.specimens != specimens:
        column = "specimens"
        message = f"{at} began with {specimens} specimens. Give that number in each of its rows."
    elif failed_before + entry.failed > specimens:
        column = "failed"
        message = (
            f"{at} has {specimens - failed_before} survivors, so {entry.failed} cannot fail. "
            "Give each cycle's own failures, not a running total."
        )
    else:
        return
    raise DataError(entry.row.problem(column, message))
