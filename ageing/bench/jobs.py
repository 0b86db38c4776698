"""The present stage of each running set, and the work that is due."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import cached_property

from django.db.models import QuerySet
from django.utils import timezone

from ageing.ovens.models import Calibration, Oven, ProofTester
from ageing.studies.models import SpecimenSet
from ageing.studies.oven_time import OvenTime
from core import clock

CALIBRATION_NOTICE = timedelta(days=30)
_SATURDAY = 5


class Stage(StrEnum):
    """The stages of a running set, the most urgent first."""

    OVERDUE = "overdue"
    DUE_TODAY = "due_today"
    COOLING = "cooling"
    TO_LOAD = "to_load"
    READY_TO_STOP = "ready_to_stop"
    IN_OVEN = "in_oven"

    @property
    def label(self) -> str:
        special = {
            Stage.COOLING: "Waiting for its test",
            Stage.TO_LOAD: "Waiting to go in",
            Stage.IN_OVEN: "In the oven",
        }
        return special.get(self, self.value.replace("_", " ").capitalize())


@dataclass(frozen=True)
class BenchJob:
    oven_time: OvenTime

    @property
    def set(self) -> SpecimenSet:
        return self.oven_time.specimen_set

    @property
    def name(self) -> str:
        return f"{self.set.holder} at {self.set}" if self.set.holder else f"The {self.set} set"

    @property
    def noun(self) -> str:
        return self.set.study.method.entry_noun

    @cached_property
    def due_at(self) -> datetime | None:
        due_at = self.oven_time.due_at
        return due_at and timezone.localtime(due_at)

    @property
    def unloaded_at(self) -> datetime | None:
        return (
            self.oven_time.current_stays[-1].unloaded_at if self.oven_time.current_stays else None
        )

    @property
    def finished(self) -> bool:
        """Whether the set has reached its time to failure."""
        evaluation = self.set.study.evaluation
        return evaluation is not None and self.set.pk in evaluation.finished_sets

    @cached_property
    def stage(self) -> Stage:
        if self.due_at:
            if self.due_at < clock.now():
                return Stage.OVERDUE
            return Stage.DUE_TODAY if self.due_at.date() == clock.today() else Stage.IN_OVEN
        if self.oven_time.current_stays:
            return Stage.COOLING
        return Stage.READY_TO_STOP if self.finished else Stage.TO_LOAD

    @property
    def is_due(self) -> bool:
        return self.stage in {Stage.OVERDUE, Stage.DUE_TODAY}

    @property
    def would_be_due_at(self) -> datetime | None:
        """The time at which a set that waits to be loaded would be due, if it were loaded now."""
        later = clock.now() + timedelta(hours=self.set.planned_h)
        return timezone.localtime(later) if self.stage is Stage.TO_LOAD else None

    @property
    def on_weekend(self) -> bool:
        unloading = self.due_at or self.would_be_due_at
        return (
            unloading is not None and unloading > clock.now() and unloading.weekday() >= _SATURDAY
        )


def running_sets() -> QuerySet[SpecimenSet]:
    """Return the running sets that are cycled in ovens, which excludes those under voltage."""
    sets = SpecimenSet.objects.filter(stopped_at=None, voltage=None).order_by("oven__code", "id")
    return sets.select_related("study__evaluation", "oven", "holder").only(
        "temperature_c",
        "voltage",
        "role",
        "cycle_h",
        "cycles_recorded",
        "stopped_at",
        "study__title",
        "study__kind",
        "study__evaluation__finished_sets",
        "oven__code",
        "holder__code",
    )


def sets_under_voltage() -> QuerySet[SpecimenSet]:
    running = SpecimenSet.objects.filter(stopped_at=None, voltage__isnull=False)
    return running.select_related("study").order_by("study", "voltage", "id")


def jobs(sets: Iterable[SpecimenSet] | None = None) -> list[BenchJob]:
    oven_times = OvenTime.of_all(running_sets() if sets is None else sets, present_cycle=True)
    return sorted(map(BenchJob, oven_times), key=_urgency)


def _urgency(job: BenchJob) -> tuple[int, float]:
    return list(Stage).index(job.stage), job.due_at.timestamp() if job.due_at else 0


def week_ahead(all_jobs: Iterable[BenchJob]) -> dict[date, list[BenchJob]]:
    days: dict[date, list[BenchJob]] = {clock.today() + timedelta(days=n): [] for n in range(1, 8)}
    for job in all_jobs:
        if job.due_at and job.due_at.date() in days:
            days[job.due_at.date()].append(job)
    return days


def calibrations_due() -> list[Calibration]:
    latest = (
        each.calibration
        for kind in (Oven, ProofTester)
        for each in kind.objects.filter(retired=False).prefetch_related("calibrations")
    )
    soon = clock.today() + CALIBRATION_NOTICE
    return sorted(
        (each for each in latest if each and each.due_on <= soon), key=lambda each: each.due_on
    )
