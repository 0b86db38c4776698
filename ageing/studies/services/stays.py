"""Services that load and unload sets. Recorded hours follow only by a visible correction."""

from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from accounts.models import User
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet, Stay, StayLog
from ageing.studies.oven_time import OvenTime
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.clocked_hours import ClockedHours
from core import audit, clock
from endurance.exposure import Span


@transaction.atomic
def load(
    *, actor: User, specimen_set: SpecimenSet, at: datetime | None = None, cycle: int | None = None
) -> Stay:
    """Put the set into its oven. With `cycle`, a page that is out of date is refused."""
    oven_time = _lock(specimen_set, cycle)
    if oven_time.open_stay:
        return oven_time.open_stay
    if not oven_time.specimen_set.running:
        raise ValidationError("This set is stopped. An engineer can put it back into the test.")
    stay = _open_stay(
        oven_time.specimen_set,
        oven_time.specimen_set.next_cycle,
        at or _this_minute(oven_time),
        actor,
    )
    raise_revision(specimen_set.study_id)
    return stay


@transaction.atomic
def unload(
    *, actor: User, specimen_set: SpecimenSet, at: datetime | None = None, cycle: int | None = None
) -> Stay:
    oven_time = _lock(specimen_set, cycle)
    if not oven_time.current_stays:
        raise ValidationError(
            "The set has no time of loading. Add that first, or type the cycle's hours."
        )
    if oven_time.in_oven:
        _end_cycle(oven_time, at or _this_minute(oven_time), actor)
        raise_revision(specimen_set.study_id)
    return oven_time.current_stays[-1]


def clocked_hours(specimen_set: SpecimenSet, number: int, *, field: str) -> float:
    oven_time = OvenTime.of(specimen_set)
    clocked_h = oven_time.hours(number)
    if clocked_h is None or oven_time.open_stay in oven_time.in_cycle(number):
        raise ValidationError(
            {field: "Give the hours, or first record when the set went in and came out."}
        )
    return clocked_h


def close_stay_for_entry(specimen_set: SpecimenSet, *, entered_h: float, actor: User) -> None:
    """Close the open stay of a set whose result was entered without a recorded unloading."""
    oven_time = OvenTime.of(specimen_set)
    if reached_at := oven_time.reaches(entered_h):
        out_at = min(reached_at, _this_minute(oven_time))
        _end_cycle(oven_time, out_at, actor, "Taken from the hours entered")


def sync_open_stay(specimen_set: SpecimenSet, *, actor: User) -> None:
    """Close the open stay of a set that stopped or moved, and open another if it moved."""
    stay = specimen_set.stays.filter(unloaded_at=None, cancelled=False).first()
    if stay and not (specimen_set.running and stay.oven_id == specimen_set.oven_id):
        now = max(clock.this_minute(), stay.loaded_at)
        reason = "The set moved" if specimen_set.running else "The set stopped"
        audit.change(stay, {"unloaded_at": now}, actor=actor, reason=reason)
        if specimen_set.running:
            _open_stay(specimen_set, stay.cycle, now, actor)
    StayLog.objects.filter(stay__specimen_set=specimen_set).delete()


@transaction.atomic
def correct_stay(
    *, actor: User, stay: Stay, reason: str = "", **values: Any
) -> tuple[Stay, list[str]]:
    """Correct a stay. Return it, and a sentence if a recorded cycle's hours changed with it."""
    specimen_set = lock_set(stay.specimen_set)
    stay = specimen_set.stays.get(pk=stay.pk)
    recorded = stay.is_recorded
    if recorded:
        audit.require_reason(reason)
    before = ClockedHours.of(OvenTime.of(specimen_set))
    for name, value in audit.changed_values(stay, values).items():
        setattr(stay, name, value)
    if stay.unloaded_at is None and not stay.cancelled and (recorded or not specimen_set.running):
        raise ValidationError({"unloaded_at": "This cycle is over, so it needs this time."})
    _save(stay, actor, reason)
    StayLog.objects.filter(stay=stay).delete()
    corrections = before.correct_entries(actor=actor, reason=reason)
    raise_revision(specimen_set.study_id)
    return stay, corrections


def stays_during(oven: Oven, span: Span) -> QuerySet[Stay]:
    start, end = (datetime.fromtimestamp(each, UTC) for each in span)
    return oven.stays.filter(Q(unloaded_at=None) | Q(unloaded_at__gte=start), loaded_at__lte=end)


def _this_minute(oven_time: OvenTime) -> datetime:
    """Return the present minute, or the set's last time if later: the API may give seconds."""
    earlier = (each.unloaded_at or each.loaded_at for each in oven_time.stays[-1:])
    return max([clock.this_minute(), *earlier])


def _lock(specimen_set: SpecimenSet, cycle: int | None) -> OvenTime:
    specimen_set = lock_set(specimen_set)
    if reason := specimen_set.study.method.why_no_oven_times:
        raise ValidationError(reason)
    if cycle not in (None, specimen_set.next_cycle):
        raise ValidationError(
            f"The set at {specimen_set} is now at cycle {specimen_set.next_cycle}, not {cycle}."
        )
    return OvenTime.of(specimen_set)


def _open_stay(specimen_set: SpecimenSet, cycle: int, at: datetime, actor: User) -> Stay:
    stay = Stay(specimen_set=specimen_set, cycle=cycle, oven_id=specimen_set.oven_id, loaded_at=at)
    return _save(stay, actor, "")


def _end_cycle(oven_time: OvenTime, at: datetime, actor: User, reason: str = "") -> None:
    specimen_set = oven_time.specimen_set
    stay = oven_time.current_stays[-1]
    audit.change(stay, {"unloaded_at": at}, actor=actor, reason=reason)
    if specimen_set.study.method.destroys_specimens:
        _open_stay(specimen_set, stay.cycle + 1, at, actor)


def _save(stay: Stay, actor: User, reason: str) -> Stay:
    stay.clean()
    others = stay.specimen_set.stays.filter(cancelled=False).exclude(pk=stay.pk)
    overlapping = others.filter(Q(unloaded_at=None) | Q(unloaded_at__gt=stay.loaded_at))
    if stay.unloaded_at:
        overlapping = overlapping.filter(loaded_at__lt=stay.unloaded_at)
    if not stay.cancelled and (other := overlapping.first()):
        until = f" until {clock.text(other.unloaded_at)}" if other.unloaded_at else ""
        raise ValidationError(
            f"The set was already in the oven from {clock.text(other.loaded_at)}{until}, "
            f"for cycle {other.cycle}. Correct that first."
        )
    return audit.save(stay, actor=actor, reason=reason)
