"""Today's jobs by oven, with what needs no doing folded away in a large laboratory."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from django.db.models import Q, QuerySet

from ageing.bench.jobs import URGENCY, BenchJob, Stage
from ageing.ovens.models import Interruption, Oven
from core import clock
from core.queries import precompiled

FOLDED_ABOVE_SETS = 12
ROWS_IN_VIEW = 24
UNLOADINGS_IN_VIEW = 3
PLAN_NOTICE = timedelta(days=30)


@dataclass
class OvenGroup:
    oven: Oven | None
    jobs: list[BenchJob]
    interruptions: Sequence[Interruption] = ()
    """Those that last now, or are planned."""
    folded: list[BenchJob] = field(default_factory=list)
    is_open: bool = True

    @property
    def key(self) -> str:
        return str(self.oven.pk) if self.oven else "none"

    @property
    def shown_jobs(self) -> list[BenchJob]:
        folded = {job.set.pk for job in self.folded}
        return [job for job in self.jobs if job.set.pk not in folded]

    @cached_property
    def shown(self) -> list[BenchJob]:
        """The same in the order of their holders, which takes those to be loaded."""
        return sorted(self.shown_jobs, key=attrgetter("place"))

    @property
    def is_down(self) -> bool:
        return any(not each.is_planned for each in self.interruptions)

    @property
    def urgency(self) -> int:
        return -1 if self.is_down else min(URGENCY[job.stage] for job in self.jobs)

    @property
    def counts(self) -> list[tuple[Stage, int]]:
        counts = Counter(job.stage for job in self.jobs)
        return [(stage, counts[stage]) for stage in Stage if counts[stage]]

    @property
    def due(self) -> list[BenchJob]:
        return [job for job in self.shown if job.is_due and job.comes_out_at(clock.now())]

    @property
    def waiting(self) -> list[BenchJob]:
        return [job for job in self.shown if job.stage is Stage.TO_LOAD]

    @property
    def ready_for_test(self) -> list[BenchJob]:
        return [job for job in self.jobs if job.is_ready_for_test]


def present_interruptions() -> list[Interruption]:
    """List the interruptions that last now or begin within a month, the earliest first."""
    return _interruptions_between(clock.now(), clock.now() + PLAN_NOTICE)


@precompiled
def _interruptions_between(start: datetime, end: datetime) -> QuerySet[Interruption]:
    coming = Interruption.objects.filter(
        Q(ended_at=None) | Q(ended_at__gt=start), cancelled=False, started_at__lt=end
    )
    return coming.filter(oven__retired=False).select_related("oven").order_by("started_at")


def by_oven(jobs: Sequence[BenchJob], interruptions: Sequence[Interruption]) -> list[OvenGroup]:
    of_oven = defaultdict[Oven | None, list[Interruption]](list)
    for each in interruptions:
        of_oven[each.oven].append(each)
    in_place = sorted(jobs, key=attrgetter("oven_place"))
    return [
        OvenGroup(oven, list(group), of_oven[oven])
        for oven, group in groupby(in_place, lambda job: job.set.oven)
    ]


def fold(
    groups: Sequence[OvenGroup], kept: Collection[int]
) -> tuple[list[OvenGroup], list[OvenGroup]]:
    """Fold what there is no room for, and return the ovens with and without work.

    The sets with the ids in `kept` have just been tapped, and stay in view.
    """
    if sum(len(group.jobs) for group in groups) <= FOLDED_ABOVE_SETS:
        return list(groups), []
    busy, idle = [], []
    for group in groups:
        ageing = [x for x in group.jobs if x.stage is Stage.IN_OVEN and x.set.pk not in kept]
        if len(ageing) == len(group.jobs) and not group.is_down:
            group.is_open = False
            idle.append(group)
        else:
            group.folded = ageing
            busy.append(group)
    rows = 0
    for group in sorted(busy, key=lambda each: each.urgency):
        group.is_open = rows < ROWS_IN_VIEW or any(job.set.pk in kept for job in group.jobs)
        # An oven's heading takes the room of a row.
        rows += len(group.jobs) - len(group.folded) + 1
    return busy, idle


class Day(NamedTuple):
    date: date
    jobs: list[BenchJob]
    is_folded: bool


def week_ahead(jobs: Iterable[BenchJob], *, folding: bool = False) -> list[Day]:
    days: dict[date, list[BenchJob]] = {clock.today() + timedelta(days=n): [] for n in range(1, 8)}
    for job in jobs:
        if job.due_at and job.due_at.date() in days:
            days[job.due_at.date()].append(job)
    return [Day(day, due, folding and len(due) > UNLOADINGS_IN_VIEW) for day, due in days.items()]
