"""The time zone that a log names, in a header, above its table or in a column."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from endurance.errors import DataError
from endurance.files.timestamps import ZONES, offset_in, parse_clock

# Each of these stands for several zones, whose hours from UTC are given.
_AMBIGUOUS = {"CST": (-6, -5, 8), "IST": (1, 2, 5.5), "BST": (1, 6), "AST": (-4, 3)}
_ABBREVIATION = re.compile(rf"\b(?:{'|'.join([*_AMBIGUOUS, *(x for x in ZONES if ZONES[x])])})\b")
_REGION = re.compile(r"\b[A-Z][a-z]+(?:/[A-Z][\w+-]+){1,2}")
# Windows names a zone by its offset in winter, although its clocks change.
_WINDOWS = re.compile(r"(\((?:UTC|GMT)[+−-]\d\d:\d\d\)) ?[A-Z][a-z]")
_BARE_OFFSET = re.compile(r"(?:^|[\s:=])([+−-](?:0?\d|1[0-4])(?::?[0-5]\d)?) ?h?$")


@lru_cache(maxsize=64)
def zone_in(text: str) -> str | None:
    """Return the zone that a text names: as "+01:00", "CET", "Europe/Paris" or "(UTC+01:00)"."""
    if region := next(filter(_region, _REGION.findall(text[:300])), None):
        return str(region)
    if windows := _WINDOWS.search(text):
        return windows[1]
    if offset := offset_in(text):
        return offset
    if bare := _BARE_OFFSET.search(text):
        return offset_in(f"UTC{bare[1]}")
    return named[0] if (named := _ABBREVIATION.search(text)) else None


@lru_cache(maxsize=64)
def zone_named(name: str, usual: tzinfo) -> tzinfo:
    """Return the zone with a name. That is the `usual` one, with its summer time, if it fits."""
    seasons = [datetime(2025, month, 1, tzinfo=usual) for month in (1, 7)]
    hours = {(each.utcoffset() or timedelta()) / timedelta(hours=1) for each in seasons}
    is_named = name.isalpha() and name in {each.tzname() for each in seasons}
    if is_named or (len(hours) == 1 and hours <= {*_AMBIGUOUS.get(name, ())}):
        return usual
    if name in ZONES:
        return timezone(timedelta(hours=ZONES[name]))
    clock = parse_clock(f"00:00 {name.strip('()')}")
    if clock and clock.tzinfo:
        is_usual = name.startswith("(") and clock.utcoffset() == timedelta(hours=min(hours))
        return usual if is_usual else clock.tzinfo
    if region := _region(name):
        return region
    raise DataError(
        f"The log's time zone, “{name[:40]}”, could be one of several. Give the zone by its "
        "region or its offset, such as America/Chicago or UTC+8."
    )


def _region(name: str) -> ZoneInfo | None:
    with suppress(ZoneInfoNotFoundError, ValueError, OSError):
        return ZoneInfo(name) if "/" in name else None
    return None
