"""Tables that are spread out: a column for each level, each cycle or each specimen."""

from collections import Counter

from endurance.files import units, vocabulary
from endurance.files.cells import BLANKS
from endurance.files.layout import Column, LabelledRow, Title
from endurance.files.proposal.draft import Draft, as_stated
from endurance.files.proposal.headers import (
    Level,
    levels_in,
    numbered_columns,
    read_header,
    unit_of_numbered,
)
from endurance.files.proposal.sets import level_over
from endurance.files.proposal.shapes import (
    filled,
    is_numbering,
    is_plain,
    is_wordy,
    starts_with_number,
    texts_of,
)
from endurance.files.quantities import quantities_in
from endurance.files.roles import ROW_ONLY, Role
from endurance.files.sheets import Cell, Line, cell_at, text_of

_STRESSES = (Role.TEMPERATURE, Role.VOLTAGE)


def find_spread(draft: Draft) -> None:
    """Find the spread columns, and give the row that heads them its role."""
    segment = draft.segment
    if segment.level_row:
        levels = levels_in(texts_of(segment.level_row))
        draft.spread = [each.index for each in draft.columns if each.index >= min(levels)]
        _add_header_row(draft, segment.level_row, *_stress_of(levels))
        return
    # A column that the user has taken out is no level, and need not look like one.
    left_out = {x.index for x in draft.columns if x.stated and x.role in {*_STRESSES, Role.IGNORE}}
    names = ["" if n in left_out else name for n, name in enumerate(draft.names)]
    if levels := levels_in(names):
        draft.spread = list(levels)
        role, unit = _stress_of(levels)
        _add_header_row(draft, segment.header[0], role, unit)
        _give_role(draft, Role.TIME)
        _read_suffixes(draft, levels)
    elif numbered := numbered_columns(draft.names):
        draft.spread = numbered
        _read_numbered(draft)
    else:
        _find_level_row(draft)


def settle_spread(draft: Draft) -> None:
    """Say what the spread cells hold, now that the labelled rows are known."""
    body = [each for each in draft.open_columns(Role.TIME) if each.index in draft.spread]
    for corner in draft.single_columns(Role.TIME) if body else ():
        # "Life (h)" in the corner names the cells beside the specimens' numbers.
        if is_numbering(draft.texts(corner)) and "life" in vocabulary.concepts(corner.name):
            draft.change(corner, role=Role.SPECIMEN)
            for column in (each for each in body if not each.unit):
                draft.change(column, unit=corner.unit)
    body = [each for each in draft.open_columns(Role.TIME) if each.index in draft.spread]
    if body and not draft.segment.level_row:
        _settle_body(draft, body)
    if draft.lists_cycles and not draft.has(Role.CYCLE_LENGTH):
        draft.titles += filter(
            None, (_cycle_length_in(draft, x) for x in draft.with_role(Role.CYCLE))
        )


def _cycle_length_in(draft: Draft, column: Column) -> Title | None:
    """Return the cycle length in a header such as "200 °C / 672 h"."""
    found = [each for each in quantities_in(column.name) if each.unit in units.TIME]
    if len(found) != 1 or not draft.has(Role.TEMPERATURE) or column.index not in draft.spread:
        return None
    return Title(
        role=Role.CYCLE_LENGTH,
        value=found[0].digits,
        unit=found[0].unit,
        place=draft.label(column),
        temperature_c=level_over(draft, column),
    )


def _settle_body(draft: Draft, body: list[Column]) -> None:
    others = {each.role for each in draft.columns if each.index not in draft.spread}
    row_roles = {each.role for each in draft.rows.values()}
    numbers = draft.present_numbers(*body)
    are_small = all(each.is_integer() and each <= 200 for each in numbers)
    titles = " ".join(text for line in draft.segment.above for text in filled(line[1]))
    has_unit = any(each.unit for each in body) or units.unit_in(titles, units.TIME)
    is_by_cycle = Role.CYCLE in others | row_roles
    if is_by_cycle and are_small and (0 in numbers or Role.TIME not in others | row_roles):
        _counts_by_cycle(draft, body)
    elif Role.TIME in others | row_roles:
        _give_role(draft, Role.VALUE)
    elif are_small and not any(each.unit for each in body):
        has_length = Role.CYCLE_LENGTH in others | row_roles
        says_cycles = "cycle" in vocabulary.concepts(f"{titles} {body[0].name}")
        in_headers = all(_cycle_length_in(draft, each) for each in body)
        if (has_length or says_cycles) and not has_unit:
            _give_role(draft, Role.CYCLE)
        elif (has_length or in_headers) and max(numbers, default=0) < 50:
            draft.ask(
                f"Are the numbers in {draft.label(body[0])} and beside it times, or cycles?",
                draft.choice(body, Role.CYCLE),
                draft.choice(body, Role.TIME),
            )


def _counts_by_cycle(draft: Draft, body: list[Column]) -> None:
    """Take small numbers beside each cycle for its failures, or ask if they may be totals."""
    _give_role(draft, Role.FAILED)
    if draft.has(Role.CYCLE) and not draft.with_role(Role.CYCLE):
        runs = [
            [x for x in row if x is not None] for row in zip(*map(draft.numbers, body), strict=True)
        ]
    else:
        runs = [draft.present_numbers(each) for each in body]
    has_zeros = any(0 in each for each in runs)
    if not has_zeros or any(
        all(x == sorted(x, reverse=way) for x in runs) for way in (True, False)
    ):
        roles = (Role.FAILED, Role.TOTAL_FAILED, Role.REMAINING, Role.TIME, Role.VALUE)
        question = f"What do the numbers in {draft.label(body[0])} and beside it mean?"
        draft.ask(question, *(draft.choice(body, each) for each in roles))


def _stress_of(levels: dict[int, Level]) -> tuple[Role, str | None]:
    first = next(iter(levels.values()))
    return first.role, first.unit


def _add_header_row(draft: Draft, line: Line, role: str, unit: str | None = None) -> None:
    row = LabelledRow(number=line[0], name=_label_of(line), role=role, unit=unit)
    stated = draft.stated_row(line)
    draft.rows[line[0]] = as_stated(row, stated) if stated and stated.role not in ROW_ONLY else row
    if draft.rows[line[0]].unit is None and role in _STRESSES:
        draft.change(row, unit=units.unit_in(row.name, units.TEMPERATURE))
    # "Temperature, 200, 220" has specimens under its first cell, and no temperatures.
    for column in draft.open_columns(role) if role in _STRESSES else ():
        if column.index not in draft.spread:
            draft.change(column, role=None)


def _give_role(draft: Draft, role: str) -> None:
    """Give the spread columns a role. Those that the user has not settled follow any that are."""
    body = [each for each in draft.columns if each.index in draft.spread]
    stated = {(x.role, x.unit) for x in body if x.stated and x.role != Role.IGNORE}
    given, unit = stated.pop() if len(stated) == 1 and role == Role.MARK else (role, None)
    for column in (each for each in body if not each.stated):
        draft.change(column, role=given, unit=unit)


def _read_suffixes(draft: Draft, levels: dict[int, Level]) -> None:
    """Read headers such as C200f and C200s as failures and survivors."""
    if len({level.value for level in levels.values()}) == len(levels):
        return
    if any(level.suffix == "f" and level.unit == "°F" for level in levels.values()):
        draft.change(draft.rows[draft.header_row], unit="°C")
    for column in draft.open_columns(Role.TIME):
        level = levels.get(column.index)
        meanings = vocabulary.mark_meanings(level.suffix) if level else frozenset()
        if "passed" in meanings or "censored" in vocabulary.concepts(column.name):
            draft.change(column, role=Role.CENSORED_TIME)
        elif level and "failed" not in meanings | vocabulary.concepts(column.name):
            first = next(n for n, other in levels.items() if other.value == level.value)
            if column.name != draft.names[first]:
                question = f"{draft.label(column)} repeats a level. What does it hold?"
                roles = (Role.TIME, Role.CENSORED_TIME, Role.STATUS, Role.IGNORE)
                draft.ask_role(column, question, roles)


def _read_numbered(draft: Draft) -> None:
    first = draft.names[draft.spread[0]]
    found = quantities_in(first)[0]
    rows = [[text_of(cell_at(cells, n)) for n in draft.spread] for _, cells in draft.data[:200]]
    cells = [cell for row in rows for cell in row if cell not in BLANKS]
    marks = sum(not starts_with_number(cell) for cell in cells)
    binary = sum(cell in {"0", "1"} for cell in cells)
    has_marks = (
        marks * 4 > len(cells)
        or binary * 2 > len(cells)
        or any("failed" in vocabulary.mark_meanings(cell) for cell in set(cells))
    )
    _give_role(draft, Role.MARK if has_marks else Role.TIME)
    header = draft.segment.header[0]
    if unit := unit_of_numbered(first):
        _add_header_row(draft, header, Role.TIME, unit)
    elif has_marks and _cycles_run_down(draft, found.before):
        _add_header_row(draft, header, Role.SPECIMEN)
        _name_first_column(draft, Role.CYCLE)
    elif has_marks or "cycle" in vocabulary.concepts(first):
        _add_header_row(draft, header, Role.CYCLE)
        if has_marks:
            _name_first_column(draft, Role.SPECIMEN)
    else:
        _add_header_row(draft, header, Role.HEADER)


def _cycles_run_down(draft: Draft, prefix: str) -> bool:
    """Return whether the numbered columns of marks are specimens, or ask if nothing shows it."""
    header = draft.segment.header[0]
    stated = draft.stated_row(header)
    for role in (stated and stated.role, read_header(prefix)[0]):
        if role in {Role.SPECIMEN, Role.CYCLE}:
            return role == Role.SPECIMEN
    labels = Counter(read_header(filled(cells)[0])[0] for _, cells in draft.data[:20])
    for role, times in labels.most_common(1):
        if role in {Role.SPECIMEN, Role.CYCLE} and times > 1:
            return role == Role.CYCLE
    # The hours stand in a row if the cycles run across, and in a column if they run down.
    rows = (x for _, x in (*draft.segment.above[-1:], *draft.data[:3], *draft.data[-3:]))
    if any(all(_is_hours(cell_at(cells, n)) for n in draft.spread[:2]) for cells in rows):
        return False
    if draft.with_role(Role.SPECIMEN):
        return False
    beside = [x for x in draft.columns if x.index < draft.spread[0] and draft.is_numeric(x)]
    # "Cycle" in the corner may name its row as well as its column.
    if draft.with_role(Role.TIME, Role.CYCLE_LENGTH) or (beside and prefix):
        return True
    row = LabelledRow(number=header[0], name=_label_of(header))
    draft.ask(
        f"What do the numbers in {draft.label(row)} count?",
        draft.choice([row], Role.CYCLE, "Cycles"),
        draft.choice([row], Role.SPECIMEN, "Specimens"),
    )
    return False


def _is_hours(cell: Cell) -> bool:
    return starts_with_number(cell) and text_of(cell) not in {"0", "1"}


def _label_of(line: Line) -> str:
    label = filled(line[1])[0]
    return label if is_wordy(label) else ""


def _name_first_column(draft: Draft, role: Role) -> None:
    """Give a role to the corner's column, whose header may name the other direction."""
    corner = draft.open_columns(None, Role.CYCLE, Role.SPECIMEN, Role.COUNT)[:1]
    if corner and not draft.with_role(role) and corner[0].index < draft.spread[0]:
        draft.change(corner[0], role=role)


def _find_level_row(draft: Draft) -> None:
    """Find a row that gives each column's temperature, under headers such as the ovens' names."""
    segment = draft.segment
    for line in (*segment.above[-1:], *segment.header, *segment.body[:4]):
        label = filled(line[1])[0]
        stated = draft.stated_row(line)
        role, unit, *_ = stated or (read_header(label) if is_wordy(label) else (None, None))
        if stated and role in ROW_ONLY and line in segment.header:
            continue
        given = [
            n for n, x in enumerate(texts_of(line)) if is_plain(x) or (stated and quantities_in(x))
        ]
        if (
            role in _STRESSES
            and len(given) > 1
            and (stated or (line in segment.body and len(label) > 1))
        ):
            draft.spread = given
            _add_header_row(draft, line, role, unit)
            if len({draft.names[n] for n in range(given[0], len(draft.names))}) in {1, len(given)}:
                _give_role(draft, Role.TIME)
            else:
                draft.spread = [x.index for x in draft.columns if x.index >= given[0]]
            return
        if stated and line in segment.header and role not in {Role.IGNORE, *ROW_ONLY}:
            _add_header_row(draft, line, role or "", unit)
