"""Which mark is the decimal one, where a number such as 1,176 does not show it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from endurance.files.cells import AMBIGUOUS_NUMBER
from endurance.files.proposal.draft import Draft
from endurance.files.questions import Choice
from endurance.files.roles import UNITS, Role

DecimalMark = Literal[".", ","]

DECIMAL_CHOICES = (
    Choice.of("The decimal mark is a point: 1,176.5", "decimal", "point"),
    Choice.of("The decimal mark is a comma: 1.176,5", "decimal", "comma"),
)

_NUMERIC = {*UNITS, Role.VALUE, "room_temperature_c", "oven_temperature_c", "next_cycle_h"}
_DIGITS = re.compile(r"(?:^[.,])?\d(?:[\d.,'’\s]*\d)?(?:[eE][+-]?\d+)?")


def settle_decimal_marks(drafts: Sequence[Draft]) -> None:
    """Give each part the decimal mark that it or the file shows, and ask if one is needed."""
    found = [
        (draft, part, draft.distinct(part))
        for draft in drafts
        for part in draft.parts
        if part.role in _NUMERIC
    ]
    shown = [decimal_marks(texts) for _, _, texts in found]
    in_file = set[DecimalMark]().union(*shown)
    commas = any("," in text for _, _, texts in found for text in texts)
    # Between commas, a file without any in its numbers is written with points.
    if not commas and any(each.sheet.delimiter == "," for each in drafts):
        in_file.add(".")
    for (draft, part, texts), own in zip(found, shown, strict=True):
        marks = own or in_file
        stated = draft.said.own.decimal or (None if len(marks) == 1 else draft.options.decimal)
        if stated or len(marks) == 1:
            draft.change(
                part, decimal=("," if stated == "comma" else ".") if stated else min(marks)
            )
        elif question := decimal_question(texts):
            draft.ask(f"In {draft.label(part)}, {question}", *DECIMAL_CHOICES)


def decimal_marks(texts: Iterable[str]) -> set[DecimalMark]:
    """Return the decimal marks that some cells show. "1,176" shows none."""
    shown = set[DecimalMark]()
    for digits in _marked_digits(texts):
        marks = re.findall(r"[.,]", digits)
        if marks and not AMBIGUOUS_NUMBER.fullmatch(digits):
            # A mark that comes twice groups thousands, so the other is the decimal one.
            shown.add("." if (marks[-1] == ".") == (marks.count(marks[-1]) == 1) else ",")
    return shown


def decimal_question(texts: Iterable[str]) -> str:
    """Return the question about the first number that depends on the decimal mark, if one does."""
    for digits in _marked_digits(texts):
        if ambiguous := AMBIGUOUS_NUMBER.fullmatch(digits):
            whole, fraction = digits.split(ambiguous[1])
            return f"is “{digits}” {whole}{fraction}, or a little over {whole}?"
    return ""


def _marked_digits(texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        if ("." in text or "," in text) and (found := _DIGITS.search(text[:100])):
            yield found[0]
