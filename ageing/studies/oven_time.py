"""A set's stays in ovens, and from them its hours and what is due next."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Self

from django.db.models import F, Q
from django.utils import timezone

from ageing.ovens.models import Interruption
from ageing.studies.models import SpecimenSet, Stay
from endurance.exposure import Span, hours_in, subtract_spans
from endurance.wording import hours


def _interruptions_by_oven(stays: Sequence[Stay]) -> dict[int | None, list[Span]]:
    interruptions = defaultdict[int | None, list[Span]](list)
    if ovens := {stay.oven_id for stay in stays} - {None}:
        for each in Interruption.objects.filter(cancelled=False, oven__in=ovens):
            interruptions[each.oven_id].append(
                (each.started_at.timestamp(), each.ended_at.timestamp())
            )
    return interruptions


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
        cycle_filter = Q(cycle__gt=F("specimen_set__cycles_recorded")) if present_cycle else Q()
        query = Stay.objects.filter(cycle_filter, specimen_set__in=sets, cancelled=False)
        all_stays = list(query if present_cycle else query.select_related("oven"))
        stays = defaultdict(list)
        for stay in all_stays:
            stays[stay.specimen_set_id].append(stay)
        interruptions = _interruptions_by_oven(all_stays)
        return [cls(each, stays[each.pk], interruptions) for each in sets]

    def in_cycle(self, number: int) -> list[Stay]:
        return [stay for stay in self.stays if stay.cycle == number]

    def heated(self, stay: Stay) -> list[Span]:
        return subtract_spans([stay.span], self.interruptions[stay.oven_id])

    def hours(self, number: int) -> float | None:
        """Return a cycle's heated hours to two decimals, or None if it has no oven times."""
        stays = self.in_cycle(number)
        return round(hours_in(s for stay in stays for s in self.heated(stay)), 2) if stays else None

    @property
    def current_stays(self) -> list[Stay]:
        return self.in_cycle(self.specimen_set.next_cycle)

    @property
    def open_stay(self) -> Stay | None:
        return next((stay for stay in self.stays if stay.unloaded_at is None), None)

    @property
    def in_oven(self) -> bool:
        """Whether the set is in the oven for its present cycle."""
        return self.open_stay in self.current_stays

    def reaches(self, cycle_h: float) -> datetime | None:
        """Return when the present cycle reaches these hours, or None if the set is out."""
        if not (stay := self.open_stay) or not self.in_oven:
            return None
        earlier = (
            span for each in self.current_stays if each != stay for span in self.heated(each)
        )
        left_s = max(cycle_h - hours_in(earlier), 0) * 3600
        since_loading = (stay.span[0], float("inf"))
        for start, end in subtract_spans([since_loading], self.interruptions[stay.oven_id]):
            if end - start >= left_s:
                break
            left_s -= end - start
        return datetime.fromtimestamp(start + left_s, UTC)

    @property
    def due_at(self) -> datetime | None:
        return self.reaches(self.specimen_set.planned_h)

    def hours_warning(self, entered_h: float) -> str | None:
        """Return a warning if the present cycle's oven times contradict the hours entered."""
        clocked_h = self.hours(self.specimen_set.next_cycle)
        if clocked_h is None:
            return None
        if self.in_oven and entered_h > clocked_h + 1:
            return f"The set has only been in for {hours(clocked_h)}."
        if not self.in_oven and abs(entered_h - clocked_h) > 0.02:
            return f"The times in the oven give {hours(clocked_h)}."
        return None

    def in_oven_since(self, last_entry_at: datetime | None) -> datetime | None:
        """Return when the present cycle began, for the forecast's dates.

        Without oven times, the set is taken to have gone straight back in after its last entry.
        """
        if not self.specimen_set.running:
            return None
        start = self.current_stays[0].loaded_at if self.current_stays else last_entry_at
        return timezone.localtime(start or self.specimen_set.created_at)
