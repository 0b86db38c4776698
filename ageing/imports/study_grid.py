"""The grid of a study's file, with the fields for its titles, its marks and what it lacks."""

from collections.abc import Mapping
from dataclasses import replace

from ageing.imports.grid import MAX_COLUMNS, MAX_SHEETS, Grid, Select, SheetRoles, role_options
from endurance.files.layout import Column, LabelledRow, Title
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.marks import BLANK_KEYS, MEANINGS
from endurance.files.proposal.sets import temperatures_of
from endurance.files.proposal.titles import GIVEN_ROLES
from endurance.files.reading import Attempt
from endurance.files.roles import LOG_ONLY, ROW_ONLY, Role, label_of
from endurance.files.study import missing_role
from endurance.files.table import is_used
from endurance.files.vocabulary import mark_key
from endurance.wording import celsius

_MOST_SETS = 12
_COLUMN_OPTIONS = role_options(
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
_TITLE_OPTIONS = role_options([Role.IGNORE, *GIVEN_ROLES])
_MARK_OPTIONS = [(each, MEANINGS[each]) for each in ("failed", "passed", "withdrawn")]


def study_grid(attempt: Attempt, said: Mapping[str, str]) -> Grid:
    """Return the grid of a study's file. `said` has the parameters of the page's address."""
    grid = Grid(said)
    drafts = attempt.proposal.drafts if attempt.proposal else ()
    sheets = [sheet for sheet in attempt.sheets if any(x.sheet is sheet for x in drafts)]
    for sheet in sheets[:MAX_SHEETS]:
        roles = SheetRoles(grid, f"{sheet.name}!" if len(sheets) > 1 else "", _ROW_OPTIONS)
        for draft in (each for each in drafts if each.sheet is sheet):
            _mark_block(roles, draft)
        grid.add_sheet(sheet, list(sheet.lines()), roles)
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


def _mark_block(roles: SheetRoles, draft: Draft) -> None:
    selects = _column_selects(roles.grid, draft)
    if draft.segment.across:
        roles.turned |= {index + 1: select for index, select in selects.items()}
        return
    lines = [*draft.segment.header, *draft.segment.body[:1]]
    if lines:
        roles.column_selects[lines[0][0]] |= selects
    roles.rows |= {
        number: LabelledRow(number=number, role=Role.HEADER) for number, _ in draft.segment.header
    }
    roles.rows |= draft.rows
    columns = draft.columns if draft.used else [Column(index=each.index) for each in draft.columns]
    roles.add_data([number for number, _ in draft.data], columns)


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
