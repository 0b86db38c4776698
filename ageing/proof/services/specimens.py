from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.proof.roll import Roll
from ageing.proof.services.settle import settle
from ageing.studies.models import Specimen
from ageing.studies.revisions import lock_set


@transaction.atomic
def withdraw_specimen(*, actor: User, specimen: Specimen, reason: str) -> Specimen:
    """Take a dropped or damaged specimen out of the count, whether or not it has failed."""
    audit.require_reason(reason)
    specimen_set = lock_set(specimen.specimen_set)
    roll = Roll.of(specimen_set)
    specimen = specimen_set.specimens.get(pk=specimen.pk)
    if specimen.withdrawn:
        if specimen.withdrawal_reason == reason:
            return specimen
        raise ValidationError(f"It is already withdrawn: {specimen.withdrawal_reason}")
    values = {"withdrawn_after_cycle": len(roll.cycles), "withdrawal_reason": reason}
    audit.change(specimen, values, actor=actor, reason=reason)
    settle(specimen_set, before=roll, from_cycle=specimen_set.next_cycle, actor=actor)
    return specimen


@transaction.atomic
def reinstate_specimen(*, actor: User, specimen: Specimen, reason: str) -> Specimen:
    audit.require_reason(reason)
    specimen_set = lock_set(specimen.specimen_set)
    roll = Roll.of(specimen_set)
    specimen = specimen_set.specimens.get(pk=specimen.pk)
    if specimen.withdrawn_after_cycle is None:
        return specimen
    if specimen.position not in roll.failed_in and specimen.withdrawn_after_cycle < len(
        roll.cycles
    ):
        raise ValidationError(
            f"It has no result for cycle {specimen.withdrawn_after_cycle + 1}, "
            "so it cannot rejoin the set."
        )
    values = {"withdrawn_after_cycle": None, "withdrawal_reason": ""}
    audit.change(specimen, values, actor=actor, reason=reason)
    settle(specimen_set, before=roll, from_cycle=specimen_set.next_cycle, actor=actor)
    return specimen
