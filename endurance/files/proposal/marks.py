"""What the marks in a table mean: failed, passed or withdrawn."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import cast

from endurance.files import vocabulary
from endurance.files.cells import BLANKS, SURVIVED
from endurance.files.layout import Column, Meaning
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import is_numbering, rough_number, starts_with_number
from endurance.files.proposal.statements import EMPTY_MARK
from endurance.files.questions import Choice
from endurance.files.roles import Role

Meanings = dict[str, str | None]
"""What each mark means, or None if that is not known."""

_NAMED_FATES = {"failed": "failed", "censored": "passed", "remaining": "passed"}
MEANINGS = {
    "failed": "Failed",
    "passed": "Not failed",
    "withdrawn": "Withdrawn",
    "yes": "Yes",
    "no": "No",
}
_FATES = ("failed", "passed", "withdrawn")
_CROSSES = {"x", "×", "✗", "✘", "✕", "☓", "*", "✓", "✔", "√"}
# In these pairs, a letter that is otherwise a fate means yes or no.
_INITIALS = (
    {"s": "yes", "n": "no"},
    *({x: "yes", "f": "no"} for x in "tvw"),
    {"o": "yes", "n": "no"},
)
BLANK_KEYS = frozenset({*BLANKS, *map(vocabulary.mark_key, BLANKS)})
_MAX_MARKS = 12


def settle_marks(draft: Draft) -> None:
    """Give each column of marks their meanings, and ask about any that are not known."""
    _find_marks_by_cycle(draft)
    for role in (Role.MARK, Role.STATUS):
        if columns := draft.with_role(role):
            _set_marks(draft, columns, _fates(draft, columns))
    for column in draft.with_role(Role.WITHDRAWN, "excluded"):
        _set_marks(draft, [column], _flags(draft, column))
    for column in draft.with_role(Role.FAILED, Role.FAILED_POSITIONS):
        _set_marks(draft, [column], _no_failures(draft, column))
    if draft.has(Role.CYCLE_LENGTH) and not draft.has(Role.TIME) and not draft.has(Role.MARK):
        for column in draft.with_role(Role.CYCLE):
            _set_marks(draft, [column], _unfinished(draft, column))


def _keys(draft: Draft, columns: Sequence[Column]) -> dict[str, str]:
    """Return the different marks in some columns, each by the key that it is looked up under."""
    texts = (text for each in columns for text in dict.fromkeys(draft.texts(each)))
    return {vocabulary.mark_key(text): text for text in texts}


def _set_marks(draft: Draft, columns: Sequence[Column], marks: dict[str, Meaning]) -> None:
    for column in columns:
        draft.change(column, marks=marks)


def _meaning(draft: Draft, key: str) -> str | None:
    number = rough_number(key) if starts_with_number(key) else None
    known = vocabulary.mark_meanings(f"{number:g}" if number is not None else key) - {"am", "pm"}
    return draft.said.marks.get(key) or min(known, default=None)


def _find_marks_by_cycle(draft: Draft) -> None:
    """Find a list with a row for each specimen and cycle, whose passes are no survivors."""
    specimens, statuses = draft.with_role(Role.SPECIMEN), draft.open_columns(Role.STATUS)
    if (
        not specimens
        or not statuses
        or draft.spread
        or draft.has(Role.STEP)
        or draft.has(Role.VALUE)
    ):
        return
    sets = draft.by_set(draft.texts(specimens[0]))
    if draft.is_export or sum(map(len, sets)) < 2.5 * sum(len(set(each)) for each in sets):
        return
    if draft.has(Role.CYCLE):
        draft.change(statuses[0], role=Role.MARK)
        for column in draft.open_columns(Role.CYCLE_LENGTH):
            draft.change(column, role=Role.IGNORE if draft.has(Role.TIME) else Role.TIME)
    elif not specimens[0].stated:
        draft.ask(
            f"The names in {draft.label(specimens[0])} come several times in a set. Is each row "
            "one proof test of a specimen?",
            draft.choice(statuses[:1], Role.MARK, "Yes"),
            draft.choice(specimens[:1], Role.IGNORE, "No, each row is a specimen"),
        )


def _fates(draft: Draft, columns: Sequence[Column]) -> dict[str, Meaning]:
    column = columns[0]
    keys = _keys(draft, columns)
    written = [key for key in keys if key not in BLANK_KEYS]
    meanings = {key: _meaning(draft, key) for key in written}
    for pair in _INITIALS:
        if set(written) == pair.keys():
            meanings |= {key: draft.said.marks.get(key, pair[key]) for key in written}
    if column.role == Role.MARK:
        meanings |= _on_bench(draft, columns, meanings)
    elif len(written) < len(keys) or set(written) <= _CROSSES:
        meanings |= _blanks_in_status(draft, column, meanings)
    if {"yes", "no"} & set(meanings.values()):
        yes = _meaning_of_yes(draft, column, meanings)
        no = "passed" if yes == "failed" else "failed"
        meanings = {key: {"yes": yes, "no": no}.get(x or "", x) for key, x in meanings.items()}
    _doubt_marks(draft, column, keys, meanings)
    return {key: cast(Meaning, x) for key, x in meanings.items() if x}


def _on_bench(draft: Draft, columns: Sequence[Column], meanings: Meanings) -> Meanings:
    """Return what the arrangement of a bench sheet's marks says of them and of its empty cells."""
    fates = set(meanings.values()) - {"withdrawn"}
    if fates == {"passed"} and draft.spread:
        return _blanks_after_passes(draft, columns)
    is_down = any(row.role == Role.SPECIMEN for row in draft.rows.values())
    firsts = (
        [draft.texts(x)[0] for x in columns if draft.data] if is_down else draft.texts(columns[0])
    )
    keys = Counter(map(vocabulary.mark_key, firsts)) if len(columns) > 2 < len(firsts) else {}
    usual = next((key for key, times in keys.items() if 2 * times > len(firsts)), "")
    is_odd = meanings.get(usual) == "failed" and usual not in draft.said.marks
    if not fates <= {"failed"}:
        # Some laboratories put a cross for each test that a specimen has passed.
        return dict.fromkeys(meanings) if is_odd and len(meanings) == 2 and len(usual) == 1 else {}
    if is_odd:
        _ask_mark(draft, usual, f"Most specimens have “{usual}” in the first cycle.", _FATES[:2])
    # On a sheet with only crosses, an empty cell before the cross is a pass.
    return dict.fromkeys(BLANK_KEYS, "passed")


def _blanks_after_passes(draft: Draft, columns: Sequence[Column]) -> Meanings:
    """On a sheet with only passes, ask what it means that some specimens have fewer."""
    rows = zip(*map(draft.texts, columns), strict=True)
    if len({sum(text not in BLANKS for text in row) for row in rows} - {0}) < 2:
        return {}
    if (stated := draft.said.marks.get("")) is None:
        statement = "No failure is marked, but the marks of some specimens stop early."
        _ask_mark(draft, EMPTY_MARK, statement, ("failed", "withdrawn"))
        return {}
    draft.note("The specimens that passed the last marked cycle are taken as survivors.")
    return dict.fromkeys(BLANK_KEYS, stated)


def _blanks_in_status(draft: Draft, column: Column, meanings: Meanings) -> Meanings:
    """Where only one fate is ever written, an empty cell means the other."""
    if stated := draft.said.marks.get(""):
        return dict.fromkeys(BLANK_KEYS, stated)
    is_ticked = set(meanings) <= _CROSSES and not meanings.keys() & draft.said.marks.keys()
    if is_ticked and _named_fate(column):
        return {**dict.fromkeys(meanings, "yes"), **dict.fromkeys(BLANK_KEYS, "no")}
    times = [draft.texts(each) for each in draft.with_role(Role.TIME)[:1]]
    rows = zip(draft.texts(column), *times, strict=True)
    lacking = [
        x
        for x in rows
        if x[0] in BLANK_KEYS and not any(SURVIVED.fullmatch(t) or t in BLANK_KEYS for t in x[1:])
    ]
    fates = set(meanings.values()) - {"withdrawn"}
    if not lacking or len(fates) > 1 or None in fates:
        return {}
    if fates <= {"yes"} and _named_fate(column):
        return dict.fromkeys(BLANK_KEYS, "no")
    if fates <= {"passed"}:
        draft.note(f"An empty cell in {draft.label(column)} is taken as a failure.")
        return dict.fromkeys(BLANK_KEYS, "failed")
    _ask_mark(draft, EMPTY_MARK, f"{draft.label(column)} has empty cells.", _FATES[:2])
    return {}


def _named_fate(column: Column) -> str | None:
    """Return what yes means under a header that says so, in known words and without a key."""
    concepts = vocabulary.concepts(column.name)
    has_key = any(map(str.isdigit, column.name))
    if vocabulary.unknown_words(column.name) or has_key or "status" in concepts:
        return None
    fates = {meaning for concept, meaning in _NAMED_FATES.items() if concept in concepts}
    return fates.pop() if len(fates) == 1 else None


def _meaning_of_yes(draft: Draft, column: Column, meanings: Meanings) -> str:
    named = _named_fate(column) if column.role == Role.STATUS else None
    if named and _is_backwards(draft, column, meanings, "yes" if named == "failed" else "no"):
        named = None
    if said := draft.said.own.status_one or named or draft.options.status_one:
        return "failed" if said == "failed" else "passed"
    draft.ask(
        f"In {draft.label(column)}, does 1 or yes mean failed, or not failed?",
        Choice.of("Failed", "status_one", "failed"),
        Choice.of("Not failed", "status_one", "censored"),
    )
    return "failed"


def _is_backwards(draft: Draft, column: Column, meanings: Meanings, failure: str) -> bool:
    """Return whether the failures would all outlast the survivors, as if 0 and 1 were swapped."""
    failed = [meanings.get(vocabulary.mark_key(text)) == failure for text in draft.texts(column)]
    times = draft.with_role(Role.TIME, Role.CYCLE)
    if not times or not 0 < 2 * sum(failed) < len(failed) or len(failed) < 10:
        return False
    rows = [
        (hours or 0, fails) for hours, fails in zip(draft.numbers(times[0]), failed, strict=True)
    ]
    by_time = [sorted(each) for each in draft.by_set(rows)]
    has_early_survivors = sum(len({h for h, fails in each if not fails}) for each in by_time) > 6
    return has_early_survivors and all(a[1] <= b[1] for x in by_time for a, b in pairwise(x))


def _doubt_marks(draft: Draft, column: Column, keys: dict[str, str], meanings: Meanings) -> None:
    unknown = [key for key, meaning in meanings.items() if meaning is None]
    letters = [key for key in meanings if key not in BLANK_KEYS]
    if len(unknown) > _MAX_MARKS or (len(unknown) > 2 and all(map(starts_with_number, unknown))):
        question = f"{draft.label(column)} has too many different entries to be marks."
        if not column.stated and column.role == Role.STATUS:
            draft.ask_role(column, question, (Role.IGNORE, Role.CYCLE, Role.COUNT))
    elif len(unknown) == 2 == len(letters):
        first, second = unknown
        draft.ask(
            f"In {draft.label(column)}, which of “{keys[first][:30]}” and “{keys[second][:30]}” "
            "marks a failure?",
            *(
                Choice.of(f"“{keys[a][:30]}”", "mark", f"{a}=failed", f"{b}=passed")
                for a, b in (unknown, unknown[::-1])
            ),
            Choice.of("Both", "mark", f"{first}=failed", f"{second}=failed"),
        )
    elif unknown:
        statement = f"{draft.label(column)} has the mark “{keys[unknown[0]][:40]}”."
        _ask_mark(draft, unknown[0], statement, _FATES)
    elif len(letters) == 2 and len({meanings[x] for x in letters}) == 1:
        # A letter that we know may be the initial of another language's word.
        for key in (
            x for x in letters if len(x) == 1 and x.isalpha() and x not in draft.said.marks
        ):
            if draft.said.marks.keys() & set(letters):
                _ask_mark(draft, key, f"{draft.label(column)} also has “{keys[key]}”.", _FATES)


def _ask_mark(draft: Draft, key: str, statement: str, meanings: Sequence[str]) -> None:
    choices = (Choice.of(MEANINGS[each], "mark", f"{key}={each}") for each in meanings)
    draft.ask(f"{statement} What does that mean?", *choices)


def _flags(draft: Draft, column: Column) -> dict[str, Meaning]:
    """Anything but a no is a reason, in a column such as Withdrawn."""
    keys = _keys(draft, [column])
    if draft.is_export:
        return {}
    marks: dict[str, Meaning] = {
        key: "no" for key in keys if key and (key in BLANK_KEYS or _meaning(draft, key) == "no")
    }
    usual, times = (
        Counter(map(vocabulary.mark_key, draft.texts(column))).most_common(1)[0]
        if draft.data
        else ("", 0)
    )
    if (
        usual
        and usual not in marks
        and not _meaning(draft, usual)
        and 2 * times > len(draft.data)
        and "" not in keys
    ):
        _ask_mark(
            draft,
            usual,
            f"Most rows have “{keys[usual][:40]}” in {draft.label(column)}.",
            ("no", "yes"),
        )
    return marks


def _no_failures(draft: Draft, column: Column) -> dict[str, Meaning]:
    """A log that never writes 0 leaves the cell empty instead."""
    keys = _keys(draft, [column])
    marks: dict[str, Meaning] = {
        x: "no" for x in keys if x not in BLANK_KEYS and _meaning(draft, x) == "no"
    }
    if (
        column.role == Role.FAILED
        and (not marks or _are_blanks_data(draft, column))
        and keys.keys() & BLANK_KEYS
        and not draft.is_grouped
    ):
        draft.note(f"An empty cell in {draft.label(column)} is taken as no failure.")
        marks |= dict.fromkeys(BLANK_KEYS, "no")
    return marks


def _are_blanks_data(draft: Draft, column: Column) -> bool:
    """Return whether the user has said of each row with an empty cell that it counts."""
    cells = zip(draft.data, draft.texts(column), strict=True)
    return all(number in draft.rows for (number, _), text in cells if text in BLANKS)


def _unfinished(draft: Draft, column: Column) -> dict[str, Meaning]:
    """Where the cycle of failure should stand, a survivor may have a word or nothing."""
    if is_numbering(draft.texts(column)) or draft.has(Role.FAILED):
        return {}
    marks: dict[str, Meaning] = {}
    for key in (each for each in _keys(draft, [column]) if not starts_with_number(each)):
        if (meaning := _meaning(draft, key)) in {"passed", "withdrawn"}:
            marks[key] = cast(Meaning, meaning)
        elif key not in BLANK_KEYS or not draft.is_grouped:
            statement = (
                f"{draft.label(column)} has “{key}”."
                if key
                else f"{draft.label(column)} has empty cells."
            )
            _ask_mark(draft, key or EMPTY_MARK, statement, _FATES[1:])
    return marks
