"""Dividing a sheet into tables, each with the lines above it, its header and its body."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise, zip_longest

from endurance.files import vocabulary
from endurance.files.proposal.headers import (
    first_of_repeats,
    header_score,
    is_row_of_units,
    levels_in,
    numbered_columns,
    read_header,
    signature,
)
from endurance.files.proposal.shapes import (
    filled,
    is_plain,
    is_wordy,
    name_shape,
    starts_with_number,
    texts_of,
)
from endurance.files.proposal.statements import Statements
from endurance.files.quantities import quantities_in
from endurance.files.roles import ROW_ONLY, Role
from endurance.files.sheets import Cell, Line, Sheet, cell_at, transposed

_SETTINGS = {Role.TEMPERATURE, Role.CYCLE_LENGTH, Role.COUNT}


@dataclass
class Segment:
    """A table as its shape shows it. The header and body of one that runs across are turned."""

    sheet: Sheet
    above: list[Line]
    header: list[Line]
    names: list[str]
    body: list[Line] = field(default_factory=list)
    across: bool = False
    first_column: int = 0
    level_row: Line | None = None
    """A row of temperatures or voltages, each over several columns."""

    def cells_in(self, number: int) -> Sequence[Cell]:
        """Return the cells of one of the table's rows, or of a row above it."""
        lines = chain(filter(None, [self.level_row]), self.header, self.above, self.body)
        return next((cells for n, cells in lines if n == number), ())


def segments_of(sheet: Sheet, said: Statements) -> list[Segment]:
    """Return a sheet's tables. One without any header has a table whose columns have no names."""
    lines = list(sheet.lines())
    stacked = list(_Scanner(sheet, lines, said).segments())
    if lines and not stacked:
        start = next((n for n, (_, x) in enumerate(lines) if any(map(is_plain, x))), 0)
        stacked = [Segment(sheet, lines[:start], [], [], lines[start:])]
    beside = (part for each in stacked for part in _side_by_side(each))
    return [part for each in beside for part in _under_subheadings(each, said)]


class _Scanner:
    def __init__(self, sheet: Sheet, lines: list[Line], said: Statements) -> None:
        self.sheet = sheet
        self.lines = lines
        self.orientation = said.options.orientation
        stated = ((line[0], said.row(sheet.name, line)) for line in lines)
        self.stated = {
            number: x[0] for number, x in stated if x and x[0] in {*ROW_ONLY, Role.IGNORE}
        }
        if self.orientation == "across":
            self.stated = {}
        self.stated_headers = {
            signature(texts_of(x)) for x in lines if self.stated.get(x[0]) == Role.HEADER
        }

    def segments(self) -> Iterator[Segment]:
        current: Segment | None = None
        loose: list[Line] = []
        n = 0
        while n < len(self.lines):
            turned = self._across_run(n)
            if not (run := turned or self._header_run(n, current)):
                (current.body if current else loose).append(self.lines[n])
                n += 1
                continue
            n += len(run)
            if current and current.header[0][0] not in self.stated and _is_preamble(current, run):
                loose = [*current.above, *current.header, *current.body]
                current = None
            above = _take_titles(current, run[0][0], self.stated) if current else loose
            if turned:
                labels, *body = transposed(run)
                found = Segment(self.sheet, above, [labels], texts_of(labels), body, across=True)
            else:
                found = _with_header(self.sheet, above, run, self.lines[n : n + 5])
            if current and _continues(current, found):
                current.body += run
                continue
            yield from filter(None, [current, found if turned else None])
            current, loose = None if turned else found, []
        yield from filter(None, [current])

    def _across_run(self, start: int) -> list[Line]:
        """Return the rows from here on if each is a label with a value for each record."""
        if self.orientation == "down" or self.stated_headers or not _is_labelled(self.lines[start]):
            return []
        run: dict[str, Line] = {}
        for line in self.lines[start : start + 40]:
            if not _is_labelled(line) or run.setdefault(filled(line[1])[0], line) is not line:
                break
        if self.orientation == "across":
            return list(run.values())
        roles = [read_header(label)[0] for label in run]
        has_results = {Role.TIME, Role.FAILED} & {*roles} or {Role.CYCLE, Role.CYCLE_LENGTH} <= {
            *roles
        }
        first_cells = filled(self.lines[start][1])[1:]
        if not has_results or len({*roles} - {None}) < max(2, 0.7 * len(run)):
            return []
        end = start + len(run)
        is_apart = not self._adjoins(start - 1, start) and not self._adjoins(end, end - 1)
        return list(run.values()) if is_apart and any(map(starts_with_number, first_cells)) else []

    def _adjoins(self, n: int, neighbour: int) -> bool:
        """Return whether a row of a table, and no title, stands right beside its neighbour."""
        if not 0 <= n < len(self.lines):
            return False
        cells = filled(self.lines[n][1])
        if abs(self.lines[n][0] - self.lines[neighbour][0]) > 1:
            return n > neighbour and is_plain(cells[0])
        if n > neighbour:
            return len(cells) > 1 or len(cells[0]) < 8
        return len(cells) >= min(4, len(filled(self.lines[neighbour][1]))) or is_plain(cells[0])

    def _header_run(self, start: int, current: Segment | None) -> list[Line]:
        run: list[Line] = []
        for n in range(start, min(start + 6, len(self.lines))):
            if not self._is_header(n, current, run):
                break
            run.append(self.lines[n])
        return run

    def _is_header(self, n: int, current: Segment | None, run: list[Line]) -> bool:
        number, cells = self.lines[n]
        if number in self.stated:
            return self.stated[number] == Role.HEADER
        in_body = bool(current and not run)
        if in_body and is_plain(next(cell for cell in cells if cell != "")):
            return False
        if current and in_body and _is_next_name(filled(cells)[0], current.body):
            return False
        names = texts_of(self.lines[n])
        if self.stated_headers:
            return signature(names) in self.stated_headers
        spread = levels_in(names) or _numbered(names)
        if current and in_body and any(names == texts_of(x) for x in current.header[:1]):
            return True
        if spread and any(map(starts_with_number, names)):
            return self._is_spread_header(n, current, run)
        if any(map(is_plain, names)) or sum(map(starts_with_number, names)) > sum(
            map(is_wordy, names)
        ):
            return False
        if run and _numbered(texts_of(run[-1])):
            return False
        if current and in_body and _numbered(current.names) and header_score(names) < 2:
            return False
        in_data = bool(current and in_body and _has_data(current.body))
        return self._is_worded_header(n, in_body=in_data, is_first=not run)

    def _is_spread_header(self, n: int, current: Segment | None, run: list[Line]) -> bool:
        """Judge a row such as "Pair, 1, 2, 3", which might also be one of data or of hours."""
        names = texts_of(self.lines[n])
        label = next(filter(None, names))
        role = read_header(label)[0] if is_wordy(label) else None
        is_long_count = is_wordy(label) and len(numbered_columns(first_of_repeats(names))) > 3
        if run:
            above = texts_of(run[-1])
            if _numbered(above) or (levels_in(above) and not _numbered(names)):
                return False
            is_named = all(cell_at(above, n) for n, name in enumerate(names) if name)
            return not is_named or is_long_count or (role == Role.SPECIMEN and label.isalpha())
        if role in {Role.TIME, Role.CYCLE_LENGTH} and not levels_in(names):
            return False
        if current is None:
            return len(filled(names)) > 3 or role is not None or bool(levels_in(names))
        is_like = is_wordy(label) and signature(names) == signature(current.names)
        return bool(current.body) and (is_like or is_long_count or self._is_set_apart(n))

    def _is_worded_header(self, n: int, *, in_body: bool, is_first: bool) -> bool:
        names = texts_of(self.lines[n])
        below = next(
            (x for _, x in self.lines[n + 1 : n + 6] if any(map(starts_with_number, x))), None
        )
        if len(filled(names)) == 1 and is_first:
            heads_one_column = [is_plain(x) for x in filled(self.lines[n + 1][1])] if below else []
            role = read_header(filled(names)[0])[0]
            return heads_one_column == [True] and role in {Role.TIME, Role.CYCLE}
        if len(filled(names)) == 1:
            return is_row_of_units(names)
        if header_score(names) > 1 or not in_body:
            return below is not None or header_score(names) > 1
        marks = sum(bool(vocabulary.mark_meanings(name)) for name in names)
        unnamed = [x for x, cell in enumerate(below or ()) if cell != "" and not cell_at(names, x)]
        return bool(below) and not marks and len(unnamed) < 2 and self._is_set_apart(n)

    def _is_set_apart(self, n: int) -> bool:
        number, cells = self.lines[n - 1]
        is_title = len(filled(cells)) == 1 and not is_plain(filled(cells)[0])
        return is_title or self.lines[n][0] > number + 1


def _numbered(names: Sequence[str]) -> bool:
    """Return whether a header numbers its columns, in the first of any blocks side by side."""
    return bool(numbered_columns(first_of_repeats(names)))


def _is_next_name(label: str, body: Sequence[Line]) -> bool:
    """Return whether a label goes on from the specimens' names above it, as "C" does from "B"."""
    shape = name_shape(label)
    earlier = [filled(cells)[0] for _, cells in body[-2:]]
    is_series = shape != "word" and is_wordy(label) and len(label) < 30
    return is_series and len(earlier) == 2 and all(name_shape(x) == shape for x in earlier)


def _has_data(body: Sequence[Line]) -> bool:
    """Return whether the lines under a row of words are more than further titles."""
    starts = (filled(cells) for _, cells in body)
    return len(body) > 5 or any(is_plain(x[0]) or sum(map(is_plain, x)) > 1 for x in starts)


def _is_preamble(segment: Segment, following: Sequence[Line]) -> bool:
    """Return whether what seemed a table is a list of labels and values above the real one."""
    roles = {read_header(name)[0] for name in segment.names}
    has_results = Role.TIME in roles or _numbered(segment.names) or levels_in(segment.names)
    if (has_results and segment.body) or len(segment.body) > 40:
        return False
    rows = [filled(cells) for _, cells in segment.body]
    is_list = all((len(x) == 1 and not is_plain(x[0])) or _is_word(x[0]) for x in rows)
    return is_list and not (segment.body and texts_of(following[-1]) == segment.names)


def _is_word(text: str) -> bool:
    return (
        is_wordy(text)
        and not any(map(str.isdigit, text))
        and not re.fullmatch(r"[A-Za-z]{1,2}", text)
    )


def _is_labelled(line: Line) -> bool:
    cells = [cell for cell in line[1] if cell != ""]
    return len(cells) > 2 and is_wordy(cells[0])


def _continues(current: Segment, found: Segment) -> bool:
    """Return whether a header is only repeated, as at the top of each printed page."""
    return not found.above and found.names == current.names and not _numbered(found.names)


def _take_titles(current: Segment, header_row: int, stated: Mapping[int, str]) -> list[Line]:
    """Remove from the end of a table the lines that belong to the next one, and return them."""
    body = current.body
    earlier = {filled(cells)[0] for _, cells in current.above}
    cut = first = len(body)
    is_sure = True
    while first and len(body) - first < 12:
        number, cells = body[first - 1]
        label, *rest = filled(cells)
        role = read_header(label)[0] if is_wordy(label) else None
        if stated.get(number) == Role.DATA:
            break
        is_hours = first == len(body) and number == header_row - 1 and role == Role.TIME
        values = sum(is_plain(x) or bool(vocabulary.mark_meanings(x)) for x in rest)
        is_setting = is_hours or role in _SETTINGS or label in earlier
        if (
            is_plain(label)
            or (values > 1 and not is_setting)
            or _is_next_name(label, body[: first - 1])
        ):
            break
        first -= 1
        # A line such as "A, 6384" may be a specimen, unless an empty row sets it apart.
        is_sure = is_sure and (
            is_setting or not any(map(starts_with_number, rest)) or not is_wordy(label)
        )
        if is_sure or (first and number > body[first - 1][0] + 1):
            cut = first
    gaps = [n for n in range(max(cut, 1), len(body)) if body[n][0] > body[n - 1][0] + 1]
    titles = body[min(gaps, default=cut) :]
    del body[len(body) - len(titles) :]
    return titles


def _with_header(sheet: Sheet, above: list[Line], run: list[Line], below: list[Line]) -> Segment:
    """Choose the main header among a run of rows, and join the others' words to its names."""
    rows = [texts_of(line) for line in run]
    width = max((len(filled(cells)) for _, cells in below), default=0)
    worded = [n for n, names in enumerate(rows) if not (n and is_row_of_units(names))]
    # Levels over further names are the titles of those.
    likely = [n for n in worded if not (levels_in(rows[n]) and n + 1 in worded)]
    main = max(
        likely, key=lambda n: (2 * len(filled(rows[n])) > width, max(header_score(rows[n]), 1), n)
    )
    above, header = [*above, *run[:main]], run[main:]
    names = [" ".join(dict.fromkeys(filter(None, x))) for x in zip_longest(*rows[main:])]
    segment = Segment(sheet, above, header, names)
    upper = texts_of(above[-1]) if above and above[-1][0] == run[main][0] - 1 else []
    repeats = len(set(filled(names))) < len(filled(names))
    is_spread = bool(_numbered(names) or levels_in(names))
    blank = [n for n in range(max((len(x) for _, x in below), default=0)) if not cell_at(names, n)]
    over_blanks = [
        n for n in blank if is_wordy(cell_at(upper, n)) and cell_at(below[0][1], n) != ""
    ]
    if main and over_blanks and (repeats or is_spread or len(filled(upper)) > 1):
        names += [""] * (max(over_blanks) + 1 - len(names))
        for n in over_blanks:
            names[n] = upper[n]
    if repeats and levels_in(upper):
        segment.level_row = above[-1]
    return segment


def _side_by_side(segment: Segment) -> list[Segment]:
    """Divide a table whose header starts again further to the right."""
    names = segment.names
    first = next((n for n, name in enumerate(names) if name), 0)
    starts = [n for n, name in enumerate(names) if name and name == names[first]]
    pieces = {signature(names[a:b]) for a, b in pairwise([*starts, len(names)])}
    if segment.across or len(starts) < 2 or len(pieces) > 1 or levels_in(names):
        return [segment]
    # Each block may begin with columns that have no name, such as the specimens' numbers.
    lead = sum(cell != "" for cell in segment.body[0][1][:first]) if segment.body else 0
    edges = [0, *(each - lead for each in starts[1:]), None]

    def cut(lines: Sequence[Line], start: int, stop: int | None) -> list[Line]:
        pieces = ((number, [*[""] * start, *cells[start:stop]]) for number, cells in lines)
        return [line for line in pieces if any(cell != "" for cell in line[1])]

    return [
        Segment(
            segment.sheet,
            cut(segment.above, start or 0, stop),
            cut(segment.header, start or 0, stop),
            [*[""] * (start or 0), *names[start:stop]],
            cut(segment.body, start or 0, stop),
            first_column=start or 0,
        )
        for start, stop in pairwise(edges)
    ]


def _under_subheadings(segment: Segment, said: Statements) -> list[Segment]:
    """Divide a table at lines such as "220 °C" between its rows. The parts share its header."""
    if segment.across:
        return [segment]
    parts = [replace(segment, above=list(segment.above), body=[])]
    patterns = {x for line in segment.above for x in _temperature_patterns(line)}
    for line in segment.body:
        own = set() if is_plain(line[1][0]) else _temperature_patterns(line)
        stated = said.row(segment.sheet.name, line, segment.first_column)
        is_first = not parts[-1].body
        is_remark = is_first and len(filled(line[1])) == 1 and is_wordy(filled(line[1])[0])
        is_title = (
            stated[0] == Role.TITLE
            if stated
            else is_remark or (own and (is_first or own & patterns))
        )
        if not is_title:
            parts[-1].body.append(line)
        elif is_first and (stated or own or len(parts) > 1 or len(filled(line[1])[0]) > 12):
            parts[-1].above.append(line)
            patterns |= own
        elif is_first:
            parts[-1].body.append(line)
        else:
            parts.append(replace(segment, above=[line], body=[]))
    return parts


def _temperature_patterns(line: Line) -> set[str]:
    cells = filled(line[1])
    if len(cells) > 3 or (len(cells) > 1 and not is_wordy(cells[0])):
        return set()
    found = quantities_in(" ".join(cells))
    if len(cells) > 1 and len(found) > 1:
        return set()
    return {
        x.pattern
        for x in found
        if x.has_degree_sign or "temperature" in vocabulary.concepts(x.before)
    }
