"""Accounting for what a layout leaves over. Whatever could change the result raises a question."""

from collections.abc import Sequence

from endurance.files import vocabulary
from endurance.files.cells import QUANTITY
from endurance.files.layout import LabelledRow, Part
from endurance.files.proposal.appearance import doubt_cell_formats, doubt_hidden_cells
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.lives import doubt_lives
from endurance.files.proposal.shapes import filled, is_plain, is_wordy, name_shape, shape_of
from endurance.files.proposal.unknown import account_for_columns
from endurance.files.roles import TIMES, Role
from endurance.files.sheets import Cell, Line, cell_at
from endurance.files.study import missing_role, two_stresses


def account_for_block(draft: Draft) -> None:
    """Ask about all that the block's layout does not explain, and note what it leaves out."""
    doubt_hidden_cells(draft)
    is_filtered = draft.sheet.hidden_rows and not draft.options.hidden_rows
    if not is_filtered and any(len(draft.distinct(x)) > 1 for x in draft.with_role(Role.STRESS)):
        # No answer to another question would make the file usable.
        draft.problems.insert(0, two_stresses(draft.parts))
    doubt_cell_formats(draft)
    if draft.is_export:
        return
    _numbers_beyond_names(draft)
    if draft.lists_lives and not missing_role(draft.parts):
        doubt_lives(draft)
    for part in [each for each in draft.parts if each.role == Role.SPECIMENS and not each.stated]:
        _size_of_sets(draft, part)
    account_for_columns(draft)
    _rows_like_data(draft)


def _numbers_beyond_names(draft: Draft) -> None:
    named = max((each.index for each in draft.columns if each.name), default=-1)
    beyond = [each for each in draft.open_columns(None) if each.index > named >= 0]
    if draft.sheet.delimiter not in {",", " "} or not beyond:
        return
    for number, cells in draft.data:
        if any(QUANTITY.fullmatch(text) for text in filled(cells[named + 1 :])):
            draft.ask(
                f"Row {number} has a number beyond the named columns. Did a decimal comma split "
                "one? If so, save the file with semicolons.",
                draft.choice(beyond, Role.IGNORE, "No, leave those cells out"),
            )
            return


def _size_of_sets(draft: Draft, part: Part) -> None:
    """Ask if a title or row gives a set more specimens than a table of lives lists."""
    if draft.is_by_cycle and not draft.has(Role.COUNT):
        return
    draft.change(part, role=Role.IGNORE)
    listed, sizes = _listed_specimens(draft), draft.sizes(part)
    in_file = sum(sum(_listed_specimens(each)) for each in draft.context.drafts if each.used)
    is_total = len(sizes) == 1 and sizes[0] >= in_file > max(listed, default=0)
    is_more = any(a > b for a, b in zip(sizes * len(listed), listed, strict=False))
    if is_more and not is_total and not draft.is_by_cycle:
        draft.ask(
            f"{draft.label(part)} gives more specimens than are listed. Are the others still "
            "running?",
            draft.choice([part], Role.SPECIMENS, "Yes"),
            draft.choice([part], Role.IGNORE, "No, only those listed count"),
        )


def _listed_specimens(draft: Draft) -> list[float]:
    """Count the specimens that are listed for each set."""
    results = draft.with_role(Role.TIME) or draft.with_role(Role.CYCLE)
    if draft.is_grouped and not draft.with_role(Role.TEMPERATURE, Role.VOLTAGE):
        return [len(draft.present_numbers(each)) for each in results]
    counts = [draft.numbers(each) for each in draft.with_role(Role.COUNT)[:1]]
    given = [[x is not None for x in draft.numbers(each)] for each in results]
    in_rows = [sum(x or 0 for x in row) for row in zip(*(counts or given), strict=True)]
    return [sum(each) for each in draft.by_set(in_rows)] if in_rows else []


def _rows_like_data(draft: Draft) -> None:
    """Ask if rows above the header look just like the table's own."""
    above = [x for x in draft.segment.above if x[0] not in draft.rows and not draft.stated_row(x)]
    rows = [LabelledRow(number=number) for number, _ in rows_like(draft, above)]
    # Atop the file, a few such rows are more likely a plan of the sets.
    if len(rows) > (4 if draft.number == 1 else 0):
        draft.ask(
            f"{draft.label(rows[0])} looks like a result, but stands above a header. If it counts, "
            "mark it as data.",
            draft.choice(rows, Role.IGNORE, "Leave out it and its like"),
            draft.choice(rows, Role.DATA, "They belong to the table above"),
        )


def rows_like(draft: Draft, lines: Sequence[Line]) -> list[Line]:
    """Return the lines that are named like the block's specimens, and have results like theirs."""
    sample = [cells for _, cells in draft.data[:200]]
    names = {name_shape(filled(cells)[0]) for cells in sample}
    shapes = {shape_of(cells) for cells in sample}
    marks = {cell_at(cells, x.index) for cells in sample for x in draft.with_role(Role.MARK)} - {""}
    results = [each.index for each in draft.with_role(*TIMES, Role.VALUE, Role.CYCLE)]

    def is_alike(cells: Sequence[Cell]) -> bool:
        has_number = shape_of(cells) in shapes and any(is_plain(cell_at(cells, n)) for n in results)
        label = filled(cells)[0]
        is_setting = is_wordy(label) and vocabulary.concepts(label) - {"specimen"}
        return (
            name_shape(label) in names
            and not is_setting
            and (has_number or bool(marks & {*cells[1:]}))
        )

    return [line for line in lines[:500] if is_alike(line[1])]
