"""Proposing the order within a log's dates, and the start of a log that has none."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from typing import cast

from endurance.errors import DataError, Problem
from endurance.files import vocabulary
from endurance.files.layout import Column, DateOrder
from endurance.files.oven_log.draft import LogDraft
from endurance.files.questions import Choice, date_question
from endurance.files.roles import Role
from endurance.files.sheets import cell_at, text_of
from endurance.files.timestamps import (
    ORDERS,
    compact_timestamp,
    parse_clock,
    parse_date,
    possible_orders,
    split_timestamp,
)

_NO_START = Problem.with_advice(
    "The log has no dates, and nothing above it says when it started. Give its start.",
    "That is the option given, as in start=2030-01-31 14:05.",
)
_FORMAT_HINTS: dict[DateOrder, str] = {
    "day-first": r"\b(dd?|jj|tt)\Wmm?\W",
    "month-first": r"\bmm?\Wdd?\Wy",
    "year-first": r"\byy(yy)?\Wmm?\Wd",
}
_DATE = re.compile(r"[^\W\d]{3,9}\.? \d\d?,? \d{4}|\d{1,4}\D{1,2}\w{1,9}\D{1,2}\d{1,4}日?")
_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?(?: ?(?:Z|[+-]\d\d:?\d\d))?")
_SURELY_OLDER = timedelta(days=700)


def settle_order(draft: LogDraft, column: Column) -> None:
    """Find in which order the day, month and year come, or ask."""
    draft.dates = cast(DateOrder | None, draft.options.dates)
    # Seconds since 1970 seldom make a valid date and time in every row.
    if len(texts := set(draft.texts(column)) - {""}) > 2 and all(map(compact_timestamp, texts)):
        draft.dates = "year-first"
        return
    first_days = [found.day for text in draft.texts(column) if (found := split_timestamp(text))]
    if draft.dates or all(parse_date(day, None) for day in first_days):
        return
    days = list(dict.fromkeys(_all_days(draft, column)))
    orders = _likely_orders(draft, days, column.name)
    draft.dates = orders[0]
    if len(orders) > 1:
        draft.problems.append(date_question(days[0], orders))


def _all_days(draft: LogDraft, column: Column) -> Iterator[str]:
    """Yield each new date of the whole log, since only a late one may show the order."""
    last = "\0"
    for _, cells in draft.all_rows():
        text = text_of(cell_at(cells, column.index))
        if not text.startswith(f"{last} ") and (found := split_timestamp(text)) and found.day:
            last = found.day
            yield last


def _likely_orders(draft: LogDraft, days: Sequence[str], header: str = "") -> list[DateOrder]:
    """Return the orders that remain after each kind of evidence, the strongest first."""
    orders = possible_orders(days)
    read = {order: [x for day in days if (x := parse_date(day, order))] for order in orders}
    words = " ".join([header, *draft.preamble]).lower()
    named = {day for text in draft.preamble for day in _certain_dates(text)}

    def goes_day_by_day(order: DateOrder) -> bool:
        steps = [abs((b - a).days) for a, b in pairwise(read[order])]
        # With one row a date, the readings might as well be monthly.
        return 2 * steps.count(1) > len(steps) and len(draft.head.rows) > min(len(days), 100)

    def is_usual(order: DateOrder) -> bool:
        """Few loggers begin with two digits of the year, so the other orders must be unlikely."""
        today = datetime.now(UTC).date() + timedelta(days=1)
        own = max(read[order], default=date.min)
        others = [max(read[each], default=date.min) for each in orders if each != order]
        is_best = own <= today and all(x > today or own - x > _SURELY_OLDER for x in others)
        return order != "year-first" or is_best

    tests: tuple[Callable[[DateOrder], object], ...] = (
        lambda order: re.search(_FORMAT_HINTS[order], words),
        goes_day_by_day,
        lambda order: named & set(read[order]),
        lambda order: order != "month-first" or not all("." in day for day in days),
        is_usual,
    )
    for test in tests:
        orders = [each for each in orders if test(each)] or orders
    return orders


def _days_in(text: str) -> list[str]:
    found = map(split_timestamp, _DATE.findall(_CLOCK.sub(" ", text[:300])))
    return [each.day for each in found if each and each.day]


def _certain_dates(text: str) -> Iterator[date]:
    for day in _days_in(text):
        if len(found := {x for order in ORDERS if (x := parse_date(day, order))}) == 1:
            yield found.pop()


def settle_start(draft: LogDraft) -> None:
    """Find the start in the preamble, for a log whose rows have no dates, or ask."""
    given = draft.options.given.get("start")
    lines = [given] if given else _lines_about_start(draft)
    dated = [line for line in lines if _days_in(line)]
    dated = [line for line in dated if "start" in vocabulary.concepts(line)] or dated
    timed = [line for line in lines if vocabulary.concepts(line) & {"start", "time"}]
    clocks = (_clocks_in(dated) or _clocks_in(timed)) if draft.has(Role.ELAPSED) else [time()]
    starts = dict.fromkeys(
        datetime.combine(found, clock).isoformat(" ")
        for line in dated
        for day in _days_in(line)
        for order in _orders_of(draft, day)
        if (found := parse_date(day, order))
        for clock in clocks
    )
    draft.start = next(iter(starts), None)
    if not starts:
        draft.problems.append(DataError(_NO_START))
    elif len(starts) > 1 or not (given or any(map(_names_start, dated))):
        choices = (Choice.of(each, "given", f"start={each}") for each in list(starts)[:6])
        draft.ask("When did the log start? If it is none of these, give its start.", *choices)


def _lines_about_start(draft: LogDraft) -> list[str]:
    return [x for x in draft.preamble if not vocabulary.concepts(x) & {"end", "length"}]


def _names_start(line: str) -> bool:
    """Return whether a line's date is the log's own, as that of an export need not be."""
    words = _CLOCK.sub(" ", _DATE.sub(" ", line[:300]))
    concepts = vocabulary.concepts(words)
    is_bare = concepts <= {"date", "time", "filler", "zone"} and not vocabulary.unknown_words(words)
    return "start" in concepts or is_bare


def _clocks_in(lines: Sequence[str]) -> list[time]:
    found = (parse_clock(each) for line in lines for each in _CLOCK.findall(line[:300]))
    return list(dict.fromkeys(each for each in found if each))


def _orders_of(draft: LogDraft, day: str) -> list[DateOrder]:
    stated = cast(DateOrder | None, draft.options.dates)
    return [stated] if stated else _likely_orders(draft, [day])
