"""Going down a sheet to find its headers, and so the tables that are stacked in it."""

from collections.abc import Iterator, Sequence

from endurance.files import vocabulary
from endurance.files.proposal.boundaries import is_next_name, is_preamble, take_titles, with_header
from endurance.files.proposal.headers import (
    first_of_repeats,
    header_score,
    is_numbered,
    is_row_of_units,
    levels_in,
    numbered_columns,
    read_header,
    signature,
)
from endurance.files.proposal.segment import Segment
from endurance.files.proposal.shapes import filled, is_plain, is_wordy, starts_with_number, texts_of
from endurance.files.proposal.statements import Statements
from endurance.files.roles import ROW_ONLY, Role
from endurance.files.sheets import Line, Sheet, cell_at, transposed


class Scanner:
    """One pass down a sheet. A row's role stands if the user has given it one."""

    def __init__(self, sheet: Sheet, lines: list[Line], said: Statements) -> None:
        self.sheet = sheet
        self.lines = lines
        self.left_over: list[Line] = []
        """The lines below a last table that runs across, once the sheet is scanned."""
        self.orientation = said.options.orientation
        stated = ((line[0], said.row(sheet.name, line)) for line in lines)
        self.stated = {
            number: x.role for number, x in stated if x and x.role in {*ROW_ONLY, Role.IGNORE}
        }
        if self.orientation == "across":
            self.stated = {}
        self.stated_headers = {
            signature(texts_of(x)) for x in lines if self.stated.get(x[0]) == Role.HEADER
        }

    def segments(self) -> Iterator[Segment]:
        """Yield the tables from the top down."""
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
            if current and current.header[0][0] not in self.stated and is_preamble(current, run):
                loose = [*current.above, *current.header, *current.body]
                current = None
            above = take_titles(current, run[0][0], self.stated) if current else loose
            if turned:
                labels, *body = transposed(run)
                found = Segment(self.sheet, above, [labels], texts_of(labels), body, across=True)
            else:
                found = with_header(self.sheet, above, run, self.lines[n : n + 5])
            if current and _continues(current, found):
                current.body += run
                continue
            yield from filter(None, [current, found if turned else None])
            current, loose = None if turned else found, []
        yield from filter(None, [current])
        self.left_over = [] if current else loose

    def _across_run(self, start: int) -> list[Line]:
        """Return the rows from here on if each is a label with a value for each record."""
        if self.orientation == "down" or self.stated_headers or not _is_labelled(self.lines[start]):
            return []
        run: dict[str, Line] = {}
        for line in self.lines[start : start + 40]:
            label, *values = filled(line[1])
            is_near = line[0] == self.lines[start][0] + len(run)
            is_row = is_wordy(label) and len(values) > (0 if is_near else 1)
            if not is_row or run.setdefault(label, line) is not line:
                break
        if self.orientation == "across":
            return list(run.values())
        roles = [read_header(label)[0] for label in run]
        known = set(roles) - {None}
        has_results = known & {Role.TIME, Role.FAILED} or known >= {Role.CYCLE, Role.CYCLE_LENGTH}
        first_cells = filled(self.lines[start][1])[1:]
        if not has_results or len(known) < max(2, 0.7 * len(run)):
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
        if current and in_body and is_next_name(filled(cells)[0], current.body):
            return False
        names = texts_of(self.lines[n])
        if self.stated_headers:
            return signature(names) in self.stated_headers
        spread = levels_in(names) or is_numbered(names)
        if current and in_body and any(names == texts_of(x) for x in current.header[:1]):
            return True
        if spread and any(map(starts_with_number, names)):
            return self._is_spread_header(n, current, run)
        numbers = sum(map(starts_with_number, names))
        if any(map(is_plain, names)) or numbers > sum(map(is_wordy, names)):
            return False
        if run and is_numbered(texts_of(run[-1])):
            return False
        if current and in_body and is_numbered(current.names) and header_score(names) < 2:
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
            if is_numbered(above) or (levels_in(above) and not is_numbered(names)):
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


def _has_data(body: Sequence[Line]) -> bool:
    """Return whether the lines under a row of words are more than further titles."""
    starts = (filled(cells) for _, cells in body)
    return len(body) > 5 or any(is_plain(x[0]) or sum(map(is_plain, x)) > 1 for x in starts)


def _is_labelled(line: Line) -> bool:
    cells = [cell for cell in line[1] if cell != ""]
    return len(cells) > 2 and is_wordy(cells[0])


def _continues(current: Segment, found: Segment) -> bool:
    """Return whether a header is only repeated, as at the top of each printed page."""
    return not found.above and found.names == current.names and not is_numbered(found.names)
