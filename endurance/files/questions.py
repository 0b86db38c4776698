"""The questions that a file raises, each with the answers that would settle it."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

from endurance.errors import DataError, Problem
from endurance.files.layout import DateOrder
from endurance.files.timestamps import parse_date
from endurance.wording import capitalised


@dataclass(frozen=True)
class Choice:
    """One answer: an option of `ReadOptions` with its value, or with several as NAME=VALUE."""

    label: str
    option: str
    values: tuple[str, ...]

    @classmethod
    def of(cls, label: str, option: str, *values: str) -> "Choice":
        """Return a choice whose values are given one by one."""
        return cls(label, option, values)

    @property
    def flags(self) -> str:
        """The answer as the command line takes it."""
        flag = f"--{self.option.replace('_', '-')}"
        quote = repr if self.option == "sheet" else shlex.quote
        return " ".join(f"{flag} {quote(each)}" for each in self.values)


class AmbiguityError(DataError):
    """The file can be read in more than one way, and each of `choices` settles which."""

    def __init__(self, question: str, *choices: Choice, otherwise: str = "") -> None:
        answers = " or ".join(f"{each.flags} ({each.label})" for each in choices)
        advice = f"Say which with {answers}. {otherwise}".strip()
        question = _printable(question)
        super().__init__(Problem.with_advice(question, _printable(advice)))
        self.question = question
        self.choices = choices
        self.option = choices[0].option


def _printable(text: str) -> str:
    # A cell's control characters must not reach a terminal.
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def date_question(day: str, orders: Sequence[DateOrder]) -> AmbiguityError:
    """Return the question of the order within dates, with what each answer makes of one."""
    choices = (
        Choice.of(f"{capitalised(each.replace('-', ' '))}: {parse_date(day, each)}", "dates", each)
        for each in orders
    )
    return AmbiguityError(
        f"In “{day[:40]}”, does the day, the month or the year come first?", *choices
    )
