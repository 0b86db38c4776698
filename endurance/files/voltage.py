"""Voltage endurance: times at fixed levels, or each specimen's rising steps."""

from collections import defaultdict
from typing import Any, NamedTuple

from endurance import limits
from endurance.errors import DataError
from endurance.files import vocabulary
from endurance.files.cells import Row
from endurance.files.contents import DataFile, FileKind
from endurance.files.life_table import expand_counts, specimens_of
from endurance.files.roles import Role
from endurance.files.table import Table
from endurance.lives import Life
from endurance.voltage.observations import Level, Step, SteppedGroup, SteppedLife
from endurance.voltage.plan import MAX_STEPS


class _Conditions(NamedTuple):
    label: str
    frequency_hz: float | None
    temperature_c: float | None
    exclusion_reason: str
    withdrawal_reason: str

    def fields(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if name != "label"}


def read(table: Table) -> DataFile:
    """Read a voltage table as groups at rising steps if it has steps, and else as fixed levels."""
    first = table.first_row
    stated = next(each.unit for each in table.block.parts if each.role == Role.VOLTAGE)
    spelled = f"{stated} {first.text(Role.VOLTAGE)}"
    unit = "kV/mm" if {"kvmm", "vmm"} & set(vocabulary.words(spelled)) else "kV"
    if table.has(Role.STEP):
        return DataFile(kind=FileKind.RISING_VOLTAGE, groups=_groups(table), voltage_unit=unit)
    by_level: dict[tuple[float, _Conditions], list[Life]] = defaultdict(list)
    rows = table.read_each(lambda row: ((_voltage(row), _conditions(row)), *specimens_of(row)))
    for key, lives in expand_counts(rows):
        by_level[key] += lives
    levels = [
        Level(voltage=voltage, lives=tuple(lives), **conditions.fields())
        for (voltage, conditions), lives in sorted(by_level.items(), key=lambda each: each[0][0])
    ]
    return DataFile(kind=FileKind.FIXED_VOLTAGE, levels=levels, voltage_unit=unit)


def _voltage(row: Row) -> float:
    return row.number(Role.VOLTAGE, limits.VOLTAGE)


def _conditions(row: Row) -> _Conditions:
    return _Conditions(
        row.text(Role.SET),
        row.optional(Role.FREQUENCY, limits.FREQUENCY),
        row.optional("test_temperature_c", limits.OVEN_RANGE),
        row.remark("excluded"),
        row.text("withdrawal_reason"),
    )


def _groups(table: Table) -> list[SteppedGroup]:
    if not table.has(Role.SPECIMEN):
        raise DataError("Rising steps need a column that names the specimen.")
    groups: dict[_Conditions, dict[str, SteppedLife]] = defaultdict(dict)

    def add(row: Row) -> None:
        group = groups[_conditions(row)]
        name = row.text(Role.SPECIMEN)
        # Only a specimen's last row tells its fate.
        failed = not row.text(Role.STATUS) or row.has_failed(Role.STATUS)
        hours = row.number(Role.STEP, limits.LIFE_HOURS if failed else limits.READING_HOURS)
        earlier = group[name].steps if name in group else ()
        steps = (*earlier, Step(voltage=_voltage(row), hours=hours))
        try:
            if len(earlier) > MAX_STEPS:
                raise DataError(f"A specimen can have {MAX_STEPS} steps after its first.")
            group[name] = SteppedLife(
                steps=steps,
                failed=failed,
                withdrawn=row.is_withdrawn,
                position=group[name].position if name in group else len(group) + 1,
                location=row.text(Role.LOCATION),
            )
        except DataError as error:
            raise row.problem(Role.VOLTAGE, str(error)) from None

    table.read_each(add)
    return [SteppedGroup(lives=tuple(x.values()), **key.fields()) for key, x in groups.items()]
