"""Columns whose value stands only at the top of its rows, as in merged cells."""

from itertools import pairwise

from endurance.files.layout import Column
from endurance.files.proposal.draft import Draft
from endurance.files.roles import Role


def find_merged_cells(draft: Draft) -> None:
    """Mark the columns in which an empty cell repeats the one above it."""
    if draft.is_export:
        return
    tops = {n for each in draft.with_role(Role.TEMPERATURE) for n in _changes(draft, each)}
    for column in draft.with_role(*_roles_that_repeat(draft)):
        texts = draft.texts(column)
        own = {n for n, text in enumerate(texts) if text}
        repeats = any(a and a == b for a, b in pairwise(texts))
        # A set whose own cell is empty must not take that of the set before it.
        covers = tops <= own or own == {0} or column.role == Role.SET
        if 0 in own and 2 * len(own) <= len(texts) and covers and not repeats:
            draft.change(column, filled_down=True)


def _roles_that_repeat(draft: Draft) -> list[Role]:
    roles = [Role.TEMPERATURE, Role.VOLTAGE, Role.SET, Role.CYCLE_LENGTH, Role.SPECIMENS]
    if draft.cycle_hours:
        roles += [Role.COUNT, Role.TIME]
    if draft.has(Role.VALUE):
        roles.append(Role.TIME)
    if not draft.spread and any(map(draft.has, (Role.VALUE, Role.STEP, Role.MARK))):
        roles.append(Role.SPECIMEN)
    return roles


def _changes(draft: Draft, column: Column) -> list[int]:
    """Return the places among the rows of data at which a column takes a new value."""
    written = [(n, text) for n, text in enumerate(draft.texts(column)) if text]
    return [n for (_, above), (n, text) in pairwise([(0, ""), *written]) if text != above]
