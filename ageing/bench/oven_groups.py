"""Today's jobs by oven, with what needs no doing folded away in a large laboratory."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import groupby

from django.db.models import Q

from ageing.bench.jobs import BenchJob, Stage
from ageing.ovens.models import Interruption, Oven
from core import clock

FOLDED_ABOVE_SETS = 12
ROWS_IN_VIEW = 24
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
    def shown(self) -> list[BenchJob]:
        folded = {job.set.pk for job in self.folded}
        return [job for job in self.jobs if job.set.pk not in folded]

    @property
    def is_down(self) -> bool:
        return any(not each.is_planned for each in self.interruptions)

    @property
    def urgency(self) -> int:
        return -1 if self.is_down else min(list(Stage).index(job.stage) for job in self.jobs)

    @property
    def counts(self) -> list[tuple[Stage, int]]:
        counts = Counter(job.stage for job in self.jobs)
        return [(stage, counts[stage]) for stage in Stage if counts[stage]]

    @property
    def due(self) -> list[BenchJob]:
        return [job for job in self.jobs if job.comes_out_at(clock.now())]

    @property
    def waiting(self) -> list[BenchJob]:
        return [job for job in self.jobs if job.stage is Stage.TO_LOAD]

    @property
    def ready_for_test(self) -> list[BenchJob]:
        return [job for job in self.jobs if job.is_ready_for_test]


def present_interruptions() -> list[Interruption]:
    """List the interruptions that last now or begin within a month, the earliest first."""
    now = clock.now()
    coming = Interruption.objects.filter(
        Q(ended_at=None) | Q(ended_at__gt=now), cancelled=False, started_at__lt=now + PLAN_NOTICE
    )
    return list(coming.filter(oven__retired=False).select_related("oven").order_by("started_at"))


def by_oven(jobs: Sequence[BenchJob], interruptions: Sequence[Interruption]) -> list[OvenGroup]:
    of_oven = defaultdict[Oven | None, list[Interruption]](list)
    for each in interruptions:
        of_oven[each.oven].append(each)
    in_place = sorted(jobs, key=lambda job: job.place)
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
        rows += len(group.shown) + 1
    return busy, idle
