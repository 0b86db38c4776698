"""Reading data files. The columns tell the kind; docs/files.md lists them."""

from os import PathLike
from pathlib import Path

from endurance.errors import DataError
from endurance.files import cycle_log, life_table
from endurance.files.table import read_table
from endurance.lives import AgedSet


def read_sets(path: str | PathLike[str]) -> list[AgedSet]:
    """The sets in a cycle log or life table. A `DataError` lists all that is wrong with it."""
    table = read_table(Path(path))
    for kind in (cycle_log, life_table):
        if table.has(kind.COLUMNS):
            sets: list[AgedSet] = kind.read(table)
            return sets
    raise DataError(
        f"The first row names the columns {', '.join(table.columns)[:200]}. "
        f"A cycle log needs {', '.join(cycle_log.COLUMNS)}; "
        f"a life table needs {', '.join(life_table.COLUMNS)} and may have status."
    )
