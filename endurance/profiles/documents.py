"""A profile as JSON: its name, the edition that it is based on, and the values that differ."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any, get_args, get_type_hints

from endurance.documents import Document, as_document
from endurance.errors import DataError
from endurance.profiles.editions import EDITIONS, USUAL_EDITIONS
from endurance.profiles.profile import SETTINGS, SHAPES, TABLES, Profile
from endurance.profiles.tables import MAX_ROWS

MAX_NAME = 80
MAX_CLAUSE = 20
_MAX_FILE_BYTES = 100_000
_HINTS = get_type_hints(Profile)
_RISING_PAIRS = (
    ("min_specimens", "advised_specimens"),
    ("min_cycles", "aimed_cycles"),
    ("aimed_cycles", "max_cycles"),
    ("min_life_h", "lowest_life_over_h"),
    ("lowest_life_over_h", "index_h"),
    ("min_temperatures", "advised_temperatures"),
    ("min_step_k", "max_step_k"),
    ("room_min_c", "room_max_c"),
)
# Advice follows a limit that passes it, so that a profile need only give the limit.
_ADVICE = ("advised_specimens", "advised_temperatures", "aimed_cycles")


class ProfileError(DataError):
    """Values of a profile cannot be used. `by_key` has the problem with each."""

    def __init__(self, by_key: Mapping[str, str]) -> None:
        super().__init__(*(f"{key}: {problem}" for key, problem in by_key.items()))
        self.by_key = dict(by_key)


def value_names(profile: Profile) -> list[str]:
    """Return the keys of all that a copy of this profile can change."""
    tables = ["shapes", *TABLES] if profile.for_wire else ["cycle_table"]
    return [*profile.settings, *tables, "clauses"]


def profile_values(profile: Profile) -> Document:
    """Return all of a profile's values as JSON."""
    document = as_document(profile)
    return {name: document[name] for name in value_names(profile)}


def differences(profile: Profile) -> Document:
    """Return the values in which a profile differs from the edition that it is based on."""
    if profile.based_on is None:
        return {}
    base = profile_values(EDITIONS[profile.based_on])
    return {name: value for name, value in profile_values(profile).items() if value != base[name]}


def profile_document(profile: Profile) -> Document:
    """Return the shortest document from which `make_profile` gives this profile again."""
    names = {"name": profile.name, "based_on": profile.based_on, "version": profile.version}
    return {key: value for key, value in names.items() if value} | differences(profile)


def make_profile(document: Mapping[str, Any]) -> Profile:
    """Make a profile from `name`, `based_on`, and whatever differs from that built-in edition.

    A name alone must be that of a built-in edition. A `DataError` names each value that is wrong.
    """
    values = dict(document)
    name, based_on, version = (values.pop(key, None) for key in ("name", "based_on", "version"))
    if not (based_on or values) and str(name) in EDITIONS:
        return EDITIONS[name]
    if str(based_on) not in EDITIONS:
        raise ProfileError({"based_on": f"Choose one of: {', '.join(EDITIONS)}."})
    base = EDITIONS[based_on]
    problems = dict(_identity_problems(name, version))
    changes: dict[str, Any] = {}
    for key, value in values.items():
        try:
            changes[key] = _read_value(base, key, value)
        except DataError as error:
            problems[str(key)[:40]] = str(error)
    profile = _with_fitting_advice(replace(base, **changes), given=changes)
    if problems := dict(_order_problems(profile, changes)) | problems:
        raise ProfileError(problems)
    return replace(profile, name=" ".join(name.split()), based_on=based_on, version=version)


def read_profile(path: str | PathLike[str]) -> Profile:
    """Read a profile from a JSON file, or return the built-in edition of that name."""
    if str(path) in EDITIONS:
        return EDITIONS[str(path)]
    try:
        with Path(path).open("rb") as file:
            return parse_profile(file.read(_MAX_FILE_BYTES))
    except OSError as error:
        raise DataError(
            f"The profile {path} cannot be read: {error.strerror}. "
            f"The built-in ones are: {', '.join(EDITIONS)}."
        ) from None


def parse_profile(content: str | bytes) -> Profile:
    """Read a profile from the text of its JSON document."""
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise DataError(f"The profile is not JSON: {error}.") from None
    if not isinstance(document, dict):
        raise DataError("A profile is a JSON object, with a name and what it is based_on.")
    return make_profile(document)


def profile_for(standard: str, profile: Profile | None) -> Profile:
    """Return the profile, or else the standard's usual edition. It must be of that standard."""
    if profile and profile.standard != standard:
        is_for, is_not_for = ("wire", "materials") if profile.for_wire else ("materials", "wire")
        raise DataError(f"“{profile.name}” is a standard for {is_for}, and not for {is_not_for}.")
    return profile or USUAL_EDITIONS[standard]


def _identity_problems(name: Any, version: Any) -> Iterator[tuple[str, str]]:
    if not (isinstance(name, str) and name.strip() and len(name) <= MAX_NAME):
        yield "name", f"Give a name of at most {MAX_NAME} characters."
    elif " ".join(name.partition("(IEC")[0].casefold().split()) in map(str.casefold, EDITIONS):
        yield "name", "That is the name of a built-in edition. Give the copy its own."
    if version is not None and (type(version) is not int or version < 1):
        yield "version", "Give a whole number from 1."


def _read_value(base: Profile, key: str, value: Any) -> Any:
    if key not in value_names(base):
        raise DataError(f"{base.name} has no such value.")
    if key in SETTINGS:
        if value is None and get_args(_HINTS[key]):
            return None
        value = _number(value, _HINTS[key])
        SETTINGS[key].limit.check(value)
        return value
    if key in TABLES:
        return _table(TABLES[key], value)
    if key == "clauses":
        return _clauses(base, value)
    if not (isinstance(value, list | tuple) and value and all(each in SHAPES for each in value)):
        raise DataError(f"List one or more of: {', '.join(SHAPES)}.")
    return tuple(each for each in SHAPES if each in value)


def _number(value: Any, hint: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise DataError(f"{str(value)[:40]!r} is not a number.")
    is_whole = isinstance(value, int) or value.is_integer()
    if hint is not float and not is_whole:
        raise DataError(f"{value} is not a whole number.")
    return int(value) if is_whole else value


def _table(row_type: type[Any], rows: Any) -> tuple[Any, ...]:
    if not (isinstance(rows, list | tuple) and 1 <= len(rows) <= MAX_ROWS):
        raise DataError(f"Give 1 to {MAX_ROWS} rows.")
    table = []
    for number, row in enumerate(rows, start=1):
        try:
            table.append(_row(row_type, row))
        except DataError as error:
            raise DataError(f"Row {number}: {error}") from None
    for number, (before, row) in enumerate(pairwise(table), start=2):
        if not before.precedes(row):
            raise DataError(f"Row {number} must begin after the end of row {number - 1}.")
    return tuple(table)


def _row(row_type: type[Any], row: Any) -> Any:
    hints = {each.name: each.type for each in fields(row_type)}
    if not isinstance(row, Mapping) or row.keys() != hints.keys():
        raise DataError(f"Give {', '.join(hints)}.")
    cells: dict[str, Any] = {}
    for name, hint in hints.items():
        if not get_args(hint):
            cells[name] = _number(row[name], hint)
        elif isinstance(row[name], list | tuple):
            cells[name] = tuple(_number(each, float) for each in row[name])
        else:
            raise DataError(f"Give the {name} as a list.")
    return row_type(**cells)


def _clauses(base: Profile, labels: Any) -> dict[str, str]:
    if not (isinstance(labels, Mapping) and labels.keys() <= base.clauses.keys()):
        raise DataError(f"Give labels under these keys: {', '.join(base.clauses)}.")
    if not all(isinstance(each, str) and len(each) <= MAX_CLAUSE for each in labels.values()):
        raise DataError(f"A clause's label is text of at most {MAX_CLAUSE} characters.")
    return {**base.clauses, **{topic: label.strip() for topic, label in labels.items()}}


def _with_fitting_advice(profile: Profile, *, given: Mapping[str, Any]) -> Profile:
    for lower, upper in _RISING_PAIRS:
        low, high = getattr(profile, lower), getattr(profile, upper)
        if high is not None and low > high:
            advice, value = (upper, low) if upper in _ADVICE else (lower, high)
            if advice in _ADVICE and advice not in given:
                profile = replace(profile, **{advice: value})
    return profile


def _order_problems(profile: Profile, given: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for lower, upper in (("min_cycles", "max_cycles"), *_RISING_PAIRS):
        low, high = getattr(profile, lower), getattr(profile, upper)
        if lower in profile.settings and high is not None and low > high:
            names = (SETTINGS[each].limit.name for each in (lower, upper))
            problem = "“{}” cannot be more than “{}”.".format(*names)
            yield lower if lower in given or upper not in given else upper, problem
            # The advice lies between the limits, so one slip would otherwise be told thrice.
            return
