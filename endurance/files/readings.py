"""Readings: a row for each measured value. With a specimen column, they are non-destructive."""

from collections import defaultdict
from dataclasses import dataclass

from endurance import limits
from endurance.files.table import Row, Table, refuse
from endurance.material.readings import MeasuredSet, Reading
from endurance.wording import hours

COLUMNS = ("temperature_c", "time_h", "value")


@dataclass(frozen=True, kw_only=True)
class Readings:
    sets: list[MeasuredSet]
    unaged: list[float]
    """Values at 0 h that belong to no aged specimen."""
    destructive: bool


@dataclass(frozen=True)
class _Entry:
    row: Row
    specimen: str
    time_h: float
    value: float


def read(table: Table) -> Readings:
    table.allow_only([*COLUMNS, "specimen", "set", "note"])
    entries = table.read_each(_entry)
    aged = [entry for entry in entries if entry.time_h]
    # Specimens may be named in a destructive test too, but then each is measured once.
    repeated = "specimen" in table.columns and len({_identity(e) for e in entries}) < len(entries)
    # An unaged value may be filed under any temperature, such as the room's.
    home = {entry.specimen: entry for entry in aged} if repeated else {}
    by_set: dict[tuple[float, str], list[_Entry]] = defaultdict(list)
    known = {_identity(entry) for entry in aged} if repeated else set()
    unaged = []
    for entry in entries:
        owner = entry if entry.time_h or _identity(entry) in known else home.get(entry.specimen)
        if owner:
            by_set[_set_key(owner)].append(entry)
        else:
            unaged.append(entry.value)
    sets = [_measured_set(c, by_set[c, label], repeated) for c, label in sorted(by_set)]
    return Readings(sets=sets, unaged=unaged, destructive=not repeated)


def _entry(row: Row) -> _Entry:
    time_h = row.number("time_h", limits.READING_HOURS)
    if time_h:
        row.number("time_h", limits.LIFE_HOURS)
        row.number("temperature_c", limits.AGEING_TEMPERATURE)
    return _Entry(row, row.cells.get("specimen", ""), time_h, row.number("value", limits.READING))


def _identity(entry: _Entry) -> tuple[str, str, str]:
    return entry.row.cells["temperature_c"], entry.row.cells.get("set", ""), entry.specimen


def _set_key(entry: _Entry) -> tuple[float, str]:
    temperature_c = entry.row.number("temperature_c", limits.AGEING_TEMPERATURE)
    return temperature_c, entry.row.cells.get("set", "")


def _measured_set(temperature_c: float, entries: list[_Entry], repeated: bool) -> MeasuredSet:
    positions: dict[str, int] = {}
    if repeated:
        _check_specimens(entries)
        # Shorter names first, so that 9 comes before 10.
        names = sorted({entry.specimen for entry in entries}, key=lambda name: (len(name), name))
        positions = {name: position for position, name in enumerate(names, start=1)}
    readings = tuple(
        Reading(time_h=entry.time_h, value=entry.value, position=positions.get(entry.specimen))
        for entry in entries
    )
    return MeasuredSet(temperature_c=temperature_c, readings=readings)


def _check_specimens(entries: list[_Entry]) -> None:
    seen, problems = set(), []
    for entry in entries:
        if not entry.specimen:
            problems.append(entry.row.problem("specimen", "The cell is empty."))
        elif (entry.specimen, entry.time_h) in seen:
            twice = f"“{entry.specimen[:40]}” already has a value after {hours(entry.time_h)}."
            problems.append(entry.row.problem("specimen", twice))
        seen.add((entry.specimen, entry.time_h))
    refuse(problems)
