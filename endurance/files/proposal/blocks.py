"""Which of a file's blocks make up the study, and what to ask where one is incomplete."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from endurance import limits
from endurance.errors import DataError, Problem
from endurance.files.contents import DataFile
from endurance.files.layout import Block, Column, LabelledRow, row_name
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.duplicates import is_summary
from endurance.files.proposal.headers import signature
from endurance.files.proposal.leftovers import rows_like
from endurance.files.proposal.sets import temperatures_of
from endurance.files.proposal.shapes import is_numbering
from endurance.files.proposal.titles import size_of
from endurance.files.proposal.unknown import has_small_integers, roles_that_fit
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.roles import FAILURE_COUNTS, TIMES, Role, label_of
from endurance.files.study import missing_role
from endurance.files.table import is_used
from endurance.wording import capitalised


def choose_blocks(drafts: Sequence[Draft]) -> None:
    """Leave out the blocks that hold no results, and ask for what any other lacks."""
    candidates = [each for each in drafts if each.said.block(each.number) != "ignore"]
    whole = [each for each in candidates if not missing_role(each.parts) and each.data]
    results = [each for each in whole if not _is_summary(each)] or whole
    if not results and candidates:
        results = [
            max(
                candidates,
                key=lambda x: (len({p.role for p in x.parts if is_used(p)}), len(x.data)),
            )
        ]
    kinds = {signature(each.names) for each in results}
    for draft in drafts:
        is_alike = signature(draft.names) in kinds and bool(draft.data)
        is_wanted = draft in results or is_alike or draft.said.block(draft.number) == "read"
        draft.used = draft in candidates and is_wanted
        if draft.used and not draft.data:
            where = draft.sheet.place(_place(draft.block()))
            draft.problems.insert(0, DataError(f"{where} names the columns, but no data follows."))
        elif draft.used and (role := missing_role(draft.parts)):
            _ask_for(draft, role)
        elif not draft.used:
            draft.problems, draft.notes = [], []
            _leave_out(draft, results if draft in candidates else [])


def _is_summary(draft: Draft) -> bool:
    times = draft.with_role(*TIMES)
    return bool(times) and all(map(is_summary, times))


def _leave_out(draft: Draft, results: Sequence[Draft]) -> None:
    """Note a block that is not read, or ask if its rows look like those of one that is."""
    beside = [each for each in results if each.sheet is draft.sheet]
    if not beside and not any(x.used for x in draft.context.drafts if x.sheet is draft.sheet):
        draft.notes.append(f"Sheet “{draft.sheet.name}” has no table of results.")
    else:
        draft.note(f"The table at {_place(draft.block())} is left out.")
    is_alike = any(
        rows_like(each, draft.segment.body) for each in beside if each.number < draft.number
    ) or any(
        len(rows_like(each, draft.segment.body)) > 4 and len(each.columns) == len(draft.columns)
        for each in results
    )
    if is_alike and not _is_summary(draft):
        choices = [
            Choice.of("Leave it out", "block", f"{draft.number}=ignore"),
            Choice.of("Read it as a table of its own", "block", f"{draft.number}=read"),
        ]
        if beside and draft.header_row:
            header = [LabelledRow(number=draft.header_row)]
            choices.append(draft.choice(header, Role.IGNORE, "It goes on from the table above"))
        draft.ask(
            f"The table at {_place(draft.block())} looks like results too. Does it count?", *choices
        )


def _ask_for(draft: Draft, role: Role) -> None:
    """Ask where a role stands that the block cannot do without."""
    names = ", ".join(each.name for each in draft.columns if each.name)[:200]
    where = draft.sheet.place(_place(draft.block()))
    header = f"{where} names the columns {names!r}" if names else f"{where} has no header"
    what = "temperature or voltage" if role is Role.TEMPERATURE else label_of(role).lower()
    cause = f"{header}, but nothing gives the {what}."
    example = "--column B=time:h" if role is Role.TIME else f"--given {role}=N"
    if role is Role.CYCLE_LENGTH and len(levels := temperatures_of(draft)) > 1:
        example = " ".join(f"--given {role}@{each:g}=N" for each in levels[:6])
    if choices := [*_in_columns(draft, role), *_beside_columns(draft, role)]:
        advice = "" if role is Role.TIME else f"Or give it, as in {example}."
        question = f"{cause} Where does it stand?"
        draft.problems.append(AmbiguityError(question, *choices, otherwise=advice))
    else:
        advice = f"Say where it is, or give it, as in {example}."
        draft.problems.append(DataError(Problem.with_advice(cause, advice)))


def _in_columns(draft: Draft, role: Role) -> Iterator[Choice]:
    """Yield the ways in which a column could give a missing role."""
    free = [each for each in draft.open_columns(None, Role.IGNORE) if draft.is_numeric(each)]
    # The specimens' own numbers are no result, unless nothing else is.
    if len(draft.data) > 2:
        free = [each for each in free if not is_numbering(draft.texts(each))] or free[-1:]
    for column in free[:8]:
        for each in _ways_to_give(draft, column, role):
            yield draft.choice([column], each, f"{label_of(each)}: {draft.label(column)}")
    if role is Role.CYCLE_LENGTH and draft.with_role(Role.CYCLE):
        yield draft.choice(
            draft.with_role(Role.CYCLE), Role.TIME, "The numbers are times, not cycles"
        )
        for column in draft.open_columns(None):
            fitting = [x for x in roles_that_fit(draft, column) if x in FAILURE_COUNTS]
            yield from (
                draft.choice([column], x, f"{label_of(x)}: {draft.label(column)}") for x in fitting
            )
    if role is Role.SPECIMENS and (survivors := draft.with_role(Role.REMAINING)):
        yield draft.choice(survivors, Role.REMAINING, "None failed in the first cycle")


def _ways_to_give(draft: Draft, column: Column, role: Role) -> list[Role]:
    if role is Role.SPECIMENS:
        return [Role.COUNT]
    if role is Role.TEMPERATURE:
        is_level = len(draft.distinct(column)) <= max(3, len(draft.data) / 2)
        is_warm = max(draft.present_numbers(column)) >= limits.AGEING_TEMPERATURE.low
        return [Role.TEMPERATURE] * (is_level and is_warm) + [Role.VOLTAGE] * (
            is_level and draft.lists_lives
        )
    is_cycle = has_small_integers(draft, column) and not draft.is_constant_in_sets(column)
    if role is Role.TIME and is_cycle and draft.lists_lives and not draft.has(Role.CYCLE):
        return [Role.TIME, Role.CYCLE]
    return [role]


def _beside_columns(draft: Draft, role: Role) -> Iterator[Choice]:
    """Yield the ways in which a title or a labelled row could give a missing role."""
    if role is Role.TIME and not draft.is_by_cycle:
        return
    in_title = Role.CYCLE_LENGTH if role is Role.TIME else role
    titles = [x for x in draft.titles if x.role in {None, Role.IGNORE} and x.name and size_of(x)]
    yield from (draft.choice([x], in_title, draft.label(x)) for x in titles[-8:] if not x.stated)
    rows = [x for x in draft.rows.values() if x.role == Role.IGNORE and x.name and draft.spread]
    yield from (
        draft.choice([x], role, capitalised(draft.label(x))) for x in rows[:4] if not x.stated
    )


def check_one_study(
    blocks: Sequence[tuple[int, Block]], parts: Sequence[DataFile], read: set[int]
) -> None:
    """Ask if two blocks differ in kind or share a level, unless the user said to read them."""
    for ((_, one), first), ((number, other), second) in combinations(
        zip(blocks, parts, strict=True), 2
    ):
        is_bench = any(each.role == Role.MARK for each in one.columns) and one.sheet == other.sheet
        is_same = first.kind == second.kind
        if is_same and (is_bench or number in read or not _levels(first) & _levels(second)):
            continue
        sheets = list(dict.fromkeys(block.sheet for _, block in blocks))
        choices = [Choice.of(f"Only sheet “{name}”", "sheet", name) for name in sheets]
        question = "Several sheets hold results that may be of different studies."
        if one.sheet == other.sheet:
            question = (
                f"The tables at {_place(one)} and {_place(other)} may be of different studies."
            )
            choices = [
                Choice.of(f"Leave out the table at {_place(block)}", "block", f"{n}=ignore")
                for n, block in blocks
                if block in (one, other)
            ]
        if is_same:
            choices.append(
                Choice.of("They are one study", "block", *(f"{n}=read" for n, _ in blocks))
            )
        raise AmbiguityError(question, *choices)


def _levels(data: DataFile) -> set[float]:
    temperatures = {each.temperature_c for each in data.sets} | {
        x.temperature_c for x in data.measured
    }
    return temperatures | {each.voltage for each in data.exposures}


def _place(block: Block) -> str:
    first = block.columns[0] if block.columns else None
    if block.across and first:
        return f"row {first.index + 1}"
    row = row_name(min(block.header_rows, default=block.first_row), across=False)
    return f"{row}, column {first.letter}" if first and first.index > 1 else row
