"""What was observed: sets of specimens, their cycles and their lives."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Self

from endurance import limits
from endurance.errors import DataError


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """One period in the oven, and the positions that failed the proof test after it."""

    hours: float
    failed: tuple[int, ...] = ()
    room_temperature_c: float | None = None
    oven_temperature_c: float | None = None
    note: str = ""
    tested_at: datetime | date | None = None
    """The time or the day of the proof test, as a file gives it. No calculation uses it."""

    def __post_init__(self) -> None:
        # Wide, as the gap between two readings is a cycle too. Proof tests have a closer limit.
        limits.READING_HOURS.check(self.hours)


@dataclass(frozen=True, kw_only=True)
class Life:
    """A specimen's failure time and cycle, or the hours and cycles that it has survived."""

    hours: float
    failed: bool = True
    cycles: int | None = None
    position: int | None = None
    withdrawn: bool = False
    between_h: tuple[float, float] | None = None
    """The hours at the last test passed and at the one failed, or None if `hours` is exact."""
    location: str = ""
    """The place on the specimen at which it failed."""
    withdrawn_failure: "Life | None" = None
    """The failure that is on record for a withdrawn specimen, and no longer counts."""

    def __post_init__(self) -> None:
        # A specimen that has not been in the oven yet has survived 0 h.
        if self.failed or self.hours != 0:
            limits.LIFE_HOURS.check(self.hours)
        if self.between_h and not 0 <= self.between_h[0] <= self.hours <= self.between_h[1]:
            raise DataError(f"A life of {self.hours} h does not lie between {self.between_h}.")

    @property
    def span_h(self) -> tuple[float, float]:
        """The hours between which the specimen failed; the upper end is infinite if censored."""
        if not self.failed:
            return self.hours, math.inf
        return self.between_h or (self.hours, self.hours)

    @property
    def as_recorded(self) -> "Life":
        """The life as it would count if the specimen had not been withdrawn."""
        if not self.withdrawn:
            return self
        return self.withdrawn_failure or replace(self, withdrawn=False)

    def withdraw(self) -> "Life":
        """Return this life as withdrawn. A failure is kept aside, and the life ends before it."""
        if not self.failed:
            return replace(self, withdrawn=True)
        return replace(
            self,
            hours=self.span_h[0],
            failed=False,
            cycles=self.cycles and self.cycles - 1,
            withdrawn=True,
            between_h=None,
            withdrawn_failure=self,
        )

    def is_withdrawn(self, *, with_result: bool) -> bool:
        """Return whether the specimen was withdrawn after it had failed, or else before."""
        return self.withdrawn and self.as_recorded.failed == with_result


def reinstated(lives: Sequence[Life], *, with_result: bool) -> tuple[Life, ...]:
    """Return the lives with those reinstated that were withdrawn after failing, or else before."""
    return tuple(x.as_recorded if x.is_withdrawn(with_result=with_result) else x for x in lives)


@dataclass(frozen=True, kw_only=True)
class AgedSet:
    """Specimens aged together at one temperature."""

    temperature_c: float
    lives: tuple[Life, ...]
    cycles: tuple[Cycle, ...] = ()
    id: int | None = None
    exclusion_reason: str = ""
    withdrawal_reason: str = ""
    """The reasons why specimens of the set were withdrawn."""
    logged_c: float | None = None
    """The mean of the temperatures that the oven logged while the set was in it."""
    added_later: bool = False
    """True if the set was started when the study's first sets were already under way."""
    next_cycle_h: float | None = None
    """The hours planned for each coming cycle, if they differ from those of the last one."""
    in_oven_since: datetime | None = None
    """The start of a running set's present cycle, from which a forecast counts its dates."""
    awaits_loading: bool = False
    """True if that is only the time of the last test, so that the usual pause comes first."""
    destroyed: tuple[Life, ...] = ()
    """What the values of an unfinished destructive set show: which had failed by their test."""
    proof_tested: bool = False
    """True if the set's failures are found only at the ends of cycles."""
    label: str = ""
    """A name that tells the set from another one at the same temperature."""

    def __post_init__(self) -> None:
        limits.AGEING_TEMPERATURE.check(self.temperature_c)

    @property
    def counted(self) -> list[Life]:
        """The lives of the standard's n specimens, which are all but the withdrawn."""
        return [life for life in self.lives if not life.withdrawn]

    @property
    def planned_cycle_h(self) -> float | None:
        """The hours of each coming cycle: as planned, or else as those of the last one."""
        return self.next_cycle_h or (self.cycles[-1].hours if self.cycles else None)

    @property
    def measured_c(self) -> float | None:
        """The oven's mean measured temperature in °C, by its log or else by the readings."""
        if self.logged_c is not None:
            return self.logged_c
        read = [(x.oven_temperature_c, x.hours) for x in self.cycles if x.oven_temperature_c]
        return mean_c(read)

    def withdrawals(self, *, with_result: bool) -> int:
        """Count the specimens that were withdrawn after they had failed, or else before."""
        # One that left before its first proof test was never part of the test.
        tested = (x for x in self.lives if x.withdrawn and x.as_recorded.cycles != 0)
        return sum(life.is_withdrawn(with_result=with_result) for life in tested)

    def reinstated(self, *, with_result: bool) -> Self:
        """Return the set as it would be if those specimens had not been withdrawn."""
        tested = [x for x in self.lives if not x.withdrawn or x.as_recorded.cycles != 0]
        return replace(self, lives=reinstated(tested, with_result=with_result))

    @classmethod
    def from_cycles(
        cls,
        *,
        temperature_c: float,
        specimens: int,
        cycles: Sequence[Cycle],
        withdrawn_after: Mapping[int, int] | None = None,
    ) -> Self:
        """Build a proof-tested set from its cycles, with failure times by IEC 60172, 8.1.

        Positions count from 1. `withdrawn_after` maps a position to the last cycle that it was in.
        """
        limits.SPECIMENS.check(specimens)
        for cycle in cycles:
            limits.CYCLE_HOURS.check(cycle.hours)
        failed_in = _failure_cycles(cycles, specimens)
        cycle_hours = [cycle.hours for cycle in cycles]
        lives = tuple(
            _life(
                position,
                cycle_hours,
                failed_in.get(position),
                (withdrawn_after or {}).get(position),
            )
            for position in range(1, specimens + 1)
        )
        return cls(
            temperature_c=temperature_c, lives=lives, cycles=tuple(cycles), proof_tested=True
        )


def total_h(cycle_hours: Sequence[float]) -> float:
    """Return the sum of the cycles' lengths in hours, rounded to nine decimals."""
    # Rounded, so that binary fractions cannot tip a time over one of the standard's limits.
    return round(math.fsum(cycle_hours), 9)


def mean_c(hours_at: Sequence[Sequence[float]]) -> float | None:
    """Return the time-weighted mean Σ(°C · h) / Σh in °C, or None if there are no hours."""
    hours = math.fsum(h for _, h in hours_at)
    return math.fsum(c * h for c, h in hours_at) / hours if hours else None


def failure_time_h(cycle_hours: Sequence[float], failed_in_cycle: int) -> float:
    """Return the hours to the middle of the cycle that ended in the failed proof test.

        t = h[1] + … + h[c − 1] + h[c] / 2

    The cycle c counts from 1 (IEC 60172, 8.1; IEC 60216-1, 12.3 a).
    """
    *survived, last = cycle_hours[:failed_in_cycle]
    return total_h([*survived, last / 2])


def _failure_cycles(cycles: Sequence[Cycle], specimens: int) -> dict[int, int]:
    failed_in: dict[int, int] = {}
    for number, cycle in enumerate(cycles, start=1):
        for position in cycle.failed:
            if not 1 <= position <= specimens:
                raise DataError(f"Cycle {number}: the set has no position {position}.")
            if position in failed_in:
                raise DataError(f"Cycle {number}: specimen {position} has already failed.")
            failed_in[position] = number
    return failed_in


def _life(
    position: int, cycle_hours: Sequence[float], failed_in: int | None, withdrawn_after: int | None
) -> Life:
    # An export gives a withdrawn failure as leaving after the last cycle that it passed.
    if failed_in is not None and (withdrawn_after is None or failed_in <= withdrawn_after + 1):
        hours = failure_time_h(cycle_hours, failed_in)
        between_h = total_h(cycle_hours[: failed_in - 1]), total_h(cycle_hours[:failed_in])
        life = Life(hours=hours, cycles=failed_in, position=position, between_h=between_h)
    else:
        passed = len(cycle_hours)
        if withdrawn_after is not None:
            passed = min(passed, withdrawn_after)
        hours = total_h(cycle_hours[:passed])
        life = Life(hours=hours, failed=False, cycles=passed, position=position)
    return life if withdrawn_after is None else life.withdraw()
