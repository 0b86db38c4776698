"""Readings: a row for each measured value. If specimens repeat, they are non-destructive."""

from collections import defaultdict
from dataclasses import dataclass

from endurance import limits
from endurance.errors import Problem
from endurance.files.cells import QUANTITY, Row
from endurance.files.contents import DataFile, FileKind
from endurance.files.roles import Role
from endurance.files.table import Table, raise_problems
from endurance.material.readings import MeasuredSet, Reading
from endurance.wording import hours


@dataclass(frozen=True)
class _Entry:
    row: Row
    set_key: tuple[float | None, str]
    specimen: str
    time_h: float
    value: float | None
    """The measured value. An export has None for a set or specimen that has no value yet."""


def read(table: Table) -> DataFile:
    """Read measured values as sets, which are non-destructive if a specimen has several."""
    entries = table.read_each(_entry)
    stated = table.first_row.text("kind")
    # Specimens may be named in a destructive test too, but then each is measured once.
    named = {(each.set_key, each.specimen) for each in entries if each.specimen}
    repeated = (
        stated == "non-destructive"
        if stated
        else 0 < len(named) < sum(bool(e.specimen) for e in entries)
    )
    aged_entries = [each for each in entries if each.time_h]
    # An unaged value may be filed under any temperature, such as the room's.
    known = {(e.set_key, e.specimen) for e in aged_entries}
    entry_of_specimen = {e.specimen: e for e in aged_entries}
    by_set: dict[tuple[float | None, str], list[_Entry]] = defaultdict(list)
    unaged = []
    for entry in entries:
        if (
            entry.time_h
            or (stated and entry.set_key[0])
            or (repeated and (entry.set_key, entry.specimen) in known)
        ):
            by_set[entry.set_key].append(entry)
        elif repeated and entry.specimen in entry_of_specimen:
            by_set[entry_of_specimen[entry.specimen].set_key].append(entry)
        elif entry.value is not None:
            unaged.append(entry.value)
    sets = [
        _measured_set(key[0] or 0, by_set[key], repeated or bool(stated)) for key in sorted(by_set)
    ]
    kind = FileKind.NON_DESTRUCTIVE if repeated else FileKind.DESTRUCTIVE
    return DataFile(kind=kind, measured=sets, unaged=unaged)


def _entry(row: Row) -> _Entry:
    time_h = row.number(Role.TIME, limits.READING_HOURS)
    exported = "kind" in row.cells
    if time_h:
        row.checked(Role.TIME, time_h, limits.LIFE_HOURS)
        temperature_c: float | None = row.number(Role.TEMPERATURE, limits.AGEING_TEMPERATURE)
    else:
        temperature_c = (
            row.optional(Role.TEMPERATURE, limits.OVEN_RANGE)
            if QUANTITY.fullmatch(row.text(Role.TEMPERATURE))
            else None
        )
    value = (row.optional if exported else row.number)(Role.VALUE, limits.READING)
    return _Entry(row, (temperature_c, row.text(Role.SET)), row.text(Role.SPECIMEN), time_h, value)


def _measured_set(temperature_c: float, entries: list[_Entry], by_specimen: bool) -> MeasuredSet:
    positions: dict[str, int] = {}
    if by_specimen:
        _check_specimens(entries)
        # Shorter names first, so that 9 comes before 10.
        names = sorted({entry.specimen for entry in entries}, key=lambda name: (len(name), name))
        positions = {name: position for position, name in enumerate(names, start=1)}
    first = entries[0].row
    return MeasuredSet(
        temperature_c=temperature_c,
        readings=tuple(
            Reading(time_h=each.time_h, value=each.value, position=positions.get(each.specimen))
            for each in entries
            if each.value is not None
        ),
        specimens=len(positions) or None,
        withdrawn=frozenset(
            positions[e.specimen] for e in entries if positions and e.row.is_withdrawn
        ),
        chosen_times_h=tuple({each.time_h for each in entries if each.row.flag("chosen")}),
        next_cycle_h=first.optional("next_cycle_h", limits.CYCLE_HOURS),
        running=first.flag("running"),
        exclusion_reason=first.remark("excluded"),
        withdrawal_reason=first.text("withdrawal_reason"),
    )


def _check_specimens(entries: list[_Entry]) -> None:
    seen = set()
    problems: list[str | Problem] = []
    for entry in entries:
        if not entry.specimen:
            problems.append(f"{entry.row.table.place(entry.row.line)}: the specimen has no name.")
        elif (entry.specimen, entry.time_h) in seen:
            twice = f"{entry.specimen[:40]!r} already has a value after {hours(entry.time_h)}."
            problems += entry.row.problem(Role.SPECIMEN, twice).details
        seen.add((entry.specimen, entry.time_h))
    raise_problems(problems)
