"""A bench sheet: specimens down, cycles across, and a pass or fail mark in each cell."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

from endurance import limits
from endurance.errors import DataError, Problem
from endurance.files import units
from endurance.files.cells import MARKS, YES_OR_NO, Row
from endurance.files.columns import Column, Role, read_header, text_of
from endurance.files.contents import DataFile, FileKind
from endurance.files.cycle_log import are_totals
from endurance.files.layout import cycle_columns, title_temperature
from endurance.files.options import AmbiguityError
from endurance.files.sheets import Cell, Line
from endurance.files.table import CellsByRole, Table, raise_problems
from endurance.lives import AgedSet, Cycle

_BLANK = {"", "-", "–", "—"}
_WITHDRAWN = {"w", "withdrawn"}


@dataclass
class _Block:
    """The rows under one header."""

    header: Line
    titles: list[str]
    hours: Line | None = None
    rows: list[Line] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [text_of(cell) for cell in self.header[1]]


def matches(table: Table) -> bool:
    """Return whether a table is a bench sheet, with specimens and marks under its cycles."""
    cycles = cycle_columns([column.name for column in table.columns])
    marks = (
        text_of(cells[n]).lower()
        for _, cells in islice(table.lines(), 30)
        for n in cycles
        if n < len(cells)
    )
    return table.has(Role.SPECIMEN) and any(each in MARKS or each in YES_OR_NO for each in marks)


def read(table: Table) -> DataFile:
    """Read a bench sheet as one set for each block of rows and each temperature."""
    sets = []
    problems: list[str | Problem] = []
    for block in _blocks(table):
        for temperature_c, rows in _by_temperature(table, block).items():
            try:
                sets.append(_aged_set(table, block, temperature_c, rows))
            except AmbiguityError:
                raise
            except DataError as error:
                problems += error.details
    raise_problems(problems)
    return DataFile(kind=FileKind.CYCLE_LOG, sets=sets)


def _blocks(table: Table) -> list[_Block]:
    blocks = list[_Block]()
    titles = list[str]()
    hours = None
    for line in table.sheet.lines():
        texts = [text_of(cell) for cell in line[1]]
        filled = [text for text in texts if text]
        roles = [read_header(0, text).role for text in filled if not text[0].isdigit()]
        if Role.SPECIMEN in roles and cycle_columns(texts):
            blocks.append(_Block(line, titles, hours))
            titles = []
            hours = None
        elif roles[:1] == [Role.TIME] and len(filled) > 2:
            if blocks and not titles:
                blocks[-1].hours = line
            else:
                hours = line
        elif blocks and (
            _has_marks(texts, blocks[-1]) or (len(filled) == 1 and filled[0].isdigit())
        ):
            blocks[-1].rows.append(line)
        else:
            titles.append(" ".join(filled))
    return blocks


def _has_marks(texts: list[str], block: _Block) -> bool:
    return not texts[0].lower().startswith(("total", "date", "failed", "failures", "sum")) and any(
        n < len(texts) and texts[n] for n in cycle_columns(block.names)
    )


def _cell(
    table: Table, block: _Block, line: Line, index: int, role: str, unit: str | None = None
) -> Row:
    column = Column(index=index, name=block.names[index], role=role, unit=unit)
    cell: Cell = line[1][index] if index < len(line[1]) else ""
    return Row(table, line[0], {role: (column, cell)})


def _by_temperature(table: Table, block: _Block) -> dict[float, list[Line]]:
    column = next(
        (
            c
            for n, name in enumerate(block.names)
            if (c := read_header(n, name)).role == Role.TEMPERATURE
        ),
        None,
    )
    fixed: CellsByRole = title_temperature([*reversed(block.titles), table.sheet.name])
    if column is None and not fixed:
        raise DataError(
            f"{table.place(block.header[0])}: this bench sheet names no temperature. Put one such "
            "as 220 °C above it, in the sheet's name or in a column."
        )
    found: dict[float, list[Line]] = defaultdict(list)
    for line in block.rows:
        row = (
            _cell(table, block, line, column.index, Role.TEMPERATURE, column.unit)
            if column
            else Row(table, line[0], fixed)
        )
        # Merged cells give it in the first row only.
        temperature_c = (
            row.number(Role.TEMPERATURE, limits.AGEING_TEMPERATURE)
            if row.text(Role.TEMPERATURE) or not found
            else list(found)[-1]
        )
        found[temperature_c].append(line)
    return found


def _aged_set(table: Table, block: _Block, temperature_c: float, rows: Sequence[Line]) -> AgedSet:
    marks = [
        [_cell(table, block, line, n, Role.STATUS) for n in cycle_columns(block.names)]
        for line in rows
    ]
    cycles_run = max(
        (
            n
            for specimen_marks in marks
            for n, mark in enumerate(specimen_marks, 1)
            if mark.text(Role.STATUS) not in _BLANK
        ),
        default=0,
    )
    failed_in = defaultdict(list)
    withdrawn = {}
    problems: list[str | Problem] = []
    for position, specimen_marks in enumerate(marks, start=1):
        try:
            number, failed = _outcome(specimen_marks[:cycles_run])
        except AmbiguityError:
            raise
        except DataError as error:
            problems += error.details
            continue
        if failed:
            failed_in[number].append(position)
        elif number:
            withdrawn[position] = number - 1
    raise_problems(problems)
    cycles = [
        Cycle(hours=h, failed=tuple(failed_in[n]))
        for n, h in enumerate(_hours(table, block, cycles_run), start=1)
    ]
    return AgedSet.from_cycles(
        temperature_c=temperature_c, specimens=len(rows), cycles=cycles, withdrawn_after=withdrawn
    )


def _outcome(marks: Sequence[Row]) -> tuple[int, bool]:
    """Return the cycle in which a specimen left the test, or 0, and whether it failed."""
    outcome = 0, False
    for number, mark in enumerate(marks, start=1):
        text = mark.text(Role.STATUS).lower()
        if text in _BLANK or text in _WITHDRAWN:
            if text in _BLANK and not outcome[0]:
                raise mark.problem(
                    Role.STATUS,
                    "It has no mark, and has not failed. Write P, F, or W for withdrawn.",
                )
            outcome = outcome if outcome[0] else (number, False)
        elif text == "x" or mark.has_failed(Role.STATUS):
            outcome = outcome if outcome[0] else (number, True)
        elif outcome[0]:
            raise mark.problem(
                Role.STATUS, f"It passes, after leaving the test in cycle {outcome[0]}."
            )
    return outcome


def _hours(table: Table, block: _Block, cycles: int) -> list[float]:
    indexes = cycle_columns(block.names)[:cycles]
    line = block.hours or block.header
    label = " ".join(
        text_of(cell) for n, cell in enumerate(line[1]) if n not in cycle_columns(block.names)
    )
    if not block.hours and not units.unit_among(units.words(block.names[-1]), units.TIME):
        raise DataError(
            f"{table.place(line[0])}: this bench sheet gives no hours. Add a row named Hours "
            "below it."
        )
    unit = units.unit_among([w for w in units.words(label) if block.hours], units.TIME)
    cells = [_cell(table, block, line, n, Role.TIME, unit) for n in indexes]
    hours = [cell.number(Role.TIME, limits.LIFE_HOURS) for cell in cells]
    rising = all(a < b for a, b in pairwise(hours))
    if are_totals(table, label, [hours]) if block.hours else rising:
        hours = [round(later - earlier, 9) for earlier, later in pairwise([0, *hours])]
    return [
        cell.checked(Role.TIME, h, limits.CYCLE_HOURS) for cell, h in zip(cells, hours, strict=True)
    ]
