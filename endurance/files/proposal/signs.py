"""The signs and remarks after a life or a specimen's name, as in "7392*" or "P9 (running)"."""

from typing import cast

from endurance.files import vocabulary
from endurance.files.cells import split_sign
from endurance.files.layout import Column, Meaning
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.marks import MEANINGS
from endurance.files.questions import Choice
from endurance.files.roles import Role

_FATES = ("passed", "withdrawn", "failed")
_MOST_SIGNS = 6


def settle_signs(draft: Draft) -> None:
    """Give each sign in a table of lives its meaning, or ask for it."""
    if not draft.lists_lives or draft.is_export:
        return
    # A name that a whole row shares does not say which of its lives is meant.
    names = [] if draft.is_grouped or draft.has(Role.STATUS) else draft.with_role(Role.SPECIMEN)
    lives = draft.with_role(Role.CYCLE if draft.lists_cycles else Role.TIME)
    for column in (*lives, *names):
        split = [split_sign(text) for text in draft.distinct(column)]
        signs = dict.fromkeys(sign for _, sign in split if sign)
        # What every cell has sets none apart: it is part of the names, or an unknown unit.
        if len(signs) <= _MOST_SIGNS and not all(sign for _, sign in split):
            known = {vocabulary.mark_key(x): _meaning(draft, column, x) for x in signs}
            draft.change(column, marks=column.marks | {k: x for k, x in known.items() if x})


def _meaning(draft: Draft, column: Column, sign: str) -> Meaning | None:
    key = vocabulary.mark_key(sign)
    # One letter may be a footnote's.
    known = vocabulary.mark_meanings(sign) & {*_FATES} if len(sign) > 1 else ()
    if meaning := draft.said.marks.get(key) or min(known, default=None):
        return cast(Meaning, meaning)
    example = next(text for text in draft.distinct(column) if split_sign(text)[1] == sign)
    draft.ask(
        f"{draft.label(column)} has “{example[:60]}”. What does “{sign}” say of that specimen?",
        *(Choice.of(MEANINGS[each], "mark", f"{key}={each}") for each in _FATES),
    )
    return None
