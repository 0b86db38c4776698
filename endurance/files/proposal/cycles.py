"""The doubts about a table of cycles: own hours or totals, its counts, and its dates."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import cast

from endurance.errors import DataError
from endurance.files import units, vocabulary
from endurance.files.cells import BLANKS
from endurance.files.layout import Column, DateOrder, LabelledRow, Part
from endurance.files.proposal.columns import in_cycle_order, never_falls
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import rough_number
from endurance.files.quantities import quantities_in
from endurance.files.questions import Choice, date_question
from endurance.files.roles import FAILURE_COUNTS, TIMES, Role
from endurance.files.timestamps import (
    as_datetime,
    parse_timestamp,
    possible_orders,
    split_timestamp,
)

_DATES = (Role.DATE, Role.DATE_IN, Role.CLOCK, Role.CLOCK_IN)


def is_by_cycle(draft: Draft) -> bool:
    """Return whether each record of a block is one cycle, of a set or of a specimen."""
    has_counts = any(draft.has(role) for role in FAILURE_COUNTS) and not draft.has(Role.VALUE)
    return draft.has(Role.MARK) or has_counts


def settle_cycles(draft: Draft) -> None:
    """Settle what only a cycle log or a bench sheet has."""
    if not is_by_cycle(draft) or draft.has(Role.VOLTAGE):
        return
    draft.cycle_hours = "total" if _are_totals(draft) else "each"
    if not draft.is_export and not draft.is_grouped:
        _settle_counts(draft)
        _doubt_failures(draft)


def _are_totals(draft: Draft) -> bool:
    part = next((each for each in draft.parts if each.role == Role.TIME), None)
    if part is None or draft.is_export:
        return False
    if draft.options.cycle_hours:
        return draft.options.cycle_hours == "total"
    if "total" in vocabulary.concepts(part.name):
        return True
    if isinstance(part, Column):
        sets = [
            list(dict.fromkeys(x))
            if draft.has(Role.MARK, Role.SPECIMEN) and not draft.spread
            else x
            for x in in_cycle_order(draft, part)
        ]
    else:
        sets = [
            [x.size for text in draft.texts(part) for x in quantities_in(text.replace(" ", ""))[:1]]
        ]
    if not all(a < b for hours in sets for a, b in pairwise(hours)):
        return False
    if isinstance(part, LabelledRow) and part.number == draft.header_row:
        return True
    if any(len(hours) > 2 for hours in sets):
        draft.ask(
            "The hours rise from each cycle to the next. Are they each cycle's own, or totals?",
            Choice.of("Each cycle's own", "cycle_hours", "each"),
            Choice.of("Totals so far", "cycle_hours", "total"),
        )
    return False


def _settle_counts(draft: Draft) -> None:
    """Tell the specimens that went into each cycle from those that came out, by arithmetic."""
    failed = [in_cycle_order(draft, each) for each in draft.with_role(Role.FAILED)[:1]]
    for column in draft.open_columns(Role.COUNT, Role.REMAINING, None) if failed else ():
        counts = in_cycle_order(draft, column)
        if all(len(set(each) - {0}) < 2 for each in counts) and column.role != Role.REMAINING:
            continue
        steps = [
            (a - b, before, own)
            for sizes, failures in zip(counts, failed[0], strict=True)
            for (a, b), (before, own) in zip(pairwise(sizes), pairwise(failures), strict=True)
        ]
        is_after = all(drop == own for drop, _, own in steps)
        is_before = all(drop == before for drop, before, _ in steps)
        if is_after and not is_before and not draft.has(Role.REMAINING):
            draft.change(column, role=Role.REMAINING)
        elif is_before and not is_after and column.role != Role.COUNT:
            draft.change(column, role=Role.IGNORE if draft.has(Role.COUNT) else Role.COUNT)


def _doubt_failures(draft: Draft) -> None:
    for column in draft.open_columns(Role.FAILED):
        logs = in_cycle_order(draft, column)
        sizes = [in_cycle_order(draft, each) for each in draft.with_role(Role.COUNT)[:1]]
        too_many = (
            any(sum(x) > max(size, default=0) for x, size in zip(logs, *sizes, strict=True))
            if sizes
            else False
        )
        differs = any(sum(map(bool, each)) > 1 for each in logs)
        is_checked = (
            draft.has(Role.REMAINING)
            or draft.has(Role.TOTAL_FAILED)
            or draft.has(Role.FAILED_POSITIONS)
        )
        is_unclear = too_many or vocabulary.unknown_words(column.name)
        if (
            not draft.has(Role.CYCLE)
            and not draft.has(Role.COUNT)
            and not draft.has(Role.SPECIMENS)
        ):
            question = f"What do the numbers in {draft.label(column)} mean?"
            draft.ask_role(column, question, (Role.COUNT, Role.CYCLE, Role.FAILED))
        elif differs and not is_checked and is_unclear and never_falls(draft, column):
            question = f"The failures in {draft.label(column)} never fall. What does it count?"
            draft.ask_role(
                column, question, (Role.FAILED, Role.TOTAL_FAILED, Role.FAILED_POSITIONS)
            )
        elif "specimens" in vocabulary.concepts(column.name) and too_many:
            question = f"Does {draft.label(column)} count the failures, or name them?"
            draft.ask_role(column, question, (Role.FAILED, Role.FAILED_POSITIONS))


def settle_dates(draft: Draft) -> None:
    """Find the order within the dates. Those that are not needed raise no question."""
    parts = [each for each in draft.parts if each.role in {Role.DATE, Role.DATE_IN}]
    has_hours = any(draft.has(role) for role in (*TIMES, Role.CYCLE_LENGTH, Role.STEP))
    is_needed = draft.has(Role.DATE, Role.DATE_IN) and not has_hours
    if not parts or not (is_needed or (is_by_cycle(draft) and draft.has(Role.DATE))):
        _drop_dates(draft)
        return
    found = [split_timestamp(x) for each in parts for x in draft.distinct(each) if x not in BLANKS]
    days = list(dict.fromkeys(each.day for each in found if each and each.day))
    orders = [cast(DateOrder, draft.options.dates)] if draft.options.dates else _likely_orders(days)
    draft.dates = orders[0]
    if len(orders) > 1 and (is_needed or any(each.stated for each in parts)):
        draft.problems.append(date_question(days[0], orders))
    elif is_needed:
        return
    elif (
        len(orders) > 1
        or not all(each and each.day for each in found)
        or not _all_read(draft, parts)
    ):
        if not any(each.stated for each in parts):
            draft.note(f"The dates in {draft.label(parts[0])} are not clear, and are not kept.")
            _drop_dates(draft)
    else:
        _doubt_hours(draft)


def _likely_orders(days: list[str]) -> list[DateOrder]:
    orders = possible_orders(days)
    if len(orders) > 1 and "day-first" in orders and all("." in day for day in days):
        return [each for each in orders if each != "month-first"]
    return orders


def _all_read(draft: Draft, parts: Sequence[Part]) -> bool:
    with suppress(DataError):
        return all(
            parse_timestamp(x, draft.dates)
            for each in parts
            for x in draft.distinct(each)
            if x not in BLANKS
        )
    return False


def _drop_dates(draft: Draft) -> None:
    for part in draft.parts:
        if part.role in _DATES and not part.stated:
            draft.change(part, role=Role.IGNORE)


def _doubt_hours(draft: Draft) -> None:
    """Ask if a cycle has more hours than lie between its dates in and out."""
    columns = [draft.open_columns(role)[:1] for role in (Role.TIME, Role.DATE_IN, Role.DATE)]
    if not all(columns) or draft.cycle_hours == "total":
        return
    hours, first, last = (each[0] for each in columns)
    for (line, _), own, *ends in zip(
        draft.data, *map(draft.texts, (hours, first, last)), strict=True
    ):
        if not BLANKS.isdisjoint(ends):
            continue
        start, end = (
            as_datetime(parse_timestamp(x, draft.dates)).replace(tzinfo=None) for x in ends
        )
        if (
            units.converted(rough_number(own) or 0, hours.unit)
            > (end - start).total_seconds() / 3600 + 25
        ):
            draft.ask(
                f"Row {line} has more hours than lie between its dates. Which are right?",
                draft.choice([first, last], Role.IGNORE, "The hours"),
                draft.choice([hours], Role.IGNORE, "The dates"),
            )
            return
