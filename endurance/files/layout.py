"""Finding the table in a sheet: its header, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, zip_longest

from endurance.errors import DataError
from endurance.files import units
from endurance.files.cells import MARKS, QUANTITY
from endurance.files.columns import (
    UNITS,
    Column,
    Role,
    level_in,
    read_header,
    stated_column,
    text_of,
)
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.sheets import (
    MAX_BYTES,
    Cell,
    Line,
    Sheet,
    is_workbook,
    json_sheet,
    workbook_sheets,
)
from endurance.files.table import CellsByRole, Table
from endurance.files.text import decode, text_sheet

# These two names are part of the format of an exported workbook, and must not be reworded.
DATA_SHEET = "Data"
CALCULATION_SHEET = "Calculation"

_SEARCHED_ROWS = 60
_TEMPERATURE_IN_TITLE = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)?) ?((?:[°º] ?)?[CF]|℃)(?!\w)")


def open_sheets(content: bytes) -> list[Sheet]:
    """Return the sheets of a workbook, or a text or JSON file as one sheet."""
    if len(content) > MAX_BYTES:
        raise DataError(f"The file is larger than {MAX_BYTES // 1_000_000} MB.")
    if is_workbook(content):
        return workbook_sheets(content)
    text = decode(content)
    if text.lstrip().startswith("{"):
        return [json_sheet(text)]
    return [text_sheet(text, lambda sheet: _best_header(sheet)[0])]


def chosen_sheets(sheets: list[Sheet], options: ReadOptions) -> list[Sheet]:
    """Return the sheet that the options name, an export's data sheet, or else all of them."""
    names = [each.name for each in sheets]
    # Beside the data, an exported workbook holds the same times again in its calculation.
    exported = DATA_SHEET in names and CALCULATION_SHEET in names
    wanted = options.sheet or (DATA_SHEET if exported else None)
    if wanted and wanted not in names:
        raise DataError(
            f"There is no sheet “{wanted[:40]}”. There are: {', '.join(names) or 'none'}."
        )
    return [each for each in sheets if wanted in (None, each.name)]


def find_table(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Find a sheet's header and give its columns their roles. An empty sheet gives None."""
    _, header_index, lines = _best_header(sheet)
    if not lines:
        return None
    names = [text_of(cell) for cell in lines[header_index][1]]
    first_line = lines[header_index][0] + 1
    if lines[header_index + 1 :] and _is_row_of_units(lines[header_index + 1][1]):
        below = map(text_of, lines[header_index + 1][1])
        names = [f"{name} {unit}".strip() for name, unit in zip_longest(names, below, fillvalue="")]
        first_line = lines[header_index + 1][0] + 1
    table = Table(
        sheet=sheet,
        options=options,
        header=lines[header_index],
        first_line=first_line,
        titles=[" ".join(map(text_of, cells)).strip() for _, cells in lines[:header_index]],
        columns=[],
        notes=dict.fromkeys(sheet.remarks),
    )
    for index, name in _aligned(
        table, names, [cells for line, cells in lines if line >= first_line]
    ):
        column = read_header(index, name)
        choice = next(
            (
                v
                for k, v in options.column.items()
                if k.lower() in (name.lower(), column.letter.lower())
            ),
            "",
        )
        table.columns.append(stated_column(column, choice) if choice else column)
    _find_levels(table)
    return table


def title_temperature(texts: Sequence[str]) -> CellsByRole:
    """Return the temperature in the first of these titles that names just one, as a cell."""
    for text in texts:
        if len(found := _TEMPERATURE_IN_TITLE.findall(text)) == 1:
            unit = "°F" if "F" in found[0][1] else "°C"
            column = Column(index=0, name=text, role=Role.TEMPERATURE, unit=unit)
            return {Role.TEMPERATURE: (column, float(found[0][0].replace(",", ".")))}
    return {}


def resolve_duplicate_columns(table: Table) -> None:
    """Leave one column for each role, or raise an `AmbiguityError` that asks which.

    A second column is ignored if the user chose the first, or if their numbers agree within 1 %.
    """
    for role in (
        *(role for role in UNITS if role != Role.FREQUENCY or table.has(Role.VOLTAGE)),
        Role.VALUE,
        Role.STATUS,
        Role.COUNT,
        Role.CYCLE,
        Role.FAILED,
        Role.SPECIMEN,
        Role.DATE,
    ):
        found = sorted(
            (c for c in table.columns if c.role == role),
            key=lambda c: (not c.stated, c.unit not in ("h", "°C")),
        )
        for other in found[1:]:
            if not (found[0].stated > other.stated or _agree(table, found[0], other)):
                question = f"Both {found[0].label} and {other.label} look like the {role}."
                raise AmbiguityError(
                    question, "column", f"{other.letter}=ignore", f"{found[0].letter}=ignore"
                )
            table.set_role(other, Role.IGNORE)


def _best_header(sheet: Sheet) -> tuple[int, int, list[Line]]:
    """Return the likeliest header's score, its index among the first rows, and those rows."""
    lines = list(islice(sheet.lines(), _SEARCHED_ROWS))
    scores = [_score([text_of(cell) for cell in cells]) for _, cells in lines]
    best = max(scores, default=0)
    if best < 2:
        # The last row of words before the numbers begin, for the user to say what it means.
        data = next(
            (
                n
                for n, (_, cells) in enumerate(lines)
                if sum(bool(QUANTITY.fullmatch(text_of(c))) for c in cells) > 1
            ),
            0,
        )
        return best, max(data - 1, 0), lines
    return best, scores.index(best), lines


def _score(names: list[str]) -> int:
    filled = [name for name in names if name]
    roles = {
        read_header(0, name).role
        for name in filled
        if len(name) < 60 and not QUANTITY.fullmatch(name)
    } - {None}
    levels = _levels(filled)
    cycles = cycle_columns(names) if Role.SPECIMEN in roles else []
    return max(
        len(roles), len(levels) + bool(roles) if levels else 0, len(cycles) + 1 if cycles else 0
    )


def cycle_columns(names: Sequence[str]) -> list[int]:
    """Return the indexes of a bench sheet's cycles, headed 1, 2, 3 and so on or by hours."""
    found = [
        (n, m)
        for n, name in enumerate(names)
        if (m := re.fullmatch(r"(\D*)(\d[\d.,\s]*?)\s*(\D*)", name))
    ]
    if len(found) < 2 or len({(m[1], m[3]) for _, m in found}) > 1:
        return []
    counted = [m[2] for _, m in found] == [str(n) for n in range(1, len(found) + 1)]
    timed = units.unit_among(units.words(found[0][1][3]), units.TIME)
    return [n for n, _ in found] if counted or timed else []


def _levels(names: Sequence[str]) -> dict[int, tuple[Role, float, str | None]]:
    found = {n: level for n, name in enumerate(names) if (level := level_in(name))}
    values = [value for _, value, _ in found.values()]
    numbers = sum(bool(re.search(r"\d", name)) for name in names)
    if len({role for role, _, _ in found.values()}) != 1 or len(found) < max(numbers, 2):
        return {}
    # Bare numbers might be a first row of data, unless they are spaced like ageing temperatures.
    steps = [b - a for a, b in pairwise(values)]
    spaced = (
        len(steps) > 1
        and min(values) >= 40
        and (all(5 <= s <= 50 for s in steps) or all(5 <= -s <= 50 for s in steps))
    )
    return found if spaced or all(not names[n].replace(".", "").isdigit() for n in found) else {}


def _find_levels(table: Table) -> None:
    levels = _levels([column.name if not column.stated else "" for column in table.columns])
    timed = any(c.role == Role.TIME for n, c in enumerate(table.columns) if n not in levels)
    title_unit = units.unit_among(
        [w for w in units.words(" ".join(table.titles)) if len(w) > 2], units.TIME
    )
    for n, (role, value, unit) in levels.items():
        column = table.columns[n]
        time_unit = units.unit_among(units.words(column.name), units.TIME) or title_unit
        cells = replace(
            column, role=Role.VALUE if timed else Role.TIME, unit=None if timed else time_unit
        )
        table.levels.append((cells, {role: (replace(column, role=role, unit=unit), value)}))
        table.set_role(column, Role.IGNORE)


def _is_row_of_units(cells: Sequence[Cell]) -> bool:
    texts = [text_of(cell) for cell in cells]
    spelled = (units.words(text) for text in texts)
    has_unit = any(
        len(found) == 1 and units.unit_among(found, each)
        for found in spelled
        for each in UNITS.values()
    )
    return (
        has_unit
        and not any(re.search(r"\d", text) for text in texts)
        and not set(map(str.lower, texts)) & set(MARKS) - {"c"}
    )


def _aligned(table: Table, names: list[str], rows: list[Sequence[Cell]]) -> list[tuple[int, str]]:
    """Return each column's index and name, allowing for doubled tabs that shift the data."""
    named = [n for n, name in enumerate(names) if name]
    data = [cells for cells in rows if sum(cell != "" for cell in cells) > 1]
    filled = sorted({n for cells in data for n, cell in enumerate(cells) if cell != ""})
    if table.sheet.delimiter == "\t" and len(filled) == len(named) and filled != named:
        table.note("Doubled tabs are read as one, so that each column of data has a name.")
        return [(index, names[n]) for index, n in zip(filled, named, strict=True)]
    return list(enumerate(names))


def _agree(table: Table, one: Column, other: Column) -> bool:
    try:
        first, second = (
            [units.converted(float(v.replace(",", ".")), c.unit) for v in table.sample(c)]
            for c in (one, other)
        )
    except ValueError:
        return False
    return len(first) == len(second) and all(
        abs(a - b) <= 0.01 * abs(a) for a, b in zip(first, second, strict=True)
    )
