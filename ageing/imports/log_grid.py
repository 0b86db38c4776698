"""The grid of the beginning of an oven log."""

from collections.abc import Mapping
from itertools import islice

from ageing.imports.grid import FIRST_ROWS, MAX_COLUMNS, MAX_SHEETS, Grid, SheetRoles, role_options
from endurance.files.layout import Part
from endurance.files.oven_log import OvenLog
from endurance.files.roles import LOG_ONLY, Role

_COLUMN_OPTIONS = role_options([Role.IGNORE, Role.TEMPERATURE, Role.DATE, Role.CLOCK, *LOG_ONLY])
_ROW_OPTIONS = role_options([Role.HEADER, Role.TITLE])


def log_grid(log: OvenLog, said: Mapping[str, str]) -> Grid:
    grid = Grid(said)
    for draft in log.drafts[:MAX_SHEETS]:
        head = draft.head
        roles = SheetRoles(
            grid, f"{draft.sheet.name}!" if len(log.drafts) > 1 else "", _ROW_OPTIONS
        )
        roles.column_selects[[*head.header, *head.rows][0][0]] = {
            each.index: grid.select("column", each.letter, each, draft.label(each), _COLUMN_OPTIONS)
            for each in draft.columns[:MAX_COLUMNS]
        }
        roles.rows = {number: Part(role=Role.HEADER) for number, _ in head.header}
        shown = head.rows if "all_rows" in said else list(islice(head.rows, FIRST_ROWS))
        roles.add_data([number for number, _ in shown], draft.columns)
        grid.is_shortened |= len(shown) < len(head.rows)
        grid.add_sheet(draft.sheet, [*head.preamble, *head.header, *shown], roles)
    return grid
