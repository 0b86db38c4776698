"""A life table: the time at which each specimen failed, or was last seen."""

from collections import defaultdict
from typing import NamedTuple, TypeVar

from endurance import limits
from endurance.changes.evaluate import ROLES
from endurance.errors import DataError
from endurance.files.cells import BLANKS, Row
from endurance.files.contents import DataFile, FileKind
from endurance.files.roles import Role
from endurance.files.sheets import MAX_ROWS
from endurance.files.table import Table, read_all
from endurance.lives import AgedSet, Life
from endurance.wording import celsius

_COUNT = limits.Limit("A count", 0, 10_000)
_ENDLESS = {*map(str.lower, BLANKS), "inf", "∞", "*"}
_Key = TypeVar("_Key")


class _SetKey(NamedTuple):
    temperature_c: float
    label: str
    exclusion_reason: str
    withdrawal_reason: str
    added_later: bool
    size: int | None


def read(table: Table) -> DataFile:
    """Read a life table as one set for each temperature, set name and exclusion."""
    by_set: dict[_SetKey, list[Life]] = defaultdict(list)
    for key, lives in expand_counts(table.read_each(_entry)):
        by_set[key] += lives
    controls = sorted(key for key in by_set if key.temperature_c < limits.AGEING_TEMPERATURE.low)
    table.notes += (
        f"The set at {celsius(key.temperature_c)} has no failure, and is left out as a control."
        for key in controls
    )
    keys = sorted(by_set.keys() - controls, key=lambda key: key[:-1])
    return DataFile(kind=FileKind.LIFE_TABLE, sets=read_all(keys, lambda k: _set(k, by_set[k])))


def specimens_of(row: Row) -> tuple[Life, int]:
    """Return the life in a row, and the number of specimens that had it."""
    hours, failed, between_h = _observed(row)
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
        between_h=between_h,
        location=row.text(Role.LOCATION),
    )
    return life.withdraw() if row.is_withdrawn else life, count_of(row)


def count_of(row: Row) -> int:
    """Return the number of specimens that a row stands for."""
    return row.whole_number(Role.COUNT, _COUNT) if Role.COUNT in row.cells else 1


def expand_counts(rows: list[tuple[_Key, Life, int]]) -> list[tuple[_Key, list[Life]]]:
    """Repeat each row's life as often as its count says, up to a million specimens in all."""
    if sum(count for _, _, count in rows) > MAX_ROWS:
        raise DataError("The counts add up to more than a million specimens.")
    return [(key, [life] * count) for key, life, count in rows if count]


def single_point_role(label: str) -> str:
    """Return "reference" or "candidate" if a set's name contains it, and otherwise ""."""
    return next((role for role in ROLES if role in label.lower()), "")


def size_of_set(row: Row) -> int | None:
    """Return the number of specimens that the row's set began with, if the file gives it."""
    return row.whole_number(Role.SPECIMENS, limits.SPECIMENS) if row.text(Role.SPECIMENS) else None


def _observed(row: Row) -> tuple[float, bool, tuple[float, float] | None]:
    """Return the hours, whether they ended in failure, and the tests on either side of that."""
    for role in (Role.TIME, Role.CENSORED_TIME):
        if role in row.cells:
            cell, failed = row.fate(role)
            hours = row.number(role, limits.READING_HOURS, cell)
            return hours, failed, _between_h(row, hours) if Role.UPPER_TIME in row.cells else None
    if Role.UPPER_TIME in row.cells:
        return _interval(row)
    return row.hours_between_dates(limits.READING_HOURS), row.fate(Role.DATE)[1], None


def _between_h(row: Row, hours: float) -> tuple[float, float] | None:
    ends = [row.optional(x, limits.READING_HOURS) for x in (Role.LOWER_TIME, Role.UPPER_TIME)]
    if ends[0] is None or ends[1] is None:
        return None
    if not ends[0] <= hours <= ends[1]:
        raise row.problem(Role.LOWER_TIME, "The time must lie between the two of its interval.")
    return ends[0], ends[1]


def _interval(row: Row) -> tuple[float, bool, tuple[float, float] | None]:
    lower_h = row.optional(Role.LOWER_TIME, limits.READING_HOURS) or 0.0
    marked = Role.STATUS in row.cells
    if row.text(Role.UPPER_TIME).lower() in _ENDLESS:
        return lower_h, marked and row.has_failed(Role.STATUS), None
    upper_h = row.number(Role.UPPER_TIME, limits.READING_HOURS)
    if upper_h < lower_h:
        raise row.problem(Role.UPPER_TIME, "The interval ends before it begins.")
    if marked and not row.has_failed(Role.STATUS):
        if upper_h > lower_h:
            raise row.problem(Role.STATUS, "It says censored, but gives a time of failure.")
        return lower_h, False, None
    return (lower_h + upper_h) / 2, True, (lower_h, upper_h) if upper_h > lower_h else None


def _entry(row: Row) -> tuple[_SetKey, Life, int]:
    temperature_c = row.number(Role.TEMPERATURE, limits.OVEN_RANGE)
    life, count = specimens_of(row)
    # Only an unfailed control may have been kept cooler than any oven.
    if life.failed or temperature_c > limits.AGEING_TEMPERATURE.low:
        row.checked(Role.TEMPERATURE, temperature_c, limits.AGEING_TEMPERATURE)
    key = _SetKey(
        temperature_c,
        row.text(Role.SET),
        row.remark("excluded"),
        row.text("withdrawal_reason"),
        row.flag("added_later"),
        size_of_set(row),
    )
    return key, life, count


def _set(key: _SetKey, lives: list[Life]) -> AgedSet:
    unlisted = (key.size or len(lives)) - len(lives)
    if unlisted < 0:
        raise DataError(
            f"{celsius(key.temperature_c)} lists {len(lives)} specimens, in a set of {key.size}."
        )
    # Specimens that are not listed have lasted at least as long as any that is.
    survivor = Life(hours=max(life.hours for life in lives), failed=False)
    return AgedSet(
        temperature_c=key.temperature_c,
        lives=(*lives, *[survivor] * unlisted),
        label=single_point_role(key.label),
        exclusion_reason=key.exclusion_reason,
        withdrawal_reason=key.withdrawal_reason,
        added_later=key.added_later,
    )
