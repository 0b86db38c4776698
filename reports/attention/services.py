from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.models import Study
from core import audit
from reports.attention.models import Acknowledgement, RaisedFinding


@transaction.atomic
def acknowledge(*, actor: User, findings: Iterable[RaisedFinding], note: str) -> None:
    """Stop findings from asking for attention. A repeat with the same note stores nothing."""
    if not (note := note.strip()):
        raise ValidationError({"note": "Say what was decided."})
    for finding in sorted(findings, key=lambda each: each.study_id):
        audit.lock(Study, finding.study_id)
        if earlier := Acknowledgement.objects.filter(finding=finding).first():
            if earlier.note != note:
                raise ValidationError(f"{earlier.by} has acknowledged “{finding}”: {earlier.note}")
        elif RaisedFinding.objects.standing().filter(pk=finding.pk).exists():
            audit.save(Acknowledgement(finding=finding, note=note, by=actor), actor=actor)
            RaisedFinding.objects.filter(pk=finding.pk).update_asking()
        else:
            raise ValidationError(f"The study no longer has the finding “{finding}”.")


@transaction.atomic
def reopen(*, actor: User, finding: RaisedFinding) -> None:
    """Take back an acknowledgement. Only its history remains."""
    audit.lock(Study, finding.study_id)
    if acknowledgement := Acknowledgement.objects.filter(finding=finding).first():
        audit.delete(acknowledgement, actor=actor)
        RaisedFinding.objects.filter(pk=finding.pk).update_asking()
