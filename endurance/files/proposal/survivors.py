"""The hints that some of a table's lives are survivors', where they would all count as failed."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from endurance.errors import DataError
from endurance.files import vocabulary
from endurance.files.cells import BLANKS
from endurance.files.layout import Column, LabelledRow
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.sets import Listed, ListedSet, listed_sets
from endurance.files.proposal.shapes import filled, is_plain, rough_number
from endurance.files.proposal.unknown import roles_that_fit
from endurance.files.quantities import quantities_in
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.roles import Role
from endurance.files.sheets import cell_at, text_of
from endurance.files.study import missing_role
from endurance.files.survivors import MAX_LENGTH, NONE, cell_ranges, named_cells
from endurance.wording import capitalised

_OF_SURVIVAL = {"censored", "remaining", "ongoing"}
_SHARE = re.compile(r"(?<![\d.,/])(\d{1,3}) ?(?:/|(?:[^\W\d]{1,4} ){1,2}) ?(\d{1,3})(?![\d/]| ?°)")
# Neither "No. 3" nor "no failure" denies that there are survivors.
_DENIAL = re.compile(r"\bnone\b|\bno\b(?!\.? ?\d| fail| breakdown)", re.IGNORECASE)
_MOST_TEXTS = 2000


@dataclass
class _Hint:
    draft: Draft
    source: str
    """What gives the hint, as a message names it."""
    listed: Sequence[Listed] = ()
    """The lives that it would make survivors'."""
    tied: Sequence[Listed] = ()
    """The longest lives, if a number in the hint need not be a count of survivors."""
    unlisted: Sequence[tuple[ListedSet, int]] = ()
    """The survivors that sets would have beside their listed lives."""
    roles: list[Choice] = field(default_factory=list)


def doubt_survivors(drafts: Sequence[Draft]) -> None:
    """Ask one question for the whole file, if anything in it hints at unmarked survivors."""
    open_drafts = [each for each in drafts if _has_no_fates(each)]
    if not open_drafts or drafts[0].options.survivors:
        return
    sets = {draft: listed_sets(draft) for draft in open_drafts}
    is_marked = any(x.is_survivor for each in sets.values() for s in each for x in s.lives)
    hints: list[_Hint] = []
    for draft, own in sets.items():
        hints += _under_headings(draft, own, is_alone=len(drafts) == 1)
        hints += _in_rows(draft, own)
        if own and not any(x.is_survivor for each in own for x in each.lives):
            hints += _in_columns(draft, own)
            hints += () if is_marked else _in_sentences(draft, own)
    if hints:
        question = (
            f"{capitalised(hints[0].source)} suggests that some specimens have not failed, but all "
            "would count as failed. Which are the survivors?"
        )
        tied = [replace(each, listed=each.tied or each.listed) for each in hints]
        cells = dict.fromkeys([*_listed_choice(hints), *_listed_choice(tied)])
        choices = [*cells, *_unlisted_choice(hints), *hints[0].roles]
        choices.append(Choice.of("None: all have failed", "survivors", NONE))
        draft = hints[0].draft
        draft.problems.append(AmbiguityError(draft.sheet.note(question), *choices))


def check_named_cells(drafts: Sequence[Draft]) -> None:
    """Refuse a cell that the user named as a survivor's, if it is not read as a life."""
    if not drafts or not (said := drafts[0].options.survivors):
        return
    lives = {
        (draft.sheet.name, *_place(draft, life))
        for draft in drafts
        for each in (listed_sets(draft) if draft.lists_lives else ())
        for life in each.lives
    }
    sheets = list({each.sheet.name: each.sheet for each in drafts[0].context.drafts}.values())
    for name, index, number in named_cells(sheets, said):
        if (name, index, number) not in lives:
            cell = cell_ranges("", [(index, number)])
            drafts[0].problems.append(DataError(f"There is no survivor's time in {cell}."))
            return


def speaks_of_survival(text: str) -> bool:
    """Return whether a remark says that a specimen has not failed."""
    words = set(vocabulary.words(text))
    concepts = vocabulary.concepts(text)
    is_said = concepts & {"censored", "ongoing"} or {"censor", "survivor", "survivors"} & words
    return bool(is_said) or (len(text) > 3 and "passed" in vocabulary.mark_meanings(text))


def heads_survivors(text: str) -> bool:
    """Return whether a heading says nothing but that the specimens below it have not failed."""
    concepts = vocabulary.concepts(text) - {"filler", "specimens", "temperature", "ageing"}
    is_counted = any(each.unit is None for each in quantities_in(text))
    is_plain = concepts <= _OF_SURVIVAL and not is_counted and not vocabulary.unknown_words(text)
    return is_plain and bool(concepts or speaks_of_survival(text))


def _has_no_fates(draft: Draft) -> bool:
    has_fates = draft.has_any(Role.STATUS, Role.CENSORED_TIME, Role.UPPER_TIME)
    is_signed = any(each.marks for each in draft.with_role(Role.TIME, Role.CYCLE, Role.SPECIMEN))
    is_sized = any(each.role == Role.SPECIMENS and each.temperature_c for each in draft.titles)
    is_whole = draft.lists_lives and not draft.is_export and not missing_role(draft.parts)
    return is_whole and not (has_fates or is_signed or is_sized)


def _under_headings(draft: Draft, sets: Sequence[ListedSet], *, is_alone: bool) -> Iterator[_Hint]:
    """Yield the lives under a subheading, a title or a sheet's name such as "Still running"."""
    lives = [x for each in sets for x in each.lives if not x.is_survivor]
    titles = [(0, [draft.sheet.name]), *((0, cells) for _, cells in draft.segment.above)]
    remarks = sorted(draft.remarks[:50])
    for number, cells in (*([] if is_alone else titles), *remarks):
        text = " ".join(filled(cells))
        end = next((n for n, _ in remarks if n > number), draft.segment.body[-1][0] + 1)
        if heads_survivors(text) and (below := [x for x in lives if number < x.row < end]):
            yield _Hint(draft, f"“{text[:40]}”", below)


def _in_rows(draft: Draft, sets: Sequence[ListedSet]) -> Iterator[_Hint]:
    """Yield the rows that count each set's failures or survivors."""
    if any(len({x.column for x in each.lives}) > 1 for each in sets):
        return
    for row in [x for x in draft.rows.values() if x.role == Role.IGNORE and x.name][:50]:
        cells = draft.segment.cells_in(row.number)
        texts = [text_of(cell_at(cells, each.lives[0].column)) for each in sets]
        if len({each.lives[0].column for each in sets}) < len(sets) or not any(texts):
            continue
        counted = [
            (s, n) for s, text in zip(sets, texts, strict=True) if (n := _count(row, s, text))
        ]
        if counted := [(s, n) for s, n in counted if not any(x.is_survivor for x in s.lives)]:
            listed = [x for each, n in counted if n <= len(each.lives) for x in each.lives[-n:]]
            is_of_failures = "failed" in vocabulary.concepts(row.name) and "/" not in "".join(texts)
            yield _Hint(draft, draft.label(row), listed, unlisted=[] if is_of_failures else counted)


def _count(row: LabelledRow, listed: ListedSet, text: str) -> int:
    """Return the number of survivors that a row's cell gives a set."""
    concepts = vocabulary.concepts(row.name)
    number, size = rough_number(text), len(listed.lives)
    if share := _SHARE.fullmatch(text):
        number, size = float(share[1]), int(share[2])
    if number is None or not number.is_integer() or not 0 <= number <= 500:
        return 0
    if concepts & {"summary", "cycle", "time", "life", "temperature", "equipment"}:
        return 0
    if concepts & {*_OF_SURVIVAL, "status"}:
        return int(number)
    if "failed" in concepts:
        return max(size - int(number), 0)
    # Under any other label, it takes a tie of just that many longest lives.
    tied = len(listed.longest)
    is_unknown = vocabulary.unknown_words(row.name) and listed.lives[0].size > size
    return tied if is_unknown and 1 < tied < size and number in {tied, size - tied} else 0


def _in_columns(draft: Draft, sets: Sequence[ListedSet]) -> Iterator[_Hint]:
    """Yield the columns whose remarks, or whose empty cells, stand beside the longest lives."""
    lives = {x.row: x for each in sets for x in each.lives}
    longest = {x.row for each in sets for x in each.longest}
    for column in draft.with_role(None, Role.NOTE, Role.LOCATION, Role.IGNORE):
        if column.stated and not column.remembered:
            continue
        rows = defaultdict(set)
        for (number, _), text in zip(draft.data, draft.texts(column), strict=True):
            rows["" if text in BLANKS else text].add(number)
        texts = [x for x in list(rows)[:_MOST_TEXTS] if speaks_of_survival(x)]
        if not (texts or column.stated or draft.is_grouped):
            texts = [x for x, at in rows.items() if len(rows) > 1 and at <= longest]
            texts = [x for x in texts if _is_telling(draft, column, x, len(rows[x]))]
        if texts and draft.is_grouped:
            listed = [x for each in sets for x in each.longest if x.row in rows[texts[0]]]
            listed = [x for x in listed if x.size == max(each.size for each in listed)]
        else:
            listed = [lives[n] for text in texts for n in rows[text] if n in lives]
        if texts:
            said = f"“{texts[0][:40]}”" if texts[0] else "an empty cell"
            roles = roles_that_fit(draft, column) if column.role is None else [Role.STATUS]
            roles = [] if column.role == Role.IGNORE or draft.is_grouped else roles
            choices = [draft.choice([column], each) for each in roles]
            yield _Hint(draft, f"{said} in {draft.label(column)}", listed, roles=choices)


def _is_telling(draft: Draft, column: Column, text: str, times: int) -> bool:
    """Return whether a cell that is only beside the longest lives can hardly be so by chance."""
    if text:
        is_known = vocabulary.known_words(text) and not vocabulary.unknown_words(text)
        return times > 1 and column.role != Role.IGNORE and not (is_plain(text) or is_known)
    return times > 1 or "failed" in vocabulary.concepts(column.name)


def _in_sentences(draft: Draft, sets: Sequence[ListedSet]) -> Iterator[_Hint]:
    """Yield the titles and remarks such as "8 of 11 failed" and "3 pairs still running"."""
    left_out = {number for number, row in draft.rows.items() if row.role == Role.IGNORE}
    lines = [*draft.segment.above, *(x for x in draft.segment.body if x[0] in left_out)][:80]
    # A comma may have split a sentence. Plain numbers beside a label are counts for each set.
    sentences = (
        filled(cells)
        for number, cells in lines
        if number not in left_out or not any(map(is_plain, cells))
    )
    for text in map(" ".join, sentences):
        degrees = {each.size for each in quantities_in(text) if each.has_degree_sign}
        named = [each for each in sets if each.level in degrees] or sets
        if (count := _survivors_in(text)) is None:
            continue
        lives = sorted(x for each in named for x in each.lives)
        tied = [each for each in lives if each.size == lives[-1].size]
        listed = lives[-count:] if 0 < count < len(lives) else tied
        yield _Hint(draft, f"“{text[:60]}”", listed, tied, [(named[0], count)] if count else [])


def _survivors_in(text: str) -> int | None:
    """Return the number of survivors that a sentence speaks of, which is 0 if it gives none."""
    concepts = vocabulary.concepts(text)
    is_of_survival = speaks_of_survival(text) or "remaining" in concepts
    numbers = [x.digits for x in quantities_in(text) if x.unit is None and x.digits.isdecimal()]
    shares = [(int(a), int(b)) for a, b in _SHARE.findall(text) if int(a) <= int(b)]
    # More numbers than a share has are more likely those of the specimens.
    if shares and (len(numbers) < 3 if is_of_survival else "failed" in concepts):
        part, whole = shares[0]
        return (part if is_of_survival else whole - part) or None
    is_denied = _DENIAL.search(text) or "0" in numbers
    if is_denied or not speaks_of_survival(text) or not quantities_in(text):
        return None
    return int(numbers[0]) if len(numbers) == 1 and len(numbers[0]) < 3 else 0


def _place(draft: Draft, life: Listed) -> tuple[int, int]:
    """Return the index of a life's column and the number of its row, as the sheet has them."""
    return (life.row - 1, life.column + 1) if draft.segment.across else (life.column, life.row)


def _listed_choice(hints: Sequence[_Hint]) -> Iterator[Choice]:
    cells = defaultdict(set)
    for hint in hints:
        for life in hint.listed:
            cells[hint.draft.sheet.name].add(_place(hint.draft, life))
    is_alone = len({each.sheet.name for each in hints[0].draft.context.drafts}) == 1
    ranges = ", ".join(cell_ranges("" if is_alone else name, x) for name, x in cells.items())
    if 0 < len(ranges) <= MAX_LENGTH:
        shown = ranges if len(ranges) < 60 else f"{ranges[:57].rpartition(',')[0]} and others"
        yield Choice.of(f"Those in {shown}", "survivors", ranges)


def _unlisted_choice(hints: Sequence[_Hint]) -> Iterator[Choice]:
    more = {
        f"{hint.draft.number}:{Role.SPECIMENS}@{each.level:g}={len(each.lives) + count}": count
        for hint in hints
        for each, count in hint.unlisted
        if each.level and not hint.draft.has_any(Role.COUNT, Role.VOLTAGE)
    }
    if more:
        yield Choice.of(f"{sum(more.values())} more, whose times are not listed", "given", *more)
