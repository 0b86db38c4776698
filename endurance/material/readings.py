"""What was measured, and the end point that it is held against."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import groupby
from typing import Self

from endurance import limits
from endurance.errors import DataError, NoResultError
from endurance.numbers import parse_number
from endurance.wording import figure


@dataclass(frozen=True, kw_only=True)
class Reading:
    """A value measured after `time_h` hours of ageing in all. At 0 h it is an unaged value."""

    time_h: float
    value: float
    position: int | None = None

    def __post_init__(self) -> None:
        if self.time_h:
            limits.LIFE_HOURS.check(self.time_h)
        limits.READING.check(self.value)


@dataclass(frozen=True, kw_only=True)
class MeasuredSet:
    """The readings of specimens that were aged together at one temperature."""

    temperature_c: float
    readings: tuple[Reading, ...]
    specimens: int | None = None
    """The number of specimens in the set, whether measured yet or not."""
    withdrawn: frozenset[int] = frozenset()
    chosen_times_h: tuple[float, ...] = ()
    """The engineer's choice of ageing times for the log-linear curve."""
    running: bool = False
    """True if more groups are to come, so that the end point is not extrapolated."""
    id: int | None = None
    exclusion_reason: str = ""
    withdrawal_reason: str = ""
    """The reasons why specimens of the set were withdrawn."""
    logged_c: float | None = None
    """The mean of the temperatures that the oven logged while the set was in it."""
    next_cycle_h: float | None = None
    in_oven_since: datetime | None = None
    awaits_loading: bool = False

    def __post_init__(self) -> None:
        limits.AGEING_TEMPERATURE.check(self.temperature_c)

    @property
    def counted(self) -> list[Reading]:
        """The readings of all but the withdrawn specimens, in order of time."""
        kept = (each for each in self.readings if each.position not in self.withdrawn)
        return sorted(kept, key=lambda each: (each.time_h, each.position or 0, each.value))

    @property
    def times_h(self) -> list[float]:
        """The distinct ageing times above 0 h, in rising order."""
        return sorted({each.time_h for each in self.readings} - {0})

    @property
    def measured_c(self) -> float | None:
        """The oven's mean measured temperature in °C, if it has a log."""
        return self.logged_c

    def withdrawals(self, *, with_result: bool) -> int:
        """Count the withdrawn specimens that have values. One without any changes no curve."""
        measured = {each.position for each in self.readings}
        return len(self.withdrawn & measured) if with_result else 0

    def reinstated(self, *, with_result: bool) -> Self:
        """Return the set as it would be if those specimens had not been withdrawn."""
        measured = {each.position for each in self.readings} if with_result else set()
        return replace(self, withdrawn=self.withdrawn - measured)

    def means(self) -> dict[float, float]:
        """Return the arithmetic mean of the values at each ageing time above 0 h."""
        return {
            time_h: statistics.fmean(each.value for each in group)
            for time_h, group in groupby(self.counted, lambda each: each.time_h)
            if time_h
        }


@dataclass(frozen=True)
class EndPoint:
    """An end point: a value of the property, or a percentage of its initial value."""

    value: float
    percent: bool = False

    def __post_init__(self) -> None:
        (limits.END_POINT_PERCENT if self.percent else limits.READING).check(self.value)
        if self.percent and self.value == 100:
            raise DataError("An end point of 100 % is the initial value. Write what is left: 50%.")

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read an end point from text such as "50%" or "12.5"."""
        typed = text.strip()
        return cls(float(parse_number(typed.removesuffix("%"))), percent=typed.endswith("%"))

    def __str__(self) -> str:
        return f"{self.value:.15g}%" if self.percent else f"{self.value:.15g}"


@dataclass(frozen=True, kw_only=True)
class Threshold:
    """The end point as a value, and the side from which the property comes."""

    value: float
    initial: float | None
    falling: bool

    def passed(self, value: float) -> bool:
        """Return whether a value has reached the end point or gone beyond it."""
        return value <= self.value if self.falling else value >= self.value


def initial_value(sets: Sequence[MeasuredSet], unaged: Sequence[float]) -> float | None:
    """Return the arithmetic mean of all values at 0 h, if any (IEC 60216-1, 7.1)."""
    values = [*unaged, *(r.value for each in sets for r in each.counted if not r.time_h)]
    return statistics.fmean(values) if values else None


def threshold(end_point: EndPoint, initial: float | None, sets: Sequence[MeasuredSet]) -> Threshold:
    """Return the end point in the property's unit, and whether the property falls towards it.

    A percentage p stands for initial · p / 100 (IEC 60216-1, 5). `NoResultError` says why the value
    or the direction is not known yet.
    """
    value = end_point.value
    if end_point.percent:
        if initial is None:
            raise NoResultError(
                "A percentage end point needs the unaged values, and there are none."
            )
        value = float(f"{initial * value / 100:.15g}")
    if initial is None:
        return Threshold(value=value, initial=None, falling=_falls(sets))
    if value == initial:
        hint = " For a plain value, leave out the % sign." if end_point.percent else ""
        raise NoResultError(f"The end point equals the initial value, {figure(initial)}.{hint}")
    return Threshold(value=value, initial=initial, falling=value < initial)


def _falls(sets: Sequence[MeasuredSet]) -> bool:
    curves = [list(each.means().values()) for each in sets]
    change = math.fsum(means[-1] - means[0] for means in curves if means)
    if not change:
        raise NoResultError(
            "Whether the property falls or rises is not known yet. That takes unaged values, "
            "or a change between two ageing times."
        )
    return change < 0
