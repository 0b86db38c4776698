"""The parts of an evaluation that describe its sets and its line."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from endurance.estimators import Estimator, estimate
from endurance.lives import AgedSet, total_h


class Status(StrEnum):
    """Whether a study is unfinished, finished with an error finding, or finished without one."""

    INCOMPLETE = "incomplete"
    NOT_VALID = "not_valid"
    VALID = "valid"

    @property
    def label(self) -> str:
        """The status as it stands in a sentence."""
        return self.value.replace("_", " ")


class Regression(StrEnum):
    """What counts as a point of the Arrhenius line: each set, or each failed specimen."""

    SETS = "sets"
    SPECIMENS = "specimens"

    @property
    def label(self) -> str:
        """The choice of points in words, with the edition of IEC 60172 that it follows."""
        if self is Regression.SETS:
            return "one point a set (1987 edition)"
        return "one point a failed specimen (1981 edition)"


@dataclass(frozen=True, kw_only=True)
class Failure:
    """One specimen's failure time in hours, with its position and cycle where they are known."""

    position: int | None
    cycle: int | None
    time_h: float


@dataclass(frozen=True, kw_only=True)
class Survivor:
    """A specimen that has not failed, with the hours at which it is censored."""

    position: int | None
    time_h: float


@dataclass(frozen=True, kw_only=True)
class SetResult:
    """One set's result. The "at least" values stand in until its time to failure is known."""

    id: int | None
    temperature_c: float
    specimens: int
    withdrawn: int
    failed: int
    failures_needed: int
    time_to_failure_h: float | None
    cycles_to_failure: float | None
    time_at_least_h: float | None
    cycles_at_least: float | None
    cycles_run: int
    aged_h: float
    cycle_hours: tuple[float, ...]
    failures: tuple[Failure, ...]
    survivors: tuple[Survivor, ...] = ()

    @classmethod
    def of(cls, specimen_set: AgedSet, estimator: Estimator) -> Self:
        """Calculate a set's result by `estimate` (IEC 60172, 8.2), without withdrawn specimens."""
        lives = specimen_set.counted
        estimated = estimate(lives, estimator)
        failures = tuple(
            Failure(position=life.position, cycle=life.cycles, time_h=life.hours)
            for life in sorted(lives, key=lambda life: (life.hours, life.position or 0))
            if life.failed
        )
        cycle_hours = tuple(cycle.hours for cycle in specimen_set.cycles)
        return cls(
            id=specimen_set.id,
            temperature_c=specimen_set.temperature_c,
            specimens=len(lives),
            withdrawn=len(specimen_set.lives) - len(lives),
            failed=len(failures),
            failures_needed=estimator.failures_needed(len(lives)),
            time_to_failure_h=estimated.hours if estimated.final else None,
            cycles_to_failure=estimated.cycles if estimated.final else None,
            time_at_least_h=None if estimated.final else estimated.hours,
            cycles_at_least=None if estimated.final else estimated.cycles,
            cycles_run=len(specimen_set.cycles),
            aged_h=max([total_h(cycle_hours), *(life.hours for life in lives)]),
            cycle_hours=cycle_hours,
            failures=failures,
            survivors=tuple(
                Survivor(position=x.position, time_h=x.hours) for x in lives if not x.failed
            ),
        )


@dataclass(frozen=True, kw_only=True)
class ExcludedSet(SetResult):
    """The result of a set that is left out of the line, with the reason for that."""

    reason: str
    deviation: bool
    """True unless the standard itself allows the exclusion."""


@dataclass(frozen=True, kw_only=True)
class CrossCheck:
    """The TI by one way of calculating it, once that way can use every specimen it needs."""

    estimator: Estimator
    regression: Regression
    ti: float | None
