"""The doubts about a table of lives: its times, its counts and its survivors."""

import re
from collections import defaultdict
from collections.abc import Iterator

from endurance import limits
from endurance.files import vocabulary
from endurance.files.cells import BLANKS, SURVIVED
from endurance.files.layout import Column
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import filled, is_numbering
from endurance.files.proposal.unknown import has_small_integers, roles_that_fit
from endurance.files.questions import Choice
from endurance.files.roles import FAILURE_COUNTS, TIMES, Role, label_of

_ALL_FAILED = "but every specimen would count as failed. Write a survivor's time as >5000, or say"


def doubt_lives(draft: Draft) -> None:
    """Ask where a table of lives would give a plausible but wrong result."""
    _lives_or_cycle_lengths(draft)
    _cycles_of_failure(draft)
    for column in draft.open_columns(Role.COUNT):
        _counts(draft, column)
    _survivors_in_words(draft)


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
    elif draft.has(Role.CYCLE, Role.TIME) and not draft.has(Role.STATUS):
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


def _survivors_in_words(draft: Draft) -> None:
    """Ask if remarks speak of survivors, where every specimen would count as failed."""
    times = draft.with_role(Role.TIME, Role.CYCLE)
    is_signed = any(SURVIVED.fullmatch(x) for each in times for x in draft.distinct(each))
    if is_signed or draft.has_any(Role.STATUS, Role.CENSORED_TIME, Role.UPPER_TIME):
        return
    for column in draft.open_columns(None, Role.NOTE, Role.LOCATION):
        said = next(filter(_speaks_of_survival, draft.distinct(column)[:2000]), "")
        if not draft.is_numeric(column) and (said := said or _on_longest_lives(draft, column)):
            question = f"“{said[:40]}” stands in {draft.label(column)}, {_ALL_FAILED} what that is."
            roles = dict.fromkeys([Role.STATUS, *roles_that_fit(draft, column)])
            draft.ask_role(column, question, roles)
    for number, cells in draft.remarks[:50]:
        text = " ".join(filled(cells))
        is_denied = {"no", "none"} & set(vocabulary.words(text))
        if _speaks_of_survival(text) and re.search(r"\d", text) and not is_denied:
            row = draft.rows[number]
            question = f"{draft.label(row)} speaks of survivors, {_ALL_FAILED} to leave it out."
            draft.ask_role(row, question, [Role.IGNORE])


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
