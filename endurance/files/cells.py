"""Reading a row's cells as numbers, in the units of the calculations."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Protocol

from endurance.errors import DataError
from endurance.files import units
from endurance.files.columns import UNITS, Column, Role, text_of
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.sheets import Cell
from endurance.limits import Limit
from endurance.numbers import parse_number

AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
QUANTITY = re.compile(r"([+−-]?[\d.,](?:[\d.,'’\s]*\d)?(?:[eE][+-]?\d+)?)\.?\s*(\D*)")
_PLAIN = re.compile(r"\d{1,9}(\.\d\d?|\.\d{4,20})?", re.ASCII)
SURVIVED = re.compile(r"(?:>=?|≥)\s*(.+)|(.+?)\s*\+")

_FAILED = (
    "failed f fail failure broken dead exact nok ng ✗ ✘ ✕ ausgefallen ausfall defekt durchschlag "
    "défaillant défaillance claqué punctured puncture breakdown"
)
_SURVIVED = (
    "censored c s suspended suspension survived survivor running right pass passed p ok good ✓ ✔ "
    "zensiert intakt bestanden io censuré survivant intact unfailed"
)
_YES = {"1", "true", "yes", "y", "ja", "oui"}
_NO = {"0", "false", "no", "n", "nein", "non"}
_NOT_FAILED = ("still running", "not failed", "no failure", "no breakdown", "kein ausfall")
MARKS = dict.fromkeys(_FAILED.split(), True) | dict.fromkeys(
    [*_SURVIVED.split(), *_NOT_FAILED], False
)
YES_OR_NO = _YES | _NO


class RowSource(Protocol):
    """The members of `Table` that a row needs in order to read its cells."""

    options: ReadOptions

    def place(self, line: int, column: Column | None = None) -> str:
        """Return the sheet, row and column in words, for a message."""

    def decimal_mark(self, column: Column) -> str | None:
        """Return the column's decimal mark, if it is known."""

    def unit_of(self, column: Column) -> str | None:
        """Return the unit of the column's numbers."""

    def note_value_unit(self, unit: str) -> None:
        """Record a measured value's unit, which must be the same throughout."""

    def is_ticked(self, column: Column) -> bool:
        """Return whether the column holds only crosses and empty cells."""


@dataclass(frozen=True)
class Row:
    """One row of a table, whose cells are read by their columns' roles."""

    table: RowSource
    line: int
    cells: dict[str, tuple[Column, Cell]]
    """The column and the cell for each role."""

    def text(self, role: str) -> str:
        """Return the text of a role's cell, which is empty if the row has no such role."""
        text = text_of(self.cells[role][1]) if role in self.cells else ""
        # An export puts an apostrophe before text that a spreadsheet would take for a formula.
        return text[1:] if re.match(r"'\s*[-=+@']", text) else text

    def flag(self, role: str) -> bool:
        """Return whether a role's cell says yes."""
        return self.text(role).lower() in _YES

    def problem(self, role: str, message: str) -> DataError:
        """Return a `DataError` whose message begins with the place of a role's cell."""
        return DataError(f"{self.table.place(self.line, self.cells[role][0])}: {message}")

    def number(self, role: str, limit: Limit, cell: Cell | None = None) -> float:
        """Return a role's cell in °C, hours, kV or Hz, checked against a limit.

        If `cell` is given, it is read in place of the row's own. A measured value keeps its unit.
        """
        column = self.cells[role][0]
        cell = self.cells[role][1] if cell is None else cell
        try:
            value, unit = (cell, None) if isinstance(cell, float) else self._quantity(cell, column)
        except AmbiguityError:
            raise
        except DataError as error:
            raise self.problem(role, str(error)) from None
        return self.checked(role, units.converted(value, unit or self.table.unit_of(column)), limit)

    def checked(self, role: str, value: float, limit: Limit) -> float:
        """Return the value if it keeps the limit, or raise an error that names the role's cell."""
        try:
            limit.check(int(value) if value.is_integer() else value)
        except DataError as error:
            raise self.problem(role, str(error)) from None
        return value

    def optional(self, role: str, limit: Limit) -> float | None:
        """Return a role's cell as `number` does, or None if the cell is empty."""
        return self.number(role, limit) if self.text(role) else None

    def whole_number(self, role: str, limit: Limit) -> int:
        """Return a role's cell as an integer, and refuse a fraction."""
        if not (value := self.number(role, limit)).is_integer():
            raise self.problem(role, f"{value} is not a whole number.")
        return int(value)

    def life(self, limit: Limit) -> tuple[float, bool]:
        """Return the row's time in hours, and whether the specimen failed at that time."""
        survived = SURVIVED.fullmatch(self.text(Role.TIME))
        hours = self.number(Role.TIME, limit, (survived[1] or survived[2]) if survived else None)
        if Role.STATUS not in self.cells or (survived and not self.text(Role.STATUS)):
            return hours, not survived
        failed = self.has_failed(Role.STATUS)
        if failed and survived:
            raise self.problem(Role.STATUS, "It says failed, but the time is that of a survivor.")
        return hours, failed

    def has_failed(self, role: str) -> bool:
        """Return whether a role's cell marks a failure, or ask what a 1 or a yes means."""
        column = self.cells[role][0]
        mark = self.text(role).lower().replace(".", "")
        if mark in MARKS:
            return MARKS[mark]
        named = column.name.lower().strip("? ")
        if named in {"failed", "censored"} and mark in {"x", ""} and self.table.is_ticked(column):
            return (mark == "x") == (named == "failed")
        if mark not in YES_OR_NO:
            raise self.problem(role, f"Write failed or censored, not {self.text(role)[:40]!r}.")
        one = self.table.options.status_one or named
        if one not in {"failed", "censored"}:
            question = (
                f"{self.table.place(self.line, column)}: does 1 or yes mean failed, or not failed?"
            )
            raise AmbiguityError(question, "status_one", "failed", "censored")
        return (mark in _YES) == (one == "failed")

    def _quantity(self, text: str, column: Column) -> tuple[float, str | None]:
        if _PLAIN.fullmatch(text):
            return float(text), None
        if not text:
            raise DataError("The cell is empty.")
        match = QUANTITY.fullmatch(unicodedata.normalize("NFKC", text))
        if not match:
            raise DataError(f"{text[:40]!r} is not a number.")
        digits = match[1].replace("’", "'")
        unit = self._unit(match[2], column, text)
        if ambiguous := AMBIGUOUS_NUMBER.fullmatch(digits):
            if (mark := self.table.decimal_mark(column)) is None:
                whole, fraction = digits.split(ambiguous[1])
                question = (
                    f"{self.table.place(self.line, column)}: does “{digits}” mean "
                    f"{whole}{fraction} or {whole}.{fraction}? That depends on the decimal mark."
                )
                raise AmbiguityError(question, "decimal", "point", "comma")
            digits = digits.replace(ambiguous[1], "." if mark == ambiguous[1] else "")
        return float(parse_number(digits, thousands_marks="")), unit

    def _unit(self, spelled: str, column: Column, text: str) -> str | None:
        found = units.words(spelled)
        known = UNITS.get(column.role or "", {})
        if column.role == "test_temperature_c":
            known = units.TEMPERATURE
        if column.role == Role.VALUE and spelled:
            self.table.note_value_unit(spelled)
            return None
        unit = units.unit_among(found, known) if len(found) == 1 else None
        if spelled.strip("° ") and unit is None:
            wanted = f"a number with a unit of {column.role}" if known else "a number"
            raise DataError(f"{text[:40]!r} is not {wanted}.")
        return unit
