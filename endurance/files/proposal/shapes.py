"""What a cell or a row looks like, before anything says what it means."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from endurance.errors import DataError
from endurance.files.cells import BLANKS, QUANTITY, SURVIVED, parse_quantity
from endurance.files.layout import Part
from endurance.files.roles import Role
from endurance.files.sheets import Cell, Line, text_of

_NUMBER_START = re.compile(r"[>＞≥≧=+−\s-]*[.,]?\d|P(\d+D)?T\d+H")
_PLAIN_NUMBER = re.compile(
    r"[>＞≥≧=+−\s-]*[.,]?\d(?:[\d\s.,:'’/+Z-]|T(?=\d))*([eE][+-]?\d+)?|P\w*T\d+H\w*"
)
_LIST = re.compile(r"\d{1,3}([\s,;/+&、#]+\d{1,3})+")
_LETTER = re.compile(r"[^\W\d_]")
_ANY_TIME = {mark: Part(role=Role.TIME, decimal=mark) for mark in (".", ",")}


def filled(cells: Iterable[Cell]) -> list[str]:
    """Return the texts of the cells that are not empty."""
    return [text_of(cell) for cell in cells if cell != ""]


def texts_of(line: Line) -> list[str]:
    """Return a row's cells as text."""
    return [text_of(cell) for cell in line[1]]


def starts_with_number(cell: Cell) -> bool:
    """Return whether a cell is a number, with or without a unit or other words after it."""
    return isinstance(cell, float) or bool(_NUMBER_START.match(cell))


def is_plain(cell: Cell) -> bool:
    """Return whether a cell is a number, a date or a time, and nothing else."""
    return isinstance(cell, float) or bool(_PLAIN_NUMBER.fullmatch(cell[:100]))


def is_wordy(cell: Cell) -> bool:
    """Return whether a cell begins with a word or a sign, and has a letter in it."""
    return (
        cell not in BLANKS and not starts_with_number(cell) and bool(_LETTER.search(text_of(cell)))
    )


def shape_of(cells: Sequence[Cell]) -> str:
    """Return a row as a letter a cell: 9 for a number, a for other text, and a space if empty."""
    return "".join(
        " " if x == "" else "9" if starts_with_number(x) else "a" for x in cells
    ).rstrip()


def without_digits(text: str) -> str:
    """Return a text in lower case with # for each number, by which its like is recognised."""
    return re.sub(r"\d+(?:[.,]\d+)*", "#", " ".join(text.lower().split()))


def name_shape(name: str) -> str:
    """Return what the names of one series share: "pair #" for "Pair 3", and "a" for any letter."""
    if re.search(r"\d", name):
        return without_digits(name)
    return "a" if len(name) < 3 and name.isascii() else "word"


def rough_number(text: str, decimal: str = ".") -> float | None:
    """Return a cell's number without its unit, near enough to judge the column by."""
    if text in BLANKS:
        return None
    survived = SURVIVED.fullmatch(text)
    try:
        return parse_quantity(survived[1] or survived[2] if survived else text, _ANY_TIME[decimal])[
            0
        ]
    except DataError:
        return None


def is_numbering(texts: Sequence[str]) -> bool:
    """Return whether the cells count upwards, perhaps starting again or going on after a jump."""
    whole = [int(each) for each in texts if each.isdecimal() and len(each) < 18]
    steps = [b == a + 1 or (b == 1 and a != 1) for a, b in pairwise(whole)]
    return len(whole) == len(texts) and (
        all(steps) or (len(steps) > 9 and sum(steps) > 0.8 * len(steps))
    )


def varies_as_number(texts: Sequence[str]) -> bool:
    """Return whether the cells are differing plain numbers that do not just number the rows."""
    values = set(texts) - BLANKS
    if len(values) < 2 or not all((m := QUANTITY.fullmatch(x)) and not m[2] for x in values):
        return False
    return not is_numbering([text for text in texts if text not in BLANKS])


def is_list(text: str) -> bool:
    """Return whether a cell lists several positions, as "2 9" does."""
    return bool(_LIST.fullmatch(text[:300])) and not re.fullmatch(r"\d+(,0+| \d{3})", text)
