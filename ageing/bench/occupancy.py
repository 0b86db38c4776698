"""The occupancy of the ovens: the period for which each set takes up its oven."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Q
from django.utils import timezone

from ageing.studies.evaluations import latest_evaluation
from ageing.studies.models import SpecimenSet
from core import clock
from endurance.standards import AIMED_CYCLES
from presentation.presenters import present

DAYS_BACK = 60
DAYS_AHEAD = 305


@dataclass(frozen=True, kw_only=True)
class Booking:
    oven: int
    set: int
    study: int
    title: str
    temperature_c: float
    started_on: date
    ends_on: date
    end_is: str
    """The basis of `ends_on`: `stopped`, `forecast`, or `planned` (ten cycles, or one more)."""


def bookings() -> list[Booking]:
    recent = Q(stopped_at=None) | Q(stopped_at__gte=clock.now() - timedelta(days=DAYS_BACK))
    sets = (
        SpecimenSet.objects.filter(recent)
        .select_related("study__evaluation")
        .order_by("created_at", "id")
    )
    all_bookings = []
    for specimen_set in sets:
        if specimen_set.oven_id:
            ends_on, end_is = _end_date(specimen_set)
            all_bookings.append(
                Booking(
                    oven=specimen_set.oven_id,
                    set=specimen_set.pk,
                    study=specimen_set.study_id,
                    title=specimen_set.study.title,
                    temperature_c=specimen_set.temperature_c,
                    started_on=timezone.localdate(specimen_set.created_at),
                    ends_on=ends_on,
                    end_is=end_is,
                )
            )
    return all_bookings


def _end_date(specimen_set: SpecimenSet) -> tuple[date, str]:
    if specimen_set.stopped_at:
        return timezone.localdate(specimen_set.stopped_at), "stopped"
    forecast = present(latest_evaluation(specimen_set.study)).forecast()
    for each in forecast.sets if forecast else ():
        if each.id == specimen_set.pk and each.finishes_on:
            return max(each.finishes_on, clock.today()), "forecast"
    cycles_left = max(AIMED_CYCLES - specimen_set.cycles_recorded, 1)
    return clock.today() + timedelta(hours=cycles_left * (specimen_set.cycle_h or 24)), "planned"
