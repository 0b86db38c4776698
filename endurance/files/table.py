"""A sheet's table: where it lies among titles and notes, and its rows by role."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TypeVar

from endurance.errors import DataError, Problem
from endurance.files.cells import AMBIGUOUS_NUMBER, QUANTITY, Row
from endurance.files.columns import DETAILS, UNITS, Column, Role, text_of
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.sheets import Cell, Line, Sheet
from endurance.wording import numbered

MAX_PROBLEMS = 20
_SUMMARY = re.compile(
    r"((log|ln|geo|arith)[^\d]*?)?(mean|average|avg|median|mittel|moyenne|médiane)[^\d]*"
    r"|(total|sum|min|max|std|standard|sd|gesamt|[ée]cart|varian[cz])[^\d]*|(mw|cv|x̄|σ|ø)\W*",
    re.IGNORECASE,
)
_USUAL_UNITS: dict[str, str] = {
    Role.TEMPERATURE: "°C",
    Role.TIME: "h",
    Role.STEP: "h",
    Role.VOLTAGE: "kV",
}

_Record = TypeVar("_Record")
CellsByRole = dict[str, tuple[Column, Cell]]


@dataclass(kw_only=True)
class Table:
    """The table in a sheet: its header, its columns' roles, and the notes made in reading it."""

    sheet: Sheet
    options: ReadOptions
    header: Line
    first_line: int
    titles: list[str]
    columns: list[Column]
    fixed: CellsByRole = field(default_factory=dict)
    """The cells that hold for every row, such as the temperature that names the sheet."""
    levels: list[tuple[Column, CellsByRole]] = field(default_factory=list)
    """The columns that each stand for one temperature or voltage, each with that value."""
    notes: dict[str, None] = field(default_factory=dict)
    """The sentences on what was assumed or left out, as keys so that each stands once."""
    value_unit: str = ""
    _marks: dict[int, set[str]] | None = None
    _ticked: dict[int, bool] = field(default_factory=dict)

    def has(self, *roles: str) -> bool:
        """Return whether the table has every one of these roles."""
        return set(roles) <= {
            *(c.role for c in self.columns),
            *self.fixed,
            *(self.levels[0][1] if self.levels else ()),
        }

    def column(self, role: str) -> Column:
        """Return the first column with this role, which must exist."""
        return next(each for each in self.columns if each.role == role)

    def set_role(self, column: Column, role: str | None) -> None:
        """Give a column another role, and drop its unit if that role has none."""
        unit = column.unit if role in {*UNITS, "test_temperature_c"} else None
        self.columns[self.columns.index(column)] = replace(column, role=role, unit=unit)

    def place(self, line: int, column: Column | None = None) -> str:
        """Return the sheet, row and column in words, for a message."""
        row = f"Sheet “{self.sheet.name}”, row {line}" if self.sheet.name else f"Row {line}"
        return f"{row}, {column.label}" if column else row

    def note(self, text: str) -> None:
        """Record a sentence on what was assumed or left out."""
        self.notes[f"Sheet “{self.sheet.name}”: {text}" if self.sheet.name else text] = None

    def lines(self) -> Iterator[Line]:
        """Return the numbered rows below the header, with any notes and summaries among them."""
        return (line for line in self.sheet.lines() if line[0] >= self.first_line)

    def sample(self, column: Column, rows: int | None = 1000) -> list[str]:
        """Return a column's filled cells in the first `rows` rows of data, or in all for None."""
        data = (cells for _, cells in self.lines() if _has_numbers(cells))
        return [
            text_of(c[column.index])
            for c in islice(data, rows)
            if c[column.index : column.index + 1] not in ([], [""])
        ]

    def unit_of(self, column: Column) -> str | None:
        """Return a column's unit: its own, the user's unit of time, or the usual with a note."""
        if column.unit or column.role not in _USUAL_UNITS:
            return column.unit
        if self.options.time_unit and _USUAL_UNITS[column.role] == "h":
            return self.options.time_unit
        usual = _USUAL_UNITS[column.role]
        self.note(f"No unit is named for the {column.role}, so it is taken as {usual}.")
        return usual

    def is_ticked(self, column: Column) -> bool:
        """Return whether a column holds only crosses, so that an empty cell means no."""
        if column.index not in self._ticked:
            self._ticked[column.index] = {x.lower() for x in self.sample(column, None)} == {"x"}
        return self._ticked[column.index]

    def note_value_unit(self, unit: str) -> None:
        """Record a measured value's unit, and refuse one that differs from an earlier one."""
        if unit != (self.value_unit or unit):
            raise DataError(
                f"Its unit is “{unit[:20]}”, and an earlier value's is “{self.value_unit[:20]}”."
            )
        self.value_unit = unit

    def decimal_mark(self, column: Column) -> str | None:
        """Return the decimal mark that the user, the column or the table shows, if any does."""
        if self.options.decimal:
            return "," if self.options.decimal == "comma" else "."
        if self._marks is None:
            self._marks = self._decimal_marks()
        marks = self._marks[column.index] or set().union(*self._marks.values())
        return next(iter(marks)) if len(marks) == 1 else None

    def _decimal_marks(self) -> dict[int, set[str]]:
        numeric = [c.index for c in self.columns if c.role in {*UNITS, Role.VALUE}] + [
            c.index for c, _ in self.levels
        ]
        marks: dict[int, set[str]] = defaultdict(set)
        commas = False
        for _, cells in self.lines():
            for index in numeric:
                cell = cells[index] if index < len(cells) else ""
                if isinstance(cell, str) and (match := QUANTITY.search(cell)):
                    commas |= "," in match[1]
                    marks[index] |= _decimal_mark_in(match[1])
        # Between commas, a file without any in its numbers is written with points.
        if self.sheet.delimiter == "," and not commas:
            marks[-1].add(".")
        return marks

    def read_each(self, read_row: Callable[[Row], _Record]) -> list[_Record]:
        """Return what `read_row` makes of every row, and refuse a table that has none."""
        if not (records := list(self.stream(read_row))):
            raise DataError(f"{self.place(self.header[0])} names the columns, but no data follows.")
        return records

    def stream(self, read_row: Callable[[Row], _Record]) -> Iterator[_Record]:
        """Yield what `read_row` makes of each row, then raise all the rows' problems together."""
        problems: list[str | Problem] = []
        for row in self._rows(problems):
            try:
                yield read_row(row)
            except AmbiguityError:
                raise
            except DataError as error:
                problems += error.details
        raise_problems(problems)

    def _rows(self, problems: list[str | Problem]) -> Iterator[Row]:
        used = [
            (each.role, each) for each in self.columns if each.role and each.role != Role.IGNORE
        ]
        inherited = {role: "" for role, each in used if self._has_merged_cells(each)}
        width = max((each.index for each in self.columns if each.name or each.role), default=0) + 1
        for line, cells in self.data():
            if self.sheet.delimiter in {",", " "} and any(
                QUANTITY.fullmatch(text_of(c)) for c in cells[width:]
            ):
                problems.append(
                    f"{self.place(line)} has a number beyond the named columns. Did a decimal "
                    "comma split one?"
                )
                continue
            padded = [*cells, *[""] * (width - len(cells))]
            found: CellsByRole = {role: (each, padded[each.index]) for role, each in used}
            for role, above in inherited.items():
                inherited[role] = text_of(found[role][1]) or above
                found[role] = found[role][0], inherited[role]
            for column, level in self.levels:
                if padded[column.index] not in {"", "-", "–"}:
                    yield Row(
                        self,
                        line,
                        found | level | {column.role or "": (column, padded[column.index])},
                    )
            if not self.levels:
                yield Row(self, line, self.fixed | found)

    def _has_merged_cells(self, column: Column) -> bool:
        """Return whether each value stands only at the top of its rows, as in merged cells."""
        if column.role not in {Role.TEMPERATURE, Role.VOLTAGE} or self.has(Role.DATE):
            return False
        rows = sum(1 for _ in islice((c for _, c in self.lines() if _has_numbers(c)), 1000))
        values = self.sample(column)
        return len(set(values)) == len(values) <= rows / 2

    def data(self) -> Iterator[Line]:
        """Yield the rows of data, without repeated headers, summary rows and the notes below."""
        possible_notes: list[Line] = []
        skipped = []
        previous = self.first_line - 1
        # A date may begin with a word, which leaves its row only one number.
        least = 1 if self.has(Role.DATE) else 2
        labels = {
            each.index for each in self.columns if each.role not in {Role.NOTE, Role.SET, *DETAILS}
        }
        names = [each.index for each in self.columns if each.role == Role.SPECIMEN]
        for line, cells in self.lines():
            filled = [(n, cell) for n, cell in enumerate(cells) if cell != ""]
            first = text_of(filled[0][1])
            lone = (
                len(filled) == 1
                or bool(possible_notes)
                or line > previous + 1
                or len(first.split()) > 2
            )
            if list(cells) == list(self.header[1]) or re.fullmatch(
                r"[-=_:+`~\s]+", "".join(map(text_of, cells))
            ):
                pass
            elif first.startswith("# ") or any(
                n in labels and _SUMMARY.fullmatch(text_of(cell))
                for n, cell in filled
                if n == filled[0][0] or n in names
            ):
                skipped.append(line)
            elif lone and not _has_numbers([filled[0][1]]) and not _has_numbers(cells, least):
                possible_notes.append((line, cells))
            else:
                # Words between rows of data are no notes, and are refused like any faulty row.
                yield from possible_notes
                possible_notes.clear()
                yield line, cells
            previous = line
        if skipped := skipped + [line for line, _ in possible_notes]:
            self.note(f"Left out as notes or summaries: {numbered('row', skipped[:20])}.")


def raise_problems(problems: Sequence[str | Problem]) -> None:
    """Raise a `DataError` with the first 20 problems, if there are any."""
    if len(problems) > MAX_PROBLEMS:
        raise DataError(*problems[:MAX_PROBLEMS], f"… and {len(problems) - MAX_PROBLEMS} more.")
    if problems:
        raise DataError(*problems)


def _has_numbers(cells: Sequence[Cell], least: int = 1) -> bool:
    starts = (isinstance(c, float) or re.match(r"[>≥=+−\s-]*[.,]?\d", c) for c in cells)
    return sum(map(bool, starts)) >= least


def _decimal_mark_in(digits: str) -> set[str]:
    marks = re.findall(r"[.,]", digits)
    if not marks or AMBIGUOUS_NUMBER.fullmatch(digits):
        return set()
    # A mark that comes twice groups thousands, so the other is the decimal one.
    return {".", ","} - {marks[-1]} if marks.count(marks[-1]) > 1 else {marks[-1]}
