"""The process that parses a workbook, so that no file can exhaust or abort the one that asked.

It runs as a script and imports nothing of the project, which keeps its start short. It takes the
workbook on its standard input and the limits as its argument, and prints one JSON value a line: an
object for each sheet, followed by its filled rows as lists, or an object with an `error`.
"""

import io
import json
import posixpath
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Any
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetVisibleEnum

Attributes = dict[str, str]
Affixes = tuple[str, str]
"""The text that a number format puts before and after a number."""


class TooLargeError(Exception):
    """The workbook passes the limit that the argument names."""


@dataclass
class Appearance:
    """What a sheet hides or adds when it is shown. Rows count from 1, and columns from 0."""

    hidden_rows: list[tuple[int, int]] = field(default_factory=list)
    hidden_columns: list[tuple[int, int]] = field(default_factory=list)
    formats: dict[int, list[list[Any]]] = field(default_factory=lambda: defaultdict(list))
    """Each column's runs of rows, as their first, their last, and their affixes."""
    height: int = 0
    width: int = 0

    def add_cell(self, rows: tuple[int, int], columns: range, affixes: Affixes | None) -> None:
        """Record a filled cell, which an ODS may repeat over several rows and columns."""
        self.height = max(self.height, rows[1])
        self.width = max(self.width, columns.stop)
        for runs in (self.formats[n] for n in columns[:16_384] if affixes):
            if runs and runs[-1][1:] == [rows[0] - 1, affixes]:
                runs[-1][1] = rows[1]
            else:
                runs.append([*rows, affixes])


def cell_value(value: Any) -> str | float:
    """Return a value as a cell, which is a number or else text."""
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
            # No database stores a NUL or half of a surrogate pair.
            return re.sub("[\0\ud800-\udfff]", "\ufffd", str(value)).strip()


def _telling(before: str, after: str) -> Affixes | None:
    return (before.strip(), after.strip()) if re.search(r"[^\W\d]|[>≥]", before + after) else None


def _affixes(code: str) -> Affixes | None:
    texts = ["", ""]
    side = 0
    parts = re.findall(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|([0#?]|General)|([;>≥])', code)
    for quoted, escaped, digit, sign in parts:
        if sign == ";":
            break
        side |= bool(digit)
        texts[side] += quoted + escaped + sign
    return _telling(*texts) if side else None


def _parse(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
) -> None:
    """Call `start` for each element of a part, with names that have lost their prefixes."""

    def on_start(name: str, attributes: Attributes) -> None:
        start(name.rpartition(":")[2], {k.rpartition(":")[2]: v for k, v in attributes.items()})

    if part in archive.namelist():
        parser = expat.ParserCreate()
        parser.StartElementHandler = on_start
        parser.CharacterDataHandler = text
        with archive.open(part) as file:
            parser.ParseFile(file)


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, Attributes]]:
    found = []
    _parse(archive, part, lambda name, attributes: found.append((name, attributes)))
    return found


def _xlsx_appearances(archive: zipfile.ZipFile) -> dict[str, Appearance]:
    codes: dict[str | None, str] = {}
    styles: list[Affixes | None] = []
    for name, each in _elements(archive, "xl/styles.xml"):
        if name == "numFmt":
            codes.setdefault(each.get("numFmtId"), each.get("formatCode", ""))
        elif name == "cellXfs":
            styles = []
        elif name == "xf":
            styles.append(_affixes(codes.get(each.get("numFmtId"), "")))
    links = _elements(archive, "xl/_rels/workbook.xml.rels")
    parts = {x.get("Id"): posixpath.join("/xl", x.get("Target", ""))[1:] for _, x in links}
    return {
        each["name"]: _XlsxSheet(styles).scan(archive, parts.get(each.get("id"), ""))
        for name, each in _elements(archive, "xl/workbook.xml")
        if name == "sheet"
    }


class _XlsxSheet:
    def __init__(self, styles: list[Affixes | None]) -> None:
        self.styles = {str(n): each for n, each in enumerate(styles)}
        self.found = Appearance()
        self.row = 0
        self.column = -1
        self.style = ""

    def scan(self, archive: zipfile.ZipFile, part: str) -> Appearance:
        _parse(archive, part, self._start)
        return self.found

    def _start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self.style = attributes.get("s", "")
            self._move_to(attributes.get("r", ""))
        elif name in {"v", "is"}:
            columns = range(self.column, self.column + 1)
            self.found.add_cell((self.row, self.row), columns, self.styles.get(self.style))
        elif name == "row":
            self.row = int(attributes.get("r", self.row + 1))
            self.column = -1
            if attributes.get("hidden") in {"1", "true"}:
                self.found.hidden_rows.append((self.row, self.row))
        elif name == "col" and attributes.get("hidden") in {"1", "true"}:
            first, last = (int(attributes[each]) - 1 for each in ("min", "max"))
            self.found.hidden_columns.append((first, last))

    def _move_to(self, reference: str) -> None:
        if not (letters := reference.rstrip("0123456789")):
            self.column += 1
            return
        self.row = int(reference[len(letters) :])
        self.column = -1
        for letter in letters.upper():
            self.column = (self.column + 1) * 26 + ord(letter) - ord("A")


class _OdsBook:
    def __init__(self) -> None:
        self.sheets: dict[str, Appearance] = {}
        self.sheet = Appearance()
        self.number_styles: dict[str, list[str]] = {}
        self.cell_styles: dict[str, Attributes] = {}
        self.column_styles: list[tuple[int, str]] = []
        """The end of each run of columns, with the style of their cells."""
        self.texts: list[str] = []
        self.in_text = False
        self.rows = 0, 0
        self.column = 0

    def scan(self, archive: zipfile.ZipFile) -> dict[str, Appearance]:
        for part in ("styles.xml", "content.xml"):
            _parse(archive, part, self._start, self._text)
        return self.sheets

    def _text(self, text: str) -> None:
        if self.in_text and self.texts:
            self.texts[-1] += text

    def _start(self, name: str, attributes: Attributes) -> None:
        self.in_text = name == "text"
        if name in {"table-cell", "covered-table-cell"}:
            self._cell(attributes)
        elif name in {"table-row", "table-column"}:
            self._row_or_column(name, attributes)
        elif name == "table":
            self.sheet = self.sheets[attributes.get("name", "")] = Appearance()
            self.rows, self.column_styles, self.texts = (0, 0), [], []
        elif name == "style":
            self.cell_styles[attributes.get("name", "")] = attributes
        elif name == "number-style":
            self.texts = self.number_styles[attributes.get("name", "")] = [""]
        elif name == "number":
            self.texts.append("")
        elif name.endswith("-style"):
            self.texts = []

    def _row_or_column(self, name: str, attributes: Attributes) -> None:
        hidden = attributes.get("visibility", "visible") != "visible"
        if name == "table-row":
            repeats = int(attributes.get("number-rows-repeated", 1))
            self.rows, self.column = (self.rows[1] + 1, self.rows[1] + repeats), 0
            if hidden:
                self.sheet.hidden_rows.append(self.rows)
            return
        first = self.column_styles[-1][0] if self.column_styles else 0
        end = first + int(attributes.get("number-columns-repeated", 1))
        self.column_styles.append((end, attributes.get("default-cell-style-name", "")))
        if hidden:
            self.sheet.hidden_columns.append((first, end - 1))

    def _cell(self, attributes: Attributes) -> None:
        first = self.column
        self.column += int(attributes.get("number-columns-repeated", 1))
        if "value-type" in attributes:
            usual = next((style for end, style in self.column_styles if first < end), "")
            style = self.cell_styles.get(attributes.get("style-name", usual), {})
            inherited = self.cell_styles.get(style.get("parent-style-name", ""), {})
            texts = self.number_styles.get((inherited | style).get("data-style-name", ""), [])
            affixes = _telling(*texts) if len(texts) == 2 else None
            self.sheet.add_cell(self.rows, range(first, self.column), affixes)


def _xls_appearances(content: bytes) -> dict[str, Appearance]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    styles = [_affixes(book.format_map[each.format_key].format_str or "") for each in book.xf_list]
    sheets = {}
    for sheet in book.sheets():
        found = sheets[sheet.name] = Appearance(
            hidden_rows=[(n + 1, n + 1) for n, row in sheet.rowinfo_map.items() if row.hidden],
            hidden_columns=[(n, n) for n, column in sheet.colinfo_map.items() if column.hidden],
        )
        for row in range(sheet.nrows):
            for n, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_NUMBER:
                    affixes = styles[sheet.cell_xf_index(row, n)]
                    found.add_cell((row + 1, row + 1), range(n, n + 1), affixes)
    return sheets


def _appearances(content: bytes, limits: dict[str, int]) -> dict[str, Appearance]:
    if not content.startswith(b"PK"):
        # xlrd is the stricter of the two libraries, and its failure need not refuse the file.
        with suppress(Exception):
            return _xls_appearances(content)
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(each.file_size for each in archive.infolist()) > limits["unpacked"]:
            raise TooLargeError("unpacked")
        is_ods = "content.xml" in archive.namelist()
        return _OdsBook().scan(archive) if is_ods else _xlsx_appearances(archive)


def _values(content: bytes, limits: dict[str, int]) -> Iterator[Any]:
    appearances = _appearances(content, limits)
    # A sheet is loaded as one rectangle, so a single far cell can ask for all the memory.
    if sum(each.height * each.width for each in appearances.values()) > limits["cells"]:
        raise TooLargeError("cells")
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    cells = 0
    for about in book.sheets_metadata:
        grid = book.get_sheet_by_name(about.name)
        last_row, last_column = grid.end or (0, 0)
        if (cells := cells + (last_row + 1) * (last_column + 1)) > limits["cells"]:
            raise TooLargeError("cells")
        appearance = appearances.get(about.name)
        if appearance and about.visible != SheetVisibleEnum.Visible:
            appearance.hidden_rows = [(1, last_row + 1)]
        yield {"name": about.name, "appearance": appearance and vars(appearance)}
        for number, row in enumerate(grid.to_python(skip_empty_area=False), start=1):
            while row and row[-1] == "":
                row.pop()
            values = [cell_value(each) for each in row]
            if values.count("") < len(values):
                yield [number, values]


def _limit_resources(limits: dict[str, int]) -> None:
    # Windows has no such limits, and macOS refuses the one on memory.
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (limits["seconds"] + 5,) * 2)
        resource.setrlimit(resource.RLIMIT_AS, (limits["memory"],) * 2)


def main() -> None:
    """Print the workbook on the standard input, or why it cannot be read."""
    limits = json.loads(sys.argv[1])
    _limit_resources(limits)
    written = 0
    try:
        for value in _values(sys.stdin.buffer.read(), limits):
            written += sys.stdout.write(json.dumps(value) + "\n")
            # One long text can be shared by millions of cells.
            if written > limits["unpacked"]:
                raise TooLargeError("unpacked")
    except TooLargeError as error:
        print(json.dumps({"error": error.args[0]}))
    except MemoryError:
        print(json.dumps({"error": "memory"}))
    # A damaged file can make the Rust library panic, which is no `Exception`.
    except BaseException:
        print(json.dumps({"error": "damaged"}))


if __name__ == "__main__":
    main()
