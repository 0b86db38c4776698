"""A life table: a row for each specimen, with the time at which it failed or was last seen."""

from collections import defaultdict

from endurance import limits
from endurance.errors import DataError
from endurance.files.table import Row, Table
from endurance.lives import AgedSet, Life

COLUMNS = ("temperature_c", "time_h")


def read(table: Table) -> list[AgedSet]:
    table.allow_only([*COLUMNS, "status", "set", "specimen", "note"])
    by_set: dict[tuple[float, str], list[Life]] = defaultdict(list)
    for key, life in table.read_each(_specimen):
        by_set[key].append(life)
    return [
        AgedSet(temperature_c=temperature_c, lives=tuple(by_set[temperature_c, label]))
        for temperature_c, label in sorted(by_set)
    ]


def _specimen(row: Row) -> tuple[tuple[float, str], Life]:
    temperature_c = row.number("temperature_c", limits.AGEING_TEMPERATURE)
    hours = row.number("time_h", limits.LIFE_HOURS)
    status = row.cells.get("status", "failed").lower()
    if status not in {"failed", "censored"}:
        raise DataError(row.problem("status", f"Write failed or censored, not “{status[:40]}”."))
    return (temperature_c, row.cells.get("set", "")), Life(hours=hours, failed=status == "failed")
