from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import Specimen, SpecimenSet, Study
from ageing.studies.registry import unused_set_fields
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.equipment import claim_equipment
from ageing.studies.services.stays import sync_open_stay
from core import audit, clock
from endurance import DataError, Status
from specimens.services import freeze_specification

CONDITION_FIELDS = {"temperature_c", "voltage", "frequency_hz", "role"}
ADDED_AFTER_RESULT = "Added after the study had its result"


@transaction.atomic
def create_set(*, actor: User, study: Study, reason: str = "", **values: Any) -> SpecimenSet:
    """Create a set with its specimens. Without `cycle_h`, it takes the proposed cycle length."""
    study = audit.lock(Study, study.pk)
    wire = study.wire_batch if study.method.uses_twist_specification else None
    specimen_set = SpecimenSet(
        study=study,
        specification=freeze_specification(wire, study.profile) if wire else None,
        added_later=_has_line(study),
        **values,
    )
    _clean(specimen_set)
    claim_equipment(specimen_set)
    if not reason and _has_result(study):
        reason = ADDED_AFTER_RESULT
    audit.save(specimen_set, actor=actor, reason=reason)
    positions = range(1, specimen_set.size + 1)
    specimens = [Specimen(specimen_set=specimen_set, position=position) for position in positions]
    audit.create_many(specimens, actor=actor)
    raise_revision(study.pk)
    return specimen_set


@transaction.atomic
def update_set(
    *, actor: User, specimen_set: SpecimenSet, reason: str = "", **values: Any
) -> SpecimenSet:
    """Change the coming cycles' length, move the set, or correct its conditions."""
    specimen_set = lock_set(specimen_set)
    changed = audit.changed_values(specimen_set, values)
    if fixed := changed.keys() & {"study", "size"}:
        name = "study" if "study" in fixed else "number of specimens"
        raise ValidationError(f"A set's {name} is fixed. Remove or exclude it, and add another.")
    if changed.keys() & CONDITION_FIELDS and specimen_set.cycles_recorded:
        audit.require_reason(reason)
    if _save_changes(specimen_set, changed, actor=actor, reason=reason):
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
def resume_set(*, actor: User, specimen_set: SpecimenSet, reason: str = "") -> SpecimenSet:
    specimen_set = lock_set(specimen_set)
    if specimen_set.exclusion_reason:
        raise ValidationError("The set is excluded. Include it again first.")
    if _save_changes(specimen_set, {"stopped_at": None}, actor=actor, reason=reason):
        raise_revision(specimen_set.study_id)
    return specimen_set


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
    for record in (*specimen_set.stays.all(), *specimen_set.specimens.all()):
        audit.delete(record, actor=actor)
    audit.delete(specimen_set, actor=actor, reason=reason)
    raise_revision(specimen_set.study_id)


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
    specimen_set: SpecimenSet, values: dict[str, Any], *, actor: User, reason: str
) -> bool:
    """Save the values that differ, update the set's equipment, and return whether any did."""
    changed = audit.changed_values(specimen_set, values)
    if not changed:
        return False
    for name, value in changed.items():
        setattr(specimen_set, name, value)
    _clean(specimen_set)
    if specimen_set.running:
        claim_equipment(specimen_set)
    audit.save(specimen_set, actor=actor, reason=reason)
    sync_open_stay(specimen_set, actor=actor)
    return True
