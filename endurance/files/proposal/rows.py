"""Telling a table's specimens from its labelled rows, summaries and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from endurance.files import vocabulary
from endurance.files.cells import BLANKS, split_sign
from endurance.files.layout import Column, LabelledRow
from endurance.files.proposal.draft import Draft, as_stated
from endurance.files.proposal.headers import read_header
from endurance.files.proposal.shapes import (
    filled,
    is_plain,
    is_wordy,
    name_shape,
    rough_number,
    starts_with_number,
)
from endurance.files.proposal.summaries import is_summary_of
from endurance.files.proposal.survivors import heads_survivors
from endurance.files.roles import DETAILS, TIMES, Role
from endurance.files.sheets import Cell, Line, cell_at, text_of
from endurance.wording import numbered

_RULE = re.compile(r"[-=_:+`~|\s]+")
_MEASURE = re.compile(r"\d+ ?(%|/ ?[TK]\b)")
_OF_CYCLES = {Role.TIME, Role.CYCLE_LENGTH, Role.DATE}
_NAMING = {Role.NOTE, Role.SET, Role.DATE, Role.STATUS, *DETAILS}
# These say what a row is beyond doubt. "Batch 2" or "Spare holder" might still hold specimens.
_NO_SPECIMENS = {Role.TEMPERATURE, Role.VOLTAGE, Role.CYCLE, Role.FAILED, Role.FREQUENCY}
_MAX_QUESTIONS = 20
_SAMPLE_ROWS = 200


def classify_rows(draft: Draft) -> None:
    """Give a role to each row that holds no specimen, or ask about it."""
    if not draft.columns:
        return
    _Rows(draft).classify()
    if left_out := [n for n, row in draft.rows.items() if row.role == Role.IGNORE and row.name]:
        noun = "column" if draft.segment.across else "row"
        draft.note(f"Left out as notes or summaries: {numbered(noun, sorted(left_out)[:20])}.")


class _Rows:
    """A label stands in the table's first column, or in that of the specimens."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.body = [line for line in draft.segment.body if line[0] not in draft.rows]
        places = [draft.columns[0], *draft.with_role(Role.SPECIMEN)]
        self.places = list({each.index: each for each in places}.values())
        self.marks = [each.index for each in draft.with_role(Role.MARK)]
        self.results = [each.index for each in draft.with_role(*TIMES, Role.VALUE)]
        sample = [cells for _, cells in self.body[:_SAMPLE_ROWS] if self._has_values(cells)]
        self.usual = {x.index: _usual_names([cell_at(c, x.index) for c in sample]) for x in places}
        """The shapes of the specimens' own names in each place, if those are words."""
        sure = (n for n, cells in self.body[-_SAMPLE_ROWS:] if self._is_like_specimen(cells))
        self.last_specimen = max(sure, default=0)
        self.data: list[Line] = []

    def classify(self) -> None:
        draft = self.draft
        for line in draft.segment.above[-2:] if draft.spread else ():
            self._adopt(line)
        for line in self.body:
            if stated := draft.stated_row(line):
                draft.rows[line[0]] = as_stated(_row(line), stated)
                self.data += [line] * (stated.role == Role.DATA)
            elif draft.is_export or self._is_numbered(line[1]) or not self._is_labelled(line):
                self.data.append(line)
        draft.set_data(self.data)
        if self.results and len(self.data) > 2 and not (draft.is_export or draft.has(Role.VALUE)):
            self._doubt_last_rows()

    def _adopt(self, line: Line) -> None:
        """Take a row above the header, such as a bench sheet's hours, if it spans the columns."""
        draft = self.draft
        spanned = sum(starts_with_number(cell_at(line[1], n)) for n in draft.spread)
        if spanned < 2 or line[0] in draft.rows:
            return
        row = _row(line)
        if stated := draft.stated_row(line):
            draft.rows[line[0]] = as_stated(row, stated)
        elif is_wordy(row.name) and read_header(row.name)[0] in {*_OF_CYCLES, Role.COUNT}:
            self._is_known_row(line, row)

    def _has_values(self, cells: Sequence[Cell]) -> bool:
        has_marks = any(cell_at(cells, n) != "" for n in self.marks)
        return has_marks or any(map(starts_with_number, cells))

    def _is_numbered(self, cells: Sequence[Cell]) -> bool:
        """Return whether a row begins with a number, and has no word in a place for a label."""
        labels = (cell_at(cells, each.index) for each in self.places)
        first = next(cell for cell in cells if cell != "")
        return is_plain(first) and all(x in (first, "") or is_plain(x) for x in labels)

    def _is_like_specimen(self, cells: Sequence[Cell]) -> bool:
        labels = {x.index: text_of(cell_at(cells, x.index)) for x in self.places}
        is_usual = all(not is_wordy(x) or name_shape(x) in self.usual[n] for n, x in labels.items())
        is_usual = is_usual and not any(map(_MEASURE.match, labels.values()))
        return is_usual and self._has_values(cells) and len(filled(cells)[0].split()) < 9

    def _is_labelled(self, line: Line) -> bool:
        """Give the row a role and return True, unless it holds a specimen."""
        number, cells = line
        texts = filled(cells)
        is_header = any(texts == filled(x) for _, x in self.draft.segment.header)
        if is_header or BLANKS.issuperset(texts) or _RULE.fullmatch("".join(texts)):
            self.draft.rows[number] = LabelledRow(number=number, role=Role.IGNORE)
            return True
        is_sentence = len(texts) == 1 and len(texts[0].split()) > 2
        if texts[0].startswith("# ") or is_sentence or not self._has_values(cells):
            return self._is_remark(line)
        labels = ((x, text_of(cell_at(cells, x.index))) for x in self.places)
        return any(self._is_set_aside(line, x, label) for x, label in labels if label)

    @cached_property
    def _shapes(self) -> Counter[tuple[int, str]]:
        """How often each shape of name stands in each place for a label."""
        cells = ((x.index, cell_at(row, x.index)) for _, row in self.body for x in self.places)
        return Counter((index, name_shape(text_of(cell))) for index, cell in cells)

    def _is_odd_number(self, line: Line, column: Column, label: str) -> bool:
        """Return whether a label that begins with a number, such as "1/T", names no specimen."""
        if column.role not in {None, Role.SPECIMEN} or not self.results or is_plain(label):
            return False
        is_rare = self._shapes[column.index, name_shape(label)] < 3
        return is_rare and bool(_MEASURE.match(label) or not self._looks_like_results(line))

    def _is_remark(self, line: Line) -> bool:
        row = _row(line)
        # On a sheet of crosses, a survivor's row has only its name.
        if self.marks and name_shape(row.name) in self.usual[self.places[0].index]:
            return False
        self._leave_out(line, row)
        is_known = vocabulary.concepts(row.name) & {"equipment", "summary", "note"}
        is_explained = is_known or row.name.startswith("# ") or heads_survivors(row.name)
        if line[0] < self.last_specimen and not is_explained:
            self._ask(row, "stands among the specimens", [Role.IGNORE, Role.TITLE])
        return True

    def _is_set_aside(self, line: Line, column: Column, label: str) -> bool:
        """Judge a row by the word in one of its places for a label."""
        draft = self.draft
        row = _row(line, label)
        if not is_wordy(label):
            is_odd = label not in BLANKS and self._is_odd_number(line, column, label)
            return is_odd and self._is_unknown_row(line, row, column)
        is_usual = name_shape(label) in self.usual[column.index]
        name, sign = split_sign(label)
        if sign and name_shape(name) in self.usual[column.index] - {"word"}:
            return False
        if column.role not in _NAMING and self._is_summary_word(line, column, label):
            draft.rows[line[0]] = row
            return True
        numbering = (x for x in draft.with_role(Role.SPECIMEN, Role.CYCLE) if x != column)
        if any(
            is_plain(cell_at(line[1], x.index)) for x in numbering if x.index not in draft.spread
        ):
            return False
        if (is_usual and len(label) < 3) or _is_identifier(label, len(self.body)):
            return False
        if draft.spread and self._is_known_row(line, row):
            return True
        if is_usual or column.role in _NAMING:
            return False
        return self._is_unknown_row(line, row, column)

    def _is_summary_word(self, line: Line, column: Column, label: str) -> bool:
        if re.search(r"\d", label) or not vocabulary.concepts(label) & {"summary", "total"}:
            return False
        if self.marks and read_header(label)[0] in _OF_CYCLES:
            return False
        # A material named "Standard" fills row after row, as no summary does.
        near = (cells for n, cells in self.body[:5000] if abs(n - line[0]) == 1)
        return all(cell_at(cells, column.index) != label for cells in near)

    def _is_known_row(self, line: Line, row: LabelledRow) -> bool:
        """Give a role to a row of a spread table whose label says what it is."""
        draft = self.draft
        role, unit = read_header(row.name)
        concepts = vocabulary.concepts(row.name)
        if "rating" in concepts:
            role = Role.IGNORE
        elif role == Role.COUNT and not self.marks:
            role = Role.SPECIMENS
        elif role == Role.DATE and "start" in concepts:
            role = Role.DATE_IN
        elif role == Role.TIME and not (
            self.marks or draft.has(Role.HEADER) or draft.has(Role.CYCLE)
        ):
            # Under levels, "Hours" may label the first of the times themselves.
            self._ask(row, "has a label", [Role.DATA, Role.CYCLE_LENGTH, Role.IGNORE])
            role = Role.IGNORE
        elif role in {Role.STATUS, Role.REMAINING} and not self.marks:
            role = Role.IGNORE
        elif role not in _OF_CYCLES:
            is_sure = role in _NO_SPECIMENS or concepts & {"aside", "room", "proof", "stress"}
            is_known = role not in {None, Role.SPECIMEN} or concepts & {"ageing", "item"}
            if not is_sure and (not is_known or self._looks_like_results(line)):
                return False
            role = Role.IGNORE
        draft.rows[line[0]] = replace(row, role=role, unit=unit if role in _OF_CYCLES else None)
        return True

    def _looks_like_results(self, line: Line) -> bool:
        """Return whether a row has the specimens' marks, or times of about their size."""
        sample = (cells for number, cells in self.body[:_SAMPLE_ROWS] if number != line[0])
        others = [cells for cells in sample if self._is_like_specimen(cells)]
        if self.marks:
            known = {cell_at(cells, n) for cells in others for n in self.marks}
            own = filled(cell_at(line[1], n) for n in self.marks)
            is_unknown = (x not in map(text_of, known) and not _is_fate(x) for x in own)
            return not any(is_unknown)
        return any(
            (own_h := rough_number(text_of(cell_at(line[1], n))))
            and any(0.2 < (rough_number(text_of(cell_at(x, n))) or 0) / own_h < 5 for x in others)
            for n in self.results
        )

    def _is_unknown_row(self, line: Line, row: LabelledRow, column: Column) -> bool:
        draft = self.draft
        values = filled(line[1])[1:]
        roles = [Role.IGNORE, Role.DATA]
        if self.marks:
            is_footer = not self._looks_like_results(line)
            roles.append(Role.TIME)
        elif column.role in {Role.TEMPERATURE, Role.VOLTAGE, Role.TIME} and not draft.spread:
            # An unaged value may stand under "RT", and a slip of the finger is an error's matter.
            if (draft.has(Role.VALUE) and "0" in values) or (len(row.name) < 3 and len(values) > 1):
                return False
            is_footer = len(values) < 2 or self._is_summary(line, picks=True)
        else:
            has_results = any(starts_with_number(cell_at(line[1], n)) for n in self.results)
            is_footer = (self.results and not has_results) or self._is_summary(line, picks=True)
            is_footer = is_footer or (
                self._is_below_gap(line) and not self._looks_like_results(line)
            )
            roles += [Role.CYCLE_LENGTH, Role.SPECIMENS] if draft.spread else []
        self._leave_out(line, row)
        if not is_footer or line[0] < self.last_specimen:
            self._ask(row, "has a label, unlike the specimens", roles)
        return True

    def _is_below_gap(self, line: Line) -> bool:
        """Return whether an empty row lies between the last specimen and this row."""
        between = sum(self.last_specimen < number < line[0] for number, _ in self.body[-50:])
        return bool(self.results) and line[0] - self.last_specimen > between + 1

    def _is_summary(self, line: Line, *, picks: bool) -> bool:
        above = [cells for number, cells in self.data[-500:] if number < line[0]]
        return is_summary_of(line[1], above, self.results, picks=picks)

    def _doubt_last_rows(self) -> None:
        """Ask about rows at the end that have no label, but may be summaries all the same."""
        draft = self.draft
        numbers = (number for number, _ in self.data)
        gaps = [b for a, b in pairwise(numbers) if b > a + 1 and b - 1 not in draft.rows]
        names = [x.index for x in self.places if x.role in {None, Role.SPECIMEN}]
        names = [n for n in names if cell_at(self.data[0][1], n) != ""]
        cycles = [x.index for x in draft.single_columns(Role.CYCLE)]
        for line in (each for each in self.data[-3:] if each[0] not in draft.rows):
            if any(is_plain(cell_at(line[1], n)) for n in cycles):
                continue
            is_nameless = any(cell_at(line[1], n) in BLANKS for n in names)
            labels = (text_of(cell_at(line[1], n)) for n in names)
            is_worded = any(is_wordy(x) and name_shape(x) == "word" for x in labels)
            is_odd = is_nameless or is_worded or (len(self.results) > 1 and not names)
            if draft.spread and gaps == [line[0]]:
                self._ask(_row(line, ""), "stands apart from the rest", [Role.IGNORE, Role.DATA])
            elif is_odd and len(self.data) > 5 and self._is_summary(line, picks=False):
                self._ask(_row(line, ""), "may be the mean of the rest", [Role.IGNORE, Role.DATA])

    def _leave_out(self, line: Line, row: LabelledRow) -> None:
        self.draft.rows[line[0]] = row
        self.draft.remarks.append(line)

    def _ask(self, row: LabelledRow, why: str, roles: Sequence[str]) -> None:
        if len(self.draft.problems) < _MAX_QUESTIONS:
            self.draft.ask_role(row, f"{self.draft.label(row)} {why}. What does it hold?", roles)


def _row(line: Line, label: str | None = None) -> LabelledRow:
    name = filled(line[1])[0] if label is None else label
    return LabelledRow(number=line[0], name=name[:200], role=Role.IGNORE)


def _is_fate(text: str) -> bool:
    return bool(vocabulary.mark_meanings(text) & {"failed", "passed"})


def _usual_names(cells: Sequence[Cell]) -> set[str]:
    """Return the shapes that many of a column's cells have, if most of them are words."""
    names = [text_of(cell) for cell in cells if is_wordy(cell)]
    if 2 * len(names) <= len(cells):
        return set()
    shapes = Counter(map(name_shape, names))
    most = max(shapes.values())
    return {
        shape
        for shape, times in shapes.items()
        if times == most or (times > 4 and 3 * times > most)
    }


def _is_identifier(label: str, rows: int) -> bool:
    """Return whether a label names a specimen, as "Pair 3" and "R1" do and "T50" need not."""
    if not (number := re.search(r"\d+", label)):
        return False
    concepts = vocabulary.concepts(label)
    if concepts & {"specimen", "position", "number"} and not concepts & {"summary", "count"}:
        return True
    is_percentile = re.fullmatch(r"[BLTt] ?(10|50|63|90)", label) and int(number[0]) > rows
    is_described = concepts - {"filler", "item", "set", "ageing", "equipment"}
    is_long = len(vocabulary.unknown_words(label)) > 2 or re.search(r"[%=(]", label)
    return not (is_percentile or is_described or is_long)
