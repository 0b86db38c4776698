"""Dates and times as loggers and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple, get_args

from endurance.errors import DataError
from endurance.files import vocabulary
from endurance.files.layout import DateOrder

ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)

_SPREADSHEET_EPOCH = date(1899, 12, 30)
_SECONDS = r"(?:[:分](\d\d?)(?:[.,:]\d+)?秒?)?"
_CLOCK = re.compile(rf"(?<![\d:+])(\d\d?)[:h时時](\d\d?)(?!\d){_SECONDS}分?")
_DOTTED_CLOCK = re.compile(r"(?<=[\sT_])(\d\d?)\.(\d\d)(?:\.(\d\d)(?:[.,]\d+)?)?(?![\d.])")
_BARE_CLOCK = re.compile(r"(\d\d?)\.?(\d\d)(?:\.?(\d\d))?")
_OFFSET = re.compile(r"\s*(?:UTC|GMT)? ?([+−-])(\d\d?)(?::?(\d\d))?(?![\d./-]|\s*\d)")
# Names such as CST and IST stand for several zones, and are not read.
ZONES = {
    **dict.fromkeys(["Z", "UTC", "GMT", "WET"], 0),
    **{"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9},
    **{"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7},
}
_WORD = re.compile(r"(?:[ap]\. ?m\.)|[^\W\d]+", re.IGNORECASE)


class Timestamp(NamedTuple):
    """A cell's date, still as text, and its time of day. Either may be missing."""

    day: str
    clock: time | None


@lru_cache(maxsize=4096)
def split_timestamp(text: str) -> Timestamp | None:
    """Split a cell into its date and its time of day, or return None if it is neither."""
    rest = unicodedata.normalize("NFKC", text[:80]).strip()
    if compact := re.fullmatch(r"((?:19|20)\d{6})[T_ -]?(\d\d)(\d\d)(\d\d)?(Z|[+-].*)?", rest):
        rest = f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or '00'}{compact[5] or ''}"
    clock = None
    if match := _CLOCK.search(rest) or _DOTTED_CLOCK.search(rest):
        before, after = rest[: match.start()].rstrip("T_- "), rest[match.end() :]
        zone = None
        if offset := _OFFSET.search(after):
            zone, after = _zone_of(offset), after[: offset.start()] + after[offset.end() :]
        rest, half, named_zone = _without_time_words(f"{before} {after}")
        if (clock := _time(match, half, zone or named_zone)) is None:
            return None
    day = rest.strip(" ,-")
    if re.search(r"\b[A-Z]{1,3}[SD]T\b", day):
        return None
    if day and not any(parse_date(day, order) for order in ORDERS):
        return None
    return Timestamp(day, clock) if day or clock else None


@lru_cache(maxsize=4096)
def parse_date(text: str, order: DateOrder | None) -> date | None:
    """Read a date, or return None. The order counts only where the date does not show its own."""
    parts = re.findall(r"\d+|[^\W\d年月日]+", text)
    if len(parts) == 1 and re.fullmatch(r"(19|20)\d{6}", text):
        parts = [text[:4], text[4:6], text[6:]]
    # A weekday comes first or last.
    if len(parts) == 4:
        parts = parts[1:] if parts[0].isalpha() else parts[:3] if parts[3].isalpha() else parts
    if len(parts) != 3 or not (places := _places(parts, order)):
        return None
    year, month, day = (parts[n] for n in places)
    number = int(month) if month.isdecimal() else vocabulary.month_number(month)
    with suppress(ValueError, OverflowError):
        if number and len(year) in {2, 4} and len(day) < 3:
            return date(int(year) + (2000 if len(year) == 2 else 0), number, int(day))
    return None


def parse_clock(text: str, half: str = "") -> time | None:
    """Read a time of day, also as 22.10.00 or 2210. `half` is a further cell that says AM or PM."""
    if match := _BARE_CLOCK.fullmatch(text.zfill(4)):
        return _time(match, _without_time_words(half)[1], None)
    found = split_timestamp(f"{text} {half}")
    return found.clock if found else None


def parse_timestamp(text: str, order: DateOrder | None) -> datetime | date:
    """Read a date, with its time of day and its offset from UTC if it has them."""
    if ":" in text:
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    found = split_timestamp(text)
    if not found or not (day := parse_date(found.day, order)):
        raise DataError(f"{text[:40]!r} is not a time like 2030-01-31 14:05.")
    return datetime.combine(day, found.clock) if found.clock else day


def numeric_timestamp(text: str) -> datetime | None:
    """Read a count since 1970, in seconds down to nanoseconds, or a spreadsheet's count of days."""
    if epoch := re.fullmatch(r"([12]\d{9})(\d{3}){0,3}([.,]\d+)?", text):
        return datetime.fromtimestamp(float(f"{epoch[1]}.{text[10:13].strip('.,')}"), UTC)
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        return as_datetime(_SPREADSHEET_EPOCH) + timedelta(seconds=seconds)
    return None


def compact_timestamp(text: str) -> datetime | None:
    """Read a time that is written as yymmddHHMM, with or without its seconds."""
    if re.fullmatch(r"\d{10}(\d\d)?", text):
        with suppress(DataError):
            return as_datetime(parse_timestamp(f"20{text}", None))
    return None


def as_datetime(moment: datetime | date) -> datetime:
    """Return a time as it is, and a date as its midnight."""
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def possible_orders(days: Sequence[str]) -> list[DateOrder]:
    """Return the orders in which most of the dates can be read, but one of any that agree."""
    readings = {order: tuple(parse_date(day, order) for day in days) for order in ORDERS}
    fewest = min(each.count(None) for each in readings.values())
    best = {dates: order for order, dates in reversed(readings.items())}
    return [x for x in ORDERS if x in best.values() and readings[x].count(None) == fewest]


def offset_in(text: str) -> str | None:
    """Return the offset from UTC that a header or title names, such as "-05:00"."""
    named = re.search(
        r"(?<![A-Za-z])(?:UTC|GMT)(?![A-Za-z])|(?=[+−-]\d\d:\d\d)", text, re.IGNORECASE
    )
    if not named:
        return None
    offset = _OFFSET.match(text, named.end())
    return time(tzinfo=_zone_of(offset) if offset else UTC).isoformat()[8:]


def _zone_of(offset: re.Match[str]) -> timezone:
    shift = timedelta(hours=min(int(offset[2]), 22), minutes=int(offset[3] or 0))
    return timezone(shift if offset[1] == "+" else -shift)


def _without_time_words(text: str) -> tuple[str, str, timezone | None]:
    """Take "PM" and the name of a zone out of a text, and return the three."""
    half, zone = "", None
    for word in _WORD.findall(text):
        if meaning := vocabulary.mark_meanings(word.replace(" ", "")) & {"am", "pm"}:
            half = min(meaning)
        elif word.upper() in ZONES:
            zone = timezone(timedelta(hours=ZONES[word.upper()]))
        else:
            continue
        text = text.replace(word, " ", 1)
    return text, half, zone


def _time(match: re.Match[str], half: str, zone: timezone | None) -> time | None:
    hour, minute, second = (int(each or 0) for each in match.groups())
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "pm" else 0)
    with suppress(ValueError):
        return time(hour, minute, second, tzinfo=zone)
    return None


def _places(parts: list[str], order: DateOrder | None) -> tuple[int, int, int] | None:
    """Return where the year, the month and the day stand among a date's three parts."""
    if len(parts[0]) == 4 and parts[0].isdecimal():
        return 0, 1, 2
    if parts[0].isalpha():
        return 2, 0, 1
    if parts[1].isalpha():
        return 2, 1, 0
    places = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
    return places[order] if order else None
