from dataclasses import dataclass

from endurance import limits
from endurance.lives import Life


@dataclass(frozen=True, kw_only=True)
class Level:
    """Specimens held at one voltage, or one field."""

    voltage: float
    lives: tuple[Life, ...]

    def __post_init__(self) -> None:
        limits.VOLTAGE.check(self.voltage)


@dataclass(frozen=True, kw_only=True)
class Step:
    voltage: float
    hours: float


@dataclass(frozen=True, kw_only=True)
class SteppedGroup:
    """Each specimen's steps, the last of which ended in its puncture."""

    specimens: tuple[tuple[Step, ...], ...]
