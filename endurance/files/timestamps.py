"""Dates and times as loggers and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import UTC, datetime

from endurance.errors import DataError

_MONTHS = (
    "jan feb|fev|fév mar|mär|mrz apr|avr may|mai jun|juin jul|juil aug|aou|aoû sep oct|okt nov "
    "dec|dez|déc"
)
_DATE = re.compile(
    r"(?:[^\W\d]{2,9}\.?,? (?=\w+\W+\w+\W+\d{4}\b))?(\w+)([-./ ]+)(\w+)[-./, ]+(\d{1,4})(?!\d|:)"
)
_CLOCK = re.compile(
    r"[T,\s]*(?:(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d:?\d\d)?)?",
    re.IGNORECASE,
)


class DateOrderUnknownError(Exception):
    """A date's day and month could be either way round."""


def date_order_of(text: str) -> str | None:
    """Return "day-first" or "month-first" if a date can be read only that way, and else None."""
    match = _DATE.match(text)
    if not match or not (match[1] + match[3]).isdecimal() or len(match[1]) > 2:
        return None
    if int(match[1]) > 12 or "." in match[2]:
        return "day-first"
    return "month-first" if int(match[3]) > 12 else None


def parse_timestamp(text: str, order: str | None) -> datetime:
    """Read a date and time, which has a zone only if the text gives an offset or epoch seconds.

    `order` is "day-first" or "month-first". Without it, a date that can be read both ways raises
    `DateOrderUnknownError`.
    """
    with suppress(ValueError):
        if re.fullmatch(r"\d{10}(\.\d+)?", text):
            return datetime.fromtimestamp(float(text), UTC)
        return datetime.fromisoformat(text)
    day = _DATE.match(text)
    clock = _CLOCK.fullmatch(text, day.end()) if day else None
    with suppress(ValueError, StopIteration):
        if day and clock:
            hour = int(clock[1] or 0)
            if clock[4]:
                hour %= 12
                if clock[4].lower().startswith("p"):
                    hour += 12
            offset = re.sub("UTC|GMT", "Z", (clock[5] or "").upper())
            time = f"{hour:02}:{clock[2] or '00'}:{clock[3] or '00'}{offset}"
            return datetime.fromisoformat(f"{_iso_date(day, order or date_order_of(text))}T{time}")
    raise DataError(f"{text[:40]!r} is not a time like 2030-01-31 14:05.")


def _iso_date(match: re.Match[str], order: str | None) -> str:
    first = match[1]
    second = match[3]
    last = match[4]
    if len(first) == 4 and first.isdecimal():
        year, month, day = first, second, last
    elif not first.isdecimal() or (second.isdecimal() and order == "month-first"):
        month, day, year = first, second, last
    elif second.isdecimal() and order is None and int(first) != int(second):
        raise DateOrderUnknownError
    else:
        day, month, year = first, second, last
    names = enumerate(_MONTHS.split(), start=1)
    number = (
        int(month)
        if month.isdecimal()
        else next(n for n, name in names if re.match(name, month.lower()))
    )
    century = 2000 if len(year) < 3 else 0
    return f"{century + int(year):04}-{number:02}-{int(day):02}"
