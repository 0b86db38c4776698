"""A table of the cycle in which each specimen failed, with one cycle length for each set."""

from dataclasses import replace
from typing import NamedTuple

from endurance import limits
from endurance.files.cells import Row
from endurance.files.contents import DataFile, FileKind
from endurance.files.cycles import rows_by_set
from endurance.files.life_table import count_of, single_point_role, size_of_set
from endurance.files.roles import Role
from endurance.files.table import Table, read_all
from endurance.lives import AgedSet, Cycle

_PASSED = limits.Limit("The number of cycles passed", 0, limits.CYCLE_NUMBER.high - 1)


class _Outcome(NamedTuple):
    cycle: int | None
    """The cycle in which the specimen failed, or the last that it passed. None if it runs on."""
    failed: bool
    withdrawn: bool


def read(table: Table) -> DataFile:
    """Read the table as one proof-tested set for each temperature and set name."""
    sets = read_all(sorted(rows_by_set(table).items()), lambda each: _aged_set(*each[0], each[1]))
    return DataFile(kind=FileKind.CYCLE_LOG, sets=sets)


def _aged_set(temperature_c: float, label: str, rows: list[Row]) -> AgedSet:
    cycle_h = rows[0].number(Role.CYCLE_LENGTH, limits.CYCLE_HOURS)
    listed = read_all(rows, lambda row: (_outcome(row, cycle_h), count_of(row)))
    size = max(size_of_set(rows[0]) or 0, sum(count for _, count in listed))
    rows[0].checked(Role.CYCLE, float(size), limits.SPECIMENS)
    outcomes = list(enumerate((each for each, count in listed for _ in range(count)), start=1))
    cycles_run = max((each.cycle or 0 for _, each in outcomes), default=0)
    cycles = [
        Cycle(hours=cycle_h, failed=tuple(n for n, x in outcomes if x.failed and x.cycle == number))
        for number in range(1, cycles_run + 1)
    ]
    # A survivor that stopped before the rest of its set was taken out of the test.
    withdrawn_after = {
        n: each.cycle or 0
        for n, each in outcomes
        if each.withdrawn or (not each.failed and each.cycle not in {None, cycles_run})
    }
    specimen_set = AgedSet.from_cycles(
        temperature_c=temperature_c, specimens=size, cycles=cycles, withdrawn_after=withdrawn_after
    )
    return replace(
        specimen_set, label=single_point_role(label), exclusion_reason=rows[0].remark("excluded")
    )


def _outcome(row: Row, cycle_h: float) -> _Outcome:
    if row.number(Role.CYCLE_LENGTH, limits.CYCLE_HOURS) != cycle_h:
        raise row.problem(
            Role.CYCLE_LENGTH, "The set's cycles differ in length. Give a row for each cycle."
        )
    if (meaning := row.meaning(Role.CYCLE)) in {"passed", "withdrawn"}:
        return _Outcome(None, failed=False, withdrawn=row.is_withdrawn or meaning == "withdrawn")
    cell, failed = row.fate(Role.CYCLE)
    if failed and row.table.block.cycle_number == "passed":
        cycle = row.whole_number(Role.CYCLE, _PASSED, cell) + 1
    else:
        cycle = row.whole_number(Role.CYCLE, limits.CYCLE_NUMBER, cell)
    return _Outcome(cycle, failed, row.is_withdrawn)
