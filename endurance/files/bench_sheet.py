"""A bench sheet: a pass or fail mark for each specimen and cycle, whichever way they run."""

from collections import defaultdict
from dataclasses import replace

from endurance import limits
from endurance.files.cells import BLANKS, Row
from endurance.files.contents import DataFile, FileKind
from endurance.files.cycles import cycles_of, rows_by_set
from endurance.files.life_table import single_point_role
from endurance.files.roles import Role
from endurance.files.table import Table, column_groups, read_all
from endurance.lives import AgedSet

_Marks = dict[int, Row]
"""A specimen's records, by the numbers of their cycles."""


def read(table: Table) -> DataFile:
    """Read a bench sheet as one set for each temperature and set name."""
    sets = read_all(rows_by_set(table).items(), lambda each: _aged_set(table, *each[0], each[1]))
    return DataFile(kind=FileKind.CYCLE_LOG, sets=sets)


def _aged_set(table: Table, temperature_c: float, label: str, rows: list[Row]) -> AgedSet:
    specimens = _specimens(table, rows)
    marked = {n for marks in specimens for n, row in marks.items() if _is_marked(row)}
    by_cycle = {n: row for marks in specimens for n, row in marks.items()}
    cycles_run = max(marked, default=0)
    if missing := set(range(1, cycles_run)) - by_cycle.keys():
        raise rows[0].problem(Role.CYCLE, f"The sheet has no cycle {min(missing)}.")
    outcomes = read_all(specimens, lambda marks: _outcome(marks, cycles_run))
    ended = list(enumerate(outcomes, start=1))
    numbers = range(1, cycles_run + 1)
    failed = [[position for position, outcome in ended if outcome == (n, True)] for n in numbers]
    specimen_set = AgedSet.from_cycles(
        temperature_c=temperature_c,
        specimens=len(specimens),
        cycles=cycles_of(table, [by_cycle[n] for n in numbers], failed),
        withdrawn_after={position: n - 1 for position, (n, fails) in ended if n and not fails},
    )
    return replace(specimen_set, label=single_point_role(label))


def _specimens(table: Table, rows: list[Row]) -> list[_Marks]:
    if not column_groups(table.block.columns) and table.has(Role.SPECIMEN):
        names: list[str | int] = [row.text(Role.SPECIMEN) for row in rows]
    elif any(each.role == Role.SPECIMEN for each in table.block.rows):
        names = [row.group for row in rows]
    else:
        names = [row.line for row in rows]
    specimens: dict[str | int, _Marks] = defaultdict(dict)
    for name, row in zip(names, rows, strict=True):
        marks = specimens[name]
        number = (
            row.whole_number(Role.CYCLE, limits.CYCLE_NUMBER)
            if table.has(Role.CYCLE)
            else len(marks) + 1
        )
        if marks.setdefault(number, row) is not row:
            raise row.problem(Role.CYCLE, f"This specimen has cycle {number} twice.")
    return list(specimens.values())


def _is_marked(row: Row) -> bool:
    return row.text(Role.MARK) not in BLANKS


def _outcome(marks: _Marks, cycles_run: int) -> tuple[int, bool]:
    """Return the cycle in which a specimen left the test, or 0, and whether it failed."""
    left_in, failed = 0, False
    for number in range(1, cycles_run + 1):
        row = marks.get(number)
        if row and (_is_marked(row) or row.meaning(Role.MARK) in {"failed", "withdrawn"}):
            fails = row.has_failed(Role.MARK)
            leaves = fails or row.meaning(Role.MARK) == "withdrawn"
            if left_in and not leaves:
                raise row.problem(
                    Role.MARK, f"It passes, after leaving the test in cycle {left_in}."
                )
            if leaves and not left_in:
                left_in, failed = number, fails
        elif not left_in and not (row and row.meaning(Role.MARK) == "passed"):
            raise (row or marks[max(marks)]).problem(
                Role.MARK,
                f"It has no mark in cycle {number}, and has not failed. Write P, F, or W for "
                "withdrawn.",
            )
    return left_in, failed
