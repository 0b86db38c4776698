from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.studies.models import Study
from ageing.studies.revisions import mark_changed
from specimens.models import WireBatch


@transaction.atomic
def create_study(*, actor: User, reason: str = "", **values: Any) -> Study:
    study = audit.save(Study(**values), actor=actor, reason=reason)
    mark_changed(study.pk)
    return study


@transaction.atomic
def update_study(*, actor: User, study: Study, reason: str = "", **values: Any) -> Study:
    study = audit.lock(Study, study.pk)
    changed = audit.differing(study, values)
    if "wire_batch" in changed and study.sets.exists():
        raise ValidationError({"wire_batch": f"The sets were made from batch {study.wire_batch}."})
    # Choosing the method with the results in view is something an assessor asks about.
    if changed.keys() & {"estimator", "regression"} and is_under_way(study):
        audit.require_reason(reason)
    if audit.change(study, changed, actor=actor, reason=reason):
        mark_changed(study.pk)
    return study


def is_under_way(study: Study) -> bool:
    return study.sets.filter(cycles_recorded__gt=0).exists()


def reevaluate_for_batch(*, batch: WireBatch, **kwargs: Any) -> None:
    """A batch's class enters the findings of its studies."""
    for study_id in batch.studies.order_by("pk").values_list("pk", flat=True):
        mark_changed(study_id)
