"""The present stage of each running set, and the work that is due."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.text import capfirst

from ageing.bench.working_time import SATURDAY, WorkingTime
from ageing.ovens.models import Calibration, Oven
from ageing.studies.layout import absent_specimens
from ageing.studies.models import MOUNTINGS, Mounting, SpecimenSet, Study
from ageing.studies.oven_time import NEARLY_DONE, OvenTime
from core import clock
from core.queries import precompiled

CALIBRATION_NOTICE = timedelta(days=30)


class Stage(StrEnum):
    """The stages of a running set, the most urgent first."""

    OVERDUE = "overdue"
    DUE_TODAY = "due_today"
    COOLING = "cooling"
    TO_LOAD = "to_load"
    READY_TO_STOP = "ready_to_stop"
    IN_OVEN = "in_oven"

    @cached_property
    def label(self) -> str:
        special = {
            Stage.COOLING: "Waiting for its test",
            Stage.TO_LOAD: "Waiting to go in",
            Stage.IN_OVEN: "In the oven",
        }
        return special.get(self, self.value.replace("_", " ").capitalize())


URGENCY = {stage: rank for rank, stage in enumerate(Stage)}


@dataclass(frozen=True)
class OffHours:
    """An unloading that falls outside working hours, and the nearest alternative."""

    why: str
    nearest_at: datetime | None
    nearest_h: float | None
    """The hours that the cycle would have at that time."""


@dataclass(frozen=True)
class BenchJob:
    oven_time: OvenTime
    absent: Mapping[int, str]
    """The positions that the next test leaves out, each with the reason."""
    working_time: WorkingTime
    now: datetime
    """The time at which the job's stage holds, in the laboratory's zone."""

    @property
    def set(self) -> SpecimenSet:
        return self.oven_time.specimen_set

    @cached_property
    def name(self) -> str:
        return capfirst(self.set.bench_name)

    @property
    def noun(self) -> str:
        return self.set.study.method.entry_noun

    @property
    def place(self) -> tuple[object, ...]:
        """The job's place in lists. It does not depend on the stage, so a tap moves no row."""
        holders = self.set.holders
        return self.oven_place, (0, holders[0].code_order) if holders else (1,), self.set.pk

    @property
    def oven_place(self) -> tuple[object, ...]:
        oven = self.set.oven
        return (0, oven.code_order, oven.pk) if oven else (1,)

    @property
    def used_up(self) -> bool:
        return len(self.absent) >= self.set.size

    @cached_property
    def due_at(self) -> datetime | None:
        due_at = None if self.used_up else self.oven_time.due_at
        return due_at and due_at.astimezone(self.now.tzinfo)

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
        if self.used_up:
            return Stage.READY_TO_STOP
        if due_at := self.due_at:
            if due_at.timestamp() < self.now.timestamp():
                return Stage.OVERDUE
            return Stage.DUE_TODAY if due_at.date() == self.now.date() else Stage.IN_OVEN
        if self.oven_time.current_stays:
            return Stage.IN_OVEN if self.oven_time.in_oven else Stage.COOLING
        return Stage.READY_TO_STOP if self.finished else Stage.TO_LOAD

    @property
    def is_due(self) -> bool:
        return self.stage in {Stage.OVERDUE, Stage.DUE_TODAY}

    @property
    def oven_down(self) -> bool:
        now_s = clock.now().timestamp()
        interruptions = self.oven_time.interruptions[self.set.oven_id]
        return any(start_s <= now_s < end_s for start_s, end_s in interruptions)

    def comes_out_at(self, moment: datetime) -> bool:
        """Return whether the set comes out with all that are due, if that is done at this time."""
        if not self.due_at or self.due_at.date() > timezone.localdate(moment):
            return False
        return self.oven_time.hours_by(moment) >= NEARLY_DONE * self.set.planned_h

    @property
    def is_ready_for_test(self) -> bool:
        return self.stage is Stage.COOLING and self.oven_time.has_its_hours

    @cached_property
    def would_be_due_at(self) -> datetime | None:
        """The time at which a set that waits to be loaded would be due, if it were loaded now."""
        due_at = self.oven_time.loaded_now().due_at if self.stage is Stage.TO_LOAD else None
        return due_at and due_at.astimezone(self.now.tzinfo)

    @property
    def _coming_unloading(self) -> datetime | None:
        unloading = self.due_at or self.would_be_due_at
        return unloading if unloading and unloading.timestamp() > self.now.timestamp() else None

    @property
    def on_weekend(self) -> bool:
        unloading = self._coming_unloading
        return unloading is not None and unloading.isoweekday() >= SATURDAY

    @property
    def is_due_off_hours(self) -> bool:
        return bool(self.due_at and self.working_time.why_closed_at(self.due_at))

    @cached_property
    def off_hours(self) -> OffHours | None:
        unloading = self._coming_unloading
        if not (unloading and (why := self.working_time.why_closed_at(unloading))):
            return None
        nearest_at = self.working_time.nearest(unloading)
        oven_time = self.oven_time if self.due_at else self.oven_time.loaded_now()
        return OffHours(why, nearest_at, oven_time.hours_by(nearest_at) if nearest_at else None)


def running_sets() -> QuerySet[SpecimenSet]:
    """Return the running sets that are cycled in ovens, which excludes those under voltage."""
    sets = SpecimenSet.objects.filter(stopped_at=None, voltage=None)
    unread = ("study__evaluation__document", "study__notes", "study__imported_deviations")
    return (
        sets.select_related("study__evaluation", "oven", "specification")
        .prefetch_related(MOUNTINGS)
        .defer(*unread)
        .order_by("oven__code_order", "id")
    )


def outlined_sets() -> list[SpecimenSet]:
    """List the running sets with just what Today needs. Holders follow by `name_holders`."""
    sets = _running_sets()
    studies = {each.pk: each for each in _studies(list({each.study_id for each in sets}))}
    ovens = {each.pk: each for each in _ovens()}
    for each in sets:
        each.study = studies[each.study_id]
        each.oven = ovens[each.oven_id] if each.oven_id else None
    return sets


def name_holders(sets: Iterable[SpecimenSet]) -> None:
    """Load the holders of these sets in one query."""
    mountings: dict[int, list[Mounting]] = {}
    for specimen_set in sets:
        specimen_set.known_mountings = mountings.setdefault(specimen_set.pk, [])
    for each in _mountings(list(mountings)):
        mountings[each.specimen_set_id].append(each)


@precompiled
def _running_sets() -> QuerySet[SpecimenSet]:
    sets = SpecimenSet.objects.filter(stopped_at=None, voltage=None)
    return sets.defer("created_at").order_by("id")


@precompiled
def _studies(ids: list[int]) -> QuerySet[Study]:
    studies = Study.objects.filter(pk__in=ids).select_related("evaluation")
    return studies.only("title", "kind", "evaluation__finished_sets")


@precompiled
def _ovens() -> QuerySet[Oven]:
    return Oven.objects.only("code", "code_order").order_by()


@precompiled
def _mountings(set_ids: list[int]) -> QuerySet[Mounting]:
    mountings = Mounting.objects.filter(specimen_set__in=set_ids).select_related("holder")
    return mountings.only("specimen_set", "first_place", "holder__code", "holder__code_order")


def sets_under_voltage() -> QuerySet[SpecimenSet]:
    running = SpecimenSet.objects.filter(stopped_at=None, voltage__isnull=False)
    return running.select_related("study").order_by("study", "voltage", "id")


def jobs(sets: Iterable[SpecimenSet] | None = None) -> list[BenchJob]:
    """List the jobs of these sets, or of all that run, the most urgent first."""
    sets = list(running_sets() if sets is None else sets)
    absent, working_time = absent_specimens(sets), WorkingTime.get()
    now = timezone.localtime(clock.now())
    found = (
        BenchJob(each, absent[each.specimen_set.pk], working_time, now)
        for each in OvenTime.of_all(sets, present_cycle=True)
    )
    return sorted(found, key=_urgency)


def jobs_in(oven: Oven) -> list[BenchJob]:
    """List an oven's jobs in the order of their holders."""
    return sorted(jobs(running_sets().filter(oven=oven)), key=lambda job: job.place)


def _urgency(job: BenchJob) -> tuple[int, float]:
    return URGENCY[job.stage], job.due_at.timestamp() if job.due_at else 0


_LATER_CALIBRATIONS = Calibration.objects.filter(
    Q(oven=OuterRef("oven")) | Q(tester=OuterRef("tester")),
    Q(due_on__gt=OuterRef("due_on")) | Q(due_on=OuterRef("due_on"), pk__gt=OuterRef("pk")),
)
_LATEST_CALIBRATIONS = (
    Calibration.objects.filter(
        ~Exists(_LATER_CALIBRATIONS), Q(oven__retired=False) | Q(tester__retired=False)
    )
    .select_related("oven", "tester")
    .only("due_on", "oven__code", "tester__code")
    .order_by("due_on", "pk")
)


def calibrations_due() -> list[Calibration]:
    """List the latest calibration of each oven and tester in use, if it runs out soon."""
    return _due_by(clock.today() + CALIBRATION_NOTICE)


@precompiled
def _due_by(day: date) -> QuerySet[Calibration]:
    return _LATEST_CALIBRATIONS.filter(due_on__lte=day)
