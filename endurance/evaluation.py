"""The result of a study. Its field names are the keys of the evaluation's JSON."""

import json
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any, Self

from endurance.estimators import Estimator, estimate
from endurance.findings import Finding
from endurance.lives import AgedSet, total_h

Document = dict[str, Any]
"""An evaluation as it is stored and served."""


class Status(StrEnum):
    INCOMPLETE = "incomplete"
    NOT_VALID = "not_valid"
    VALID = "valid"

    @property
    def label(self) -> str:
        return self.value.replace("_", " ")


class Regression(StrEnum):
    SETS = "sets"
    SPECIMENS = "specimens"

    @property
    def label(self) -> str:
        if self is Regression.SETS:
            return "one point a set (1987 edition)"
        return "one point a failed specimen (1981 edition)"


@dataclass(frozen=True, kw_only=True)
class Failure:
    position: int | None
    cycle: int | None
    time_h: float


@dataclass(frozen=True, kw_only=True)
class SetResult:
    """One set's result. The "at least" values stand in while the set has none."""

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
    failures: tuple[Failure, ...]

    @classmethod
    def of(cls, aged: AgedSet, estimator: Estimator) -> Self:
        lives = aged.counted
        found = estimate(lives, estimator)
        failures = tuple(
            Failure(position=life.position, cycle=life.cycles, time_h=life.hours)
            for life in sorted(lives, key=lambda life: life.hours)
            if life.failed
        )
        oven_h = total_h([cycle.hours for cycle in aged.cycles])
        return cls(
            id=aged.id,
            temperature_c=aged.temperature_c,
            specimens=len(lives),
            withdrawn=len(aged.lives) - len(lives),
            failed=len(failures),
            failures_needed=estimator.failures_needed(len(lives)),
            time_to_failure_h=found.hours if found.final else None,
            cycles_to_failure=found.cycles if found.final else None,
            time_at_least_h=None if found.final else found.hours,
            cycles_at_least=None if found.final else found.cycles,
            cycles_run=len(aged.cycles),
            aged_h=max([oven_h, *(life.hours for life in lives)]),
            failures=failures,
        )


@dataclass(frozen=True, kw_only=True)
class ExcludedSet(SetResult):
    reason: str
    deviation: bool


@dataclass(frozen=True, kw_only=True)
class CrossCheck:
    """The TI by one way of calculating it, once that way can use every specimen it needs."""

    estimator: Estimator
    regression: Regression
    ti: float | None


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    status: Status
    ti: float | None
    no_ti_reason: str | None
    hic: float | None
    temperature_at_2000_h: float | None
    a: float | None
    b: float | None
    r: float | None
    estimator: Estimator
    regression: Regression
    index_h: float
    sets: tuple[SetResult, ...]
    excluded_sets: tuple[ExcludedSet, ...]
    cross_checks: tuple[CrossCheck, ...]
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    program_version: str

    def as_document(self) -> Document:
        """Plain dicts, lists, strings and numbers, exactly as JSON would bring them back."""
        document: Document = json.loads(json.dumps(asdict(self), allow_nan=False))
        return document
