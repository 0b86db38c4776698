"""A file's sheets as grids, with each role marked and a field by which the user changes it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from endurance.files.layout import Column, LabelledRow, Part, Title
from endurance.files.oven_log import OvenLog
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.marks import BLANK_KEYS, MEANINGS
from endurance.files.proposal.sets import temperatures_of
from endurance.files.proposal.shapes import filled, is_wordy
from endurance.files.proposal.titles import GIVEN_ROLES
from endurance.files.reading import Attempt
from endurance.files.roles import (
    DURATIONS,
    FAILURE_COUNTS,
    LOG_ONLY,
    ROW_ONLY,
    TIMES,
    UNITS,
    Role,
    label_of,
)
from endurance.files.sheets import Line, Sheet, cell_at, column_letter, text_of
from endurance.files.study import missing_role
from endurance.files.table import is_used
from endurance.files.vocabulary import mark_key
from endurance.wording import celsius

MAX_COLUMNS = 40
MAX_SHEETS = 8
MAX_ROWS = 1000
"""The most rows that are shown, in all the sheets together."""
_FIRST_ROWS = 6
_LAST_ROWS = 2
_NEVER_FOLDED = 11
_MOST_SETS = 12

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


def _options(roles: Iterable[Role]) -> list[tuple[str, str]]:
    return [
        (f"{role}:{unit}" if unit else role.value, label_of(role, unit))
        for role in roles
        for unit in (
            None,
            *(UNITS.get(role, ()) if role not in (*TIMES[1:], Role.METER_START) else ()),
        )
    ]


_COLUMN_OPTIONS = _options(
    [Role.IGNORE, *(x for x in Role if x not in (*ROW_ONLY, *LOG_ONLY, Role.IGNORE))]
)
_ROW_OPTIONS = [
    (role.value, label_of(role))
    for role in (
        *ROW_ONLY[::-1],
        Role.IGNORE,
        *GIVEN_ROLES,
        Role.TIME,
        Role.CYCLE,
        Role.SPECIMEN,
        Role.DATE,
    )
]
_TITLE_OPTIONS = _options([Role.IGNORE, *GIVEN_ROLES])
_MARK_OPTIONS = [(each, MEANINGS[each]) for each in ("failed", "passed", "withdrawn")]
_LOG_OPTIONS = _options([Role.IGNORE, Role.TEMPERATURE, Role.DATE, Role.CLOCK, *LOG_ONLY])
_LOG_ROW_OPTIONS = _options([Role.HEADER, Role.TITLE])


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

    def add_sheet(self, sheet: Sheet, lines: Sequence[Line], marks: "_Marks") -> None:
        width = max((len(cells) for _, cells in lines), default=0)
        columns = range(min(width, MAX_COLUMNS))
        rows: list[GridRow] = []
        left_out = 0
        for line in lines:
            number = line[0]
            if (
                number in marks.folded
                or sum(len(x.rows) for x in self.sheets) + len(rows) > MAX_ROWS
            ):
                left_out += 1
                self.is_shortened = True
                continue
            rows += [GridRow(left_out=left_out)] if left_out else []
            left_out = 0
            if heads := marks.column_selects.get(number):
                covered = {n + k for n, each in heads.items() for k in range(1, each.span)}
                rows.append(GridRow(selects=[heads.get(n) for n in columns if n not in covered]))
            select = marks.row_select(line)
            cells = [
                (text_of(cell_at(line[1], n))[:80], marks.family(number, n, select))
                for n in columns
            ]
            rows.append(GridRow(number, select, cells, is_hidden=number in sheet.hidden_rows))
        rows += [GridRow(left_out=left_out)] if left_out else []
        self.sheets.append(
            GridSheet(sheet.name, [column_letter(n) for n in columns], rows, width - len(columns))
        )


class _Marks:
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
        kept = numbers[:MAX_ROWS] if show_all else [*numbers[:_FIRST_ROWS], *numbers[-_LAST_ROWS:]]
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


def study_grid(attempt: Attempt, said: Mapping[str, str]) -> Grid:
    """Return the grid of a study's file. `said` has the parameters of the page's address."""
    grid = Grid(said)
    drafts = attempt.proposal.drafts if attempt.proposal else ()
    sheets = [sheet for sheet in attempt.sheets if any(x.sheet is sheet for x in drafts)]
    for sheet in sheets[:MAX_SHEETS]:
        marks = _Marks(grid, f"{sheet.name}!" if len(sheets) > 1 else "", _ROW_OPTIONS)
        for draft in (each for each in drafts if each.sheet is sheet):
            _mark_block(marks, draft)
        grid.add_sheet(sheet, list(sheet.lines()), marks)
    for draft in (each for each in drafts if each.used):
        _add_titles(grid, draft)
        _add_marks(grid, draft)
        _add_given(grid, draft)
    return grid


def _column_selects(grid: Grid, draft: Draft) -> dict[int, Select]:
    """Return a field for each column, but only one for all of a bench sheet's marks."""
    marks = draft.with_role(Role.MARK)
    are_together = len(marks) > 2 and [x.index for x in marks] == draft.spread
    selects = {
        each.index: grid.select("column", draft.key(each), each, draft.label(each), _COLUMN_OPTIONS)
        for each in draft.columns
        if each.index < MAX_COLUMNS and not (are_together and each in marks)
    }
    if are_together:
        first, last = marks[0], marks[-1]
        about = f"columns {first.letter} to {last.letter}"
        select = grid.select(
            "column", f"{first.letter}:{last.letter}", first, about, _COLUMN_OPTIONS
        )
        selects[first.index] = replace(select, span=min(len(marks), MAX_COLUMNS - first.index))
    return selects


def _mark_block(marks: _Marks, draft: Draft) -> None:
    selects = _column_selects(marks.grid, draft)
    if draft.segment.across:
        marks.turned |= {index + 1: select for index, select in selects.items()}
        return
    lines = [*draft.segment.header, *draft.segment.body[:1]]
    if lines:
        marks.column_selects[lines[0][0]] |= selects
    marks.rows |= {
        number: LabelledRow(number=number, role=Role.HEADER) for number, _ in draft.segment.header
    }
    marks.rows |= draft.rows
    columns = draft.columns if draft.used else [Column(index=each.index) for each in draft.columns]
    marks.add_data([number for number, _ in draft.data], columns)


def _add_titles(grid: Grid, draft: Draft) -> None:
    for title in (each for each in draft.titles if each.name):
        select = grid.select("heading", title.name, title, draft.label(title), _TITLE_OPTIONS)
        if select.name or is_used(title):
            grid.titles.append((draft.label(title), select))


def _add_marks(grid: Grid, draft: Draft) -> None:
    """Add a field for the meaning of each mark that tells a specimen's fate."""
    columns = draft.with_role(Role.MARK, Role.STATUS, Role.TIME, Role.CYCLE, Role.SPECIMEN)
    columns = [each for each in columns if each.marks and not draft.is_export]
    written = {mark_key(text): text for each in columns for text in draft.distinct(each)}
    for column in columns:
        for key, meaning in column.marks.items():
            name = f"mark_{key}"
            is_seen = key in written or key not in BLANK_KEYS
            if is_seen and meaning in MEANINGS and name not in grid.names:
                grid.names.add(name)
                text, chosen = f"“{written.get(key, key)[:40]}”", grid.said.get(name, "")
                select = Select(MEANINGS[meaning], "result", text, name, chosen, _MARK_OPTIONS)
                grid.marks.append((text, select))


def _add_given(grid: Grid, draft: Draft) -> None:
    """Add a field for each value that the block lacks, or that the user has given it."""
    is_alone = sum(each.used for each in draft.context.drafts) == 1
    where = "" if is_alone else f" ({draft.sheet.place(f'row {draft.header_row}')})"
    lacking = missing_role(
        [x for x in draft.parts if not (isinstance(x, Title) and x.temperature_c)]
    )
    if lacking == Role.TIME and draft.is_by_cycle:
        lacking = Role.CYCLE_LENGTH
    temperatures = temperatures_of(draft)[:_MOST_SETS]
    for role in GIVEN_ROLES:
        unit = {Role.TEMPERATURE: "°C", Role.CYCLE_LENGTH: "h", Role.VOLTAGE: "kV"}.get(role)
        whole = f"given_{draft.number}:{role}"
        of_sets = {f"{whole}@{each:g}": f" at {celsius(each)}" for each in temperatures}
        # Cycles are shorter at each higher temperature, so one length for all would be wrong.
        needed = of_sets if role == Role.CYCLE_LENGTH and len(of_sets) > 1 else {whole: ""}
        for name, at in ({whole: ""} | of_sets).items():
            if name in grid.said or (role == lacking and name in needed):
                label = f"{label_of(role)}{at}{f', {unit}' if unit else ''}{where}"
                grid.given.append((name, label, grid.said.get(name, "")))
                grid.names.add(name)


def log_grid(log: OvenLog, said: Mapping[str, str]) -> Grid:
    """Return the grid of the beginning of an oven log."""
    grid = Grid(said)
    for draft in log.drafts[:MAX_SHEETS]:
        head = draft.head
        marks = _Marks(
            grid, f"{draft.sheet.name}!" if len(log.drafts) > 1 else "", _LOG_ROW_OPTIONS
        )
        marks.column_selects[[*head.header, *head.rows][0][0]] = {
            each.index: grid.select("column", each.letter, each, draft.label(each), _LOG_OPTIONS)
            for each in draft.columns[:MAX_COLUMNS]
        }
        marks.rows = {number: Part(role=Role.HEADER) for number, _ in head.header}
        shown = head.rows if "all_rows" in said else list(islice(head.rows, _FIRST_ROWS))
        marks.add_data([number for number, _ in shown], draft.columns)
        grid.is_shortened |= len(shown) < len(head.rows)
        grid.add_sheet(draft.sheet, [*head.preamble, *head.header, *shown], marks)
    return grid
