"""Columns that no header explains: which could change the result, and what each could be."""

import re
from itertools import pairwise

from endurance.files import vocabulary
from endurance.files.cells import BLANKS
from endurance.files.layout import Column
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import is_list, is_numbering, varies_as_number
from endurance.files.roles import Role

_INITIALS = re.compile(r"[A-Z]\.? ?[A-Z]\.?")
_MOST_MARKS = 4
_LARGEST_COUNT = 500


def account_for_columns(draft: Draft) -> None:
    """Ask about each unknown column that could change the result, and note those left out."""
    for column in draft.open_columns(None):
        if question := draft.distinct(column) and _doubt(draft, column):
            # One answer settles the columns that stand beside each of several levels.
            alike = [x for x in draft.open_columns(None) if x.name == column.name]
            columns = alike if draft.spread and column.index > draft.spread[0] else [column]
            draft.ask(question, *(draft.choice(columns, x) for x in roles_that_fit(draft, column)))
    for column in draft.open_columns(None, Role.IGNORE):
        if draft.distinct(column):
            draft.note(f"{draft.label(column)} is not used.")


def has_small_integers(draft: Draft, column: Column) -> bool:
    """Return whether a column could count specimens or cycles."""
    numbers = draft.present_numbers(column)
    return draft.is_numeric(column) and all(
        x.is_integer() and 0 <= x <= _LARGEST_COUNT for x in numbers
    )


def roles_that_fit(draft: Draft, column: Column) -> list[Role]:
    """Return the roles that a column's cells allow and that the block still lacks."""
    values = set(draft.texts(column))
    is_whole = has_small_integers(draft, column)
    has_gaps = bool(values & BLANKS)
    sets = draft.by_set(draft.numbers(column))
    steps = [b - a for each in sets for a, b in pairwise(x or 0 for x in each)]
    has_failures = not draft.is_by_cycle and not draft.has(Role.VALUE)
    fits = {
        Role.STATUS: len(values) <= _MOST_MARKS
        and draft.lists_lives
        and any(steps or [1]) | (not is_whole),
        Role.WITHDRAWN: len(values) <= _MOST_MARKS
        and not draft.is_by_cycle
        and (has_gaps or not is_whole or len(values) == 2),
        Role.COUNT: is_whole and not has_gaps and not draft.has(Role.VALUE),
        Role.CYCLE: is_whole and 0 not in draft.present_numbers(column) and any(steps),
        Role.FAILED: is_whole and has_failures and any(steps),
        Role.TOTAL_FAILED: is_whole and has_failures and any(steps) and min(steps) >= 0,
        Role.REMAINING: is_whole and has_failures and any(steps) and max(steps) <= 0,
        Role.FAILED_POSITIONS: has_failures
        and has_gaps
        and (is_whole or any(map(is_list, values))),
        Role.VALUE: draft.is_numeric(column) and not draft.is_by_cycle and any(steps),
        Role.STRESS: draft.is_numeric(column)
        and len(values) <= 2 * _MOST_MARKS
        and not draft.is_by_cycle,
        Role.SET: len(values) <= _MOST_MARKS,
    }
    return [*(role for role, fit in fits.items() if fit and not draft.has(role)), Role.IGNORE]


def _doubt(draft: Draft, column: Column) -> str:
    """Return the question that a column raises, if it could change the result."""
    label = draft.label(column)
    values = draft.distinct(column)
    if "item" in vocabulary.concepts(column.name) and len(values) > 1:
        return (
            f"“{values[0][:30]}” and “{values[1][:30]}” both stand in {label}. If they are "
            "different items, each needs its own file. What does the column hold?"
        )
    if draft.lists_lives and _could_be_status(draft, column):
        return f"Is {label} a status?"
    if draft.lists_lives and _could_be_numbers(draft, column):
        return f"What do the numbers in {label} mean?"
    if _sets_rows_apart(draft, column):
        shown = " and ".join(f"“{each[:20]}”" for each in values[:2])
        return f"{label} sets some rows apart, with {shown}. What does it hold?"
    return ""


def _could_be_status(draft: Draft, column: Column) -> bool:
    values = set(draft.texts(column))
    are_marks = all(each in BLANKS or vocabulary.mark_meanings(each) for each in values)
    return len(values) > 1 and are_marks and not draft.has(Role.STATUS)


def _could_be_numbers(draft: Draft, column: Column) -> bool:
    texts = draft.texts(column)
    if draft.spread:
        return False
    if any(map(is_list, set(texts))) and "" in texts:
        return True
    if not varies_as_number(texts):
        return False
    # The specimens' numbers may be listed in the order of their failures.
    largest_set = max(map(len, draft.by_set(texts)))
    is_dense = largest_set > 3 and max(draft.present_numbers(column), default=0) <= len(texts)
    return not (is_dense and draft.is_unique_in_sets(column) and draft.has(Role.TIME))


def _sets_rows_apart(draft: Draft, column: Column) -> bool:
    """Return whether a column of few values divides sets, as two items or withdrawals would."""
    texts = draft.texts(column)
    is_few = 1 < len(set(texts)) <= min(_MOST_MARKS, (len(texts) + 1) / 2)
    if not is_few or all(len(set(each)) < 2 for each in draft.by_set(texts)):
        return False
    concepts = vocabulary.concepts(column.name)
    if concepts & {"ageing", "number"} or is_numbering(texts) or _are_initials(draft, column):
        return False
    if draft.lists_lives:
        return True
    numbers = draft.present_numbers(column)
    if has_small_integers(draft, column) and min(numbers) < 5:
        return True
    is_level = not draft.is_numeric(column) or max(numbers) > 1.15 * min(numbers)
    return is_level and not draft.is_by_cycle and "dimension" not in concepts


def _are_initials(draft: Draft, column: Column) -> bool:
    """Return whether a column has two capitals in every row, which take turns as shifts do."""
    texts = draft.texts(column)
    if not all(_INITIALS.fullmatch(x) and not vocabulary.mark_meanings(x) for x in set(texts)):
        return False
    # A status or an item would go with the lives, or stand in blocks.
    lives = [draft.numbers(each) for each in draft.with_role(Role.TIME, Role.CYCLE)[:1]]
    rows = [(*(x or 0 for x in life), text) for text, *life in zip(texts, *lives, strict=True)]
    ordered = [[row[-1] for row in sorted(each)] for each in draft.by_set(rows)]
    return all(sum(a != b for a, b in pairwise(each)) > len(each) / 3 for each in ordered)


def rejecting_remarks(draft: Draft, column: Column) -> list[str]:
    """Return a column's remarks that say that a specimen does not count, such as "invalid"."""
    return [x for x in draft.distinct(column)[:2000] if "invalid" in vocabulary.concepts(x)]
