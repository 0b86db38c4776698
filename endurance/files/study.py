"""Reading a study from its sheets and their layout, each block by the reader for its roles."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from endurance.errors import DataError
from endurance.files import bench_sheet, cycle_log, failure_cycles, life_table, readings, voltage
from endurance.files.contents import DataFile, FileKind
from endurance.files.layout import Block, Part
from endurance.files.roles import FAILURE_COUNTS, SETTINGS, Role, label_of
from endurance.files.sheets import Sheet
from endurance.files.table import Table, read_all
from endurance.lives import AgedSet

Reader = Callable[[Table], DataFile]


def reader_for(parts: Sequence[Part]) -> Reader:
    """Return the reader for a block with these columns, rows and titles."""
    roles = {each.role for each in parts}
    if Role.MARK in roles:
        return bench_sheet.read
    if Role.VOLTAGE in roles:
        return voltage.read
    if Role.VALUE in roles:
        return readings.read
    if roles & {*FAILURE_COUNTS}:
        return cycle_log.read
    if Role.CYCLE in roles and not roles & {Role.TIME, Role.CENSORED_TIME, Role.UPPER_TIME}:
        return failure_cycles.read
    return life_table.read


def missing_role(parts: Sequence[Part]) -> Role | None:
    """Return a role without which the block cannot be read, if it lacks one."""
    roles = {each.role for each in parts}
    reader = reader_for(parts)
    dated = {Role.DATE_IN, Role.DATE} <= roles
    hours = bool(roles & {Role.TIME, Role.CYCLE_LENGTH}) or dated
    lives = bool(roles & {Role.TIME, Role.CENSORED_TIME, Role.UPPER_TIME}) or dated
    # Survivors alone give a set's size only if the user says that the first cycle had no failure.
    has_survivors = any(
        x.role == Role.REMAINING and (x.stated or Role.FAILED in roles) for x in parts
    )
    needs: dict[Reader, dict[Role, bool]] = {
        bench_sheet.read: {Role.TIME: hours},
        voltage.read: {Role.TIME: lives or Role.STEP in roles},
        readings.read: {Role.TIME: Role.TIME in roles},
        cycle_log.read: {
            Role.TIME: hours,
            Role.SPECIMENS: bool(roles & {Role.COUNT, Role.SPECIMENS}) or has_survivors,
        },
        failure_cycles.read: {Role.CYCLE_LENGTH: Role.CYCLE_LENGTH in roles},
        life_table.read: {Role.TIME: lives},
    }
    stress = {Role.TEMPERATURE: reader is voltage.read or Role.TEMPERATURE in roles}
    return next((role for role, found in (stress | needs[reader]).items() if not found), None)


def two_stresses(parts: Sequence[Part]) -> DataError:
    """Return the refusal of a block in which a second stress varies."""
    main = "voltage" if any(each.role == Role.VOLTAGE for each in parts) else "temperature"
    second = next(each.name for each in parts if each.role == Role.STRESS)
    return DataError(
        f"The file has two varying stresses, {main} and “{second[:40]}”. A study can vary only "
        "one, so give each level of the other a file of its own."
    )


def read_blocks(sheets: Sequence[Sheet], blocks: Sequence[Block]) -> list[DataFile]:
    """Read each block as a study of its own, or raise the problems of all of them together."""
    by_name = {each.name: each for each in sheets}
    if not blocks or any(each.sheet not in by_name for each in blocks):
        raise DataError("The layout names no block, or a sheet that the file does not have.")
    return read_all((Table(by_name[each.sheet], each) for each in blocks), _read_table)


def joined(parts: Sequence[DataFile], notes: Sequence[str]) -> DataFile:
    """Join the blocks of one study."""
    if len(kinds := {(each.kind, each.voltage_unit) for each in parts}) > 1:
        names = " and ".join(sorted(f"“{kind}”" for kind, _ in kinds))
        raise DataError(
            f"The file's tables cannot be one study: they are {names}, or differ in unit."
        )
    lists = ("sets", "measured", "unaged", "levels", "groups", "notes")
    found: dict[str, Any] = {
        name: [x for each in parts for x in getattr(each, name)] for name in lists
    }
    if parts[0].kind is FileKind.LIFE_TABLE and len(parts) > 1:
        found["sets"] = _with_survivors_joined(found["sets"])
    found["notes"] = list(dict.fromkeys([*notes, *found["notes"]]))
    return replace(parts[0], **found)


def _with_survivors_joined(sets: Sequence[AgedSet]) -> list[AgedSet]:
    """Add a table of survivors alone to the set of failures at its temperature."""
    kept = [each for each in sets if any(life.failed for life in each.lives)]
    for survivors in [each for each in sets if each not in kept]:
        same = (n for n, x in enumerate(kept) if replace(x, lives=survivors.lives) == survivors)
        if (n := next(same, None)) is None:
            kept.append(survivors)
        else:
            kept[n] = replace(kept[n], lives=(*kept[n].lives, *survivors.lives))
    return kept if len(kept) < len(sets) else list(sets)


def _read_table(table: Table) -> DataFile:
    parts = list(table.block.parts)
    if role := missing_role(parts):
        raise DataError(table.sheet.note(f"The layout lacks a role: {label_of(role).lower()}."))
    first = table.first_row
    if table.has(Role.STRESS) and len({row.text(Role.STRESS) for row in table.rows()}) > 1:
        raise two_stresses(parts)
    data = reader_for(parts)(table)
    # An exported study repeats its settings in each row.
    settings = {name: text for name in SETTINGS if (text := first.text(name).lstrip("'"))}
    return replace(data, settings=settings, notes=[table.sheet.note(x) for x in table.notes])
