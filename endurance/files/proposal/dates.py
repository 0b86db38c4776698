"""A table's dates: their order, and whether they are needed, kept as test dates or left out."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import cast

from endurance.errors import DataError
from endurance.files import units
from endurance.files.cells import BLANKS
from endurance.files.layout import DateOrder, LabelledRow
from endurance.files.proposal.draft import Draft
from endurance.files.questions import date_question
from endurance.files.roles import TIMES, Role
from endurance.files.timestamps import (
    as_datetime,
    parse_timestamp,
    possible_orders,
    split_timestamp,
)

_DATES = (Role.DATE, Role.DATE_IN)
# A day, for dates without times, and an hour for a change of the clocks.
_LEEWAY_H = 25


def settle_dates(draft: Draft) -> None:
    """Find the order within the dates. Those that are not needed raise no question."""
    parts = [each for each in draft.parts if each.role in _DATES]
    give_hours = draft.has(*_DATES) and not draft.has_any(*TIMES, Role.CYCLE_LENGTH, Role.STEP)
    if not (give_hours or (draft.is_by_cycle and draft.has(Role.DATE))):
        _drop_dates(draft)
        return
    texts = [text for each in parts for text in draft.distinct(each) if text not in BLANKS]
    days = list(dict.fromkeys(x.day for x in map(split_timestamp, texts) if x and x.day))
    orders = [cast(DateOrder, draft.options.dates)] if draft.options.dates else _likely_orders(days)
    draft.dates = orders[0]
    if give_hours or any(each.stated for each in parts):
        draft.problems += [date_question(days[0], orders)] if len(orders) > 1 else []
    elif len(orders) > 1 or not _are_dates(texts, draft.dates):
        draft.note(f"The dates in {draft.label(parts[0])} are not clear, and are not kept.")
        _drop_dates(draft)
    elif draft.cycle_hours == "each":
        _doubt_hours(draft)


def _likely_orders(days: Sequence[str]) -> list[DateOrder]:
    orders = possible_orders(days)
    if "day-first" in orders and all("." in day for day in days):
        return [each for each in orders if each != "month-first"]
    return orders


def _are_dates(texts: Sequence[str], order: DateOrder) -> bool:
    with suppress(DataError):
        return all(parse_timestamp(each, order) for each in texts)
    return False


def _drop_dates(draft: Draft) -> None:
    for part in draft.parts:
        if part.role in {*_DATES, Role.CLOCK, Role.CLOCK_IN} and not part.stated:
            draft.change(part, role=Role.IGNORE)


def _doubt_hours(draft: Draft) -> None:
    """Ask if a cycle has more hours than lie between its dates in and out."""
    found = [draft.open_columns(role) for role in (Role.TIME, Role.DATE_IN, Role.DATE)]
    if not all(found):
        return
    hours, first, last = (each[0] for each in found)
    rows = zip(draft.data, draft.numbers(hours), draft.texts(first), draft.texts(last), strict=True)
    for (number, _), own, *ends in rows:
        if not BLANKS.isdisjoint(ends):
            continue
        start, end = (as_datetime(parse_timestamp(x, draft.dates)) for x in ends)
        between_h = (end.replace(tzinfo=None) - start.replace(tzinfo=None)) / timedelta(hours=1)
        if units.converted(own or 0, hours.unit) > between_h + _LEEWAY_H:
            draft.ask(
                f"{draft.label(LabelledRow(number=number))} has more hours than lie between its "
                "dates. Which are right?",
                draft.choice([first, last], Role.IGNORE, "The hours"),
                draft.choice([hours], Role.IGNORE, "The dates"),
            )
            return
