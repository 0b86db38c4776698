"""Reading data files. The columns tell the kind; docs/files.md lists them."""

from os import PathLike
from pathlib import Path

from endurance.errors import DataError
from endurance.files import cycle_log, life_table, readings
from endurance.files.readings import Readings
from endurance.files.table import read_table
from endurance.lives import AgedSet


def read_file(path: str | PathLike[str]) -> list[AgedSet] | Readings:
    """What a file of any kind holds. A `DataError` lists all that is wrong with it."""
    table = read_table(Path(path))
    if table.has(cycle_log.COLUMNS):
        return cycle_log.read(table)
    if table.has(readings.COLUMNS):
        return readings.read(table)
    if table.has(life_table.COLUMNS):
        return life_table.read(table)
    raise DataError(
        f"The first row names the columns {', '.join(table.columns)[:200]}. "
        f"A cycle log needs {', '.join(cycle_log.COLUMNS)}; "
        f"a life table needs {', '.join(life_table.COLUMNS)}; "
        f"readings need {', '.join(readings.COLUMNS)}."
    )


def read_sets(path: str | PathLike[str]) -> list[AgedSet]:
    """The sets in a cycle log or life table."""
    content = read_file(path)
    if isinstance(content, Readings):
        raise DataError("The file holds readings, and not failures. Read it with read_file.")
    return content
