"""The errors that the calculations and the reading of files raise."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One thing that is wrong with the data, in two wordings."""

    cause: str
    """Whole sentences that name no command-line flag, for pages and the API."""
    message: str
    """The wording for the command line, with any advice on its flags."""

    @classmethod
    def with_advice(cls, cause: str, advice: str) -> Self:
        """Return a problem whose advice on flags is a further sentence."""
        return cls(cause=cause, message=f"{cause} {advice}")

    @classmethod
    def with_clause(cls, statement: str, advice: str) -> Self:
        """Return a problem whose advice on flags ends its sentence. Neither has a full stop."""
        return cls(cause=f"{statement}.", message=f"{statement}, {advice}.")


class DataError(ValueError):
    """The data cannot be used.

    `problems` has a message for each thing that is wrong, for the person who supplied the data.
    `causes` says the same without naming command-line flags, and `details` holds both wordings.
    `code` is a stable key, on the errors that a caller needs to tell apart.
    """

    def __init__(self, *problems: str | Problem, code: str | None = None) -> None:
        self.details = tuple(
            each if isinstance(each, Problem) else Problem(cause=each, message=each)
            for each in problems
        )
        self.problems = tuple(each.message for each in self.details)
        self.causes = tuple(each.cause for each in self.details)
        self.code = code
        super().__init__("\n".join(self.problems))


class NoResultError(ArithmeticError):
    """The data is sound, but a figure cannot be had from it. Users read the message."""
