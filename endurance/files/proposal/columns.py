"""Settling the columns' roles by their cells, where their headers are not enough."""

import math
import re
from collections.abc import Sequence
from datetime import date, time
from itertools import accumulate, pairwise

from endurance.files import units, vocabulary
from endurance.files.cells import BLANKS, QUANTITY
from endurance.files.layout import Column, Part
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import is_numbering, rough_number
from endurance.files.roles import FAILURE_COUNTS, ROW_ONLY, TIMES, Role, label_of
from endurance.files.timestamps import Timestamp, parse_date, possible_orders, split_timestamp

_LIST = re.compile(r"\d{1,3}([\s,;/+&、#]+\d{1,3})+")
# Two of these can stand in one table without a doubt about which counts.
_HARMLESS_TWINS = {Role.NOTE, Role.SET, Role.LOCATION}


def settle_columns(draft: Draft) -> None:
    """Correct the roles that the headers suggested, by what the columns hold."""
    if draft.is_export:
        _settle_export(draft)
        return
    for step in (_dates, _words_and_numbers, _intervals, _specimens, _failures, _cycle_lengths):
        step(draft)


def resolve_duplicates(draft: Draft) -> None:
    """Leave one column or row for each role, or ask which counts."""
    singles = [x for x in draft.parts if not (isinstance(x, Column) and x.index in draft.spread)]
    for role in dict.fromkeys(each.role for each in singles):
        found = [each for each in singles if each.role == role]
        if role in {None, Role.IGNORE, *ROW_ONLY} or len(found) < 2:
            continue
        kept, *others = sorted(found, key=lambda part: _preference(draft, part))
        for other in (each for each in others if not each.stated):
            if not (kept.stated or role in _HARMLESS_TWINS or _agree(draft, kept, other)):
                _ask_which(draft, kept, other)
            draft.change(other, role=Role.IGNORE)


def varies_as_number(texts: Sequence[str]) -> bool:
    """Return whether the cells are differing plain numbers that do not just number the rows."""
    values = set(texts) - BLANKS
    if len(values) < 2 or not all((m := QUANTITY.fullmatch(x)) and not m[2] for x in values):
        return False
    return not is_numbering([text for text in texts if text not in BLANKS])


def is_list(text: str) -> bool:
    """Return whether a cell lists several positions, as "2 9" does."""
    return bool(_LIST.fullmatch(text[:300])) and not re.fullmatch(r"\d+(,0+| \d{3})", text)


def numbers_specimens(draft: Draft, column: Column) -> bool:
    """Return whether a column has a different whole number for each specimen of each set."""
    sets = draft.by_set(draft.texts(column))
    return all(
        len(set(each)) == len(each) and all(map(str.isdecimal, each)) for each in sets
    ) and any(len(each) > 1 for each in sets)


def _settle_export(draft: Draft) -> None:
    if draft.has(Role.VOLTAGE):
        return
    if draft.has(Role.CYCLE, Role.FAILED):
        draft.cycle_hours = "each"


def _dates(draft: Draft) -> None:
    """Find the columns of dates and of times of day, whatever they are called."""
    dated = []
    for column in draft.open_columns(None, Role.DATE, Role.TIME):
        found = [
            split_timestamp(text) for text in draft.distinct(column)[:50] if text not in BLANKS
        ]
        days = sum(bool(each and each.day) for each in found)
        is_beside = dated and dated[-1].index == column.index - 1
        if column.index in draft.spread:
            continue
        if 2 * days > len(found) and not all(map(str.isdecimal, draft.distinct(column)[:50])):
            dated.append(column)
            is_start = vocabulary.concepts(column.name) & {"start", "end"} == {"start"}
            draft.change(column, role=Role.DATE_IN if is_start else Role.DATE)
        elif is_beside and found and all(found) and not column.unit:
            is_start = any(x.index == column.index - 1 for x in draft.with_role(Role.DATE_IN))
            draft.change(column, role=Role.CLOCK_IN if is_start else Role.CLOCK)
        elif column.role == Role.DATE:
            draft.change(column, role=Role.IGNORE)


def _words_and_numbers(draft: Draft) -> None:
    for column in draft.open_columns(Role.VALUE):
        cells = draft.distinct(column)
        is_binary = set(cells) == {"0", "1"} and not draft.context.expect_values
        if (
            cells
            and column.index not in draft.spread
            and (is_binary or not draft.present_numbers(column))
        ):
            is_status = is_binary or len(cells) < 5 or any(map(vocabulary.mark_meanings, cells))
            draft.change(column, role=Role.STATUS if is_status else None)
        elif not draft.context.expect_values and _lists_lives(draft):
            draft.change(column, role=None)
    for column in draft.open_columns(Role.FREQUENCY):
        if not column.unit and not draft.has(Role.VOLTAGE):
            draft.change(column, role=None)
    if not draft.has(Role.TEMPERATURE) and not draft.has(Role.VOLTAGE):
        for column in draft.open_columns("oven_temperature_c", "test_temperature_c"):
            draft.change(column, role=Role.TEMPERATURE)
    # A column that names the subheadings' temperature has nothing in its own rows.
    for column in draft.open_columns(Role.TEMPERATURE, Role.VOLTAGE, Role.VALUE, Role.WITHDRAWN):
        if draft.data and not draft.distinct(column) and column.index not in draft.spread:
            draft.change(column, role=Role.IGNORE)


def _lists_lives(draft: Draft) -> bool:
    return any("life" in vocabulary.concepts(each.name) for each in draft.with_role(Role.TIME))


def _intervals(draft: Draft) -> None:
    times = [each for each in draft.open_columns(Role.TIME, None) if each.index not in draft.spread]
    ends = {
        min(found): x
        for x in times
        if len(found := vocabulary.concepts(x.name) & {"start", "end"}) == 1
    }
    if len(ends) == 2 and all(draft.present_numbers(each) for each in ends.values()):
        if not any(draft.has(role) for role in FAILURE_COUNTS):
            draft.change(ends["start"], role=Role.LOWER_TIME)
            draft.change(ends["end"], role=Role.UPPER_TIME)
        return
    times = draft.open_columns(Role.TIME)
    survivors = [each for each in times if "censored" in vocabulary.concepts(each.name)]
    if len(times) == 2 and len(survivors) == 1 and not draft.spread:
        first, second = (draft.texts(each) for each in times)
        if not any(a not in BLANKS and b not in BLANKS for a, b in zip(first, second, strict=True)):
            draft.change(survivors[0], role=Role.CENSORED_TIME)


def _specimens(draft: Draft) -> None:
    for column in draft.open_columns(None):
        if "number" in vocabulary.concepts(column.name) and not vocabulary.unknown_words(
            column.name
        ):
            if numbers_specimens(draft, column):
                # As a name for the specimen it could turn destructive readings into others.
                is_free = not draft.has(Role.SPECIMEN) and not draft.has(Role.VALUE)
                draft.change(column, role=Role.SPECIMEN if is_free else Role.IGNORE)
            elif "°" in column.name and draft.is_numeric(column) and not draft.has(Role.COUNT):
                draft.change(column, role=Role.COUNT)


def _failures(draft: Draft) -> None:
    """Tell a cycle log's counts of failures from a life table's status and cycle of failure."""
    cycles = [each for each in draft.open_columns(Role.CYCLE) if each.index not in draft.spread]
    of_failure = [each for each in cycles if "failed" in vocabulary.concepts(each.name)]
    if of_failure and len(cycles) > 1 and 0 in draft.present_numbers(of_failure[-1]):
        draft.change(of_failure[-1], role=Role.FAILED)
    for column in draft.open_columns(Role.FAILED):
        cells = set(draft.distinct(column)) - BLANKS
        numbers = {rough_number(each) for each in cells}
        says_total = "total" in vocabulary.concepts(column.name)
        if column.index in draft.spread:
            continue
        if not draft.has(Role.SPECIMEN) and any(map(is_list, cells)):
            draft.change(column, role=Role.FAILED_POSITIONS)
        elif numbers == {None} or (numbers <= {0, 1, None} and not _is_log(draft)):
            draft.change(column, role=Role.STATUS)
        elif says_total and never_falls(draft, column):
            draft.change(column, role=Role.TOTAL_FAILED)
        elif draft.has(Role.STATUS) and not draft.has(Role.CYCLE):
            draft.change(column, role=Role.IGNORE)
    if any(draft.has(role) for role in (Role.FAILED, Role.TOTAL_FAILED, Role.FAILED_POSITIONS)):
        for column in draft.open_columns(Role.STATUS):
            draft.change(column, role=None if draft.is_numeric(column) else Role.IGNORE)
    elif not draft.has(Role.VALUE):
        for column in draft.open_columns("running"):
            draft.change(column, role=Role.STATUS)
    if draft.has(Role.MARK) and any(
        x.role in {Role.TIME, Role.CYCLE_LENGTH} for x in draft.rows.values()
    ):
        # Beside the marks, a column may work out each specimen's life or fate.
        for column in draft.open_columns(Role.TIME, Role.STATUS, Role.FAILED, Role.CYCLE):
            draft.change(column, role=Role.IGNORE)
    for column in draft.open_columns(Role.REMAINING):
        if not draft.is_numeric(column):
            draft.change(column, role=Role.STATUS if draft.distinct(column) else Role.IGNORE)
        elif not _is_log(draft) or draft.has(Role.MARK) or draft.has(Role.VALUE):
            draft.change(column, role=None)


def never_falls(draft: Draft, column: Column) -> bool:
    """Return whether a column's numbers could be running totals within each set."""
    return all(a <= b for each in in_cycle_order(draft, column) for a, b in pairwise(each))


def in_cycle_order(draft: Draft, column: Column) -> list[list[float]]:
    """Return a column's numbers for each set, in the order of the cycles, with 0 for none."""
    cycles = [draft.numbers(each) for each in draft.with_role(Role.CYCLE)[:1]]
    order = cycles[0] if cycles else [1.0] * len(draft.data)
    sets = draft.by_set(list(zip(order, draft.numbers(column), strict=True)))
    return [[x or 0 for n, x in sorted(each, key=lambda p: p[0] or 0) if n] for each in sets]


def _is_log(draft: Draft) -> bool:
    """Return whether each row is a cycle of its set, and no specimen."""
    if draft.has(Role.SPECIMEN):
        return False
    if cycles := draft.with_role(Role.CYCLE):
        return draft.has(Role.COUNT) or numbers_specimens(draft, cycles[0])
    sizes = [
        x for column in draft.with_role(Role.COUNT) for x in draft.by_set(draft.numbers(column))
    ]
    return bool(sizes) and all(
        len(x) > 2 and len({*x} - {None}) == 1 and (x[0] or 0) > 2 for x in sizes
    )


def _cycle_lengths(draft: Draft) -> None:
    lengths = draft.open_columns(Role.CYCLE_LENGTH)
    by_cycle = any(draft.has(role) for role in (*FAILURE_COUNTS, Role.MARK))
    rows = [x for x in draft.rows.values() if x.role == Role.CYCLE_LENGTH and not x.stated]
    for part in (*lengths, *rows):
        is_constant = isinstance(part, Column) and all(
            len(set(each) - {""}) < 2 for each in draft.by_set(draft.texts(part))
        )
        spread_log = by_cycle and draft.is_grouped and not draft.has(Role.MARK)
        if (by_cycle and not spread_log) or (
            part in lengths and not is_constant and not draft.has(Role.TIME)
        ):
            draft.change(part, role=Role.TIME)
        elif part in lengths and draft.has(Role.VALUE) and not draft.has(Role.TIME):
            draft.change(part, role=Role.TIME)


def _preference(draft: Draft, part: Part) -> tuple[object, ...]:
    """Return a sort key: first the user's choice, then a cycle's own hours, then a set point."""
    concepts = vocabulary.concepts(part.name)
    is_derived = "logarithm" in concepts or ("summary" in concepts and part.unit != "min")
    is_nominal = len(draft.distinct(part)) if part.role == Role.TEMPERATURE else 0
    is_total = "total" in concepts and part.role == Role.TIME
    is_header = getattr(part, "number", 0) == draft.header_row
    last_first = -getattr(part, "index", 0) if part.role in _HARMLESS_TWINS else 0
    return (
        not part.stated,
        is_derived,
        is_total,
        is_header,
        part.unit not in {"h", "°C"},
        is_nominal,
        last_first,
    )


def _agree(draft: Draft, kept: Part, other: Part) -> bool:
    """Return whether one part only repeats another: in other units, as totals or as logarithms."""
    if other.role in {Role.SPECIMEN, Role.DATE, Role.DATE_IN} and not draft.has(Role.VALUE):
        return other.role == Role.SPECIMEN or any(
            draft.has(role) for role in (*TIMES, Role.CYCLE_LENGTH)
        )
    if "summary" in vocabulary.concepts(other.name) and other.unit != "min":
        return True
    if type(kept) is not type(other):
        return False
    if other.role == Role.STATUS:
        pairs = set(zip(draft.texts(kept), draft.texts(other), strict=True))
        return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    first, second = (_converted(draft, each) for each in (kept, other))
    if None in first or None in second or len(first) != len(second):
        return False
    sets = (
        draft.by_set(list(zip(first, second, strict=True)))
        if isinstance(kept, Column)
        else [list(zip(first, second, strict=True))]
    )
    forms = (
        lambda x: x,
        lambda x: list(accumulate(x)),
        lambda x: [b - a for a, b in pairwise([0, *x])],
        lambda x: [math.log10(max(each, 1e-9)) for each in x],
        lambda x: [math.log(max(each, 1e-9)) for each in x],
    )
    return any(
        all(
            abs(a - b) <= 0.01 * abs(a)
            for each in sets
            for a, (_, b) in zip(form([a for a, _ in each]), each, strict=True)
        )
        for form in (forms if other.role in {Role.TIME, Role.FAILED} else forms[:1])
    )


def _converted(draft: Draft, part: Part) -> list[float | None]:
    numbers = (rough_number(text) for text in draft.texts(part) if text or isinstance(part, Column))
    return [each and units.converted(each, part.unit) for each in numbers]


def _first_day(draft: Draft, part: Part) -> tuple[date, time]:
    found = [x for text in draft.distinct(part)[:200] if (x := split_timestamp(text))]
    order = possible_orders([each.day for each in found])[0]
    first = found[0] if found else Timestamp("", None)
    return parse_date(first.day, order) or date.min, (first.clock or time()).replace(tzinfo=None)


def _ask_which(draft: Draft, kept: Part, other: Part) -> None:
    first, second = draft.label(kept), draft.label(other)
    choices = [
        draft.choice([other], Role.IGNORE, f"Use {first}"),
        draft.choice([kept], Role.IGNORE, f"Use {second}"),
    ]
    if kept.role == Role.TIME and isinstance(kept, Column) and isinstance(other, Column):
        ends = (
            f"{draft.key(x)}={role}"
            for x, role in ((kept, Role.LOWER_TIME), (other, Role.UPPER_TIME))
        )
        choices.append(choices[0].of("They are the ends of an interval", "column", *ends))
        choices.append(draft.choice(draft.with_role(Role.TIME), Role.TIME, "Each holds specimens"))
    elif kept.role == Role.DATE:
        earlier = min(kept, other, key=lambda each: _first_day(draft, each))
        choices.insert(0, draft.choice([earlier], Role.DATE_IN, "They are the dates in and out"))
    role = (
        label_of(kept.role).lower()
        if kept.role in {Role.TIME, Role.TEMPERATURE}
        else f"“{label_of(kept.role)}”"
    )
    draft.ask(f"Both {first} and {second} look like the {role}.", *choices)


def drop_needless(draft: Draft) -> None:
    """Leave out a cycle length that stands beside the lives, so that it raises no question."""
    if any(draft.has(role) for role in TIMES):
        for part in draft.parts:
            if part.role == Role.CYCLE_LENGTH and not part.stated:
                draft.change(part, role=Role.IGNORE)
