"""Services that load and unload sets. Recorded hours follow only by a visible correction."""

from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.text import capfirst

from accounts.models import User
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet, Stay, StayLog
from ageing.studies.oven_time import OvenTime
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.clocked_hours import ClockedHours
from ageing.studies.services.timeline import age_on, change_stay, sync_timeline
from core import audit, clock
from endurance.exposure import Span


@transaction.atomic
def load(
    *, actor: User, specimen_set: SpecimenSet, at: datetime | None = None, cycle: int | None = None
) -> Stay:
    """Put the set into its oven. With `cycle`, a page that is out of date is refused."""
    oven_time = _lock(specimen_set, cycle)
    specimen_set = oven_time.specimen_set
    if oven_time.open_stay:
        return oven_time.open_stay
    if not specimen_set.running:
        raise ValidationError("This set is stopped. An engineer can put it back into the test.")
    stay = Stay(
        specimen_set=specimen_set,
        cycle=specimen_set.next_cycle,
        oven_id=specimen_set.oven_id,
        loaded_at=at or oven_time.this_minute(),
    )
    _save(stay, actor, "")
    sync_timeline(specimen_set, actor=actor)
    raise_revision(specimen_set.study_id)
    return specimen_set.stays.get(pk=stay.pk)


@transaction.atomic
def unload(
    *, actor: User, specimen_set: SpecimenSet, at: datetime | None = None, cycle: int | None = None
) -> Stay:
    """Take the set out of its oven. Of a destructive set, only one group comes out."""
    oven_time = _lock(specimen_set, cycle)
    specimen_set = oven_time.specimen_set
    if not oven_time.current_stays:
        raise ValidationError(
            "The set has no time of loading. Add that first, or type the cycle's hours."
        )
    stay = oven_time.current_stays[-1]
    if oven_time.in_oven:
        stay.ends_cycle = specimen_set.study.method.destroys_specimens
        change_stay(stay, {"unloaded_at": at or oven_time.this_minute()}, actor=actor)
        if stay.ends_cycle:
            age_on(stay, actor=actor)
        sync_timeline(specimen_set, actor=actor)
        raise_revision(specimen_set.study_id)
    return stay


@transaction.atomic
def correct_stay(
    *, actor: User, stay: Stay, reason: str = "", **values: Any
) -> tuple[Stay, list[str]]:
    """Correct a stay. Return it, and a sentence for each recorded cycle whose hours followed."""
    specimen_set = lock_set(stay.specimen_set)
    stay = specimen_set.stays.get(pk=stay.pk)
    if stay.is_recorded:
        audit.require_reason(reason)
    before = ClockedHours.of(OvenTime.of(specimen_set))
    changed = audit.changed_values(stay, values)
    was_out_at = stay.unloaded_at
    for name, value in changed.items():
        setattr(stay, name, value)
    is_over = stay.is_recorded or not specimen_set.running
    if stay.unloaded_at is None and not stay.cancelled and is_over:
        raise ValidationError({"unloaded_at": "This cycle is over, so it needs this time."})
    if "unloaded_at" in changed and not stay.cancelled:
        _save_new_unloading(stay, was_out_at, actor, reason)
    else:
        _save(stay, actor, reason)
    StayLog.objects.filter(stay=stay).delete()
    sync_timeline(specimen_set, actor=actor)
    corrections = before.correct_entries(actor=actor, reason=reason)
    raise_revision(specimen_set.study_id)
    return specimen_set.stays.get(pk=stay.pk), corrections


def stays_during(oven: Oven, span: Span) -> QuerySet[Stay]:
    start, end = (datetime.fromtimestamp(each, UTC) for each in span)
    return oven.stays.filter(Q(unloaded_at=None) | Q(unloaded_at__gte=start), loaded_at__lte=end)


def _lock(specimen_set: SpecimenSet, cycle: int | None) -> OvenTime:
    specimen_set = lock_set(specimen_set)
    if reason := specimen_set.study.method.why_no_oven_times:
        raise ValidationError(reason)
    if cycle not in (None, specimen_set.next_cycle):
        name = capfirst(specimen_set.bench_name)
        raise ValidationError(f"{name} is now at cycle {specimen_set.next_cycle}, not {cycle}.")
    return OvenTime.of(specimen_set)


def _save_new_unloading(stay: Stay, was_out_at: datetime | None, actor: User, reason: str) -> None:
    """Save a stay's corrected end, together with the start of one that went on from it."""
    stay.clean()
    stay.unloading_inferred = False
    others = stay.specimen_set.stays.filter(cancelled=False).exclude(pk=stay.pk)
    following = others.filter(loaded_at=was_out_at).last() if was_out_at else None
    moved = following is not None and following.oven_id != stay.oven_id
    group_came_out = stay.specimen_set.study.method.destroys_specimens and not moved
    if following and (group_came_out or moved):
        if stay.unloaded_at is None and group_came_out and following.unloaded_at is None:
            change_stay(following, {"cancelled": True}, actor=actor, reason=reason)
        elif stay.unloaded_at and (group_came_out or stay.unloaded_at > following.loaded_at):
            change_stay(following, {"loaded_at": stay.unloaded_at}, actor=actor, reason=reason)
    if group_came_out and None in (was_out_at, stay.unloaded_at):
        stay.ends_cycle = stay.unloaded_at is not None
    _save(stay, actor, reason)
    if group_came_out and was_out_at is None:
        age_on(stay, actor=actor)


def _save(stay: Stay, actor: User, reason: str) -> Stay:
    stay.clean()
    others = stay.specimen_set.stays.filter(cancelled=False).exclude(pk=stay.pk)
    overlapping = others.filter(Q(unloaded_at=None) | Q(unloaded_at__gt=stay.loaded_at))
    if stay.unloaded_at:
        overlapping = overlapping.filter(loaded_at__lt=stay.unloaded_at)
    for other in () if stay.cancelled else overlapping:
        # A stay that merely runs on until this one gives way to it.
        if other.unloading_inferred and not other.is_recorded and other.loaded_at < stay.loaded_at:
            continue
        until = f" until {clock.text(other.unloaded_at)}" if other.unloaded_at else ""
        raise ValidationError(
            f"The set was already in the oven from {clock.text(other.loaded_at)}{until}, "
            f"for cycle {other.cycle}. Correct that first."
        )
    return audit.save(stay, actor=actor, reason=reason)
