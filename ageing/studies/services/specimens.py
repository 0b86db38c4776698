from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.models import Specimen
from ageing.studies.revisions import lock_set, raise_revision
from core import audit


@transaction.atomic
def withdraw_specimen(*, actor: User, specimen: Specimen, reason: str) -> Specimen:
    """Take a dropped or damaged specimen out of the count, whether or not it has failed."""
    audit.require_reason(reason)
    specimen = lock_set(specimen.specimen_set).specimens.get(pk=specimen.pk)
    if not specimen.withdrawn:
        after = specimen.specimen_set.cycles_recorded
        _change(specimen, actor, reason, withdrawn_after_cycle=after, withdrawal_reason=reason)
        raise_revision(specimen.specimen_set.study_id)
    elif specimen.withdrawal_reason != reason:
        raise ValidationError(f"It is already withdrawn: {specimen.withdrawal_reason}")
    return specimen


@transaction.atomic
def reinstate_specimen(*, actor: User, specimen: Specimen, reason: str) -> Specimen:
    audit.require_reason(reason)
    specimen = lock_set(specimen.specimen_set).specimens.get(pk=specimen.pk)
    if specimen.withdrawn:
        if obstacle := specimen.specimen_set.study.method.reinstatement_obstacle(specimen):
            raise ValidationError(obstacle)
        _change(specimen, actor, reason, withdrawn_after_cycle=None, withdrawal_reason="")
        raise_revision(specimen.specimen_set.study_id)
    return specimen


def _change(specimen: Specimen, actor: User, reason: str, **values: Any) -> None:
    specimen_set = specimen.specimen_set
    with specimen_set.study.method.changing_specimens(specimen_set, actor):
        audit.change(specimen, values, actor=actor, reason=reason)
