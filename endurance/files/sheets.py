"""From a file's bytes to sheets of cells, within the limits that keep a server safe."""

import html
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from endurance.errors import DataError
from endurance.files import units

MAX_BYTES = 50_000_000
MAX_ROWS = 1_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_CELLS = 20_000_000

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?hidden="(?:1|true)"')
_NUMBER_FORMAT = re.compile(r'formatCode="([^"]{0,200})"')

Cell = str | float
Line = tuple[int, Sequence[Cell]]
"""A row's number and its cells."""


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook, or a whole text file, as rows of cells."""

    name: str
    lines: Callable[[], Iterator[Line]]
    """A function that reads the filled rows afresh, so that a long file is never held as rows."""
    delimiter: str = ""
    remarks: tuple[str, ...] = ()
    """Sentences on where a spreadsheet shows the sheet differently from how it is read."""


def read_bytes(path: Path) -> bytes:
    """Read a file up to one byte past the size limit, so that a larger one can be refused."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise DataError(f"The file cannot be opened: {error.strerror}.") from None


def check_rows(rows: int) -> None:
    """Raise a `DataError` if a file has more than a million rows of data."""
    # The header and a title do not count.
    if rows > MAX_ROWS + 100:
        raise DataError("The file has more than a million rows.")


def is_workbook(content: bytes) -> bool:
    """Return whether the bytes begin like a zipped workbook or an old Excel file."""
    return content.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(content: bytes) -> list[Sheet]:
    """Return a workbook's sheets, or raise a `DataError` if it is damaged or too large."""
    try:
        remarks: tuple[str, ...] = ()
        if content.startswith(_ZIP):
            _check_size(content)
            remarks = tuple(_hidden_content_notes(content))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file can make the Rust library panic, which is no `Exception`.
    except BaseException:
        raise DataError(
            "The file is no workbook that can be read. Is it damaged, or locked by a password?"
        ) from None
    for grid in grids.values():
        check_rows(grid.height)
    return [
        Sheet(name, partial(_lines, grid.to_python(skip_empty_area=False)), remarks=remarks)
        for name, grid in grids.items()
    ]


def json_sheet(text: str) -> Sheet:
    """Return the `data` of a study's JSON export, which is a list of objects, as a sheet."""
    try:
        rows = json.loads(text)["data"]
        names = list(dict.fromkeys(name for row in rows for name in row))
        grid = [names, *([row.get(name) for name in names] for row in rows)]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise DataError("The file is JSON, but no study that was exported from here.") from None
    check_rows(len(grid))
    return Sheet("", partial(_lines, grid))


def column_letter(index: int) -> str:
    """Return a spreadsheet's letters for a column index: A for 0, and AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise DataError(
                f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 1_000_000} MB."
            )
        # A sheet is loaded as one rectangle, so a single far cell can ask for all the memory.
        cells = 0
        for name in archive.namelist():
            rows = columns = 0
            with archive.open(name) as part:
                while "worksheets/" in name and (chunk := part.read(1 << 22)):
                    for letters, row in _FILLED_CELL.findall(chunk):
                        rows = max(rows, int(row))
                        columns = max(columns, 26 ** (len(letters) - 1) * (letters[0] - 63))
            cells += rows * columns
        if cells > MAX_CELLS:
            raise DataError(
                "The workbook's cells span too large an area. Copy the data to a new one."
            )


def _hidden_content_notes(content: bytes) -> Iterator[str]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.namelist()
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in parts else b""
        if any(_HIDDEN_ROW.search(archive.read(n)) for n in parts if "worksheets/sheet" in n):
            yield "The workbook has hidden rows. They are read like the others."
    for code in _NUMBER_FORMAT.findall(
        html.unescape(styles.decode(errors="replace").replace("&quot;", "'"))
    ):
        shown = "".join(a or b for a, b in re.findall(r"'([^']*)'|\\(.)", code))
        if set(shown) & set(">≥") or units.unit_among(units.words(shown), units.TIME) not in (
            None,
            "h",
        ):
            yield f"A cell format adds “{shown.strip()[:20]}” to numbers. Formats are not read."


def _lines(grid: Sequence[Sequence[Any]]) -> Iterator[Line]:
    for number, row in enumerate(grid, start=1):
        cells = [_cell(each) for each in row]
        if any(each != "" for each in cells):
            yield number, cells


def _cell(value: Any) -> Cell:
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case int() | float():
            return float(value) if abs(value) < 1e300 else "a huge number"
        case timedelta():
            return f"{value / timedelta(hours=1)!r} h"
        case date() | time():
            return value.isoformat()
        case _:
            return str(value).strip()
