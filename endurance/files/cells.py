"""Reading a row's cells as numbers, marks and dates, in the units of the calculations."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Protocol

from endurance.errors import DataError
from endurance.files import units, vocabulary
from endurance.files.layout import Block, Column, Meaning, Part
from endurance.files.roles import UNITS, Role, label_of
from endurance.files.sheets import Cell, text_of
from endurance.files.timestamps import as_datetime, parse_clock, parse_timestamp
from endurance.limits import Limit
from endurance.numbers import parse_number

AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
QUANTITY = re.compile(r"([+−-]?[\d.,](?:[\d.,'’\s]*\d)?(?:[eE][+-]?\d+)?)\.?\s*(\D*)")
SURVIVED = re.compile(r"(?:[>＞]=?|[≥≧])\s*(.+)|(.+?)\s*\+")
CLOCK_DURATION = re.compile(r"(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?", re.ASCII)
BLANKS = frozenset({"", "-", "–", "—", "/", "NA", "N/A", "n/a", "NaN", "nan"})

_PLAIN = re.compile(r"\d{1,9}(\.\d\d?|\.\d{4,20})?", re.ASCII)
_ISO_DURATION = re.compile(r"P(?:(\d{1,6})D)?T(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d{1,9})?)S")
_SIGNED = re.compile(r"(.*?\w) ?([*†‡]{1,3}|[(\[][^()\[\]\d]{1,40}[)\]])")
_IN_BRACKETS = re.compile(r"[(\[](\d[\d.,]*)[)\]]")
_REMARKED = re.compile(r"([\d.,]+(?: ?h)?) +([^\W\d][^\d]{1,40})")
_METER = Limit("An hour meter's reading", 0, 10_000_000)
_MAY_BE_SIGNED = frozenset[str]({Role.TIME, Role.CYCLE, Role.SPECIMEN})
_CLOCKS = {Role.DATE: Role.CLOCK, Role.DATE_IN: Role.CLOCK_IN}

CellsByRole = dict[str, tuple[Part, Cell]]


class RowSource(Protocol):
    """The members of `Table` that a row needs in order to read its cells."""

    block: Block

    def place(self, line: int, part: Part | None = None) -> str:
        """Return the sheet, row and column in words, for a message."""

    def note_value_unit(self, unit: str) -> None:
        """Record a measured value's unit, which must be the same throughout."""


def parse_quantity(cell: Cell, part: Part) -> tuple[float, str]:
    """Return a cell's number and the text after it, which may be a unit."""
    if isinstance(cell, float):
        return cell, ""
    if _PLAIN.fullmatch(cell):
        return float(cell), ""
    if not cell:
        raise DataError("The cell is empty.")
    text = unicodedata.normalize("NFKC", cell[:100])
    if "h" in UNITS.get(part.role or "", ()) and (duration := _duration(text, part)):
        return duration
    if not (match := QUANTITY.fullmatch(text)):
        raise DataError(f"{cell[:40]!r} is not a number.")
    digits = match[1].replace("’", "'")
    if ambiguous := AMBIGUOUS_NUMBER.fullmatch(digits):
        if part.decimal is None:
            raise DataError(f"“{digits}” depends on the decimal mark, which the layout lacks.")
        digits = digits.replace(ambiguous[1], "." if part.decimal == ambiguous[1] else "")
    return float(parse_number(digits, thousands_marks="")), match[2]


def parse_value(cell: Cell, part: Part) -> float:
    """Return a cell in °C, hours, kV or Hz. A unit in the cell beats that of its column."""
    value, spelled = parse_quantity(cell, part)
    if not spelled.strip("° "):
        return units.converted(value, part.unit)
    known = UNITS.get(part.role or "", ())
    if (unit := units.unit_alone(spelled, known)) is None:
        wanted = f"a number with a unit of {part.role}".replace("_", " ") if known else "a number"
        raise DataError(f"{text_of(cell)[:40]!r} is not {wanted}.")
    return units.converted(value, unit)


def split_sign(text: str) -> tuple[str, str]:
    """Return a time or a name, and any sign or remark after it, as in "7392*" or "P9 (running)"."""
    if bracketed := _IN_BRACKETS.fullmatch(text[:100]):
        return bracketed[1], "( )"
    signed = _SIGNED.fullmatch(text[:100]) or _REMARKED.fullmatch(text[:100])
    if not signed or units.unit_alone(signed[2]):
        return text, ""
    return signed[1], signed[2].strip("()[]")


def _duration(text: str, part: Part) -> tuple[float, str] | None:
    if iso := _ISO_DURATION.fullmatch(text):
        days, hours, minutes, seconds = (float(each or 0) for each in iso.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600, "h"
    if clock := CLOCK_DURATION.fullmatch(text):
        whole, sixtieths, rest = (float(each or 0) for each in clock.groups())
        unit = "min" if part.unit == "min" and not clock[3] else "h"
        return whole + sixtieths / 60 + rest / 3600, unit
    return None


@dataclass(frozen=True, slots=True)
class Row:
    """One record of a table, whose cells are read by their roles."""

    table: RowSource
    line: int
    cells: CellsByRole
    group: int = 0
    """Which of the table's repeated columns the record comes from."""

    def text(self, role: str) -> str:
        """Return the text of a role's cell, which is empty if the row has no such role."""
        if role not in self.cells:
            return ""
        text = text_of(self.cells[role][1])
        # An export puts an apostrophe before text that a spreadsheet would take for a formula.
        return text[1:] if text[:1] == "'" and re.match(r"'\s*[-=+@']", text) else text

    def meaning(self, role: str) -> Meaning | None:
        """Return what the layout says that a role's cell means as a mark."""
        part = self.cells[role][0] if role in self.cells else None
        if not isinstance(part, Column) or not part.marks:
            return None
        return part.marks.get(vocabulary.mark_key(self.text(role)))

    def flag(self, role: str) -> bool:
        """Return whether a role's cell says yes."""
        return role in self.cells and "yes" in vocabulary.mark_meanings(self.text(role))

    def remark(self, role: str) -> str:
        """Return a role's cell, such as the reason for an exclusion, unless it says no."""
        return "" if self.meaning(role) == "no" else self.text(role)

    def problem(self, role: str, message: str) -> DataError:
        """Return a `DataError` whose message begins with the place of a role's cell."""
        part = self.cells[role][0] if role in self.cells else None
        return DataError(f"{self.table.place(self.line, part)}: {message}")

    def number(self, role: str, limit: Limit, cell: Cell | None = None) -> float:
        """Return a role's cell in °C, hours, kV or Hz, checked against a limit.

        If `cell` is given, it is read in place of the row's own. A measured value keeps its unit.
        """
        if role not in self.cells:
            raise self.problem(role, f"Nothing gives its {label_of(role).lower()}.")
        part, own = self.cells[role]
        try:
            if role == Role.VALUE:
                value, unit = parse_quantity(own, part)
                if unit:
                    self.table.note_value_unit(unit)
            else:
                value = parse_value(own if cell is None else cell, part)
        except DataError as error:
            raise self.problem(role, str(error)) from None
        if role in {Role.TIME, Role.CENSORED_TIME} and Role.METER_START in self.cells:
            value = round(value - self.number(Role.METER_START, _METER), 9)
        return self.checked(role, value, limit)

    def checked(self, role: str, value: float, limit: Limit) -> float:
        """Return the value if it keeps the limit, or raise an error that names the role's cell."""
        try:
            limit.check(int(value) if value.is_integer() else value)
        except DataError as error:
            raise self.problem(role, str(error)) from None
        return value

    def optional(self, role: str, limit: Limit) -> float | None:
        """Return a role's cell as `number` does, or None if the cell is empty."""
        return None if self.text(role) in BLANKS else self.number(role, limit)

    def whole_number(self, role: str, limit: Limit, cell: Cell | None = None) -> int:
        """Return a role's cell as an integer, and refuse a fraction."""
        if not (value := self.number(role, limit, cell)).is_integer():
            raise self.problem(role, f"{value} is not a whole number.")
        return int(value)

    def fate(self, role: str) -> tuple[Cell | None, bool]:
        """Return a time or cycle without its survivor's sign, if any, and whether it failed."""
        bare, signed = self._signed(role)
        survived = SURVIVED.fullmatch(bare)
        cell = (survived[1] or survived[2]) if survived else bare if signed else None
        by_sign = {signed, self._signed(Role.SPECIMEN)[1]} & {"passed", "withdrawn"}
        lasted = bool(survived or by_sign) or role == Role.CENSORED_TIME
        if Role.STATUS not in self.cells or (lasted and not self.text(Role.STATUS)):
            return cell, not lasted
        failed = self.has_failed(Role.STATUS)
        if failed and lasted:
            raise self.problem(Role.STATUS, "It says failed, but the time is that of a survivor.")
        return cell, failed

    def _signed(self, role: str) -> tuple[str, Meaning | None]:
        """Return a role's cell without a sign that the layout explains, and that sign's meaning."""
        part = self.cells[role][0] if role in self.cells else None
        if isinstance(part, Column) and part.marks:
            bare, sign = split_sign(self.text(role))
            if sign and (meaning := part.marks.get(vocabulary.mark_key(sign))):
                return bare, meaning
        return self.text(role), None

    def has_failed(self, role: str) -> bool:
        """Return whether a role's cell marks a failure."""
        if (meaning := self.meaning(role)) not in {"failed", "passed", "withdrawn"}:
            raise self.problem(role, f"Write failed or censored, not {self.text(role)[:40]!r}.")
        return meaning == "failed"

    @property
    def is_withdrawn(self) -> bool:
        """Whether the specimen is withdrawn, by a column for that, by its status or by a sign."""
        if self.remark(Role.WITHDRAWN) or self.meaning(Role.STATUS) == "withdrawn":
            return True
        return any(self._signed(x)[1] == "withdrawn" for x in _MAY_BE_SIGNED & self.cells.keys())

    def moment(self, role: Role) -> datetime | date:
        """Return the date in or out, with the time of day from its own cell or a further one."""
        try:
            moment = parse_timestamp(self.text(role), self.table.block.dates)
        except DataError as error:
            raise self.problem(role, str(error)) from None
        if not (text := self.text(_CLOCKS[role])):
            return moment
        if (clock := parse_clock(text)) is None:
            raise self.problem(_CLOCKS[role], f"{text[:40]!r} is not a time of day like 14:05.")
        return datetime.combine(moment, clock)

    def hours_between_dates(self, limit: Limit) -> float:
        """Return the hours from the date in to the date out."""
        first, last = (as_datetime(self.moment(role)) for role in (Role.DATE_IN, Role.DATE))
        if bool(first.tzinfo) != bool(last.tzinfo):
            raise self.problem(Role.DATE, "Only one of the two times has an offset from UTC.")
        return self.checked(Role.DATE, round((last - first) / timedelta(hours=1), 9), limit)
