"""What was observed under voltage. A voltage is in kV, or is a field in kV/mm."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from endurance import limits
from endurance.errors import DataError
from endurance.lives import Life, reinstated
from endurance.wording import number


@dataclass(frozen=True, kw_only=True)
class MeasuredVoltage:
    """A voltage that was measured during a test, beside the one that was wanted."""

    voltage: float
    wanted: float
    brief: bool = False
    """True for a short swing, and false for a voltage that was held."""


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """The test conditions that a fixed level and a group at rising steps both have."""

    frequency_hz: float | None = None
    temperature_c: float | None = None
    measured: tuple[MeasuredVoltage, ...] = ()
    id: int | None = None
    exclusion_reason: str = ""
    withdrawal_reason: str = ""
    """The reasons why specimens of the set were withdrawn."""

    def __post_init__(self) -> None:
        if self.frequency_hz is not None:
            limits.FREQUENCY.check(self.frequency_hz)


@dataclass(frozen=True, kw_only=True)
class Level(Exposure):
    """Specimens held at one voltage."""

    voltage: float
    lives: tuple[Life, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        limits.VOLTAGE.check(self.voltage)

    @property
    def counted(self) -> list[Life]:
        """The lives of all but the withdrawn specimens."""
        return [life for life in self.lives if not life.withdrawn]

    def withdrawals(self, *, with_result: bool) -> int:
        """Count the specimens that were withdrawn after they had failed, or else before."""
        return sum(life.is_withdrawn(with_result=with_result) for life in self.lives)

    def reinstated(self, *, with_result: bool) -> Self:
        """Return the level as it would be if those specimens had not been withdrawn."""
        return replace(self, lives=reinstated(self.lives, with_result=with_result))


@dataclass(frozen=True, kw_only=True)
class Step:
    """One voltage, in kV or kV/mm, and the hours for which it is held."""

    voltage: float
    hours: float

    def __post_init__(self) -> None:
        limits.VOLTAGE.check(self.voltage)
        limits.READING_HOURS.check(self.hours)


@dataclass(frozen=True, kw_only=True)
class SteppedLife:
    """A specimen's steps. If it failed, it did so at the end of the last."""

    steps: tuple[Step, ...]
    failed: bool = True
    withdrawn: bool = False
    position: int | None = None
    location: str = ""

    def __post_init__(self) -> None:
        check_rising(self.steps)
        if self.failed:
            limits.LIFE_HOURS.check(self.steps[-1].hours)


@dataclass(frozen=True, kw_only=True)
class SteppedGroup(Exposure):
    """Specimens that went up the same steps."""

    lives: tuple[SteppedLife, ...]

    @property
    def voltage(self) -> float:
        """The voltage of the group's first step."""
        return min(life.steps[0].voltage for life in self.lives)

    @property
    def counted(self) -> list[SteppedLife]:
        """The lives of all but the withdrawn specimens."""
        return [life for life in self.lives if not life.withdrawn]

    def withdrawals(self, *, with_result: bool) -> int:
        """Count the specimens that were withdrawn after they had failed, or else before."""
        return sum(life.withdrawn and life.failed == with_result for life in self.lives)

    def reinstated(self, *, with_result: bool) -> Self:
        """Return the group as it would be if those specimens had not been withdrawn."""
        lives = (replace(x, withdrawn=False) if x.failed == with_result else x for x in self.lives)
        return replace(self, lives=tuple(lives))


def check_rising(steps: tuple[Step, ...]) -> None:
    """Raise a `DataError` unless there are steps, and each is higher than the one before."""
    if not steps:
        raise DataError("There must be at least one step.")
    for place, (before, step) in enumerate(pairwise(steps), start=2):
        if step.voltage <= before.voltage:
            raise DataError(
                f"Steps must rise, but step {place} is at {number(step.voltage, 4)} after "
                f"{number(before.voltage, 4)}."
            )
