"""Checks for tables that would give a plausible but wrong result if read in the usual way."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

from endurance.errors import DataError
from endurance.files import units
from endurance.files.cells import MARKS, QUANTITY, SURVIVED, YES_OR_NO
from endurance.files.columns import Role, text_of
from endurance.files.options import AmbiguityError
from endurance.files.table import Table

_SEARCHED_ROWS = 2000
_SCALED = re.compile(r"\b(1 ?000|10 3|103|e 3|thousands?|tausend|in cycles)\b")
_IN_UNIT = re.compile(r"\b(?:in|en) ([^\W\d]{3,})", re.IGNORECASE)
_SURVIVOR_WORDS = re.compile(
    r"running|surviv|censor|suspend|intact|not (yet )?failed|did not fail|no (failure|breakdown)"
    r"|läuft noch|kein ausfall|en cours",
    re.IGNORECASE,
)
_ITEM_WORDS = (
    "system systeme material materiau werkstoff batch lot charge wire draht fil resin varnish "
    "enamel insulation supplier maker type typ variant"
)


def check_time_unit(table: Table) -> None:
    """Raise an `AmbiguityError` if a header or a remark puts the unit of time in doubt."""
    for column in table.columns:
        if column.role not in {Role.TIME, Role.STEP} or column.stated:
            continue
        found = units.words(column.name)
        if _SCALED.search(" ".join(found)) or ("cycles" in found and not column.unit):
            answers = (f"{column.letter}={column.role}:{unit}" for unit in ("h", "kh"))
            raise AmbiguityError(f"In what unit is {column.label}?", "column", *answers)
        if not (column.unit or table.options.time_unit) and (unit := _unit_in_remarks(table)):
            question = f"{column.label[0].upper()}{column.label[1:]} names no unit, but a remark"
            raise AmbiguityError(f"{question} in the file does.", "time_unit", unit, "h")


def _unit_in_remarks(table: Table) -> str | None:
    lines = islice(table.sheet.lines(), _SEARCHED_ROWS)
    texts = (text_of(cell) for line, cells in lines if line != table.header[0] for cell in cells)
    named = (units.unit_among([w.lower()], units.TIME) for t in texts for w in _IN_UNIT.findall(t))
    return next((unit for unit in named if unit not in (None, "h")), None)


def check_mixed_items(table: Table) -> None:
    """Raise an `AmbiguityError` if a column names several materials, batches or systems."""
    for column in table.columns:
        names_item = set(units.words(column.name)) & set(_ITEM_WORDS.split())
        if column.role is None and names_item and len(found := set(table.sample(column))) > 1:
            one, other, *_ = sorted(found)
            raise AmbiguityError(
                f"“{one[:30]}” and “{other[:30]}” both stand in {column.label}. If they are "
                "different items, each needs its own file. Are they one study?",
                "column",
                f"{column.letter}=ignore",
                f"{column.letter}=set",
            )


def check_life_table(table: Table) -> None:
    """Raise an error if a life table's counts, survivors or last rows could be misread."""
    for column in (each for each in table.columns if not each.stated):
        values = table.sample(column)
        if column.role == Role.COUNT and len(set(values)) > 2 and _is_numbering(values):
            answers = (f"{column.letter}={role}" for role in ("specimen", "count"))
            question = f"Does {column.label} number the specimens, or count them?"
            raise AmbiguityError(question, "column", *answers)
        survivor_remark = column.role in {None, Role.NOTE} and next(
            filter(_SURVIVOR_WORDS.search, values), ""
        )
        if survivor_remark and not _marks_survivors(table):
            raise AmbiguityError(
                f"“{survivor_remark[:40]}” stands in {column.label}, but every specimen would "
                "count as failed. Write a survivor's time as >5000, or say what the column is.",
                "column",
                f"{column.letter}=status",
                f"{column.letter}=ignore",
            )
    if table.levels:
        _refuse_stray_rows(table)


def _marks_survivors(table: Table) -> bool:
    timed = [c for c in table.columns if c.role == Role.TIME] + [c for c, _ in table.levels]
    return table.has(Role.STATUS) or any(
        SURVIVED.fullmatch(cell) for column in timed for cell in table.sample(column)
    )


def _refuse_stray_rows(table: Table) -> None:
    """Refuse a row set apart below columns of times, since it most often holds their means."""
    lines = [line for line, _ in islice(table.data(), _SEARCHED_ROWS)]
    apart = [below for above, below in pairwise(lines) if below > above + 1]
    if len(apart) == 1 and apart[0] in lines[-3:] and len(lines) < _SEARCHED_ROWS:
        raise DataError(
            f"{table.place(apart[0])} stands apart from the rest. If it holds specimens, close "
            "the gap above it. If it is a summary, remove it."
        )


def check_unknown_columns(table: Table, *, numbers_too: bool) -> None:
    """Note each unknown column as unused, unless it could be a status, a count or a value.

    Such a column raises an `AmbiguityError`, but only with `numbers_too`.
    """
    for column in table.columns:
        values = [each.lower() for each in table.sample(column)] if column.role is None else []
        if (
            len(set(values)) > 1
            and not table.has(Role.STATUS)
            and (
                set(values) <= {*MARKS, *YES_OR_NO}
                or any(len(v) > 3 and v in MARKS for v in values)
            )
            and numbers_too
        ):
            raise AmbiguityError(
                f"Is {column.label} a status?",
                "column",
                f"{column.letter}=status",
                f"{column.letter}=ignore",
            )
        if numbers_too and varies_as_number(values):
            answers = (f"{column.letter}={role}" for role in ("value", "count", "ignore"))
            raise AmbiguityError(f"What do the numbers in {column.label} mean?", "column", *answers)
        if values:
            table.note(f"{column.label[0].upper()}{column.label[1:]} is not used.")


def varies_as_number(values: Sequence[str]) -> bool:
    """Return whether the cells are differing plain numbers that do not just number the rows."""
    if len(set(values)) < 2 or not all((m := QUANTITY.fullmatch(v)) and not m[2] for v in values):
        return False
    return not _is_numbering(values)


def _is_numbering(values: Sequence[str]) -> bool:
    whole = [int(each) for each in values if each.isdecimal() and len(each) < 18]
    return len(whole) == len(values) and all(b in (a + 1, 1) and a != b for a, b in pairwise(whole))
