"""Voltage endurance: times at fixed levels, or each specimen's rising steps."""

from collections import defaultdict

from endurance import limits
from endurance.errors import DataError
from endurance.files import units
from endurance.files.cells import Row
from endurance.files.columns import Role
from endurance.files.contents import DataFile, FileKind
from endurance.files.life_table import counted, specimens_of
from endurance.files.table import Table
from endurance.lives import Life
from endurance.voltage.observations import Level, Step, SteppedGroup


def read(table: Table) -> DataFile:
    column = table.levels[0][1][Role.VOLTAGE][0] if table.levels else table.column(Role.VOLTAGE)
    spelled = units.words(" ".join([column.unit or "", *table.sample(column, 1)]))
    unit = "kV/mm" if {"kvmm", "vmm"} & set(spelled) else "kV"
    if table.has(Role.STEP):
        return DataFile(kind=FileKind.RISING_VOLTAGE, groups=_groups(table), voltage_unit=unit)
    by_level: dict[float, list[Life]] = defaultdict(list)
    for voltage, lives in counted(table.read_each(lambda row: (_voltage(row), *specimens_of(row)))):
        by_level[voltage] += lives
    levels = [
        Level(voltage=voltage, lives=tuple(lives)) for voltage, lives in sorted(by_level.items())
    ]
    return DataFile(kind=FileKind.FIXED_VOLTAGE, levels=levels, voltage_unit=unit)


def _voltage(row: Row) -> float:
    return row.number(Role.VOLTAGE, limits.VOLTAGE)


def _groups(table: Table) -> list[SteppedGroup]:
    if not table.has(Role.SPECIMEN):
        raise DataError("Rising steps need a column that names the specimen.")
    steps: dict[str, dict[str, list[Step]]] = defaultdict(lambda: defaultdict(list))

    def add(row: Row) -> None:
        step = Step(voltage=_voltage(row), hours=row.number(Role.STEP, limits.LIFE_HOURS))
        earlier = steps[row.text(Role.SET)][row.text(Role.SPECIMEN)]
        if earlier and step.voltage <= earlier[-1].voltage:
            raise row.problem(
                Role.VOLTAGE, f"Steps must rise, and the one before was {earlier[-1].voltage:g}."
            )
        earlier.append(step)

    table.read_each(add)
    return [SteppedGroup(specimens=tuple(map(tuple, found.values()))) for found in steps.values()]
