"""A life table: the time at which each specimen failed, or was last seen."""

from collections import defaultdict
from typing import NamedTuple, TypeVar

from endurance import limits
from endurance.changes.evaluate import ROLES
from endurance.errors import DataError
from endurance.files.cells import Row
from endurance.files.columns import Role
from endurance.files.contents import DataFile, FileKind
from endurance.files.sheets import MAX_ROWS
from endurance.files.table import Table
from endurance.lives import AgedSet, Life

_COUNT = limits.Limit("A count", 0, 10_000)
_Key = TypeVar("_Key")


class _SetKey(NamedTuple):
    temperature_c: float
    label: str
    exclusion_reason: str
    withdrawal_reason: str
    added_later: bool


def read(table: Table) -> DataFile:
    """Read a life table as one set for each temperature, set name and exclusion."""
    by_set: dict[_SetKey, list[Life]] = defaultdict(list)
    for key, lives in expand_counts(
        table.read_each(lambda row: (_set_key(row), *specimens_of(row)))
    ):
        by_set[key] += lives
    sets = [
        AgedSet(
            lives=tuple(by_set[key]), **key._replace(label=single_point_role(key.label))._asdict()
        )
        for key in sorted(by_set)
    ]
    return DataFile(kind=FileKind.LIFE_TABLE, sets=sets)


def specimens_of(row: Row) -> tuple[Life, int]:
    """Return the life in a row, and the number of specimens that had it."""
    hours, failed = row.life(limits.READING_HOURS)
    if failed and hours < limits.LIFE_HOURS.low:
        raise row.problem(Role.TIME, "A failure needs a time above 0.")
    # Another file's names for its specimens need not be positions in a set.
    position = (
        row.whole_number(Role.SPECIMEN, limits.SPECIMENS)
        if "kind" in row.cells and row.text(Role.SPECIMEN)
        else None
    )
    life = Life(
        hours=hours,
        failed=failed,
        position=position,
        between_h=_between_h(row, hours),
        location=row.text(Role.LOCATION),
    )
    if row.text("withdrawn"):
        life = life.withdraw()
    return life, row.whole_number(Role.COUNT, _COUNT) if Role.COUNT in row.cells else 1


def _between_h(row: Row, hours: float) -> tuple[float, float] | None:
    ends = [row.optional(role, limits.READING_HOURS) for role in ("passed_h", "failed_by_h")]
    if ends[0] is None or ends[1] is None:
        return None
    if not ends[0] <= hours <= ends[1]:
        raise row.problem("passed_h", "The time must lie between passed_h and failed_by_h.")
    return ends[0], ends[1]


def expand_counts(rows: list[tuple[_Key, Life, int]]) -> list[tuple[_Key, list[Life]]]:
    """Repeat each row's life as often as its count says, up to a million specimens in all."""
    if sum(count for _, _, count in rows) > MAX_ROWS:
        raise DataError("The counts add up to more than a million specimens.")
    return [(key, [life] * count) for key, life, count in rows if count]


def single_point_role(label: str) -> str:
    """Return "reference" or "candidate" if a set's name contains it, and otherwise ""."""
    return next((role for role in ROLES if role in label.lower()), "")


def _set_key(row: Row) -> _SetKey:
    return _SetKey(
        row.number(Role.TEMPERATURE, limits.AGEING_TEMPERATURE),
        row.text(Role.SET),
        row.text("excluded"),
        row.text("withdrawal_reason"),
        row.flag("added_later"),
    )
