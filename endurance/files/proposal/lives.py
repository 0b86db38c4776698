"""The doubts about a table of lives: its times, its cycles and its counts."""

from collections.abc import Iterator
from statistics import median

from endurance import limits
from endurance.files import vocabulary
from endurance.files.layout import Column, LabelledRow
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import is_numbering, without_digits
from endurance.files.proposal.titles import title_texts
from endurance.files.proposal.unknown import has_small_integers, rejecting_remarks, roles_that_fit
from endurance.files.questions import Choice
from endurance.files.roles import FAILURE_COUNTS, TIMES, Role, label_of

# An answer that names rows has to fit in a page's address.
_MOST_ROWS = 100
_UNLIKE = 1.3


def doubt_lives(draft: Draft) -> None:
    """Ask where a table of lives would give a plausible but wrong result."""
    _lives_or_cycle_lengths(draft)
    _cycles_of_failure(draft)
    for column in draft.open_columns(Role.COUNT):
        _counts(draft, column)
    if draft.lists_cycles and not draft.options.cycle_number:
        _first_or_last_cycle(draft)
    if not draft.is_grouped and not draft.has(Role.WITHDRAWN):
        _rejected_in_words(draft)
    _two_series(draft)


def _lives_or_cycle_lengths(draft: Draft) -> None:
    """Ask if a set's lives are all the same, and a column beside them could count cycles."""
    times = draft.open_columns(Role.TIME)
    if len(times) != 1 or draft.has(Role.COUNT):
        return
    sets = draft.by_set(draft.texts(times[0]))
    if max(map(len, sets), default=0) < 3 or any(len(set(each) - {""}) > 1 for each in sets):
        return
    for column in draft.open_columns(Role.CYCLE, None):
        if has_small_integers(draft, column) and not draft.is_unique_in_sets(column):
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


def _cycles_of_failure(draft: Draft) -> None:
    """Ask if what would be the cycles of failure only count upwards, as a log's cycles do."""
    for column in draft.single_columns(Role.CYCLE) if not draft.has_any(*TIMES) else ():
        if len(draft.data) > 4 and is_numbering(draft.texts(column)):
            draft.ask(
                f"{draft.label(column)} counts upwards. Is it each specimen's cycle of failure?",
                *_as_failures(draft),
                draft.choice([column], Role.CYCLE, "Yes"),
            )


def _as_failures(draft: Draft) -> Iterator[Choice]:
    """Yield the ways in which an unknown column could make the table a cycle log."""
    for column in draft.open_columns(None):
        for role in (each for each in roles_that_fit(draft, column) if each in FAILURE_COUNTS):
            yield draft.choice([column], role, f"{label_of(role)}: {draft.label(column)}")


def _counts(draft: Draft, column: Column) -> None:
    label = draft.label(column)
    if draft.has(Role.VOLTAGE) and column.name.lower().startswith("freq"):
        question = f"Is {label} in hertz, or a number of specimens?"
        draft.ask_role(column, question, (Role.FREQUENCY, Role.COUNT))
    elif draft.with_role(Role.CYCLE) and draft.has(Role.TIME) and not draft.has(Role.STATUS):
        draft.ask(
            "This is a life table, or a cycle log whose column of failures is not named.",
            *_as_failures(draft),
            draft.choice(draft.with_role(Role.CYCLE), Role.IGNORE, "It is a life table"),
        )
    elif _could_be_size(draft, column):
        question = f"Does {label} give the size of the set, or count each row's specimens?"
        draft.ask_role(column, question, (Role.SPECIMENS, Role.COUNT, Role.IGNORE))
    elif _could_be_numbering(draft, column):
        question = f"Does {label} number the specimens, or count them?"
        draft.ask_role(column, question, (Role.SPECIMEN, Role.COUNT))


def _could_be_size(draft: Draft, column: Column) -> bool:
    sets = draft.by_set(draft.numbers(column))
    covers_rows = all(limits.SPECIMENS.high >= (each[0] or 0) >= len(each) > 2 for each in sets)
    return covers_rows and draft.is_constant_in_sets(column)


def _could_be_numbering(draft: Draft, column: Column) -> bool:
    if len(draft.distinct(column)) < 3:
        return False
    sets = draft.by_set([each or 0 for each in draft.numbers(column)])
    is_dense = all(max(each) <= 2 * len(each) for each in sets) and max(map(len, sets)) > 3
    is_plainly_count = len(column.name) > 2 and vocabulary.concepts(column.name) == {"count"}
    is_shuffled = is_dense and not is_plainly_count and draft.is_unique_in_sets(column)
    return is_shuffled or is_numbering(draft.texts(column))


def _first_or_last_cycle(draft: Draft) -> None:
    """Ask if each specimen's cycle could be the last that it passed, and not its failure's."""
    column = draft.with_role(Role.CYCLE)[0]
    texts = title_texts(draft) if column.index in draft.spread else [column.name]
    concepts = {each for text in texts for each in vocabulary.concepts(text)}
    is_unknown = column.index not in draft.spread and vocabulary.unknown_words(column.name)
    has_zeros = 0 in draft.present_numbers(*draft.with_role(Role.CYCLE))
    if has_zeros or ("failed" not in concepts and ("passed" in concepts or is_unknown)):
        draft.ask(
            f"Which cycle of each specimen stands in {draft.label(column)}?",
            Choice.of("The one in which it failed", "cycle_number", "failed"),
            Choice.of("The last that it passed", "cycle_number", "passed"),
        )


def _rejected_in_words(draft: Draft) -> None:
    """Ask if a remark says that its specimen does not count."""
    for column in draft.open_columns(None, Role.NOTE, Role.LOCATION):
        said = set(rejecting_remarks(draft, column))
        cells = zip(draft.data, draft.texts(column), strict=True)
        found = {n: text for (n, _), text in cells if text in said and n not in draft.rows}
        if rows := [LabelledRow(number=number) for number in found][:_MOST_ROWS]:
            draft.ask(
                f"{draft.label(rows[0])} has the remark “{found[rows[0].number][:40]}”. Do "
                "specimens with such a remark count?",
                draft.choice(rows, Role.IGNORE, "No, leave them out"),
                draft.choice(rows, Role.DATA, "Yes"),
            )


def _two_series(draft: Draft) -> None:
    """Ask if the names, such as A1 to A11 and B1 to B11, divide each set into unlike halves."""
    times = draft.with_role(Role.TIME) or draft.with_role(Role.CYCLE)
    for column in draft.open_columns(Role.SPECIMEN, None):
        series = [without_digits(text) for text in draft.texts(column)]
        if len(names := list(dict.fromkeys(series))) != 2 or not all("#" in x for x in names):
            continue
        sets = (
            x for t in times for x in draft.by_set([*zip(series, draft.numbers(t), strict=True)])
        )
        halves = [[[h for x, h in each if h and x == name] for name in names] for each in sets]
        ratios = [median(a) / median(b) for a, b in halves if min(len(a), len(b)) > 4]
        if ratios and (min(ratios) > _UNLIKE or max(ratios) < 1 / _UNLIKE):
            starts = [draft.texts(column)[series.index(name)] for name in names]
            others = [
                [
                    LabelledRow(number=n)
                    for (n, _), x in zip(draft.data, series, strict=True)
                    if x != y
                ]
                for y in names
            ]
            draft.ask(
                f"The specimens named like “{starts[0]}” and like “{starts[1]}” differ in their "
                "lives. Are they of one item?",
                draft.choice([column], Role.SPECIMEN, "Yes"),
                *(
                    draft.choice(rows, Role.IGNORE, f"No, read only those like “{start}”")
                    for start, rows in zip(starts, others, strict=True)
                    if len(rows) <= _MOST_ROWS
                ),
            )
