"""Finding a log's table under its preamble, and its header rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from endurance.files.proposal.shapes import filled, is_plain, is_wordy, starts_with_number, texts_of
from endurance.files.proposal.statements import Statements
from endurance.files.roles import Role
from endurance.files.sheets import Cell, Line, Sheet, text_of
from endurance.files.timestamps import split_timestamp

_SEARCHED_ROWS = 600
_MOST_HEADER_ROWS = 4
_MOST_SUMMARY_ROWS = 3


@dataclass(frozen=True)
class Head:
    """The beginning of a log: its preamble, its header and its first rows of readings."""

    preamble: list[Line]
    header: list[Line]
    rows: list[Line]

    @property
    def names(self) -> list[str]:
        """Each column's name, from all the header's rows."""
        columns = zip_longest(*map(texts_of, self.header), fillvalue="")
        return [" ".join(dict.fromkeys(filter(None, each))) for each in columns]


def head_of(sheet: Sheet, said: Statements) -> Head:
    """Divide a sheet's first rows by the shape that most of them have."""
    lines = list(islice(sheet.lines(), _SEARCHED_ROWS))
    stated = [found.role if (found := said.row(sheet.name, line)) else None for line in lines]
    if headers := [n for n, role in enumerate(stated) if role == Role.HEADER]:
        headers = [n for n in headers if n < headers[0] + _MOST_HEADER_ROWS]
        return Head(lines[: headers[0]], [lines[n] for n in headers], lines[headers[-1] + 1 :])
    first = start = _first_reading(lines)
    while first and start - first < _MOST_HEADER_ROWS and not stated[first - 1]:
        if not _is_header(lines[first - 1], lines[first : start + 1]):
            break
        first -= 1
    return Head(lines[:first], lines[first:start], lines[start:])


def is_time(cell: Cell) -> bool:
    """Return whether a cell is a date or a time of day, written as such."""
    text = text_of(cell)
    has_parts = re.search(r"\d\D+\d", text) and not re.fullmatch(r"[+-]?\d+[.,]\d+", text)
    return bool(has_parts and split_timestamp(text))


def _kind(cell: Cell) -> str:
    if cell == "":
        return " "
    return "t" if is_time(cell) else "9" if starts_with_number(cell) else "a"


def _first_reading(lines: Sequence[Line]) -> int:
    shapes = ["".join(map(_kind, cells)).rstrip() for _, cells in lines]
    readings = [x for x in shapes if "9" in x and x.count("9") + x.count("t") > 1]
    timed = [each for each in readings if "t" in each]
    if not readings:
        return next((n for n, shape in enumerate(shapes) if "t" in shape), len(lines))
    # Of two shapes that are as common, the later is the table's and the earlier its preamble's.
    common = timed if 3 * len(timed) > len(readings) else readings
    usual = Counter(reversed(common)).most_common(1)[0][0]
    beginning = usual[: usual.index("t" if "t" in usual else "9") + 1]
    alike = [n for n, shape in enumerate(shapes) if shape == usual]
    start = alike[0]
    # A summary in the preamble may look like readings, but has the real header below it.
    earlier = [texts_of(line) for line in lines[:start]]
    for n in range(start, alike[min(_MOST_SUMMARY_ROWS, len(alike) // 2)]):
        is_header = set(shapes[n]) <= {"a", " "} and shapes[n].count("a") >= len(usual) - 1 > 0
        if is_header and shapes[n].count("a") > 1 and texts_of(lines[n]) not in earlier:
            start = next(each for each in alike if each > n)
    # An event, an open thermocouple or a longer row may come before the first usual one.
    for n in range(start - 1, -1, -1):
        # A date may stand in the first row alone.
        if shapes[n].startswith(beginning) or shapes[n] == f"t{usual[1:]}":
            start = n
        elif len(shapes[n]) > 1 or not (n and len(shapes[n - 1]) >= len(usual)):
            break
    return start


def _is_header(line: Line, below: Sequence[Line]) -> bool:
    """Return whether a row names the columns. `below` ends with the first row of readings."""
    texts = filled(line[1])
    if len(below) < 2:
        return any(map(is_wordy, texts)) or not any(map(is_plain, texts))
    width = max(n + 1 for _, cells in below for n, cell in enumerate(cells) if cell != "")
    is_setting = any(x.endswith(":") or is_plain(x) for x in texts) or re.match(r"#\w", texts[0])
    # Over a row that names one unit, even a row with few names is the header.
    is_full = 2 * len(texts) > width or (len(below) == 2 and len(filled(below[0][1])) < 2)
    fits = len(texts) > 1 and is_full and not filled(line[1][width:])
    return fits and not is_setting and line[0] == below[0][0] - 1
