"""Proposing which columns of a log tell the time."""

import re
from collections.abc import Callable
from itertools import pairwise

from endurance.files import units, vocabulary
from endurance.files.cells import CLOCK_DURATION
from endurance.files.layout import Column
from endurance.files.oven_log.dates import settle_order, settle_start
from endurance.files.oven_log.draft import TIMED, LogDraft
from endurance.files.oven_log.head import is_time
from endurance.files.oven_log.zones import zone_in
from endurance.files.proposal.shapes import without_digits
from endurance.files.roles import Role
from endurance.files.timestamps import (
    compact_timestamp,
    numeric_timestamp,
    offset_in,
    parse_clock,
    split_timestamp,
)
from endurance.wording import capitalised

_UNTIMED = (None, Role.TEMPERATURE)


def find_times(draft: LogDraft) -> None:
    """Give roles to the columns that tell the time."""
    for find in (_find_date, _find_date_parts):
        if not draft.with_role(Role.DATE, Role.DATE_PART, Role.ELAPSED):
            find(draft)
    if not draft.with_role(Role.DATE_PART, Role.ELAPSED):
        _find_clock(draft)
    if not draft.with_role(Role.DATE, Role.DATE_PART, Role.CLOCK):
        _settle_elapsed(draft)
    for column in draft.with_role(Role.DATE, Role.CLOCK, Role.AM_PM, Role.ELAPSED):
        _find_repeats(draft, column)
    for column in draft.open_columns(None):
        if "zone" in vocabulary.concepts(column.name) and _mostly(draft, column, zone_in):
            draft.change(column, role=Role.OFFSET)


def settle_times(draft: LogDraft) -> None:
    """Find the log's offset, its order within dates or its start, and ask about any doubt."""
    _settle_zone(draft)
    if dates := draft.with_role(Role.DATE):
        settle_order(draft, dates[0])
        _find_missing_dates(draft, dates[0])
        _doubt_midnights(draft, dates[0])
    elif draft.with_role(Role.CLOCK, Role.ELAPSED):
        settle_start(draft)
    if not dates or draft.with_role(Role.DATE)[0].filled_down:
        _doubt_falling_clock(draft)
    for column in (draft.with_role(Role.CLOCK) or dates)[:1]:
        _doubt_half_days(draft, column)


def _settle_zone(draft: LogDraft) -> None:
    names = [each.name for each in draft.with_role(*TIMED)]
    lines = [each for each in draft.preamble if "zone" in vocabulary.concepts(each)]
    draft.offset = next(filter(None, map(zone_in, [*names, *lines])), None)
    unknown = (each for each in lines if "time" in vocabulary.concepts(each))
    if draft.offset:
        draft.notes.append(f"The log names its time zone: {draft.offset}.")
    elif line := next(unknown, ""):
        draft.notes.append(f"“{line[:60]}” names no known time zone, and is not used.")


def _find_repeats(draft: LogDraft, first: Column) -> None:
    """Find the further columns like this one, where each channel has times of its own."""
    shape = without_digits(next(filter(None, draft.texts(first)), ""))
    readings = [x.index for x in draft.columns if x.index > first.index and x.role in _UNTIMED]
    for column in draft.open_columns(None, Role.IGNORE):
        if not readings or not readings[0] < column.index < readings[-1]:
            continue
        is_named_alike = without_digits(column.name) == without_digits(first.name)
        is_written_alike = _mostly(
            draft, column, lambda x: is_time(x) and without_digits(x) == shape
        )
        moves = len(set(draft.texts(column))) > 1 and zone_in(column.name) == zone_in(first.name)
        if (first.name and is_named_alike) or (is_written_alike and moves):
            draft.change(column, role=first.role, unit=first.unit)


def _find_missing_dates(draft: LogDraft, column: Column) -> None:
    """Find a date that is written only when it changes, or only once."""
    first, *rest = draft.texts(column)
    if first and draft.has(Role.CLOCK) and 2 * rest.count("") > len(rest):
        draft.change(column, filled_down=True)


def _doubt_falling_clock(draft: LogDraft) -> None:
    """Refuse a clock without dates that runs backwards, as each step could be a new day."""
    for column in draft.with_role(Role.CLOCK)[:1]:
        clocks = [
            x.replace(tzinfo=None) for text in draft.texts(column) if (x := parse_clock(text))
        ]
        if sum(b < a for a, b in pairwise(clocks)) > max(1, len(clocks) / 2):
            draft.ask("The log runs backwards, and its rows have no dates. Export it with them.")


def _mostly(draft: LogDraft, column: Column, test: Callable[[str], object]) -> bool:
    cells = [text for text in draft.texts(column) if text]
    return 2 * sum(bool(test(each)) for each in cells) > len(cells)


def _has_day(text: str) -> bool:
    return bool((found := split_timestamp(text)) and found.day)


def _has_clock(text: str) -> bool:
    return bool(((found := split_timestamp(text)) and found.clock) or numeric_timestamp(text))


def _is_epoch(text: str) -> bool:
    is_long = text[:10].isdecimal() and len(text) > 9
    return is_long and bool(numeric_timestamp(text) or compact_timestamp(text))


def _find_date(draft: LogDraft) -> None:
    free = draft.open_columns(None)
    # A spreadsheet's count of days is any five digits, so its header must speak for it.
    named = [x for x in free if vocabulary.concepts(x.name) & {"time", "date"}]
    dated = (
        [each for each in free if _mostly(draft, each, _has_day)]
        or [each for each in free if _mostly(draft, each, _is_epoch)]
        or [
            each
            for each in named
            if _mostly(draft, each, numeric_timestamp) and not units.unit_in(each.name, units.TIME)
        ]
    )

    def preference(column: Column) -> tuple[bool, bool, bool]:
        # The date of a run's start, which each row repeats, is not the time of the reading.
        is_constant = len(set(draft.texts(column))) < 2
        return is_constant, not _mostly(draft, column, _has_clock), not offset_in(column.name)

    for n, column in enumerate(sorted(dated, key=preference)):
        draft.change(column, role=Role.IGNORE if n else Role.DATE)


def _find_date_parts(draft: LogDraft) -> None:
    """Find a column each for the year, month, day, hour and so on."""
    by_unit = {units.unit_alone(x.name, units.DATE_PARTS): x for x in draft.open_columns(None)}
    if by_unit.keys() >= set(units.DATE_PARTS[:4]):
        for unit in filter(None, by_unit):
            draft.change(by_unit[unit], role=Role.DATE_PART, unit=unit)


def _find_clock(draft: LogDraft) -> None:
    for column in draft.open_columns(None):
        if _mostly(draft, column, lambda text: vocabulary.mark_meanings(text) & {"am", "pm"}):
            draft.change(column, role=Role.AM_PM)
    # A date may come with 00:00 in every row, beside a column of the real times.
    days = [text for column in draft.with_role(Role.DATE) for text in draft.texts(column)]
    clocks = {found.clock if (found := split_timestamp(x)) else x for x in days if _has_clock(x)}
    if draft.has(Role.CLOCK) or len(clocks) > 1:
        return
    for column in draft.open_columns(None):
        texts = draft.texts(column)
        concepts = vocabulary.concepts(column.name)
        is_named = "time" in concepts or units.unit_alone(column.name) == "h"
        is_written = _mostly(
            draft, column, lambda x: re.search(r":|時|\..*\.", x) and parse_clock(x)
        )
        is_clock = is_written or (days and is_named and _mostly(draft, column, parse_clock))
        is_elapsed = "total" in concepts or (not days and re.fullmatch(r"[0:.]+", texts[0]))
        if is_clock and not is_elapsed and (not clocks or len(set(texts)) > 1):
            draft.change(column, role=Role.CLOCK)
            return


def _is_elapsed(draft: LogDraft, column: Column) -> bool:
    concepts = vocabulary.concepts(column.name)
    is_named = units.unit_in(column.name, units.TIME) or concepts & {"time", "total"}
    numbers = draft.numbers(column)
    rises = len(set(numbers)) > 1 and all(a <= b for a, b in pairwise(numbers))
    return _mostly(draft, column, CLOCK_DURATION.fullmatch) or bool(is_named and rises)


def _settle_elapsed(draft: LogDraft) -> None:
    found = (each for each in draft.open_columns(None) if _is_elapsed(draft, each))
    if not (column := next(iter(draft.with_role(Role.ELAPSED) or found), None)):
        return
    unit = column.unit or units.unit_in(column.name, units.TIME) or draft.options.time_unit
    draft.change(column, role=Role.ELAPSED, unit=unit)
    if not unit and not _mostly(draft, column, lambda text: text.count(":") == 2):
        choices = (
            draft.choice([column], f"elapsed:{each}", capitalised(units.NAMES[each]))
            for each in ("s", "min", "h")
        )
        draft.ask(f"In what unit is {draft.label(column)}?", *choices)


def _doubt_midnights(draft: LogDraft, column: Column) -> None:
    texts = [text for text in draft.texts(column) if text]
    clocks = [found.clock for text in texts if (found := split_timestamp(text))]
    at_midnight = all(x is None or not (x.hour or x.minute or x.second) for x in clocks)
    is_timed = draft.has(Role.CLOCK) or not clocks or not at_midnight
    names = {text for each in draft.with_role(Role.CHANNEL) for text in draft.texts(each)}
    if is_timed or len(set(texts)) * max(len(names), 1) >= len(texts):
        return
    free = draft.open_columns(None, Role.TEMPERATURE)
    others = [
        x for x in free if _mostly(draft, x, lambda text: "." not in text and parse_clock(text))
    ]
    draft.ask(
        f"Several readings of one day would all be at midnight, as {draft.label(column)} has no "
        f"time of day. {'Where does that stand?' if others else 'Export the log with its times.'}",
        *(draft.choice([x], Role.CLOCK, capitalised(draft.label(x))) for x in others[:6]),
    )


def _doubt_half_days(draft: LogDraft, column: Column) -> None:
    """Refuse a 12-hour clock that says neither AM nor PM, as its readings would overlap."""
    texts = filter(is_time, draft.texts(column))
    hours = [clock.hour for text in texts if (clock := parse_clock(text))]
    if (12, 1) in pairwise(hours) and set(hours) <= set(range(1, 13)) and not draft.has(Role.AM_PM):
        others = [x for x in draft.open_columns(None) if len(set(draft.texts(x))) == 2]
        draft.ask(
            f"The clock in {draft.label(column)} goes from 12 to 1, but says neither AM nor PM.",
            *(draft.choice([x], Role.AM_PM, f"That is in {draft.label(x)}") for x in others),
        )
