from contextlib import suppress
from datetime import datetime
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.db.models import Q

from accounts.models import User
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import (
    DamageReport,
    Mounting,
    Specimen,
    SpecimenSet,
    Stay,
    StayLog,
    Study,
)
from ageing.studies.models.sets import travelling_with
from ageing.studies.oven_time import OvenTime
from ageing.studies.registry import unused_set_fields
from ageing.studies.revisions import lock_set, lock_with_companions, raise_revision
from ageing.studies.services.equipment import check_set_point_since, claim_oven
from ageing.studies.services.mountings import plan_mountings, save_mountings
from ageing.studies.services.stays import load
from ageing.studies.services.timeline import note_move, note_stop, sync_timeline
from core import audit, bulk, clock
from endurance import DataError, Status
from specimens.models import Holder
from specimens.services import freeze_specification

CONDITION_FIELDS = {"temperature_c", "voltage", "frequency_hz", "role"}
ADDED_AFTER_RESULT = "Added after the study had its result"
STOPPED_BY_MISTAKE = "It was stopped by mistake"
STOPPED_BY_ARCHIVING = "The study was archived"
_BOTH_GIVEN = "Give either one holder or a list of them."


@transaction.atomic
def create_set(
    *, actor: User, study: Study, reason: str = "", added_later: bool | None = None, **values: Any
) -> SpecimenSet:
    """Create a set with its specimens, on its `holder` or its `holders`.

    Without `cycle_h`, it takes the proposed cycle length. An import knows `added_later` already.
    """
    holders = values.pop("holders", None)
    study = audit.lock(Study, study.pk)
    _refuse_archived(study)
    wire = study.wire_batch if study.method.uses_twist_specification else None
    specimen_set = SpecimenSet(
        study=study,
        specification=freeze_specification(wire, study.profile) if wire else None,
        added_later=_has_line(study) if added_later is None else added_later,
        **values,
    )
    _clean(specimen_set)
    if holders and specimen_set.holder not in (None, holders[0]):
        raise ValidationError({"holders": _BOTH_GIVEN})
    mountings = _claim_equipment(specimen_set, holders or None)
    if not reason and _has_result(study):
        reason = ADDED_AFTER_RESULT
    audit.save(specimen_set, actor=actor, reason=reason)
    save_mountings(specimen_set, mountings, actor=actor)
    positions = range(1, specimen_set.size + 1)
    bulk.insert(Specimen, ["position"], zip(positions), {"specimen_set": specimen_set})
    bulk.write_history(specimen_set.specimens.all(), actor=actor)
    raise_revision(study.pk)
    return specimen_set


@transaction.atomic
def update_set(
    *,
    actor: User,
    specimen_set: SpecimenSet,
    reason: str = "",
    moved_at: datetime | None = None,
    **values: Any,
) -> SpecimenSet:
    """Change the coming cycles' length, move the set, or correct its conditions.

    Sets that share its holders move to another oven with it.
    """
    specimen_set, *companions = lock_with_companions([specimen_set])
    changed = audit.changed_values(specimen_set, values)
    if {"holder", "holders"} <= changed.keys() and changed["holder"] not in (
        None,
        *changed["holders"][:1],
    ):
        raise ValidationError({"holders": _BOTH_GIVEN})
    if fixed := changed.keys() & {"study", "size"}:
        name = "study" if "study" in fixed else "number of specimens"
        raise ValidationError(f"A set's {name} is fixed. Remove or exclude it, and add another.")
    if changed.keys() & CONDITION_FIELDS and specimen_set.cycles_recorded:
        audit.require_reason(reason)
    if "oven" in changed and not changed.keys() & {"holder", "holders"}:
        for companion in companions:
            companion.oven = changed["oven"]
            claim_oven(companion)
            _save(companion, actor=actor, reason=reason, moved_at=moved_at or clock.this_minute())
            raise_revision(companion.study_id)
    if _save_changes(specimen_set, changed, actor=actor, reason=reason, moved_at=moved_at):
        raise_revision(specimen_set.study_id)
    return specimen_set


@transaction.atomic
def stop_set(*, actor: User, specimen_set: SpecimenSet, reason: str = "") -> SpecimenSet:
    """End the set's ageing, which frees its holder and oven. Its results still count."""
    specimen_set = lock_set(specimen_set)
    stopped_at = specimen_set.stopped_at or clock.now()
    if _save_changes(specimen_set, {"stopped_at": stopped_at}, actor=actor, reason=reason):
        raise_revision(specimen_set.study_id)
    return specimen_set


@transaction.atomic
def resume_set(
    *, actor: User, specimen_set: SpecimenSet, reason: str = "", undoing: bool = False
) -> SpecimenSet:
    """Run a stopped set again. It was out of its oven meanwhile, unless this is `undoing`."""
    specimen_set = lock_set(specimen_set)
    _refuse_archived(specimen_set.study)
    if specimen_set.exclusion_reason:
        raise ValidationError("The set is excluded. Include it again first.")
    if specimen_set.stopped_at and not undoing:
        note_stop(specimen_set, specimen_set.stopped_at)
    if _save_changes(specimen_set, {"stopped_at": None}, actor=actor, reason=reason):
        companions = OvenTime.of_all(travelling_with([specimen_set]), present_cycle=True)
        # Its holder is in the oven, so it is too.
        if any(each.open_stay for each in companions):
            load(actor=actor, specimen_set=specimen_set)
        raise_revision(specimen_set.study_id)
    return specimen_set


@transaction.atomic
def undo_stop(*, actor: User, specimen_set: SpecimenSet, reason: str = "") -> SpecimenSet:
    """Run a set again that was stopped by mistake. If it was in its oven, its hours ran on."""
    specimen_set = lock_set(specimen_set)
    if specimen_set.stopped_at:
        _check_left_alone(specimen_set, clock.minute_of(specimen_set.stopped_at))
    reason = reason or STOPPED_BY_MISTAKE
    return resume_set(actor=actor, specimen_set=specimen_set, reason=reason, undoing=True)


@transaction.atomic
def exclude_set(*, actor: User, specimen_set: SpecimenSet, reason: str) -> SpecimenSet:
    """Leave the set out of the result, and stop it."""
    audit.require_reason(reason)
    specimen_set = lock_set(specimen_set)
    values = {"exclusion_reason": reason, "stopped_at": specimen_set.stopped_at or clock.now()}
    if _save_changes(specimen_set, values, actor=actor, reason=reason):
        raise_revision(specimen_set.study_id)
    return specimen_set


@transaction.atomic
def include_set(*, actor: User, specimen_set: SpecimenSet, reason: str) -> SpecimenSet:
    audit.require_reason(reason)
    specimen_set = lock_set(specimen_set)
    if _save_changes(specimen_set, {"exclusion_reason": ""}, actor=actor, reason=reason):
        raise_revision(specimen_set.study_id)
    return specimen_set


@transaction.atomic
def remove_set(*, actor: User, specimen_set: SpecimenSet, reason: str = "") -> None:
    """Take back a set that was added by mistake. Only its history remains."""
    specimen_set = lock_set(specimen_set)
    if specimen_set.study.method.changes([specimen_set.pk]):
        raise ValidationError("The set has recorded results, so it stays. Exclude it instead.")
    if DamageReport.objects.filter(specimen__specimen_set=specimen_set).exists():
        raise ValidationError("Damage to the set was reported, so it stays. Exclude it instead.")
    for records in (specimen_set.stays, specimen_set.mountings, specimen_set.specimens):
        for record in records.all():
            audit.delete(record, actor=actor)
    audit.delete(specimen_set, actor=actor, reason=reason)
    raise_revision(specimen_set.study_id)


def _refuse_archived(study: Study) -> None:
    if study.archived:
        raise ValidationError("The study is archived. Restore it first.")


def _check_left_alone(specimen_set: SpecimenSet, since: datetime) -> None:
    """Refuse to undo a stop if the set's oven or holder has done without the set since."""
    if specimen_set.oven:
        oven, temperature_c = specimen_set.oven, specimen_set.temperature_c
        check_set_point_since(oven, since, temperature_c, field=NON_FIELD_ERRORS)
    on_its_holders = Stay.objects.filter(
        specimen_set__mountings__holder__in=specimen_set.holders, cancelled=False
    ).exclude(specimen_set=specimen_set)
    tapped = Q(loaded_at__gt=since) | Q(unloaded_at__gt=since)
    if on_its_holders.filter(tapped).exists():
        raise ValidationError(
            "Its holder has gone in or come out with another set since. "
            "Resume it as a set that was out, and then correct its times."
        )


def _has_line(study: Study) -> bool:
    """Return whether two sets are finished. Until then, no new set can answer a bent line."""
    if not (study.is_under_way and study.method.has_line):
        return False
    with suppress(DataError):
        return sum(bool(x.time_to_failure_h) for x in current_evaluation(study).included_sets) > 1
    return False


def _has_result(study: Study) -> bool:
    """Return whether the study was finished, and not merely being typed in set by set."""
    finished = study.evaluations.exclude(status=Status.INCOMPLETE)
    least = study.profile.min_temperatures
    return any(len(ids) >= least for ids in finished.values_list("finished_sets", flat=True))


def _clean(specimen_set: SpecimenSet) -> None:
    specimen_set.clean_fields()
    method = specimen_set.study.method
    if given := [name for name in unused_set_fields(method) if getattr(specimen_set, name)]:
        raise ValidationError({given[0]: f"This does not apply to a study of {method.label}."})
    method.clean_set(specimen_set)


def _save_changes(
    specimen_set: SpecimenSet,
    values: dict[str, Any],
    *,
    actor: User,
    reason: str,
    moved_at: datetime | None = None,
) -> bool:
    """Save the values that differ, update the set's equipment, and return whether any did."""
    changed = audit.changed_values(specimen_set, values)
    if not changed:
        return False
    holders = changed.pop("holders", None)
    if holders is None and "holder" not in changed and len(present := specimen_set.holders) > 1:
        holders = present
    for name, value in changed.items():
        setattr(specimen_set, name, value)
    _clean(specimen_set)
    save_mountings(specimen_set, _claim_equipment(specimen_set, holders), actor=actor)
    moved_at = (moved_at or clock.this_minute()) if "oven" in changed else None
    _save(specimen_set, actor=actor, reason=reason, moved_at=moved_at)
    return True


def _claim_equipment(specimen_set: SpecimenSet, holders: list[Holder] | None) -> list[Mounting]:
    """Check the set's oven and its holders, or else its one holder. Return where it will sit."""
    if specimen_set.running:
        claim_oven(specimen_set)
    if holders is None:
        one = [specimen_set.holder] if specimen_set.holder else []
        return plan_mountings(specimen_set, one, field="holder")
    specimen_set.holder = holders[0] if holders else None
    return plan_mountings(specimen_set, holders, field="holders")


def _save(
    specimen_set: SpecimenSet, *, actor: User, reason: str, moved_at: datetime | None
) -> None:
    audit.save(specimen_set, actor=actor, reason=reason)
    if moved_at:
        note_move(specimen_set, moved_at)
    sync_timeline(specimen_set, actor=actor)
    StayLog.objects.filter(stay__specimen_set=specimen_set).delete()
