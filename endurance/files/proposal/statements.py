"""What the user has said of a file, in options or through a layout saved from another file."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast, get_args

from endurance.errors import DataError
from endurance.files import units, vocabulary
from endurance.files.layout import Block, Column, Layout, Meaning, Part
from endurance.files.options import CHOICES, ReadOptions
from endurance.files.proposal.shapes import filled, is_wordy, without_digits
from endurance.files.roles import ROW_ONLY, Role, parse_role
from endurance.files.sheets import Line, column_letter

EMPTY_MARK = "(empty)"
# Whether hidden rows count is a question for each file anew.
_CARRIED = tuple(name for name in CHOICES if name != "hidden_rows")


class Stated(NamedTuple):
    """A role that the user gave, now or for an earlier file."""

    role: str
    unit: str | None
    remembered: bool


class Statements:
    """The options, looked up by the parts that they name.

    A part may be named by its text, with or without # for its numbers, or by its place, with or
    without its sheet: `Hours`, `B`, `B2`, `B:M` and `Results!B` name columns, and `Mean`, `14`,
    `D14` and `Results!14` rows.
    """

    def __init__(self, options: ReadOptions) -> None:
        for name, allowed in CHOICES.items():
            if getattr(options, name) not in (None, *allowed):
                raise DataError(f"The option {name} is one of: {', '.join(allowed)}.")
        self.own = options
        self.carried = _carried_options(options.layout or Layout())
        usual = {x: getattr(options, x) or getattr(self.carried, x) for x in _CARRIED}
        self.options = replace(options, **usual)
        self.marks = _meanings({**self.carried.mark, **options.mark})
        self._roles = {
            option: [
                _parsed(getattr(each, option), remembered=each is self.carried)
                for each in (options, self.carried)
            ]
            for option in ("column", "row", "heading")
        }
        self._unmatched = {(x, key) for x, (own, _) in self._roles.items() for key in own}
        self._unmatched |= {("block", _key(key)) for key in options.block}
        if set(options.block.values()) - {"read", "ignore"}:
            raise DataError("A block is given as 1=read or 1=ignore.")

    def column(
        self, sheet: str, header_row: int, column: Column, letters: set[str]
    ) -> Stated | None:
        """Return what was said of a column. `letters` are those of its block's columns."""
        places = [f"{column.letter}{header_row}", column.letter]
        places += (key for key in self._roles["column"][0] if _spans(key, column.index))
        # In "C=time", C is a column's letter before it is another column's name.
        names = [] if column.name.upper() in letters - {column.letter} else [column.name]
        found = self._find("column", sheet, places, names)
        if found and found.role in ROW_ONLY:
            raise DataError(f"A column cannot have the role {found.role}.")
        return found

    def row(self, sheet: str, line: Line, first_column: int = 0) -> Stated | None:
        """Return what was said of a row."""
        if not any(self._roles["row"]):
            return None
        places = [f"{column_letter(first_column)}{line[0]}", str(line[0])]
        return self._find("row", sheet, places, [x for x in filled(line[1])[:1] if is_wordy(x)])

    def heading(self, pattern: str) -> Stated | None:
        """Return what was said of a number in a title."""
        return self._find("heading", "", [], [pattern])

    def block(self, number: int) -> str | None:
        """Return whether the user said to read or to ignore a block."""
        self._unmatched.discard(("block", str(number)))
        return self.own.block.get(str(number))

    def unmatched(self) -> DataError | None:
        """Return an error if an option names a part that the file does not have."""
        if not self._unmatched or self.own.lenient:
            return None
        option, key = min(self._unmatched)
        typed = next(each for each in getattr(self.own, option) if _key(each) == key)
        return DataError(f"There is no {option} “{typed[:40]}”.")

    def as_layout(self, blocks: Sequence[Block], **values: Any) -> Layout:
        """Return a layout of these blocks, with what was said of the whole file."""
        said = {name: getattr(self.options, name) for name in _CARRIED}
        return Layout(
            blocks=tuple(blocks),
            hidden_rows=cast(Any, self.options.hidden_rows),
            cell_formats=cast(Any, self.options.cell_formats),
            survivors=self.options.survivors or "",
            answers={name: value for name, value in said.items() if value},
            marks=self.marks,
            **values,
        )

    def _find(self, option: str, sheet: str, places: list[str], names: list[str]) -> Stated | None:
        texts = [x for name in names if name for x in (name, without_digits(name))]
        keys = [_key(x) for x in (*(f"{sheet}!{each}" for each in places), *places, *texts)]
        self._unmatched -= {(option, key) for key in keys}
        return next((x[key] for x in self._roles[option] for key in keys if key in x), None)


def _key(text: str) -> str:
    return " ".join(text.lower().split())


def _parsed(choices: Mapping[str, str], *, remembered: bool) -> dict[str, Stated]:
    return {_key(name): Stated(*parse_role(x), remembered) for name, x in choices.items()}


def _spans(key: str, index: int) -> bool:
    if not (ends := re.fullmatch(r"([a-z]{1,3}):([a-z]{1,3})", key)):
        return False
    letter = column_letter(index).lower()
    return (len(ends[1]), ends[1]) <= (len(letter), letter) <= (len(ends[2]), ends[2])


def _meanings(marks: Mapping[str, str]) -> dict[str, Meaning]:
    found = {}
    for mark, meaning in marks.items():
        meaning = "passed" if meaning == "censored" else meaning
        if meaning not in get_args(Meaning):
            raise DataError(f"A mark means one of: {', '.join(get_args(Meaning))}.")
        found["" if mark == EMPTY_MARK else vocabulary.mark_key(mark)] = cast(Meaning, meaning)
    return found


def _carried_options(layout: Layout) -> ReadOptions:
    """Return what a layout's user said that holds for any file with its headers and labels."""
    answers: dict[str, Any] = {
        name: value
        for name, value in layout.answers.items()
        if name in _CARRIED and value in CHOICES[name]
    }
    roles: dict[str, dict[str, str]] = defaultdict(dict)
    for block in layout.blocks:
        for column in (each for each in block.columns if each.stated):
            choice = _choice(column)
            if column.unit in units.TIME and not units.unit_in(column.name, units.TIME):
                # The next file's title may name another unit, which must not pass unnoticed.
                choice = choice.partition(":")[0]
                answers.setdefault("time_unit", column.unit)
            roles["column"][_lasting_name(column, block)] = choice
        roles["row"] |= {
            without_digits(each.name) if each.number in block.header_rows else each.name: _choice(
                each
            )
            for each in block.rows
            if each.stated and is_wordy(each.name)
        }
        roles["heading"] |= {x.name: _choice(x) for x in block.titles if x.stated and x.name}
    return ReadOptions.among(
        {"mark": layout.marks, "channel": _channel_name(layout), **answers, **roles}
    )


def _channel_name(layout: Layout) -> str | None:
    """Return the oven's channel by its header, since its column may be another in the next file."""
    for block in layout.blocks:
        names = [each.name for each in block.columns]
        for column in block.columns:
            if column.letter == layout.channel and column.role == Role.TEMPERATURE:
                return (
                    column.name if column.name and names.count(column.name) == 1 else column.letter
                )
    return layout.channel


def _choice(part: Part) -> str:
    return f"{part.role or 'ignore'}:{part.unit or ''}"


def _lasting_name(column: Column, block: Block) -> str:
    """Return the widest name for a column that no column of another role shares."""
    for spelled in (without_digits, _key):
        alike = {x.role for x in block.columns if spelled(x.name) == spelled(column.name)}
        if column.name and len(alike) == 1:
            return spelled(column.name)
    return column.letter
