"""Accounting for what a layout leaves over. Whatever could change the result raises a question."""

from collections import defaultdict
from collections.abc import Sequence

from endurance import limits
from endurance.files import units, vocabulary
from endurance.files.cells import BLANKS, QUANTITY, SURVIVED
from endurance.files.layout import Column, LabelledRow
from endurance.files.proposal.columns import numbers_specimens
from endurance.files.proposal.cycles import is_by_cycle
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import (
    filled,
    is_numbering,
    is_plain,
    is_wordy,
    name_shape,
    rough_number,
    shape_of,
)
from endurance.files.proposal.titles import size_of
from endurance.files.proposal.unknown import (
    account_for_columns,
    has_small_integers,
    lists_lives,
    roles_that_fit,
)
from endurance.files.questions import Choice
from endurance.files.roles import FAILURE_COUNTS, TIMES, UNITS, Role, label_of
from endurance.files.sheets import Cell, Line, cell_at
from endurance.files.study import missing_role


def account_for_block(draft: Draft) -> None:
    """Ask about all that the block's layout does not explain, and note what it leaves out."""
    _hidden_cells(draft)
    _cell_formats(draft)
    if draft.is_export:
        return
    _numbers_beyond_names(draft)
    if lists_lives(draft) and not missing_role(draft.parts):
        _lives_or_cycle_lengths(draft)
        _counts(draft)
        _survivors_in_words(draft)
    _set_sizes(draft)
    account_for_columns(draft)
    _rows_like_data(draft)


def _hidden_cells(draft: Draft) -> None:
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


def _cell_formats(draft: Draft) -> None:
    """Ask if a number format shows a unit or a sign that the cell itself does not have."""
    if draft.options.cell_formats or not draft.sheet.formats:
        return
    cells = dict(draft.sheet.lines())
    data = {n for n, _ in draft.data}
    columns = {each.index: each for each in draft.columns}
    for each in draft.sheet.formats:
        for number in each.rows[:2000]:
            row, index = (
                (each.column + 1, number - 1) if draft.segment.across else (number, each.column)
            )
            part = columns.get(index) if row in data else draft.rows.get(row)
            value = cell_at(cells.get(number, ()), each.column)
            if (
                part is None
                or part.role not in {*UNITS, Role.CYCLE}
                or not isinstance(value, float)
            ):
                continue
            unit = units.unit_alone(each.after, UNITS.get(part.role or "", ()))
            is_sign = SURVIVED.fullmatch(f"{each.before}1")
            is_named = part.stated or units.unit_in(part.name) or part.role == Role.CYCLE
            if is_sign or (unit and unit != part.unit and not part.stated):
                draft.ask(
                    f"A cell format shows {value:g} as “{each.shown(value)[:30]}” in {draft.label(part)}. Which is meant?",
                    Choice.of("As the cells show it", "cell_formats", "read"),
                    Choice.of("The bare numbers", "cell_formats", "ignore"),
                )
                return
            if each.after and not unit and not is_named and not draft.said.own.time_unit:
                question = f"A cell format adds “{each.after[:20]}” in {draft.label(part)}. In what unit is it?"
                draft.ask_role(
                    part, question, [f"{part.role}:{x}" for x in UNITS[part.role or ""][:5]]
                )
                return


def _numbers_beyond_names(draft: Draft) -> None:
    named = max((each.index for each in draft.columns if each.name), default=-1)
    beyond = [x for x in draft.open_columns(None) if x.index > named >= 0]
    if draft.sheet.delimiter not in {",", " "} or not beyond:
        return
    for number, cells in draft.data:
        if any(QUANTITY.fullmatch(text) for text in filled(cells[named + 1 :])):
            draft.ask(
                f"Row {number} has a number beyond the named columns. Did a decimal comma split one? If so, save the file with semicolons.",
                draft.choice(beyond, Role.IGNORE, "No, leave those cells out"),
            )
            return


def _lives_or_cycle_lengths(draft: Draft) -> None:
    """Ask if a set's lives are all the same, and a column beside them could count cycles."""
    times = draft.open_columns(Role.TIME)
    if len(times) != 1 or draft.has(Role.COUNT):
        return
    sets = draft.by_set(draft.texts(times[0]))
    if max(map(len, sets), default=0) < 3 or any(len(set(each) - {""}) > 1 for each in sets):
        return
    for column in draft.open_columns(Role.CYCLE, None):
        if has_small_integers(draft, column) and not numbers_specimens(draft, column):
            both = (
                f"{draft.key(times[0])}={Role.CYCLE_LENGTH}",
                f"{draft.key(column)}={Role.CYCLE}",
            )
            draft.ask(
                f"Within each set, {draft.label(times[0])} never changes. Is it the cycle length?",
                Choice.of(
                    f"Yes, and {draft.label(column)} is the cycle of failure", "column", *both
                ),
                draft.choice(times, Role.TIME, "No, it is each specimen's life"),
            )
            return


def _counts(draft: Draft) -> None:
    for column in draft.open_columns(Role.COUNT):
        sets = draft.by_set(draft.numbers(column))
        label = draft.label(column)
        is_plainly_count = len(column.name) > 2 and vocabulary.concepts(column.name) == {"count"}
        is_size = all(
            len(set(x) - {None}) == 1 and limits.SPECIMENS.high >= (x[0] or 0) >= len(x) > 2
            for x in sets
        )
        is_dense = (
            all(max(n or 0 for n in x) <= 2 * len(x) for x in sets) and max(map(len, sets)) > 3
        )
        if draft.has(Role.VOLTAGE) and column.name.lower().startswith("freq"):
            question = f"Is {label} in hertz, or a number of specimens?"
            draft.ask_role(column, question, (Role.FREQUENCY, Role.COUNT))
        elif draft.has(Role.CYCLE) and not draft.has(Role.STATUS) and draft.has(Role.TIME):
            draft.ask(
                "This is a life table, or a cycle log whose column of failures is not named.",
                *(
                    draft.choice([x], role, f"{label_of(role)}: {draft.label(x)}")
                    for x in draft.open_columns(None)
                    for role in roles_that_fit(draft, x)
                    if role in FAILURE_COUNTS
                ),
                draft.choice(draft.with_role(Role.CYCLE), Role.IGNORE, "It is a life table"),
            )
        elif is_size:
            question = f"Does {label} give the size of the set, or count each row's specimens?"
            draft.ask_role(column, question, (Role.SPECIMENS, Role.COUNT, Role.IGNORE))
        elif len(draft.distinct(column)) > 2 and (
            is_numbering(draft.texts(column))
            or (is_dense and not is_plainly_count and numbers_specimens(draft, column))
        ):
            question = f"Does {label} number the specimens, or count them?"
            draft.ask_role(column, question, (Role.SPECIMEN, Role.COUNT))


def _set_sizes(draft: Draft) -> None:
    """Ask if a title or row gives a set more specimens than are listed."""
    for part in [each for each in draft.parts if each.role == Role.SPECIMENS and not each.stated]:
        if is_by_cycle(draft):
            if draft.has(Role.COUNT):
                draft.change(part, role=Role.IGNORE)
            continue
        counts = [draft.numbers(each) for each in draft.with_role(Role.COUNT)[:1]]
        listed = [
            sum(x or 0 for x in each)
            for each in draft.by_set(counts[0] if counts else [1] * len(draft.data))
        ]
        if draft.is_grouped:
            results = draft.with_role(Role.TIME) or draft.with_role(Role.CYCLE)
            listed = (
                [len(draft.present_numbers(each)) for each in results]
                if len(listed) == 1
                else [len(results)]
            )
        sizes = (
            [rough_number(x) or 0 for x in draft.texts(part) if x]
            if isinstance(part, LabelledRow)
            else [size_of(part)]
        )  # type: ignore[arg-type]
        in_file = sum(len(each.data) for each in draft.context.drafts)
        is_total = len(sizes) == 1 and sizes[0] >= min(
            in_file, sum(listed) * len(draft.context.drafts)
        ) > max(listed, default=0)
        if not is_total and any(a > b for a, b in zip(sizes * len(listed), listed, strict=False)):
            draft.ask(
                f"{draft.label(part)} gives more specimens than are listed. Are the others still running?",
                draft.choice([part], Role.SPECIMENS, "Yes"),
                draft.choice([part], Role.IGNORE, "No, only those listed count"),
            )
        draft.change(part, role=Role.IGNORE)


def _survivors_in_words(draft: Draft) -> None:
    """Ask if remarks speak of survivors, where every specimen would count as failed."""
    times = draft.with_role(Role.TIME, Role.CYCLE)
    marked = any(SURVIVED.fullmatch(x) for each in times for x in draft.distinct(each))
    if marked or any(
        draft.has(role) for role in (Role.STATUS, Role.CENSORED_TIME, Role.UPPER_TIME)
    ):
        return
    advice = (
        "but every specimen would count as failed. Write a survivor's time as >5000, or say what"
    )
    for column in draft.open_columns(None, Role.NOTE, Role.LOCATION):
        remarks = draft.distinct(column)[:2000]
        said = next((x for x in remarks if _speaks_of_survival(x)), "") or _on_longest_lives(
            draft, column
        )
        if said and not draft.is_numeric(column):
            question = f"“{said[:40]}” stands in {draft.label(column)}, {advice} the column is."
            draft.ask_role(
                column, question, dict.fromkeys([Role.STATUS, *roles_that_fit(draft, column)])
            )
    for number, cells in draft.remarks[:50]:
        text = " ".join(filled(cells))
        if (
            _speaks_of_survival(text)
            and any(map(str.isdigit, text))
            and not {"no", "none"} & {*vocabulary.words(text)}
        ):
            row = draft.rows[number]
            draft.ask_role(
                row, f"{draft.label(row)} speaks of survivors, {advice} the row is.", [Role.IGNORE]
            )


def _speaks_of_survival(text: str) -> bool:
    words = set(vocabulary.words(text))
    is_said = "censored" in vocabulary.concepts(text) or {"censor", "survivor", "survivors"} & words
    return bool(is_said) or (len(text) > 3 and "passed" in vocabulary.mark_meanings(text))


def _on_longest_lives(draft: Draft, column: Column) -> str:
    """Return a remark that stands only beside the longest lives of sets, as a survivor's does."""
    times = draft.with_role(Role.TIME, Role.CYCLE)
    if not times or draft.is_grouped:
        return ""
    places = defaultdict(list)
    for rows in draft.by_set(list(zip(draft.numbers(times[0]), draft.texts(column), strict=True))):
        longest = max(hours or 0 for hours, _ in rows)
        for hours, text in rows:
            places[text].append(hours == longest)
    return next(
        (
            x
            for x, at in places.items()
            if x not in BLANKS and len(at) > 1 and all(at) and len(places) > 1
        ),
        "",
    )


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
