"""What a header says: the role and unit that its words suggest, or the level that it names."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from endurance.files import units, vocabulary
from endurance.files.proposal.shapes import is_plain, is_wordy, without_digits
from endurance.files.quantities import quantities_in, quantity_of
from endurance.files.roles import DETAILS, SETTINGS, UNITS, Role

_COUNTING = {"count", "specimens", "tested"}
# The first entry with a concept in the header decides.
_ROLES = (
    ({"note"}, Role.NOTE),
    ({"room"}, Role.IGNORE),
    ({"frequency"}, Role.FREQUENCY),
    ({"location"}, Role.LOCATION),
    ({"date"}, Role.DATE),
    ({"temperature"}, Role.TEMPERATURE),
    ({"step"}, Role.STEP),
    ({"time", "life"}, Role.TIME),
    ({"value"}, Role.VALUE),
    ({"voltage"}, Role.VOLTAGE),
    ({"unit of time"}, Role.TIME),
    ({"withdrawn"}, Role.WITHDRAWN),
    ({"status", "censored"}, Role.STATUS),
    ({"remaining"}, Role.REMAINING),
    ({"failed"}, Role.FAILED),
    ({"equipment"}, Role.IGNORE),
    ({"cycle"}, Role.CYCLE),
    (_COUNTING, Role.COUNT),
    ({"specimen", "position"}, Role.SPECIMEN),
    ({"set"}, Role.SET),
    ({"unit of temperature"}, Role.TEMPERATURE),
)


class Level(NamedTuple):
    """The temperature or voltage that heads a column."""

    role: Role
    value: float
    unit: str | None
    suffix: str
    """A letter after the number that is no unit, such as the s of C200s."""


@lru_cache(maxsize=4096)
def read_header(name: str) -> tuple[str | None, str | None]:
    """Return the role and the unit that the words of a header suggest."""
    role: str | None = "_".join(vocabulary.words(name))
    if role not in (*SETTINGS, *DETAILS):
        role = _role(name)
    known = UNITS.get(role or "", ())
    return role, units.unit_in(name, known) if known else None


def _role(name: str) -> Role | None:
    found = set(vocabulary.concepts(name))
    bracketed = units.unit_in_brackets(name)
    unit = bracketed or units.unit_in(name)
    # A unit in brackets beats a stray word, as in "Time at temperature (h)".
    if bracketed in units.TIME and (bracketed != "s" or "time" in found):
        found = found - {"date", "temperature", "value", "voltage"} | {"time"}
    elif bracketed in units.TEMPERATURE and bracketed != "K" and not found & {"status", "failed"}:
        found = found - {"date", "time", "life"} | {"temperature"}
    if unit in units.TIME and (unit == "h" or units.unit_in(f"{name} of", units.TIME)):
        found.add("unit of time")
    elif unit == "°C" or (unit == "°F" and len(name) > 1 and "status" not in found):
        found.add("unit of temperature")
    role = next((role for concepts, role in _ROLES if found & concepts), None)
    return _qualified(role, found, name)


def _qualified(role: Role | None, found: set[str], name: str) -> Role | None:
    """Return the narrower role that further words give, as "cycle" does to a time."""
    if role is Role.TIME and "aside" in found:
        return Role.IGNORE
    if role is Role.TIME and "cycle" in found and not found & {"total", "life", "failed"}:
        return Role.CYCLE_LENGTH
    if role is Role.CYCLE and "length" in found:
        return Role.CYCLE_LENGTH
    counts_cycles = "cycle" in found and "unit of time" not in found
    if role in {Role.TIME, Role.FAILED} and counts_cycles and not found & {"length", "time"}:
        return Role.CYCLE
    if role is Role.STATUS and counts_cycles and "passed" in found:
        return Role.CYCLE
    if role is Role.FAILED and "position" in found:
        return Role.FAILED_POSITIONS
    if role is Role.COUNT and "number" in found and not found & _COUNTING - {"count"}:
        return Role.SPECIMEN if "specimen" in found and "of" not in name.lower() else role
    return role


def numbered_columns(names: Sequence[str]) -> list[int]:
    """Return the columns that are headed 1, 2, 3 and so on, or by rising times."""
    found = [
        (n, match)
        for n, name in enumerate(names)
        if (match := re.fullmatch(r"(\D*)(\d[\d.,\s]*?)\s*(\D*)", name[:60]))
    ]
    indexes = [n for n, _ in found]
    if len(found) < 2 or len({(m[1], m[3]) for _, m in found}) > 1:
        return []
    values = [quantities_in(match[2].replace(" ", ""))[0].size for _, match in found]
    counted = values == list(range(1, len(found) + 1))
    timed = unit_of_numbered(found[0][1][0]) and not levels_in(names)
    is_run = indexes == list(range(indexes[0], indexes[-1] + 1))
    return indexes if is_run and (counted or timed) else []


def unit_of_numbered(name: str) -> str | None:
    """Return the unit of time of a header such as "14 d" or "Day 14". That of "S1" is none."""
    before, after = re.split(r"\d(?:.*\d)?", name, maxsplit=1, flags=re.DOTALL)
    is_word = len(before.strip()) > 2 and not after
    return units.unit_alone(before if is_word else after, units.TIME)


def levels_in(names: Sequence[str]) -> dict[int, Level]:
    """Return the temperature or voltage of each column, if the header has a column for each."""
    found = {n: level for n, name in enumerate(names) if (level := _level(name))}
    with_numbers = sum(bool(re.search(r"\d", name)) for name in names)
    if len({x.role for x in found.values()}) != 1 or len(found) < max(with_numbers, 2):
        return {}
    values = [each.value for each in found.values()]
    if not any(is_plain(names[n]) for n in found):
        # Channels 101 and 102 are no temperatures.
        is_close = any(0 < abs(b - a) < 2 for a, b in pairwise(values))
        return {} if is_close and next(iter(found.values())).role is Role.TEMPERATURE else found
    # Bare numbers might be a first row of data, unless they are spaced like ageing temperatures.
    steps = [b - a for a, b in pairwise(values)]
    spaced = all(5 <= s <= 50 for s in steps) or all(5 <= -s <= 50 for s in steps)
    return found if spaced and len(steps) > 1 and min(values) >= 40 else {}


@lru_cache(maxsize=4096)
def _level(name: str) -> Level | None:
    if not (found := quantity_of(name, (*units.TEMPERATURE, *units.VOLTAGE))):
        return None
    if found.unit in units.VOLTAGE:
        return Level(Role.VOLTAGE, found.size, found.unit, "")
    if found.has_degree_sign:
        return Level(Role.TEMPERATURE, found.size, found.unit, "")
    rest = f"{found.before} {found.after}"
    if unit := units.unit_in(rest, units.VOLTAGE):
        return Level(Role.VOLTAGE, found.size, unit, "")
    unit = units.unit_in(found.before, units.TEMPERATURE) or units.unit_in(rest, units.TEMPERATURE)
    is_named = unit or "temperature" in vocabulary.concepts(rest)
    if found.size < 20 or not (is_named or vocabulary.words(found.before) in ([], ["t"])):
        return None
    other_unit = found.unit or units.unit_in_brackets(rest)
    if other_unit not in (None, "s", *units.TEMPERATURE) and not is_named:
        return None
    suffix = found.after.strip(" _.").lower()
    return Level(Role.TEMPERATURE, found.size, unit, suffix)


def header_score(names: Sequence[str]) -> int:
    """Return how much a row looks like a header. From 2 on, it is taken for one."""
    roles = {read_header(x)[0] for x in names if len(x) < 60 and is_wordy(x)} - {None}
    if spread := len(levels_in(names) or numbered_columns(first_of_repeats(names))):
        return spread + len(roles)
    return len(roles) - sum(map(is_plain, names))


def first_of_repeats(names: Sequence[str]) -> Sequence[str]:
    """Return a header up to where its first word comes again."""
    first = next((name for name in names if is_wordy(name)), None)
    starts = [n for n, name in enumerate(names) if name == first]
    return names[: starts[1]] if len(starts) > 1 else names


def is_row_of_units(names: Sequence[str]) -> bool:
    """Return whether a row gives only units, as a second header row may."""
    texts = [name for name in names if re.search(r"\w", name)]
    return all(map(units.unit_alone, texts))


def signature(names: Sequence[str]) -> tuple[str, ...]:
    """Return what the headers of one layout share, whatever levels or cycles they have."""
    return tuple(dict.fromkeys(without_digits(name) for name in names if name))


def is_numbered(names: Sequence[str]) -> bool:
    """Return whether a header numbers its columns, in the first of any blocks side by side."""
    return bool(numbered_columns(first_of_repeats(names)))
