"""Proposing a study's layout. All guessing is here, and a guess that matters becomes a question."""

from collections.abc import Sequence
from dataclasses import dataclass

from endurance.errors import DataError
from endurance.files.layout import Layout
from endurance.files.proposal import (
    blocks,
    columns,
    cycles,
    dates,
    decimals,
    duplicates,
    failures,
    leftovers,
    marks,
    measures,
    merged,
    signs,
    survivors,
    titles,
)
from endurance.files.proposal.dividing import segments_of
from endurance.files.proposal.draft import Context, Draft
from endurance.files.proposal.rows import classify_rows
from endurance.files.proposal.spread import find_spread, settle_spread
from endurance.files.proposal.statements import Statements
from endurance.files.proposal.stress import choose_stress
from endurance.files.sheets import Sheet
from endurance.files.survivors import NONE

MAX_BLOCKS = 200

# Each step runs over all blocks before the next, since some compare a block with the others.
_FINDING = (
    find_spread,
    classify_rows,
    settle_spread,
    columns.settle_columns,
    failures.settle_failures,
    titles.read_titles,
    choose_stress,
    titles.settle_titles,
    duplicates.resolve_duplicates,
    marks.settle_marks,
    failures.drop_needless,
)
_CHECKING = (
    cycles.settle_cycles,
    merged.find_merged_cells,
    signs.settle_signs,
    measures.settle_units,
    dates.settle_dates,
)


@dataclass(frozen=True)
class Proposal:
    """A layout, and the questions that must be answered before it may be applied."""

    layout: Layout
    problems: Sequence[DataError]
    drafts: Sequence[Draft]


def propose(sheets: Sequence[Sheet], said: Statements, *, expect_values: bool = False) -> Proposal:
    """Propose a layout for the sheets, in which all that the user has said stands.

    With `expect_values`, a lone unknown column of numbers is taken as the measured value.
    """
    context = Context(said, expect_values)
    segments = [each for sheet in sheets for each in segments_of(sheet, said)]
    if not segments:
        raise DataError("The file is empty.")
    if len(segments) > MAX_BLOCKS:
        raise DataError(f"The file has more than {MAX_BLOCKS} tables.")
    drafts = context.drafts = [Draft(each, context) for each in segments]
    for step in _FINDING:
        for draft in drafts:
            step(draft)
    blocks.choose_blocks(drafts)
    used = [each for each in drafts if each.used]
    for step in _CHECKING:
        for draft in used:
            step(draft)
    decimals.settle_decimal_marks(used)
    for draft in (each for each in used if each.data):
        leftovers.account_for_block(draft)
    survivors.check_named_cells(used)
    survivors.doubt_survivors([each for each in used if each.data])
    notes = [*(x for sheet in sheets for x in sheet.remarks), *(x for d in drafts for x in d.notes)]
    if len(names := list(dict.fromkeys(each.sheet.name for each in used))) > 1:
        notes.append(f"Sheets {', '.join(names)} are read as one study.")
    if said.options.survivors not in {None, NONE}:
        notes.append(f"The times in {said.options.survivors} are taken as those of survivors.")
    layout = said.as_layout([each.block() for each in drafts], notes=tuple(dict.fromkeys(notes)))
    problems = [each for draft in drafts for each in draft.problems]
    return Proposal(layout, [*filter(None, [said.unmatched()]), *problems], drafts)
