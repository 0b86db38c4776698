from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.models import DamageReport, Specimen, SpecimenSet
from ageing.studies.revisions import lock_set, raise_revision
from core import audit


@transaction.atomic
def report_damage(*, actor: User, specimen: Specimen, description: str) -> DamageReport:
    """Report a dropped or damaged specimen, for an engineer to decide on."""
    specimen_set = lock_set(specimen.specimen_set)
    specimen = specimen_set.specimens.get(pk=specimen.pk)
    if specimen.withdrawn:
        raise ValidationError(f"It is already withdrawn: {specimen.withdrawal_reason}")
    report = DamageReport(
        specimen=specimen,
        description=description,
        after_cycle=specimen_set.cycles_recorded,
        reported_by=actor,
    )
    audit.save(report, actor=actor)
    raise_revision(specimen_set.study_id)
    return report


@transaction.atomic
def decide_damage(*, actor: User, report: DamageReport, decision: str, reason: str) -> DamageReport:
    audit.require_reason(reason)
    specimen_set = lock_set(report.specimen.specimen_set)
    report = DamageReport.objects.get(pk=report.pk)
    if report.decision:
        raise ValidationError(f"That is decided already: the specimen was {report.decision}.")
    if decision == DamageReport.Decision.WITHDRAWN:
        withdraw_specimen(actor=actor, specimen=report.specimen, reason=reason)
    else:
        audit.change(report, {"decision": decision}, actor=actor, reason=reason)
        raise_revision(specimen_set.study_id)
    return DamageReport.objects.get(pk=report.pk)


@transaction.atomic
def withdraw_specimen(*, actor: User, specimen: Specimen, reason: str) -> Specimen:
    """Take a dropped or damaged specimen out of the count, whether or not it has failed.

    If it has been reported, it is out from then on, as far as its later results allow.
    """
    audit.require_reason(reason)
    specimen = lock_set(specimen.specimen_set).specimens.get(pk=specimen.pk)
    if not specimen.withdrawn:
        after = specimen.specimen_set.cycles_recorded
        if report := specimen.damage_reports.filter(decision="").first():
            method = specimen.specimen_set.study.method
            after = min(after, max(report.after_cycle, method.last_needed_in(specimen)))
            decided = {"decision": DamageReport.Decision.WITHDRAWN}
            audit.change(report, decided, actor=actor, reason=reason)
        _change(specimen, actor, reason, withdrawn_after_cycle=after, withdrawal_reason=reason)
        raise_revision(specimen.specimen_set.study_id)
    elif specimen.withdrawal_reason != reason:
        raise ValidationError(f"It is already withdrawn: {specimen.withdrawal_reason}")
    return specimen


@transaction.atomic
def withdraw_imported(
    *, actor: User, specimen_set: SpecimenSet, positions: Collection[int], reason: str
) -> None:
    """Withdraw specimens of a set that is being imported, after its latest entry."""
    specimen_set = lock_set(specimen_set)
    values = {"withdrawn_after_cycle": specimen_set.cycles_recorded, "withdrawal_reason": reason}
    with specimen_set.study.method.changing_specimens(specimen_set, actor):
        for specimen in specimen_set.specimens.filter(position__in=positions):
            audit.change(specimen, values, actor=actor, reason=reason)
    raise_revision(specimen_set.study_id)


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
