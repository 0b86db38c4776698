"""A study's data as one table, in the form that reads back to the same evaluation."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from endurance.decisions import ObservedSet
from endurance.files.contents import DataFile, FileKind
from endurance.lives import AgedSet
from endurance.material.readings import MeasuredSet
from endurance.voltage.observations import Level, SteppedGroup

Record = dict[str, Any]


def as_records(data: DataFile) -> list[Record]:
    """Return a study's data as rows that each repeat its settings, so that the table is plain."""
    rows: list[Record] = [{"time_h": 0, "value": value} for value in data.unaged]
    sets: Sequence[Any] = data.sets or data.measured
    writers: dict[FileKind, Callable[[Any], Iterator[Record]]] = {
        FileKind.CYCLE_LOG: _cycles,
        FileKind.LIFE_TABLE: _lives,
    }
    write = writers.get(data.kind, _readings)
    for number, each in enumerate(sets, start=1):
        set_columns = _decisions(each) | {"next_cycle_h": each.next_cycle_h}
        if data.kind is FileKind.LIFE_TABLE:
            set_columns["added_later"] = each.added_later
        rows += (
            {"temperature_c": each.temperature_c, "set": _name(number, each), **row, **set_columns}
            for row in write(each)
        )
    for number, exposure in enumerate(data.exposures, start=1):
        rows += _voltage_records(exposure, _name(number, exposure), data.voltage_unit)
    names = [*dict.fromkeys(name for row in reversed(rows) for name in row), *data.settings]
    return [{name: _plain((row | data.settings).get(name)) for name in names} for row in rows]


def as_csv(records: Sequence[Mapping[str, Any]]) -> str:
    """Return the rows as CSV text, in which no cell can run as a spreadsheet formula."""
    text = io.StringIO()
    rows = (
        [list(records[0]), *(map(_escape_formula, row.values()) for row in records)]
        if records
        else []
    )
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _name(number: int, observed: object) -> str:
    return f"S{number:03} {getattr(observed, 'label', '')}".strip()


def _decisions(observed: ObservedSet) -> Record:
    return {"excluded": observed.exclusion_reason, "withdrawal_reason": observed.withdrawal_reason}


def _voltage_records(exposure: Level | SteppedGroup, name: str, unit: str) -> Iterator[Record]:
    voltage = "voltage_kv_mm" if unit == "kV/mm" else "voltage_kv"
    set_columns = {
        "set": name,
        "frequency_hz": exposure.frequency_hz,
        "test_temperature_c": exposure.temperature_c,
        **_decisions(exposure),
    }
    if isinstance(exposure, Level):
        for life, row in zip(exposure.lives, _lives(exposure), strict=True):
            passed_h, by_h = life.as_recorded.between_h or (None, None)
            found = {"passed_h": passed_h, "failed_by_h": by_h, "location": life.location}
            yield {voltage: exposure.voltage, **row, **found, **set_columns}
        return
    for position, stepped in enumerate(exposure.lives, start=1):
        for step in stepped.steps:
            punctured = stepped.failed and step is stepped.steps[-1]
            yield {
                "specimen": position,
                voltage: step.voltage,
                "step_h": step.hours,
                "status": "failed" if punctured else "censored",
                "location": stepped.location if punctured else "",
                "withdrawn": stepped.withdrawn,
                **set_columns,
            }


def _plain(value: Any) -> Any:
    if value is True:
        return "yes"
    return None if value is False or value == "" else value


def _escape_formula(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[-=+@']", value) else value


def _cycles(specimen_set: AgedSet) -> Iterator[Record]:
    withdrawn = [
        (life.cycles, position)
        for position, life in enumerate(specimen_set.lives, 1)
        if life.withdrawn
    ]
    for number, cycle in enumerate([None, *specimen_set.cycles]):
        left = [position for after, position in withdrawn if after == number]
        if cycle or left or not specimen_set.cycles:
            yield {
                "specimens": len(specimen_set.lives),
                "cycle": number,
                "hours": cycle and cycle.hours,
                "failed": len(cycle.failed) if cycle else 0,
                "failed_positions": " ".join(map(str, cycle.failed if cycle else ())),
                "withdrawn_positions": " ".join(map(str, left)),
                "room_temperature_c": cycle and cycle.room_temperature_c,
                "oven_temperature_c": cycle and cycle.oven_temperature_c,
                "note": cycle and cycle.note,
                "added_later": specimen_set.added_later,
            }


def _lives(specimen_set: AgedSet | Level) -> Iterator[Record]:
    for life in specimen_set.lives:
        recorded = life.as_recorded
        yield {
            "specimen": life.position,
            "time_h": recorded.hours,
            "status": "failed" if recorded.failed else "censored",
            "withdrawn": life.withdrawn,
        }


def _readings(measured: MeasuredSet) -> Iterator[Record]:
    taken = [(each.position, each.time_h, each.value) for each in measured.readings]
    untested = sorted(
        set(range(1, (measured.specimens or 0) + 1)) - {position for position, _, _ in taken}
    )
    for position, time_h, value in [*taken, *((position, 0, None) for position in untested)]:
        yield {
            "specimen": position,
            "time_h": time_h,
            "value": value,
            "withdrawn": position in measured.withdrawn,
            "chosen": time_h in measured.chosen_times_h,
            "running": measured.running,
        }
