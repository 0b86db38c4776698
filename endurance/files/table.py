"""From a text file to rows of named cells."""

import codecs
import csv
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeVar

from endurance.errors import DataError
from endurance.limits import Limit
from endurance.numbers import parse_number

MAX_BYTES = 50_000_000
MAX_PROBLEMS = 20

_Record = TypeVar("_Record")


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    thousands_marks: str
    overflows: bool

    def problem(self, column: str, message: str) -> str:
        return f"Row {self.line}, {column}: {message}"

    def number(self, column: str, limit: Limit) -> float:
        try:
            if not self.cells[column]:
                raise DataError("The cell is empty.")
            value = parse_number(self.cells[column], thousands_marks=self.thousands_marks)
            limit.check(int(value) if value == int(value) else float(value))
        except DataError as error:
            raise DataError(self.problem(column, str(error))) from None
        return float(value)

    def whole_number(self, column: str, limit: Limit) -> int:
        value = self.number(column, limit)
        if not value.is_integer():
            raise DataError(self.problem(column, f"{value} is not a whole number."))
        return int(value)


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: Callable[[], Iterator[Row]]
    """Reads them afresh, so that a long file is never held as rows."""

    def has(self, columns: Iterable[str]) -> bool:
        return set(columns) <= set(self.columns)

    def allow_only(self, columns: Iterable[str]) -> None:
        """Refuse other columns: one of them might be a status or a count under another name."""
        known = list(columns)
        if unknown := [column for column in self.columns if column not in known]:
            raise DataError(
                f"The column “{unknown[0][:40]}” is not known here, and ignoring it could change "
                f"the result. Remove it, or rename it to one of {', '.join(known)}."
            )

    def read_each(self, read_row: Callable[[Row], _Record]) -> list[_Record]:
        return list(self.stream(read_row))

    def stream(self, read_row: Callable[[Row], _Record]) -> Iterator[_Record]:
        """Read on after a faulty row, so that one run shows all of them."""
        problems: list[str] = []
        for row in self.rows():
            try:
                if row.overflows:
                    raise DataError(
                        f"Row {row.line} has a value in a column that the first row does not name."
                    )
                yield read_row(row)
            except DataError as error:
                problems += error.problems
        refuse(problems)


def refuse(problems: list[str]) -> None:
    """Raise the problems, if there are any."""
    if len(problems) > MAX_PROBLEMS:
        raise DataError(*problems[:MAX_PROBLEMS], f"… and {len(problems) - MAX_PROBLEMS} more.")
    if problems:
        raise DataError(*problems)


def read_table(path: Path) -> Table:
    text = _read_text(path)
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)

    def lines() -> Iterator[tuple[int, list[str]]]:
        source = (match[0] for match in re.finditer(r"[^\r\n]*(\r\n?|\n|$)", text))
        reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                if any(stripped := [cell.strip() for cell in cells]):
                    yield reader.line_num, stripped
        except csv.Error as error:
            raise DataError(f"Row {reader.line_num} cannot be read: {error}.") from None

    first = list(islice(lines(), 2))
    if len(first) < 2:
        raise DataError("The file needs a row of column names and at least one row of data.")
    names = [name.lower() for name in first[0][1]]
    columns = [name for name in names if name]
    if len(set(columns)) < len(columns):
        raise DataError("The first row names a column twice.")
    # Semicolons and tabs are also how spreadsheets save where "1.176" means 1176.
    marks = "," if delimiter == "," else ",."

    def rows() -> Iterator[Row]:
        for line, cells in islice(lines(), 1, None):
            named = {name: cell for name, cell in zip(names, cells, strict=False) if name and cell}
            yield Row(
                line, dict.fromkeys(columns, "") | named, marks, len(named) < sum(map(bool, cells))
            )

    return Table(columns, rows)


def _read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise DataError(f"The file cannot be opened: {error.strerror}.") from None
    if len(content) > MAX_BYTES:
        raise DataError(f"The file is larger than {MAX_BYTES // 1_000_000} MB.")
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        raise DataError("The file is not UTF-8 or UTF-16 text. Save it as “CSV UTF-8”.")
    return text
