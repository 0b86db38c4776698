"""A file's sheets as grids, with each role marked and a field by which the user changes it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from endurance.files.layout import Column, Part
from endurance.files.proposal.shapes import filled, is_wordy
from endurance.files.roles import DURATIONS, FAILURE_COUNTS, TIMES, UNITS, Role, label_of
from endurance.files.sheets import Line, Sheet, cell_at, column_letter, text_of

MAX_COLUMNS = 40
MAX_SHEETS = 8
MAX_ROWS = 1000
"""The most rows that are shown, in all the sheets together."""
FIRST_ROWS = 6
_LAST_ROWS = 2
_NEVER_FOLDED = 11

_FAMILIES: dict[str | None, str] = {
    **dict.fromkeys([Role.TEMPERATURE, Role.VOLTAGE], "stress"),
    **dict.fromkeys([*DURATIONS, Role.CYCLE, Role.ELAPSED], "time"),
    **dict.fromkeys([Role.DATE, Role.DATE_IN, Role.CLOCK, Role.CLOCK_IN, Role.AM_PM], "time"),
    **dict.fromkeys([*FAILURE_COUNTS, Role.STATUS, Role.MARK, Role.VALUE], "result"),
    **dict.fromkeys([None, Role.IGNORE], "unused"),
    Role.HEADER: "header",
    Role.TITLE: "title",
    Role.DATA: "",
}


def role_options(roles: Iterable[Role]) -> list[tuple[str, str]]:
    return [
        (f"{role}:{unit}" if unit else role.value, label_of(role, unit))
        for role in roles
        for unit in (
            None,
            *(UNITS.get(role, ()) if role not in (*TIMES[1:], Role.METER_START) else ()),
        )
    ]


@dataclass(frozen=True)
class Select:
    """A role as it stands, and the field that changes it unless an earlier one does."""

    role: str
    family: str
    about: str
    name: str = ""
    chosen: str = ""
    options: Sequence[tuple[str, str]] = ()
    span: int = 1
    """The number of columns that it stands over."""


@dataclass(frozen=True)
class GridRow:
    """A row of cells, the roles of the columns below it, or a count of rows that are left out."""

    number: int = 0
    select: Select | None = None
    cells: Sequence[tuple[str, str]] = ()
    """Each cell's text, and the family of its role."""
    selects: Sequence[Select | None] = ()
    left_out: int = 0
    is_hidden: bool = False


@dataclass(frozen=True)
class GridSheet:
    name: str
    letters: list[str]
    rows: list[GridRow]
    more_columns: int


@dataclass
class Grid:
    said: Mapping[str, str]
    sheets: list[GridSheet] = field(default_factory=list)
    titles: list[tuple[str, Select]] = field(default_factory=list)
    marks: list[tuple[str, Select]] = field(default_factory=list)
    given: list[tuple[str, str, str]] = field(default_factory=list)
    """The name, label and value of each field for something that a block lacks."""
    names: set[str] = field(default_factory=set)
    is_shortened: bool = False

    def select(
        self, option: str, key: str, part: Part, about: str, options: Sequence[tuple[str, str]]
    ) -> Select:
        name = f"{option}_{key}"
        role, family = label_of(part.role, part.unit), _FAMILIES.get(part.role, "other")
        if name in self.names:
            return Select(role, family, about)
        self.names.add(name)
        chosen = self.said.get(name, "")
        if chosen and chosen not in dict(options):
            options = [*options, (chosen, role)]
        # The chosen option says what was made of it, such as the unit that was found.
        options = [(value, role if value == chosen else label) for value, label in options]
        return Select(role, family, about, name, chosen, options)

    def add_sheet(self, sheet: Sheet, lines: Sequence[Line], roles: "SheetRoles") -> None:
        width = max((len(cells) for _, cells in lines), default=0)
        columns = range(min(width, MAX_COLUMNS))
        rows: list[GridRow] = []
        left_out = 0
        for line in lines:
            number = line[0]
            if (
                number in roles.folded
                or sum(len(x.rows) for x in self.sheets) + len(rows) > MAX_ROWS
            ):
                left_out += 1
                self.is_shortened = True
                continue
            rows += [GridRow(left_out=left_out)] if left_out else []
            left_out = 0
            if heads := roles.column_selects.get(number):
                covered = {n + k for n, each in heads.items() for k in range(1, each.span)}
                rows.append(GridRow(selects=[heads.get(n) for n in columns if n not in covered]))
            select = roles.row_select(line)
            cells = [
                (text_of(cell_at(line[1], n))[:80], roles.family(number, n, select))
                for n in columns
            ]
            rows.append(GridRow(number, select, cells, is_hidden=number in sheet.hidden_rows))
        rows += [GridRow(left_out=left_out)] if left_out else []
        self.sheets.append(
            GridSheet(sheet.name, [column_letter(n) for n in columns], rows, width - len(columns))
        )


class SheetRoles:
    """The roles of one sheet's rows and cells, as the grid shows them."""

    def __init__(self, grid: Grid, prefix: str, row_options: Sequence[tuple[str, str]]) -> None:
        self.grid = grid
        self.prefix = prefix
        self.row_options = row_options
        self.rows: dict[int, Part] = {}
        self.turned: dict[int, Select] = {}
        self.columns: dict[int, dict[int, Part]] = defaultdict(dict)
        """For each row of data, the column of each of its cells."""
        self.column_selects: dict[int, dict[int, Select]] = defaultdict(dict)
        self.folded: set[int] = set()

    def add_data(self, numbers: Sequence[int], columns: Sequence[Column]) -> None:
        show_all = "all_rows" in self.grid.said or len(numbers) <= _NEVER_FOLDED
        kept = numbers[:MAX_ROWS] if show_all else [*numbers[:FIRST_ROWS], *numbers[-_LAST_ROWS:]]
        self.folded |= {*numbers} - {*kept} - self.rows.keys() - self.columns.keys()
        self.folded -= {*kept}
        for number in kept:
            self.rows.setdefault(number, Part(role=Role.DATA))
            self.columns[number] |= {each.index: each for each in columns}

    def row_select(self, line: Line) -> Select:
        number, label = line[0], filled(line[1])[0]
        if number in self.turned:
            return self.turned[number]
        part = self.rows.get(number, Part(role=Role.TITLE))
        by_number = f"{self.prefix}{number}"
        is_labelled = part.role != Role.DATA or f"row_{label}" in self.grid.said
        by_label = is_wordy(label) and len(label) < 60 and is_labelled
        key = label if by_label and f"row_{by_number}" not in self.grid.said else by_number
        return self.grid.select("row", key, part, f"row {number}", self.row_options)

    def family(self, number: int, index: int, select: Select) -> str:
        if column := self.columns.get(number, {}).get(index):
            return _FAMILIES.get(column.role, "other")
        return select.family
