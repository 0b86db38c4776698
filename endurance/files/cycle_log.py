"""A cycle log: a row for each cycle of each set, with its hours and its failures."""

import re
import unicodedata
from dataclasses import replace

from endurance import limits
from endurance.files.cells import BLANKS, Row
from endurance.files.contents import DataFile, FileKind
from endurance.files.cycles import cycles_of, rows_by_set
from endurance.files.life_table import single_point_role, size_of_set
from endurance.files.roles import Role
from endurance.files.table import Table, read_all
from endurance.lives import AgedSet
from endurance.wording import celsius

_FAILURES = limits.Limit("The number of failures", 0, limits.SPECIMENS.high)
_SURVIVORS = limits.Limit("The number of survivors", 0, limits.SPECIMENS.high)
# An export uses cycle 0 for the state before the first.
_NUMBER = limits.Limit("A cycle number", 0, limits.CYCLE_NUMBER.high)


def read(table: Table) -> DataFile:
    """Read a cycle log as one set for each temperature and set name."""
    logs = sorted(rows_by_set(table).items())
    sets = read_all(logs, lambda each: _aged_set(table, each[0][0], each[1]))
    return DataFile(kind=FileKind.CYCLE_LOG, sets=sets)


def _aged_set(table: Table, temperature_c: float, rows: list[Row]) -> AgedSet:
    numbered = _numbered(table, rows, celsius(temperature_c))
    first = numbered[0][1]
    tests = [row for number, row in numbered if number]
    size = size_of_set(first) or _first_count(first)
    named = any(row.text(Role.FAILED_POSITIONS) for row in tests)
    failed: list[tuple[int, ...]] = []
    for row in tests:
        before = sum(map(len, failed))
        _check_count(row, celsius(temperature_c), size, before)
        count = _failures(row, size, before)
        made_up = tuple(range(before + 1, before + count + 1))
        failed.append(_positions(row, Role.FAILED_POSITIONS) if named else made_up)
        if len(failed[-1]) != count:
            raise row.problem(Role.FAILED, f"{len(failed[-1])} failed positions are listed.")
        if before + count > size:
            raise row.problem(
                Role.FAILED,
                f"{celsius(temperature_c)} has {size - before} survivors, so {count} cannot "
                "fail. Give each cycle's own failures, not a running total.",
            )
    withdrawn = {x: n for n, row in numbered for x in _positions(row, "withdrawn_positions")}
    specimen_set = AgedSet.from_cycles(
        temperature_c=temperature_c,
        specimens=size,
        cycles=cycles_of(table, tests, failed),
        withdrawn_after=withdrawn,
    )
    # Where the log only counts failures, the positions above are made up and must not be reported.
    lives = (life if named else replace(life, position=None) for life in specimen_set.lives)
    return replace(
        specimen_set,
        lives=tuple(lives),
        exclusion_reason=first.remark("excluded"),
        withdrawal_reason=first.text("withdrawal_reason"),
        label=single_point_role(first.text(Role.SET)),
        added_later=first.flag("added_later"),
        next_cycle_h=first.optional("next_cycle_h", limits.CYCLE_HOURS),
    )


def _first_count(first: Row) -> int:
    if Role.COUNT in first.cells:
        return first.whole_number(Role.COUNT, limits.SPECIMENS)
    failed = first.whole_number(Role.FAILED, _FAILURES) if first.text(Role.FAILED) else 0
    return first.whole_number(Role.REMAINING, _SURVIVORS) + failed


def _numbered(table: Table, rows: list[Row], temperature: str) -> list[tuple[int, Row]]:
    """Return the rows in the order of their cycles, which is the file's if it numbers none."""
    if not table.has(Role.CYCLE):
        return list(enumerate(rows, start=1))
    numbers = read_all(rows, lambda row: row.whole_number(Role.CYCLE, _NUMBER))
    numbered = sorted(zip(numbers, rows, strict=True), key=lambda each: each[0])
    for number, row in numbered:
        is_idle = row.text(Role.TIME) in {*BLANKS, "0"} and row.text(Role.FAILED) in {*BLANKS, "0"}
        if not number and not is_idle:
            row.checked(Role.CYCLE, 0.0, limits.CYCLE_NUMBER)
    for expected, (number, row) in enumerate((x for x in numbered if x[0]), start=1):
        if number < expected:
            raise row.problem(
                Role.CYCLE,
                f"{temperature} has cycle {number} twice. "
                "If two sets share a temperature, tell them apart in a column named set.",
            )
        if number > expected:
            raise row.problem(Role.CYCLE, f"{temperature} has no cycle {expected}.")
    return numbered


def _check_count(row: Row, temperature: str, size: int, failed_before: int) -> None:
    if Role.COUNT not in row.cells:
        return
    if row.whole_number(Role.COUNT, _SURVIVORS) not in {size, size - failed_before}:
        raise row.problem(
            Role.COUNT,
            f"{temperature} began with {size} specimens, and {size - failed_before} went into "
            "this cycle. Give one of these numbers.",
        )


def _failures(row: Row, size: int, failed_before: int) -> int:
    """Return a cycle's own failures, from whichever columns count them, which must agree."""
    counts: dict[str, int] = {}
    if Role.FAILED in row.cells:
        is_none = row.meaning(Role.FAILED) == "no"
        counts[Role.FAILED] = 0 if is_none else row.whole_number(Role.FAILED, _FAILURES)
    if Role.TOTAL_FAILED in row.cells:
        counts[Role.TOTAL_FAILED] = row.whole_number(Role.TOTAL_FAILED, _FAILURES) - failed_before
    if Role.REMAINING in row.cells:
        left = row.whole_number(Role.REMAINING, _SURVIVORS)
        counts[Role.REMAINING] = size - failed_before - left
    count = next(iter(counts.values())) if counts else len(_positions(row, Role.FAILED_POSITIONS))
    for role, other in counts.items():
        if other != count or other < 0:
            raise row.problem(role, f"That does not follow from the {failed_before} failed before.")
    return count


def _positions(row: Row, role: str) -> tuple[int, ...]:
    text = unicodedata.normalize("NFKC", row.text(role))
    if text in {*BLANKS, "0"} or row.meaning(role) == "no":
        return ()
    positions: list[int] = []
    for each in re.findall(r"[^\s,;/+&#、]+", text):
        if not (run := re.fullmatch(r"(\d{1,3})(?:[-–](\d{1,3}))?", each)):
            raise row.problem(role, "List the positions with spaces between them.")
        positions += range(int(run[1]), int(run[2] or run[1]) + 1)
    return tuple(positions)
