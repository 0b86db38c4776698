"""Settling the columns' roles by their cells, where their headers are not enough."""

from itertools import pairwise

from endurance.files import vocabulary
from endurance.files.cells import BLANKS
from endurance.files.layout import Column
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.duplicates import meanings_of_two_times
from endurance.files.roles import FAILURE_COUNTS, Role
from endurance.files.timestamps import split_timestamp


def settle_columns(draft: Draft) -> None:
    """Correct the roles that the headers suggested, by what the columns hold."""
    steps = (_dates, _results, _stresses, _intervals, _statuses, _survivors_times, _numberings)
    for step in steps if not draft.is_export else ():
        step(draft)


def _dates(draft: Draft) -> None:
    """Find the columns of dates and of times of day, whatever they are called."""
    clocks: dict[int, Role] = {}
    for column in draft.single_columns(None, Role.DATE, Role.TIME):
        cells = [text for text in draft.distinct(column)[:50] if text not in BLANKS]
        found = [split_timestamp(text) for text in cells]
        days = sum(bool(each and each.day) for each in found)
        if 2 * days > len(found) and not all(map(str.isdecimal, cells)):
            is_start = vocabulary.concepts(column.name) & {"start", "end"} == {"start"}
            draft.change(column, role=Role.DATE_IN if is_start else Role.DATE)
            clocks[column.index + 1] = Role.CLOCK_IN if is_start else Role.CLOCK
        elif column.index in clocks and found and all(found) and not column.unit:
            draft.change(column, role=clocks[column.index])
        elif column.role == Role.DATE:
            draft.change(column, role=Role.IGNORE)


def _results(draft: Draft) -> None:
    """Decide whether a column such as "Result" holds values, or passes and fails."""
    expect_values = draft.context.expect_values
    has_lives = any("life" in vocabulary.concepts(x.name) for x in draft.with_role(Role.TIME))
    for column in draft.single_columns(Role.VALUE):
        cells = draft.distinct(column)
        is_binary = set(cells) == {"0", "1"} and not expect_values
        if cells and (is_binary or not draft.present_numbers(column)):
            is_status = len(cells) < 5 or any(map(vocabulary.mark_meanings, cells))
            draft.change(column, role=Role.STATUS if is_status else None)
        elif has_lives and not expect_values:
            draft.change(column, role=None)


def _statuses(draft: Draft) -> None:
    """Find a status whose header seems to name a time, and a count whose header names a state."""
    for column in draft.single_columns(Role.TIME):
        if (cells := draft.distinct(column)[:50]) and not draft.present_numbers(column):
            are_marks = all(map(vocabulary.mark_meanings, cells))
            draft.change(column, role=Role.STATUS if are_marks else Role.TIME)
    statuses = draft.single_columns(Role.STATUS)
    if not all(map(draft.is_numeric, statuses)):
        for column in (x for x in statuses if draft.is_numeric(x) and 0 not in draft.numbers(x)):
            draft.change(column, role=None)


def _stresses(draft: Draft) -> None:
    for column in draft.open_columns(Role.FREQUENCY):
        # In Spanish and others, the same word heads a count.
        if not column.unit and not draft.has(Role.VOLTAGE):
            draft.change(column, role=None)
    if not draft.has_any(Role.TEMPERATURE, Role.VOLTAGE):
        for column in draft.open_columns("oven_temperature_c", "test_temperature_c"):
            draft.change(column, role=Role.TEMPERATURE)
    # A column that names the subheadings' temperature has nothing in its own rows.
    for column in draft.single_columns(Role.TEMPERATURE, Role.VOLTAGE, Role.VALUE, Role.WITHDRAWN):
        if draft.data and not draft.distinct(column):
            draft.change(column, role=Role.IGNORE)


def _intervals(draft: Draft) -> None:
    """Find the lower and the upper hours between which each specimen failed."""
    ends = {
        vocabulary.concepts(each.name) & {"start", "end"}: each
        for each in draft.single_columns(Role.TIME, None)
        if draft.present_numbers(each)
    }
    lower, upper = (ends.get(frozenset([each])) for each in ("start", "end"))
    if lower and upper and not draft.has_any(*FAILURE_COUNTS):
        draft.change(lower, role=Role.LOWER_TIME)
        draft.change(upper, role=Role.UPPER_TIME)
        if _overlap(draft, lower, upper):
            question = f"What are the hours in {draft.label(lower)} and {draft.label(upper)}?"
            draft.ask(question, *meanings_of_two_times(draft, lower, upper))


def _overlap(draft: Draft, lower: Column, upper: Column) -> bool:
    """Return whether a set's intervals overlap, as those between its proof tests cannot."""
    sets = draft.by_set(list(zip(draft.numbers(lower), draft.numbers(upper), strict=True)))
    intervals = (
        sorted({(a, b) for a, b in each if a is not None and b and b > a}) for each in sets
    )
    return any(b[0] < a[1] for each in intervals for a, b in pairwise(each))


def _survivors_times(draft: Draft) -> None:
    """Find a second column of times, which only the survivors have."""
    times = draft.single_columns(Role.TIME)
    survivors = [each for each in times if "censored" in vocabulary.concepts(each.name)]
    if len(times) == 2 and len(survivors) == 1:
        rows = zip(*map(draft.texts, times), strict=True)
        if not any(map(BLANKS.isdisjoint, rows)):
            draft.change(survivors[0], role=Role.CENSORED_TIME)


def _numberings(draft: Draft) -> None:
    """Decide whether a column such as "N°" numbers the specimens or counts them."""
    for column in draft.open_columns(None):
        name = column.name
        if "number" not in vocabulary.concepts(name) or vocabulary.unknown_words(name):
            continue
        if draft.is_unique_in_sets(column):
            # As a name for the specimen it could turn destructive readings into others.
            is_free = not draft.has_any(Role.SPECIMEN, Role.VALUE)
            draft.change(column, role=Role.SPECIMEN if is_free else Role.IGNORE)
        elif "°" in name and draft.is_numeric(column) and not draft.has(Role.COUNT):
            draft.change(column, role=Role.COUNT)
