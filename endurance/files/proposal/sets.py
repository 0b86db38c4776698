"""The sets in a table of lives, with the cell of each life, however the table is laid out."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from endurance.files import units
from endurance.files.cells import SURVIVED
from endurance.files.layout import Column, Part
from endurance.files.proposal.draft import Draft
from endurance.files.quantities import quantity_of
from endurance.files.roles import UNITS, Role
from endurance.files.sheets import cell_at, text_of

_STRESSES = (Role.TEMPERATURE, Role.VOLTAGE)


class Listed(NamedTuple):
    """A life in the file's own unit, and where it stands."""

    size: float
    column: int
    row: int
    is_survivor: bool


@dataclass
class ListedSet:
    """The lives at one level, the shortest first."""

    level: float | None
    """The temperature in °C or the voltage in kV, if the table shows it."""
    lives: list[Listed] = field(default_factory=list)

    @property
    def longest(self) -> list[Listed]:
        """The lives that share the longest time."""
        return [each for each in self.lives if each.size == self.lives[-1].size]


def listed_sets(draft: Draft) -> list[ListedSet]:
    """Return the block's sets, the mildest first."""
    found = defaultdict(list)
    for column in draft.with_role(Role.TIME) or draft.with_role(Role.CYCLE):
        cells = zip(
            draft.data,
            draft.texts(column),
            draft.numbers(column),
            _levels(draft, column),
            strict=True,
        )
        for (number, _), text, size, level in cells:
            if size is not None:
                is_survivor = bool(SURVIVED.fullmatch(text))
                found[level].append(Listed(size, column.index, number, is_survivor))
    return [ListedSet(level, sorted(found[level])) for level in sorted(found, key=lambda x: x or 0)]


def temperatures_of(draft: Draft) -> list[float]:
    """Return the block's temperatures in °C, the lowest first."""
    columns = [x for x in draft.columns if x.index in draft.spread] or draft.columns[:1]
    found = {level for column in columns for level in _levels(draft, column) if level}
    return sorted(found) if draft.has(Role.TEMPERATURE) else []


def level_over(draft: Draft, column: Column) -> float | None:
    """Return the level that a row or a title gives to a column."""
    for row in (each for each in draft.rows.values() if each.role in _STRESSES):
        cells = draft.segment.cells_in(row.number)
        # A merged cell has its text in its first column.
        texts = (text_of(cell_at(cells, n)) for n in range(column.index, -1, -1))
        return _level(row, next(filter(None, texts), ""))
    return next((_level(x, x.value) for x in draft.titles if x.role in _STRESSES), None)


def _levels(draft: Draft, column: Column) -> list[float | None]:
    for stress in draft.with_role(*_STRESSES)[:1]:
        levels: list[float | None] = []
        for text in draft.texts(stress):
            levels.append(_level(stress, text) if text or not levels else levels[-1])
        return levels
    return [level_over(draft, column)] * len(draft.data)


def _level(part: Part, text: str) -> float | None:
    known = UNITS[part.role or ""]
    if not (found := quantity_of(text, known)):
        return None
    is_own = found.has_degree_sign or (part.role == Role.VOLTAGE and found.unit in known)
    return units.converted(found.size, found.unit if is_own else part.unit)
