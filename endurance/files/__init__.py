"""Reading data files as people save them. docs/files.md lists the forms."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from endurance.errors import DataError, Problem
from endurance.files import ambiguities, bench_sheet, cycle_log, life_table, readings, voltage
from endurance.files.cells import MARKS, QUANTITY
from endurance.files.columns import SETTINGS, Role
from endurance.files.contents import DataFile
from endurance.files.layout import (
    chosen_sheets,
    find_table,
    open_sheets,
    resolve_duplicate_columns,
    title_temperature,
)
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.sheets import Sheet, read_bytes
from endurance.files.table import Table, raise_problems
from endurance.lives import AgedSet


def read_file(path: str | PathLike[str], **options: Any) -> DataFile:
    """Read a data file of any kind. A `DataError` lists all that is wrong with it.

    The options are the fields of `ReadOptions`. Values are converted to °C, hours and kV or kV/mm.
    """
    return read_content(read_bytes(Path(path)), ReadOptions(**options))


def read_sets(path: str | PathLike[str], **options: Any) -> list[AgedSet]:
    """Read the sets of a cycle log, bench sheet or life table, with the options of `read_file`."""
    if not (data := read_file(path, **options)).sets:
        raise DataError(f"The file is of the kind “{data.kind}”. Read it with read_file.")
    return data.sets


def read_content(content: bytes, options: ReadOptions, *, expect_values: bool = False) -> DataFile:
    """Read a data file from its bytes. `expect_values` is as in `read_tables`."""
    return read_tables(find_tables(open_sheets(content), options), expect_values=expect_values)


def find_tables(sheets: list[Sheet], options: ReadOptions) -> list[Table]:
    """Return the table of each chosen sheet, or raise a `DataError` if there is none."""
    sheets = chosen_sheets(sheets, options)
    if not (tables := [table for sheet in sheets if (table := find_table(sheet, options))]):
        raise DataError("The file is empty.")
    names = {name.lower() for t in tables for c in t.columns for name in (c.name, c.letter)}
    if unknown := [name for name in options.column if name.lower() not in names]:
        raise DataError(f"There is no column “{unknown[0][:40]}”.")
    return tables


def read_tables(tables: list[Table], *, expect_values: bool = False) -> DataFile:
    """Read the tables as one study, each by the reader that its columns call for.

    With `expect_values`, a lone unknown column of numbers is taken as the measured value.
    """
    by_sheet = {}
    problems: list[str | Problem] = []
    for table in tables:
        try:
            if data := _read_table(table, expect_values):
                by_sheet[table.sheet.name] = replace(data, notes=list(table.notes))
        except AmbiguityError:
            raise
        except DataError as error:
            problems += error.details
    raise_problems(problems)
    if not by_sheet:
        names = ", ".join(column.name for column in tables[0].columns if column.name)
        cause = (
            f"{tables[0].place(tables[0].header[0])} names the columns {names[:200]!r}. A file "
            "needs a temperature or a voltage, and a time."
        )
        advice = "Say which is which with, for example, --column A=temperature --column B=time:h."
        raise DataError(Problem.with_advice(cause, advice))
    unused = [
        f"Sheet “{t.sheet.name}” has no table of results."
        for t in tables
        if t.sheet.name not in by_sheet
    ]
    return _merged(by_sheet, unused)


def _read_table(table: Table, expect_values: bool) -> DataFile | None:
    if bench_sheet.matches(table):
        return bench_sheet.read(table)
    _classify_result_columns(table)
    _choose_stress(table, expect_values)
    if not table.has(Role.TIME) and not table.has(Role.STEP) and not table.levels:
        return None
    if not table.has(Role.TEMPERATURE) and not table.has(Role.VOLTAGE):
        return None
    if table.has(Role.FAILED) and not table.has(Role.CYCLE) and not table.has(Role.STATUS):
        table.set_role(table.column(Role.FAILED), Role.STATUS)
    resolve_duplicate_columns(table)
    has_values = table.has(Role.VALUE) or any(c.role == Role.VALUE for c, _ in table.levels)
    is_log = table.has(Role.CYCLE, Role.FAILED)
    if table.has(Role.CYCLE, Role.COUNT) and not (is_log or has_values or table.has(Role.STATUS)):
        question = "This is a life table, or a cycle log whose column of failures is not named."
        cycles = table.column(Role.CYCLE).letter
        raise AmbiguityError(question, "column", f"{cycles}=ignore", "NAME=failed")
    lists_lives = not (has_values or is_log or table.has(Role.STEP))
    ambiguities.check_time_unit(table)
    ambiguities.check_mixed_items(table)
    if lists_lives:
        ambiguities.check_life_table(table)
    ambiguities.check_unknown_columns(table, numbers_too=lists_lives and not table.levels)
    if table.has(Role.VOLTAGE):
        data = voltage.read(table)
    elif has_values:
        data = readings.read(table)
    elif is_log:
        data = cycle_log.read(table)
    else:
        data = life_table.read(table)
    return replace(data, settings=_settings(table))


def _settings(table: Table) -> dict[str, str]:
    """Return the settings of an exported study, which each of its rows repeats."""
    columns = {name: table.sample(table.column(name), 1) for name in SETTINGS if table.has(name)}
    return {name: cells[0].lstrip("'") for name, cells in columns.items() if cells}


def _classify_result_columns(table: Table) -> None:
    """Decide by its cells whether a column headed "result" holds values, or passes and fails."""
    for column in [c for c in table.columns if c.role == Role.VALUE and not c.stated]:
        cells = {each.lower() for each in table.sample(column)}
        if cells and not any(map(QUANTITY.search, cells)):
            table.set_role(column, Role.STATUS if cells & MARKS.keys() else None)


def _choose_stress(table: Table, expect_values: bool) -> None:
    """Decide whether temperature or voltage aged the specimens, and set the columns' roles."""
    if table.levels:
        return
    if not table.has(Role.TEMPERATURE) and not table.has(Role.VOLTAGE):
        table.fixed = title_temperature([*reversed(table.titles), table.sheet.name])
    if table.has(Role.TEMPERATURE, Role.VOLTAGE):
        temperature = table.column(Role.TEMPERATURE)
        voltage_column = table.column(Role.VOLTAGE)
        if (
            len(set(table.sample(voltage_column))) < 2
            or table.has(Role.VALUE)
            or table.has(Role.CYCLE)
        ):
            table.set_role(voltage_column, Role.IGNORE)
        elif len(set(table.sample(temperature))) < 2 and not expect_values:
            table.set_role(temperature, "test_temperature_c")
        elif _is_room_temperature(table.sample(temperature)) and not (
            expect_values or temperature.stated
        ):
            table.set_role(temperature, Role.IGNORE)
            table.note(
                f"The temperatures in {temperature.label} are those of a room, and not used."
            )
        else:
            # Both vary, so this voltage was measured and not applied.
            table.set_role(voltage_column, Role.VALUE)
    unknown_columns = [
        c for c in table.columns if c.role is None and ambiguities.varies_as_number(table.sample(c))
    ]
    if expect_values and len(unknown_columns) == 1 and not table.has(Role.VALUE):
        table.set_role(unknown_columns[0], Role.VALUE)
        table.note(f"The measured value is taken from {unknown_columns[0].label}.")


def _is_room_temperature(cells: list[str]) -> bool:
    return all(re.fullmatch(r"(1[5-9]|2\d|3[0-5])([.,]\d+)?\D*", each) for each in cells)


def _merged(by_sheet: dict[str, DataFile], notes: list[str]) -> DataFile:
    """Join sheets that are of one kind, if each has its own temperatures or voltages."""
    parts = list(by_sheet.values())
    stresses = [
        {
            *(s.temperature_c for s in each.sets),
            *(s.temperature_c for s in each.measured),
            *(x.voltage for x in each.levels),
        }
        or {0}
        for each in parts
    ]
    if len({each.kind for each in parts}) > 1 or sum(map(len, stresses)) > len(
        set().union(*stresses)
    ):
        raise AmbiguityError(
            "Several sheets hold results that may be of different studies.",
            "sheet",
            *map(repr, by_sheet),
        )
    lists = ("sets", "measured", "unaged", "levels", "groups", "notes")
    joined: dict[str, Any] = {
        name: [x for each in parts for x in getattr(each, name)] for name in lists
    }
    joined["notes"] += notes
    if len(parts) > 1:
        joined["notes"].append(f"Sheets {', '.join(by_sheet)} are read as one study.")
    return replace(parts[0], **joined)
