"""A cycle log: a row for each cycle of each set, with its hours and its count of failures."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from endurance import limits
from endurance.errors import DataError, Problem
from endurance.files import units
from endurance.files.cells import Row
from endurance.files.columns import Role
from endurance.files.contents import DataFile, FileKind
from endurance.files.life_table import single_point_role
from endurance.files.options import AmbiguityError
from endurance.files.table import Table, raise_problems
from endurance.lives import AgedSet, Cycle
from endurance.wording import celsius

_FAILURES = limits.Limit("The number of failures", 0, limits.SPECIMENS.high)
_NUMBER = limits.Limit("A cycle number", 0, limits.CYCLE_NUMBER.high)
_TOTAL_WORDS = {"total", "cumulative", "cum", "elapsed", "gesamt", "kumuliert", "cumul", "cumule"}


@dataclass(frozen=True)
class _Entry:
    row: Row
    temperature_c: float
    specimens: int
    number: int
    """The cycle's number. An export uses 0 for the state before the first cycle."""
    hours: float
    failed: int


def read(table: Table) -> DataFile:
    """Read a cycle log as one set for each temperature and set name."""
    if not table.has(Role.COUNT):
        raise DataError("A cycle log needs a column with the number of specimens in each set.")
    by_set: dict[tuple[float, str], list[_Entry]] = defaultdict(list)
    for entry in table.read_each(_entry):
        by_set[entry.temperature_c, entry.row.text(Role.SET)].append(entry)
    logs = [
        sorted(entries, key=lambda entry: entry.number) for _, entries in sorted(by_set.items())
    ]
    totals = are_totals(
        table, table.column(Role.TIME).name, [[e.hours for e in log if e.number] for log in logs]
    )
    if _counts_so_far(table, logs):
        table.note("The failures are read as totals so far, since their column says so.")
        logs = [
            [log[0], *(replace(b, failed=b.failed - a.failed) for a, b in pairwise(log))]
            for log in logs
        ]
    sets = []
    problems: list[str | Problem] = []
    for entries in logs:
        try:
            sets.append(_aged_set(entries, totals=totals))
        except DataError as error:
            problems += error.details
    raise_problems(problems)
    return DataFile(kind=FileKind.CYCLE_LOG, sets=sets)


def are_totals(table: Table, label: str, hours_of_sets: Sequence[Sequence[float]]) -> bool:
    """Return whether the hours are running totals, or ask if they could be read either way."""
    if table.options.cycle_hours:
        return table.options.cycle_hours == "total"
    if set(units.words(label)) & _TOTAL_WORDS:
        return True
    rising = all(a < b for hours in hours_of_sets for a, b in pairwise(hours))
    if (
        rising
        and any(len(hours) > 2 for hours in hours_of_sets)
        and not table.has("failed_positions")
    ):
        question = (
            "The hours rise from each cycle to the next. Are they each cycle's own, or totals?"
        )
        raise AmbiguityError(question, "cycle_hours", "each", "total")
    return False


def _counts_so_far(table: Table, logs: list[list[_Entry]]) -> bool:
    says_so = set(units.words(table.column(Role.FAILED).name)) & {*_TOTAL_WORDS, "far"}
    return bool(says_so) and all(a.failed <= b.failed for log in logs for a, b in pairwise(log))


def _entry(row: Row) -> _Entry:
    number = row.whole_number(
        Role.CYCLE, _NUMBER if "failed_positions" in row.cells else limits.CYCLE_NUMBER
    )
    return _Entry(
        row=row,
        temperature_c=row.number(Role.TEMPERATURE, limits.AGEING_TEMPERATURE),
        specimens=row.whole_number(Role.COUNT, limits.SPECIMENS),
        number=number,
        hours=row.number(Role.TIME, limits.LIFE_HOURS) if number else 0,
        failed=row.whole_number(Role.FAILED, _FAILURES),
    )


def _aged_set(entries: list[_Entry], *, totals: bool) -> AgedSet:
    first = entries[0]
    cycles = list[Cycle]()
    failed = 0
    so_far_h = 0.0
    named = any(entry.row.text("failed_positions") for entry in entries)
    for expected, entry in enumerate((e for e in entries if e.number), start=1):
        _check(entry, expected, specimens=first.specimens, failed_before=failed)
        row = entry.row
        hours = round(entry.hours - so_far_h, 9) if totals else entry.hours
        positions = (
            _positions(row, "failed_positions")
            if named
            else tuple(range(failed + 1, failed + entry.failed + 1))
        )
        if len(positions) != entry.failed:
            raise row.problem(Role.FAILED, f"{len(positions)} failed positions are listed.")
        cycles.append(
            Cycle(
                hours=row.checked(Role.TIME, hours, limits.CYCLE_HOURS),
                failed=positions,
                room_temperature_c=row.optional("room_temperature_c", limits.ROOM_TEMPERATURE),
                oven_temperature_c=row.optional("oven_temperature_c", limits.AGEING_TEMPERATURE),
                note=row.text(Role.NOTE),
            )
        )
        failed = failed + entry.failed
        so_far_h = entry.hours
    withdrawn = {
        position: e.number for e in entries for position in _positions(e.row, "withdrawn_positions")
    }
    specimen_set = AgedSet.from_cycles(
        temperature_c=first.temperature_c,
        specimens=first.specimens,
        cycles=cycles,
        withdrawn_after=withdrawn,
    )
    # Where the log only counts failures, the positions above are made up and must not be reported.
    lives = (
        specimen_set.lives
        if named
        else tuple(replace(life, position=None) for life in specimen_set.lives)
    )
    return replace(
        specimen_set,
        lives=lives,
        exclusion_reason=first.row.text("excluded"),
        withdrawal_reason=first.row.text("withdrawal_reason"),
        label=single_point_role(first.row.text(Role.SET)),
        added_later=first.row.flag("added_later"),
        next_cycle_h=first.row.optional("next_cycle_h", limits.CYCLE_HOURS),
    )


def _positions(row: Row, role: str) -> tuple[int, ...]:
    listed = row.text(role).replace(",", " ").split()
    if not all(each.isdecimal() and len(each) < 5 for each in listed):
        raise row.problem(role, "List the positions with spaces between them.")
    return tuple(map(int, listed))


def _check(entry: _Entry, expected: int, *, specimens: int, failed_before: int) -> None:
    temperature = celsius(entry.temperature_c)
    row = entry.row
    if entry.number < expected:
        raise row.problem(
            Role.CYCLE,
            f"{temperature} has cycle {entry.number} twice. "
            "If two sets share a temperature, tell them apart in a column named set.",
        )
    if entry.number > expected:
        raise row.problem(Role.CYCLE, f"{temperature} has no cycle {expected}.")
    if entry.specimens != specimens:
        raise row.problem(
            Role.COUNT,
            f"{temperature} began with {specimens} specimens. "
            "Give that number in each of its rows.",
        )
    if failed_before + entry.failed > specimens:
        raise row.problem(
            Role.FAILED,
            f"{temperature} has {specimens - failed_before} survivors, so {entry.failed} cannot "
            "fail. Give each cycle's own failures, not a running total.",
        )
