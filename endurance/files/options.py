"""What a file cannot always say for itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from endurance.errors import DataError


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each is also an option of `labapp evaluate`, and a field of the upload page."""

    sheet: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    """From a column's name or letter to its role, with a unit if need be: `time:min`."""
    decimal: str | None = None
    """`point` or `comma`."""
    status_one: str | None = None
    """What 1 means in a column of 0 and 1: `failed` or `censored`."""
    cycle_hours: str | None = None
    """Whether a cycle's hours are `each` cycle's own, or the `total` so far."""
    time_unit: str | None = None
    """Of times whose column names none."""
    dates: str | None = None
    """`day-first` or `month-first`."""


class AmbiguityError(DataError):
    """The file can be read in two ways, and `option` settles which."""

    def __init__(self, question: str, option: str, *answers: str) -> None:
        flag = f"--{option.replace('_', '-')}"
        super().__init__(
            f"{question} Say which with {' or '.join(f'{flag} {each}' for each in answers)}."
        )
        self.question, self.option = question, option
