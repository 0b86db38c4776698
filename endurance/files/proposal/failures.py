"""Telling a cycle log's counts of failures from a life table's status and cycle of failure."""

from endurance.files import vocabulary
from endurance.files.cells import BLANKS
from endurance.files.layout import Column
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import is_list, rough_number
from endurance.files.roles import FAILURE_COUNTS, TIMES, Role


def settle_failures(draft: Draft) -> None:
    """Give the columns that speak of failures and cycles their roles, by what they hold."""
    if draft.is_export:
        return
    cycles = draft.single_columns(Role.CYCLE)
    of_failure = [each for each in cycles if "failed" in vocabulary.concepts(each.name)]
    # Beside the cycle's number, "Failed in cycle" counts specimens.
    if of_failure and len(cycles) > 1 and 0 in draft.present_numbers(of_failure[-1]):
        draft.change(of_failure[-1], role=Role.FAILED)
    for column in draft.single_columns(Role.FAILED):
        draft.change(column, role=_role_of_failed(draft, column))
    _settle_statuses(draft)
    for column in draft.open_columns(Role.REMAINING):
        if not draft.is_numeric(column):
            draft.change(column, role=Role.STATUS if draft.distinct(column) else Role.IGNORE)
        elif not _is_log(draft) or draft.has_any(Role.MARK, Role.VALUE):
            draft.change(column, role=None)
    _settle_cycle_lengths(draft)


def drop_needless(draft: Draft) -> None:
    """Leave out a cycle length that stands beside the lives, so that it raises no question."""
    for part in draft.parts if draft.has_any(*TIMES) else ():
        if part.role == Role.CYCLE_LENGTH and not part.stated:
            draft.change(part, role=Role.IGNORE)


def _role_of_failed(draft: Draft, column: Column) -> Role | None:
    cells = set(draft.distinct(column)) - BLANKS
    numbers = set(map(rough_number, cells))
    if not draft.has(Role.SPECIMEN) and any(map(is_list, cells)):
        return Role.FAILED_POSITIONS
    if numbers == {None} or (numbers <= {0, 1, None} and not _is_log(draft)):
        return Role.STATUS if cells or not draft.has(Role.STATUS) else Role.IGNORE
    if "total" in vocabulary.concepts(column.name) and draft.never_falls(column):
        return Role.TOTAL_FAILED
    return None if draft.has(Role.STATUS) and not draft.has(Role.CYCLE) else Role.FAILED


def _settle_statuses(draft: Draft) -> None:
    if draft.has_any(Role.FAILED, Role.TOTAL_FAILED, Role.FAILED_POSITIONS):
        for column in draft.open_columns(Role.STATUS):
            draft.change(column, role=None if draft.is_numeric(column) else Role.IGNORE)
    elif not draft.has(Role.VALUE):
        for column in draft.open_columns("running"):
            draft.change(column, role=Role.STATUS)
    row_roles = {each.role for each in draft.rows.values()}
    if draft.has(Role.MARK) and row_roles & {Role.TIME, Role.CYCLE_LENGTH}:
        # Beside the marks, a column may work out each specimen's life or fate.
        for column in draft.open_columns(Role.TIME, Role.STATUS, Role.FAILED, Role.CYCLE):
            draft.change(column, role=Role.IGNORE)


def _is_log(draft: Draft) -> bool:
    """Return whether each row is a cycle of its set, and no specimen."""
    if draft.has(Role.SPECIMEN):
        return False
    if cycles := draft.with_role(Role.CYCLE):
        return draft.has(Role.COUNT) or draft.is_unique_in_sets(cycles[0])
    return any(
        draft.is_constant_in_sets(each) and min(draft.present_numbers(each), default=0) > 2
        for each in draft.with_role(Role.COUNT)
        if max(map(len, draft.by_set(draft.data)), default=0) > 2
    )


def _settle_cycle_lengths(draft: Draft) -> None:
    """Take a cycle length for the time itself, wherever nothing would multiply it."""
    is_spread_log = draft.is_grouped and not draft.has(Role.MARK)
    is_each_cycle = draft.has_any(*FAILURE_COUNTS, Role.MARK) and not is_spread_log
    is_only_time = not draft.has(Role.TIME) and (draft.has(Role.VALUE) or not draft.has(Role.CYCLE))
    for part in draft.parts:
        if part.role != Role.CYCLE_LENGTH or part.stated:
            continue
        varies = isinstance(part, Column) and not draft.is_constant_in_sets(part)
        if is_each_cycle or (is_only_time and varies):
            draft.change(part, role=Role.TIME)
