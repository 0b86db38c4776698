"""A log's layout while it is being worked out, and the questions that it raises."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from endurance.errors import DataError
from endurance.files.layout import Block, Column, DateOrder, column_name
from endurance.files.oven_log.head import head_of
from endurance.files.proposal.shapes import filled, is_wordy, rough_number
from endurance.files.proposal.statements import Statements
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.roles import Role, label_of
from endurance.files.sheets import MAX_ROWS, Line, Sheet, cell_at, column_letter, text_of
from endurance.wording import capitalised

TIMED = (Role.DATE, Role.DATE_PART, Role.CLOCK, Role.ELAPSED)
_FOOTER_ROWS = 20


class LogDraft:
    """One sheet of a log. It is judged by its first rows, as the rest may be a year long."""

    def __init__(self, sheet: Sheet, said: Statements) -> None:
        self.sheet = sheet
        self.said = said
        self.options = said.options
        self.head = head_of(sheet, said)
        self.preamble = [" ".join(filled(cells)) for _, cells in self.head.preamble]
        self._rows = self.head.rows
        self.problems: list[DataError] = []
        self.notes: list[str] = []
        self.dates: DateOrder | None = None
        self.offset: str | None = None
        self.start: str | None = None
        self.columns = self._columns()

    def _columns(self) -> list[Column]:
        names = self.head.names
        indexes = {n for _, cells in self.head.rows for n, cell in enumerate(cells) if cell != ""}
        indexes |= {n for n, name in enumerate(names) if name}
        letters = {column_letter(n) for n in indexes}
        header_row = self.head.header[0][0] if self.head.header else 0
        columns = []
        for index in sorted(indexes) if self.head.rows else ():
            column = Column(index=index, name=text_of(cell_at(names, index)))
            if stated := self.said.column(self.sheet.name, header_row, column, letters):
                role = Role.CLOCK if stated.role == Role.TIME else stated.role
                column = replace(column, role=role, unit=stated.unit, stated=True)
            columns.append(column)
        return columns

    @property
    def first_row(self) -> int:
        """The number of the first row of readings."""
        return self.head.rows[0][0] if self.head.rows else 1

    def has(self, role: str) -> bool:
        """Return whether a column has this role."""
        return bool(self.with_role(role))

    def with_role(self, *roles: str | None) -> list[Column]:
        """Return the columns that have one of these roles."""
        return [each for each in self.columns if each.role in roles]

    def open_columns(self, *roles: str | None) -> list[Column]:
        """Return the columns with one of these roles that the user has not settled."""
        return [each for each in self.with_role(*roles) if not each.stated]

    def change(self, column: Column, **values: Any) -> None:
        """Change a column."""
        self.columns = [
            replace(x, **values) if x.index == column.index else x for x in self.columns
        ]

    def all_rows(self) -> Iterator[Line]:
        """Yield every row below the header, reading the whole sheet once more."""
        return (line for line in self.sheet.lines() if line[0] >= self.first_row)

    @cached_property
    def footer(self) -> list[str]:
        """The lines of words among the sheet's last rows."""
        last = (filled(cells) for _, cells in deque(self.all_rows(), maxlen=_FOOTER_ROWS))
        return [" ".join(texts) for texts in last if is_wordy(texts[0])]

    def add_samples(self, lines: Sequence[Line]) -> None:
        """Judge the log by some later rows as well."""
        self._rows = [*self._rows, *lines]

    def texts(self, column: Column) -> list[str]:
        """Return a column's cell in each of the rows by which the log is judged."""
        return [text_of(cell_at(cells, column.index)) for _, cells in self._rows]

    def numbers(self, column: Column) -> list[float]:
        """Return the numbers among a column's first cells."""
        return [x for text in self.texts(column) if (x := rough_number(text)) is not None]

    def label(self, column: Column) -> str:
        """Return a column as a message names it, such as "column B (Oven)"."""
        return column_name(column, across=False)

    def choice(self, columns: Sequence[Column], role: str, label: str = "") -> Choice:
        """Return the answer that gives some columns a role."""
        name, _, unit = role.partition(":")
        values = (f"{each.letter}={role}" for each in columns)
        return Choice.of(label or label_of(name, unit), "column", *values)

    def ask(self, question: str, *choices: Choice) -> None:
        """Record a question or, without any choices, a refusal."""
        text = self.sheet.note(capitalised(question))
        self.problems.append(AmbiguityError(text, *choices) if choices else DataError(text))

    @property
    def is_log(self) -> bool:
        """Whether the sheet has times and temperatures."""
        return self.has(Role.TEMPERATURE) and bool(self.with_role(*TIMED))

    def block(self) -> Block:
        """Return the layout as it now stands. A log's rows go on to the end of its sheet."""
        return Block(
            sheet=self.sheet.name,
            header_rows=tuple(number for number, _ in self.head.header),
            first_row=self.first_row,
            last_row=2 * MAX_ROWS,
            columns=tuple(self.columns),
            used=self.is_log,
            dates=self.dates,
            offset=self.offset,
            start=self.start,
        )
