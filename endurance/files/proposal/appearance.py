"""Questions on what a workbook shows differently from what its cells hold."""

from collections.abc import Iterator

from endurance.files import units
from endurance.files.cells import SURVIVED
from endurance.files.layout import LabelledRow, Part
from endurance.files.proposal.draft import Draft
from endurance.files.questions import Choice
from endurance.files.roles import UNITS, Role
from endurance.files.sheets import FormattedCells, cell_at

_SEARCHED_CELLS = 2000


def doubt_hidden_cells(draft: Draft) -> None:
    """Ask whether hidden or filtered results count."""
    sheet = draft.sheet
    across = draft.segment.across
    hidden = {n + 1 for n in sheet.hidden_columns} if across else sheet.hidden_rows
    rows = [LabelledRow(number=n) for n, _ in draft.data if n in hidden and n not in draft.rows]
    if rows and across:
        choices = (
            draft.choice(rows, Role.IGNORE, "Leave them out"),
            draft.choice(rows, Role.DATA, "Read them too"),
        )
        draft.ask("Some of its columns of results are hidden. Do they count?", *choices)
    elif rows and not draft.options.hidden_rows:
        draft.ask(
            f"{len(rows)} of its {len(draft.data)} rows of results are hidden or filtered out. "
            "Do they count?",
            Choice.of("Leave them out", "hidden_rows", "skip"),
            Choice.of("Read them too", "hidden_rows", "read"),
        )
    elif rows:
        draft.note("Its hidden rows are read like the others.")
    if sheet.hidden_rows and draft.options.hidden_rows == "skip":
        draft.note("Its hidden rows are left out.")
    columns = [
        x for x in draft.columns if x.index in sheet.hidden_columns and x.index in draft.spread
    ]
    if not across and (columns := [x for x in columns if not x.stated and draft.distinct(x)]):
        draft.ask(
            f"{draft.label(columns[0])} is hidden. Does it count?",
            draft.choice(columns, Role.IGNORE, "Leave it out"),
            draft.choice(columns, columns[0].role or "", "Read it too"),
        )


def doubt_cell_formats(draft: Draft) -> None:
    """Ask if a number format shows a unit or a sign that the cell itself does not have."""
    if draft.options.cell_formats:
        return
    for part, formatted, value in _formatted_numbers(draft):
        known = UNITS.get(part.role or "", ())
        unit = units.unit_alone(formatted.after, known)
        is_sign = SURVIVED.fullmatch(f"{formatted.before}1")
        if is_sign or (unit and unit != part.unit and not part.stated):
            draft.ask(
                f"A cell format shows {value:g} as “{formatted.shown(value)[:30]}” in "
                f"{draft.label(part)}. Which is meant?",
                Choice.of("As the cells show it", "cell_formats", "read"),
                Choice.of("The bare numbers", "cell_formats", "ignore"),
            )
            return
        is_named = part.stated or units.unit_in(part.name) or draft.said.own.time_unit
        if known and formatted.after and not unit and not is_named:
            question = f"A cell format adds “{formatted.after[:20]}” in {draft.label(part)}."
            roles = [f"{part.role}:{each}" for each in known[:5]]
            draft.ask_role(part, f"{question} In what unit is it?", roles)
            return


def _formatted_numbers(draft: Draft) -> Iterator[tuple[Part, FormattedCells, float]]:
    """Yield the block's times, stresses and cycles whose format adds a text to them."""
    if not draft.sheet.formats:
        return
    cells = dict(draft.sheet.lines())
    data = {number for number, _ in draft.data}
    columns = {each.index: each for each in draft.columns}
    for formatted in draft.sheet.formats:
        for number in formatted.rows[:_SEARCHED_CELLS]:
            row, index = number, formatted.column
            if draft.segment.across:
                row, index = index + 1, row - 1
            part = columns.get(index) if row in data else draft.rows.get(row)
            value = cell_at(cells.get(number, ()), formatted.column)
            if part and part.role in {*UNITS, Role.CYCLE} and isinstance(value, float):
                yield part, formatted, value
