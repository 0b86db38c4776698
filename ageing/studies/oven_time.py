"""A set's stays in ovens, and from them its hours and what is due next."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Self

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from ageing.ovens.models import Interruption
from ageing.studies.models import SpecimenSet, Stay
from core import clock
from core.queries import precompiled
from endurance.exposure import Span, hours_in, subtract_spans

NEARLY_DONE = 0.9
"""The share of its planned hours from which a cycle is ready for its test."""

_ALL_TIME = (-math.inf, math.inf)


def tolerance_h(cycle_h: float) -> float:
    """Return how far hours may differ from the times, as a tap is never quite on time."""
    return min(max(1, 0.02 * cycle_h), cycle_h / 2)


def interruptions_by_oven(oven_ids: Iterable[int | None]) -> dict[int | None, list[Span]]:
    interruptions = defaultdict[int | None, list[Span]](list)
    if ovens := set(oven_ids) - {None}:
        for each in _interruptions(list(ovens)):
            interruptions[each.oven_id].append(each.span)
    return interruptions


@precompiled
def _interruptions(oven_ids: list[int | None]) -> QuerySet[Interruption]:
    return Interruption.objects.filter(cancelled=False, oven__in=oven_ids)


@precompiled
def _all_stays(set_ids: list[int]) -> QuerySet[Stay]:
    return Stay.objects.filter(specimen_set__in=set_ids, cancelled=False).select_related("oven")


@precompiled
def _present_stays(set_ids: list[int]) -> QuerySet[Stay]:
    # With the ids on the stays' side of a join, PostgreSQL reads every set of the archive.
    untested = SpecimenSet.objects.filter(
        pk__in=set_ids, pk=OuterRef("specimen_set"), cycles_recorded__lt=OuterRef("cycle")
    )
    return Stay.objects.filter(Exists(untested), cancelled=False)


def heated_until_s(start_s: float, wanted_h: float, interruptions: Sequence[Span]) -> float:
    """Return when an oven has heated for these hours: infinity, if it is down before that."""
    left_s = wanted_h * 3600
    for start, end in subtract_spans([(start_s, math.inf)], interruptions):
        if end - start >= left_s:
            return start + left_s
        left_s -= end - start
    return math.inf


@dataclass(frozen=True)
class OvenTime:
    specimen_set: SpecimenSet
    stays: Sequence[Stay]
    interruptions: dict[int | None, list[Span]]
    """The interruptions of each oven."""

    @classmethod
    def of(cls, specimen_set: SpecimenSet) -> Self:
        return cls.of_all([specimen_set])[0]

    @classmethod
    def of_all(cls, sets: Iterable[SpecimenSet], *, present_cycle: bool = False) -> list[Self]:
        """Load the sets' stays in at most two queries. `present_cycle` leaves out earlier ones."""
        sets = list(sets)
        load = _present_stays if present_cycle else _all_stays
        return cls.of_stays(sets, load([each.pk for each in sets]))

    @classmethod
    def of_stays(cls, sets: Sequence[SpecimenSet], all_stays: Sequence[Stay]) -> list[Self]:
        stays = defaultdict(list)
        for stay in all_stays:
            stays[stay.specimen_set_id].append(stay)
        ovens = [*(each.oven_id for each in all_stays), *(each.oven_id for each in sets)]
        interruptions = interruptions_by_oven(ovens)
        return [cls(each, stays[each.pk], interruptions) for each in sets]

    def in_cycle(self, number: int) -> list[Stay]:
        return [stay for stay in self.stays if stay.cycle == number]

    def heated(self, stay: Stay, within: Span = _ALL_TIME) -> list[Span]:
        start_s, end_s = stay.span
        span = max(start_s, within[0]), min(end_s, within[1])
        return subtract_spans([span], self.interruptions[stay.oven_id])

    def hours_of(self, stays: Iterable[Stay], within: Span = _ALL_TIME) -> float:
        """Return the heated hours of these stays, to two decimals."""
        return round(hours_in(span for stay in stays for span in self.heated(stay, within)), 2)

    def hours(self, number: int) -> float | None:
        """Return a cycle's heated hours, or None if it has no oven times."""
        stays = self.in_cycle(number)
        return self.hours_of(stays) if stays else None

    @property
    def current_stays(self) -> list[Stay]:
        return self.in_cycle(self.specimen_set.next_cycle)

    @property
    def open_stay(self) -> Stay | None:
        return next((stay for stay in self.stays if stay.unloaded_at is None), None)

    @property
    def in_oven(self) -> bool:
        """Whether the set is in the oven for its present cycle."""
        stay = self.open_stay
        return stay is not None and stay.cycle == self.specimen_set.next_cycle

    @property
    def awaits_test(self) -> bool:
        return bool(self.current_stays) and not self.in_oven

    @property
    def was_stopped_in_oven(self) -> bool:
        """Whether the set is stopped, and nobody had recorded that it came out before that."""
        if self.specimen_set.running or not self.stays:
            return False
        return self.stays[-1].unloading_inferred and not self.stays[-1].is_recorded

    @property
    def has_its_hours(self) -> bool:
        """Whether the present cycle has lasted about as long as was planned."""
        return self.hours_of(self.current_stays) >= NEARLY_DONE * self.specimen_set.planned_h

    @property
    def last_time(self) -> datetime | None:
        """The latest time at which the set went in or came out."""
        return (self.stays[-1].unloaded_at or self.stays[-1].loaded_at) if self.stays else None

    def this_minute(self) -> datetime:
        """Return the present minute, or the set's last time if later: the API may give seconds."""
        return max(clock.this_minute(), self.last_time or clock.this_minute())

    def reached_at(self, cycle_h: float, stays: Sequence[Stay]) -> datetime | None:
        """Return when the stays reach these hours if the last goes on, unless its oven is down."""
        *earlier, last = stays
        left_h = cycle_h
        if earlier:
            left_h -= hours_in(span for each in earlier for span in self.heated(each))
        if left_h <= 0:
            return last.loaded_at
        start_s = last.loaded_at.timestamp()
        until_s = heated_until_s(start_s, left_h, self.interruptions[last.oven_id])
        return datetime.fromtimestamp(until_s, UTC) if until_s < math.inf else None

    @property
    def due_at(self) -> datetime | None:
        if not self.in_oven:
            return None
        return self.reached_at(self.specimen_set.planned_h, self.current_stays)

    def loaded_now(self) -> "OvenTime":
        """Return the times that a set which is out would have, if it went in now."""
        specimen_set = self.specimen_set
        stay = Stay(cycle=specimen_set.next_cycle, oven_id=specimen_set.oven_id)
        stay.loaded_at = self.this_minute()
        return OvenTime(specimen_set, [*self.stays, stay], self.interruptions)

    def hours_by(self, moment: datetime) -> float:
        """Return the hours that the present cycle will have, if the set stays in until then."""
        *earlier, last = self.current_stays
        span = last.span[0], moment.timestamp()
        heated = subtract_spans([span], self.interruptions[last.oven_id])
        return round(self.hours_of(earlier) + hours_in(heated), 2)

    def in_oven_since(self, last_test_at: datetime | None) -> datetime | None:
        """Return when the present cycle began, for the forecast's dates.

        Hours that the cycle has lost move its start on. Without oven times, it counts from the
        set's last test.
        """
        specimen_set = self.specimen_set
        if not specimen_set.running:
            return None
        if due_at := self.due_at:
            return timezone.localtime(due_at - timedelta(hours=specimen_set.planned_h))
        start = self.current_stays[0].loaded_at if self.current_stays else last_test_at
        return timezone.localtime(start or specimen_set.created_at)
